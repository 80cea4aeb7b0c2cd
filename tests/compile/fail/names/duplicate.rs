use funcon_core::prelude::*;

funcon! {
    Datatype suits ::= hearts | spades | hearts
    Funcon trump-suit : =>suits ~> hearts
    Funcon trump-suit : =>suits ~> spades
    Alias suits = trump-suit
}

fn main() {}
