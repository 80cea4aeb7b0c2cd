//! Strings: lists of characters, so every funcon on lists applies to them.

use std::fmt::{self, Write};

use super::arguments::Ground;
use crate::prelude::*;
use crate::{Fault, Term, limits};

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
    Built-in Funcon to-string(_: ground-values) : =>strings = to_string;
    Assert to-string(S: strings) == S
}

fn to_string(Ground(value): Ground) -> Result<Term, Fault> {
    if value.is_string() {
        return Ok(value);
    }
    Fault::check_size(value.tree_size())?;
    let mut text = Limited(String::new());
    // Only a limit makes the write fail: the size, which is checked below, or a refusal.
    let _ = write!(text, "{value}");
    Fault::check_size(text.0.len()).map(|()| text.0.into())
}

/// Text that stops at the limits in force.
struct Limited(String);

impl Write for Limited {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        limits::check_size(self.0.len()).and(limits::poll()).map_err(|_| fmt::Error)
    }
}
