//! The grammar-driven parser and translator, on a small language with the awkward corners of ML.

mod context_free;
mod coverage;
mod errors;
mod examples;
mod ml;
mod parsing;
mod robustness;
mod translating;

use funcon_core::grammar::{Language, Phrase, PhraseError};
use funcon_core::{Limits, Source};

fn parse(language: &Language, sort: &str, text: &str) -> Result<Phrase, PhraseError> {
    language.parse(sort, &Source::new("input", text), &Limits::default())
}

/// The tree of an expression, as `(operator operand ...)`.
fn tree(text: &str) -> Result<String, PhraseError> {
    let term = parse(&ml::TINY_ML, "expr", text)?.translate("tree")?;
    Ok(term.to_string().replace(", ", " ").replace('[', "(").replace(']', ")").replace('"', ""))
}
