//! The chapters of OCaml Light, as the PLanCompS project's CBS-beta numbers them.
//!
//! The productions and rules follow that specification, corrected wherever it disagrees with
//! OCaml. Chapters 9 and 10, on classes and module types, are empty there.

pub(crate) mod constants;
pub(crate) mod core_library;
pub(crate) mod definitions;
pub(crate) mod disambiguation;
pub(crate) mod expressions;
pub(crate) mod items;
pub(crate) mod lexical;
pub(crate) mod names;
pub(crate) mod patterns;
pub(crate) mod type_expressions;
pub(crate) mod values;
