use funcon_core::prelude::*;

funcon! {
    Funcon gather(_: values*) : =>values
    Rule gather(V) ~> [V*]
    Rule gather(V*) ~> [V]
}

fn main() {}
