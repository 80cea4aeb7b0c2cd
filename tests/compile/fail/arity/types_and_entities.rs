use funcon_core::prelude::*;

funcon! {
    Funcon lookup-in(_: maps(strings)) : =>values
    Rule given-value(V, W) |- lookup-in(M) ---> map-lookup(M, V)
}

fn main() {}
