//! A new entity: fuel that computations burn. Every other funcon passes it on untouched.
//!
//! ```text
//! $ cargo run --example entity -- run -e 'sequential(refuel 3, else(while-true(true, sequential(burn, print "go ")), print "stop"))'
//! go go go stop
//! ```

use funcon_core::prelude::*;

funcon! {
    /// What is left to burn. It is mutable, and starts with no value.
    Entity < _, fuel(_: natural-numbers?) > ---> < _, fuel(_: natural-numbers?) >

    /// Sets the fuel.
    Funcon refuel(_: natural-numbers) : =>null-type
    Rule < refuel(N: natural-numbers), fuel(_?) > ---> < null-value, fuel(N) >

    /// Burns one unit, or fails if there is none.
    Funcon burn : =>null-type
    Rule
        natural-predecessor(N) ~> M
        ---------------------------------------------------------------------
        < burn, fuel(N: positive-integers) > ---> < null-value, fuel(M) >
    Rule < burn, fuel(0) > ---> < fail, fuel(0) >
    Rule < burn, fuel( ) > ---> < fail, fuel( ) >
}

fn main() -> std::process::ExitCode {
    funcon_core::cli::main()
}
