//! The types that a specification leaves to its implementation: `Type t` and `Type t <: u`.
//!
//! A `.cbs` file cannot give one a test in Rust, and with no values it would stop every run that
//! meets it. So it holds all that its bound allows. With no bound that is every value, and a rule
//! that asks for such a type must not take the values that later rules tell apart.

use std::collections::HashSet;

use crate::ast::{Form, Kind, Term};
use crate::cbs::File;
use crate::data::Repeat;

pub(super) fn widen(files: &mut [File]) {
    let mut unbounded = HashSet::new();
    for own in files.iter_mut().flat_map(|file| &mut file.block.declarations) {
        if matches!(own.kind, Kind::Type(None)) && !own.signature.starts_with("Built-in") {
            let values = own.bound.as_ref().map(Term::copy).unwrap_or_else(|| {
                unbounded.insert(own.name.text.clone());
                Term::leaf(Form::Any(Repeat::One), own.name.at)
            });
            own.kind = Kind::Datatype { constructors: Vec::new(), includes: vec![values] };
        }
    }
    let is_unbounded =
        |term: &Term| matches!(&term.form, Form::Apply(name) if unbounded.contains(&name.text));
    for rule in files.iter_mut().flat_map(|file| &mut file.block.rules) {
        rule.otherwise |= rule.args.iter().any(|arg| arg.contains(&is_unbounded));
    }
}
