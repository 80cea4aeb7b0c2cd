//! Delimited continuations: the rest of a computation, captured as a value with a hole in it.

use crate::prelude::*;

funcon! {
    Meta-variables T, T1, T2 <: values

    /// Computations that wait for a `T1` and then give a `T2`.
    Datatype continuations(T1, T2) ::= continuation(_: abstractions(( ) => T2))

    /// Carries a value inward to the hole of a continuation.
    Entity _ --plug-signal(_: values?)-> _

    /// The place in a continuation where `control` stood. It waits to be plugged.
    Funcon hole : =>values
    Rule hole --plug-signal(V)-> V

    /// Puts a value in the hole of a continuation, and runs it from there.
    Funcon resume-continuation(_: continuations(T1, T2), _: T1) : =>T2
    Rule
        X --plug-signal(V)-> X1
        -----------------------------------------------------------------------------
        resume-continuation(continuation(abstraction(X)), V: T) --plug-signal( )-> X1

    /// Carries the function of `control` outward to its delimiter.
    Entity _ --control-signal(_: (functions(continuations(T1, T2), T2))?)-> _

    /// Abandons the computation up to the nearest delimiter, and there applies a function to
    /// what was abandoned.
    Funcon control(_: functions(continuations(T1, T2), T2)) : =>T1
    Rule control(F: functions(_, _)) --control-signal(F)-> hole

    /// Bounds the continuations that `control` captures.
    Funcon delimit-current-continuation(_: =>T) : =>T
    Alias delimit-cc = delimit-current-continuation
    Rule delimit-current-continuation(V: T) ~> V
    Rule
        X --control-signal( )-> X1
        --------------------------------------------------------------------------------------
        delimit-current-continuation(X) --control-signal( )-> delimit-current-continuation(X1)
    Rule
        X --control-signal(F)-> X1
        --------------------------------------------------------------------
        delimit-current-continuation(X) --control-signal( )->
            delimit-current-continuation(apply(F, continuation closure(X1)))
}
