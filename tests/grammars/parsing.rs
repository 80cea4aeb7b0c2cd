use funcon_core::prelude::*;

use crate::ml::TINY_ML;
use crate::{parse, tree};

fn check(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(tree(text).unwrap(), *expected, "{text}");
    }
}

#[test]
fn operators_group_by_level_and_associativity() {
    check(&[
        ("a + b * c - d", "(- (+ a (* b c)) d)"),
        ("a ** b ** c", "(** a (** b c))"),
        ("a :: b :: c, d", "(tuple (:: a (:: b c)) d)"),
        ("a, (b, c), d", "(tuple a (tuple b c) d)"),
        ("f x.y z", "((f (. x y)) z)"),
        ("!x.y", "(. (deref x) y)"),
        ("f !x y", "((f (deref x)) y)"),
        ("a mod b mod c", "(mod (mod a b) c)"),
        ("(a < b) < c", "(< (< a b) c)"),
    ]);
    assert!(tree("a < b < c").is_err());
}

#[test]
fn a_loose_prefix_starts_any_operand_but_an_argument() {
    check(&[
        ("a + if c then x else y + z", "(+ a (if c x (+ y z)))"),
        ("a * - b + c", "(+ (* a (neg b)) c)"),
        ("a, fun x -> b, c", "(tuple a (fun x (tuple b c)))"),
        ("- f x", "(neg (f x))"),
    ]);
    assert!(tree("f if c then x").is_err());
}

#[test]
fn a_minus_is_a_sign_a_negation_or_a_subtraction() {
    check(&[
        ("-1", "-1"),
        ("- 1", "(neg 1)"),
        ("f -1", "(- f 1)"),
        ("f (-1)", "(f -1)"),
        ("f (-x)", "(f (neg x))"),
    ]);
}

#[test]
fn semicolons_part_elements_or_join_expressions() {
    check(&[
        ("[a; b]", "(list a b)"),
        ("[a; b;]", "(list a b)"),
        ("[(a; b)]", "(list (; a b))"),
        ("[a; (b; c)]", "(list a (; b c))"),
        ("[fun x -> a; b]", "(list (fun x (; a b)))"),
        ("a; b; c;", "(; a (; b c))"),
        ("if a then b; c", "(; (if a b ()) c)"),
        ("let x = a; b in c; d", "(let x (; a b) (; c d))"),
    ]);
}

#[test]
fn else_belongs_to_the_nearest_if() {
    check(&[("if a then if b then c else d", "(if a (if b c d) ())")]);
}

#[test]
fn a_postfix_operator_completes_a_left_operand() {
    check(&[
        ("let p as x, y = a in b", "(let (tuple (as p x) y) a b)"),
        ("let p, q as x = a in b", "(let (as (tuple p q) x) a b)"),
        ("let x :: y, z = a in b", "(let (tuple (:: x y) z) a b)"),
    ]);
}

#[test]
fn the_longest_token_wins() {
    check(&[
        ("iffy modulo letter", "((iffy modulo) letter)"),
        ("a +- b", "(+- a b)"),
        ("a -. b", "(-. a b)"),
        ("a**b*c", "(* (** a b) c)"),
        ("0x1f x", "(0x1f x)"),
        ("0 x1f", "(0 x1f)"),
        ("été", "été"),
    ]);
    for keyword in ["then", "f in", "a -> b", "mod"] {
        assert!(tree(keyword).is_err(), "{keyword}");
    }
}

#[test]
fn layout_is_skipped_between_tokens_but_not_inside_them() {
    check(&[
        ("(* a (* b *) c *) x (**)", "x"),
        (r#"(* "*)" '"' *) x"#, "x"),
        ("f [@inline [a]] x", "(f x)"),
        (r#"" (* a *) \n\"b ""#, "(string  (* a *)  newline quote b )"),
        ("( * )", "(operator *)"),
    ]);
}

#[test]
fn a_phrase_shows_its_parts() {
    let phrase = parse(&TINY_ML, "expr", " if (a) then [b; c] ").unwrap();
    assert_eq!((phrase.sort(), phrase.span().text()), ("expr", "if (a) then [b; c]"));
    assert_eq!(phrase.literals(), ["if", "then", "else"]);
    let children = phrase.children();
    assert_eq!(children.iter().map(|child| child.text()).collect::<Vec<_>>(), ["a", "[b;c]", "()"]);
    assert_eq!(children[0].span().text(), "(a)");
    assert_eq!(
        children[1].children().iter().map(|child| child.sort()).collect::<Vec<_>>(),
        ["expr", "semic-expr"]
    );
}

funcon! {
    Language "Plain"
    Syntax
        program ::= statement*
        statement ::= "print" word ";" | word "=" word ";" | "skip" &"print"
    Lexis word ::= ('a'-'z')+
}

#[test]
fn by_default_white_space_is_layout_and_words_are_reserved() {
    for (text, statements) in [
        ("", Some(0)),
        (" \t\r\n", Some(0)),
        ("printer = x;\nskip print y;", Some(3)),
        ("x = print;", None),
        ("skip", None),
    ] {
        assert_eq!(
            parse(&PLAIN, "program", text).ok().map(|phrase| phrase.children().len()),
            statements,
            "{text}"
        );
    }
}
