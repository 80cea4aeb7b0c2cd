//! Types that recur, grow or backtrack.

use funcon_core::prelude::*;
use funcon_core::{Limits, Runner};

use crate::{ENGINES, check, doubled, limits, read, shown};

funcon! {
    Datatype da ::= { _: db } | ca
    Datatype db ::= { _: da } | cb
    Datatype dc ::= { _: dc } | cc

    Datatype both-ways ::= { _: one-way & other-way }
    Datatype one-way ::= { _: other-way } | { _: integers }
    Datatype other-way ::= { _: one-way }
    Datatype not-other-way ::= { _: one-way & ~other-way } | { _: ~da & booleans }
    Datatype liars ::= { _: ~liars }

    Datatype nests(T) ::= { _: nests(lists(T)) } | { _: nests(tuples(T, T)) } | { _: T }
    Datatype doubles(T) ::= { _: doubles(T | T) } | { _: T }
    Datatype evens(N: integers) ::= { _: evens(integer-add(N, 2)) } | { _: bounded-integers(N, N) }

    Type json ~> integers | lists(json) | members
    Type members ~> maps(strings, json)
    Type roses(T) ~> tuples(T, lists(roses(T)))
    Type itself ~> itself
    Type sq ~> (integers, sq)?
    Type balanced(T) ~> (T, also-balanced(T), booleans)?
    Type also-balanced(T) ~> balanced(T)
    Type groves ~> (lists(groves))*
    Type leftward ~> (leftward, integers)?
    Type inward ~> (integers | inward)?
    Funcon is-sq(_: values*) : =>booleans
    Rule is-sq(_*: sq) ~> true
    Rule is-sq(_*) ~> false
    Type rows(N: integers) ~> if-true-else(is-equal(N, 0), integers, lists(rows(int-sub(N, 1))))

    Funcon spin(N: integers) : =>types ~> spin(N)
    Funcon is-spun(_: values) : =>booleans
    Rule is-spun(_: spinning) ~> true
    Rule is-spun(_: values) ~> false
    Type spinning ~> spin(0)

    Funcon slowly(_: integers) : =>types
    Rule slowly(0) ~> integers
    Rule slowly(N: positive-integers) ~> slowly(integer-subtract(N, 1))
    Datatype slow ::= { _: slowly(60000) }

    Funcon has-five-zeros(_: values*) : =>booleans
    Rule has-five-zeros(_*, _*, _*, _*, _*, _*, 0, 0, 0, 0, 0) ~> true
    Rule has-five-zeros(_*) ~> false

    Funcon fails-twice(_: integers) : =>integers
    Rule fails-twice(N: positive-integers) ~> integer-add(once-or-again(N), 0)
    Funcon once-or-again(_: integers) : =>integers
    Rule
        fails-twice(integer-subtract(N, 1)) ~> 1
        ----------------------------------------
        once-or-again(N: integers) ~> 1
    Rule
        fails-twice(integer-add(N, -1)) ~> 2
        ------------------------------------
        once-or-again(N: integers) ~> 2
}

#[track_caller]
fn check_types(cases: &[(&str, &str, &str)]) {
    let test = |&(value, ty, answer)| (format!("is-in-type({value}, {ty})"), answer);
    let limits = limits(|it| (it.steps, it.depth) = (Some(1000), 1000));
    check(limits, &cases.iter().map(test).collect::<Vec<_>>());
}

#[test]
fn a_cyclic_datatype_is_its_least_fixed_point() {
    check_types(&[
        ("1", "da", "false"),
        ("cb", "da", "true"),
        ("ca", "db", "true"),
        ("cc", "da", "false"),
        ("1", "dc", "false"),
        ("cc", "dc", "true"),
        ("[ca, cb]", "lists(da)", "true"),
        ("1", "both-ways", "true"),
        ("true", "both-ways", "false"),
        ("1", "not-other-way", "false"),
        ("true", "not-other-way", "true"),
        ("1", "liars", "the type `liars` unfolds without end"),
    ]);
}

#[test]
fn parameters_may_grow() {
    check_types(&[
        ("1", "nests(booleans)", "false"),
        ("[[tuple(1, 2)]]", "nests(integers)", "true"),
        ("[[tuple(1, true)]]", "nests(integers)", "false"),
        ("1", "doubles(booleans)", "false"),
        ("1", "doubles(integers)", "true"),
        ("6", "evens(0)", "true"),
        ("7", "evens(0)", "the type `evens` unfolds without end"),
    ]);
}

