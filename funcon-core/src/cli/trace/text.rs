//! A trace to read: for each step the term with its redex marked, and a line for each fact.

use std::io::{self, Write};

use super::{Event, Redex, Writer};
use crate::cli::stdout;
use crate::debug::Stepping;
use crate::term::Term;
use crate::text::{Role, Shape};
use crate::world::Outcome;

/// The term around a redex is shown outward until the line is about this long.
const WIDTH: usize = 100;

pub(super) struct Text {
    /// Whether each step says which phrase of the program it belongs to.
    pub shows_phrases: bool,
}

impl Writer for Text {
    fn step(&mut self, event: &Event) -> io::Result<()> {
        write_step(event)?;
        let phrase = event.redex().span().filter(|_| self.shows_phrases).cloned();
        phrase.map_or(Ok(()), |phrase| writeln!(stdout(), "    {:<6} {phrase}", "in"))
    }

    fn end(&mut self, last: &Stepping, outcome: &Outcome) -> io::Result<()> {
        writeln!(stdout(), "{}", super::ending(last, outcome))
    }
}

pub(in crate::cli) fn write_step(event: &Event) -> io::Result<()> {
    let redex = event.redex();
    let mut lines = vec![("gives", format!("{:.WIDTH$}", redex.derivation.target))];
    lines.push(("by", redex.derivation.justification()));
    lines.extend(redex.handlers().map(|handler| ("and by", handler.justification())));
    lines.extend(event.effects());
    let mut text = format!("{:<3} {}\n", event.number, marked(&redex));
    text.extend(lines.iter().map(|(word, line)| format!("    {word:<6} {line}\n")));
    stdout().write_all(text.as_bytes())
}

fn marked(redex: &Redex) -> String {
    let room = if redex.path.is_empty() { WIDTH } else { WIDTH * 6 / 10 };
    let mut text = format!("«{:.room$}»", redex.derivation.source);
    for (derivation, index) in redex.path.iter().rev() {
        let Some(room) = WIDTH.checked_sub(text.chars().count()) else {
            return format!("... {text} ...");
        };
        text = around(&derivation.source, *index, text, room);
    }
    text
}

/// `term` with `inner` for its argument at `index`, and the two arguments on each side of it.
fn around(term: &Term, index: usize, inner: String, room: usize) -> String {
    let (open, separator, close) = match Shape::of(term, Role::Free, 2) {
        Shape::Group(group) if group.role != Role::Entry => {
            (group.open, group.separator, group.close)
        }
        _ => (format!("{}(", term.head().name()).into(), ", ", ")".into()),
    };
    let shown = index.saturating_sub(2)..term.arity().min(index + 3);
    let share = room / 2 / (shown.len() - 1).max(1);
    let mut parts: Vec<_> =
        shown.clone().map(|at| format!("{:.share$}", Term::from(term.arg(at)))).collect();
    parts[index - shown.start] = inner;
    let before = if shown.start > 0 { "..., " } else { "" };
    let after = if shown.end < term.arity() { ", ..." } else { "" };
    format!("{open}{before}{}{after}{close}", parts.join(separator))
}
