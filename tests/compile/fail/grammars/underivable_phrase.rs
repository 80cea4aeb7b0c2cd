use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax
        E : expr ::= number | "(" expr ")" | expr "+" expr @sum | "[" expr* "]"
        S : statement ::= "print" expr
    Lexis N : number ::= ('0'-'9')+
    Precedence left sum

    Semantics value[[ _:expr ]] : =>integers
    Rule value[[ E1 "*" E2 ]] = 0
    Rule value[[ "[" E* "]" ]] = value[[ E* "+" ]]
    Rule [[ "(" E ")" ]] : expr = [[ "print" E ]]
}

fn main() {}
