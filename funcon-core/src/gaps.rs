//! What only the whole program can show. A macro sees one block, and so cannot know that a
//! funcon never got its rules, or that a production was never translated.

use std::fmt;

use crate::rules::data::{Decl, Kind};
use crate::rules::registry;
use crate::term::Symbol;

/// Something that is declared but has no meaning, or two. It displays with its `file:line`.
#[derive(Clone, PartialEq, Eq)]
pub struct Gap(String);

/// Finds the funcons that have no rules, the productions that no rule of a semantic function
/// covers, and the names that two modules declare, in every crate that is linked. Call it in a test.
///
/// ```
/// assert_eq!(funcon_core::check(), []);
/// ```
pub fn check() -> Vec<Gap> {
    let lacks_rules = |decl: &&&Decl| {
        // To have no rule is the meaning of `stuck`.
        matches!(decl.kind, Kind::Funcon)
            && decl.symbol() != Symbol::STUCK
            && registry().rules(decl.symbol()).is_empty()
    };
    let funcons = registry().decls().iter().filter(lacks_rules);
    let funcons = funcons.map(|decl| format!("{}: `{}` has no rules", decl.place, decl.name));
    let phrases = crate::grammar::uncovered().into_iter();
    let phrases = phrases.map(|phrase| format!("{}: {phrase}", phrase.place()));
    funcons.chain(phrases).chain(hidden_names()).map(Gap).collect()
}

/// Rust keeps two modules' names apart, but a text of terms can reach only one of them. To hide
/// a name of the library is allowed.
fn hidden_names() -> Vec<String> {
    let is_named_in_terms =
        |decl: &&&Decl| !decl.auxiliary && !matches!(decl.kind, Kind::Entity(_));
    let declared =
        registry().decls().iter().filter(is_named_in_terms).map(|decl| (decl.name, decl.place));
    let aliases = registry().aliases().iter().map(|&(name, _, place)| (name, place));
    let mut names: Vec<_> = declared.chain(aliases).collect();
    names.retain(|(_, place)| place.krate() != env!("CARGO_CRATE_NAME"));
    names.sort_unstable();
    let twice = names.array_windows().filter(|[first, second]| first.0 == second.0);
    twice
        .map(|[(name, first), (_, second)]| {
            format!("{second}: `{name}` is also declared at {first}")
        })
        .collect()
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
