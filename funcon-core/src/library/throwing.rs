//! Throwing: exceptions and their handlers.

use crate::prelude::*;

funcon! {
    Meta-variables T, T1, T2 <: values

    /// The reasons that `throw` gives.
    Datatype throwing ::= thrown(_: values)

    /// Runs `X`, and gives `null-value` if it ends abruptly.
    Funcon finalise-throwing(X: =>T) : =>T | null-type
        ~> finalise-abrupting(X)

    /// Throws `V` to the nearest `handle-thrown`.
    Funcon throw(V: T) : =>empty-type
        ~> abrupt(thrown(V))

    /// Runs the first computation. If it throws a value, gives that to the second.
    Funcon handle-thrown(_: T1 => T, _: T2 => T) : T1 => T
    Rule
        X --abrupted( )-> X1
        --------------------------------------------------------
        handle-thrown(X, Y) --abrupted( )-> handle-thrown(X1, Y)
    Rule
        X --abrupted(thrown(V: values))-> _
        ----------------------------------------------
        handle-thrown(X, Y) --abrupted( )-> give(V, Y)
    Rule
        X --abrupted(V: ~throwing)-> X1
        --------------------------------------------------------
        handle-thrown(X, Y) --abrupted(V)-> handle-thrown(X1, Y)
    Rule handle-thrown(V: T, _) ~> V

    /// Like `handle-thrown`, but `Y` also handles what it throws itself. If `Y` fails, the
    /// value is thrown on.
    Funcon handle-recursively(X: T1 => T, Y: T2 => T) : T1 => T
        ~> handle-thrown(X, else(handle-recursively(Y, Y), throw(given)))

    /// A handler that runs `Y` if the given value matches `P`, and otherwise throws it on.
    Funcon catch-else-throw(P: values, Y: =>T) : =>T
        ~> else(case-match(P, Y), throw(given))
}
