//! The text of a `funcon!`, loaded on one thread.

use std::thread;

use funcon_core::__private::load;
use funcon_core::prelude::*;
use funcon_core::{Engine, Outcome, Runner, Term};

funcon! {
    Built-in Funcon halve(_: integers) : =>integers = |n: i64| n / 2;
}

/// What each engine makes of a term, on a new thread that has loaded `rules`.
fn value(rules: &str, term: &str) -> String {
    let work = || {
        load(rules).unwrap_or_else(|mistakes| panic!("{mistakes}"));
        let term: Term = term.parse().unwrap_or_else(|error| panic!("{error}"));
        let [stepper, machine] =
            [Engine::Stepper, Engine::Machine].map(|engine| {
                match Runner::new().engine(engine).run(&term).outcome {
                    Outcome::Values(values) => Term::sequence(values).to_string(),
                    other => panic!("{other:?}"),
                }
            });
        assert_eq!(stepper, machine);
        stepper
    };
    thread::scope(|scope| scope.spawn(work).join().expect("the rules load and run"))
}

#[test]
fn loaded_funcons_types_and_entities_run() {
    let rules = r#"
        /// Trees.
        Datatype bushes ::= twig | fork(_: bushes, _: integers, _: bushes)
        Type hedges ~> lists(bushes)
        Alias total = bush-sum
        Funcon bush-sum(_: bushes) : =>integers
        Rule bush-sum(twig) ~> 0
        Rule halve(N) ~> M;  M =/= 0x10
             ----
             total(fork(L, N, R)) ~> integer-add(bush-sum(L), M, bush-sum R)

        Entity < _, count(_: integers?) > ---> < _, count(_: integers?) >
        Funcon tick : =>integers
        Rule < tick, count( ) > ---> < -1, count(1) >
        Rule < tick, count(N) > ---> < N, count(integer-add(N, 1)) >
    "#;
    for (term, expected) in [
        ("total fork(fork(twig, 4, twig), 6, twig)", "5"),
        ("is([fork(twig, 1, twig)], hedges)", "true"),
        ("is([twig, 1], hedges)", "false"),
        ("[tick, tick, tick]", "[-1, 1, 2]"),
    ] {
        assert_eq!(value(rules, term), expected, "{term}");
    }
}

#[test]
fn each_thread_has_its_own_rules() {
    for number in ["1", "2"] {
        assert_eq!(value(&format!("Funcon mine : =>integers ~> {number}"), "mine"), number);
    }
    assert_eq!(value("Datatype ours ::= mine", "mine"), "mine");
    assert!("mine".parse::<Term>().is_err());
}

#[test]
fn a_mistake_is_reported_with_its_place_and_nothing_is_loaded() {
    for (rule, message) in [
        ("Rule f(X) ~> Y", "`Y` is never bound"),
        ("Rule f(X) ~> integer-ad(X)", "unknown name `integer-ad`; did you mean `integer-add`?"),
        ("Rule f(X) ~> not(X, X)", "`not` takes 1 argument but 2 are given"),
        ("Rule f(X) ~> not(1)", "this argument of `not` can never be the integer `1`"),
        ("Rule halve(X) ~> X", "`halve` is a built-in funcon"),
        ("Rule f(X) ~> [X", "this bracket is never closed"),
    ] {
        let report = load(&format!("Funcon f(_: values) : =>values\n{rule}")).unwrap_err();
        assert!(report.contains(message) && report.contains("<rules>:2:"), "{report}");
        assert!("f(1)".parse::<Term>().is_err());
    }
}
