//! Control flow: sequencing, choosing, iterating and interleaving.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// Runs computations from first to last, and gives all their values.
    Funcon left-to-right(_: (=>(T)*)*) : =>(T)*
    Alias l-to-r = left-to-right
    Rule
        Y ---> Y1
        -------------------------------------------------------------
        left-to-right(V*: (T)*, Y, Z*) ---> left-to-right(V*, Y1, Z*)
    Rule left-to-right(V*: (T)*) ~> V*

    /// Runs computations from last to first, and gives their values in the order written.
    Funcon right-to-left(_: (=>(T)*)*) : =>(T)*
    Alias r-to-l = right-to-left
    Rule
        Y ---> Y1
        -------------------------------------------------------------
        right-to-left(X*, Y, V*: (T)*) ---> right-to-left(X*, Y1, V*)
    Rule right-to-left(V*: (T)*) ~> V*

    /// Runs commands in order, then gives what the last computation gives. A command may give
    /// any number of `null-value`s, as `interleave(print 1, print 2)` does.
    Funcon sequential(_: (=>(null-type)*)*, _: =>T) : =>T
    Alias seq = sequential
    Rule
        X ---> X1
        -----------------------------------------
        sequential(X, Y+) ---> sequential(X1, Y+)
    Rule sequential(null-value, Y+) ~> sequential(Y+)
    Rule sequential(Y) ~> Y

    /// Evaluates its arguments and discards their values.
    Funcon effect(V*: (T)*) : =>null-type
        ~> null-value

    /// Runs any one of the computations: by default, the first.
    Funcon choice(_: (=>T)+) : =>T
    Rule choice(_*, Y, _*) ~> Y

    /// Runs the first computation on `true` and the second on `false`.
    Funcon if-true-else(_: booleans, _: =>T, _: =>T) : =>T
    Alias if-else = if-true-else
    Rule if-true-else(true, X, _) ~> X
    Rule if-true-else(false, _, Y) ~> Y

    /// Repeats `X` for as long as `B` is true beforehand.
    Funcon while-true(B: =>booleans, X: =>null-type) : =>null-type
        ~> if-true-else(B, sequential(X, while-true(B, X)), null-value)
    Alias while = while-true

    /// Repeats `X` for as long as `B` is true afterwards.
    Funcon do-while-true(X: =>null-type, B: =>booleans) : =>null-type
        ~> sequential(X, if-true-else(B, do-while-true(X, B), null-value))
    Alias do-while = do-while-true

    /// Gives the values of its arguments, whose steps may come in any order.
    Funcon interleave(_: (T)*) : =>(T)*
    Rule interleave(V*: (T)*) ~> V*

    /// What `yielded` carries.
    Datatype yielding ::= signal

    /// Signals a point at which `atomic` lets other computations take steps.
    Entity _ --yielded(_: yielding?)-> _

    /// Lets other computations interrupt the nearest `atomic`.
    Funcon yield : =>null-type
        ~> yield-on-value(null-value)

    /// Yields once its argument has a value, and gives that value.
    Funcon yield-on-value(_: T) : =>T
    Rule yield-on-value(V: T) --yielded(signal)-> V

    /// Runs a computation, and yields if it ends abruptly.
    Funcon yield-on-abrupt(_: =>T) : =>T
    Rule
        X --abrupted(V: T), yielded(_?)-> X1
        -----------------------------------------------------------------------
        yield-on-abrupt(X) --abrupted(V), yielded(signal)-> yield-on-abrupt(X1)
    Rule
        X --abrupted( )-> X1
        ------------------------------------------------------
        yield-on-abrupt(X) --abrupted( )-> yield-on-abrupt(X1)
    Rule yield-on-abrupt(V: T) ~> V

    /// Runs a computation in one step, up to its end or to the next point where it yields.
    Funcon atomic(_: =>T) : =>T
    Rule
        X --yielded( ), abrupted( )-> V;  V : T
        ---------------------------------------
        atomic(X) --yielded( ), abrupted( )-> V
    Rule
        X --yielded( ), abrupted( )-> X1;  atomic(X1) --yielded( )-> X2
        ---------------------------------------------------------------
        atomic(X) --yielded( )-> X2
    Rule atomic(V: T) ~> V
    Rule
        X --yielded(signal)-> X1
        -----------------------------------
        atomic(X) --yielded( )-> atomic(X1)
    Rule
        X --yielded( ), abrupted(V: values)-> X1
        ------------------------------------------------
        atomic(X) --yielded( ), abrupted(V)-> atomic(X1)
}
