use crate::ml::TINY_ML;
use crate::{parse, tree};

#[test]
fn a_syntax_error_says_where_and_what_was_expected() {
    let cases = [
        ("", 1, "expected expr, found end of input"),
        ("a +", 4, "expected expr, found end of input"),
        ("a + ) b", 5, "expected expr, found `)`"),
        ("f (x 1]", 7, "expected `)`, found `]`"),
        ("[a; b)", 6, "expected `;` or `]`, found `)`"),
        ("if a else b", 6, "expected `then`, found `else`"),
        ("let in", 5, "expected pattern, found `in`"),
        ("a, b then", 6, "expected end of input, found `then`"),
        ("a \u{7} b", 3, "expected end of input, found `\\u{7}`"),
        (r#""a\q""#, 4, "expected `n` or `\"`, found `q`"),
        ("a (* (* *) b", 3, "this comment is never closed"),
        ("(* )", 1, "this comment is never closed"),
        ("a [@b", 3, "this attribute is never closed"),
        ("1 + object x end", 5, "objects are not supported"),
        ("f (a#b) c", 4, "methods are not supported"),
        ("1 + forbidden", 5, "that name is forbidden"),
    ];
    for (text, column, message) in cases {
        let error = tree(text).unwrap_err();
        let diagnostic = error.diagnostic();
        assert_eq!(
            (diagnostic.span().unwrap().column(), diagnostic.message()),
            (column, message),
            "{text}"
        );
    }
}

#[test]
fn a_missing_bracket_names_the_one_that_is_open() {
    assert!(
        tree("f (a,\n (b), c").unwrap_err().to_string().contains("the `(` at 1:3 is still open")
    );
}

#[test]
fn a_source_that_ends_early_is_incomplete() {
    for text in ["", "let x = 1 in\n", "(a", "\"a", "a (* b", "a +"] {
        assert!(tree(text).unwrap_err().is_incomplete(), "{text}");
    }
    for text in ["a )", "let 1 2", "object"] {
        assert!(!tree(text).unwrap_err().is_incomplete(), "{text}");
    }
}

#[test]
fn a_wrong_name_from_rust_lists_the_right_ones() {
    assert!(
        parse(&TINY_ML, "exp", "a").unwrap_err().to_string().contains("Tiny ML has no sort `exp`")
    );
    let error = parse(&TINY_ML, "expr", "a").unwrap().translate("pattern").unwrap_err().to_string();
    assert!(
        error.contains("no semantic function `pattern` on the sort `expr`")
            && error.contains("use `tree`"),
        "{error}"
    );
}
