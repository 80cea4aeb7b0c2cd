//! The gaps of the whole program, as the front end finds them in the registry.

use std::fmt;

use funcon_syntax::check::gaps;

use crate::rules::data::{Decl, Kind};
use crate::rules::registry;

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
    let (decls, aliases) = (registry().decls(), registry().aliases());
    let is_named_in_terms =
        |decl: &&&Decl| !decl.auxiliary && !matches!(decl.kind, Kind::Entity(_));
    let declared = decls.iter().filter(is_named_in_terms).map(|decl| (decl.name, decl.place));
    let names = declared.chain(aliases.iter().map(|&(name, _, place)| (name, place))).collect();

    let mut gaps = gaps::undefined(decls, |decl| !registry().rules(decl.symbol()).is_empty());
    gaps.extend(crate::grammar::uncovered().iter().map(|gap| (gap.place(), gap.to_string())));
    gaps.extend(gaps::declared_twice(names));
    gaps.into_iter().map(|(place, gap)| Gap(format!("{place}: {gap}"))).collect()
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
