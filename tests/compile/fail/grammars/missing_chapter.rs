funcon_core::funcon! {
    Language "Sums"
    Chapters sums
}

mod sums {
    use funcon_core::prelude::*;

    funcon! {
        Language "Sums"
        Chapter sum
        Syntax expr ::= "1"
    }
}

fn main() {}
