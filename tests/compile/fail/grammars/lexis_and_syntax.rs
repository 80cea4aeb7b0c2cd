use funcon_core::prelude::*;

funcon! {
    Language "Words"
    Syntax sentence ::= word 'a'-'z' | ""
    Lexis word ::= sentence '!' | 'z'-'a' | 'a' _ 'b'
}

fn main() {}
