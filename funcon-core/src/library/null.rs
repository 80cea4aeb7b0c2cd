//! The value of a computation that is run for its effects alone.

use crate::prelude::*;

funcon! {
    /// The type with one value.
    Datatype null-type ::= null-value
    Alias null = null-value
}
