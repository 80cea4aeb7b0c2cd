use funcon_core::Term;
use funcon_core::prelude::*;

fn mistakes() -> [Term; 2] {
    [term!(integer-negate), term!(print bound "x" "y")]
}

fn main() {}
