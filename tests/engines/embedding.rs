//! The runner's API, on both engines.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use funcon_core::prelude::*;
use funcon_core::{Engine, Limit, Outcome, Program, Runner, Term};

use crate::read;

funcon! {
    Entity _ --sensor?(_: values*)-> _
    Funcon sense : =>values
    Rule sense --sensor?(V: integers)-> V
    Rule sense --sensor?(null-value)-> fail
}

fn on_both(check: impl Fn(Runner<'static>)) {
    [Engine::Machine, Engine::Stepper]
        .into_iter()
        .for_each(|engine| check(Runner::new().engine(engine)));
}

#[test]
fn a_program_runs_on_many_given_values() {
    let program = Program::new(&read(
        r#"scope({"k" |-> 10}, if-true-else(is-in-type(given, integers), given, apply(given, 1)))"#,
    ));
    on_both(|mut runner| {
        assert_eq!(runner.run_program(&program, Term::from(3)).value(), Some(3));
        assert_eq!(
            runner.run_program(&program, read(r#"function abstraction bound "k""#)).value(),
            Some(10)
        );
        assert!(matches!(
            runner.run_program(&program, None).outcome,
            Outcome::Signal { entity: "abrupted", .. }
        ));
    });
}

#[test]
fn a_closure_from_one_run_works_in_the_next() {
    on_both(|mut runner| {
        let counter = r#"scope({"n" |-> alloc-init(integers, 0)},
            function closure sequential(assign(bound "n", integer-add(assigned bound "n", apply(given, 1))), assigned bound "n"))"#;
        let counter: Term = runner.run(&read(counter)).value().expect("a function");
        assert_eq!(
            runner.run(&term!(apply(#(counter.clone()), function closure 2))).value(),
            Some(2)
        );
        assert_eq!(runner.run(&term!(handle-thrown(apply(#(counter.clone()), function closure throw 9), given))).value(), Some(9));
        assert_eq!(runner.run(&term!(atomic apply(#counter, function closure 3))).value(), Some(5));
    });
}

#[test]
fn a_recursive_closure_from_one_run_works_on_the_stepper_in_the_next() {
    let sum_to = r#"scope({"k" |-> hidden 100}, scope(bind-recursively("sum", function closure scope(bind-value("total", given),
        function closure if-true-else(is-less(given, 1), integer-add(bound "total", bound "k"),
            apply(apply(bound "sum", integer-add(bound "total", given)), integer-subtract(given, 1))))),
        [function closure apply(apply(bound "sum", 0), given), apply(bound "sum", hidden 0)]))"#;
    on_both(|mut runner| {
        for function in runner.run(&read(sum_to)).value::<Vec<Term>>().expect("two functions") {
            assert_eq!(runner.run(&term!(apply(#(function.clone()), 4))).value(), Some(110));
            assert_eq!(runner.run(&term!(atomic apply(#(function.clone()), 4))).value(), Some(110));
            assert_eq!(runner.run(&term!(apply(#function, 4))).value(), Some(110));
        }
    });
}

#[test]
fn a_users_input_entity_is_read_across_runs() {
    on_both(|runner| {
        let mut runner = runner.input_to("sensor", (1..=3).map(Term::from));
        assert_eq!(runner.run(&term!([sense, sense])).value(), Some(vec![1, 2]));
        assert_eq!(runner.run(&term!([sense, else(sense, 0)])).value(), Some(vec![3, 0]));
    });
}

#[test]
fn a_failed_write_and_an_interrupt_stop_the_run() {
    let endless = term!(while-true(true, print 1));
    on_both(|runner| {
        let outcome =
            runner.on_output(|_| Err(std::io::ErrorKind::BrokenPipe.into())).run(&endless).outcome;
        assert!(matches!(outcome, Outcome::Limit(Limit::Output(std::io::ErrorKind::BrokenPipe))));
    });
    on_both(|runner| {
        let outcome = runner.interrupt(Arc::new(AtomicBool::new(true))).run(&endless).outcome;
        assert!(matches!(outcome, Outcome::Limit(Limit::Interrupted)));
    });
}
