use funcon_core::prelude::*;

funcon! {
    Funcon between(_: integers, _: integers, _: integers) : =>booleans
    Rule
        is-less(L, M) == true    is-less(M, N) == true
        ----------------------------------------------
        between(L, M, N) ~> true
    Rule
        integer-add(L, N) ~> K
        K : positive-integers
        M == K
        is-less(K, 9) ~> true
        M : natural-numbers
        -------------------------
        between(L, M, N) ~> false
}

fn main() {}
