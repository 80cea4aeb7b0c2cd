use funcon_core::prelude::*;
use funcon_core::{Integer, Limits, Source, Term};

fn read(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn literals_have_their_values() {
    let cases: [(&str, Term); 18] = [
        ("-3", (-3).into()),
        ("0x1f", 31.into()),
        ("-0o17", (-15).into()),
        ("0b101", 5.into()),
        ("0x10000000000000000", (Integer::from(1_i64 << 32) * Integer::from(1_i64 << 32)).into()),
        ("1.5", 1.5.into()),
        ("-2e-3", (-0.002).into()),
        ("1.5f32", 1.5_f32.into()),
        ("negative-infinity(binary64)", f64::NEG_INFINITY.into()),
        (r"'\n'", '\n'.into()),
        (r"'\''", '\''.into()),
        ("'日'", '日'.into()),
        (r#""\233\xE9\o351\u{e9}é""#, "ééééé".into()),
        (r#""\1\&2""#, "\u{1}2".into()),
        (r#""\SOH\SO\DEL\a\v""#, "\u{1}\u{e}\u{7f}\u{7}\u{b}".into()),
        ("\"a\\\n   \\b\"", "ab".into()),
        (r#""// {- no comment""#, "// {- no comment".into()),
        (r#"datatype-value("Some", 1)"#, Term::datatype("Some", [1.into()])),
    ];
    for (text, value) in cases {
        assert_eq!(read(text), value, "{text}");
    }
}

#[test]
fn each_form_builds_the_term_that_the_macro_builds() {
    let cases = [
        ("print", term!(print())),
        ("print not true", term!(print(not(true)))),
        (r#"bound"x""#, term!(bound("x"))),
        ("head[1]", term!(head([1]))),
        ("set-size{given}", term!(set - size({ given }))),
        ("print(1, (2, (3)), ( ))", term!(print(1, 2, 3))),
        ("(1, (2, 3))", term!((1, 2, 3))),
        ("{1 |-> given, 2 |-> ( )}", term!({1 |-> given, 2 |-> ( )})),
        ("int-add(1 {- a {- b -} c -}, // d\n 2)", term!(integer - add(1, 2))),
        ("{-1st try-} null", term!(null - value)),
        ("tuples integers*", term!(tuples(integers*))),
        ("lists(values)+", term!((lists(values))+)),
        ("~atoms & values | booleans?", term!(((~atoms) & values) | (booleans?))),
        ("atoms => atoms => values", term!(atoms => (atoms => values))),
        ("=>atoms | values", term!(=>(atoms | values))),
        ("atoms^2*", term!((atoms^2)*)),
    ];
    for (text, term) in cases {
        assert_eq!(read(text), term, "{text}");
    }
}

#[test]
fn a_set_may_start_with_a_negative_number() {
    assert_eq!(read("{-1, 2}"), read("{2, -1}"));
    assert_eq!(read(r#"{-1 |-> "-}"}"#), read(r#"{ -1 |-> "-}"}"#));
}

#[test]
fn an_error_names_its_place_and_its_cause() {
    let cases = [
        ("", "1:1", "expected a term, found the end of the input"),
        ("print(1,)", "1:9", "expected a term, found `)`"),
        ("[1, 2)", "1:6", "expected `,` or `]`, found `)`"),
        ("print(1\n\n", "1:8", "expected `,` or `)`, found the end of the input"),
        ("1 2", "1:3", "expected the end of the term, found a number"),
        ("{1 |-> 2, 3}", "1:12", "expected `|->`, found `}`"),
        ("{1, 2 |-> 3}", "1:7", "expected `,` or `}`, found `|->`"),
        ("[\n  pirnt]", "2:3", "unknown name `pirnt`"),
        ("store", "1:1", "`store` is an entity, not a funcon"),
        ("not(true, false)", "1:1", "`not` takes 1 argument, but is given 2"),
        ("print true(1)", "1:7", "`true` takes no arguments, but is given 1"),
        ("else(1)", "1:1", "`else` takes at least 2 arguments, but is given 1"),
        ("not(true, true, head [])", "1:1", "`not` takes 1 argument, but is given at least 2"),
        (
            "while-true(tuple-elements given)",
            "1:1",
            "`while-true` takes 2 arguments, but is given 1",
        ),
        ("12ab", "1:1", "malformed number"),
        ("0x", "1:1", "malformed number"),
        ("1.", "1:1", "malformed number"),
        ("'ab'", "1:1", "a character literal holds one character"),
        ("\"ab\nc", "1:1", "this string is not closed on its line"),
        (r#""a\q""#, "1:3", "this escape stands for no character"),
        (r#""\55296""#, "1:2", "this escape stands for no character"),
        ("1 {- a {- b -}", "1:3", "this comment is never closed by `-}`"),
        ("print “a”", "1:7", "unexpected character `“`"),
    ];
    for (text, place, message) in cases {
        let error = text.parse::<Term>().expect_err(text);
        let span = error.span().expect("a place");
        let found = format!("{}:{}", span.line(), span.column());
        assert_eq!((&*found, error.message()), (place, message), "{text}");
    }
}

#[test]
fn arguments_that_may_splice_pass_the_arity_check() {
    for text in ["integer-subtract(tuple-elements given)", "not(true, head [])"] {
        assert_eq!(read(text).to_string().parse(), Ok(read(text)));
    }
}

#[test]
fn every_kind_of_nesting_counts_towards_the_limit() {
    let mut limits = Limits::default();
    limits.nesting = 50;
    for (open, close) in
        [("(", ")"), ("[", "]"), ("not(", ")"), ("not ", ""), ("~", ""), ("_ => ", "")]
    {
        let nested = |depth| {
            let text = format!("{}true{}", open.repeat(depth), close.repeat(depth));
            Term::read(&Source::new("deep", text), &limits)
                .map_err(|error| error.message().to_owned())
        };
        assert!(nested(50).is_ok(), "{open}");
        assert_eq!(nested(51), Err("the term passes the nesting limit of 50".into()), "{open}");
    }
}

#[test]
fn a_very_long_numeral_keeps_its_sign_and_its_zeros() {
    for digits in
        ["-1234567000".to_owned() + &"0900".repeat(3000), format!("1{}1", "0".repeat(9000))]
    {
        assert_eq!(read(&digits).to_string(), digits);
    }
    assert_eq!(read(&format!("-{}7", "0".repeat(9000))), Term::from(-7));
}
