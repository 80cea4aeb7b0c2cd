//! Arrays, and indexing within bounds.

use funcon_core::prelude::*;

use crate::chapters::core_library::*;
use crate::chapters::values::*;

funcon! {
    /// An array of these elements.
    Funcon new-array(V*: values*) : =>vectors(variables)
        ~> vector(left-to-right-map(allocate-initialised-variable(values, given), V*))

    /// `Array.make`. The greatest length is OCaml's.
    Funcon filled-array(_: integers, _: values) : =>vectors(variables)
    Rule filled-array(N: bounded-integers(0, 18014398509481983), V: values) ~> new-array n-of(N, V)
    Rule filled-array(_: integers & ~bounded-integers(0, 18014398509481983), _: values)
        ~> throw-invalid-argument "Array.make"

    /// The present elements of an array.
    Funcon array-contents(A: vectors(_)) : =>values*
        ~> left-to-right-map(follow-if-link assigned given, vector-elements(A))

    /// The variable of an array at an index from 0.
    Funcon element-at(_: vectors(_), _: integers) : =>variables
    Rule element-at(A: values, N: natural-numbers)
        ~> else(checked index(integer-add(N, 1), vector-elements(A)), throw-out-of-bounds)
    Rule element-at(_: values, _: negative-integers) ~> throw-out-of-bounds

    /// The character of a string at an index from 0.
    Funcon character-at(_: implemented-strings, _: integers) : =>characters
    Rule character-at(implemented-string(S), N: natural-numbers)
        ~> else(checked index(integer-add(N, 1), list-elements(S)), throw-out-of-bounds)
    Rule character-at(implemented-string(_), _: negative-integers) ~> throw-out-of-bounds

    /// Raises what a bad index raises.
    Auxiliary Funcon throw-out-of-bounds : =>empty-type
        ~> throw-invalid-argument "index out of bounds"
}
