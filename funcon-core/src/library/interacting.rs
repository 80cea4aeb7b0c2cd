//! Interacting: standard output and standard input.

use crate::prelude::*;

funcon! {
    /// The values that a step prints.
    Entity _ --standard-out!(_: values*)-> _

    /// Prints values.
    Funcon print(_: values*) : =>null-type
    Rule print(V*: values*) --standard-out!(V*)-> null-value

    /// The values that a step reads. `null-value` marks the end of the input.
    Entity _ --standard-in?(_: values*)-> _

    /// Reads one value, and fails at the end of the input.
    Funcon read : =>values
    Rule read --standard-in?(V: ~null-type)-> V
    Rule read --standard-in?(null-value)-> fail
}
