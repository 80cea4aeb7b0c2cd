use funcon_core::prelude::*;

funcon! {
    Funcon when-ready(B: booleans, X: =>values) : =>values ~> if-true-else(B, X)
}

fn main() {}
