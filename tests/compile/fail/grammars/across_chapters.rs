funcon_core::funcon! {
    Language "Sums"
    Chapters numbers, sums
}

mod numbers {
    use funcon_core::prelude::*;

    funcon! {
        Language "Sums"
        Chapter numbers
        Syntax E : expr ::= number
        Lexis N : number ::= ('0'-'9')+
        Semantics value[[ _:expr ]] : =>integers
    }
}

mod sums {
    use funcon_core::prelude::*;

    funcon! {
        Language "Sum"
        Chapter sums
        Syntax expr ::= ... | "-" expr
        Rule value[[ "-" E ]] = integer-negate(value[[ E ]])
        Rule value[[ "+" E ]] = value[[ E ]]
    }
}

fn main() {}
