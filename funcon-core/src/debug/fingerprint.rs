//! Telling whether a search has met a state before.
//!
//! Hashing a term as a tree can take exponential time, since closures share their environments.
//! Here each node is hashed once, and remembered by its address. The hash has 128 bits, so a
//! search keeps fingerprints and not states: among a billion states, the chance that any two
//! are mistaken for each other is below 10⁻²⁰.

use std::hash::Hash;

use hashbrown::HashMap;
use siphasher::sip128::{Hasher128, SipHasher13};

use crate::term::{Term, View};

/// Past this many nodes, the memory of them is cleared.
const REMEMBERED: usize = 1 << 18;

#[derive(Default)]
pub(super) struct Fingerprints {
    /// Holding the term keeps its address from being used again.
    known: HashMap<usize, (Term, u128)>,
}

impl Fingerprints {
    pub(super) fn of<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        extra: usize,
    ) -> u128 {
        if self.known.len() > REMEMBERED {
            self.known.clear();
        }
        let mut hasher = SipHasher13::new();
        extra.hash(&mut hasher);
        terms.into_iter().for_each(|term| self.add(term, &mut hasher));
        hasher.finish128().as_u128()
    }

    fn add(&mut self, term: &Term, hasher: &mut SipHasher13) {
        let fingerprint = match self.known.get(&term.word()) {
            Some(&(_, known)) => known,
            None if term.node().is_none() => term.word() as u128,
            None => crate::deep(|| self.of_node(term)),
        };
        fingerprint.hash(hasher);
    }

    fn of_node(&mut self, term: &Term) -> u128 {
        let hasher = &mut SipHasher13::new();
        term.head().hash(hasher);
        match term.view() {
            View::Apply(_, args) | View::Sequence(args) => {
                args.for_each(|arg| self.add(arg, hasher))
            }
            View::Abstraction(body) => self.add(&body, hasher),
            View::Map(map) => map.iter().for_each(|(key, value)| {
                self.add(key, hasher);
                self.add(value.unwrap_or(&Term::NONE), hasher);
            }),
            View::Set(set) => set.iter().for_each(|element| self.add(element, hasher)),
            View::Multiset(multiset) => multiset.iter().for_each(|(element, count)| {
                self.add(element, hasher);
                count.hash(hasher);
            }),
            // The rest are numbers.
            _ => term.hash(hasher),
        }
        let fingerprint = hasher.finish128().as_u128();
        self.known.insert(term.word(), (term.clone(), fingerprint));
        fingerprint
    }
}
