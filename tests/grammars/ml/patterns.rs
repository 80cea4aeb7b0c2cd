use funcon_core::prelude::*;

funcon! {
    Language "Tiny ML"
    Chapter patterns

    Syntax
        P : pattern ::= name | constant | "(" pattern ")"
            | pattern "as" name        @alias
            | pattern comma-pattern+   @tuple
            | pattern "::" pattern     @cons
        CP : comma-pattern ::= "," pattern @tuple

    Rule [[ "(" P ")" ]] : pattern = [[ P ]]

    Semantics pattern[[ _:pattern ]] : =>values
    Rule pattern[[ I ]] = text(I)
    Rule pattern[[ K ]] = constant[[ K ]]
    Rule pattern[[ P "as" I ]] = ["as", pattern[[ P ]], text(I)]
    Rule pattern[[ P1 "," P2 CP* ]] = ["tuple", components[[ P1 "," P2 CP* ]]]
    Rule pattern[[ P1 "::" P2 ]] = ["::", pattern[[ P1 ]], pattern[[ P2 ]]]

    Semantics components[[ _:(pattern comma-pattern*) ]] : (=>values)+
    Rule components[[ P1 "," P2 CP* ]] = pattern[[ P1 ]], components[[ P2 CP* ]]
    Rule components[[ P ]] = pattern[[ P ]]
}
