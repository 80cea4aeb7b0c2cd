use funcon_core::prelude::*;

use crate::ml::TINY_ML;

#[test]
fn a_language_with_a_rule_for_everything_has_no_gap() {
    assert_eq!(TINY_ML.uncovered(), []);
}

funcon! {
    Language "Gaps"
    Syntax
        E : expr ::= number | "(" expr ")" | "{" expr* "}" | expr sign expr @sum
            | "if" expr "then" expr ("else" expr)? | "class" Reject "no classes"
        number ::= digits | "0x" _ digits | "0b" _ digits
    Lexis
        D : digits ::= ('0'-'9')+
        sign ::= "+" | "-" | "|"
    Precedence left sum

    Rule [[ "(" E ")" ]] : expr = [[ E ]]
    Rule [[ E1 "|" E2 ]] : expr = [[ E1 "+" E2 ]]

    Semantics value[[ _:expr ]] : =>values
    Rule value[[ D ]] = 1
    Rule value[[ "{" E E* "}" ]] = 2
    Rule value[[ E1 "+" E2 ]] = 3
    Rule value[[ "if" E1 "then" E2 "else" E3 ]] = 4

    Semantics nothing[[ _:number ]] : =>values
}

#[test]
fn each_form_that_no_rule_covers_is_reported() {
    let gaps: Vec<_> = GAPS.uncovered().iter().map(ToString::to_string).collect();
    let expected = [
        r#"no rule covers `value[[ "0x" digits ]]`"#,
        r#"no rule covers `value[[ "0b" digits ]]`"#,
        r#"no rule covers `value[[ "{" "}" ]]`"#,
        r#"no rule covers `value[[ "if" expr "then" expr ]]`"#,
        r#"no rule covers `value[[ expr "-" expr ]]`"#,
        "no rule covers `nothing[[ number ]]`",
    ];
    assert_eq!(gaps, expected);
}
