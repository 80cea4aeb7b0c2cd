use funcon_core::prelude::*;

funcon! {
    Built-in Funcon halve(_: integers) : =>integers = |n: i64| n / 2;
    Rule halve(1) ~> 1
}

fn main() {}
