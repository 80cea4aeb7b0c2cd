//! Chapter 12: the core library.
//!
//! Each name has a rule of `core-value`, so that a program's environment holds only the names that
//! it uses. Comparison and display, which end the published chapter, are in
//! [`runtime`](crate::runtime).

use funcon_core::prelude::*;

use super::values::*;
use crate::runtime::arithmetic::*;
use crate::runtime::arrays::*;
use crate::runtime::channels::*;
use crate::runtime::comparison::*;
use crate::runtime::cycles::*;
use crate::runtime::strings::*;

funcon! {
    // Abbreviations

    /// The function whose body is `X`, in which `arg` is the argument.
    Auxiliary Funcon op-1(X: values=>values) : =>functions(values, values)
        ~> function abstraction X

    /// The curried function whose body `X` names its arguments `arg-1` and `arg-2`.
    Auxiliary Funcon op-2(X: values=>values) : =>functions(values, values)
        ~> curry function abstraction X

    /// As `op-2`, with `arg-3` too.
    Auxiliary Funcon op-3(X: values=>values) : =>functions(values, values)
        ~> function abstraction(curry partial-apply-first(function abstraction X, given))

    /// Supplies the first component of the tuple that a function takes.
    Auxiliary Funcon partial-apply-first(F: functions(_, _), V: values)
        : =>functions(values, values)
        ~> function abstraction(apply(F, tuple(V, tuple-elements given)))

    /// The argument of an `op-1`.
    Auxiliary Funcon arg : values=>values ~> given
    /// The first argument of an `op-2` or `op-3`.
    Auxiliary Funcon arg-1 : values=>values ~> checked index(1, tuple-elements given)
    /// The second argument of an `op-2` or `op-3`.
    Auxiliary Funcon arg-2 : values=>values ~> checked index(2, tuple-elements given)
    /// The third argument of an `op-3`.
    Auxiliary Funcon arg-3 : values=>values ~> checked index(3, tuple-elements given)

    // Exception values

    /// The exception for a value that no case matches, at a file, line and column.
    Funcon ocaml-light-match-failure(File: strings, Line: integers, Column: integers) : =>values
        ~> variant("Match_failure", tuple(implemented-string(File), Line, Column))

    /// The exception for a false assertion, at a file, line and column.
    Funcon ocaml-light-assert-failure(File: strings, Line: integers, Column: integers) : =>values
        ~> variant("Assert_failure", tuple(implemented-string(File), Line, Column))

    /// Raises `Failure`.
    Funcon throw-failure(S: strings) : =>empty-type
        ~> throw variant("Failure", implemented-string(S))

    /// Raises `Invalid_argument`.
    Funcon throw-invalid-argument(S: strings) : =>empty-type
        ~> throw variant("Invalid_argument", implemented-string(S))

    // Library

    /// Binds these names of the core library.
    Funcon ocaml-light-core-library(_: ids*) : =>environments
    Rule ocaml-light-core-library( ) ~> map( )
    Rule ocaml-light-core-library(I: ids, I*: values*)
        ~> map-override(bind-value(I, core-value(I)), ocaml-light-core-library(I*))

    /// What a name of the core library stands for. A constructor stands for itself without
    /// an argument.
    Funcon core-value(_: ids) : =>implemented-values
}

