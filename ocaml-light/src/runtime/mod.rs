//! The funcons that OCaml needs and Funcons-beta lacks.
//!
//! The rules of a funcon never overlap unless they agree, so that `explore` finds no outcome
//! that OCaml could not have.

pub(crate) mod arithmetic;
pub(crate) mod arrays;
pub(crate) mod channels;
pub(crate) mod comparison;
pub(crate) mod control;
pub(crate) mod cycles;
pub(crate) mod declarations;
pub(crate) mod display;
pub(crate) mod formats;
pub(crate) mod hashing;
pub(crate) mod numbers;
pub(crate) mod records;
pub(crate) mod strings;
