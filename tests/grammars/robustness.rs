//! Each input here would overflow the stack, or run for hours, if a step recursed or copied.

use funcon_core::{Encoding, Limits, Source, Term};
use funcon_workspace::fuzz::fuzz;

use crate::ml::TINY_ML;
use crate::{parse, tree};

const LONG: usize = 30_000;

fn translate(text: &str) -> Term {
    parse(&TINY_ML, "expr", text).unwrap().translate("tree").unwrap()
}

#[test]
fn long_repetitions_translate() {
    for (text, elements) in [
        (format!("[{}]", "1; ".repeat(LONG)), LONG + 1),
        (format!("{}1", "1, ".repeat(LONG)), LONG + 2),
        (format!("\"{}\"", "\\n".repeat(LONG)), LONG + 1),
    ] {
        assert_eq!(translate(&text).to::<Vec<Term>>().unwrap().len(), elements);
    }
}

#[test]
fn deep_phrases_translate() {
    for (piece, last, parts) in
        [("1 + ", "1", 3), ("1 :: ", "1", 3), ("let x = 1 in ", "x", 4), ("f ", "x", 2)]
    {
        assert_eq!(translate(&(piece.repeat(LONG) + last)).to::<Vec<Term>>().unwrap().len(), parts);
    }
}

#[test]
fn alternatives_with_a_common_start_share_their_work() {
    for opener in ["(", "[", "f (", "if a then ", "(* ", "[@[", "let x = ", "- "] {
        assert!(tree(&opener.repeat(2000)).unwrap_err().is_incomplete(), "{opener}");
    }
}

#[test]
fn a_variable_that_is_translated_twice_is_translated_once() {
    let text = format!("{}a{}", "{".repeat(100), "}".repeat(100));
    assert_eq!(translate(&text).span().map(|span| span.range()), Some(0..201));
}

funcon_core::funcon! {
    Language "Quotes"
    Syntax text ::= (quotation | "{")*
    Lexis quotation ::= '{' (~'}')* '}'
}

#[test]
fn many_openers_do_not_each_scan_to_the_end() {
    assert!(parse(&QUOTES, "text", &"{".repeat(100)).is_ok());
    let error = parse(&QUOTES, "text", &"{".repeat(LONG)).unwrap_err();
    assert_eq!(
        error.diagnostic().message(),
        "this token is never finished, nor are many before it"
    );
}

#[test]
fn nesting_past_the_limit_is_refused() {
    let mut limits = Limits::default();
    limits.nesting = 100;
    for (open, close) in [("(", ")"), ("(*", "*)")] {
        let nested = |depth: usize| {
            let text = format!("{} a {} b", open.repeat(depth), close.repeat(depth));
            TINY_ML.parse("expr", &Source::new("input", text), &limits)
        };
        assert!(nested(100).is_ok(), "{open}");
        assert_eq!(
            nested(102).unwrap_err().diagnostic().message(),
            "nesting passes the limit of 100"
        );
    }
}

#[test]
fn mutated_programs_translate_or_are_refused_with_a_place() {
    let samples = [
        "let x :: y, z as w = f x.y (-1) in if a < b then [a; b;] else fun p q -> !p ** 0x1f; é",
        r#"(* a (* "*)" *) *) f [@x [y]] "a\n\"" (mod) { here } && where 1, ()"#,
    ];
    let tokens = [
        "(", ")", "(*", "*)", "\"", "\\", "[", "]", "[@", ";", ",", "-", "let ", " in ", "object",
        "#", "é", "\n",
    ];
    fuzz(&samples, &tokens, 5000, |bytes| {
        let Ok(source) = Source::from_bytes("input", bytes, Encoding::Unicode) else {
            return false;
        };
        let result = TINY_ML
            .parse("expr", &source, &Limits::default())
            .and_then(|phrase| phrase.translate("tree"));
        if let Err(error) = &result {
            assert!(error.diagnostic().span().is_some() && error.to_string().starts_with("error"));
            assert!(!error.diagnostic().message().contains("rule"), "{error}");
        }
        result.is_ok()
    });
}
