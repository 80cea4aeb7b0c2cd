use funcon_core::prelude::*;

funcon! {
    Language "Sums"
    Syntax expr ::= "1" | expr "+" expr
    Syntax SDF r"
        context-free syntax
        ``expr ::= expr '-' expr`` {left}
    "
}

funcon! {
    Language "Products"
    Syntax expr ::= "1" | expr "*" expr @product
    Syntax SDF ""
}

funcon! {
    Language "Ones"
    Syntax expr ::= "1"
    Syntax SDF /* context-free syntax */
}

fn main() {}
