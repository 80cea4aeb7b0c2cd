//! Deep and long values and computations, on the default stack; collection; and the limits.

use std::hash::{BuildHasher, RandomState};

use funcon_core::prelude::*;
use funcon_core::{Engine, Limit, Limits, Map, Outcome, Runner, Term};

use crate::read;

const MILLION: i64 = 1_000_000;

/// `body` with `self` bound to a function whose body it is, applied to `argument`.
fn recursion(body: &str, argument: i64) -> Term {
    read(&format!(
        r#"scope(bind-recursively("self", function closure {body}), apply(bound "self", {argument}))"#
    ))
}

fn countdown(at_zero: &str, otherwise: &str, from: i64) -> Term {
    let otherwise =
        otherwise.replace("AGAIN", r#"apply(bound "self", integer-subtract(given, 1))"#);
    recursion(&format!("if-true-else(is-equal(given, 0), {at_zero}, {otherwise})"), from)
}

fn limited(change: impl FnOnce(&mut Limits)) -> Runner<'static> {
    let mut limits = Limits::default();
    change(&mut limits);
    Runner::new().limits(limits)
}

#[test]
fn recursion_goes_a_million_deep() {
    let run = Runner::new().run(&countdown("0", "integer-add(1, AGAIN)", MILLION));
    assert_eq!(run.value(), Some(MILLION));
}

#[test]
fn a_list_of_a_million_is_built_compared_printed_and_dropped() {
    let built: Term = Runner::new()
        .run(&countdown("[ ]", "cons(given, AGAIN)", MILLION))
        .value()
        .expect("a list");
    let expected = Term::from((1..=MILLION).rev().collect::<Vec<_>>());
    assert!(built == expected);
    assert!(built.to_string().ends_with(", 3, 2, 1]"));
}

#[test]
fn a_list_shares_its_tail() {
    for list in ["[1, 2]", "hidden [1, 2]", "[next-ticket, 2]", "cons(next-ticket, [2])"] {
        let run = Runner::new().run(&read(&format!(
            "give({list}, [given, tail cons(0, given), tail hidden cons(0, given)])"
        )));
        let lists: Vec<Term> = run.value().expect("three lists");
        assert!(lists.iter().all(|other| other.identity() == lists[0].identity()), "{list}");
    }
}

#[test]
fn deep_values_are_compared_hashed_printed_and_dropped() {
    let wrap = |inner, level| match level % 2 {
        0 => Term::tuple([inner]),
        _ => (0..10)
            .map(|key| {
                (Term::from(key), Some(if key == 0 { Term::clone(&inner) } else { Term::null() }))
            })
            .collect::<Map>()
            .into(),
    };
    let nest = || (0..20_000).fold(Term::null(), wrap);
    let (left, right, hasher) = (nest(), nest(), RandomState::new());
    assert!(left == right && left.cmp(&right).is_eq() && left.is_ground());
    assert_eq!(hasher.hash_one(&left), hasher.hash_one(&right));
    assert_eq!(left.to_string().matches("tuple").count(), 10_000);
}

