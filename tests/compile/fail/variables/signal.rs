use funcon_core::prelude::*;

funcon! {
    Funcon bail-out(_: values) : =>empty-type
    Rule bail-out(V) --abrupted(W)-> stuck
}

fn main() {}
