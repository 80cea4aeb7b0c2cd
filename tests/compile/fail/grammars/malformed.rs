use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax E : expr = "1"
    Syntax pair ::= "(" expr , expr ")"
    Precedence left product, left sum
    Semantics value[[ expr ]] : =>integers
    Rule [[ "(" E ")" ]] = [[ E ]]
}

fn main() {}
