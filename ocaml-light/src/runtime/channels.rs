//! The three standard channels.
//!
//! Output is strings of bytes, which are not held back. Input is one string for each line.

use funcon_core::prelude::*;

use crate::chapters::values::*;

funcon! {
    /// Output that is meant for standard error.
    Datatype error-outputs ::= standard-error(_: strings)

    /// Writes to `stdout` or `stderr`.
    Funcon write-to(_: abstract-values, _: strings) : =>null-type
    Rule write-to(abstract-value(1), S: strings) ~> print(S)
    Rule write-to(abstract-value(2), S: strings) ~> print standard-error(S)

    /// The next line of input, or the exception `End_of_file`.
    Funcon read-line : =>strings ~> else(read, throw variant("End_of_file", tuple( )))
}
