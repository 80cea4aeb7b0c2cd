//! Grammars, desugarings and translations.

use proc_macro2::TokenStream;

use crate::errors::Errors;
use crate::parse::items::Item;

/// The keywords, other than `Rule`, that begin an item of a language.
pub const KEYWORDS: &[&str] = &[
    "Language",
    "Chapter",
    "Chapters",
    "Syntax",
    "Lexis",
    "Precedence",
    "Layout",
    "Keywords",
    "Semantics",
    "Otherwise",
];

/// The names that, in a translation, ask about a phrase instead of applying a funcon.
pub const QUERIES: &[&str] = &["text", "phrase-file", "phrase-line", "phrase-column"];

/// Expands the language items of one invocation. `krate` is the path of `funcon-core`.
pub fn expand(_krate: &TokenStream, items: &[Item], errors: &mut Errors) -> TokenStream {
    for item in items {
        errors.add(item.at, "languages are not supported");
    }
    TokenStream::new()
}
