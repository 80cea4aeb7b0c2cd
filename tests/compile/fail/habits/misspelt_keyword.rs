use funcon_core::prelude::*;

funcon! {
    funcon one : =>integers
    Rul one ~> 1
    Builtin Funcon two : =>integers = || 2;
    DataType digits ::= nought
    Funcon three : =>values ~> tuple(one, two, nought)
}

fn main() {}
