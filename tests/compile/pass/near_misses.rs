use funcon_core::prelude::*;
use strict::{HALVE, PENNY, WORTH};

use super::assert_results;

#[test]
fn sequences_make_up_the_number_of_arguments() {
    funcon! {
        Funcon difference(V*: values*) : =>integers ~> integer-subtract(V*)
        Funcon difference-of(X: =>values*) : =>integers ~> integer-subtract(X)
    }
    assert_results(&[
        (term!(difference(5, 3)), "2"),
        (term!(difference-of tuple-elements tuple(5, 3)), "2"),
        (term!(integer-subtract tuple-elements tuple(5, 3)), "2"),
        (term!(integer-subtract(head[], 5, 3)), "2"),
        (term!(integer - subtract((5, 3))), "2"),
        (term!(not(true, ())), "false"),
        (term!(index(2, 'a', 'b', 'c', 'd')), "'b'"),
    ]);
}

#[test]
fn a_literal_may_be_of_any_type_that_its_parameter_includes() {
    funcon! {
        Type digits ~> bounded-integers(0, 9)
        Funcon label(_: digits | strings, _: (~booleans)?) : =>values
        Rule label(0) ~> "none"
        Rule label("one", 1.5) ~> 1
    }
    assert_results(&[
        (term!(label 0), "\"none\""),
        (term!(label("one", 1.5)), "1"),
        (term!(list - append("a", ['b'])), "\"ab\""),
        (term!(list-length ""), "0"),
        (term!(bind("x", 1)), "{\"x\" |-> 1}"),
        (term!(natural-successor 0), "1"),
        (term!(sequential(null - value, "last")), "\"last\""),
        (term!(datatype-value-id true), "\"true\""),
    ]);
}

#[test]
fn rules_may_overlap() {
    funcon! {
        Funcon classify(_: values*) : =>strings
        Rule classify(0) ~> "zero"
        Rule
            is-less(N, 0) == true
            ----------------------------------
            classify(N: integers) ~> "negative"
        Rule classify(_: integers) ~> "positive"
        Rule classify(V, V) ~> "twins"
        Rule classify(_, 1) ~> "then one"
        Rule classify(1, _) ~> "one first"
        Rule classify(_+) ~> "some"
        Rule classify(_*) ~> "none"

        Funcon is-done(_: =>values) : =>booleans
        Rule is-done(_: values) ~> true
        Rule is-done(_) ~> false

        Funcon given-or-zero : =>values
        Rule given-value(V) |- given-or-zero ---> V
        Rule given-or-zero ---> 0
    }
    assert_results(&[
        (term!(classify 0), "\"zero\""),
        (term!(classify - 1), "\"negative\""),
        (term!(classify 1), "\"positive\""),
        (term!(classify(1, 1)), "\"twins\""),
        (term!(classify(2, 1)), "\"then one\""),
        (term!(classify(1, 2)), "\"one first\""),
        (term!(classify(2, 3)), "\"some\""),
        (term!(classify), "\"none\""),
        (term!(tuple(is-done 1, is-done print 1)), "tuple(true, false)"),
        (term!(tuple(given - or - zero, give(1, given - or - zero))), "tuple(0, 1)"),
    ]);
}

#[test]
fn patterns_may_look_into_abstractions_datatypes_and_types() {
    funcon! {
        Funcon inspect(_: values) : =>values
        Rule inspect(abstraction(X)) ~> X
        Rule inspect(map( )) ~> "no entries"
        Rule inspect({ }) ~> "no elements"
        Rule inspect(lists(T)) ~> T
        Rule inspect(datatype-value(I, V*)) ~> [I, V*]
    }
    assert_results(&[
        (term!(inspect abstraction integer-add(1, 2)), "3"),
        (term!(inspect map( )), "\"no entries\""),
        (term!(inspect {}), "\"no elements\""),
        (term!(inspect lists(integers)), "integers"),
        (term!(inspect tuple(1)), "[\"tuple\", 1]"),
    ]);
}

#[test]
fn a_premise_binds_for_those_after_it_and_a_parameter_for_types() {
    funcon! {
        Funcon sum-if-in(_: types, _: values, _: integers*) : =>values
        Rule
            integer-add(V, V*) ~> Sum;  Sum : T;
            ------------------------------------
            sum-if-in(T, V: T, V*) ~> Sum
        Rule sum-if-in(_, _, _*) ~> is-in-type([1], lists(_))
    }
    assert_results(&[
        (term!(sum-if-in(natural-numbers, 1, 2)), "3"),
        (term!(sum-if-in(natural-numbers, 1, -2)), "true"),
        (term!(sum-if-in(natural-numbers, -1, 2)), "true"),
    ]);
}

#[test]
fn another_crate_may_use_its_own_auxiliary_funcons() {
    assert_results(&[
        (strict::roll_worth(3, "x"), "[300, 150]"),
        (term!(tuple(worth penny, halve 8)), "tuple(1, 4)"),
    ]);
}
