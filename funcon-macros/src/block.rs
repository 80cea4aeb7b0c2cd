//! The driver of `funcon!` and `rule!`.

use proc_macro2::TokenStream;
use quote::quote;

use crate::{emit, expansion, grammar, tokens};
use funcon_syntax::errors::Errors;
use funcon_syntax::parse::items::{self, Item};
use funcon_syntax::{check, parse};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Macro {
    Funcon,
    Rule,
}

/// Takes the path of `funcon-core`, one token, off the front of a macro's input.
pub fn split_crate(input: TokenStream) -> (TokenStream, TokenStream) {
    let mut input = input.into_iter();
    (input.next().into_iter().collect(), input.collect())
}

pub fn expand(input: TokenStream, kind: Macro) -> TokenStream {
    let mut errors = Errors::default();
    let (krate, input) = split_crate(input);
    let expansion = expansion::fields(&input);
    let tokens = errors.keep(tokens::lex(input)).unwrap_or_default();
    let items = items::split(&tokens, (kind == Macro::Rule).then_some("Rule"), &mut errors);
    if kind == Macro::Rule {
        refuse_declarations(&items, &mut errors);
    }
    let (language, items): (Vec<_>, Vec<_>) = items.into_iter().partition(Item::is_grammar);

    let mut block = parse::block(&items, &mut errors);
    check::block(&mut block, &mut errors);
    let funcons = (!items.is_empty()).then(|| emit::block(&krate, &block, &expansion));
    let language = (!language.is_empty())
        .then(|| grammar::expand(&krate, &language, &block.borrowed, &mut errors));
    let errors = emit::errors(errors, tokens::span);
    quote!(#errors #funcons #language)
}

/// They are emitted all the same, so that their uses raise no further error.
fn refuse_declarations(items: &[Item], errors: &mut Errors) {
    for item in items {
        if !item.is_grammar()
            && !matches!(item.keyword, "Rule" | "Meta-variables" | "Assert" | "Auxiliary")
        {
            errors.add(
                item.at,
                format!("`rule!` holds only rules; move this `{}` into a `funcon!`", item.keyword),
            );
        }
    }
}
