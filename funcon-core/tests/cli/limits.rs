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
