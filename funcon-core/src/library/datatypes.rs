//! The values of every datatype, seen alike: an identifier with a sequence of values.

use crate::prelude::*;
use crate::{Fault, Sequence, Term};

funcon! {
    /// Every value that a constructor makes, lists, tuples and booleans among them.
    Built-in Type datatype-values

    /// The value of the constructor with an identifier: `datatype-value("list", 1)` is `[1]`.
    Built-in Funcon datatype-value(_: identifiers, _: values*) : datatype-values = construct;

    /// The identifier of the constructor of a value.
    Funcon datatype-value-id(_: datatype-values) : =>identifiers
    Rule datatype-value-id(datatype-value(I: identifiers, _*: values*)) ~> I

    /// The arguments of the constructor of a value.
    Funcon datatype-value-elements(_: datatype-values) : =>values*
    Rule datatype-value-elements(datatype-value(_: identifiers, V*: values*)) ~> V*
}

fn construct(id: Term, elements: Sequence<Term>) -> Result<Term, Fault> {
    if !id.has_type(&term!(identifiers)) {
        return Err(Fault::new("the first argument is not an identifier"));
    }
    Ok(Term::datatype_value(&id, elements))
}
