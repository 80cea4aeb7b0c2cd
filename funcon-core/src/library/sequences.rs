//! Sequences: any number of values side by side. They splice into arguments and never nest.
//!
//! The rules loop over a list and gather into another, so no length meets the depth limit.

use crate::prelude::*;

funcon! {
    Meta-variables T, T1 <: values

    /// The number of values.
    Funcon length(_: values*) : =>natural-numbers
    Rule length(V*: values*) ~> length-plus([V*], 0)

    /// The length of a list, added to a number.
    Auxiliary Funcon length-plus(_: lists(_), _: natural-numbers) : =>natural-numbers
    Rule length-plus([ ], N: values) ~> N
    Rule length-plus([_: values, V*: values*], N: values) ~> length-plus([V*], natural-successor(N))

    /// Whether the first value equals one of the others.
    Funcon is-in(_: values, _: values*) : =>booleans
    Rule is-in(V: values, V1: values, V*: values*)
        ~> if-true-else(is-equal(V, V1), true, is-in(V, V*))
    Rule is-in(_: values) ~> false

    /// The value at a position, counted from 1, if there is one.
    Funcon index(_: natural-numbers, _: values*) : =>values?
    Rule index(1, V: values, _*: values*) ~> V
    Rule
        natural-predecessor(N) ~> N1
        -------------------------------------------------------------------
        index(N: integers-from(2), _: values, V*: values*) ~> index(N1, V*)
    Rule index(0, _*: values*) ~> ( )
    Rule index(_: positive-integers) ~> ( )

    /// The first value.
    Funcon first(_: T, _: values*) : =>T
    Rule first(V: T, _*: values*) ~> V

    /// The second value.
    Funcon second(_: values, _: T, _: values*) : =>T
    Rule second(_: values, V: T, _*: values*) ~> V

    /// The third value.
    Funcon third(_: values, _: values, _: T, _: values*) : =>T
    Rule third(_: values, _: values, V: T, _*: values*) ~> V

    /// At most so many values from the front.
    Funcon first-n(_: natural-numbers, _: (T)*) : =>(T)*
    Rule first-n(N: natural-numbers, V*: (T)*) ~> reverse list-elements moved-onto(N, [V*], [ ])

    /// Moves at most so many elements, one by one, from the front of a list to that of another.
    Auxiliary Funcon moved-onto(_: natural-numbers, _: lists(T), _: lists(T)) : =>lists(T)
    Rule moved-onto(0, _: values, L: values) ~> L
    Rule moved-onto(N: positive-integers, [V: values, V*: values*], [W*: values*])
        ~> moved-onto(integer-subtract(N, 1), [V*], [V, W*])
    Rule moved-onto(_: positive-integers, [ ], L: values) ~> L

    /// The values that `first-n` leaves.
    Funcon drop-first-n(_: natural-numbers, _: (T)*) : =>(T)*
    Rule drop-first-n(0, V*: (T)*) ~> V*
    Rule
        natural-predecessor(N) ~> N1
        --------------------------------------------------------------------------
        drop-first-n(N: positive-integers, _: T, V*: (T)*) ~> drop-first-n(N1, V*)
    Rule drop-first-n(_: positive-integers) ~> ( )

    /// The values from last to first.
    Funcon reverse(_: (T)*) : =>(T)*
    Rule reverse(V*: (T)*) ~> list-elements moved-onto(length(V*), [V*], [ ])

    /// So many copies of a value.
    Funcon n-of(_: natural-numbers, _: T) : =>(T)*
    Rule n-of(N: natural-numbers, V: T) ~> copies-before(permitted-length(N), V, [ ])

    /// So many copies of a value, and then the elements of a list.
    Auxiliary Funcon copies-before(_: natural-numbers, _: T, _: lists(T)) : =>(T)*
    Rule copies-before(0, _: values, [V*: values*]) ~> V*
    Rule copies-before(N: positive-integers, V: values, [V*: values*])
        ~> copies-before(integer-subtract(N, 1), V, [V, V*])

    /// Its argument, unless a sequence so long would pass the size limit. That stops the run at
    /// once, and not after the steps that build the sequence.
    Auxiliary Built-in Funcon permitted-length(_: natural-numbers) : =>natural-numbers =
        |length: crate::Term| {
            crate::Fault::check_size(length.to().unwrap_or(usize::MAX)).map(|()| length)
        };

    /// Puts the first value between each two of the others.
    Funcon intersperse(_: T1, _: (T)*) : =>(T | T1)*
    Rule intersperse(_: T1) ~> ( )
    Rule intersperse(W: T1, V+: (T)+) ~> interspersed-before(W, [reverse(V+)], [ ])

    /// `intersperse` of a list that is given last first, and then the elements of another.
    Auxiliary Funcon interspersed-before(_: T1, _: lists(T), _: lists(T | T1)) : =>(T | T1)*
    Rule interspersed-before(_: values, [V: values], [W*: values*]) ~> (V, W*)
    Rule interspersed-before(W: values, [V: values, V+: values+], [W*: values*])
        ~> interspersed-before(W, [V+], [W, V, W*])
}
