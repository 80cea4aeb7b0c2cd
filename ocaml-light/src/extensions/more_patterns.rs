//! Guards, refutation cases, character ranges, array patterns, `( :: )` as a constructor, and the
//! short forms of record patterns.

use funcon_core::prelude::*;

use crate::runtime::arrays::*;
use crate::runtime::control::*;

funcon! {
    Language "OCaml Light"
    Chapter more_patterns

    Syntax
        case ::= ... | pattern "when" expr "->" expr | pattern "->" "."
        expr ::= ... | "(" "::" ")" "(" expr[> tuple] "," expr[> tuple] ")"
        pattern ::= ...
            | "(" "::" ")" "(" pattern[> tuple] "," pattern[> tuple] ")"
            | char-literal ".." char-literal
            | "[|" pattern semic-pattern* ";"? "|]"
            | "{" field "=" pattern semic-field-pattern* other-fields "}"
            | "{" lowercase-ident semic-field-pattern* other-fields? "}"
        semic-field-pattern ::= ... | ";" lowercase-ident
        OF : other-fields ::= ";" ("_" ";"?)?

    Rule [[ P "->" "." ]] : case = [[ P "->" ("assert" "false") ]]
    Rule [[ "(" "::" ")" "(" E1 "," E2 ")" ]] : expr = [[ E1 "::" E2 ]]
    Rule [[ "(" "::" ")" "(" P1 "," P2 ")" ]] : pattern = [[ P1 "::" P2 ]]
    Rule [[ "[|" P SP* ";" "|]" ]] : pattern = [[ "[|" P SP* "|]" ]]
    Rule [[ "{" F "=" P SFP* OF "}" ]] : pattern = [[ "{" F "=" P SFP* "}" ]]
    Rule [[ "{" LI SFP* OF? "}" ]] : pattern = [[ "{" LI "=" LI SFP* "}" ]]
    Rule [[ ";" LI ]] : semic-field-pattern = [[ ";" LI "=" LI ]]

    Rule match[[ P "when" E1 "->" E2 ]] =
        matching-when(evaluate-pattern[[ P ]], evaluate[[ E1 ]]), evaluate[[ E2 ]]

    Rule evaluate-pattern[[ CL1 ".." CL2 ]] =
        pattern-between(
            unicode-point character-value[[ CL1 ]], unicode-point character-value[[ CL2 ]])
    Rule evaluate-pattern[[ "[|" P SP* "|]" ]] =
        pattern-array(evaluate-semic-pattern-sequence[[ P SP* ]])

    /// Matches the characters from one code to another, whichever is the greater.
    Funcon pattern-between(_: integers, _: integers) : =>patterns
    Rule
        is-less-or-equal(M, N) == true
        ------------------------------
        pattern-between(M: integers, N: integers) ~> pattern abstraction sequential(
            check-true is-less-or-equal(M, unicode-point given),
            check-true is-less-or-equal(unicode-point given, N),
            map( ))
    Rule
        is-less-or-equal(M, N) == false
        -------------------------------
        pattern-between(M: integers, N: integers) ~> pattern-between(N, M)

    /// Matches an array whose present elements match these patterns.
    Funcon pattern-array(P*: values*) : =>patterns
        ~> pattern abstraction sequential(
            check-true is-equal(length vector-elements given, length(P*)),
            match(tuple(array-contents given), tuple(P*)))
}
