use funcon_core::prelude::*;

funcon! {
    Syntax expr ::= "1"
}

fn main() {}
