use funcon_core::prelude::*;

funcon! {
    Funcon lucky-number : =>integers ~> 7
}

funcon! {
    Funcon lucky-number : =>integers ~> 8
}

fn main() {}
