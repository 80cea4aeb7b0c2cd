//! From an identifier to a constructor.
//!
//! An identifier names one constructor, unless a user declares one with the name of the library's.
//! Those two stay distinct values, so that the library's rules never take the user's for their own.

use super::data::{Decl, Kind};
use super::{instantiate, registry, template};
use crate::term::{Symbol, Term};

/// The library's constructor of this name and the user's that hides it, if there are both.
pub(crate) fn namesakes(name: &str) -> Option<[&'static Decl; 2]> {
    let hidden = registry().library(name).filter(|decl| matches!(decl.kind, Kind::Constructor))?;
    Some([hidden, registry().decl(Symbol::hiding(hidden.name))?])
}

/// Whether the values have the types of a constructor's parameters.
fn fits(constructor: &Decl, values: &Term) -> bool {
    let any = &mut |_| Term::constant(Symbol::WILDCARD);
    let types = constructor.params.iter().map(|p| instantiate(&template(&p.ty, &[]), any, None));
    crate::stepper::rewrite(&Term::sequence(types)).is_some_and(|types| values.has_type(&types))
}

impl Term {
    /// The value of the constructor `name`, which need not be declared. A constructor of your own
    /// hides the library's of that name, unless the arguments fit the library's alone.
    pub fn datatype(name: &str, args: impl IntoIterator<Item = Term>) -> Self {
        let Some([hidden, own]) = namesakes(name) else {
            return Self::apply(Symbol::constructor(name), args);
        };
        let values = Self::sequence(args);
        let meant = if !fits(own, &values) && fits(hidden, &values) { hidden } else { own };
        Self::apply(meant.symbol(), [values])
    }

    /// `datatype-value(id, args)`.
    pub(crate) fn datatype_value(id: &Term, args: impl IntoIterator<Item = Term>) -> Self {
        let value = match id.as_text() {
            Some(name) => Self::datatype(&name, args),
            None => Self::apply(Symbol::TAGGED, std::iter::once(id.clone()).chain(args)),
        };
        let is_character = value.head() == Symbol::UNICODE_CHARACTER && value.arity() == 1;
        let point = value.arg(0).filter(|_| is_character).and_then(Term::as_small);
        let character = point.and_then(|point| char::from_u32(point.try_into().ok()?));
        character.map_or(value, Self::from)
    }
}
