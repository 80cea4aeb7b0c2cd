//! Postponing: effects that a computation leaves for its own end, such as freeing what it took.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// Carries a postponed effect outward.
    Entity _ --postponing(_: (abstractions(=>null-type))?)-> _

    /// Leaves a computation, with the current bindings and given value, to the end of the
    /// nearest `postpone-after-effect`.
    Funcon postpone(_: =>values) : =>null-type
    Rule
        given-value(V) |- closure give(V, X) --postponing( )-> A
        ----------------------------------------------------------
        given-value(V) |- postpone(X) --postponing(A)-> null-value
    Rule
        given-value( ) |- closure no-given X --postponing( )-> A
        ----------------------------------------------------------
        given-value( ) |- postpone(X) --postponing(A)-> null-value

    /// Runs a computation and then, if it ends normally, what it postponed, oldest first.
    Funcon postpone-after-effect(_: =>T) : =>T
    Rule
        X --postponing( )-> X1
        --------------------------------------------------------------------
        postpone-after-effect(X) --postponing( )-> postpone-after-effect(X1)
    Rule
        X --postponing(A)-> X1;  A ~> abstraction(Y)
        -------------------------------------------------------------------------------------
        postpone-after-effect(X) --postponing( )-> postpone-after-effect(after-effect(X1, Y))
    Rule postpone-after-effect(V: values) ~> V

    /// Runs `X` and then `Y`, and gives the value of `X`.
    Funcon after-effect(X: =>T, Y: =>null-type) : =>T
        ~> give(X, sequential(Y, given))
}
