//! Arithmetic where OCaml's differs from that of Funcons-beta.

use funcon_core::prelude::*;

use super::numbers::{self, wrapped};
use crate::chapters::core_library::*;
use crate::chapters::values::*;

funcon! {
    /// Division that rounds towards zero.
    Funcon truncated-quotient(_: integers, _: integers) : =>implemented-integers
    Rule truncated-quotient(M: natural-numbers, N: positive-integers)
        ~> checked integer-divide(M, N)
    Rule truncated-quotient(M: natural-numbers, N: negative-integers)
        ~> integer-negate checked integer-divide(M, integer-negate(N))
    Rule truncated-quotient(M: negative-integers, N: positive-integers)
        ~> integer-negate checked integer-divide(integer-negate(M), N)
    Rule truncated-quotient(M: negative-integers, N: negative-integers)
        ~> implemented-integer checked integer-divide(M, N)
    Rule truncated-quotient(_: integers, 0) ~> throw variant("Division_by_zero", tuple( ))

    /// The remainder of `truncated-quotient`, which has the sign of the dividend.
    Funcon truncated-remainder(_: integers, _: integers) : =>implemented-integers
    Rule truncated-remainder(M: natural-numbers, N: positive-integers)
        ~> checked integer-modulo(M, N)
    Rule truncated-remainder(M: natural-numbers, N: negative-integers)
        ~> checked integer-modulo(M, integer-negate(N))
    Rule truncated-remainder(M: negative-integers, N: positive-integers)
        ~> checked integer-modulo(M, integer-negate(N))
    Rule truncated-remainder(M: negative-integers, N: negative-integers)
        ~> checked integer-modulo(M, N)
    Rule truncated-remainder(_: integers, 0) ~> throw variant("Division_by_zero", tuple( ))

    /// `land`.
    Built-in Funcon bitwise-and(_: integers, _: integers) : =>integers = |a: i64, b: i64| a & b;
    /// `lor`.
    Built-in Funcon bitwise-or(_: integers, _: integers) : =>integers = |a: i64, b: i64| a | b;
    /// `lxor`.
    Built-in Funcon bitwise-xor(_: integers, _: integers) : =>integers = |a: i64, b: i64| a ^ b;

    /// `lsl`. As on 64-bit processors, only the last six bits of a count matter.
    Built-in Funcon shifted-left(_: integers, _: integers) : =>integers
        = |bits: i64, count: i64| wrapped(bits << (count & 63));
    /// `lsr`.
    Built-in Funcon shifted-right(_: integers, _: integers) : =>integers
        = |bits: i64, count: i64| wrapped((bits & i64::MAX) >> (count & 63));
    /// `asr`.
    Built-in Funcon shifted-right-with-sign(_: integers, _: integers) : =>integers
        = |bits: i64, count: i64| bits >> (count & 63);

    /// `ceil`, whose result is a float.
    Built-in Funcon rounded-up(_: implemented-floats) : =>implemented-floats = f64::ceil;
    /// `floor`, whose result is a float.
    Built-in Funcon rounded-down(_: implemented-floats) : =>implemented-floats = f64::floor;
    /// `Float.round`.
    Built-in Funcon rounded-to-nearest(_: implemented-floats) : =>implemented-floats = f64::round;
    /// `mod_float`.
    Built-in Funcon truncated-float-remainder(_: implemented-floats, _: implemented-floats)
        : =>implemented-floats = |a: f64, b: f64| a % b;
    /// `copysign`.
    Built-in Funcon float-with-sign(_: implemented-floats, _: implemented-floats)
        : =>implemented-floats = f64::copysign;
    /// `hypot`.
    Built-in Funcon hypotenuse(_: implemented-floats, _: implemented-floats)
        : =>implemented-floats = f64::hypot;
    /// `int_of_float`.
    Built-in Funcon float-as-integer(_: implemented-floats) : =>implemented-integers
        = numbers::truncated;
    /// `float_of_int`.
    Built-in Funcon integer-as-float(_: integers) : =>implemented-floats
        = |number: i64| number as f64;

    /// `int_of_string`.
    Funcon read-integer(S: strings) : =>implemented-integers
        ~> else(checked implemented-integer-literal(S), throw-failure "int_of_string")
    /// `float_of_string`.
    Funcon read-float(S: strings) : =>implemented-floats
        ~> else(checked implemented-float-literal(S), throw-failure "float_of_string")
}
