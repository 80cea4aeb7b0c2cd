//! Funcons that are easy to get stuck on. The snapshots name lines of this file.

use funcon_core::Fault;
use funcon_core::prelude::*;

funcon! {
    Funcon describe(_: values) : =>strings
    Rule describe(_: integers) ~> "a number"
    Rule describe(_: booleans) ~> "a truth value"

    Funcon halve(_: integers) : =>integers
    Rule
        integer-modulo(N, 2) == 0
        ------------------------------------------
        halve(N: integers) ~> integer-divide(N, 2)

    Funcon is-named(_: values) : =>booleans
    Rule
        describe(V) == "a name"
        ---------------------------
        is-named(V: values) ~> true
    Rule is-named(_: integers) ~> false

    Entity volume(_: integers?) |- _ ---> _
    Funcon is-loud : =>booleans
    Rule volume(N: integers) |- is-loud ---> is-greater(N, 10)

    Built-in Funcon root(_: integers) : =>integers =
        |n: i64| n.checked_isqrt().ok_or_else(|| Fault::new("a negative number has no root"));

    Funcon unfinished : =>values
}

funcon! {
    Language "Answers"

    Syntax A : answer ::= "yes" | "maybe" | "(" answer ")"
    Rule [[ "(" A ")" ]] : answer = [[ A ]]

    Semantics truth[[ _:answer ]] : =>booleans
    Rule truth[[ "yes" ]] = true
}

pub mod elsewhere {
    funcon_core::funcon! {
        Datatype moods ::= calm
    }

    pub mod again {
        funcon_core::funcon! {
            Datatype seas ::= calm
        }
    }
}
