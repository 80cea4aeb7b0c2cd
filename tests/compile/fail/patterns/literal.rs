use funcon_core::prelude::*;

funcon! {
    Funcon sum : =>integers ~> integer-add("a", 1)
}

fn main() {}
