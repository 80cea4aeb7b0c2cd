use funcon_core::prelude::*;

funcon! {
    Language "Tiny ML"
    Chapter expressions

    Syntax
        E : expr ::= name | constant | "(" expr ")" | "(" operator ")"
            | "[" expr[> sequence] semic-expr* ";"? "]"
            | "!" expr                                 @bang
            | expr "." name                            @field
            | expr argument+                           @application
            | "-" expr                                 @negation
            | expr "**" expr                           @power
            | expr product-op expr                     @product
            | expr sum-op expr                         @sum
            | expr "::" expr                           @cons
            | expr comparison-op expr                  @comparison
            | expr conjunction-op expr                 @conjunction
            | expr comma-expr+                         @tuple
            | "if" expr "then" expr ("else" expr)?     @conditional
            | expr ";" expr?                           @sequence
            | "let" pattern "=" expr "in" expr         @binder
            | "fun" pattern[only > application]+ "->" expr @binder
        A : argument ::= !"-" expr[only > application]
        CE : comma-expr ::= "," expr @tuple
        SE : semic-expr ::= ";" expr[> sequence]

    Rule [[ "(" E ")" ]] : expr = [[ E ]]
    Rule [[ E ";" ]] : expr = [[ E ]]
    Rule [[ "[" E SE* ";" "]" ]] : expr = [[ "[" E SE* "]" ]]
    Rule [[ E1 E2 A A* ]] : expr = [[ ( "(" E1 E2 ")" ) A A* ]]
    Rule [[ "!" E ]] : expr = [[ "deref" E ]]
    Rule [[ E1 "&" E2 ]] : expr = [[ E1 "&&" E2 ]]
    Rule [[ "if" E1 "then" E2 ]] : expr = [[ "if" E1 "then" E2 "else" ( "(" ")" ) ]]
    Rule [[ "fun" P P+ "->" E ]] : expr = [[ "fun" P "->" ( "fun" P+ "->" E ) ]]

    Semantics tree[[ _:expr ]] : =>values
    Rule tree[[ I ]] = text(I)
    Rule tree[[ K ]] = constant[[ K ]]
    Rule tree[[ "(" OP-2 ")" ]] = ["additive", text(OP-2)]
    Otherwise tree[[ "(" OP ")" ]] = ["operator", text(OP)]
    Rule tree[[ "[" E SE* "]" ]] = ["list", elements[[ E SE* ]]]
    Rule tree[[ E "." I ]] = [".", tree[[ E ]], text(I)]
    Rule tree[[ E1 E2 ]] = [tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ "-" E ]] = ["neg", tree[[ E ]]]
    Rule tree[[ E1 "**" E2 ]] = ["**", tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ E1 OP-1 E2 ]] = [text(OP-1), tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ E1 OP-2 E2 ]] = [text(OP-2), tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ E1 OP-3 E2 ]] = [text(OP-3), tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ E1 "&&" E2 ]] = ["and", tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ E1 "::" E2 ]] = ["::", tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ E CE+ ]] = ["tuple", tree[[ E ]], backwards[[ CE+ ]]]
    Rule tree[[ "if" E1 "then" E2 "else" E3 ]] = ["if", tree[[ E1 ]], tree[[ E2 ]], tree[[ E3 ]]]
    Rule tree[[ E1 ";" E2 ]] = [";", tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ "let" P "=" E1 "in" E2 ]] = ["let", pattern[[ P ]], tree[[ E1 ]], tree[[ E2 ]]]
    Rule tree[[ "fun" P "->" E ]] = ["fun", pattern[[ P ]], tree[[ E ]]]

    Semantics elements[[ _:(expr semic-expr*) ]] : (=>values)+
    Rule elements[[ E1 ";" E2 SE* ]] = tree[[ E1 ]], elements[[ E2 SE* ]]
    Rule elements[[ E ]] = tree[[ E ]]

    /// Takes a repetition apart from its end.
    Semantics backwards[[ _:comma-expr* ]] : (=>values)*
    Rule backwards[[ ]] =
    Rule backwards[[ CE* "," E ]] = backwards[[ CE* ]], tree[[ E ]]
}
