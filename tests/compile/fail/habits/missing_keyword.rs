use funcon_core::prelude::*;

funcon! {
    Funcon one : =>integers
    one ~> 1

    Funcon two(_: values) : =>integers
    Rule two(true) ~> 2
         two(false) ~> 2
}

fn main() {}
