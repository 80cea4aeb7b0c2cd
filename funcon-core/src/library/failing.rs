//! Failing: giving up, so that an alternative can be tried.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// The reason that `fail` gives.
    Datatype failing ::= failed

    /// Runs `X`, and gives `null-value` if it ends abruptly.
    Funcon finalise-failing(X: =>T) : =>T | null-type
        ~> finalise-abrupting(X)

    /// Gives up, in favour of the next alternative of the nearest `else`.
    Funcon fail : =>empty-type
        ~> abrupt(failed)

    /// Runs each computation in turn until one does not fail. Effects are not undone.
    Funcon else(_: =>T, _: (=>T)+) : =>T
    Rule
        X --abrupted( )-> X1
        --------------------------------------
        else(X, Y) --abrupted( )-> else(X1, Y)
    Rule
        X --abrupted(failed)-> _
        ----------------------------
        else(X, Y) --abrupted( )-> Y
    Rule
        X --abrupted(V: ~failing)-> X1
        --------------------------------------
        else(X, Y) --abrupted(V)-> else(X1, Y)
    Rule else(V: T, _) ~> V
    Rule else(X, Y, Z+) ~> else(X, else(Y, Z+))

    /// Like `else`, but in any order.
    Funcon else-choice(_: (=>T)+) : =>T
    Rule else-choice(W*, X, Y, Z*)
        ~> choice(else(X, else-choice(W*, Y, Z*)), else(Y, else-choice(W*, X, Z*)))
    Rule else-choice(X) ~> X

    /// Fails on `false`.
    Funcon check-true(_: booleans) : =>null-type
    Alias check = check-true
    Rule check-true(true) ~> null-value
    Rule check-true(false) ~> fail

    /// Gives an optional value, and fails if there is none.
    Funcon checked(_: (T)?) : =>T
    Rule checked(V: T) ~> V
    Rule checked( ) ~> fail
}
