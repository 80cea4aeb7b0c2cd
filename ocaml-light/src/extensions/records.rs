//! Mutable fields, fields named without a value, and records inside constructors.

use funcon_core::prelude::*;

use crate::runtime::declarations::*;
use crate::runtime::records::*;

funcon! {
    Language "OCaml Light"
    Chapter records

    Syntax
        field-decl ::= ... | "mutable" field ":" poly-typexpr
        constr-args ::= ... | record-decl
        field-expr ::= ... | lowercase-ident
        expr ::= ... | expr "." field "<-" expr[>= assignment] @application

    Rule [[ LI ]] : field-expr = [[ LI "=" LI ]]

    Rule evaluate[[ E1 "." F "<-" E2 ]] =
        assign-field(right-to-left(evaluate[[ E1 ]], field-name[[ F ]], evaluate[[ E2 ]]))

    Rule declare-fields[[ "mutable" F ":" PT ]] = mutable-field-name(field-name[[ F ]])
    Rule define-constrs[[ CN "of" RD ]] =
        map-override(define-record[[ RD ]], new-constructor(constr-name[[ CN ]]))
    Rule define-exception[[ "exception" CN "of" RD ]] =
        map-override(define-record[[ RD ]], new-exception(constr-name[[ CN ]]))
}
