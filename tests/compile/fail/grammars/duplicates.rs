use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax
        E : expr ::= number | "(" expr ")" | expr "+" expr @sum | "[" expr* "]"
        S : statement ::= "print" expr
    Lexis N : number ::= ('0'-'9')+
    Precedence left sum

    Syntax
        statement ::= "skip"
        E : other ::= "other"
        expr ::= ... | "(" expr ")"
    Precedence right sum
    Semantics value[[ _:expr ]] : =>integers
    Semantics value[[ _:expr ]] : =>integers
}

fn main() {}
