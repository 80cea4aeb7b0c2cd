use funcon_core::prelude::*;

rule! {
    Funcon one : =>integers
    Rule one ~> #one
    Rule one == 1
    Rule X ~> 1
    Rule one ~>
        /// Just one.
        1
    Assert one ~> 1
    /// Nothing follows.
}

fn main() {}
