//! Continuing: leaving one round of a loop.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// The reason that `continue` gives.
    Datatype continuing ::= continued

    /// Runs `X`, and gives `null-value` if it ends abruptly.
    Funcon finalise-continuing(X: =>T) : =>T | null-type
        ~> finalise-abrupting(X)

    /// Leaves the nearest `handle-continue`.
    Funcon continue : =>empty-type
        ~> abrupt(continued)

    /// Runs a computation that `continue` may leave.
    Funcon handle-continue(_: =>null-type) : =>null-type
    Rule
        X --abrupted( )-> X1
        ------------------------------------------------------
        handle-continue(X) --abrupted( )-> handle-continue(X1)
    Rule
        X --abrupted(continued)-> _
        ---------------------------------------------
        handle-continue(X) --abrupted( )-> null-value
    Rule
        X --abrupted(V: ~continuing)-> X1
        ------------------------------------------------------
        handle-continue(X) --abrupted(V)-> handle-continue(X1)
    Rule handle-continue(null-value) ~> null-value
}
