use funcon_core::prelude::*;

funcon! {
    Funcon why : =>values
    Rule abrupted(V) |- why ---> V
}

fn main() {}
