//! Whatever the bytes, a reader gives a term that prints and reads back, or a report.

use funcon_core::config::Test;
use funcon_core::{Diagnostic, Encoding, Limits, Runner, Source, Term};
use funcon_workspace::fuzz::fuzz;

const TERMS: [&str; 5] = [
    r#"scope({"x" |-> 0x1f, "y" |-> ( )}, print(bound"x", [1.5e3, -2, 'c'], {1, 2})) // end"#,
    r#"{- a {- b -} -} tuple("\233\n\u{1F600}\SOH\&日本", '\'', atom("@1"), multiset(1, 1))"#,
    "is-in-type(given, (lists(_)* | ~atoms & values^2)? => =>maps(values, integers+))",
    "#!/usr/bin/env -S funcon run\r\nsequential(\r\n\tprint head[1],\r\n\telse(fail, null))",
    r#"datatype-value("Some", function abstraction given, positive-infinity binary32, 2f32)"#,
];

const TESTS: [&str; 3] = [
    r#"general { funcon-term: print(read, twice); refocus: false; seed: 3; }
       inputs { standard-in: (1, "a"); } funcons { twice = [once, once]; once = 1; }
       tests { result-term: null; standard-out: [1, [1, 1]]; store: map(); }"#,
    r#"general { funcon-term: tuple(print 1, choice(2, fail)); non-deterministic: "rules"; }
       tests { abrupted: failed; } // either"#,
    "tests { result-term: {1 |-> 2}; } general { funcon-term: {- c -} {1 |-> 2}; }",
];

const TOKENS: [&str; 38] = [
    "(",
    ")",
    "( )",
    "[",
    "]",
    "{",
    "}",
    ",",
    "|->",
    "=>",
    "|",
    "&",
    "~",
    "*",
    "?",
    "^",
    "_",
    "-",
    "\"",
    "'",
    "{-",
    "-}",
    "//",
    ";",
    ":",
    "=",
    " map",
    " set",
    " tuple",
    " list",
    " abstraction",
    " atom",
    " datatype-value",
    " not ",
    "1",
    "0.5",
    "tests {",
    "yielded: signal;",
];

fn is_accepted(result: Result<(), Diagnostic>) -> bool {
    let report = result.as_ref().err().map(ToString::to_string);
    report.inspect(|report| assert!(report.starts_with("error: ") && report.len() < 3000)).is_none()
}

fn read_term(bytes: &[u8], encoding: Encoding) -> Result<(), Diagnostic> {
    let term = Term::read(&Source::from_bytes("f", bytes, encoding)?, &Limits::default())?;
    assert_eq!(term.to_string().parse(), Ok(term.clone()));
    assert_eq!(format!("{term:#}").parse(), Ok(term.clone()));
    assert!(format!("{term:.40}").chars().count() < 200);
    Ok(())
}

#[test]
fn the_term_reader_survives_mutations() {
    fuzz(&TERMS, &TOKENS, 3000, |bytes| {
        is_accepted(read_term(bytes, Encoding::Bytes))
            & is_accepted(read_term(bytes, Encoding::Unicode))
    });
}

#[test]
fn the_config_reader_survives_mutations() {
    let mut limits = Limits::default();
    (limits.steps, limits.value_size) = (Some(200), 10_000);
    fuzz(&TESTS, &TOKENS, 3000, |bytes| {
        let source = Source::from_bytes("f", bytes, Encoding::Unicode);
        is_accepted(source.and_then(|source| Test::read(&source, &limits)).map(|test| {
            if let Err(failure) = test.run(Runner::new().limits(limits)) {
                assert!(!failure.to_string().is_empty());
            }
        }))
    });
}
