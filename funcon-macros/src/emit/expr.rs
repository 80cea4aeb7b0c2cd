//! Terms as static data, and the checks that rustc is to run on them.
//!
//! A check is a `const` item of its own, since one constant reports only one mistake.
//! It finds its term by a path from the static that holds it. So a name is written once,
//! and an unknown one is one error.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use crate::ast::{Flow, Form, Mention, Name, Operator, Repeat, Role, Term};
use crate::tokens::Extent;

/// Emits the terms of one static. The paths are those of `checks::Node` in `funcon-core`.
pub struct Exprs {
    /// The variant of `Node`, and the static.
    root: (&'static str, String),
    path: Vec<usize>,
    pub checks: TokenStream,
}

impl Exprs {
    pub fn new(variant: &'static str, item: &str) -> Self {
        Self {
            root: (variant, item.to_owned()),
            path: Vec::new(),
            checks: TokenStream::new(),
        }
    }

    /// Runs `emit` for the child with this index.
    pub fn child<T>(&mut self, index: usize, emit: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(index);
        let result = emit(self);
        self.path.pop();
        result
    }

    /// Has rustc call `function` on the current node, and underline `at` if it fails.
    pub fn check(&mut self, function: &str, at: Extent, more: &TokenStream) {
        let mut path = Vec::new();
        for index in &self.path {
            path.extend(std::iter::repeat_n(u8::MAX, index / 255));
            path.extend(u8::try_from(index % 255));
        }
        let path = Literal::byte_string(&path);
        let variant = Ident::new(self.root.0, Span::call_site());
        let item = ident(&self.root.1, Span::call_site());
        let function = Ident::new(function, at.first);
        let callee = quote_spanned!(at.first=> __f::#function);
        let args = quote!(__f::Node::#variant(&#item), #path #more);
        let args = quote_spanned!(at.last=> (#args));
        self.checks.extend(quote!(const _: () = #callee #args;));
    }

    /// The terms as a slice, each a child of the current node.
    pub fn slice<'a>(&mut self, terms: impl IntoIterator<Item = &'a Term>) -> TokenStream {
        let terms = self.each(terms, false);
        quote!(&[#(#terms),*])
    }

    /// The arguments of a funcon or entity, which are checked against its parameters.
    pub fn args(&mut self, terms: &[Term]) -> TokenStream {
        let terms = self.each(terms, true);
        quote!(&[#(#terms),*])
    }

    fn each<'a>(
        &mut self,
        terms: impl IntoIterator<Item = &'a Term>,
        are_args: bool,
    ) -> Vec<TokenStream> {
        let emit = |(index, term)| self.child(index, |exprs| exprs.checked(term, are_args));
        terms.into_iter().enumerate().map(emit).collect()
    }

    /// The term that is the child with this index.
    pub fn expr(&mut self, index: usize, term: &Term) -> TokenStream {
        self.child(index, |exprs| exprs.checked(term, false))
    }

    fn checked(&mut self, term: &Term, is_arg: bool) -> TokenStream {
        let at = match &term.form {
            Form::Apply(name) => Some(name.at),
            Form::Any(_) => (is_arg && term.role == Role::Term).then_some(term.at),
            Form::Integer(_)
            | Form::Float(_)
            | Form::Character(_)
            | Form::String(_)
            | Form::List
            | Form::Set
            | Form::Map => is_arg.then_some(term.at),
            _ => None,
        };
        match (at, term.role) {
            (None, _) | (_, Role::Copy) => {}
            (Some(at), Role::Term) => self.check("term_at", at, &quote!()),
            (Some(at), Role::Pattern) => self.check("pattern_at", at, &quote!()),
            (Some(at), Role::Type) => self.check("type_at", at, &quote!()),
        }
        let data = self.data(term);
        quote!(__f::#data)
    }

    fn data(&mut self, term: &Term) -> TokenStream {
        let parts = self.each(&term.parts, matches!(term.form, Form::Apply(_)));
        let index = |index: &usize| Literal::usize_unsuffixed(*index);
        let (variant, fields) = match &term.form {
            Form::Slot(slot, _) => ("Var", index(slot).into_token_stream()),
            Form::Hole(hole) => ("Hole", index(hole).into_token_stream()),
            Form::Any(count) => ("Any", repeat(*count)),
            // `check` leaves none, and would have reported it.
            Form::Variable(variable) => ("Any", repeat(variable.repeat)),
            Form::Typed => ("Typed", quote!(#(&#parts),*)),
            Form::Apply(name) => {
                let name = reference(name);
                ("Apply", quote!(#name, &[#(#parts),*]))
            }
            Form::Sequence => ("Sequence", quote!(&[#(#parts),*])),
            Form::List => ("List", quote!(&[#(#parts),*])),
            Form::Set => ("Set", quote!(&[#(#parts),*])),
            Form::Map => {
                let entries = parts.chunks(2).map(|entry| quote!((#(#entry),*)));
                ("Map", quote!(&[#(#entries),*]))
            }
            Form::Operator(operator) => {
                let operator = match operator {
                    Operator::Repeat(repeat) => variant(repeat),
                    other => variant(other),
                };
                ("Operator", quote!(__f::Operator::#operator, &[#(#parts),*]))
            }
            Form::Integer(digits) => ("Integer", quote!(#digits)),
            Form::Float(value) => {
                let bits = value.to_bits();
                ("Float", quote!(::core::primitive::f64::from_bits(#bits)))
            }
            Form::Character(character) => ("Character", quote!(#character)),
            Form::String(text) => ("String", quote!(#text)),
        };
        let variant = Ident::new(variant, Span::call_site());
        quote!(Expr::#variant(#fields))
    }

    /// The mentions as a slice, each a child of the current node.
    pub fn mentions(&mut self, mentions: &[Mention]) -> TokenStream {
        let emit = |(index, mention): (usize, &Mention)| {
            self.child(index, |exprs| {
                let flow = flow(mention.flow);
                exprs.check("entity_at", mention.entity.at, &quote!(, #flow));
                let (entity, args) = (reference(&mention.entity), exprs.args(&mention.args));
                quote!(__f::Mention { entity: #entity, args: #args })
            })
        };
        let mentions: Vec<_> = mentions.iter().enumerate().map(emit).collect();
        quote!(&[#(#mentions),*])
    }
}

/// The variant of the same name in `funcon-core`.
pub fn variant(value: impl std::fmt::Debug) -> Ident {
    Ident::new(&format!("{value:?}"), Span::call_site())
}

pub fn repeat(repeat: Repeat) -> TokenStream {
    let repeat = variant(repeat);
    quote!(__f::Repeat::#repeat)
}

pub fn flow(flow: Flow) -> TokenStream {
    let flow = variant(flow);
    quote!(__f::EntityKind::#flow)
}

/// An identifier made of the segments of a name. A numeric segment's suffix may hold
/// characters that no identifier can, and `Ident::new` would panic on them.
pub fn ident(text: &str, span: Span) -> Ident {
    if text.is_ascii() || syn::parse_str::<Ident>(text).is_ok() {
        Ident::new(text, span)
    } else {
        Ident::new(&text.replace(|c: char| !c.is_ascii(), "_"), span)
    }
}

/// A reference to the item of a name, placed over all of the name.
pub fn reference(name: &Name) -> TokenStream {
    let item = ident(&name.item(), name.at.first);
    if !name.text.contains('-') {
        return quote!(&#item);
    }
    let start = quote_spanned!(name.at.first=> __f::name!);
    let end = quote_spanned!(name.at.last=> (#item));
    quote!(&#start #end)
}
