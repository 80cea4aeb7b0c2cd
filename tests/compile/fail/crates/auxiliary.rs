use funcon_core::prelude::*;
use strict::IN_PENCE;

funcon! {
    Funcon pound : =>integers ~> in-pence(1)
}

fn main() {}
