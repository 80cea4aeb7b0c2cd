//! The `funcons` section, which defines funcons of no arguments.
//!
//! The rules of a program are fixed when it is linked, and a definition may be recursive, so it
//! is neither made a rule nor substituted. The definitions are kept in an entity, and a use of
//! one looks it up there.

use crate::term::{Map, Symbol, Term};

use crate::prelude::*;

funcon! {
    /// The funcons that a `.config` file defines, by name.
    Entity < _, config-funcons(_: values?) > ---> < _, config-funcons(_: values?) >

    /// Defines the funcons of a `.config` file, and gives no value.
    Auxiliary Funcon config-define(_: maps(strings, values)) : =>(values)?
    Rule config-define(M: values) ---> < ( ), config-funcons(M) >

    /// Does what a `.config` file defines the name as.
    Auxiliary Funcon config-defined(_: strings) : =>(values)*
    Rule
        map-lookup(M, N) ~> abstraction(X)
        ---------------------------------------------------------
        < config-defined(N: values), config-funcons(M) > ---> X
}

/// The term that a defined name stands for.
pub(super) fn use_of(name: &str) -> Term {
    Term::apply(CONFIG_DEFINED.symbol(), [name.into()])
}

/// The computation that makes these definitions, if there are any.
pub(super) fn preamble(definitions: Vec<(&str, Term)>) -> Option<Term> {
    let held = |body| Some(Term::unspliced(Symbol::ABSTRACTION, &[body], None));
    let map: Map = definitions.into_iter().map(|(name, body)| (name.into(), held(body))).collect();
    (!map.is_empty()).then(|| Term::apply(CONFIG_DEFINE.symbol(), [map.into()]))
}

pub(super) fn with_preamble(preamble: Option<&Term>, term: &Term) -> Term {
    match preamble {
        Some(preamble) => Term::apply(LEFT_TO_RIGHT.symbol(), [preamble.clone(), term.clone()]),
        None => term.clone(),
    }
}
