//! All that generated code refers to. Not part of the public API.

pub use core::option::Option::{None, Some};

pub use funcon_macros::{funcon, language, name, rule, term};
pub use funcon_syntax::check::signature::{
    dead_if_strict, entity_at, pattern_at, rule_at, term_at, type_at,
};
// Not the aliases: rustc keeps what a variant borrows alive only if the enum itself is named.
pub use funcon_syntax::data::{Condition, Expr, Kind};
pub use inventory::submit;

pub use crate::assertions::check_assertion;
pub use crate::convert::call;
pub use crate::rules::data::*;
pub use crate::{__native as native, __splice as splice};

use funcon_syntax::check::signature;

use crate::rules::Build;
use crate::source::Source;
use crate::term::Term;

/// A part of the static form, for a check to start from.
pub type Node = signature::Node<Core>;
/// A term outside any rule.
pub type Template = signature::Template<Core>;

/// The tables of a language.
pub mod grammar {
    pub use crate::grammar::data::*;
}

/// Builds the term of a `term!` from its spliced values.
pub fn fill(template: &'static Expr<Core>, values: &[Term]) -> Term {
    template.build(&mut |hole| values[hole].clone(), None)
}

/// Adds the declarations and rules of a text to those that are linked, for this thread alone.
///
/// # Errors
///
/// With the report of every mistake, or if this thread has loaded already. Nothing is added then.
pub fn load(text: &str) -> Result<(), String> {
    let spec = crate::spec::Spec::of_text(Source::new("<rules>", text));
    let mistakes: Vec<_> = spec.mistakes().iter().map(ToString::to_string).collect();
    if !mistakes.is_empty() {
        return Err(mistakes.join("\n\n"));
    }
    spec.install().map_err(|error| error.to_string())
}
