use funcon_core::prelude::*;

funcon! {
    Funcon quietly(_: =>values) : =>values
    Rule
        X --abrupetd( )-> X1
        ---------------------------
        quietly(X) ---> quietly(X1)
}

fn main() {}
