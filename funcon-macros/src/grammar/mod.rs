//! Grammars, desugarings and translations.

use proc_macro2::TokenStream;

use crate::errors::Errors;
use crate::parse::items::Item;

/// The keywords, other than `Rule`, that begin an item of a language.
pub const KEYWORDS: &[&str] = &["Syntax", "Lexis", "Semantics", "Otherwise"];

/// Expands the language items of one invocation. `krate` is the path of `funcon-core`.
pub fn expand(_krate: &TokenStream, items: &[Item], errors: &mut Errors) -> TokenStream {
    for item in items {
        errors.add(item.at, "languages are not supported");
    }
    TokenStream::new()
}
