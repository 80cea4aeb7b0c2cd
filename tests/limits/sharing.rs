//! Terms with few nodes and very many leaves.

use std::hash::{BuildHasher, RandomState};

use funcon_core::{Limits, Runner, Term};

use crate::{check, doubled, limits, read};

const PAIR: &str = "tuple(given, given)";

#[test]
fn shared_terms_are_equal_within_the_step_limit() {
    let case = (include_str!("cases/shared_equality.fct"), "true");
    check(limits(|it| it.steps = Some(10_000)), &[case]);
}

#[test]
fn every_way_of_sharing_compares_by_its_nodes() {
    let layers = [
        PAIR,
        "{1 |-> given, 2 |-> given}",
        "{tuple(1, given), tuple(2, given)}",
        // Slices of one array, and versions of one tree, hold their parts only once.
        "give([0, 0, given, 0, 0, 0, 0], tuple(tail given, tail tail given))",
        "give(map(tuple(0, given), left-to-right-repeat(tuple(given, 0), 1, 9)),
            tuple(given, map-override({1 |-> 1}, given)))",
    ];
    for layer in layers {
        let [one, two] = ["1", "2"].map(|leaf| doubled(layer, leaf));
        let cases = [
            (format!("is-equal({one}, {one})"), "true"),
            (format!("is-equal(tuple({one}, {one}), tuple({one}, {two}))"), "false"),
            (format!("set-size {{{one}, {two}, {one}}}"), "2"),
        ];
        check(Limits::default(), &cases);
    }
}

#[test]
fn equal_terms_hash_alike_however_they_share() {
    let tower = |levels, leaf: i64| {
        (0..levels).fold(Term::from(leaf), |part, _| Term::tuple([part.clone(), part]))
    };
    let state = RandomState::new();
    let hash = |term: &Term| state.hash_one(term);
    assert_eq!(hash(&tower(60, 1)), hash(&tower(60, 1)));
    assert_ne!(hash(&tower(60, 1)), hash(&tower(60, 2)));
    for levels in 0..12 {
        let shared = tower(levels, 1);
        assert_eq!(hash(&shared), hash(&read(&shared.to_string())));
    }
}

#[test]
fn closures_that_share_environments_compare_and_hash() {
    let layer = r#"scope({"a" |-> given, "b" |-> given}, closure tuple(bound "a", bound "b"))"#;
    let build = || Runner::new().run(&read(&doubled(layer, "1"))).value::<Term>().unwrap();
    let (one, other, state) = (build(), build(), RandomState::new());
    assert!(one == other && one.cmp(&other).is_eq());
    assert_eq!(state.hash_one(&one), state.hash_one(&other));
}

#[test]
fn type_tests_and_groundness_cost_by_nodes() {
    let (value, ty) = (doubled(PAIR, "1"), doubled("tuples(given, given)", "integers"));
    let cut = doubled(PAIR, "tail [abstraction 0, 1, 2, 3, 4, 5, 6]");
    let cases = [
        (format!("is-in-type({value}, {ty})"), "true"),
        (format!("is-in-type({}, {ty})", doubled(PAIR, "true")), "false"),
        (format!("is-in-type(1, {})", doubled("given | given", "booleans")), "false"),
        (
            format!("is-in-type(tuple(1, 2), tuples({}))", doubled("(given, given)?", "nats")),
            "true",
        ),
        (format!("is-in-type({cut}, ground-values)"), "true"),
    ];
    check(Limits::default(), &cases);
}

#[test]
fn a_text_too_long_is_refused_and_a_report_is_shortened() {
    let huge = doubled(PAIR, "1");
    let refusal = "a value would pass the size limit of 50000000";
    check(Limits::default(), &[(format!("to-string {huge}"), refusal)]);
    let outcome = Runner::new().run(&read(&format!("not {huge}"))).outcome;
    assert!(outcome.into_values().unwrap_err().to_string().len() < 2000);
}