rule! {
    // Exceptions
    Rule core-value "Match_failure" ~> variant("Match_failure", tuple( ))
    Rule core-value "Invalid_argument" ~> variant("Invalid_argument", tuple( ))
    Rule core-value "Division_by_zero" ~> variant("Division_by_zero", tuple( ))
    Rule core-value "raise" ~> op-1(throw(arg))

    // Comparisons
    Rule core-value "(=)" ~> op-2(ocaml-light-is-structurally-equal(arg-1, arg-2))
    Rule core-value "(<>)" ~> op-2(not ocaml-light-is-structurally-equal(arg-1, arg-2))
    Rule core-value "(<)" ~> op-2(is-before(arg-1, arg-2))
    Rule core-value "(>)" ~> op-2(is-before(arg-2, arg-1))
    Rule core-value "(<=)" ~> op-2(is-before-or-level(arg-1, arg-2))
    Rule core-value "(>=)" ~> op-2(is-before-or-level(arg-2, arg-1))
    Rule core-value "min" ~> op-2(if-true-else(is-before-or-level(arg-1, arg-2), arg-1, arg-2))
    Rule core-value "max" ~> op-2(if-true-else(is-before-or-level(arg-2, arg-1), arg-1, arg-2))
    Rule core-value "(==)" ~> op-2(is-physically-equal(arg-1, arg-2))
    Rule core-value "(!=)" ~> op-2(not is-physically-equal(arg-1, arg-2))

    // Booleans
    Rule core-value "not" ~> op-1(not(arg))

    // Integer arithmetic
    Rule core-value "(~-)" ~> op-1(implemented-integer integer-negate(arg))
    Rule core-value "(~+)" ~> op-1(implemented-integer arg)
    Rule core-value "succ" ~> op-1(implemented-integer integer-add(arg, 1))
    Rule core-value "pred" ~> op-1(implemented-integer integer-subtract(arg, 1))
    Rule core-value "(+)" ~> op-2(implemented-integer integer-add(arg-1, arg-2))
    Rule core-value "(-)" ~> op-2(implemented-integer integer-subtract(arg-1, arg-2))
    Rule core-value "(*)" ~> op-2(implemented-integer integer-multiply(arg-1, arg-2))
    Rule core-value "(/)" ~> op-2(truncated-quotient(arg-1, arg-2))
    Rule core-value "(mod)" ~> op-2(truncated-remainder(arg-1, arg-2))
    Rule core-value "abs" ~> op-1(implemented-integer integer-absolute-value(arg))
    Rule core-value "max_int" ~> 4611686018427387903
    Rule core-value "min_int" ~> -4611686018427387904

    // Bitwise operations
    Rule core-value "(land)" ~> op-2(bitwise-and(arg-1, arg-2))
    Rule core-value "(lor)" ~> op-2(bitwise-or(arg-1, arg-2))
    Rule core-value "(lxor)" ~> op-2(bitwise-xor(arg-1, arg-2))
    Rule core-value "lnot" ~> op-1(bitwise-xor(arg, -1))
    Rule core-value "(lsl)" ~> op-2(shifted-left(arg-1, arg-2))
    Rule core-value "(lsr)" ~> op-2(shifted-right(arg-1, arg-2))
    Rule core-value "(asr)" ~> op-2(shifted-right-with-sign(arg-1, arg-2))

    // Floating-point arithmetic
    Rule core-value "(~-.)" ~> op-1(float-negate(binary64, arg))
    Rule core-value "(~+.)" ~> op-1(arg)
    Rule core-value "(+.)" ~> op-2(float-add(binary64, arg-1, arg-2))
    Rule core-value "(-.)" ~> op-2(float-subtract(binary64, arg-1, arg-2))
    Rule core-value "(*.)" ~> op-2(float-multiply(binary64, arg-1, arg-2))
    Rule core-value "(/.)" ~> op-2(float-divide(binary64, arg-1, arg-2))
    Rule core-value "(**)" ~> op-2(float-float-power(binary64, arg-1, arg-2))
    Rule core-value "sqrt" ~> op-1(float-sqrt(binary64, arg))
    Rule core-value "exp" ~> op-1(float-exp(binary64, arg))
    Rule core-value "log" ~> op-1(float-log(binary64, arg))
    Rule core-value "log10" ~> op-1(float-log10(binary64, arg))
    Rule core-value "cos" ~> op-1(float-cos(binary64, arg))
    Rule core-value "sin" ~> op-1(float-sin(binary64, arg))
    Rule core-value "tan" ~> op-1(float-tan(binary64, arg))
    Rule core-value "acos" ~> op-1(float-acos(binary64, arg))
    Rule core-value "asin" ~> op-1(float-asin(binary64, arg))
    Rule core-value "atan" ~> op-1(float-atan(binary64, arg))
    Rule core-value "atan2" ~> op-2(float-atan2(binary64, arg-1, arg-2))
    Rule core-value "cosh" ~> op-1(float-cosh(binary64, arg))
    Rule core-value "sinh" ~> op-1(float-sinh(binary64, arg))
    Rule core-value "tanh" ~> op-1(float-tanh(binary64, arg))
    Rule core-value "ceil" ~> op-1(rounded-up(arg))
    Rule core-value "floor" ~> op-1(rounded-down(arg))
    Rule core-value "abs_float" ~> op-1(float-absolute-value(binary64, arg))
    Rule core-value "mod_float" ~> op-2(truncated-float-remainder(arg-1, arg-2))
    Rule core-value "int_of_float" ~> op-1(float-as-integer(arg))
    Rule core-value "float_of_int" ~> op-1(integer-as-float(arg))

    // Strings and their conversions
    Rule core-value "(^)" ~> op-2(implemented-string concatenation(text-of arg-1, text-of arg-2))
    Rule core-value "string_of_int" ~> op-1(implemented-string integer-text(arg))
    Rule core-value "int_of_string" ~> op-1(read-integer(text-of arg))
    Rule core-value "string_of_float" ~> op-1(implemented-string float-text(arg))
    Rule core-value "float_of_string" ~> op-1(read-float(text-of arg))

    // Lists
    Rule core-value "(@)" ~> op-2(list-append(whole-list arg-1, arg-2))

    // Standard output and input
    Rule core-value "print_char" ~> op-1(print character-text(arg))
    Rule core-value "print_string" ~> op-1(print text-of arg)
    Rule core-value "print_int" ~> op-1(print integer-text(arg))
    Rule core-value "print_float" ~> op-1(print float-text(arg))
    Rule core-value "print_newline" ~> op-1(print "\n")
    Rule core-value "read_line" ~> op-1(implemented-string read-line)
    Rule core-value "read_int" ~> op-1(read-integer(read-line))
    Rule core-value "read_float" ~> op-1(read-float(read-line))

    // References
    Rule core-value "ref" ~> op-1(allocate-initialised-variable(values, arg))
    Rule core-value "(!)" ~> op-1(follow-if-link assigned(arg))
    Rule core-value "(:=)" ~> op-2(assign(arg-1, arg-2))

    // What OCaml has in `List` and `Array`, under OCaml Light's unqualified names
    Rule core-value "length" ~> op-1(list-length whole-list arg)
    Rule core-value "cons" ~> op-2(cons(arg-1, arg-2))
    Rule core-value "hd" ~> op-1(followed else(checked head(arg), throw-failure "hd"))
    Rule core-value "tl" ~> op-1(followed else(checked tail(arg), throw-failure "tl"))
    Rule core-value "rev" ~> op-1([reverse list-elements whole-list arg])
    Rule core-value "array_length" ~> op-1(length vector-elements(arg))
    Rule core-value "array_make" ~> op-2(filled-array(arg-1, arg-2))
    Rule core-value "array_append" ~> op-2(new-array(array-contents(arg-1), array-contents(arg-2)))
    Rule core-value "array_get" ~> op-2(follow-if-link assigned element-at(arg-1, arg-2))
    Rule core-value "array_set" ~> op-3(assign(element-at(arg-1, arg-2), arg-3))
}
