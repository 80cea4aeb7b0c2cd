//! The order of the linked blocks, which is that of the source with every macro written out.
//!
//! The linker keeps no order, and the blocks that a `macro_rules!` makes all have their tokens in
//! its definition. So a block is placed by the outermost call that it came from, and within that
//! by the order of expansion. rustc expands in source order; but the calls that it has to put off,
//! because the same macro also makes their `use`, it takes up last to first. Where the tokens
//! point both ways, the blocks go by where they are written in the macros' definitions.

use std::cmp::Ordering;

use super::data::{Block, Entry};

/// The library comes first, so that a user's name hides the library's.
pub(super) fn linked() -> Vec<&'static Block> {
    let call = |&&Block { call, .. }: &&Block| {
        (!call.is_in_library(), call.file, call.line, call.column, call.krate())
    };
    let mut blocks: Vec<_> = inventory::iter::<Block>.into_iter().collect();
    blocks.sort_by_cached_key(|block| (call(block), block.number));
    for from_one_call in blocks.chunk_by_mut(|first, second| call(first) == call(second)) {
        let shows = |order| from_one_call[1..].iter().any(|block| block.written == Some(order));
        match (shows(Ordering::Less), shows(Ordering::Greater)) {
            (false, _) => {}
            (true, false) => from_one_call.reverse(),
            (true, true) => from_one_call.sort_by_key(|block| block.entries.first().map(position)),
        }
    }
    blocks
}

fn position(entry: &Entry) -> impl Ord {
    let place = match entry {
        Entry::Decl(decl) => decl.place,
        Entry::Alias(_, _, place) => *place,
        Entry::Rule(rule) => rule.place,
    };
    (place.file, place.line, place.column)
}
