//! What the parser has already tried.
//!
//! Results hang in a short chain from their offset. The parser moves through the text, so
//! it finds them in the cache, which it would not in a hash table.

use super::data::Bound;
use super::tree::Id;

/// A phrase and its end.
pub(super) type Parsed = Option<(Id, u32)>;

/// All that a result depends on, besides its offset.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    pub sort: u16,
    pub bound: Bound,
    pub glued: bool,
    pub looking_ahead: bool,
}

struct Entry {
    key: Key,
    parsed: Parsed,
    earlier: u32,
}

/// The results of one parse. A link is one more than an index into `entries`, or 0.
pub(super) struct Memo {
    latest: Vec<u32>,
    entries: Vec<Entry>,
}

impl Memo {
    pub fn new(text_length: usize) -> Self {
        Self { latest: vec![0; text_length + 1], entries: Vec::new() }
    }

    pub fn get(&self, at: u32, key: Key) -> Option<Parsed> {
        let follow = |link: u32| self.entries.get((link as usize).checked_sub(1)?);
        let mut chain =
            std::iter::successors(follow(self.latest[at as usize]), |entry| follow(entry.earlier));
        chain.find(|entry| entry.key == key).map(|entry| entry.parsed)
    }

    pub fn insert(&mut self, at: u32, key: Key, parsed: Parsed) {
        let earlier =
            std::mem::replace(&mut self.latest[at as usize], self.entries.len() as u32 + 1);
        self.entries.push(Entry { key, parsed, earlier });
    }
}
