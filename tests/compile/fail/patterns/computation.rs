use funcon_core::prelude::*;

funcon! {
    Funcon halve(_: integers) : =>integers
    Rule halve(integer-add(N, N)) ~> N
    Rule
        integer-divide(N, 2) ~> checked(M)
        ----------------------------------
        halve(N) ~> M
}

fn main() {}
