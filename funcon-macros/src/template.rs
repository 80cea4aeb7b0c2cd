//! Terms with holes: the body of a `term!`, and the right side of a translation.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::{block, emit, tokens};
use funcon_syntax::ast::{Form, Hole, Term};
use funcon_syntax::check;
use funcon_syntax::errors::Errors;
use funcon_syntax::parse::cursor::Cursor;
use funcon_syntax::parse::term::{Dialect, Terms};
use funcon_syntax::tokens::{Extent, Token};

pub struct Template {
    /// An expression of type `&'static Expr`, which a static may hold.
    pub code: TokenStream,
    /// What `Expr::Hole(i)` stands for.
    pub holes: Vec<Hole>,
}

/// Parses, checks and emits terms separated by commas. `before` is what precedes them.
/// After a syntax error the template is the empty sequence.
pub fn template(
    krate: &TokenStream,
    tokens: &[Token],
    before: Extent,
    dialect: Dialect,
    errors: &mut Errors,
) -> Template {
    let mut terms = Terms::new(dialect);
    let mut parts = errors.keep(terms.list(Cursor::new(tokens, before))).unwrap_or_else(|| {
        terms.holes.clear();
        Vec::new()
    });
    let mut term = match parts.len() {
        1 => parts.remove(0),
        _ => Term::new(Form::Sequence, parts, before),
    };
    let advice = match dialect {
        Dialect::Translation => "a phrase becomes a term through `f[[ X ]]` or `text(X)`",
        Dialect::Rust | Dialect::Rule => {
            "`term!` has no meta-variables, but `#name` splices a Rust value"
        }
    };
    check::closed(&mut term, advice, errors);
    Template { code: emit::template(krate, &term), holes: terms.holes }
}

/// The driver of `term!`.
pub fn expand(input: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let (krate, input) = block::split_crate(input);
    let tokens = errors.keep(tokens::lex(input)).unwrap_or_default();
    let Template { code, holes } =
        template(&krate, &tokens, Extent::default(), Dialect::Rust, &mut errors);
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
