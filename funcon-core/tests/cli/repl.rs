use crate::{Ran, funcon_given};

fn session(lines: &[&str]) -> Ran {
    let mut ran = funcon_given(&["repl"], lines.join("\n").as_bytes());
    // The text of steps is that of `trace`, and the prompts depend on `TERM`.
    let shown =
        ran.out.lines().map(|line| line.trim_start_matches("step> ").trim_start_matches("> "));
    ran.out = shown
        .filter(|line| !line.starts_with("    ") && !line.is_empty())
        .collect::<Vec<_>>()
        .join("\n");
    ran
}

#[test]
fn bindings_and_the_store_last_from_one_input_to_the_next() {
    let lines = [
        r#"bind("x", allocate-initialised-variable(integers, 1))"#,
        r#"assign(bound "x","#,
        "  2)",
        r#"assigned bound "x""#,
        ":env",
        ":store",
    ];
    let expected = r#"{"x" |-> variable(atom("@1"), integers)}
2
"x" |-> variable(atom("@1"), integers)
atom("@1") |-> 2"#;
    assert_eq!(session(&lines).printed(), expected);
}

#[test]
fn going_back_undoes_a_step_and_its_change_to_the_store() {
    let lines = [":step allocate-variable integers", ":store", ":back", ":store", ":show", ":run"];
    let expected = r#"1   «allocate-variable(integers)»
atom("@1") |-> ( )
before step 1: allocate-variable(integers)
map( )
allocate-variable(integers)
variable(atom("@1"), integers)"#;
    assert_eq!(session(&lines).printed(), expected);
}

#[test]
fn while_stepping_the_environment_is_that_of_the_next_redex() {
    let ran = session(&[r#":step scope({"y" |-> 1}, not not true)"#, ":env", ":step 9", ":env"])
        .printed();
    assert!(ran.contains("\n\"y\" |-> 1\n") && ran.ends_with("\ntrue\nmap( )"), "{ran}");
}

#[test]
fn an_error_does_not_end_the_loop() {
    let ran = session(&["oops", "fail", "not 1", ":stpe", ":back", "7", ":quit", "8"]);
    assert_eq!((ran.code, &*ran.out), (0, "7"));
    assert_eq!(ran.err.matches("error: ").count(), 5);
    assert!(ran.err.contains("try `:step`"));
}

#[test]
fn stepping_and_running_share_one_store() {
    let lines = [
        r#"bind("x", allocate-initialised-variable(integers, 1))"#,
        r#":step assign(bound "x", integer-add(assigned bound "x", 1))"#,
        ":step 99",
        r#"assign(bound "x", integer-multiply(assigned bound "x", 10))"#,
        r#":step tuple(assigned bound "x", allocate-variable atoms)"#,
        ":run",
    ];
    let printed = session(&lines).printed();
    assert!(printed.ends_with(r#"tuple(20, variable(atom("@2"), atoms))"#), "{printed}");
}
