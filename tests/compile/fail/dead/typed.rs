use funcon_core::prelude::*;

funcon! {
    Funcon sign(_: values) : =>values
    Rule sign(N: integers) ~> 1
    Rule sign(0) ~> 0
    Rule sign(_: values) ~> 2
    Rule sign(V) ~> 3
}

fn main() {}
