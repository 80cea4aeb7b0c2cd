//! Chapter 2: values.
//!
//! Unit is `null-value`. Booleans, tuples, lists, records, variants and functions are those of
//! Funcons-beta; a constant constructor carries `tuple( )`. A reference is a variable, and an
//! array is a vector of variables.

use funcon_core::prelude::*;

use crate::runtime::numbers;

funcon! {
    /// Values are not told apart by type until an operation needs it.
    Type implemented-values ~> values

    /// OCaml's `int` has 63 bits.
    Type implemented-integers ~> bounded-integers(-4611686018427387904, 4611686018427387903)

    /// Wraps an integer round, as two's complement arithmetic does.
    Funcon implemented-integer(_: integers) : =>implemented-integers
    Rule implemented-integer(N: implemented-integers) ~> N
    Rule implemented-integer(N: integers & ~implemented-integers) ~> low-63-bits(N)

    /// The `int` that agrees with an integer in its last 63 bits.
    Built-in Funcon low-63-bits(_: integers) : =>implemented-integers
        = |number: funcon_core::Integer| numbers::wrapped(number.wrapping_to_i64());

    /// Reads an integer as `int_of_string` does, or gives nothing.
    Built-in Funcon implemented-integer-literal(_: strings) : =>(implemented-integers)?
        = |text: String| numbers::read_integer(&text, 63);

    /// OCaml's `float`.
    Type implemented-floats ~> floats(binary64)

    /// Reads a float as `float_of_string` does, or gives nothing.
    Built-in Funcon implemented-float-literal(_: strings) : =>(implemented-floats)?
        = |text: String| numbers::read_float(&text);

    /// A byte is the character with its code.
    Type implemented-characters ~> characters

    /// The only character of a string.
    Funcon implemented-character(_: strings) : =>implemented-characters
    Rule implemented-character([C: characters]) ~> C

    /// The constructor tells a string from a list of characters.
    Datatype implemented-strings ::= implemented-string(_: strings)

    /// A value of a library type that programs cannot look into, such as a `Buffer.t`.
    Datatype abstract-values ::= abstract-value(_: values)

    /// OCaml's `bytes`, around an array of characters.
    Datatype byte-arrays ::= byte-array(_: values)
}
