use funcon_core::prelude::*;

funcon! {
    Funcon same(_: values) : =>values
    Rule same(0) ~> _
    Rule same(1) ~> tuple(_)
    Rule same(V) ~> tuple(V: values)
}

fn main() {}
