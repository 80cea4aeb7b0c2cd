use funcon_core::prelude::*;

funcon! {
    Funcon flip(_: booleans) : =>booleans
    Rule flip(true) ~> false
    Rule flip(true) ~> true

    Funcon equal(_: values, _: values) : =>booleans
    Rule equal(V, V) ~> true
    Rule equal(W, W) ~> false
}

fn main() {}
