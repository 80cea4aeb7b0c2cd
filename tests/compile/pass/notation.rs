use funcon_core::Sequence;
use funcon_core::prelude::*;

use super::assert_results;

funcon! {
    Meta-variables Small, Tiny <: bounded-integers(0, 9)  Small* <: integers*

    /// Tells digits from the rest.
    Funcon is-digit(_: values) : =>booleans
    /// A bound is tested.
    Rule is-digit(_: Small) ~> true
    Rule is-digit(_: T1) ~> false
    Assert is-digit(_: booleans) == false
    Assert is-digit(7) =/= is-digit(10)

    Datatype tokens(T) ::= | fn | self | arg-1(_: T) | nAn-2d | { _: integers }
    Alias r#loop = arg-1
    Alias words = tokens
}

#[test]
fn a_type_variable_stands_for_its_bound() {
    assert_results(&[(term!([is-digit 9, is-digit 10, is-digit "a"]), "[true, false, false]")]);
}

#[test]
fn names_may_be_rust_keywords_and_hold_digits_and_capitals() {
    assert_results(&[
        (term!([fn, self, loop -1, arg-1 1, nAn-2d]), "[fn, self, arg-1(-1), arg-1(1), nAn-2d]"),
        (term!([is(3, words(_)), is(loop 3, words(strings))]), "[true, false]"),
    ]);
}

#[test]
fn literals_keep_their_values() {
    assert_results(&[
        (
            term!([-0, 0x10, 1_000, -170141183460469231731687303715884105729]),
            "[0, 16, 1000, -170141183460469231731687303715884105729]",
        ),
        (term!([-1.5, 2e3]), "[-1.5, 2000.0]"),
        (term!(is - equal(['\n', 'é'], "\né")), "true"),
        (term!(list-length r"\n"), "2"),
    ]);
}

#[test]
fn type_operators_bind_as_documented() {
    let table = [
        (term!(~booleans*), term!((~booleans)*)),
        (term!(atoms | booleans & integers?), term!(atoms | (booleans & (integers?)))),
        (term!(atoms => booleans | integers), term!(atoms => (booleans | integers))),
        (term!(lists booleans^2), term!((lists(booleans)) ^ 2)),
        (term!(not not is-value head[1]), term!(not(not(is - value(head([1])))))),
    ];
    for (terse, bracketed) in table {
        assert_eq!(terse, bracketed);
    }
}

#[test]
fn rust_values_splice() {
    let (name, numbers, inner) = ("x", vec![1_i64, 2], &term!(not true));
    assert_results(&[
        (term!(tuple(#name, #numbers, #inner, #inner)), "tuple(\"x\", [1, 2], false, false)"),
        (term!(integer-subtract #(Sequence(numbers))), "-1"),
        (term!({ #('k') |-> #(term!(#(1 + 1))) }), "{'k' |-> 2}"),
        (term!(length(#(term!(1, 2)), #(term!()))), "2"),
    ]);
}

#[test]
fn a_macro_of_the_users_can_write_notation() {
    macro_rules! constant {
        ($name:ident, $value:literal, $extra:expr) => {{
            funcon! { Funcon $name : =>integers ~> $value }
            term!(integer-add($name, #$extra))
        }};
    }
    assert_results(&[(constant!(answer, -42, 1 + 1), "-40")]);
}

#[test]
fn a_check_finds_its_term_among_hundreds() {
    macro_rules! doubled {
        ([] $($terms:tt)*) => { term!(length($($terms)* tuple-elements tuple(1, 2))) };
        ([$once:tt $($more:tt)*] $($terms:tt)*) => { doubled!([$($more)*] $($terms)* $($terms)*) };
    }
    assert_results(&[(doubled!([. . . . . . . .] 0,), "258")]);
}
