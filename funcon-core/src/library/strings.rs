//! Strings: lists of characters, so every funcon on lists applies to them.

use std::fmt::{self, Write};

use super::arguments::Ground;
use crate::prelude::*;
use crate::{Fault, Term};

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
    let mut text = Limited(String::new());
    // Only the limit makes the write fail, and the check below reports that.
    let _ = write!(text, "{value}");
    Fault::check_size(text.0.len()).map(|()| text.0.into())
}

/// Text that stops at the limit on sizes. A small value that shares its parts can have a very
/// long text.
struct Limited(String);

impl Write for Limited {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.push_str(text);
        Fault::check_size(self.0.len()).map_err(|_| fmt::Error)
    }
}
