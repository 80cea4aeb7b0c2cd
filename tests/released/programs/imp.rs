//! The program of the tutorial.

use funcon_core::prelude::*;

funcon! {
    /// Runs `X` as many times as `N` says.
    Funcon repeat-times(_: integers, _: =>null-type) : =>null-type
    Rule
        is-greater(N, 0) == true
        -----------------------------------------------------------------------------------
        repeat-times(N: integers, X) ~> sequential(X, repeat-times(integer-subtract(N, 1), X))
    Rule
        is-greater(N, 0) == false
        ------------------------------------------
        repeat-times(N: integers, _) ~> null-value
}

funcon! {
    Language "Imp"

    Syntax
        program ::= statement*
        S : statement ::= "var" name "=" expr ";"
            | name "=" expr ";"
            | "print" expr ";"
            | "if" expr block ("else" block)?
            | "while" expr block
            | "repeat" expr block
            | "both" block block
        B : block ::= "{" statement* "}"
        E : expr ::= number | name | "read" | "(" expr ")"
            | expr "*" expr  @product
            | expr "+" expr  @sum
            | expr "-" expr  @sum
            | expr "<" expr  @comparison
    Precedence left product > left sum > comparison

    Lexis
        I : name ::= ('a'-'z')+
        N : number ::= ('0'-'9')+
        comment ::= "#" (~'\n')*
    Layout ' ' | '\t' | '\n' | comment

    Rule [[ "(" E ")" ]] : expr = [[ E ]]
    Rule [[ "if" E B ]] : statement = [[ "if" E B "else" "{" "}" ]]

    Semantics value[[ _:expr ]] : =>values
    Rule value[[ N ]] = decimal-natural(text(N))
    Rule value[[ I ]] = assigned(variable-named(text(I)))
    Rule value[[ "read" ]] = read
    Rule value[[ E1 "*" E2 ]] = integer-multiply(value[[ E1 ]], value[[ E2 ]])
    Rule value[[ E1 "+" E2 ]] = integer-add(value[[ E1 ]], value[[ E2 ]])
    Rule value[[ E1 "-" E2 ]] = integer-subtract(value[[ E1 ]], value[[ E2 ]])
    Rule value[[ E1 "<" E2 ]] = is-less(value[[ E1 ]], value[[ E2 ]])

    Semantics execute[[ _:statement* ]] : =>null-type
    Rule execute[[ ]] = null-value
    Rule execute[[ "var" I "=" E ";" S* ]] =
        scope(bind(text(I), allocate-initialised-variable(values, value[[ E ]])), execute[[ S* ]])
    Rule execute[[ I "=" E ";" ]] = assign(variable-named(text(I)), value[[ E ]])
    Rule execute[[ "print" E ";" ]] = print(value[[ E ]], "\n")
    Rule execute[[ "if" E B1 "else" B2 ]] = if-true-else(value[[ E ]], enter[[ B1 ]], enter[[ B2 ]])
    Rule execute[[ "while" E B ]] = while-true(value[[ E ]], enter[[ B ]])
    Rule execute[[ "repeat" E B ]] = repeat-times(value[[ E ]], enter[[ B ]])
    Rule execute[[ "both" B1 B2 ]] = effect(enter[[ B1 ]], enter[[ B2 ]])
    Rule execute[[ S S+ ]] = sequential(execute[[ S ]], execute[[ S+ ]])

    Semantics enter[[ _:block ]] : =>null-type
    Rule enter[[ "{" S* "}" ]] = execute[[ S* ]]

    Semantics start[[ _:program ]] : =>null-type
    Rule start[[ S* ]] = execute[[ S* ]]

    /// The variable that a name stands for.
    Funcon variable-named(I: identifiers) : =>variables
        ~> else(bound(I), throw(string-append("undeclared variable ", I)))
}

fn main() -> std::process::ExitCode {
    funcon_core::cli::language_main(&IMP, "start")
}
