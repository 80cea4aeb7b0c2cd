//! Rules on which a careless machine differs from the stepper, each with the rules' own answer.

use funcon_core::prelude::*;
use funcon_core::{Engine, Limit, Limits, Outcome, Program, Runner, Term};

use crate::read;

funcon! {
    Built-in Funcon single(_: integers) : =>sets(_) = |n: i64| term!({#n});
    Built-in Funcon entry-for(_: integers) : =>maps(_, _) = |n: i64| term!({"n" |-> #n});
    Built-in Funcon code-for(_: strings) : =>values = |name: String| term!(abstraction(bound #name));
    Built-in Funcon look-up(_: strings) : =>values = |name: String| term!(bound #name);
    Built-in Funcon link-to(_: values) : =>values = |variable: Term| term!(link #variable);
    Built-in Funcon quot(_: integers, _: integers) : =>integers = |a: i64, b: i64| a / b;
    Built-in Type divisors(_: integers) = |value: i64, of: i64| of % value == 0;
    Built-in Funcon alike(_: values, _: values) : =>booleans = |a: Term, b: Term| a == b;
}

/// Runs `check` for each engine, on a thread that has these rules. `;;` stands for a bar.
fn with_rules(rules: &str, check: impl Fn(Runner<'static>) + Sync) {
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let rules = rules.replace(";;", "\n---\n");
            funcon_core::__private::load(&rules).unwrap_or_else(|error| panic!("{error}"));
            for engine in [Engine::Stepper, Engine::Machine] {
                check(Runner::new().engine(engine));
            }
        });
    });
}

/// The output of a run, then how it ended.
fn summary(runner: &mut Runner, term: &Term) -> String {
    let run = runner.run(term);
    let outcome = match run.outcome {
        Outcome::Values(values) => Term::sequence(values).to_string(),
        Outcome::Signal { entity, values, .. } => format!("{entity}({})", Term::sequence(values)),
        Outcome::Stuck(_) => "stuck".to_owned(),
        other => format!("{other:?}"),
    };
    run.output.iter().map(|value| format!("{value}; ")).chain([outcome]).collect()
}

/// Each case is a term, the terms of its input, and its summary.
fn expect(rules: &str, cases: &[(&str, &[&str], &str)]) {
    for &(term, input, expected) in cases {
        with_rules(rules, |runner| {
            let mut runner = runner.input(input.iter().map(|text| read(text)).collect::<Vec<_>>());
            assert_eq!(summary(&mut runner, &read(term)), expected, "{term}");
        });
    }
}

/// A funcon `f` of one computation, that passes silent steps and values, with these other rules.
fn handler(rules: &str) -> String {
    format!(
        "Entity < _, errs(_: integers?) > ---> < _, errs(_: integers?) >
        Funcon set-errs(_: integers) : =>null-type
        Rule < set-errs(N), errs(_?) > ---> < null-value, errs(N) >
        Funcon get-errs : =>integers
        Rule < get-errs, errs(N) > ---> N
        Funcon raise : =>empty-type
        Rule < raise, errs(N) > --abrupted(failed), standard-out!(N)-> < stuck, errs(integer-add(N, 1)) >
        Funcon f(_: =>T) : =>T
        Rule X --abrupted( )-> X1 ;; f(X) --abrupted( )-> f(X1)
        Rule f(V: T) ~> V
        {rules}"
    )
}

#[test]
fn a_handler_that_uses_its_argument_gets_it_as_it_was_before_the_signal() {
    let rules =
        handler(r#"Rule X --abrupted(_)-> _ ;; f(X) --abrupted( )-> sequential(print "c", X)"#);
    expect(&rules, &[("else(f sequential(print 1, fail), 9)", &[], r#"1; "c"; 9"#)]);
}

#[test]
fn a_handler_reads_the_state_from_before_the_step_that_it_takes() {
    let rules =
        handler("Rule X --abrupted(_)-> _ ;; < f(X), errs(N) > --abrupted( )-> < N, errs(N) >");
    expect(
        &rules,
        &[
            ("sequential(set-errs 0, [f raise, get-errs])", &[], "0; [0, 0]"),
            ("sequential(set-errs 0, [else(raise, get-errs), get-errs])", &[], "0; [1, 1]"),
            ("sequential(set-errs 0, [f atomic sequential(set-errs 5, fail)])", &[], "[0]"),
            ("sequential(set-errs 7, raise)", &[], "7; abrupted(failed)"),
        ],
    );
}

#[test]
fn a_step_that_no_handler_rule_takes_does_not_happen() {
    expect(&handler(""), &[("sequential(set-errs 0, f raise)", &[], "stuck")]);
}

#[test]
fn a_signal_from_a_handler_reaches_the_next() {
    let rules = handler("Rule X --abrupted(V)-> _ ;; f(X) --abrupted(tuple(V))-> null-value");
    expect(
        &rules,
        &[(r#"handle-abrupt(sequential(f abrupt 1, "went on"), given)"#, &[], "tuple(1)")],
    );
}

#[test]
fn a_signal_that_is_not_final_reaches_its_handler() {
    let rules = "Funcon fuel(_: integers, _: =>T) : =>T
        Rule fuel(_, V: T) ~> V
        Rule X ---> X1 ;; fuel(N: positive-integers, X) ---> fuel(integer-subtract(N, 1), X1)
        Rule X ---> _ ;; fuel(0, X) --abrupted(failed)-> stuck
        Funcon nudge(_: values) : =>null-type
        Rule nudge(V) --abrupted(V)-> null-value";
    expect(
        rules,
        &[
            (r#"else(fuel(3, while(true, null)), "timeout")"#, &[], r#""timeout""#),
            (
                "sequential(print read, else(sequential(nudge 1, nudge failed, 2), read))",
                &["5", "6"],
                "5; 6",
            ),
        ],
    );
}

#[test]
fn a_signal_beside_a_final_one_does_not_end_the_run() {
    expect(
        "",
        &[
            ("else(yield-on-abrupt fail, 1)", &[], "1"),
            ("else(yield-on-abrupt throw 1, 2)", &[], "abrupted(thrown(1))"),
        ],
    );
}

#[test]
fn a_repeated_variable_is_tested() {
    let rules = "Funcon when-same(_: values, _: values, _: =>T) : =>T
        Rule X ---> X1 ;; when-same(A, B, X) ---> when-same(A, B, X1)
        Rule when-same(A, A, V: T) ~> V";
    expect(
        rules,
        &[
            ("when-same(1, 2, integer-add(1, 2))", &[], "stuck"),
            ("when-same(1, 1, integer-add(1, 2))", &[], "3"),
        ],
    );
}

#[test]
fn a_typed_pattern_takes_no_computation_that_is_never_stepped() {
    let rules = "Funcon f(_: =>T, _: =>T) : =>T
        Rule X ---> X1 ;; f(X, Y) ---> f(X1, Y)
        Rule f(V: values, _: values) ~> V";
    expect(rules, &[("f(not true, fail)", &[], "stuck"), ("f(not true, 1)", &[], "false")]);
}

#[test]
fn a_later_rule_applies_when_an_argument_is_stuck() {
    let rules = r#"Funcon attempt(_: =>T, _: =>T) : =>T
        Rule X ---> X1 ;; attempt(X, Y) ---> attempt(X1, Y)
        Rule attempt(V: T, _) ~> V
        Rule attempt(_, Y) ~> Y
        Funcon safely(_: =>T) : =>T
        Rule attempt(X, 0) ~> V ;; safely(X) ~> V
        Rule safely(_) ~> "no value""#;
    expect(
        rules,
        &[
            ("safely stuck", &[], "0"),
            ("attempt(sequential(print 1, not read), sequential(print 2, 3))", &["0"], "1; 2; 3"),
            ("attempt(not read, 3)", &["true"], "false"),
        ],
    );
}

#[test]
fn the_body_of_an_abstraction_may_be_a_value() {
    let rules = "Funcon check-body(_: values) : =>booleans
        Rule check-body(abstraction(X)) ~> por(print 1, X)
        Funcon por(_: =>T, _: =>T) : =>T
        Rule por(_, true) ~> true
        Rule X ---> X1 ;; por(X, Y) ---> por(X1, Y)
        Rule por(_: values, Y) ~> Y";
    expect(
        rules,
        &[
            ("check-body abstraction true", &[], "true"),
            ("check-body read", &["abstraction true"], "true"),
            ("check-body read", &["abstraction not false"], "1; true"),
            ("check-body hidden abstraction true", &[], "true"),
        ],
    );
}

#[test]
fn a_sequence_of_computations_is_one_argument_until_it_is_values() {
    let rules = "Funcon both(X: =>T, Y: =>T) : =>values* ~> (X, Y)";
    expect(
        rules,
        &[
            ("effect right-to-left(print 0, both(print 1, print 2))", &[], "1; 2; 0; null-value"),
            ("if-true-else(both(true, print 1), 2, 3)", &[], "1; stuck"),
        ],
    );
}

#[test]
fn a_built_in_may_give_a_computation() {
    expect(
        "",
        &[
            ("is-equal(single 1, {1})", &[], "true"),
            (r#"map-lookup(entry-for read, "n")"#, &["1"], "1"),
            (r#"scope(bind("x", 4), sequential(print 0, look-up read))"#, &[r#""x""#], "0; 4"),
            (r#"else(look-up "y", 5)"#, &[], "5"),
        ],
    );
}

#[test]
fn a_users_rust_code_runs_only_where_the_run_reaches_it() {
    expect(
        "Funcon pick(_: values) : =>values  Rule pick(_: divisors(6)) ~> 1",
        &[
            (r#"if-true-else(read, "skipped", quot(1, 0))"#, &["true"], r#""skipped""#),
            ("if-true-else(read, 1, is-in-type(0, divisors 6))", &["true"], "1"),
            ("if-true-else(read, pick 2, pick 0)", &["true"], "1"),
        ],
    );
}

#[test]
fn closures_differ_by_bindings_that_they_never_use() {
    let rules = "Funcon same(_: values, _: values) : =>booleans
        Rule same(V, V) ~> true
        Rule same(_, _) ~> false";
    let pair = r#"(scope(bind("x", read), closure 1), scope(bind("x", read), closure 1))"#;
    for test in ["same", "alike"] {
        let term = format!("sequential(print 0, {test}{pair})");
        expect(rules, &[(&term, &["1", "2"], "0; false"), (&term, &["1", "1"], "0; true")]);
    }
}

#[test]
fn a_closure_keeps_a_long_chain_of_scopes() {
    let scopes: String = (0..40).map(|n| format!(r#"scope(bind("x{n}", read), "#)).collect();
    let term = format!("{scopes}function closure enact given{}", ")".repeat(40));
    with_rules("", |runner| {
        let mut runner = runner.input((0..40).map(Term::from));
        let closure: Term = runner.run(&read(&term)).value().expect("a function");
        let look = term!(apply(#closure, abstraction [bound "x0", bound "x17", bound "x39"]));
        assert_eq!(summary(&mut runner, &look), "[0, 17, 39]");
    });
}

#[test]
fn what_arrives_during_a_run_may_need_its_callers_environment_or_be_a_link() {
    expect(
        "",
        &[
            (r#"scope(bind("x", 1), enact code-for read)"#, &[r#""x""#], "1"),
            (
                r#"scope(bind("x", 1), sequential(print read, enact read))"#,
                &["0", r#"abstraction bound "x""#],
                "0; 1",
            ),
            (r#"scope(bind("x", link-to alloc-init(values, 3)), bound "x")"#, &[], "3"),
            (r#"scope(bind("x", read), bound "x")"#, &["link 1"], "stuck"),
            ("read", &["integer-add(1, 2)"], "stuck"),
        ],
    );
}

#[test]
fn clearing_the_store_breaks_a_recursive_binding() {
    let term = r#"scope(bind-recursively("f", function closure if-true-else(given, apply(bound "f", false), 1)),
        sequential(store-clear, apply(bound "f", true)))"#;
    expect("", &[(term, &[], "abrupted(failed)")]);
}

#[test]
fn a_rule_may_give_the_librarys_entities_any_value() {
    let rules = "Funcon under(_: values, _: =>T) : =>T
        Rule environment(V) |- X ---> X1 ;; under(V, X) ---> under(V, X1)
        Rule under(_, V: T) ~> V
        Funcon set-store(_: values) : =>null-type
        Rule < set-store(V), store(_) > ---> < null-value, store(V) >";
    expect(
        rules,
        &[
            (r#"under(5, scope(bind("x", 1), bound "x"))"#, &[], "stuck"),
            (r#"under({"x" |-> 2}, bound "x")"#, &[], "2"),
            ("sequential(set-store 5, effect alloc values)", &[], "stuck"),
        ],
    );
}

#[test]
fn a_users_constructor_is_not_the_librarys_of_that_name() {
    let rules = "Datatype chains ::= end | link(_: integers, _: chains) | variable(_: strings)";
    expect(
        rules,
        &[
            (r#"scope(bind("x", link(1, end)), bound "x")"#, &[], "link(1, end)"),
            (r#"scope(bind("x", read), bound "x")"#, &["link(1, end)"], "link(1, end)"),
            (r#"structural-assigned link(1, variable "v")"#, &[], r#"link(1, variable("v"))"#),
            ("is-in-type(fresh-link values, chains)", &[], "false"),
            (r#"is-equal(datatype-value(read, 1, end), link(1, end))"#, &[r#""link""#], "true"),
            (r#"match(read, link(pattern-bind "n", end))"#, &["link(1, end)"], r#"{"n" |-> 1}"#),
        ],
    );
}

#[test]
fn a_value_that_is_taken_apart_keeps_its_constructor() {
    expect(
        "Datatype mine ::= list(_: values*) | pattern(_: integers)",
        &[
            (r#"is-equal("ab", structural-assigned read)"#, &[r#""ab""#], "true"),
            ("is-in-type(structural-assigned read, mine)", &["list(1, 2)"], "true"),
            (r#"else(match(read, "a"), 0)"#, &["list('a')"], "0"),
            ("else(match(list(1, 2), [1, 2]), 0)", &[], "0"),
            (r#"match(pattern 1, pattern pattern-bind "n")"#, &[], r#"{"n" |-> 1}"#),
        ],
    );
}

#[test]
fn a_recycled_variable_can_change_a_link() {
    let term = r#"give(alloc values, sequential(recycle given,
        scope(bind-recursively("f", function closure if-true-else(given, apply(bound "f", false), 1)),
            sequential(assign(given, function closure 2), apply(bound "f", true)))))"#;
    expect("", &[(term, &[], "2")]);
}

#[test]
fn a_closure_in_an_entity_is_whole_after_a_run_that_was_stopped() {
    with_rules(CHURN, |runner| {
        let mut limits = Limits::default();
        limits.steps = Some(1_000);
        let mut runner = runner.limits(limits);
        let endless = r#"sequential(scope(bind("y", hidden 1), put closure enact given), while-true(true, null))"#;
        assert!(matches!(runner.run(&read(endless)).outcome, Outcome::Limit(_)));
        let kept = runner.entity("reg").expect("an entity").remove(0);
        assert_eq!(summary(&mut runner, &term!(give(abstraction bound "y", enact #kept))), "1");
    });
}

#[test]
fn a_list_that_is_doubled_in_an_untaken_branch_costs_nothing() {
    let doubled = format!("{}0{}", "give(list-append(given, given), ".repeat(50), ")".repeat(50));
    expect("", &[(&format!("if-true-else(read, 1, give([read], {doubled}))"), &["true"], "1")]);
}

const CHURN: &str = r#"Entity < _, reg(_: values?) > ---> < _, reg(_: values?) >
    Funcon put(_: values) : =>null-type
    Rule < put(V), reg(_?) > ---> < null-value, reg(V) >
    Funcon churn(_: integers) : =>null-type
    Rule churn(0) ~> null-value
    Rule churn(N) ~> sequential(effect alloc-init(values, "junk"), churn(integer-subtract(N, 1)))"#;

#[test]
fn a_location_that_the_host_holds_is_not_collected() {
    with_rules(CHURN, |runner| {
        let mut runner = runner.engine(Engine::Machine);
        let _ = runner.run(&read("put alloc-init(values, 7)"));
        let held = runner.entity("reg").expect("an entity").remove(0);
        let _ = runner.run(&read("sequential(put 0, churn 70000)"));
        assert_eq!(summary(&mut runner, &term!(assigned #held)), "7");
    });
}

#[test]
fn a_run_can_start_twice_on_a_store_that_was_collected() {
    with_rules(CHURN, |runner| {
        let mut runner = runner.engine(Engine::Machine);
        let held: Term = runner.run(&read("alloc-init(values, 7)")).value().expect("a variable");
        let _ = runner.run(&read("churn 70000"));
        let term = term!(scope(bind("y", 3), sequential(assign(#held, enact code-for "y"), atomic assigned #held)));
        assert_eq!(summary(&mut runner, &term), "3");
    });
}

#[test]
fn a_rule_that_sees_the_store_sees_every_location() {
    let rules =
        format!("{CHURN} Funcon size : =>integers  Rule < size, store(S) > ---> set-size dom S");
    with_rules(&rules, |runner| {
        let mut runner = runner.engine(Engine::Machine);
        let _ = runner.run(&read("churn 70000"));
        assert_eq!(summary(&mut runner, &read("size")), "70000");
    });
}

#[test]
fn a_second_attempt_starts_from_the_same_store_and_writes_nothing_twice() {
    let mut written = Vec::new();
    let mut runner = Runner::new().input([read(r#"abstraction bound "x""#)]).on_output(|value| {
        written.push(value.to_string());
        Ok(())
    });
    let counter: Term = runner.run(&term!(alloc - init(values, 0))).value().expect("a variable");
    let bump = term!(assign(#counter, integer-add(1, assigned #counter)));
    let term = term!(scope(bind("x", 5), sequential(#bump, print 1, #bump, print enact read, assigned #counter)));
    assert_eq!(runner.run(&term).value(), Some(2));
    drop(runner);
    assert_eq!(written, ["1", "5"]);
}

#[test]
fn a_long_input_is_let_go_unless_the_stepper_may_be_needed() {
    let mut limits = Limits::default();
    limits.memory = 32 << 20;
    let input = (0..100_000).map(Term::from).chain([read(r#"abstraction bound "x""#)]);
    let term =
        r#"scope(bind("x", 1), sequential(while-true(is-less(read, 99999), null), enact read))"#;
    let outcome = Runner::new().limits(limits).input(input).run(&read(term)).outcome;
    assert!(matches!(outcome, Outcome::Limit(Limit::Unrepeatable)), "{outcome:?}");

    let term = read("sequential(while-true(is-less(read, 99999), null), atomic 1)");
    let run = Runner::new().limits(limits).input((0..100_000).map(Term::from)).run(&term);
    assert_eq!(run.value(), Some(1));
}

#[test]
fn the_host_may_give_any_term() {
    let program = Program::new(&read("given"));
    with_rules("", |runner| {
        let program = Program::new(&read(r#"scope(bind("x", given), bound "x")"#));
        let mut runner = runner;
        let link: Term = runner.run(&read("fresh-init-link(values, 4)")).value().expect("a link");
        assert_eq!(runner.run_program(&program, link).value(), Some(4));
    });
    for given in ["integer-add(1, 2)", "(1, 2)"] {
        let outcome = Runner::new().run_program(&program, read(given)).outcome;
        assert!(matches!(outcome, Outcome::Stuck(_)), "{given}");
    }
}
