//! Terms as static data, and the checks that rustc is to run on them.
//!
//! A check is a `const` item of its own, since one constant reports only one mistake.
//! It finds its term by a path from the static that holds it. So a name is written once,
//! and an unknown one is one error.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::repeats::Repeats;
use crate::ast::{Flow, Form, Mention, Name, Operator, Repeat, Role, Term};
use crate::tokens::Extent;

/// Emits the terms of one static. The paths are those of `checks::Node` in `funcon-core`.
pub struct Exprs<'r> {
    /// The variant of `Node`, and the static.
    root: (&'static str, String),
    path: Vec<usize>,
    pub checks: TokenStream,
    repeats: &'r mut Repeats,
}

impl<'r> Exprs<'r> {
    pub fn new(variant: &'static str, item: &str, repeats: &'r mut Repeats) -> Self {
        Self {
            root: (variant, item.to_owned()),
            path: Vec::new(),
            checks: TokenStream::new(),
            repeats,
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

    /// The terms as a slice, each a child of the current node. If they are arguments, `callee`
    /// is the funcon or entity against whose parameters they are checked.
    pub fn slice(&mut self, callee: Option<&Name>, terms: &[Term]) -> TokenStream {
        let terms = self.each(callee, terms);
        quote!(&[#(#terms),*])
    }

    fn each(&mut self, callee: Option<&Name>, terms: &[Term]) -> Vec<TokenStream> {
        let call = callee.map(|callee| self.repeats.call(&callee.text, terms));
        let emit = |(index, term)| {
            self.child(index, |exprs| exprs.checked(term, call.map(|call| (call, index))))
        };
        terms.iter().enumerate().map(emit).collect()
    }

    /// The term that is the child with this index.
    pub fn expr(&mut self, index: usize, term: &Term) -> TokenStream {
        self.child(index, |exprs| exprs.checked(term, None))
    }

    /// Where to report a mistake in a term, and the key of its check, if it needs one.
    /// An `argument` has the number of its call, and its index.
    fn question(&self, term: &Term, argument: Option<(usize, usize)>) -> Option<(Extent, String)> {
        let fit = || argument.map(|(call, index)| format!("at {index} of {call}"));
        match &term.form {
            Form::Apply(name) => {
                // A name without arguments may be a constant, which must fit its parameter.
                let fit = term.parts.is_empty().then(fit).flatten().unwrap_or_default();
                Some((name.at, self.repeats.key(&name.text, &term.parts) + &fit))
            }
            Form::Any(_) if term.role != Role::Term => None,
            Form::Variable(_)
            | Form::Slot(..)
            | Form::Typed
            | Form::Sequence
            | Form::Operator(_)
            | Form::Hole(_) => None,
            literal => Some((term.at, format!("{literal:?} of {} {}", term.parts.len(), fit()?))),
        }
    }

    fn checked(&mut self, term: &Term, argument: Option<(usize, usize)>) -> TokenStream {
        let function = match term.role {
            Role::Term => Some("term_at"),
            Role::Pattern => Some("pattern_at"),
            Role::Type => Some("type_at"),
            Role::Copy => None,
        };
        if let Some(function) = function
            && let Some((at, key)) = self.question(term, argument)
            && self.repeats.admit(format!("{function} {key}"))
        {
            self.check(function, at, &quote!());
        }
        let data = self.data(term);
        quote!(__f::#data)
    }

    fn data(&mut self, term: &Term) -> TokenStream {
        let callee = match &term.form {
            Form::Apply(name) => Some(name),
            _ => None,
        };
        let parts = self.each(callee, &term.parts);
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
                let key = exprs.repeats.key(&mention.entity.text, &mention.args);
                if exprs.repeats.admit(format!("{:?} {key}", mention.flow)) {
                    exprs.check("entity_at", mention.entity.at, &quote!(, #flow));
                }
                let (entity, args) =
                    (reference(&mention.entity), exprs.slice(Some(&mention.entity), &mention.args));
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
