use funcon_core::prelude::*;

rule! {
    M == 1, N == 2
    ---------------------
    is-less(M, N) ~> true
}

fn main() {}
