//! Abrupt termination: the one signal behind failing, throwing, returning and leaving loops.

use crate::prelude::*;

funcon! {
    Meta-variables T, T1, T2 <: values

    /// Has no rule. It stands where a computation was abandoned.
    Funcon stuck : =>empty-type

    /// Signals that a step ends its computation abruptly, and why.
    Entity _ --abrupted(_: values?)-> _

    /// Runs `X`, and gives `null-value` if it ends abruptly.
    Funcon finalise-abrupting(X: =>T) : =>T | null-type
        ~> handle-abrupt(X, null-value)

    /// Abandons every computation up to the nearest handler of the reason.
    Funcon abrupt(_: values) : =>empty-type
    Rule abrupt(V: values) --abrupted(V)-> stuck

    /// Runs the first computation. If it ends abruptly, gives the reason to the second.
    Funcon handle-abrupt(_: T1 => T, _: T2 => T) : T1 => T
    Rule
        X --abrupted( )-> X1
        --------------------------------------------------------
        handle-abrupt(X, Y) --abrupted( )-> handle-abrupt(X1, Y)
    Rule
        X --abrupted(V: T2)-> _
        ----------------------------------------------
        handle-abrupt(X, Y) --abrupted( )-> give(V, Y)
    Rule handle-abrupt(V: T, _) ~> V

    /// Runs the second computation after the first, however that ends.
    Funcon finally(_: =>T, _: =>null-type) : =>T
    Rule
        X --abrupted( )-> X1
        --------------------------------------------
        finally(X, Y) --abrupted( )-> finally(X1, Y)
    Rule
        X --abrupted(V: values)-> _
        ------------------------------------------------------
        finally(X, Y) --abrupted( )-> sequential(Y, abrupt(V))
    Rule finally(V: T, Y) ~> sequential(Y, V)
}
