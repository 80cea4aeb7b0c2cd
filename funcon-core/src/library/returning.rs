//! Returning: leaving the body of a function with its result.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// The reasons that `return` gives.
    Datatype returning ::= returned(_: values)

    /// Runs `X`, and gives `null-value` if it ends abruptly.
    Funcon finalise-returning(X: =>T) : =>T | null-type
        ~> finalise-abrupting(X)

    /// Makes `V` the result of the nearest `handle-return`.
    Funcon return(V: T) : =>empty-type
        ~> abrupt(returned(V))

    /// Runs a computation that `return` may leave.
    Funcon handle-return(_: =>T) : =>T
    Rule
        X --abrupted( )-> X1
        --------------------------------------------------
        handle-return(X) --abrupted( )-> handle-return(X1)
    Rule
        X --abrupted(returned(V: values))-> _
        -------------------------------------
        handle-return(X) --abrupted( )-> V
    Rule
        X --abrupted(V: ~returning)-> X1
        --------------------------------------------------
        handle-return(X) --abrupted(V)-> handle-return(X1)
    Rule handle-return(V: T) ~> V
}
