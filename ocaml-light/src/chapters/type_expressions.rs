//! Chapter 4: type expressions. They are parsed and have no meaning at run time.

use funcon_core::prelude::*;

funcon! {
    Language "OCaml Light"
    Chapter type_expressions

    Syntax
        T : typexpr ::= type-variable
            | "_"
            | "(" typexpr ")"
            | typexpr "->" typexpr                          @arrow
            | typexpr star-typexpr+                         @tuple
            | typeconstr
            | typexpr typeconstr                            @application
            | "(" typexpr comma-typexpr+ ")" typeconstr
        type-variable ::= '\'' _ ident
        star-typexpr ::= "*" typexpr                        @tuple
        comma-typexpr ::= "," typexpr
        PT : poly-typexpr ::= typexpr | type-variable+ "." typexpr
}
