//! Structural comparison and physical equality.
//!
//! One funcon, `ordering`, walks two values. The operators settle numbers by rules of their own
//! first, which are small enough to be specialised into the program.

use funcon_core::prelude::*;
use funcon_core::{Term, View};

use super::cycles::*;
use super::declarations::*;
use super::hashing::tag_hash;
use super::records::*;
use super::strings::constructor_name;
use crate::chapters::core_library::*;
use crate::chapters::values::*;
use crate::extensions::laziness::*;
use crate::extensions::literals::*;

funcon! {
    /// `=`.
    Funcon ocaml-light-is-structurally-equal(_: values, _: values) : =>booleans
    Rule ocaml-light-is-structurally-equal(M: integers, N: integers) ~> is-equal(M, N)
    Rule ocaml-light-is-structurally-equal(C: characters, D: characters) ~> is-equal(C, D)
    Rule ocaml-light-is-structurally-equal(implemented-string(S), implemented-string(T))
        ~> is-equal(S, T)
    Rule ocaml-light-is-structurally-equal(L: lists(_), [ ]) ~> is-equal(followed(L), [ ])
    Rule ocaml-light-is-structurally-equal(variant(I, V), variant(J, W))
        ~> if-true-else(is-equal(I, J), is-equal(ordering(false, V, W), 0), false)
    Rule ocaml-light-is-structurally-equal(
            V: ~(integers | characters | implemented-strings | variants(_)), W: values)
        ~> is-equal(ordering(false, V, W), 0)

    /// `<`.
    Funcon is-before(_: values, _: values) : =>booleans
    Rule is-before(M: integers, N: integers) ~> is-less(M, N)
    Rule is-before(F: implemented-floats, G: implemented-floats) ~> float-is-less(binary64, F, G)
    Rule is-before(V: ~(integers | implemented-floats), W: values)
        ~> is-equal(ordering(false, V, W), -1)

    /// `<=`.
    Funcon is-before-or-level(_: values, _: values) : =>booleans
    Rule is-before-or-level(M: integers, N: integers) ~> is-less-or-equal(M, N)
    Rule is-before-or-level(F: implemented-floats, G: implemented-floats)
        ~> float-is-less-or-equal(binary64, F, G)
    Rule is-before-or-level(V: ~(integers | implemented-floats), W: values)
        ~> is-less-or-equal(ordering(false, V, W), 0)

    /// `compare`.
    Funcon total-order(_: values, _: values) : =>integers
    Rule total-order(M: integers, N: integers) ~> integer-order(M, N)
    Rule total-order(V: ~integers, W: values) ~> ordering(true, V, W)

    /// -1, 0 or 1, as the first integer is less, the same or greater.
    Auxiliary Funcon integer-order(M: integers, N: integers) : =>integers
        ~> if-true-else(is-less(M, N), -1, if-true-else(is-less(N, M), 1, 0))

    /// -1, 0 or 1 by the first difference between two values. Unless the order is to be total,
    /// `nan` has no place in it, and gives 2.
    Funcon ordering(_: booleans, _: values, _: values) : =>integers
    Rule ordering(false, V: values, W: values) ~> ordering-by-kind(false, followed(V), followed(W))
    Rule ordering(true, V: values, W: values) ~> if-true-else(
        is-same-value(V, W), 0, ordering-by-kind(true, followed(V), followed(W)))

    /// The first ordering, or if that is 0 the second.
    Auxiliary Funcon ordering-then(N: integers, X: =>integers) : =>integers
        ~> if-true-else(is-equal(N, 0), X, N)

    /// `ordering`, once links have been followed.
    Auxiliary Funcon ordering-by-kind(_: booleans, _: values, _: values) : =>integers
    Rule ordering-by-kind(_, M: integers, N: integers) ~> integer-order(M, N)
    Rule ordering-by-kind(_, null-value, null-value) ~> 0
    Rule ordering-by-kind(_, A: booleans, B: booleans)
        ~> integer-order(if-true-else(A, 1, 0), if-true-else(B, 1, 0))
    Rule ordering-by-kind(_, C: characters, D: characters)
        ~> integer-order(unicode-point(C), unicode-point(D))
    Rule ordering-by-kind(Total, F: implemented-floats, G: implemented-floats)
        ~> float-order(Total, F, G)
    Rule ordering-by-kind(_, implemented-string(S), implemented-string(T)) ~> string-order(S, T)
    Rule ordering-by-kind(_, sized-integer(M, _), sized-integer(N, _)) ~> integer-order(M, N)

    Rule ordering-by-kind(_, tuple( ), tuple( )) ~> 0
    Rule ordering-by-kind(Total, tuple(V), tuple(W)) ~> ordering(Total, V, W)
    Rule ordering-by-kind(Total, tuple(V, V+), tuple(W, W+))
        ~> ordering-then(ordering(Total, V, W), ordering-by-kind(Total, tuple(V+), tuple(W+)))

    Rule ordering-by-kind(_, [ ], [ ]) ~> 0
    Rule ordering-by-kind(_, [ ], [_, _*]) ~> -1
    Rule ordering-by-kind(_, [_, _*], [ ]) ~> 1
    Rule ordering-by-kind(Total, [V, V*], [W, W*])
        ~> ordering-then(ordering(Total, V, W), ordering(Total, [V*], [W*]))

    Rule ordering-by-kind(Total, variant(I, V), variant(J, W)) ~> if-true-else(
        is-equal(I, J),
        ordering(Total, V, W),
        ordering-then(
            ordering(true, is-equal(W, tuple( )), is-equal(V, tuple( ))),
            constructor-order(I, J, types-of-constructor(I))))
    Rule ordering-by-kind(Total, record(M), record(N)) ~> ordering(Total,
        tuple(left-to-right-map(select-field(record(M), given), fields-in-order(M))),
        tuple(left-to-right-map(select-field(record(N), given), fields-in-order(M))))
    Rule ordering-by-kind(Total, V: variables, W: variables)
        ~> ordering(Total, assigned(V), assigned(W))
    Rule ordering-by-kind(Total, vector(V*), vector(W*))
        ~> ordering-then(integer-order(length(V*), length(W*)), ordering(Total, [V*], [W*]))
    Rule ordering-by-kind(Total, byte-array(V), byte-array(W))
        ~> ordering(Total, [vector-elements(V)], [vector-elements(W)])
    Rule ordering-by-kind(Total, abstract-value(V), abstract-value(W)) ~> ordering(Total, V, W)
    Rule ordering-by-kind(Total, lazy-value(V), lazy-value(W)) ~> ordering(Total, V, W)
    Rule ordering-by-kind(Total, forced(V), forced(W)) ~> ordering(Total, V, W)
    Rule ordering-by-kind(_, forced(_), thunk(_)) ~> -1
    Rule ordering-by-kind(_, thunk(_), forced(_)) ~> 1
    Rule ordering-by-kind(_, thunk(_), thunk(_))
        ~> throw-invalid-argument "compare: functional value"
    Rule ordering-by-kind(_, function(_), function(_))
        ~> throw-invalid-argument "compare: functional value"

    /// The ordering of two floats. In the total one, `nan` comes first.
    Built-in Funcon float-order(_: booleans, _: implemented-floats, _: implemented-floats)
        : =>integers
        = |total: bool, a: f64, b: f64| match a.partial_cmp(&b) {
            Some(order) => order as i64,
            None if total => b.is_nan().cmp(&a.is_nan()) as i64,
            None => 2,
        };

    /// The ordering of two strings, byte by byte.
    Built-in Funcon string-order(_: strings, _: strings) : =>integers
        = |a: String, b: String| a.cmp(&b) as i64;

    /// The ordering of two different constructors, by the first list that has both.
    Built-in Funcon constructor-order(_: ids, _: ids, _: lists(lists(ids))) : =>integers
        = constructor_order;

    /// `==`.
    Funcon is-physically-equal(_: values, _: values) : =>booleans
    Rule is-physically-equal(M: integers, N: integers) ~> is-equal(M, N)
    Rule is-physically-equal(V: ~integers, W: values) ~> is-same-value(followed(V), followed(W))

    /// Whether two values are one: equal constants, the same variables, or the same memory.
    Built-in Funcon is-same-value(_: values, _: values) : =>booleans
        = |a: Term, b: Term| is_same(&a, &b);
}

