use funcon_core::prelude::*;

funcon! {
    Funcon arrow(_: integers) : =>integers
    Rule arrow(1) -> 1
    Rule arrow(2) --> 2
    Rule arrow(3) = 3
    Rule arrow(4) => 4
    Rule
        N != 5
        -------------
        arrow(N) ~> N

    Funcon six : =>integers -> 6
}

fn main() {}
