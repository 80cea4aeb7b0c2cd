//! From an identifier to a constructor.
//!
//! An identifier names one constructor, unless a user declares one with the name of the library's.
//! Those two stay distinct values, so that the library's rules never take the user's for their own.
//! A value that is taken apart and rebuilt must stay the same, so the user's has a tagged
//! identifier wherever the library's could have as many arguments.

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

fn own_identifier(name: Term) -> Term {
    Term::apply(Symbol::IDENTIFIER_TAGGED, [name, "own".into()])
}

fn own_constructor(id: &Term) -> Option<Symbol> {
    let name = id.arg(0).filter(|&name| *id == own_identifier(name.clone()))?;
    namesakes(&name.as_text()?).map(|[_, own]| own.symbol())
}

impl Term {
    /// The value of the constructor `name`, which need not be declared. A constructor of your own
    /// hides the library's of that name, unless the arguments fit the library's alone.
    pub fn datatype(name: &str, args: impl IntoIterator<Item = Term>) -> Self {
        Self::named(name, args, |[hidden, own], values| !fits(own, values) && fits(hidden, values))
    }

    fn named(
        name: &str,
        args: impl IntoIterator<Item = Term>,
        is_librarys: fn([&Decl; 2], &Term) -> bool,
    ) -> Self {
        let Some([hidden, own]) = namesakes(name) else {
            return Self::apply(Symbol::constructor(name), args);
        };
        let values = Self::sequence(args);
        let meant = if is_librarys([hidden, own], &values) { hidden } else { own };
        Self::apply(meant.symbol(), [values])
    }

    /// The identifier of a datatype value, and a holder of its elements.
    pub(crate) fn datatype_parts(&self) -> Option<(Term, Term)> {
        match self.head() {
            Symbol::TAGGED => Some((self.arg(0)?.clone(), self.trimmed(1, 0))),
            Symbol::CHARACTER => {
                let point = Term::from(u32::from(self.as_character()?));
                Some((Symbol::UNICODE_CHARACTER.name().into(), point.held()))
            }
            head if head.is_constructor() => {
                let is_ambiguous = namesakes(head.name()).is_some_and(|[hidden, own]| {
                    let bounds = hidden.params.iter().map(|param| param.repeat.bounds());
                    let (least, most) =
                        bounds.fold((0, 0usize), |(a, b), (c, d)| (a + c, b.saturating_add(d)));
                    own.symbol() == head && (least..=most).contains(&self.arity())
                });
                let id = Term::from(head.name());
                Some((if is_ambiguous { own_identifier(id) } else { id }, self.clone()))
            }
            _ => None,
        }
    }

    /// `datatype-value(id, args)`.
    pub(crate) fn datatype_value(id: &Term, args: impl IntoIterator<Item = Term>) -> Self {
        let value = match id.as_text() {
            Some(name) => Self::named(&name, args, |[hidden, _], values| fits(hidden, values)),
            None if let Some(own) = own_constructor(id) => Self::apply(own, args),
            None => Self::apply(Symbol::TAGGED, std::iter::once(id.clone()).chain(args)),
        };
        let is_character = value.head() == Symbol::UNICODE_CHARACTER && value.arity() == 1;
        let point = value.arg(0).filter(|_| is_character).and_then(Term::as_small);
        let character = point.and_then(|point| char::from_u32(point.try_into().ok()?));
        character.map_or(value, Self::from)
    }
}
