use funcon_core::prelude::*;

funcon! {
    Funcon two-less(_: natural-numbers) : =>natural-numbers
    Rule
        natural-predecessor(M) ~> K;  natural-predecessor(N) ~> M
        ---------------------------------------------------------
        two-less(N) ~> K

    Funcon only(V: T, T: types) : =>T ~> V
}

fn main() {}
