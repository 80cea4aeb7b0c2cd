//! Breaking: leaving a loop.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// The reason that `break` gives.
    Datatype breaking ::= broken

    /// Runs `X`, and gives `null-value` if it ends abruptly.
    Funcon finalise-breaking(X: =>T) : =>T | null-type
        ~> finalise-abrupting(X)

    /// Leaves the nearest `handle-break`.
    Funcon break : =>empty-type
        ~> abrupt(broken)

    /// Runs a computation that `break` may leave.
    Funcon handle-break(_: =>null-type) : =>null-type
    Rule
        X --abrupted( )-> X1
        ------------------------------------------------
        handle-break(X) --abrupted( )-> handle-break(X1)
    Rule
        X --abrupted(broken)-> _
        ------------------------------------------
        handle-break(X) --abrupted( )-> null-value
    Rule
        X --abrupted(V: ~breaking)-> X1
        ------------------------------------------------
        handle-break(X) --abrupted(V)-> handle-break(X1)
    Rule handle-break(null-value) ~> null-value
}
