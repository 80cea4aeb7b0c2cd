use funcon_core::prelude::*;
use strict::{CHANGE, ROLL, TILL, WORTH};

funcon! {
    Funcon count-up(_: change) : =>integers
    Rule count-up(roll(N)) ~> worth(7)
    Rule till(N) |- count-up(_) ---> N
}

fn main() {}
