//! Chapter 11: module implementations, which are the items of a file.
//!
//! `interpret` runs a file as `ocaml FILE` does. `item-outcomes` gives a computation for each
//! item, for a toplevel to run and report on.

use funcon_core::prelude::*;

use crate::runtime::control::*;
use crate::runtime::display::*;

funcon! {
    Language "OCaml Light"
    Chapter items

    Syntax
        unit-implementation ::= expr? module-item*
        MI : module-item ::= definition | ";;" expr | ";;"
        D : definition ::= let-definition | type-definition | exception-definition

    Semantics interpret[[ _:unit-implementation ]] : =>null-type
    Rule interpret[[ MI* ]] = report-uncaught scope-items(define-or-evaluate-items[[ MI* ]], null)
    Rule interpret[[ E MI* ]] =
        report-uncaught scope-items(
            define-or-evaluate-items[[ ";;" E ]], define-or-evaluate-items[[ MI* ]], null)

    Semantics define-or-evaluate-items[[ _:(module-item*) ]] : (=>envs)*
    Rule define-or-evaluate-items[[ ]] = ( )
    Rule define-or-evaluate-items[[ ";;" MI* ]] = define-or-evaluate-items[[ MI* ]]
    Rule define-or-evaluate-items[[ D MI* ]] = define[[ D ]], define-or-evaluate-items[[ MI* ]]
    Rule define-or-evaluate-items[[ ";;" E MI* ]] =
        no-bindings(evaluate[[ E ]]), define-or-evaluate-items[[ MI* ]]

    Semantics define[[ _:definition ]] : =>envs
    Rule define[[ LD ]] = define-values[[ LD ]]
    Rule define[[ TDS ]] = define-types[[ TDS ]]
    Rule define[[ ED ]] = define-exception[[ ED ]]

    Semantics item-outcomes[[ _:unit-implementation ]] : (=>item-outcomes)*
    Rule item-outcomes[[ ]] = ( )
    Rule item-outcomes[[ MI MI* ]] = item-outcome[[ MI ]], item-outcomes[[ MI* ]]
    Rule item-outcomes[[ E MI* ]] = item-outcome[[ ";;" E ]], item-outcomes[[ MI* ]]

    Semantics item-outcome[[ _:module-item ]] : (=>item-outcomes)?
    Rule item-outcome[[ ";;" ]] = ( )
    Rule item-outcome[[ ";;" E ]] = handle-thrown(evaluated-item evaluate[[ E ]], raised-item given)
    Rule item-outcome[[ "let" "_" "=" E ]] = item-outcome[[ ";;" E ]]
    Rule item-outcome[[ LD ]] = handle-thrown(defined-item define-values[[ LD ]], raised-item given)
    Rule item-outcome[[ D ]] = declared-item define[[ D ]]
}
