use funcon_core::prelude::*;

funcon! {
    Funcon spread(_: values*) : =>values
    Rule spread( ) ~> else(fail)
    Rule spread(V) ~> not((V, V))
    Rule spread(V, W?) ~> if-true-else(V, W?)
    Rule spread(V+) ~> is-equal(1, 2, V+)
}

fn main() {}
