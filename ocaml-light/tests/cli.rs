//! The `ocaml-light` command: what it prints where, and how it exits.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ocaml-light"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

/// Standard output, standard error and the exit code.
fn run(arguments: &[&str], input: &str) -> (String, String, i32) {
    let mut child = start(arguments);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let ended = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (text(ended.stdout), text(ended.stderr), ended.status.code().unwrap())
}

#[test]
fn commands_print_and_exit_as_documented() {
    let term = "pattern-unite(variant(\"Some\", tuple(pattern-bind(\"a\"), pattern-any)), pattern-bind(\"b\"))\n";
    let cases: [(&[&str], _, _, _, _); 11] = [
        (&["match", "x :: (1 | 2) :: rest", "[5; 2; 7]"], "", "rest = [7]\nx = 5\n", "", 0),
        (&["match", "--engine", "stepper", "--", "-1", "-2"], "", "no match\n", "", 1),
        (&["match", "s", "\"é\""], "", "s = \"é\"\n", "", 0),
        (&["translate", "--pattern", "Some (a, _) as b"], "", term, "", 0),
        (&["run", "-"], "let x = 1;; print_int x", "1", "", 0),
        (
            &["run", "-e", "print_int (read_int () + 1); prerr_string \"e\"; exit 7"],
            "41\n",
            "42",
            "e",
            7,
        ),
        (&["run", "-e", "print_int 1; List.hd []"], "", "1", "Exception: Failure \"hd\".\n", 2),
        (
            &["toplevel", "-"],
            "let b = 1 and a = 2;; raise Exit;; a",
            "a = 2\nb = 1\nException: Stdlib.Exit.\n- = 2\n",
            "",
            0,
        ),
        (
            &["toplevel"],
            "let x =\n 1;; (* one *)\n\"a;;\nb\";;\nx + 1",
            "x = 1\n- = \"a;;\\nb\"\n- = 2\n",
            "",
            0,
        ),
        (&["toplevel"], "read_line ();;\nhello\nexit 3;;\n", "- = \"hello\"\n", "", 3),
        (&["toplevel"], "1;;\n#quit;;\n2;;\n", "- = 1\n", "", 0),
    ];
    for (arguments, input, output, errors, code) in cases {
        assert_eq!(run(arguments, input), (output.into(), errors.into(), code), "{arguments:?}");
    }
}

#[test]
fn errors_show_their_place_and_exit_with_2() {
    let cases: [(&[&str], _); 6] = [
        (&["match", "x ::", "[]"], "<pattern>:1:5"),
        (&["match", "x, x", "1, 2"], "<pattern>:1:4"),
        (&["match", "x", "[1; y]"], "<value>:1:5"),
        (&["run", "-e", "let x = 1\nlet y = z"], "<command line>:2:9"),
        (&["run", "no-such-file.ml"], "cannot read no-such-file.ml"),
        (&["run", "--max-steps", "100", "-e", "while true do () done"], "--max-steps"),
    ];
    for (arguments, mention) in cases {
        let (output, errors, code) = run(arguments, "");
        assert!(
            output.is_empty() && errors.contains(mention) && code == 2,
            "{arguments:?}: {errors}"
        );
    }
}

#[test]
fn the_conversation_goes_on_after_an_error() {
    let (output, errors, code) = run(&["toplevel"], "let x = ;;\nnowhere;;\n1;;\n");
    assert_eq!((output.as_str(), errors.matches("error: ").count(), code), ("- = 1\n", 2, 0));
}

#[test]
fn trace_and_explore_take_patterns_and_programs() {
    let cases: [(&[&str], _); 4] = [
        (&["trace", "--pattern", "x :: _", "[1; 2]"], r#"{"x" |-> 1}"#),
        (&["trace", "--funcon", "integer-add", "-e", "print_int (1 + 2)"], "integer-add(1, 2)"),
        (&["explore", "--pattern", "(x, 0) | (_, x)", "1, 2"], "1 outcome"),
        (&["explore", "-e", "print_int 1, print_int 2"], "1 outcome"),
    ];
    for (arguments, mention) in cases {
        let (output, errors, code) = run(arguments, "");
        assert!(output.contains(mention) && code == 0, "{arguments:?}: {output}{errors}");
    }
}

#[test]
fn coverage_lists_the_rules_of_the_language() {
    for command in ["run", "toplevel"] {
        let (_, errors, code) =
            run(&[command, "--coverage=chapters/patterns", "-e", "let _, x = 1, 2"], "");
        assert!(
            errors.contains("chapters/patterns.rs") && errors.contains("never") && code == 0,
            "{errors}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = start(&["run", "-e", "while true do print_string \"y\\n\" done"]);
    child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!((ended.stderr.as_slice(), ended.status.code()), (&b""[..], Some(0)));
}
