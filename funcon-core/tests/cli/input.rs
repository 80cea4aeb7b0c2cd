//! `--input`: what one `read` takes.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::{FUNCON, Folder, funcon, funcon_given};

const ALL: &str = "give(alloc-init(values, [ ]), else(
    while-true(true, assign(given, list-append(assigned given, [read]))), assigned given))";

#[test]
fn each_unit_divides_the_input_in_its_own_way() {
    let cases: [(&str, &[u8], &str); 13] = [
        ("lines", b"1 2\n\n(3, 4)", r#"["1 2", "", 3, 4]"#),
        ("words", b"1 -2\t\r\n\n  3.5 true", "[1, -2, 3.5, true]"),
        ("words", b"to \"be\" print(1) [1, 2]", r#"["to", "be", "print(1)", "[1,", "2]"]"#),
        ("words", b"(1,2) () [3]\n", "[1, 2, [3]]"),
        ("words", b"\xEF\xBB\xBF 1", "[1]"),
        ("words", br#"12//b 1{-c-} "a\"//b" {-1}"#, r#"["12//b", "1{-c-}", "a\"//b", {-1}]"#),
        ("lines", b"12//b", "[12]"),
        ("words", b" \n ", "[ ]"),
        ("characters", b"1 a\r\n\n", r#""1 a\r\n\n""#),
        ("characters", "\u{FEFF}é€😀".as_bytes(), "\"é€😀\""),
        ("characters", b"\xFFa\xE2\x82b\xC3", "\"\u{FFFD}a\u{FFFD}b\u{FFFD}\""),
        ("characters", b"\xEF\xBB\xBF", "[ ]"),
        ("characters", b"", "[ ]"),
    ];
    for (unit, input, values) in cases {
        let expected = funcon(&["run", "-e", values]).printed();
        for engine in ["machine", "stepper"] {
            let ran = funcon_given(&["run", "--engine", engine, "--input", unit, "-e", ALL], input);
            assert_eq!(ran.printed(), expected, "{unit} of {input:?}");
        }
    }
}

#[test]
fn every_command_that_runs_takes_the_unit() {
    let sum = "integer-add(read, read)";
    let with_words = |args: &[&str], input: &str| {
        funcon_given(&[args, &["--input", "words"]].concat(), input.as_bytes()).printed()
    };
    assert!(with_words(&["trace", "-e", sum], "20 22").ends_with(": 42\n"));
    assert!(with_words(&["explore", "-e", sum], "20 22").starts_with("result 42\n1 outcome"));
    assert_eq!(with_words(&["repl"], "read\n20 22\n1\nread\n"), "20\n1\n22\n");

    let folder = Folder::new("input");
    let test = format!("general {{ funcon-term: {sum}; }} tests {{ result-term: 42; }}");
    let open = folder.write("open.config", &test);
    folder.write("given.config", format!("{test} inputs {{ standard-in: (40, 2); }}"));
    assert_eq!(with_words(&["test", folder.path()], "20 22"), "2 passed, 0 failed\n");
    assert_eq!(funcon_given(&["test", &open], b"20\n22\n").code, 1);
}

#[test]
fn a_read_waits_for_no_more_than_its_unit() {
    for (unit, input, result) in [("words", "12 3", "12\n"), ("characters", "é", "'é'\n")] {
        let mut command = Command::new(FUNCON);
        command.args(["run", "--input", unit, "-e", "read"]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut still_open = child.stdin.take().unwrap();
        still_open.write_all(input.as_bytes()).unwrap();
        assert_eq!(child.wait_with_output().unwrap().stdout, result.as_bytes());
    }
}

#[test]
fn a_word_is_no_longer_than_a_file() {
    let args = ["run", "--input", "words", "--max-file-size", "4", "-e", "[read, read, read]"];
    assert_eq!(funcon_given(&args, b"123456       7").printed(), "[1234, 56, 7]\n");
}

#[test]
fn another_unit_is_refused() {
    assert!(funcon(&["run", "--input", "bytes", "-e", "read"]).error().contains("'bytes'"));
}
