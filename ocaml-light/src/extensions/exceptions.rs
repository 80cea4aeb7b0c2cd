//! Local exceptions, and `exception` cases in `match`.
//!
//! A `match` with such a case is a production of its own: it is the longer reading only then.
//! Its cases match the outcome of the expression, so they all run outside the handler.

use funcon_core::prelude::*;

use crate::chapters::core_library::*;
use crate::runtime::control::*;

funcon! {
    Language "OCaml Light"
    Chapter exceptions

    Syntax
        expr ::= ...
            | "let" exception-definition "in" expr                          @binder
            | "match" expr "with" "|"? outcome-case bar-outcome-case*       @binder
        OCS : outcome-case ::= outcome-pattern ("when" expr)? "->" expr
        BOC : bar-outcome-case ::= "|" outcome-case
        OP : outcome-pattern ::= pattern
            | "exception" pattern[> alternative]
            | "(" outcome-pattern ")"
            | outcome-pattern "|" outcome-pattern                           @alternative

    Rule [[ "(" OP ")" ]] : outcome-pattern = [[ OP ]]
    Rule [[ "match" E "with" "|" OCS BOC* ]] : expr = [[ "match" E "with" OCS BOC* ]]

    Rule evaluate[[ "let" ED "in" E ]] = scope(define-exception[[ ED ]], evaluate[[ E ]])
    Rule evaluate[[ "match" E "with" OCS BOC* ]] =
        give(handle-thrown(normal-outcome(evaluate[[ E ]]), raised-outcome(given)),
            select-case(match-outcome[[ OCS BOC* ]],
                throw unmatched-outcome(given,
                    ocaml-light-match-failure(phrase-file, phrase-line, phrase-column))))

    Semantics match-outcome[[ _:(outcome-case bar-outcome-case*) ]] : (outcomes=>values)+
    Rule match-outcome[[ OCS1 "|" OCS2 BOC* ]] =
        match-outcome[[ OCS1 ]], match-outcome[[ OCS2 BOC* ]]
    Rule match-outcome[[ OP "->" E ]] = matching(evaluate-outcome-pattern[[ OP ]]), evaluate[[ E ]]
    Rule match-outcome[[ OP "when" E1 "->" E2 ]] =
        matching-when(evaluate-outcome-pattern[[ OP ]], evaluate[[ E1 ]]), evaluate[[ E2 ]]

    Semantics evaluate-outcome-pattern[[ _:outcome-pattern ]] : =>patterns
    Rule evaluate-outcome-pattern[[ P ]] = normal-outcome(evaluate-pattern[[ P ]])
    Rule evaluate-outcome-pattern[[ "exception" P ]] = raised-outcome(evaluate-pattern[[ P ]])
    Rule evaluate-outcome-pattern[[ OP1 "|" OP2 ]] =
        pattern-else(evaluate-outcome-pattern[[ OP1 ]], evaluate-outcome-pattern[[ OP2 ]])

    /// How the evaluation of an expression ended.
    Datatype outcomes ::= normal-outcome(_: values) | raised-outcome(_: values)

    /// What to raise when no case matches an outcome: its own exception, or else the second.
    Funcon unmatched-outcome(_: outcomes, _: values) : =>values
    Rule unmatched-outcome(raised-outcome(V), _: values) ~> V
    Rule unmatched-outcome(normal-outcome(_), V: values) ~> V
}
