//! Executable programming-language semantics.

#![deny(unsafe_code)]

pub mod library;
pub mod prelude;
pub mod unstable;

mod assertions;
mod checks;
#[cfg(feature = "cli")]
pub mod cli;
pub mod config;
mod convert;
mod debug;
mod gaps;
pub mod grammar;
mod limits;
mod machine;
mod macros;
mod rules;
mod run;
mod source;
mod stepper;
mod term;
mod text;

pub use convert::{Fault, FromTerm, Sequence};
pub use debug::{Coverage, RuleCount};
pub use gaps::{Gap, check};
pub use limits::{Limit, Limits};
pub use run::{Engine, Outcome, Program, Run, Runner};
pub use source::{Diagnostic, Encoding, Source, Span};
pub use stepper::Stuck;
pub use term::{Args, Integer, Map, Multiset, Set, Term, View};

/// What generated code uses. None of it is a promise.
#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

/// Runs `work`, on a new stretch of stack if this one is nearly used up.
#[inline]
pub(crate) fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, work)
}
