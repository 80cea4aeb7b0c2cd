//! Past a limit comes a refusal that names it, and the flag that raises it.

use std::process::Command;

use crate::{FUNCON, Ran, finish, funcon_given};

const ENDLESS_RECURSION: &str = r#"scope(
    recursive({"f"}, bind("f", function closure integer-add(1, apply(bound "f", given)))),
    apply(bound "f", 0))"#;

/// Runs a term in 4 GB of address space, where the system can set that.
fn run_confined(flags: &[&str], term: &str) -> Ran {
    let args = [&["run", "-"], flags].concat();
    if !cfg!(target_os = "linux") {
        return funcon_given(&args, term.as_bytes());
    }
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 4000000 && exec "$0" "$@""#, FUNCON]).args(args);
    finish(&mut shell, term.as_bytes())
}

#[test]
fn the_default_limits_refuse_what_could_never_finish() {
    let parentheses = "(".repeat(1_000_000);
    let cases = [
        (&*parentheses, "the term passes the nesting limit of "),
        ("integer-power(9, 99999999999)", "a value would pass the size limit of "),
        ("n-of(99999999999, 0)", "a value would pass the size limit of "),
    ];
    for engine in ["machine", "stepper"] {
        for (term, message) in cases {
            let ran = run_confined(&["--engine", engine], term);
            assert!(ran.error().starts_with(message) && ran.err.len() < 1000, "{ran:?}");
        }
    }
}

#[test]
fn endless_recursion_is_refused_by_default() {
    let ran = run_confined(&[], ENDLESS_RECURSION);
    assert!(ran.error().starts_with("recursion reached the depth limit of "));
}

#[test]
fn each_flag_sets_its_limit() {
    let growing = "give(allocate-initialised-variable(values, []), \
        while-true(true, assign(given, [n-of(1000, 0), assigned given])))";
    let cases = [
        ("--max-steps", "500", "while-true(true, null)", "the run reached the limit of 500 steps"),
        ("--max-depth", "30", ENDLESS_RECURSION, "recursion reached the depth limit of 30"),
        ("--max-value-size", "9", "[n-of(10, 0)]", "a value would pass the size limit of 9"),
        ("--max-memory", "1M", growing, "the run reached the memory limit of 1048576 bytes"),
        ("--max-nesting", "2", "[[[1]]]", "the term passes the nesting limit of 2"),
        ("--max-file-size", "4", "12345", "<stdin> passes the file size limit of 4 bytes"),
    ];
    for engine in ["machine", "stepper"] {
        for (flag, most, term, message) in cases {
            let ran = run_confined(&["--engine", engine, flag, most], term);
            assert_eq!(ran.error(), message, "{engine}");
            assert!(ran.err.contains(flag), "{}", ran.err);
        }
    }
}

#[test]
fn what_just_fits_a_limit_runs() {
    let flags = ["--max-nesting", "2", "--max-file-size", "12", "--max-value-size", "9"];
    assert_eq!(run_confined(&flags, "[n-of(5, 0)]").printed(), "[0, 0, 0, 0, 0]\n");
}

#[cfg(unix)]
#[test]
fn a_file_that_never_ends_is_refused() {
    let ran = crate::funcon(&["run", "/dev/zero"]);
    assert!(ran.error().starts_with("/dev/zero passes the file size limit"));
}

/// A tuple of 40 nodes and 2^40 leaves.
const HUGE: &str =
    "fold-left(give(first tuple-elements given, tuple(given, given)), 1, integer-sequence(1, 40))";

