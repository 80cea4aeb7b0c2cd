use funcon_core::prelude::*;

funcon! {
    Funcon minus(M: integers, N: integers) : =>integers ~> integer-subtract(M, N, 0)
}

fn main() {}
