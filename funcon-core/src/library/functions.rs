//! Functions: abstractions whose argument is their given value.

use crate::prelude::*;

funcon! {
    Meta-variables T, T1, T2 <: values

    /// Functions from `T1` to `T`.
    Datatype functions(T1, T) ::= function(_: abstractions(T1 => T))

    /// Runs a function on an argument.
    Funcon apply(_: functions(T1, T), _: T1) : =>T
    Rule apply(function(abstraction(X)), V: T1) ~> give(V, X)

    /// Fixes the argument of a function, without running it yet.
    Funcon supply(_: functions(T1, T), _: T1) : =>thunks(T)
    Rule supply(function(abstraction(X)), V: T1) ~> thunk(abstraction(give(V, X)))

    /// The function that applies the second function and then the first.
    Funcon compose(_: functions(T2, T), _: functions(T1, T2)) : =>functions(T1, T)
    Rule compose(function(abstraction(Y)), function(abstraction(X)))
        ~> function(abstraction(give(X, Y)))

    /// Turns a function that takes two arguments one by one into a function on pairs.
    Funcon uncurry(F: functions(T1, functions(T2, T))) : =>functions(tuples(T1, T2), T)
        ~> function(abstraction(apply(
            apply(F, checked index(1, tuple-elements given)),
            checked index(2, tuple-elements given))))

    /// Turns a function on pairs into one that takes the two components one by one.
    Funcon curry(F: functions(tuples(T1, T2), T)) : =>functions(T1, functions(T2, T))
        ~> function(abstraction(partial-apply(F, given)))

    /// Fixes the first component of the argument of a function on pairs.
    Funcon partial-apply(F: functions(tuples(T1, T2), T), V: T1) : =>functions(T2, T)
        ~> function(abstraction(apply(F, tuple(V, given))))
}
