use funcon_core::prelude::*;

funcon! {
    Funcon probe(_: integers) : =>values
    Rule probe(1) --store(map( ))-> 1
    Rule < probe(2), environment(Rho) > ---> Rho
    Rule probe(3) --standard-out(3)-> 3
    Rule probe(4) --standard-in!(4)-> 4
    Rule probe(5) ~> given-value
}

fn main() {}
