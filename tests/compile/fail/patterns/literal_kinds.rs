use funcon_core::prelude::*;

funcon! {
    Funcon wrong(_: integers, _: strings) : =>values
    Rule wrong('c', "") ~> if-true-else(1, 2, 3)
    Rule wrong(1, 2.5) ~> natural-successor(-1)
    Rule wrong(true, _) ~> scope({ }, bound 7)
    Rule wrong(_, _) ~> list-append("ab", {1})
}

fn main() {}
