//! Stuck reports, coverage and `check`, on funcons of a user's own.

use funcon_core::{Coverage, Engine, Limits, Outcome, Runner, Source, Term};

mod funcons;

/// The stuck report for a term, which must be the same on both engines.
fn report(text: &str) -> String {
    let term = Term::read(&Source::new("program.fct", text), &Limits::default()).unwrap();
    let [machine, stepper] = [Engine::Machine, Engine::Stepper].map(|engine| {
        match Runner::new().engine(engine).run(&term).outcome {
            Outcome::Stuck(stuck) => stuck.to_string().replace('\\', "/"),
            other => panic!("{text} is not stuck: {other:?}"),
        }
    });
    assert_eq!(machine, stepper);
    machine
}

#[test]
fn stuck_on_an_argument_of_the_wrong_type() {
    insta::assert_snapshot!(report("print(\n  tuple(1, describe(\"seven\")))"));
}

#[test]
fn stuck_on_a_failed_premise() {
    insta::assert_snapshot!(report("give(7, else(halve(given), 0))"));
}

#[test]
fn stuck_on_an_entity() {
    insta::assert_snapshot!(report("not(is-loud)"));
}

#[test]
fn stuck_in_a_built_in() {
    insta::assert_snapshot!([report("root(-4)"), report("root([n-of(1000, 0)])")].join("\n\n"));
}

#[test]
fn stuck_with_no_rules() {
    insta::assert_snapshot!(report("[unfinished]"));
}

#[test]
fn check_finds_what_no_macro_can_see() {
    let gaps: Vec<_> = funcon_core::check().iter().map(ToString::to_string).collect();
    let causes: Vec<_> = gaps.iter().filter_map(|gap| Some(gap.split_once(": ")?.1)).collect();
    assert_eq!(
        causes[..2],
        ["`unfinished` has no rules", r#"no rule covers `truth[[ "maybe" ]]`"#]
    );
    assert!(matches!(causes[2..], [twice] if twice.starts_with("`calm` is also declared at ")));
    assert!(gaps.iter().all(|gap| gap.contains("funcons.rs:")));
}

#[test]
fn coverage_counts_the_rules_of_the_steps_taken_and_of_translation() {
    let coverage = Coverage::new();
    let source = Source::new("answer", "((yes))");
    let phrase = funcons::ANSWERS.parse("answer", &source, &Limits::default()).unwrap();
    coverage.count_translation(&phrase, "truth").unwrap();
    let mut runner = Runner::new().coverage(&coverage);
    // `describe(1)` fires only in the premise of a rule that then fails.
    runner.run(&"[describe(true), describe(false), halve(4), is-named(1)]".parse().unwrap());

    let own = coverage.rules().into_iter().filter(|rule| rule.module == "debugging::funcons");
    let counts: Vec<_> = own.map(|rule| format!("{} {}", rule.name, rule.count)).collect();
    let expected =
        "describe 0, describe 2, halve 1, is-named 0, is-named 1, is-loud 0, answer 2, truth 1";
    assert_eq!(counts.join(", "), expected);
    assert_eq!(coverage.never_fired("debugging").len(), 3);
}

#[test]
#[should_panic(expected = "`debug` has no rules")]
fn a_misspelt_module_does_not_pass_for_covered() {
    Coverage::new().never_fired("debug");
}
