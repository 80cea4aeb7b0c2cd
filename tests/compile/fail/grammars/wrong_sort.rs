use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax
        E : expr ::= number | "(" expr ")" | expr "+" expr @sum | "[" expr* "]"
        S : statement ::= "print" expr
    Lexis N : number ::= ('0'-'9')+
    Precedence left sum

    Semantics value[[ _:expr ]] : =>integers
    Semantics run[[ _:statement ]] : =>null-type
    Rule run[[ "print" E ]] = print(run[[ E ]])
}

fn main() {}
