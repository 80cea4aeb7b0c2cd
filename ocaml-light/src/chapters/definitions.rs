//! Chapter 8: type and exception definitions.
//!
//! A definition binds its constructors, and records the order of its constructors or fields for
//! comparing and printing.

use funcon_core::prelude::*;

use crate::runtime::declarations::*;

funcon! {
    Language "OCaml Light"
    Chapter definitions

    Syntax
        TDS : type-definition ::= "type" typedef and-typedef*
        ATD : and-typedef ::= "and" typedef
        TD : typedef ::= type-params? typeconstr-name type-information
        type-information ::= type-equation? type-representation? type-constraint*
        TE : type-equation ::= "=" typexpr
        type-representation ::= "=" "|"? constr-decl bar-constr-decl* | "=" record-decl
        BCD : bar-constr-decl ::= "|" constr-decl
        TPS : type-params ::= type-param | "(" type-param ("," type-param)* ")"
        type-param ::= ("+" | "-")? "!"? (type-variable | "_")
        RD : record-decl ::= "{" field-decl semic-field-decl* ";"? "}"
        SFD : semic-field-decl ::= ";" field-decl
        CD : constr-decl ::= constr-name ("of" constr-args)?
        constr-args ::= typexpr
        FD : field-decl ::= field ":" poly-typexpr
        ED : exception-definition ::= "exception" constr-decl | "exception" constr-name "=" constr
        TC : type-constraint ::= "constraint" typexpr "=" typexpr

    Rule [[ "=" "|" CD BCD* ]] : type-representation = [[ "=" CD BCD* ]]
    Rule [[ "{" FD SFD* ";" "}" ]] : record-decl = [[ "{" FD SFD* "}" ]]

    // Type definitions

    Semantics define-types[[ _:type-definition ]] : =>environments
    Rule define-types[[ "type" TD ATD* ]] = map-override(define-typedefs[[ TD ATD* ]])

    /// The last type comes first, so that its constructors hide those of the others.
    Semantics define-typedefs[[ _:(typedef and-typedef*) ]] : (=>environments)+
    Rule define-typedefs[[ TD1 "and" TD2 ATD* ]] =
        define-typedefs[[ TD2 ATD* ]], define-typedefs[[ TD1 ]]
    Rule define-typedefs[[ TPS? TCN TE? "=" CD BCD* TC* ]] =
        variant-type(define-constrs[[ CD BCD* ]])
    Rule define-typedefs[[ TPS? TCN TE? "=" RD TC* ]] = define-record[[ RD ]]
    Rule define-typedefs[[ TPS? TCN TE? TC* ]] = map( )

    Semantics define-constrs[[ _:(constr-decl bar-constr-decl*) ]] : (=>environments)+
    Rule define-constrs[[ CD1 "|" CD2 BCD* ]] =
        define-constrs[[ CD1 ]], define-constrs[[ CD2 BCD* ]]
    Rule define-constrs[[ CN ]] = new-constructor(constr-name[[ CN ]])
    Rule define-constrs[[ CN "of" T ]] = new-constructor(constr-name[[ CN ]])

    Semantics define-record[[ _:record-decl ]] : =>environments
    Rule define-record[[ "{" FD SFD* "}" ]] = record-type(declare-fields[[ FD SFD* ]])

    Semantics declare-fields[[ _:(field-decl semic-field-decl*) ]] : (=>ids)+
    Rule declare-fields[[ FD1 ";" FD2 SFD* ]] =
        declare-fields[[ FD1 ]], declare-fields[[ FD2 SFD* ]]
    Rule declare-fields[[ F ":" PT ]] = field-name[[ F ]]

    // Exception definitions

    Semantics define-exception[[ _:exception-definition ]] : =>environments
    Rule define-exception[[ "exception" CN ]] = new-exception(constr-name[[ CN ]])
    Rule define-exception[[ "exception" CN "of" T ]] = new-exception(constr-name[[ CN ]])
    Rule define-exception[[ "exception" CN "=" CSTR ]] =
        renamed-exception(constr-name[[ CN ]], bound(constr-name[[ CSTR ]]))
}
