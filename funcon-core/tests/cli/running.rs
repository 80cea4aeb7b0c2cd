use std::collections::BTreeSet;
use std::io::Read;
use std::process::{Command, Stdio};

use crate::{FUNCON, finish, funcon, funcon_given};

#[test]
fn output_is_raw_and_the_result_is_in_notation_on_a_line_of_its_own() {
    let cases = [
        ("-3", "-3\n"),
        ("null-value", ""),
        ("head []", "( )\n"),
        (r#""a\n""#, "\"a\\n\"\n"),
        (r#"print("a", 1, "", ["b"], 'c')"#, r#"a1["b"]'c'"#),
        (r#"sequential(print "a", 1)"#, "a\n1\n"),
        (r#"sequential(print "a\n", 1)"#, "a\n1\n"),
    ];
    for engine in ["machine", "stepper"] {
        for (term, expected) in cases {
            assert_eq!(
                funcon(&["run", "--engine", engine, "-e", term]).printed(),
                expected,
                "{term}"
            );
        }
    }
}

#[test]
fn a_dash_reads_the_term_from_standard_input() {
    assert_eq!(funcon_given(&["run", "-"], b"integer-add(1, 2)").printed(), "3\n");
}

#[test]
fn each_line_of_input_is_the_values_that_it_spells_or_else_a_string() {
    let term = "[left-to-right(read, read, read, read, read, else(read, 0))]";
    let ran =
        funcon_given(&["run", "-e", term], b"\xEF\xBB\xBF-1\r\n([2], true)\nhello there\nprint 1");
    assert_eq!(ran.printed(), "[-1, [2], true, \"hello there\", \"print 1\", 0]\n");
}

#[test]
fn a_run_that_fails_keeps_its_output() {
    for (last, error) in
        [("throw 1", "uncaught signal abrupted(thrown(1))"), ("not 1", "stuck at `not(1)`")]
    {
        let ran = funcon(&["run", "-e", &format!("sequential(print(n-of(300, 7)), {last})")]);
        assert_eq!((ran.error(), &*ran.out), (error, &*"7".repeat(300)));
    }
}

#[test]
fn an_unknown_name_is_reported_before_the_run() {
    let ran = funcon(&["run", "-e", "sequential(print 1, integer_add(1, 2))"]);
    assert_eq!((ran.error(), &*ran.out), ("unknown name `integer_add`", ""));
    assert!(ran.err.contains(":1:21") && ran.err.contains("did you mean `integer-add`?"));
}

#[test]
fn output_appears_while_the_program_still_runs() {
    let term = "sequential(print(n-of(300, 7)), while-true(true, null-value))";
    let mut command = Command::new(FUNCON);
    let mut child = command.args(["run", "-e", term]).stdout(Stdio::piped()).spawn().unwrap();
    let mut printed = [0; 300];
    let read = child.stdout.as_mut().unwrap().read_exact(&mut printed);
    child.kill().and_then(|()| child.wait()).and(read).unwrap();
    assert_eq!(printed, [b'7'; 300]);
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let endless = "while-true(true, print 1)";
    for args in [&["run", "-e", endless][..], &["trace", "-e", endless], &["list"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Command::new(FUNCON).args(args).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]), "{args:?}");
    }
}

#[test]
fn no_color_turns_colour_off() {
    let is_coloured = |no_color| {
        let mut command = Command::new(FUNCON);
        command.args(["run", "-e", "oops"]).env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color);
        finish(&mut command, b"").err.contains('\x1B')
    };
    assert_eq!([is_coloured(""), is_coloured("1")], [true, false]);
}

#[test]
fn a_seed_takes_one_path_repeatably() {
    let run = |seed: u64| {
        funcon(&["run", "--seed", &seed.to_string(), "-e", "effect(print 1, print choice(2, 3))"])
            .printed()
    };
    let outputs: Vec<_> = (0..24).map(run).collect();
    assert_eq!(outputs[..4], (0..4).map(run).collect::<Vec<_>>());
    assert_eq!(
        outputs.iter().map(String::as_str).collect::<BTreeSet<_>>(),
        ["12", "13", "21", "31"].into()
    );
}

#[test]
fn coverage_counts_the_rules_that_fired_and_lists_the_others() {
    let ran = funcon(&[
        "run",
        "--coverage=flowing",
        "-e",
        "if-true-else(true, if-true-else(true, 1, 2), 3)",
    ]);
    assert_eq!((ran.code, &*ran.out), (0, "1\n"));
    let (fired, never) = ran.err.split_once("never fired:").unwrap();
    let line = fired.lines().nth(1).unwrap().trim();
    assert!(
        line.starts_with("2  ")
            && line.contains("flowing.rs:")
            && line.contains("if-true-else(true")
    );
    assert!(never.contains("if-true-else(false") && !never.contains("binding.rs"));
    assert!(never.lines().last().unwrap().starts_with("1 of "));
}

#[test]
fn wrong_usage_is_an_error() {
    assert!(funcon(&["run", "missing.fct"]).error().starts_with("cannot read missing.fct: "));
    assert!(funcon(&["run"]).error().contains("required"));
    assert!(funcon(&["run", "a.fct", "-e", "1"]).error().contains("cannot be used with"));
    assert!(
        funcon(&["run", "--max-memory", "lots", "-e", "1"]).error().contains("number of bytes")
    );
}
