use funcon_core::prelude::*;

funcon! {
    Datatype pairs ::= pair(_: values, _: values)
    Funcon swap(_: pairs) : =>pairs
    Rule swap(A, B) ~> pair(B, A)
    Rule swap(pair(A)) ~> pair(A, A)
}

fn main() {}