#[test]
fn an_abbreviation_may_be_recursive() {
    check_types(&[
        (r#"[1, {"a" |-> [2]}]"#, "json", "true"),
        (r#"[1, {"a" |-> [true]}]"#, "json", "false"),
        ("tuple(1, [tuple(2, [ ])])", "roses(nats)", "true"),
        ("tuple(1, [tuple(-2, [ ])])", "roses(nats)", "false"),
        ("1", "itself", "false"),
        ("[[1]]", "rows(2)", "true"),
    ]);
    check(Limits::default(), &[("roses(integers)", "roses(integers)")]);
}

#[test]
fn a_slow_type_has_its_value() {
    check_types(&[("1", "slow", "true")]);
}

#[test]
fn a_type_that_never_has_a_value_is_refused() {
    check(Limits::default(), &[("print is-spun(1)", "the type `spinning` unfolds without end")]);
}

#[test]
fn nothing_is_seen_after_a_refusal_and_the_next_run_is_sound() {
    for engine in ENGINES {
        let input = [read("1"), read("2")];
        let mut runner = Runner::new().engine(engine).input(input);
        let run = runner.run(&read("sequential(print 0, print is-in-type(read, liars), read)"));
        assert_eq!(shown(&run.outcome), "the type `liars` unfolds without end");
        assert_eq!(run.output, [read("0")]);
        assert_eq!(runner.run(&read("is-in-type(cb, da)")).value(), Some(true));
    }
    assert!(!read("1").has_type(&read("liars")));
    assert!(read("cb").has_type(&read("da")));
}

#[test]
fn sequence_types_do_not_backtrack() {
    let nested = |operator: &str| {
        format!("tuples({}integers{})", "(".repeat(50_000), operator.repeat(50_000))
    };
    let ones = format!("tuple({})", ["1"; 300].join(", "));
    let stars = format!("tuples({}, booleans)", ["integers*"; 30].join(", "));
    check_types(&[
        ("tuple(1)", &nested(")?"), "true"),
        ("tuple(1, 2)", &nested(")?"), "false"),
        ("tuple(1, 2, true)", &nested(")*"), "false"),
        (
            "tuple(1, 2, true)",
            &format!("tuples({}ints{})", "(".repeat(99), ", ints?)*".repeat(99)),
            "false",
        ),
        (&ones, "tuples((integers+)+, booleans)", "false"),
        (&ones, "tuples((integers, integers?)*)", "true"),
        (&ones, &stars, "false"),
        ("tuple(1, 2)", "tuples((integers?)^99999999999)", "true"),
        ("tuple(1, 2, 3)", "tuples((integers, booleans?)^2)", "false"),
        ("tuple(1, true, 3)", "tuples((integers, booleans?)^2)", "true"),
    ]);
}

#[test]
fn a_search_within_one_step_meets_the_step_limit() {
    let refusal = "the run reached the limit of 5000 steps";
    let huge = "integer-add(integer-power(2, 99999999), 1)";
    let cases = [
        ("has-five-zeros(n-of(300, 1))".to_owned(), refusal),
        ("once-or-again(60)".to_owned(), refusal),
        (format!("element-not-in({}, {{1}})", doubled("given | given", "booleans")), refusal),
        ("integer-power(3, 1000000000)".to_owned(), refusal),
        (format!("give({huge}, integer-multiply(given, given))"), refusal),
        (format!("integer-divide(integer-power(4, 99999999), {huge})"), refusal),
        (format!("to-string {huge}"), refusal),
    ];
    check(limits(|it| it.steps = Some(5000)), &cases);
}

#[test]
fn a_recursive_type_of_sequences_is_unfolded_or_refused() {
    check_types(&[
        ("tuple(1, 2)", "tuples(sq)", "true"),
        ("tuple( )", "tuples(sq)", "true"),
        ("tuple(1, true)", "tuples(sq)", "false"),
        ("tuple(true, 1, 2, true)", "tuples(booleans, sq, booleans)", "true"),
        ("tuple(1, 2, true, true)", "tuples(also-balanced(integers))", "true"),
        ("tuple(1, 2, true)", "tuples(balanced(integers))", "false"),
        ("[[ ], [[ ], [ ]]]", "groves", "true"),
        ("[[ ], [1]]", "groves", "false"),
        ("tuple(1, 2)", "tuples(leftward)", "the type `leftward` unfolds without end"),
        ("true", "inward", "the type `inward` unfolds without end"),
    ]);
    let cases = [
        ("[is-sq( ), is-sq(1, 2, 3), is-sq(1, true)]", "[true, true, false]"),
        ("is-sq n-of(2000, 1)", "true"),
    ];
    check(Limits::default(), &cases);
}

#[test]
fn a_long_chain_of_abbreviations_loads() {
    let link = |n| format!("Type chain-{n} ~> lists(chain-{})\n", n + 1);
    let text = (0..20_000).map(link).collect::<String>() + "Type chain-20000 ~> chain-19990";
    let load_and_check = move || {
        assert!(funcon_core::__private::load(&text).is_ok());
        check_types(&[("[[ ]]", "chain-19985", "true"), ("[[1]]", "chain-19995", "false")]);
    };
    std::thread::spawn(load_and_check).join().unwrap();
}
