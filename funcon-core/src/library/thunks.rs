//! Thunks: abstractions that take no argument.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// Delayed computations of a `T`.
    Datatype thunks(T) ::= thunk(_: abstractions(( ) => T))

    /// Runs a thunk, afresh each time.
    Funcon force(_: thunks(T)) : =>T
    Rule force(thunk(abstraction(X))) ~> no-given(X)
}
