//! Chapter 7: expressions.
//!
//! Operands, arguments and components are evaluated from right to left, as OCaml's bytecode
//! evaluates them. Nothing here fails: an ill-typed operation is stuck.

use funcon_core::prelude::*;

use super::core_library::*;
use super::values::*;
use crate::runtime::arrays::*;
use crate::runtime::control::*;
use crate::runtime::records::*;

funcon! {
    Language "OCaml Light"
    Chapter expressions

    Syntax
        E : expr ::= value-path
            | constant
            | "(" expr ")"
            | "begin" expr "end"
            | "(" expr ":" typexpr ")"
            | expr comma-expr+                                              @tuple
            | expr "::" expr                                                @cons
            | "[" expr[> sequence] semic-expr* ";"? "]"
            | "[|" expr[> sequence] semic-expr* ";"? "|]"
            | "{" field-expr semic-field-expr* ";"? "}"
            | "{" expr[only > application] "with" field-expr semic-field-expr* ";"? "}"
            | expr argument+                                                @application
            | prefix-symbol expr                                            @prefix
            | "-" expr                                                      @negation
            | "-." expr                                                     @negation
            | expr infix-op-1 expr                                          @power
            | expr infix-op-2 expr                                          @product
            | expr infix-op-3 expr                                          @sum
            | expr infix-op-4 expr                                          @concatenation
            | expr infix-op-5 expr                                          @comparison
            | expr infix-op-6 expr                                          @conjunction
            | expr infix-op-7 expr                                          @disjunction
            | expr infix-op-8 expr                                          @assignment
            | expr "." field                                                @field
            | expr "." "(" expr ")"                                         @field
            | expr "." "(" expr ")" "<-" expr[>= assignment]              @application
            | "if" expr "then" expr ("else" expr)?                          @conditional
            | "while" expr "do" expr "done"
            | "for" pattern "=" expr ("to" | "downto") expr "do" expr "done"
            | expr ";" expr?                                                @sequence
            | "match" expr "with" pattern-matching                          @binder
            | "function" pattern-matching                                   @binder
            | "fun" parameter+ "->" expr                                    @binder
            | "try" expr "with" pattern-matching                            @binder
            | let-definition "in" expr                                      @binder
            | "assert" expr                                                 @application

        A : argument ::= !("-" | "+") expr[only > application]
        PAR : parameter ::= pattern[only > application]

        PM : pattern-matching ::= "|"? case bar-case*
        C : case ::= pattern "->" expr
        BC : bar-case ::= "|" case

        LD : let-definition ::= "let" "rec"? let-binding and-let-binding*
        LB : let-binding ::= pattern "=" expr
            | value-name parameter+ "=" expr
            | pattern ":" poly-typexpr "=" expr
        ALB : and-let-binding ::= "and" let-binding

        CE : comma-expr ::= "," expr                                        @tuple
        SE : semic-expr ::= ";" expr[> sequence]
        FE : field-expr ::= field "=" expr[> sequence]
        SFE : semic-field-expr ::= ";" field-expr

    Rule [[ "(" E ")" ]] : expr = [[ E ]]
    Rule [[ "begin" E "end" ]] : expr = [[ E ]]
    Rule [[ "(" E ":" T ")" ]] : expr = [[ E ]]
    Rule [[ E1 A1 A2 A* ]] : expr = [[ (E1 A1) A2 A* ]]
    Rule [[ PS E ]] : expr = [[ ("(" PS ")") E ]]
    Rule [[ "-" (FL) ]] : expr = [[ ("(" "~-." ")") FL ]]
    Rule [[ "-" E ]] : expr = [[ ("(" "~-" ")") E ]]
    Rule [[ "-." E ]] : expr = [[ ("(" "~-." ")") E ]]
    Rule [[ E1 IO-1 E2 ]] : expr = [[ (("(" IO-1 ")") E1) E2 ]]
    Rule [[ E1 IO-2 E2 ]] : expr = [[ (("(" IO-2 ")") E1) E2 ]]
    Rule [[ E1 IO-3 E2 ]] : expr = [[ (("(" IO-3 ")") E1) E2 ]]
    Rule [[ E1 IO-4 E2 ]] : expr = [[ (("(" IO-4 ")") E1) E2 ]]
    Rule [[ E1 IO-5 E2 ]] : expr = [[ (("(" IO-5 ")") E1) E2 ]]
    Rule [[ E1 "&" E2 ]] : expr = [[ E1 "&&" E2 ]]
    Rule [[ E1 "or" E2 ]] : expr = [[ E1 "||" E2 ]]
    Rule [[ E1 IO-8 E2 ]] : expr = [[ (("(" IO-8 ")") E1) E2 ]]
    Rule [[ E1 "." "(" E2 ")" ]] : expr = [[ (("Array" "." "get") E1) E2 ]]
    Rule [[ E1 "." "(" E2 ")" "<-" E3 ]] : expr = [[ ((("Array" "." "set") E1) E2) E3 ]]
    Rule [[ "if" E1 "then" E2 ]] : expr = [[ "if" E1 "then" E2 "else" ("(" ")") ]]
    Rule [[ E ";" ]] : expr = [[ E ]]
    Rule [[ "fun" P "->" E ]] : expr = [[ "function" P "->" E ]]
    Rule [[ "fun" P PAR+ "->" E ]] : expr = [[ "function" P "->" ("fun" PAR+ "->" E) ]]
    Rule [[ "[" E SE* ";" "]" ]] : expr = [[ "[" E SE* "]" ]]
    Rule [[ "[|" E SE* ";" "|]" ]] : expr = [[ "[|" E SE* "|]" ]]
    Rule [[ "{" FE SFE* ";" "}" ]] : expr = [[ "{" FE SFE* "}" ]]
    Rule [[ "{" E "with" FE SFE* ";" "}" ]] : expr = [[ "{" E "with" FE SFE* "}" ]]
    Rule [[ "|" C BC* ]] : pattern-matching = [[ C BC* ]]
    Rule [[ P ":" PT "=" E ]] : let-binding = [[ P "=" E ]]
    Rule [[ VN PAR+ "=" E ]] : let-binding = [[ VN "=" ("fun" PAR+ "->" E) ]]

    Semantics evaluate[[ _:expr ]] : =>implemented-values
    Rule evaluate[[ VP ]] = bound(value-name[[ VP ]])
    Rule evaluate[[ CNST ]] = value[[ CNST ]]
    Rule evaluate[[ E1 "," E2 CE* ]] =
        tuple(right-to-left(evaluate-comma-sequence[[ E1 "," E2 CE* ]]))
    Rule evaluate[[ E1 "::" E2 ]] = cons(right-to-left(evaluate[[ E1 ]], evaluate[[ E2 ]]))
    Rule evaluate[[ "[" E SE* "]" ]] = [ right-to-left(evaluate-semic-sequence[[ E SE* ]]) ]
    Rule evaluate[[ "[|" E SE* "|]" ]] =
        new-array(right-to-left(evaluate-semic-sequence[[ E SE* ]]))
    Rule evaluate[[ "{" FE SFE* "}" ]] = record(field-values(evaluate-field-sequence[[ FE SFE* ]]))
    Rule evaluate[[ "{" E "with" FE SFE* "}" ]] =
        record-with(evaluate[[ E ]], field-values(evaluate-field-sequence[[ FE SFE* ]]))
    Rule evaluate[[ CSTR E ]] = variant(constr-name[[ CSTR ]], evaluate[[ E ]])
    Otherwise evaluate[[ E1 E2 ]] = apply(right-to-left(evaluate[[ E1 ]], evaluate[[ E2 ]]))
    Rule evaluate[[ E "." F ]] = select-field(evaluate[[ E ]], field-name[[ F ]])
    Rule evaluate[[ E1 "&&" E2 ]] = if-true-else(evaluate[[ E1 ]], evaluate[[ E2 ]], false)
    Rule evaluate[[ E1 "||" E2 ]] = if-true-else(evaluate[[ E1 ]], true, evaluate[[ E2 ]])
    Rule evaluate[[ "if" E1 "then" E2 "else" E3 ]] =
        if-true-else(evaluate[[ E1 ]], evaluate[[ E2 ]], evaluate[[ E3 ]])
    Rule evaluate[[ "while" E1 "do" E2 "done" ]] = while(evaluate[[ E1 ]], effect(evaluate[[ E2 ]]))
    Rule evaluate[[ "for" P "=" E1 "to" E2 "do" E3 "done" ]] =
        count-up(evaluate[[ E1 ]], evaluate[[ E2 ]],
            scope(bind-counter[[ P ]], effect(evaluate[[ E3 ]])))
    Rule evaluate[[ "for" P "=" E1 "downto" E2 "do" E3 "done" ]] =
        count-down(evaluate[[ E1 ]], evaluate[[ E2 ]],
            scope(bind-counter[[ P ]], effect(evaluate[[ E3 ]])))
    Rule evaluate[[ E1 ";" E2 ]] = sequential(effect(evaluate[[ E1 ]]), evaluate[[ E2 ]])
    // The one place where OCaml takes the components of a tuple from left to right.
    Rule evaluate[[ "match" E1 "," E2 CE* "with" PM ]] =
        give(tuple(left-to-right(evaluate-comma-sequence[[ E1 "," E2 CE* ]])),
            select-case(match[[ PM ]],
                throw ocaml-light-match-failure(phrase-file, phrase-line, phrase-column)))
    Rule evaluate[[ "match" E "with" PM ]] =
        give(evaluate[[ E ]],
            select-case(match[[ PM ]],
                throw ocaml-light-match-failure(phrase-file, phrase-line, phrase-column)))
    Rule evaluate[[ "function" VN "->" E ]] =
        function closure scope(bind-value(value-name[[ VN ]], given), evaluate[[ E ]])
    Rule evaluate[[ "function" PM ]] =
        function closure select-case(match[[ PM ]],
            throw ocaml-light-match-failure(phrase-file, phrase-line, phrase-column))
    Rule evaluate[[ "try" E "with" PM ]] =
        handle-thrown(evaluate[[ E ]], select-case(match[[ PM ]], throw(given)))
    Rule evaluate[[ LD "in" E ]] = scope(define-values[[ LD ]], evaluate[[ E ]])
    Rule evaluate[[ "assert" E ]] =
        if-true-else(evaluate[[ E ]], null,
            throw ocaml-light-assert-failure(phrase-file, phrase-line, phrase-column))

    Semantics bind-counter[[ _:pattern ]] : integers=>environments
    Rule bind-counter[[ VN ]] = bind-value(value-name[[ VN ]], given)
    Rule bind-counter[[ "_" ]] = map( )
    Otherwise bind-counter[[ P ]] = Reject "the counter of a `for` loop is a name or `_`"

    // Expression sequences and maps

    Semantics evaluate-comma-sequence[[ _:(expr comma-expr*) ]] : (=>implemented-values)+
    Rule evaluate-comma-sequence[[ E1 "," E2 CE* ]] =
        evaluate[[ E1 ]], evaluate-comma-sequence[[ E2 CE* ]]
    Rule evaluate-comma-sequence[[ E ]] = evaluate[[ E ]]

    Semantics evaluate-semic-sequence[[ _:(expr semic-expr*) ]] : (=>implemented-values)+
    Rule evaluate-semic-sequence[[ E1 ";" E2 SE* ]] =
        evaluate[[ E1 ]], evaluate-semic-sequence[[ E2 SE* ]]
    Rule evaluate-semic-sequence[[ E ]] = evaluate[[ E ]]

    Semantics evaluate-field-sequence[[ _:(field-expr semic-field-expr*) ]] : (=>envs)+
    Rule evaluate-field-sequence[[ FE1 ";" FE2 SFE* ]] =
        evaluate-field-sequence[[ FE1 ]], evaluate-field-sequence[[ FE2 SFE* ]]
    Rule evaluate-field-sequence[[ F "=" E ]] = bind-value(field-name[[ F ]], evaluate[[ E ]])

    // Matching

    /// Two computations for each case: its test, and its body.
    Semantics match[[ _:pattern-matching ]] : (implemented-values=>values)+
    Rule match[[ C1 "|" C2 BC* ]] = match[[ C1 ]], match[[ C2 BC* ]]
    Rule match[[ P "->" E ]] = matching(evaluate-pattern[[ P ]]), evaluate[[ E ]]

    // Value definitions

    Semantics define-values[[ _:let-definition ]] : =>environments
    Rule define-values[[ "let" LB ALB* ]] = define-values-nonrec[[ LB ALB* ]]
    Rule define-values[[ "let" "rec" LB ALB* ]] =
        recursive(set(bound-ids-sequence[[ LB ALB* ]]), define-values-nonrec[[ LB ALB* ]])

    Semantics define-values-nonrec[[ _:(let-binding and-let-binding*) ]] : =>environments
    Rule define-values-nonrec[[ LB1 "and" LB2 ALB* ]] =
        collateral(define-values-nonrec[[ LB1 ]], define-values-nonrec[[ LB2 ALB* ]])
    Rule define-values-nonrec[[ VN "=" E ]] = bind-value(value-name[[ VN ]], evaluate[[ E ]])
    Rule define-values-nonrec[[ P "=" E ]] =
        match-or-throw(evaluate[[ E ]], evaluate-pattern[[ P ]],
            ocaml-light-match-failure(phrase-file, phrase-line(P), phrase-column(P)))

    Semantics bound-ids-sequence[[ _:(let-binding and-let-binding*) ]] : ids+
    Rule bound-ids-sequence[[ LB ]] = bound-id[[ LB ]]
    Rule bound-ids-sequence[[ LB1 "and" LB2 ALB* ]] =
        bound-id[[ LB1 ]], bound-ids-sequence[[ LB2 ALB* ]]

    Semantics bound-id[[ _:let-binding ]] : ids
    Rule bound-id[[ VN "=" E ]] = value-name[[ VN ]]
    Otherwise bound-id[[ LB ]] = Reject "only a name can stand on the left of `let rec`"
}
