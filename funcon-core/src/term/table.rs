//! The ordered table inside maps, sets and multisets.
//!
//! A small table is one node of keys and values in turn, which suits records and the bindings
//! of a pattern. A large one is a persistent tree. A key with no value has the empty sequence.
//! A set ignores its values, so it can share the tree of a map.

use smallvec::SmallVec;

use super::word::Form;
use super::{Payload, Symbol, Term, facts, pool};

pub(super) type Tree = rpds::RedBlackTreeMap<Key, Term>;

/// A key in a tree. Versions of a tree share their entries, so each key counts the memory of one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(Term);

const ENTRY_BYTES: isize = 112;

impl Key {
    fn new(key: Term) -> Self {
        pool::account(ENTRY_BYTES);
        Self(key)
    }
}

impl Drop for Key {
    fn drop(&mut self) {
        pool::account(-ENTRY_BYTES);
    }
}

impl std::borrow::Borrow<Term> for Key {
    fn borrow(&self) -> &Term {
        &self.0
    }
}

/// The most entries that a table holds in one node.
const SMALL: usize = 8;

fn facts_of_entry(head: Symbol, key: &Term, value: &Term) -> u8 {
    let value = if head == Symbol::SET_VALUE { 0 } else { facts::of_argument(value) };
    let not_text = if key.is_string() { 0 } else { facts::NOT_TEXT };
    (facts::of_argument(key) | value) & facts::INHERITED | not_text
}

impl Term {
    fn tree(&self) -> Option<&Tree> {
        match self.payload()? {
            Payload::Tree(tree) => Some(tree),
            _ => None,
        }
    }

    /// A table of `len` entries, whose keys and values `part` gives in turn, keys ascending.
    #[inline]
    pub(crate) fn table(head: Symbol, len: usize, mut part: impl FnMut(usize) -> Term) -> Term {
        if len == 0 {
            return Term::constant(head);
        }
        if len <= SMALL {
            let facts = |slots: &[Term]| {
                slots
                    .chunks(2)
                    .fold(0, |all, entry| all | facts_of_entry(head, &entry[0], &entry[1]))
            };
            return Term::new_node((Form::Flat, head, 2 * len), 2 * len, part, facts);
        }
        let (mut tree, mut facts) = (Tree::new(), 0);
        for index in 0..len {
            let (key, value) = (part(2 * index), part(2 * index + 1));
            facts |= facts_of_entry(head, &key, &value);
            tree.insert_mut(Key::new(key), value);
        }
        Term::new_boxed(head, facts, Payload::Tree(tree))
    }

    fn table_of(head: Symbol, parts: &[&Term]) -> Term {
        Term::table(head, parts.len() / 2, |index| parts[index].clone())
    }

    pub(super) fn entry_count(&self) -> usize {
        self.tree().map_or(self.arity() / 2, Tree::size)
    }

    pub(super) fn entries(&self) -> impl DoubleEndedIterator<Item = (&Term, &Term)> {
        let small = self.slots().chunks_exact(2).map(|entry| (&entry[0], &entry[1]));
        let large = self.tree().into_iter().flatten();
        small.chain(large.map(|(key, value)| (&key.0, value)))
    }

    /// The value in a small map of a key that is this very term, as a program's keys mostly are.
    #[inline(always)]
    pub(crate) fn quick_entry(&self, key: &Term) -> Option<&Term> {
        let entries = self.short_args().filter(|_| self.head() == Symbol::MAP_VALUE)?;
        let entry = entries.chunks_exact(2).find(|entry| entry[0].word() == key.word())?;
        (entry[1].word() != Term::NONE.word()).then_some(&entry[1])
    }

    /// What a table holds for `key`.
    #[inline]
    pub(crate) fn entry(&self, key: &Term) -> Option<&Term> {
        match self.tree() {
            Some(tree) => tree.get(key),
            None => {
                self.slots().chunks_exact(2).find(|entry| entry[0] == *key).map(|entry| &entry[1])
            }
        }
    }

    pub(super) fn with_entry(&self, key: Term, value: Term) -> Term {
        let head = self.head();
        if let Some(tree) = self.tree() {
            let replaces = self.may_hold_abstraction() && tree.contains_key(&key);
            let old = if replaces { facts::of_part(self.facts()) } else { self.facts() };
            let facts = old | facts_of_entry(head, &key, &value);
            return Term::new_boxed(head, facts, Payload::Tree(tree.insert(Key::new(key), value)));
        }
        let slots = self.slots();
        let start = 2 * slots.chunks_exact(2).take_while(|entry| entry[0] < key).count();
        let end = if slots.get(start) == Some(&key) { start + 2 } else { start };
        let parts = slots[..start].iter().chain([&key, &value]).chain(&slots[end..]);
        Term::table_of(head, &parts.collect::<SmallVec<[_; 2 * SMALL + 2]>>())
    }

    pub(super) fn without_entry(&self, key: &Term) -> Term {
        match self.tree() {
            Some(tree) if tree.size() > SMALL => {
                let facts = facts::of_part(self.facts());
                Term::new_boxed(self.head(), facts, Payload::Tree(tree.remove(key)))
            }
            _ => {
                let kept = self.entries().filter(|entry| entry.0 != key);
                let parts: SmallVec<[_; 2 * SMALL]> = kept.flat_map(|(k, v)| [k, v]).collect();
                Term::table_of(self.head(), &parts)
            }
        }
    }

    /// The set of a table's keys.
    pub(super) fn key_set(&self) -> Term {
        match self.tree() {
            Some(tree) => {
                let facts = self.facts() & (facts::ATOMS | facts::LINKS | facts::NOT_TEXT);
                Term::new_boxed(Symbol::SET_VALUE, facts, Payload::Tree(tree.clone()))
            }
            None => Term::table(Symbol::SET_VALUE, self.entry_count(), |i| self.slots()[i].clone()),
        }
    }

    /// True only if every key of a table is a string.
    pub(crate) fn has_only_string_keys(&self) -> bool {
        self.facts() & facts::NOT_TEXT == 0
    }
}
