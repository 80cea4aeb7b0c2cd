use funcon_core::prelude::*;

funcon! {
    Funcon a : =>values ~> 1u8
    Funcon b : =>values ~> b"bytes"
    Funcon c : =>values ~> 1e999
    Funcon d : =>values ~> {1 |-> 2, 3}
}

fn main() {}
