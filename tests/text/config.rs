use funcon_core::config::Test;
use funcon_core::{Engine, Limits, Runner, Source};

/// Why the test fails, which must be the same on both engines.
fn verdict(general: &str, rest: &str) -> Result<(), String> {
    let source = Source::new("t", format!("{rest}\ngeneral {{ funcon-term: {general}; }}"));
    let test =
        Test::read(&source, &Limits::default()).map_err(|error| error.message().to_owned())?;
    let [machine, stepper] = [Engine::Machine, Engine::Stepper].map(|engine| {
        test.run(Runner::new().engine(engine)).map_err(|failure| failure.to_string())
    });
    assert_eq!(machine, stepper);
    machine
}

#[test]
fn a_test_passes_when_everything_is_as_expected() {
    let cases = [
        ("3", "tests { result-term: integer-add(1, 2); }"),
        ("(1, 2)", "tests { result-term: (1, 2); }"),
        ("3; refocus: false; seed: 4; display-mutable-entity: \"store\"", ""),
        (
            "print(read, else(read, 0))",
            "inputs { standard-in: 1; } tests { standard-out: [1, 0]; }",
        ),
        ("print('a', 'b')", "tests { standard-out: ['a', 'b']; }"),
        ("allocate-initialised-variable(values, 5)", r#"tests { store: {atom("@1") |-> 5}; }"#),
        ("throw 1", "tests { abrupted: thrown(1); result-term: stuck; }"),
        ("yield", "tests { yielded: signal; }"),
        ("not 1", "tests { result-term: not 1; }"),
        (
            "twice",
            "tests { result-term: [both]; } funcons { twice = [one, one( )]; one = 1; both = (1, one); }",
        ),
        (
            "give(3, down)",
            "funcons { down = if-true-else(is-equal(given, 0), null, \
               sequential(print given, give(integer-subtract(given, 1), down))); } \
             tests { standard-out: [3, 2, 1]; }",
        ),
    ];
    for (general, rest) in cases {
        assert_eq!(verdict(general, rest), Ok(()), "{general}");
    }
}

#[test]
fn a_failure_shows_what_was_expected_beside_what_happened() {
    let cases = [
        ("3", "tests { result-term: 4; }", "result-term", "4", "3"),
        ("print 1", "tests { result-term: null; }", "standard-out", "[]", "[1]"),
        ("print 1", "tests { standard-out: [1, 2]; }", "standard-out", "[1, 2]", "[1]"),
        ("print('a', 'b')", "", "standard-out", "[]", "['a', 'b']"),
        ("yield", "", "yielded", "( )", "signal"),
        ("fail", "", "abrupted", "( )", "failed"),
        ("1", "tests { abrupted: failed; }", "abrupted", "failed", "( )"),
        ("1", "tests { store: {1 |-> 2}; }", "store", "{1 |-> 2}", "map( )"),
        (
            "fail",
            "tests { abrupted: failed; result-term: 1; }",
            "result-term",
            "1",
            "uncaught signal abrupted(failed)",
        ),
    ];
    for (general, rest, entry, expected, actual) in cases {
        let failure = format!("{entry}\n  expected: {expected}\n  actual:   {actual}");
        assert_eq!(verdict(general, rest), Err(failure));
    }
    assert!(verdict("not 1", "").unwrap_err().contains("stuck at `not(1)`"));
}

#[test]
fn a_difference_that_shortening_hides_is_pointed_out() {
    let failure = verdict("[n-of(500, 0), 1]", "tests { result-term: [n-of(500, 0), 2]; }");
    assert!(failure.unwrap_err().ends_with("element 501: 2 against 1"));
}

#[test]
fn a_mistake_in_the_file_is_not_a_pass() {
    let cases = [
        ("1", "test { }", "unknown section `test`"),
        ("1", "tests { standard-ot: []; }", "unknown entity `standard-ot`"),
        ("1", "tests { result-term: 1 }", "expected `;`, found `}`"),
        (
            "1",
            "tests { result-term: 1; } tests { result-term: 2; }",
            "`result-term` is given twice",
        ),
        ("1", "inputs { store: 1; }", "`inputs` needs an input entity"),
        ("1", "tests { environment: 1; }", "`tests` needs a mutable, output or control entity"),
        ("1", "tests { standard-out: 1; }", "`standard-out` needs a list of values"),
        ("1", "tests { result-term: fail; }", "this term has no value"),
        ("1; nondeterministic: \"rules\"", "", "unknown option `nondeterministic`"),
        ("1; non-deterministic: \"rule\"", "", "unknown kind of choice `rule`"),
    ];
    for (general, rest, message) in cases {
        let failure = verdict(general, rest).expect_err(rest);
        assert!(failure.contains(message), "{failure}");
    }
}

#[test]
fn a_non_deterministic_test_passes_on_just_the_runs_that_the_rules_allow() {
    let locked = |a, b| {
        format!(
            "effect thread-activate thread-detached thunk closure sequential(
                exclusive-lock-sync-else-wait bound \"m\", print {a}, print {b},
                exclusive-lock-release bound \"m\")"
        )
    };
    let threads = format!(
        "multithread scope({{\"m\" |-> exclusive-lock-create}}, sequential({}, {}))",
        locked(1, 2),
        locked(3, 4)
    );
    let cases = [
        ("effect(print 1, print 2)", "interleaving-of-args", "[2, 1]", "[2, 2]"),
        ("print choice(1, 2)", "pattern-matching", "[2]", "[]"),
        ("print some-element {1, 2}", "rules, value-operations", "[2]", "[3]"),
        (&threads, "value-operations", "[3, 4, 1, 2]", "[1, 3, 2, 4]"),
    ];
    for (term, choices, allowed, impossible) in cases {
        let general = format!("{term}; non-deterministic: \"{choices}\"");
        let expecting = |output| format!("tests {{ standard-out: {output}; }}");
        assert_eq!(verdict(&general, &expecting(allowed)), Ok(()));
        assert!(verdict(term, &expecting(allowed)).is_err(), "{term} passes with no search");
        let failure = verdict(&general, &expecting(impossible)).unwrap_err();
        assert!(failure.starts_with("no run does what is expected"), "{failure}");
    }
}
