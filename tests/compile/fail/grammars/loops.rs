use funcon_core::prelude::*;

funcon! {
    Language "Loops"
    Syntax
        block ::= "{" statement* "}"
        statement ::= "skip"?
        expr ::= "x" | expr "!"? | call
        call ::= expr "(" ")"
    Lexis digits ::= '0' | digits '0'
}

fn main() {}
