use funcon_core::Term;
use funcon_core::prelude::*;

fn mistakes(n: i64) -> [Term; 2] {
    [term!(integer-add(N, #n)), term!(integer-add(#m, 1))]
}

fn main() {}
