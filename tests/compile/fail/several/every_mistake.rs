use funcon_core::prelude::*;

funcon! {
    Funcon mix(_: integers) : =>integers
    Rule mix(0) ~> integer-negat(1)
    Rule mix(1) ~> integer-add(integer-subtract(1), integer-power(2), "three", N)
    Rule mix(2) -> 2
    Rule mix(3) ~> (1 2)
    Rule abrupted(V) |- mix(4) ---> V
}

funcon! {
    Funcon user : =>integers ~> mix(5)
}

fn main() {}
