//! Records: values with named fields.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// Records whose fields have type `T`.
    Datatype records(T) ::= record(_: maps(identifiers, T))

    /// The fields of a record, as a map.
    Funcon record-map(_: records(T)) : =>maps(identifiers, T)
    Rule record-map(record(M: maps(_, _))) ~> M

    /// The field `I` of `R`, if it has one.
    Funcon record-select(R: records(T), I: identifiers) : =>(T)?
        ~> map-lookup(record-map(R), I)
}
