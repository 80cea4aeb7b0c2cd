//! Rules: their static form, the registry of them, and the form that the engines load.

mod abbreviations;
mod constructors;
pub(crate) mod data;
mod definition;
mod order;
mod pattern;
mod registry;
mod template;

pub(crate) use constructors::namesakes;
pub(crate) use definition::{
    Definition, Matched, Premise, Rule, Transition, instantiate, is_dead_end, run_builtin, splices,
};
pub(crate) use pattern::{Operand, Pattern, template};
pub(crate) use registry::{Entity, extend, registry};
pub(crate) use template::Build;
