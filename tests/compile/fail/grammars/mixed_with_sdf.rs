use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax SDF ""
    Precedence left sum
    Keywords "if"
    Syntax expr ::= "1" !"1" | expr "+" expr @sum | "if" Reject "no conditionals"
}

fn main() {}
