//! Seeing why: stuck reports, coverage, and runs that are watched or that branch.
//!
//! All of it works from the stepper's derivations, so it serves a user's funcons as it does
//! the library's, and costs an ordinary run nothing.

mod coverage;
mod fingerprint;
// Without the command line, only tests search, and they need less.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod search;
mod stepping;
mod stuck;

pub use coverage::{Coverage, RuleCount};
pub(crate) use search::{Order, Search};
pub(crate) use stepping::Observer;
#[cfg(feature = "cli")]
pub(crate) use {
    search::{Ending, Extent},
    stepping::Stepping,
};

use crate::rules::data::Rule;

/// A rule's conclusion on one line, cut to about `room` characters.
pub(crate) fn conclusion(rule: &Rule, room: usize) -> String {
    let is_bar = |line: &str| line.trim().len() >= 3 && line.trim().bytes().all(|b| b == b'-');
    let start = rule.text.lines().position(is_bar).map_or(0, |bar| bar + 1);
    one_line(&rule.text.lines().skip(start).collect::<Vec<_>>().join(" "), room)
}

fn one_line(text: &str, room: usize) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    if line.chars().count() <= room { line } else { format!("{line:.room$}...") }
}
