use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax E : expr ::= numbr | "(" E ")" | expr "+" expr @summ
    Lexis number ::= ('0'-'9')+
    Precedence left sum
    Semantics value[[ _:exp ]] : =>integers
}

fn main() {}
