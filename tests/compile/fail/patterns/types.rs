use funcon_core::prelude::*;

funcon! {
    Funcon is-text(_: values) : =>booleans
    Rule is-text(strings) ~> true
    Rule is-text(~strings) ~> false
}

fn main() {}