fn constructor_order(a: Term, b: Term, types: Vec<Vec<Term>>) -> i64 {
    let declared = types.iter().find_map(|names| {
        let rank = |name| names.iter().position(|other| other == name);
        Some(rank(&a)?.cmp(&rank(&b)?))
    });
    // What is left is tags, which go by their hashes; `Ok` before `Error`; and exceptions.
    let rank = |id: &Term| {
        let name = constructor_name(id);
        (name.strip_prefix('`').map(tag_hash), name != "Ok")
    };
    declared.unwrap_or_else(|| rank(&a).cmp(&rank(&b)).then_with(|| a.cmp(&b))) as i64
}

fn is_same(a: &Term, b: &Term) -> bool {
    match (mutable_part(a), mutable_part(b)) {
        (Some(a), Some(b)) => a == b,
        _ if is_immediate(a) => a == b,
        _ => a.identity() == b.identity(),
    }
}

/// Whether OCaml holds the value in a word, so that equal ones are the same.
fn is_immediate(value: &Term) -> bool {
    match value.view() {
        View::Apply("variant", args) => args.last() == Some(&Term::tuple([])),
        View::Integer(_) => true,
        _ => value.identity().is_none(),
    }
}

/// A variable that belongs to this value alone, and so identifies it however it was copied.
fn mutable_part(value: &Term) -> Option<Term> {
    let View::Apply(name, mut args) = value.view() else {
        return None;
    };
    match name {
        "variable" => Some(value.clone()),
        "vector" | "byte-array" | "lazy-value" => mutable_part(args.next()?),
        "record" => {
            let View::Map(fields) = args.next()?.view() else {
                return None;
            };
            let is_mutable =
                |field: &&Term| matches!(field.view(), View::Apply("mutable-field", _));
            fields.iter().filter_map(|(_, field)| field).find(is_mutable).cloned()
        }
        _ => None,
    }
}
