//! References, and pointers, which may be null.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// References to a `T`.
    Datatype references(T) ::= reference(_: T)

    /// References to a `T`, and the null pointer.
    Datatype pointers(T) ::= pointer-null | {_: references(T)}

    /// What a pointer refers to, unless it is null.
    Funcon dereference(_: pointers(T)) : =>(T)?
    Rule dereference(reference(V: T)) ~> V
    Rule dereference(pointer-null) ~> ( )
}
