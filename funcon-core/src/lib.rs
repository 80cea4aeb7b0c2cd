//! Executable programming-language semantics: funcons, with the rules of CBS written inline.
//!
//! [`funcon!`] declares funcons and their rules, [`term!`] builds a term, and a [`Runner`] runs it.
//! The [`prelude`] has the macros and all of Funcons-beta, the library of the PLanCompS project.
//!
//! ```
//! use funcon_core::{Runner, prelude::*};
//!
//! funcon! {
//!     /// Binary trees of integers.
//!     Datatype heaps ::= bare | heap(_: heaps, _: integers, _: heaps)
//!
//!     /// The sum of the numbers in a tree.
//!     Funcon total(_: heaps) : =>integers
//!     Rule total(bare) ~> 0
//!     Rule total(heap(L, N, R)) ~> integer-add(total(L), N, total(R))
//! }
//!
//! # fn main() {
//! let run = Runner::new().run(&term!(total heap(heap(bare, 1, bare), 2, bare)));
//! assert_eq!(run.value(), Some(3));
//! # }
//! ```
//!
//! A language is a [`grammar`] with a translation to funcons. With the default feature `cli`,
//! `cli::main()` gives a crate the `funcon` command for its own funcons.

#![deny(unsafe_code)]

pub mod library;
pub mod prelude;
pub mod unstable;

mod assertions;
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
mod spec;
mod stepper;
mod term;
mod text;
mod world;

pub use convert::{Fault, FromTerm, Sequence};
pub use debug::{Coverage, RuleCount};
pub use gaps::{Gap, check};
pub use limits::{Limit, Limits};
pub use run::{Engine, Program, Runner};
pub use source::{Diagnostic, Encoding, Source, Span};
pub use stepper::Stuck;
pub use term::{Args, Integer, Map, Multiset, Set, Term, View};
pub use world::{Outcome, Run};

/// What generated code uses. None of it is a promise.
#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

/// Runs `work`, on a new stretch of stack if this one is nearly used up.
#[inline]
pub(crate) fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, work)
}
