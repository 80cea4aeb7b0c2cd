use funcon_core::prelude::*;

funcon! {
    Funcon only(_: values) : =>values
    Rule only({V}) ~> V
    Rule only({K |-> V}) ~> V
}

fn main() {}
