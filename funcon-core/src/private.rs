//! All that generated code refers to. Not part of the public API.

pub use core::option::Option::{None, Some};

pub use funcon_macros::{funcon, language, name, rule, term};
pub use inventory::submit;

pub use crate::assertions::check_assertion;
pub use crate::checks::{
    Node, Template, dead_if_strict, entity_at, pattern_at, rule_at, term_at, type_at,
};
pub use crate::convert::call;
pub use crate::rules::data::*;
pub use crate::{__native as native, __splice as splice};

use crate::term::Term;

/// The tables of a language.
pub mod grammar {
    pub use crate::grammar::data::*;
}

/// Builds the term of a `term!` from its spliced values.
pub fn fill(template: &'static Expr, values: &[Term]) -> Term {
    template.build(&mut |hole| values[hole].clone(), None)
}
