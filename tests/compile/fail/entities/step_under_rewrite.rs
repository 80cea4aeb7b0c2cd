use funcon_core::prelude::*;

funcon! {
    Funcon wrap(_: =>values) : =>values
    Rule
        X ---> X1
        -------------------
        wrap(X) ~> wrap(X1)
}

fn main() {}
