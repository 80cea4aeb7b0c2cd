use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax expr ::= "1" | expr "+" expr
}

fn main() {}
