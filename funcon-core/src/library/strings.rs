//! Strings: lists of characters, so every funcon on lists applies to them.

use super::arguments::Ground;
use crate::Term;
use crate::prelude::*;

funcon! {
    /// Lists of characters.
    Type strings ~> lists(characters)

    /// The string of some characters.
    Funcon string(C*: characters*) : =>strings
        ~> [C*]

    /// Joins strings end to end.
    Funcon string-append(S*: strings*) : =>strings
        ~> list-append(S*)

    /// A string as it is, and any other ground value in the notation of terms.
    Built-in Funcon to-string(_: ground-values) : =>strings = |Ground(value)| {
        if value.is_string() { value } else { Term::from(value.to_string()) }
    };
    Assert to-string(S: strings) == S
}
