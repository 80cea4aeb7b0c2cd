use funcon_core::prelude::*;

funcon! {
    Type sizes ::= small | large
    Funcon grow(_: values) : =>values
    Rule grow(small) ~> large ----
    Rule X ---> X1 ==== grow(X) ---> grow(X1)
    Rule grow(N) ~> natural-successor(N) 1
    Rule grow(large) --abrupted-> stuck
}

fn main() {}
