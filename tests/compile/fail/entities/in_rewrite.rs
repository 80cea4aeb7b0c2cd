use funcon_core::prelude::*;

funcon! {
    Funcon here : =>environments
    Rule environment(Rho) |- here ~> Rho

    Funcon checked-store : =>values
    Rule
        < fresh-atom, store(map( )) > ~> A
        ----------------------------------
        checked-store ---> A
}

fn main() {}
