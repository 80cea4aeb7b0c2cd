//! When a block was expanded. `rules::order` in `funcon-core` sorts the blocks by it.

use std::cmp::Ordering;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{LineColumn, Span, TokenStream, TokenTree};
use quote::quote;

/// The last block that rustc had expanded.
struct Last {
    number: u32,
    context: Option<String>,
    positions: Vec<LineColumn>,
}

static LAST: Mutex<Last> = Mutex::new(Last { number: 0, context: None, positions: Vec::new() });

/// Counts a block, and gives the fields `number` and `written` of its `Block`.
pub fn fields(input: &TokenStream) -> TokenStream {
    let context = input.clone().into_iter().next().and_then(|first| context(first.span()));
    let mut positions = Vec::new();
    if context.is_some() {
        collect_positions(input.clone(), &mut positions);
    }
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    let written =
        match (context.is_some() && context == last.context, positions.cmp(&last.positions)) {
            (true, Ordering::Less) => quote!(__f::Some(::core::cmp::Ordering::Less)),
            (true, Ordering::Greater) => quote!(__f::Some(::core::cmp::Ordering::Greater)),
            _ => quote!(__f::None),
        };
    let number = last.number;
    *last = Last { number: number.wrapping_add(1), context, positions };
    quote!(number: #number, written: #written)
}

/// Names the expansion of a `macro_rules!` that made a token, if one did. Stable Rust shows it
/// only in the debugging form of a span, `#7 bytes(1..2)`; any other form gives nothing.
fn context(span: Span) -> Option<String> {
    let shown = format!("{span:?}");
    let (context, _) = shown.strip_prefix('#')?.split_once(' ')?;
    (context != "0").then(|| context.to_owned())
}

fn collect_positions(stream: TokenStream, positions: &mut Vec<LineColumn>) {
    let mut open = vec![stream.into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(token) => positions.push(token.span().start()),
            None => drop(open.pop()),
        }
    }
}
