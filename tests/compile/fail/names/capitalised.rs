use funcon_core::prelude::*;

funcon! {
    Funcon Double(N: integers) : =>integers ~> integer-add(N, N)
    Funcon four : =>integers ~> double(2)
    Funcon five : =>integers ~> INTEGER_ADD(2, 3)
}

fn main() {}
