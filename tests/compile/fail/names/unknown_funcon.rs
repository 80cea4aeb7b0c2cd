use funcon_core::prelude::*;

funcon! {
    Funcon bind-x : =>patterns ~> pattern-bnd("x")
}

fn main() {}
