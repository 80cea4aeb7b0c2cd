//! A built-in funcon: a Rust function over values, for what rules would say badly.
//!
//! ```text
//! $ cargo run --example built_in -- run -e 'words "to be or not"'
//! ["to", "be", "or", "not"]
//! ```

use funcon_core::Fault;
use funcon_core::prelude::*;

funcon! {
    /// The words of a text. The types of the closure say how values cross into Rust and back.
    Built-in Funcon words(_: strings) : =>lists(strings)
        = |text: String| text.split_whitespace().map(String::from).collect::<Vec<_>>();

    /// The square root, rounded down.
    Built-in Funcon integer-root(_: integers) : =>natural-numbers = root;

    /// Rules use built-in funcons like any others.
    Funcon word-count(S: strings) : =>natural-numbers ~> list-length words(S)
}

/// A `Fault` makes the term stuck, with its message in the report.
fn root(number: i64) -> Result<i64, Fault> {
    number.checked_isqrt().ok_or_else(|| Fault::new("a negative number has no square root"))
}

fn main() -> std::process::ExitCode {
    funcon_core::cli::main()
}
