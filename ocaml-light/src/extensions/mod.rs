//! What ordinary OCaml programs use beyond the published chapters.

pub(crate) mod annotations;
pub(crate) mod exceptions;
pub(crate) mod laziness;
pub(crate) mod literals;
pub(crate) mod more_patterns;
pub(crate) mod paths;
mod primitives;
pub(crate) mod records;
pub(crate) mod tags;
pub(crate) mod unsupported;
