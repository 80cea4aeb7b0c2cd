use funcon_core::prelude::*;

funcon! {
    Funcon smaller(_: integers, _: integers) : =>integers
    Rule
        is-less(M, N) == true
        smaller(M, N) ~> M
}

fn main() {}
