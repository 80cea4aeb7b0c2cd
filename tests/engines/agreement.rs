//! Both engines give the same result, output and final state.

use crate::{agreed, programs, seeds};

#[test]
fn generated_programs_agree() {
    let outcomes: Vec<_> = seeds(400).map(|seed| agreed(&programs::program(seed))).collect();
    let finished =
        outcomes.iter().flatten().filter(|outcome| outcome.starts_with("values")).count();
    assert!(
        finished * 4 > outcomes.len() * 3,
        "only {finished} of {} ran to a value",
        outcomes.len()
    );
}

#[test]
fn terms_at_the_edges_of_the_machine_agree() {
    let cases = [
        // An abstraction sees its caller's bindings, through a closure that never names them.
        (
            r#"scope({"x" |-> hidden 1}, apply(hidden function closure apply(given, 0), hidden function abstraction bound "x"))"#,
            r#"values ["1"]"#,
        ),
        ("force hidden thunk abstraction given", r#"abrupted ["failed"]"#),
        ("[enact hidden abstraction tuple-elements hidden tuple(1, 2)]", r#"values ["[1, 2]"]"#),
        ("apply(hidden function abstraction tuple-elements given, tuple(1, 2))", "stuck"),
        ("if-true-else(tuple-elements hidden tuple(true, 1), 2, 3)", "stuck"),
        ("nested apply(hidden function closure nested current-depth, 0)", r#"values ["2"]"#),
        (
            r#"scope(bind-recursively("x", [bound-directly "x"]), is-in-type(head bound "x", links))"#,
            r#"values ["true"]"#,
        ),
        (
            r#"scope({"y" |-> 5}, scope(recursive({"x", "y"}, bind-value("x", 1)), bound "y"))"#,
            r#"values ["5"]"#,
        ),
        (
            r#"scope({"f" |-> hidden function closure print given}, atomic sequential(apply(bound "f", 1), 2))"#,
            r#"values ["2"]"#,
        ),
        ("apply(atomic function closure integer-add(given, 1), 2)", r#"values ["3"]"#),
        ("else(atomic yield-on-abrupt fail, 1)", r#"values ["1"]"#),
        ("sequential(effect warn 1, 2)", r#"values ["2"]"#),
        ("control function closure 1", r#"control-signal ["function(abstraction)"]"#),
        ("escapable escapable escape hidden 3", r#"values ["2"]"#),
        ("halvings-or(hidden 12, 9)", r#"values ["9"]"#),
        ("halvings-or(hidden 16, 9)", r#"values ["4"]"#),
        (
            "handle-recursively(throw 3, if-true-else(is-equal(given, 0), 7, throw integer-subtract(given, 1)))",
            r#"values ["7"]"#,
        ),
    ];
    for (term, outcome) in cases {
        assert_eq!(agreed(term).as_deref(), Some(outcome), "{term}");
    }
}

#[test]
fn long_argument_lists_agree() {
    for count in [15, 16, 17, 63, 64, 65, 66, 97, 130] {
        let failures = "sequential(print 1, fail), ".repeat(count);
        assert_eq!(agreed(&format!("else({failures} 2)")).as_deref(), Some(r#"values ["2"]"#));
    }
}
