use funcon_core::prelude::*;

funcon! {
    Funcon spliced(X: =>values*) : =>values
        ~> [is-less X, is-less X, is-less X, is-less X, is-less X, is-less X]
    Funcon right(N: integers) : =>values
        ~> [not true, not true, not true, not true, not true, nat-succ 1, nat-succ 1, nat-succ 1, nat-succ 1, nat-succ 1]
    Funcon wrong(X: integers) : =>values
        ~> [is-less X, not null, nat-succ -1, integer-negate true]
}

fn main() {}
