//! A language with an SDF section, and the forms of CBS that any language may use.

use funcon_core::prelude::*;
use funcon_core::{Runner, Term};

use super::parse;

funcon! {
    Language "Free"

    Syntax E : expr ::= name | expr "+" expr | expr "*" expr | expr "?" expr | name* name "!"
    Lexis N : name ::= ('a'-'z')+
    Syntax SDF r#"
        context-free syntax
        ``expr ::= expr '+' expr`` {left}
        ``expr ::= expr '*' expr`` {right}
        context-free priorities
        ``expr ::= expr '*' expr`` > ``expr ::= expr '+' expr``
    "#
    Lexis SDF r#"
        lexical syntax
        ``name`` = "if" {reject}
        lexical restrictions
        ``name`` -/- [a-z]
    "#

    Semantics tree[[ _:expr ]] : =>values
    Rule tree[[ E1 "+" E2 ]] = [tree[[ E1 ]], "+", tree[[ E2 ]]]
    Rule tree[[ E1 "*" E2 ]] = [tree[[ E1 ]], "*", tree[[ E2 ]]]
    Rule tree[[ N* N "!" ]] = text(N)
    Otherwise tree[[ E ]] = text(E)
}

funcon! {
    Language "Ordered"

    Syntax
        S : stmt ::= "twice" | "<" _ (digit _)* ">" | '"' _ chars _ '"'
        B : block ::= stmt*
    Lexis digit ::= '0'-'9'  C : chars ::= (~'"')*

    Rule [[ "twice" S S* ]] : stmt+ = [[ S S S* ]]

    Semantics block[[ _:block ]] : =>values
    Rule block[[ S* ]] = [each[[ S* ]]]
    Semantics each[[ S*:stmt* ]] : =>values*
    Rule each[[ ]] = ( )
    Rule each[[ '"' C '"' S* ]] = unescaped(C), unescaped(text(C)), each[[ S* ]]
    Rule each[[ S S* ]] = spelling[[ S ]], each[[ S* ]]
    Semantics spelling[[ X:stmt ]] : =>strings = text(X)

    /// The query takes only a lone meta-variable, so this name is free.
    Funcon unescaped(S: strings) : =>integers ~> length list-elements S
}

fn tree(text: &str) -> Result<String, String> {
    let term = parse(&FREE, "expr", text).and_then(|phrase| phrase.translate("tree"));
    Ok(term.map_err(|error| error.to_string())?.to_string().replace([',', '"'], ""))
}

fn block(text: &str) -> Option<Term> {
    let term = parse(&ORDERED, "block", text).ok()?.translate("block").unwrap();
    Runner::new().run(&term).value()
}

#[test]
fn sdf_sections_disambiguate() {
    let cases = [
        ("a + b + c", "[[a + b] + c]"),
        ("a * b * c + d", "[[a * [b * c]] + d]"),
        ("ab cd ef!", "ef"),
        ("iffy /* layout */ + b // layout", "[iffy + b]"),
    ];
    for (text, expected) in cases {
        assert_eq!(tree(text).as_deref(), Ok(expected));
    }
    assert!(tree("if").is_err());
    assert!(tree("a ? b ? c").unwrap_err().contains("ambiguous"));
}

#[test]
fn a_repetition_is_desugared() {
    assert_eq!(block("<1> twice <23> <>"), Some(term!(["<1>", "<23>", "<23>", "<>"])));
}

#[test]
fn a_group_that_ends_with_an_underscore_has_no_layout_between_its_rounds() {
    assert_eq!(block("<1 2>"), None);
}

#[test]
fn unescaped_interprets_escapes_and_hides_no_funcon() {
    assert_eq!(block(r#""a\n""#), Some(term!(["a\n", 3])));
}
