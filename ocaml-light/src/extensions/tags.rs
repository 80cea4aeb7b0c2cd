//! Polymorphic variants. A tag is a constructor that needs no definition.

use funcon_core::prelude::*;

funcon! {
    Language "OCaml Light"
    Chapter tags

    Lexis TAG : tag-name ::= '`' ident
    Syntax
        constr ::= ... | tag-name
        typexpr ::= ... | "[" ("<" | ">")? "|"? (tag-spec ("|" tag-spec)*)? (">" tag-name+)? "]"
        tag-spec ::= tag-name ("of" "&"? typexpr ("&" typexpr)*)? | typexpr

    Rule value[[ TAG ]] = variant(constr-name[[ TAG ]], tuple( ))
}
