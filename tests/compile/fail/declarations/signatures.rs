use funcon_core::prelude::*;

funcon! {
    Funcon no-result(_: integers)
    Funcon bare-type(integers) : =>integers
    Funcon lower(n: integers) : =>integers
    Datatype delays ::= delay(_: =>values) | 3 | never

    Funcon uses : =>values ~> tuple(no-result 1, bare-type 2, lower 3, delay 4, never)
}

fn main() {}
