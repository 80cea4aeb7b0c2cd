use funcon_core::prelude::*;

funcon! {
    Funcon store-size : =>integers
    Rule < store-size, store(Sigma) > ---> set-size(dom(Sigam))
}

fn main() {}
