//! Programs beside what OCaml 4.13.1 answers to them.
//!
//! Those in `programs/` are small enough for the stepper, and between them fire every rule. Those
//! in `library/` try the standard library, on the machine.

use std::path::{Path, PathBuf};

use funcon_core::{Coverage, Encoding, Engine, Limits, Source};
use ocaml_light::{Error, Interpreter, OCAML_LIGHT};

use crate::{ENGINES, printed, source};

fn programs(folder: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut programs: Vec<_> =
        paths.filter(|path| path.extension() == Some("ml".as_ref())).collect();
    programs.sort();
    assert!(!programs.is_empty());
    programs
}

fn read(path: &Path) -> Source {
    let name = path.file_name().unwrap().to_string_lossy();
    Source::from_bytes(&name, &std::fs::read(path).unwrap(), Encoding::Bytes).unwrap()
}

fn assert_recorded(answers: &Path, (output, result): (String, Result<(), Error>)) {
    result.unwrap_or_else(|error| panic!("{}\n{error}", answers.display()));
    let expected = std::fs::read(answers).unwrap();
    let expected = String::from_utf8_lossy(&expected);
    for (actual, expected) in output.lines().zip(expected.lines()) {
        assert_eq!(actual, expected, "in {}", answers.display());
    }
    assert_eq!(output.len(), expected.len(), "in {}", answers.display());
}

#[test]
fn the_machine_answers_as_ocaml_does() {
    for path in [programs("tests/ocaml/programs"), programs("tests/ocaml/library")].concat() {
        let answers = printed(Engine::Machine, Limits::default(), |it| it.toplevel(&read(&path)));
        assert_recorded(&path.with_extension("expected"), answers);
    }
}

#[test]
fn the_examples_print_what_ocaml_does() {
    for path in programs("examples") {
        let answers = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ocaml/examples");
        let answers = answers.join(path.file_name().unwrap()).with_extension("expected");
        assert_recorded(
            &answers,
            printed(Engine::Machine, Limits::default(), |it| it.run(&read(&path))),
        );
    }
}

/// What OCaml has no answer to, or shows only in `run`: each program with its output and status.
const WHOLE_PROGRAMS: &[(&str, &str, i64)] = &[
    ("", "", 0),
    ("print_int 1;; let x = 2;; ;; print_int x", "12", 0),
    ("let () = print_int 1; try exit 3 with _ -> print_int 2", "1", 3),
    ("let () = print_int 1; raise Not_found;; print_int 2", "1", 2),
    ("print_string (read_line ()); print_int (read_int ())", "first12", 0),
    ("print_int (hd (tl (rev (cons 1 [2; 3]))) + length [1])", "3", 0),
    ("try hd [] with Failure s -> print_string s; ignore (tl [])", "hd", 2),
    (
        "let a = array_make 1 5;; array_set a 0 6; print_int (array_get a 0 + array_length (array_append a a))",
        "8",
        0,
    ),
];

fn run_whole_programs(engine: Engine, coverage: Option<&Coverage>) {
    for &(text, expected, status) in WHOLE_PROGRAMS {
        let (output, result) = printed(engine, Limits::default(), |it| {
            let it = coverage.into_iter().fold(it, |it, coverage| it.coverage(coverage));
            it.input(&b"first\n12"[..]).run(&source(text))
        });
        let ended = match result {
            Ok(()) => 0,
            Err(Error::Exit(status)) => status,
            Err(error) => panic!("{text}\n{error}"),
        };
        assert_eq!((output.as_str(), ended), (expected, status), "{text}");
    }
}

#[test]
fn run_prints_only_the_output_and_ends_with_a_status() {
    for engine in ENGINES {
        run_whole_programs(engine, None);
    }
}

#[test]
fn the_stepper_answers_as_ocaml_does_and_fires_every_rule() {
    let coverage = Coverage::new();
    for path in programs("tests/ocaml/programs") {
        let run = |it: Interpreter| it.coverage(&coverage).toplevel(&read(&path));
        assert_recorded(
            &path.with_extension("expected"),
            printed(Engine::Stepper, Limits::default(), run),
        );
    }
    run_whole_programs(Engine::Stepper, Some(&coverage));
    for rejected in ["for 1 = 1 to 2 do () done", "let rec 1 = 1"] {
        Interpreter::default().coverage(&coverage).run(&source(rejected)).unwrap_err();
    }
    let unused = coverage.never_fired("ocaml_light");
    let unused: Vec<_> = unused.iter().map(|rule| format!("{}:{}", rule.file, rule.line)).collect();
    assert_eq!(unused, [""; 0]);
}

#[test]
fn every_production_has_a_translation() {
    let uncovered: Vec<_> = OCAML_LIGHT.uncovered().iter().map(ToString::to_string).collect();
    assert_eq!(uncovered, [""; 0]);
}

#[test]
fn a_conversation_keeps_its_definitions_and_survives_errors() {
    let inputs = [
        ("let r = ref 1 let rec second = function _ :: x :: _ -> x | _ -> 0", true),
        ("let y = nowhere", false),
        ("let r = raise Exit", true),
        ("let z = 1 + \"a\"", false),
        ("z", false),
        ("let rec ones = !r :: ones;; second ones", true),
    ];
    for engine in ENGINES {
        let (output, _) = printed(engine, Limits::default(), |mut it| {
            for (text, is_accepted) in inputs {
                assert_eq!(it.enter(&source(text)).is_ok(), is_accepted, "{text}");
            }
            Ok(())
        });
        let expected = "r = {contents = 1}\nsecond = <fun>\nException: Stdlib.Exit.\nones = [1; <cycle>]\n- = 1\n";
        assert_eq!(output, expected);
    }
}
