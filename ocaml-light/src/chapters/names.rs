//! Chapter 3: names.
//!
//! An identifier is the text of its name: `"x"`, `"(+)"`, `"Some"`, `"List.map"`.

use funcon_core::prelude::*;

funcon! {
    Language "OCaml Light"
    Chapter names

    // Naming objects

    Syntax
        VN : value-name ::= lowercase-ident | "(" operator-name ")"
        operator-name ::= prefix-symbol | infix-op
        infix-op ::= infix-op-1 | infix-op-2 | infix-op-3 | infix-op-4
            | infix-op-5 | infix-op-6 | infix-op-7 | infix-op-8

    Lexis
        IO-1 : infix-op-1 ::= "**" operator-char* | "lsl" | "lsr" | "asr"
        IO-2 : infix-op-2 ::= '*' (!'*' operator-char+)? | ('/' | '%') operator-char*
            | "mod" | "land" | "lor" | "lxor"
        IO-3 : infix-op-3 ::= ('+' | '-') operator-char*
        IO-4 : infix-op-4 ::= ('@' | '^') operator-char*
        IO-5 : infix-op-5 ::= ('=' | '<' | '>' | '$') operator-char*
            | '|' !'|' operator-char+ | "||" operator-char+
            | '&' !'&' operator-char+ | "&&" operator-char+
            | "!="
        infix-op-6 ::= "&" | "&&"
        infix-op-7 ::= "or" | "||"
        IO-8 : infix-op-8 ::= ":="

    Syntax
        CN : constr-name ::= capitalized-ident
        TCN : typeconstr-name ::= lowercase-ident
        field-name ::= lowercase-ident
        MN : module-name ::= capitalized-ident

    // Referring to named objects

    Syntax
        VP : value-path ::= value-name
        CSTR : constr ::= constr-name
        typeconstr ::= typeconstr-name
        F : field ::= field-name

    Semantics value-name[[ _:value-path ]] : =>ids
    Rule value-name[[ VP ]] = text(VP)

    Semantics constr-name[[ _:constr ]] : =>ids
    Rule constr-name[[ CSTR ]] = text(CSTR)

    Semantics field-name[[ _:field ]] : =>ids
    Rule field-name[[ F ]] = text(F)
}
