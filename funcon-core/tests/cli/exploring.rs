use crate::funcon;

/// The outcomes of a complete search.
fn outcomes(term: &str) -> Vec<String> {
    let printed = funcon(&["explore", "-e", term]).printed();
    let mut lines: Vec<_> =
        printed.lines().map(|line| line.replace("  result null-value", "")).collect();
    assert!(lines.pop().unwrap().contains("the search is complete"));
    lines
}

#[test]
fn three_arguments_print_in_six_orders() {
    let orders = ["1, 2, 3", "1, 3, 2", "2, 1, 3", "2, 3, 1", "3, 1, 2", "3, 2, 1"];
    assert_eq!(
        outcomes("effect(print 1, print 2, print 3)"),
        orders.map(|order| format!("output [{order}]"))
    );
}

#[test]
fn every_kind_of_choice_is_followed() {
    let race = |body: &str| format!("give(allocate-initialised-variable(integers, 0), {body})");
    let increment = "assign(given, integer-add(assigned given, 1))";
    let lost_update =
        race(&format!("sequential(effect({increment}, {increment}), assigned given)"));
    let threads = race(&format!(
        "scope({{\"v\" |-> given}}, multithread give(
            thread-activate thread-joinable thunk closure give(bound \"v\", {increment}),
            sequential(give(bound \"v\", {increment}), thread-join given, assigned bound \"v\")))"
    ));
    let cases: [(&str, &[&str]); 7] = [
        ("left-to-right(print 1, print 2)", &["output [1, 2]  result (null-value, null-value)"]),
        ("integer-add(choice(1, 2), choice(1, 2))", &["result 2", "result 3", "result 4"]),
        ("some-element {1, 2}", &["result 1", "result 2"]),
        (
            "choice(1, fail, not 1)",
            &["result 1", "stuck at not(1)", "uncaught signal abrupted(failed)"],
        ),
        (
            "effect(print 1, fail)",
            &["uncaught signal abrupted(failed)", "output [1]  uncaught signal abrupted(failed)"],
        ),
        (&lost_update, &["result 1", "result 2"]),
        (&threads, &["result 1", "result 2"]),
    ];
    for (term, expected) in cases {
        assert_eq!(outcomes(term), expected, "{term}");
    }
}

#[test]
fn arguments_with_no_effect_are_not_interleaved() {
    let term = format!("length({})", ["not not not true"; 30].join(", "));
    let printed = funcon(&["explore", "--max-states", "200", "-e", &term]).printed();
    assert!(printed.starts_with("result 30\n1 outcome;"), "{printed}");
}

#[test]
fn an_argument_that_loops_does_not_hide_the_others() {
    let printed = funcon(&["explore", "-e", "effect(while-true(true, null), fail)"]).printed();
    let expected = "uncaught signal abrupted(failed)\n1 outcome, and a run that never ends;";
    assert!(printed.starts_with(expected), "{printed}");
}

#[test]
fn a_search_that_reaches_its_bound_says_so() {
    let ran = funcon(&[
        "explore",
        "--max-states",
        "40",
        "-e",
        "while-true(choice(true, false), print 1)",
    ]);
    assert_eq!(ran.code, 1);
    assert!(
        ran.out.starts_with("result null-value\noutput [1]  result null-value\n"),
        "{}",
        ran.out
    );
    assert!(ran.out.ends_with("incomplete: it stopped at the bound of 40 states (--max-states)\n"));
}

#[test]
fn dot_draws_each_choice_and_quotes_the_text_of_the_program() {
    let graph = funcon(&["explore", "--dot", "-e", r#"choice("\"", not not true)"#]).printed();
    let arrows: Vec<_> =
        graph.lines().filter(|line| line.contains(" -> ")).map(str::trim).collect();
    assert_eq!(arrows, [r#"s0 -> s4 [label="choice (+2)"];"#, r#"s0 -> s2 [label="choice"];"#]);
    assert!(graph.contains(r#"s2 [label="\"\\\"\"", style=filled"#), "{graph}");
}

#[test]
fn a_search_too_wide_to_finish_still_finds_the_ordinary_run() {
    let term = format!("length({})", ["fresh-atom"; 12].join(", "));
    let ran = funcon(&["explore", "--max-states", "400", "-e", &term]);
    assert!(ran.code == 1 && ran.out.starts_with("result 12\n"), "{ran:?}");
}

#[test]
fn a_run_that_goes_too_deep_is_left_and_the_others_are_still_found() {
    let term = format!("choice({}true, 1)", "not ".repeat(1001));
    let ran = funcon(&["explore", "-e", &term]);
    let expected = "result 1\n1 outcome; the search is incomplete: recursion reached the depth limit of 1000\n";
    assert_eq!((ran.code, &*ran.out), (1, expected));
}
