//! Terms as static data, and the checks that rustc is to run on them.

use funcon_syntax::ast::{EntityKind, Form, Mention, Name, Repeat, Term};
use funcon_syntax::check::uses::{Check, Use};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use crate::tokens::span;

/// Has rustc check each use within the static `item`, which is this variant of `Node`. Each
/// check is a `const` item of its own, since one constant reports only one mistake.
pub fn checks(variant: &str, item: &str, uses: Vec<Use>) -> TokenStream {
    let (variant, item) = (Ident::new(variant, Span::call_site()), ident(item, Span::call_site()));
    let constant = |Use { check, path, at }| {
        let (function, more) = match check {
            Check::Term => ("term_at", None),
            Check::Pattern => ("pattern_at", None),
            Check::Type => ("type_at", None),
            Check::Entity(kind) => ("entity_at", Some(flow(kind))),
            Check::LeftSide => ("rule_at", None),
            Check::DeadIfStrict(message) => ("dead_if_strict", Some(quote!(#message))),
        };
        let (path, more) = (Literal::byte_string(&path), more.into_iter());
        let function = Ident::new(function, span(at.first));
        let callee = quote_spanned!(span(at.first)=> __f::#function);
        let args = quote!(__f::Node::#variant(&#item), #path #(, #more)*);
        let args = quote_spanned!(span(at.last)=> (#args));
        quote!(const _: () = #callee #args;)
    };
    uses.into_iter().map(constant).collect()
}

/// The terms as a slice.
pub fn exprs(terms: &[Term]) -> TokenStream {
    let terms = terms.iter().map(expr);
    quote!(&[#(#terms),*])
}

pub fn expr(term: &Term) -> TokenStream {
    let parts: Vec<_> = term.parts.iter().map(expr).collect();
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
            let operator = variant(operator);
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
    quote!(__f::Expr::#variant(#fields))
}

/// The mentions as a slice.
pub fn mentions(mentions: &[Mention]) -> TokenStream {
    let mentions = mentions.iter().map(|mention| {
        let (entity, args) = (reference(&mention.entity), exprs(&mention.args));
        quote!(__f::Mention { entity: #entity, args: #args })
    });
    quote!(&[#(#mentions),*])
}

/// The variant of the same name in `funcon-core`.
pub fn variant(value: impl std::fmt::Debug) -> Ident {
    Ident::new(&format!("{value:?}"), Span::call_site())
}

pub fn repeat(repeat: Repeat) -> TokenStream {
    let repeat = variant(repeat);
    quote!(__f::Repeat::#repeat)
}

pub fn flow(flow: EntityKind) -> TokenStream {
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
    let item = ident(&name.item(), span(name.at.first));
    if !name.text.contains('-') {
        return quote!(&#item);
    }
    let start = quote_spanned!(span(name.at.first)=> __f::name!);
    let end = quote_spanned!(span(name.at.last)=> (#item));
    quote!(&#start #end)
}
