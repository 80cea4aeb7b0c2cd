//! Chapter 6, rule by rule, and patterns on their own.

use funcon_core::{Coverage, Engine, Limits, Runner, Term};
use ocaml_light::{Error, OCAML_LIGHT, Pattern, Value};

use crate::{ENGINES, source};

const CONS: &str = "pattern(closure(if-true-else(is-equal(given, []), fail, collateral(\
    match(list-head(given), pattern-bind(\"x\")), match(list-tail(given), pattern-any)))))";

/// A pattern for each translation rule, and the term that the specification gives it.
const TRANSLATIONS: &[(&str, &str)] = &[
    ("x", r#"pattern-bind("x")"#),
    ("_", "pattern-any"),
    ("true", "true"),
    ("None", r#"bound-value("None")"#),
    ("_ as x", r#"pattern-unite(pattern-any, pattern-bind("x"))"#),
    ("1 | 2", "pattern-else(1, 2)"),
    ("Some _", r#"variant("Some", pattern-any)"#),
    ("1, _, 3", "tuple(1, pattern-any, 3)"),
    (
        "{a = _}",
        r#"pattern(closure(match-loosely(given, record(map-unite({"a" |-> pattern-any})))))"#,
    ),
    (
        "{b = 1; a = 2}",
        r#"pattern(closure(match-loosely(given, record(map-unite({"b" |-> 1}, {"a" |-> 2})))))"#,
    ),
    ("[_]", "[pattern-any]"),
    ("[1; _; 3]", "[1, pattern-any, 3]"),
    ("x :: _", CONS),
];

/// A pattern for each desugaring, and what it stands for.
const DESUGARINGS: &[(&str, &str)] = &[
    ("((x))", "x"),
    ("(x : int list)", "x"),
    ("{a = 1; b = x;}", "{a = 1; b = x}"),
    ("[1; x;]", "[1; x]"),
];

fn translated(pattern: &str) -> String {
    Pattern::new(pattern).unwrap_or_else(|error| panic!("{error}")).term().to_string()
}

#[test]
fn each_rule_translates_as_published() {
    for (pattern, term) in TRANSLATIONS {
        assert_eq!(translated(pattern), *term, "{pattern}");
    }
    for (pattern, plain) in DESUGARINGS {
        assert_eq!(translated(pattern), translated(plain), "{pattern}");
    }
}

#[test]
fn those_cases_take_all_twenty_rules_of_the_chapter() {
    let (coverage, chapter) = (Coverage::new(), "ocaml_light::chapters::patterns");
    assert_eq!(coverage.never_fired(chapter).len(), 4 + 10 + 6);
    for (pattern, _) in TRANSLATIONS.iter().chain(DESUGARINGS) {
        let phrase = OCAML_LIGHT.parse("pattern", &source(pattern), &Limits::default()).unwrap();
        coverage.count_translation(&phrase, "evaluate-pattern").unwrap();
    }
    assert_eq!(coverage.never_fired(chapter), []);
}

#[test]
fn patterns_group_as_in_ocaml() {
    for (pattern, grouped) in [
        ("Some x :: y :: z", "(Some x) :: (y :: z)"),
        ("x :: y, z", "(x :: y), z"),
        ("1, 2 | 3, 4 | 5, 6", "((1, 2) | (3, 4)) | (5, 6)"),
        ("1 | 2 as x", "(1 | 2) as x"),
        ("x, y as p, z", "((x, y) as p), z"),
        ("x as y :: z", "(x as y) :: z"),
        ("Some Some -1", "Some (Some (-1))"),
        ("[1, 2; 3 | 4 as x]", "[(1, 2); ((3 | 4) as x)]"),
        ("as_, true1, x'", "(as_), (true1), (x')"),
    ] {
        assert_eq!(translated(pattern), translated(grouped), "{pattern}");
    }
}

pub(crate) fn answer(engine: Engine, pattern: &str, value: &str) -> Result<String, Error> {
    let value = Value::evaluate(&source(value), Runner::new().engine(engine), Limits::default())?;
    let bindings = Pattern::new(pattern)?.matches(&value)?;
    Ok(bindings.map_or("no match".into(), |found| found.to_string().trim_end().replace('\n', ", ")))
}

#[test]
fn matches_bind_what_ocaml_binds() {
    let cases = [
        ("x", "[\"\"; \"a\"], ['a'], []", "x = ([\"\"; \"a\"], ['a'], [])"),
        ("_", "fun x -> x", ""),
        ("0xff, 1e3, '\\097', \"a\\n\", ()", "255, 1000., 'a', \"a\\010\", ()", ""),
        ("\"\"", "\"a\"", "no match"),
        ("Error", "Error", ""),
        ("Dot", "Line", "no match"),
        ("Box (w, _) as b", "Box (-1, 2)", "b = Box (-1, 2), w = -1"),
        ("Circle r", "Dot", "no match"),
        ("(1, x) | (x, _)", "1, 2", "x = 2"),
        ("(1, x) | (x, _)", "3, 2", "x = 3"),
        ("{y = b}", "{x = 1; y = 2}", "b = 2"),
        ("{y = 1; x}", "{x = 1; y = 2}", "no match"),
        ("[a; b]", "[1; 2; 3]", "no match"),
        ("x :: rest", "[]", "no match"),
        ("x :: (1 | 2) :: rest", "[5; 2; 7]", "rest = [7], x = 5"),
        ("( + ), b, _a", "1, 2, 3", "( + ) = 1, _a = 3, b = 2"),
        ("{contents = x} as r", "ref 1", "r = {contents = 1}, x = 1"),
        ("[|'a' .. 'z' as c; _|], `A n", "[|'q'; '!'|], `A (List.length [1])", "c = 'q', n = 1"),
        ("a :: b :: _", "let rec ones = 1 :: ones in ones", "a = 1, b = 1"),
    ];
    for (pattern, value, expected) in cases {
        for engine in ENGINES {
            assert_eq!(
                answer(engine, pattern, value).unwrap(),
                expected,
                "{pattern} on {engine:?}"
            );
        }
    }
}

#[test]
fn one_pattern_matches_many_values() {
    let pattern = Pattern::new("x :: _").unwrap();
    for length in [0, 1, 100_000] {
        let list = Value::from(Term::from((0..length).rev().collect::<Vec<i64>>()));
        let first =
            pattern.matches(&list).unwrap().and_then(|found| found.get("x")?.term().to::<i64>());
        assert_eq!(first, (length > 0).then_some(length - 1));
    }
}

#[test]
fn a_value_that_raises_is_an_error() {
    let error = Value::new("1 / 0").unwrap_err();
    assert!(
        matches!(&error, Error::Raised(exception) if exception == "Division_by_zero"),
        "{error}"
    );
}
