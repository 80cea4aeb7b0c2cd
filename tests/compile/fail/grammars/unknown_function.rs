use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax
        E : expr ::= number | "(" expr ")" | expr "+" expr @sum | "[" expr* "]"
        S : statement ::= "print" expr
    Lexis N : number ::= ('0'-'9')+
    Precedence left sum

    Semantics value[[ _:expr ]] : =>integers
    Rule valeu[[ N ]] = 0
    Rule value[[ "(" E ")" ]] = values[[ E ]]
    Rule value[[ E1 "+" E2 ]] = integer-ad(value[[ E1 ]], value[[ E2 ]])
}

fn main() {}
