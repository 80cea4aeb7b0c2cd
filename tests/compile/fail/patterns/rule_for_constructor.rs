use funcon_core::prelude::*;

funcon! {
    Datatype peano ::= zero | succ(_: peano) | pred(_: peano)
    Rule succ(pred(N)) ~> N
}

fn main() {}
