use funcon_core::prelude::*;

funcon! {
    Funcon inverse(N: integers) : =>integers? ~> integer-divide(1, N)
    Rule inverse(0) ~> 0
}

fn main() {}
