//! What only the whole table can show: a funcon that never got its rules, and a name that is
//! declared in two blocks.

use crate::data::{Decl, Host, Kind, Place};

/// Each gap, with where it is.
pub type Gaps = Vec<(Place, String)>;

/// The funcons among `decls` that are not `defined`.
pub fn undefined<H: Host>(decls: &[&Decl<H>], defined: impl Fn(&Decl<H>) -> bool) -> Gaps {
    // To have no rule is the meaning of `stuck`.
    let is_stuck = |decl: &Decl<H>| decl.name == "stuck" && decl.is_in_library();
    let funcons = decls.iter().filter(|decl| matches!(decl.kind, Kind::Funcon));
    let lacking = funcons.filter(|decl| !is_stuck(decl) && !defined(decl));
    lacking.map(|decl| (decl.place, format!("`{}` has no rules", decl.name))).collect()
}

/// The later ones of the names that are declared twice. Rust keeps two modules' names apart, but a
/// text can reach only one of them. To hide a name of the library is allowed.
pub fn declared_twice(mut names: Vec<(&str, Place)>) -> Gaps {
    names.retain(|(_, place)| !place.is_in_library());
    names.sort_unstable();
    let twice = names.array_windows().filter(|[first, second]| first.0 == second.0);
    twice
        .map(|[(name, first), (_, second)]| {
            (*second, format!("`{name}` is also declared at {first}"))
        })
        .collect()
}
