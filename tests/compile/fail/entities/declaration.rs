use funcon_core::prelude::*;

funcon! {
    Entity fuel(_: integers)
    Entity < _, tickets(_: integers?) > ---> < _, ticket(_: integers?) >

    Funcon gauge : =>values
    Rule fuel(N) |- < gauge, tickets(M) > ---> tuple(M, N)
}

fn main() {}
