//! When a block was expanded. `rules::order` in `funcon-core` sorts the blocks by it.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{self, AtomicU32};
use std::sync::{Mutex, PoisonError};

use proc_macro2::{LineColumn, Span, TokenStream, TokenTree};
use quote::quote;

/// Where the tokens of a block that a `macro_rules!` made are written.
struct Origin {
    /// The first of those in the macro's definition.
    template: LineColumn,
    /// Those that the macro was given.
    arguments: BTreeSet<LineColumn>,
}

static COUNT: AtomicU32 = AtomicU32::new(0);
/// For each expansion of a `macro_rules!`, the last block of each template, the latest last.
static EXPANDED: Mutex<BTreeMap<u32, Vec<Origin>>> = Mutex::new(BTreeMap::new());

/// Counts a block, and gives the fields `number` and `written` of its `Block`.
pub fn fields(input: &TokenStream) -> TokenStream {
    let written = match written(input) {
        Some(Ordering::Less) => quote!(__f::Some(::core::cmp::Ordering::Less)),
        Some(Ordering::Greater) => quote!(__f::Some(::core::cmp::Ordering::Greater)),
        _ => quote!(__f::None),
    };
    let number = COUNT.fetch_add(1, atomic::Ordering::Relaxed);
    quote!(number: #number, written: #written)
}

fn written(input: &TokenStream) -> Option<Ordering> {
    let tokens: Vec<_> = spans(input.clone()).into_iter().map(|it| (context(it), it)).collect();
    let innermost = tokens.iter().filter_map(|(context, _)| *context).max()?;
    let positions = |is_own| {
        let chosen = tokens.iter().filter(move |it| (it.0 == Some(innermost)) == is_own);
        chosen.map(|(_, span)| span.start())
    };
    let this = Origin { template: positions(true).next()?, arguments: positions(false).collect() };
    let mut expanded = EXPANDED.lock().unwrap_or_else(PoisonError::into_inner);
    let earlier = expanded.entry(innermost).or_default();
    let twin = earlier.iter().position(|it| it.template == this.template);
    let twin = twin.map(|index| earlier.remove(index));
    let order = twin.as_ref().or(earlier.last()).and_then(|other| this.compare(other));
    earlier.push(this);
    order
}

impl Origin {
    /// An earlier template with later arguments tells nothing: a repetition may have turned.
    fn compare(&self, other: &Self) -> Option<Ordering> {
        let own = self.arguments.difference(&other.arguments).next();
        let others = other.arguments.difference(&self.arguments).next();
        let by_arguments = own.zip(others).map_or(Ordering::Equal, |(own, others)| own.cmp(others));
        let by_template = self.template.cmp(&other.template);
        (by_template != by_arguments.reverse()).then(|| by_template.then(by_arguments))
    }
}

/// Numbers the expansion of a `macro_rules!` that made a token, if one did. Stable Rust shows it
/// only in the debugging form of a span, `#7 bytes(1..2)`; any other form gives nothing.
fn context(span: Span) -> Option<u32> {
    let shown = format!("{span:?}");
    let (context, _) = shown.strip_prefix('#')?.split_once(' ')?;
    context.parse().ok().filter(|&context| context != 0)
}

fn spans(stream: TokenStream) -> Vec<Span> {
    let (mut open, mut spans) = (vec![stream.into_iter()], Vec::new());
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(token) => spans.push(token.span()),
            None => drop(open.pop()),
        }
    }
    spans
}
