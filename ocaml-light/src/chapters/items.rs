//! Chapter 11: module implementations, which are the items of a file.
//!
//! `interpret` runs a file as `ocaml FILE` does. `display-item` runs one item and reports on it,
//! as a toplevel does.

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

    /// One computation for each item, which gives its bindings, or `null` if it raised.
    Semantics display-items[[ _:unit-implementation ]] : (=>envs | null-type)*
    Rule display-items[[ ]] = ( )
    Rule display-items[[ MI MI* ]] = display-item[[ MI ]], display-items[[ MI* ]]
    Rule display-items[[ E MI* ]] = display-item[[ ";;" E ]], display-items[[ MI* ]]

    Semantics display-item[[ _:module-item ]] : (=>envs | null-type)?
    Rule display-item[[ ";;" ]] = ( )
    Rule display-item[[ ";;" E ]] = display-raised ocaml-light-evaluate-and-display evaluate[[ E ]]
    Rule display-item[[ "let" "_" "=" E ]] = display-item[[ ";;" E ]]
    Rule display-item[[ LD ]] = display-raised ocaml-light-define-and-display define-values[[ LD ]]
    Rule display-item[[ D ]] = define[[ D ]]
}
