use funcon_core::prelude::*;

funcon! {
    Funcon add-one(_: integers) : =>integers
    Rule add-one(N) ~> integer-add(M, M, 1)

    Funcon offset(_: integers) : =>integers ~> integer-add(N, 1)
}

fn main() {}
