//! Mistakes are collected, never thrown, so that one expansion reports them all.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::tokens::Extent;

/// A mistake, and the tokens to underline.
#[derive(Clone, Debug)]
pub struct Error {
    pub at: Extent,
    pub message: String,
}

impl Error {
    pub fn new(at: Extent, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { at, message }
    }
}

pub type Result<T> = std::result::Result<T, Error>;

/// The mistakes of one invocation.
#[derive(Default)]
pub struct Errors(Vec<Error>);

impl Errors {
    pub fn add(&mut self, at: Extent, message: impl Into<String>) {
        self.0.push(Error::new(at, message));
    }

    /// Notes a failure and goes on without its value.
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }

    /// Keeps the place of each mistake, but gives it the macro context of `span`.
    pub fn resolve_at(&mut self, span: proc_macro2::Span) {
        for Error { at, .. } in &mut self.0 {
            (at.first, at.last) = (at.first.resolved_at(span), at.last.resolved_at(span));
        }
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// One `compile_error!` for each mistake, in source order.
    pub fn into_tokens(mut self) -> TokenStream {
        self.0.sort_by_cached_key(|error| error.at.first.start());
        let report = |Error { at, message }| {
            let start = quote_spanned!(at.first=> ::core::compile_error!);
            let end = quote_spanned!(at.last=> { #message });
            // Directly in a module, it would make rustc keep quiet about unknown names there.
            quote!(const _: () = { #start #end };)
        };
        self.0.into_iter().map(report).collect()
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    candidates
        .into_iter()
        .map(|candidate| (distance(candidate), candidate))
        .filter(|(distance, _)| *distance <= name.len().div_ceil(3) && *distance < name.len())
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
