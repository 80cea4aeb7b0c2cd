//! The driver of `term!`.

use funcon_syntax::ast::{Form, Hole, Term};
use funcon_syntax::check;
use funcon_syntax::errors::Errors;
use funcon_syntax::parse::cursor::Cursor;
use funcon_syntax::parse::term::{Dialect, Terms};
use funcon_syntax::tokens::Extent;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::{block, emit, tokens};

pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (krate, input) = block::split_crate(input);
    let tokens = errors.keep(tokens::lex(input)).unwrap_or_default();
    let (mut terms, whole) = (Terms::new(Dialect::Rust), Extent::default());
    let term = errors.keep(terms.sequence(Cursor::new(&tokens, whole), whole));
    let holes = if term.is_some() { terms.holes } else { Vec::new() };
    let mut term = term.unwrap_or(Term::leaf(Form::Sequence, whole));
    let advice = "`term!` has no meta-variables, but `#name` splices a Rust value";
    check::closed(&mut term, advice, &mut errors);
    let code = emit::template(&krate, &term, &[]);
    let values = holes.iter().filter_map(|hole| match hole {
        Hole::Variable(name) => {
            let name = tokens::tree(name.at.first);
            Some(quote!(#name.clone()))
        }
        Hole::Expression(expression) => match tokens::tree(expression.at.first) {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        },
        _ => None,
    });
    let errors = emit::errors(errors, tokens::span);
    quote!({
        #errors
        #krate::__private::fill(#code, &[#(#krate::__private::splice!(#values)),*])
    })
}
