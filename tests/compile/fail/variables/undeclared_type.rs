use funcon_core::prelude::*;

funcon! {
    Funcon keys(_: maps(Key, T)) : =>sets(Key)
}

fn main() {}
