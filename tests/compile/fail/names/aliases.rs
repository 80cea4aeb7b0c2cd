use funcon_core::prelude::*;

funcon! {
    Alias add-up = integer-ad
    Alias chicken = egg
    Alias egg = chicken
    Funcon three : =>integers ~> add-up(1, egg)
}

fn main() {}
