//! The parts of OCaml that are left out, each known by its first tokens so that the error names it.

use funcon_core::prelude::*;

funcon! {
    Language "OCaml Light"
    Chapter unsupported

    Syntax
        definition ::= ...
            | "module" Reject "modules are not supported: `module`"
            | "open"
                Reject "modules are not supported: `open`; write names in full, as in `List.map`"
            | "include" Reject "modules are not supported: `include`"
            | "class" Reject "classes and objects are not supported: `class`"
            | "external" Reject "`external` declarations are not supported"
            | "#" Reject "toplevel directives are not supported"
            | "[%%" Reject "extension nodes are not supported"
        expr ::= ...
            | "let" "module" Reject "modules are not supported: `let module`"
            | "let" "open" Reject "modules are not supported: `let open`"
            | module-name "." ("(" !(operator-name ")") | "[" | "[|" | "{")
                Reject "modules are not supported: a local `open`"
            | "(" "module" Reject "first-class modules are not supported"
            | "object" Reject "objects are not supported: `object`"
            | "new" Reject "objects are not supported: `new`"
            | expr "#" Reject "objects are not supported: a method call"
            | binding-operator Reject "binding operators such as `let*` are not supported"
            | "[%" Reject "extension nodes are not supported"
        argument ::= ... | label Reject "labelled and optional arguments are not supported"
        parameter ::= ... | label Reject "labelled and optional parameters are not supported"
        pattern ::= ...
            | "(" "module" Reject "first-class modules are not supported"
            | "#" Reject "type patterns such as `#t` are not supported"
        operator-name ::= ...
            | binding-operator Reject "binding operators such as `let*` are not supported"
        typexpr ::= ...
            | "?"? lowercase-ident ":" Reject "labelled and optional parameters are not supported"
            | "<" (lowercase-ident ":" | ".." | ">")
                Reject "objects are not supported: an object type"
            | "(" "module" Reject "first-class modules are not supported"
        type-representation ::= ...
            | ("=" ".." | "+=") Reject "extensible variant types are not supported"
            | "=" "private" Reject "private types are not supported"
    Lexis
        label ::= ('~' | '?') (lowercase-ident | '(')
        binding-operator ::= ("let" | "and") ('*' | '+') operator-char*
}
