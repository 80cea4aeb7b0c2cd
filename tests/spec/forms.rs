//! The macros take the forms of grammar that `.cbs` files have.

use funcon_core::prelude::*;
use funcon_core::{Limits, Source, Term};

funcon! {
    Language "Forms"
    Syntax program ::= myItem*
    Syntax I : myItem ::= "<" ('0'-'9' _)+ ">" | "twice" myItem
    Syntax myItem ::= "let" "rec" | "(" ("-" _)? pair ")"
    Lexis pair ::= 'a' _ 'b'

    Rule [[ "twice" I ]] : myItem+ = [[ I I ]]
    Rule [[ "let rec" ]] : myItem = [[ "<0>" ]]
    Semantics spell[[ P:program ]] : =>strings = text(P)
}

#[test]
fn a_macro_has_each_form() {
    for (text, expected) in [
        ("< 12 > twice twice <3>", Some("<12><3><3><3><3>")),
        ("let rec ( -ab ) (ab)", Some("<0>(-ab)(ab)")),
        ("<1 2>", None),
        ("(- ab)", None),
    ] {
        let term = FORMS.translate("spell", &Source::new("text", text), &Limits::default());
        assert_eq!(term.ok(), expected.map(Term::from), "{text}");
    }
}
