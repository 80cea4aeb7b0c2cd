//! Giving: one implicit value, and the maps, filters and folds that pass it to a computation.

use crate::prelude::*;

funcon! {
    Meta-variables T, T1 <: values

    /// The value that `given` refers to, if there is one.
    Entity given-value(_: values?) |- _ ---> _

    /// Runs `X` with no given value.
    Funcon initialise-giving(X: ( ) => T1) : ( ) => T1
        ~> no-given(X)

    /// Runs a computation in which `given` is the first argument.
    Funcon give(_: T, _: T => T1) : =>T1
    Rule
        given-value(V) |- Y ---> Y1
        -------------------------------------------------
        given-value(_?) |- give(V: T, Y) ---> give(V, Y1)
    Rule give(_: T, W: T1) ~> W

    /// The value of the nearest `give`. Fails if there is none.
    Funcon given : T => T
    Rule given-value(V: values) |- given ---> V
    Rule given-value( ) |- given ---> fail

    /// Runs a computation with no given value.
    Funcon no-given(_: ( ) => T1) : ( ) => T1
    Rule
        given-value( ) |- X ---> X1
        ------------------------------------------------
        given-value(_?) |- no-given(X) ---> no-given(X1)
    Rule no-given(U: T1) ~> U

    /// Gives each value in turn to a computation, and collects the results.
    Funcon left-to-right-map(_: T => T1, _: (T)*) : =>(T1)*
    Rule left-to-right-map(F, V*: (T)*) ~> mapped-after(F, [V*], [ ])

    /// The elements of the second list, last first, and then `left-to-right-map` of the first.
    Auxiliary Funcon mapped-after(_: T => T1, _: lists(T), _: lists(T1)) : =>(T1)*
    Rule mapped-after(F, [V: values, V*: values*], L: values)
        ~> mapped-after(F, [V*], cons(give(V, F), L))
    Rule mapped-after(_, [ ], [V*: values*]) ~> reverse(V*)

    /// Like `left-to-right-map`, with steps in any order.
    Funcon interleave-map(_: T => T1, _: (T)*) : =>(T1)*
    Rule interleave-map(F, V: T, V*: (T)*) ~> interleave(give(V, F), interleave-map(F, V*))
    Rule interleave-map(_) ~> ( )

    /// Gives each integer from one bound to the other to a computation, and collects the results.
    Funcon left-to-right-repeat(_: integers => T1, _: integers, _: integers) : =>(T1)*
    Rule left-to-right-repeat(F, M: integers, N: integers) ~> repeated-after(F, M, N, [ ])

    /// The elements of a list, last first, and then `left-to-right-repeat`.
    Auxiliary Funcon repeated-after(_: integers => T1, _: integers, _: integers, _: lists(T1))
        : =>(T1)*
    Rule
        is-less-or-equal(M, N) == true
        ---------------------------------------------------------------
        repeated-after(F, M: integers, N: integers, L: values)
            ~> repeated-after(F, int-add(M, 1), N, cons(give(M, F), L))
    Rule
        is-less-or-equal(M, N) == false
        -------------------------------------------------------------------------
        repeated-after(_, M: integers, N: integers, [V*: values*]) ~> reverse(V*)

    /// Like `left-to-right-repeat`, with steps in any order.
    Funcon interleave-repeat(_: integers => T1, _: integers, _: integers) : =>(T1)*
    Rule
        is-less-or-equal(M, N) == true
        -------------------------------------------------------------------------------------
        interleave-repeat(F, M: integers, N: integers) ~> list-elements repeated-by-halves(F, M, N)
    Rule
        is-less-or-equal(M, N) == false
        -----------------------------------------------------
        interleave-repeat(_, M: integers, N: integers) ~> ( )

    /// The list of `interleave-repeat`, for a range that is not empty. Halving keeps it shallow.
    Auxiliary Funcon repeated-by-halves(_: integers => T1, _: integers, _: integers) : =>lists(T1)
    Rule
        is-less(M, N) == true;  integer-divide(integer-add(M, N), 2) ~> K
        -----------------------------------------------------------------------------------------
        repeated-by-halves(F, M: integers, N: integers)
            ~> list-append(repeated-by-halves(F, M, K), repeated-by-halves(F, int-add(K, 1), N))
    Rule
        is-less(M, N) == false
        ---------------------------------------------------------------
        repeated-by-halves(F, M: integers, N: integers) ~> [give(M, F)]

    /// Keeps the values for which a computation, given each in turn, is true.
    Funcon left-to-right-filter(_: T => booleans, _: (T)*) : =>(T)*
    Rule left-to-right-filter(P, V*: (T)*)
        ~> elements-before([reverse left-to-right-map([when-true(P, given)], V*)], [ ])

    /// Like `left-to-right-filter`, with steps in any order.
    Funcon interleave-filter(_: T => booleans, _: (T)*) : =>(T)*
    Rule interleave-filter(P, V*: (T)*)
        ~> elements-before([reverse interleave-map([when-true(P, given)], V*)], [ ])

    /// The elements of some lists, which are given last first, and then those of another.
    Auxiliary Funcon elements-before(_: lists(lists(T)), _: lists(T)) : =>(T)*
    Rule elements-before([ ], [W*: values*]) ~> W*
    Rule elements-before([[V*: values*], L*: values*], [W*: values*])
        ~> elements-before([L*], [V*, W*])

    /// Folds a sequence into an initial value. The computation is given `tuple(so-far, next)`.
    Funcon fold-left(_: tuples(T, T1) => T, _: T, _: (T1)*) : =>T
    Rule fold-left(_, A: T) ~> A
    Rule fold-left(F, A: T, V: T1, V*: (T1)*) ~> fold-left(F, give(tuple(A, V), F), V*)

    /// Folds a sequence into an initial value. The computation is given `tuple(next, so-far)`,
    /// and the last value is combined last.
    Funcon fold-right(_: tuples(T, T1) => T1, _: T1, _: (T)*) : =>T1
    Rule fold-right(_, A: T1) ~> A
    Rule fold-right(F, A: T1, V: T, V*: (T)*) ~> fold-right(F, give(tuple(V, A), F), V*)
}
