use funcon_core::prelude::*;

funcon! {
    Funcon size(_: set(integers)) : =>integers
    Rule size(S: null-value) ~> 0
    Rule size(S: 3) ~> 3
}

fn main() {}
