use funcon_core::prelude::*;

funcon! {
    Built-in Funcon bodiless(_: integers) : =>integers
    Built-in Funcon lazy(_: =>integers) : =>integers = |n: i64| n;
    Built-in Funcon unknown(_: integers) : =>integers = no_such_function;
    Funcon native(_: integers) : =>integers = |n: i64| n;
}

fn main() {}