#[test]
fn a_long_program_is_specialised() {
    let items: String = (0..3_000)
        .map(|n| format!(r#"bind-value("x{}", hidden integer-add(bound "x{n}", 1)), "#, n + 1))
        .collect();
    let term =
        read(&format!(r#"scope(accumulate(bind-value("x0", 0), {items} map( )), bound "x3000")"#));
    assert_eq!(Runner::new().run(&term).value(), Some(3_000));
}

#[test]
fn a_recursion_over_many_arguments_is_not_unfolded() {
    let term = read(&format!("list-length list-append({}[ ])", "[next-ticket], ".repeat(3_000)));
    assert_eq!(limited(|limits| limits.memory = 32 << 20).run(&term).value(), Some(3_000));
    let wide = read(&format!("[{}0]", "read, ".repeat(20_000)));
    let outcome = limited(|limits| limits.memory = 1 << 20).run(&wide).outcome;
    assert!(matches!(outcome, Outcome::Limit(Limit::Memory(_))), "{outcome:?}");
}

#[test]
fn specialising_ends_where_unfolding_would_not() {
    let doubling = (0..40)
        .fold("next-ticket".to_owned(), |inner, _| format!("do-while-true(effect {inner}, false)"));
    let calls: String = (0..60)
        .map(|n| format!(r#"bind-value("f{}", function closure apply(bound "f{n}", apply(bound "f{n}", given))), "#, n + 1))
        .collect();
    let cases = [
        doubling,
        format!(
            r#"scope(accumulate(bind-value("f0", function closure hidden given), {calls} map( )), apply(bound "f60", 1))"#
        ),
        "give(function closure apply(given, given), apply(given, given))".to_owned(),
        "doubled(1000, next-ticket)".to_owned(),
    ];
    for case in cases {
        let term = read(&format!("if-true-else(hidden true, 1, {case})"));
        assert_eq!(Runner::new().run(&term).value(), Some(1), "{case}");
    }
}

#[test]
fn calls_in_tail_position_take_no_depth() {
    let tail_calls = [
        "AGAIN",
        r#"scope(bind-value("x", given), closed scope(bind-value("y", 1), 0))"#,
        r#"give(tuple(given), case-match(tuple(pattern-bind "n"), give(bound "n", AGAIN)))"#,
        r#"apply(hidden bound "self", integer-subtract(given, 1))"#,
        "sequential(effect next-ticket, nested AGAIN)",
    ];
    for call in tail_calls {
        assert_eq!(
            limited(|limits| limits.depth = 10).run(&countdown("0", call, 1_000)).value(),
            Some(0),
            "{call}"
        );
    }
}

#[test]
fn the_store_is_collected_and_keeps_what_can_be_reached() {
    let cycle = "give(alloc(values), assign(given, [given, n-of(20, 0)]))";
    let turns = countdown(
        "null-value",
        &format!(
            r#"sequential({cycle}, assign(bound "kept", alloc-init(integers, given)), AGAIN)"#
        ),
        150_000,
    );
    let term = read(&format!(
        r#"scope({{"kept" |-> alloc(values)}}, sequential({turns}, assigned assigned bound "kept"))"#
    ));
    let mut runner = Runner::new();
    let held: Term = runner.run(&read("alloc-init(integers, 42)")).value().expect("a variable");
    assert_eq!(runner.run(&term).value(), Some(1));
    assert_eq!(runner.run(&term!(assigned(#held))).value(), Some(42));
    let store: Map = runner.entity("store").and_then(|store| store[0].to()).expect("a store");
    assert!(store.len() < 150_000, "{} of 300,002 locations are left", store.len());
}

#[test]
fn each_limit_stops_a_run_that_would_not_end() {
    let endless = countdown("0", "integer-add(1, AGAIN)", -1);
    type Change = fn(&mut Limits);
    let cases: [(Term, Change, Limit); 6] = [
        (
            read(
                "give(alloc-init(values, { }), while-true(true, assign(given, set-insert(next-ticket, assigned given))))",
            ),
            |limits| limits.memory = 20_000,
            Limit::Memory(20_000),
        ),
        (
            read("while-true(true, null-value)"),
            |limits| limits.steps = Some(500),
            Limit::Steps(500),
        ),
        (endless.clone(), |limits| limits.depth = 50, Limit::Depth(50)),
        (read("n-of(99999999999, 0)"), |limits| limits.value_size = 100, Limit::ValueSize(100)),
        (
            recursion(r#"apply(bound "self", integer-multiply(given, given))"#, 3),
            |limits| limits.value_size = 100,
            Limit::ValueSize(100),
        ),
        (
            read(
                "give(alloc-init(values, 0), while-true(true, assign(given, tuple n-of(30, assigned given))))",
            ),
            |limits| limits.memory = 20_000,
            Limit::Memory(20_000),
        ),
    ];
    for (term, change, limit) in cases {
        for engine in [Engine::Machine, Engine::Stepper] {
            let outcome = limited(change).engine(engine).run(&term).outcome;
            assert!(
                matches!(outcome, Outcome::Limit(found) if found == limit),
                "{term} gave {outcome:?} on {engine:?}"
            );
        }
    }
    let handled = term!(handle-abrupt(#endless, given));
    for engine in [Engine::Machine, Engine::Stepper] {
        let run = limited(|limits| limits.depth = 50)
            .engine(engine)
            .on_overflow("too deep".into())
            .run(&handled);
        assert_eq!(run.value::<String>().as_deref(), Some("too deep"));
    }
}
