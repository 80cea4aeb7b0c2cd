//! Sequences: any number of values side by side. They splice into arguments and never nest.

use crate::prelude::*;

funcon! {
    Meta-variables T, T1 <: values

    /// The number of values.
    Funcon length(_: values*) : =>natural-numbers
    Rule length( ) ~> 0
    Rule length(_: values, V*: values*) ~> natural-successor(length(V*))

    /// Whether the first value equals one of the others.
    Funcon is-in(_: values, _: values*) : =>booleans
    Rule is-in(V: values, V1: values, V*: values*) ~> or(is-equal(V, V1), is-in(V, V*))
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
    Rule first-n(0, _*: (T)*) ~> ( )
    Rule
        natural-predecessor(N) ~> N1
        ---------------------------------------------------------------------
        first-n(N: positive-integers, V: T, V*: (T)*) ~> (V, first-n(N1, V*))
    Rule first-n(_: positive-integers) ~> ( )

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
    Rule reverse( ) ~> ( )
    Rule reverse(V: T, V*: (T)*) ~> (reverse(V*), V)

    /// So many copies of a value.
    Funcon n-of(_: natural-numbers, _: T) : =>(T)*
    Rule n-of(0, _: T) ~> ( )
    Rule
        natural-predecessor(permitted-length(N)) ~> N1
        ----------------------------------------------------
        n-of(N: positive-integers, V: T) ~> (V, n-of(N1, V))

    /// Its argument, unless a sequence so long would pass the size limit. That stops the run at
    /// once, and not after the steps that build the sequence.
    Auxiliary Built-in Funcon permitted-length(_: natural-numbers) : =>natural-numbers =
        |length: crate::Term| {
            crate::Fault::check_size(length.to().unwrap_or(usize::MAX)).map(|()| length)
        };

    /// Puts the first value between each two of the others.
    Funcon intersperse(_: T1, _: (T)*) : =>(T | T1)*
    Rule intersperse(_: T1) ~> ( )
    Rule intersperse(_: T1, V: T) ~> V
    Rule intersperse(W: T1, V1: T, V2: T, V*: (T)*) ~> (V1, W, intersperse(W, V2, V*))
}
