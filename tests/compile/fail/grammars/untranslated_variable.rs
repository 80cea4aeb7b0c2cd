use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax
        E : expr ::= number | "(" expr ")" | expr "+" expr @sum | "[" expr* "]"
        S : statement ::= "print" expr
    Lexis N : number ::= ('0'-'9')+
    Precedence left sum

    Semantics value[[ _:expr ]] : =>integers
    Rule value[[ N ]] = decimal-natural(N)
    Rule value[[ "(" E ")" ]] = decimal-natural(text)
}

fn main() {}
