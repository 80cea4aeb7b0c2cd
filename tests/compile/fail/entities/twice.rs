use funcon_core::prelude::*;

funcon! {
    Funcon shout : =>null-type
    Rule shout --standard-out!(1), standard-out!(2)-> null-value
}

fn main() {}
