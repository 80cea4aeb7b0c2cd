use funcon_core::prelude::*;

funcon! {
    Funcon peek : =>values
    Rule given-value(V?) |- peek ---> [V?]
    Rule given-value( ) |- peek ---> fail
}

fn main() {}
