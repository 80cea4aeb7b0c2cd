//! Booleans. Every operation evaluates all its arguments: use `if-true-else` to cut short.

use crate::prelude::*;

funcon! {
    /// The two truth values.
    Datatype booleans ::= true | false
    Alias bools = booleans

    /// The other truth value.
    Funcon not(_: booleans) : =>booleans
    Rule not(false) ~> true
    Rule not(true) ~> false

    /// False only if the first is true and the second is false.
    Funcon implies(_: booleans, _: booleans) : =>booleans
    Rule implies(false, false) ~> true
    Rule implies(false, true) ~> true
    Rule implies(true, true) ~> true
    Rule implies(true, false) ~> false

    /// Whether all are true.
    Funcon and(_: booleans*) : =>booleans
    Rule and( ) ~> true
    Rule and(false, _*: booleans*) ~> false
    Rule and(true, B*: values*) ~> and(B*)

    /// Whether any is true.
    Funcon or(_: booleans*) : =>booleans
    Rule or( ) ~> false
    Rule or(true, _*: booleans*) ~> true
    Rule or(false, B*: values*) ~> or(B*)

    /// Whether the two differ.
    Funcon exclusive-or(_: booleans, _: booleans) : =>booleans
    Alias xor = exclusive-or
    Rule exclusive-or(false, false) ~> false
    Rule exclusive-or(false, true) ~> true
    Rule exclusive-or(true, false) ~> true
    Rule exclusive-or(true, true) ~> false
}
