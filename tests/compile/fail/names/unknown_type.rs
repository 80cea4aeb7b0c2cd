use funcon_core::prelude::*;

funcon! {
    Funcon double(N: integrs) : =>integers ~> integer-add(N, N)
}

fn main() {}
