//! Annotations that mean nothing at run time: attributes, result types, coercions, locally
//! abstract types, and the signatures of constructors.

use funcon_core::prelude::*;

funcon! {
    Language "OCaml Light"
    Chapter annotations

    Lexis
        attribute ::= "[@" bracketed "]"
        bracketed ::= ('[' bracketed ']' | comment | skipped-literal | ~('[' | ']' | '"'))*

    Syntax
        expr ::= ...
            | "(" expr (":" typexpr)? ":>" typexpr ")"
            | "fun" type-names* parameter+ ":" typexpr[> tuple] "->" expr   @binder
            | "fun" type-names+ parameter* "->" expr                        @binder
        let-binding ::= ...
            | value-name type-names* parameter+ ":" typexpr "=" expr
            | value-name type-names+ parameter+ "=" expr
        TN : type-names ::= "(" "type" typeconstr-name+ ")"
        poly-typexpr ::= ... | "type" typeconstr-name+ "." typexpr
        typexpr ::= ... | typexpr "as" type-variable                        @alias
        type-definition ::= ... | "type" "nonrec" typedef and-typedef*
        constr-decl ::= ... | constr-name ":" typexpr

    Rule [[ "(" E ":>" T ")" ]] : expr = [[ E ]]
    Rule [[ "(" E ":" T1 ":>" T2 ")" ]] : expr = [[ E ]]
    Rule [[ "fun" TN* PAR+ ":" T "->" E ]] : expr = [[ "fun" PAR+ "->" E ]]
    Rule [[ "fun" TN+ "->" E ]] : expr = [[ E ]]
    Rule [[ "fun" TN+ PAR+ "->" E ]] : expr = [[ "fun" PAR+ "->" E ]]
    Rule [[ VN TN* PAR+ ":" T "=" E ]] : let-binding = [[ VN PAR+ "=" E ]]
    Rule [[ VN TN+ PAR+ "=" E ]] : let-binding = [[ VN PAR+ "=" E ]]
    Rule [[ "type" "nonrec" TD ATD* ]] : type-definition = [[ "type" TD ATD* ]]
    Rule [[ CN ":" T1 "->" T2 ]] : constr-decl = [[ CN "of" T1 ]]
    Rule [[ CN ":" T ]] : constr-decl = [[ CN ]]
}
