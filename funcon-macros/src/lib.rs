//! The macros behind `funcon!`, `rule!` and `term!`. Use them through `funcon-core`.
//!
//! Each takes the path of `funcon-core` as its first token, so that the generated
//! code finds that crate under whatever name the user gave it. The stages are
//! `tokens`, then `parse` and `check` of `funcon-syntax`, then `emit`; `block` and
//! `template` chain them.

mod block;
mod emit;
mod expansion;
mod grammar;
mod template;
#[cfg(test)]
mod tests;
mod tokens;

use proc_macro::{Span, TokenStream, TokenTree};

/// Expands `funcon!`.
#[proc_macro]
pub fn funcon(input: TokenStream) -> TokenStream {
    tokens::invocation(|| block::expand(input.into(), block::Macro::Funcon)).into()
}

/// Expands `rule!`.
#[proc_macro]
pub fn rule(input: TokenStream) -> TokenStream {
    tokens::invocation(|| block::expand(input.into(), block::Macro::Rule)).into()
}

/// Expands `term!`.
#[proc_macro]
pub fn term(input: TokenStream) -> TokenStream {
    tokens::invocation(|| template::expand(input.into())).into()
}

/// Checks and emits a language, once all its chapters have handed on their tokens.
#[proc_macro]
pub fn language(input: TokenStream) -> TokenStream {
    tokens::invocation(|| grammar::language(input.into())).into()
}

/// Gives an identifier the place of this whole invocation.
///
/// A hyphenated name is several tokens, and stable Rust cannot join spans. But it
/// does join those of an invocation, so one that starts and ends where the name
/// does lets rustc underline, and offer to replace, all of the name.
#[proc_macro]
pub fn name(input: TokenStream) -> TokenStream {
    let widen = |mut token: TokenTree| {
        token.set_span(token.span().located_at(Span::call_site()));
        token
    };
    input.into_iter().map(widen).collect()
}
