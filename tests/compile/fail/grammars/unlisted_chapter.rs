#![deny(unused_macros)]

funcon_core::funcon! {
    Language "Sums"
    Syntax E : expr ::= "1"
}

mod sums {
    use funcon_core::prelude::*;

    funcon! {
        Language "Sums"
        Chapter sums
        Syntax expr ::= ... | "-" expr
    }
}

fn main() {}
