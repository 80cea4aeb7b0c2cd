use funcon_core::prelude::*;

funcon! {
    Funcon gather(V: values*) : =>values ~> [V]
    Funcon both(V: values, V: values) : =>values ~> V
}

fn main() {}
