use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax
        E : expr ::= number | "(" expr ")" | expr "+" expr @sum | "[" expr* "]"
        S : statement ::= "print" expr
    Lexis N : number ::= ('0'-'9')+
    Precedence left sum

    Semantics value[[ _:expr ]] : =>integers
    Rule value[[ X1 "+" E2 ]] = value[[ X1 ]]
    Rule value[[ "(" expr ")" ]] = 0
    Rule value[[ print E ]] = 0
}

fn main() {}
