use funcon_core::prelude::*;

funcon! {
    Funcon give-up : =>empty-type
    Rule give-up --abrupt(failed)-> stuck
}

fn main() {}
