//! What only the whole program can show. A macro sees one block, and so cannot know that a
//! funcon never got its rules, or that a production was never translated.

use std::fmt;

use crate::rules::data::{Decl, Kind};
use crate::rules::registry;
use crate::term::Symbol;

/// Something that is declared but has no meaning. It displays with its `file:line`.
#[derive(Clone, PartialEq, Eq)]
pub struct Gap(String);

/// Finds the funcons that have no rules, and the productions that no rule of a semantic
/// function covers, in every crate that is linked. Call it in a test.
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
    funcons.chain(phrases).map(Gap).collect()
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