#[test]
fn a_term_too_long_to_print_is_refused_or_shortened() {
    for engine in ["machine", "stepper"] {
        for term in [HUGE.to_owned(), format!("print {HUGE}")] {
            let ran = run_confined(&["--engine", engine], &term);
            assert!(ran.error().starts_with("a value would pass the size limit"), "{ran:?}");
            assert_eq!(ran.out, "");
        }
    }
    let term = format!("give({HUGE}, sequential(print given, {{given}}))");
    let commands: [&[&str]; 5] = [
        &["explore"],
        &["explore", "--dot"],
        &["trace"],
        &["trace", "--format=json"],
        &["trace", "--format=html"],
    ];
    for command in commands {
        let printed = crate::funcon(&[command, &["-e", &term]].concat()).printed();
        assert!(printed.contains("tuple") && printed.len() < 20 << 20, "{command:?}");
    }
}

#[test]
fn a_test_compares_and_reports_a_term_too_long_to_print() {
    let folder = crate::Folder::new("huge");
    for (expected, code) in [(HUGE.to_owned(), 0), (HUGE.replace("1, int", "2, int"), 1)] {
        let test =
            format!("general {{ funcon-term: {HUGE}; }} tests {{ result-term: {expected}; }}");
        let ran = crate::funcon(&["test", &folder.write("huge.config", test)]);
        assert!(ran.code == code && ran.out.len() < 5000, "{ran:?}");
    }
}

#[cfg(unix)]
mod interrupting {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    use crate::FUNCON;

    /// Sends Ctrl-C to a prompt whose program waits for input, then enters `7`. The shell runs
    /// `setup` first. Gives what follows on stdout and stderr.
    fn after_ctrl_c(setup: &str, awaits_error: bool) -> (String, String) {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!(r#"{setup} exec "$0" repl"#), FUNCON]);
        shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = shell.spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut out = BufReader::new(child.stdout.take().unwrap());
        let mut err = BufReader::new(child.stderr.take().unwrap());
        writeln!(stdin, r#"sequential(print "ready\n", tuple(read))"#).unwrap();
        let (mut printed, mut error) = (String::new(), String::new());
        out.read_line(&mut printed).unwrap();
        let signal = format!("kill -INT {}", child.id());
        assert!(Command::new("sh").args(["-c", &signal]).status().unwrap().success());
        if awaits_error {
            err.read_line(&mut error).unwrap();
        }
        writeln!(stdin, "7").unwrap();
        drop(stdin);
        assert!(child.wait().unwrap().success());
        error += &std::io::read_to_string(err).unwrap();
        (std::io::read_to_string(out).unwrap(), error)
    }

    /// A shell that runs the tests in the background has them ignore Ctrl-C.
    fn is_ctrl_c_ignored() -> bool {
        Command::new("sh").args(["-c", "kill -INT $$"]).status().unwrap().success()
    }

    #[test]
    fn ctrl_c_stops_a_wait_for_input() {
        if !is_ctrl_c_ignored() {
            let expected = ("7\n".to_owned(), "error: the run was interrupted\n".to_owned());
            assert_eq!(after_ctrl_c("", true), expected);
        }
    }

    #[test]
    fn a_line_that_came_with_the_term_is_read_while_the_pipe_is_open() {
        let mut repl = Command::new(FUNCON);
        repl.arg("repl").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = repl.spawn().unwrap();
        child.stdin.as_ref().unwrap().write_all(b"tuple(read, read)\n7\n8\n").unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert_eq!(line, "tuple(7, 8)\n");
        assert!(child.wait().unwrap().success());
    }

    #[test]
    fn the_hosts_way_with_ctrl_c_is_kept() {
        assert_eq!(after_ctrl_c("trap '' INT;", false), ("tuple(7)\n".to_owned(), String::new()));
    }
}

#[test]
fn a_refusal_to_print_names_the_bound_on_printing() {
    let pair = "give(first tuple-elements given, tuple(given, given))";
    let huge = format!("fold-left({pair}, 1, integer-sequence(1, 40))");
    for (limit, bound) in [("10000", "200000000"), ("60000000", "240000000")] {
        let args = ["run", "--max-value-size", limit, "-e", &huge];
        let error = crate::funcon_given(&args, b"").err;
        assert!(error.contains(&format!("size limit of {bound}\n")), "{error}");
    }
}
