//! Walks that cost by the nodes of a term, and not by the leaves of its tree.
//!
//! A node's count does not say whether a walk can meet it twice, since slices and versions of a
//! map share their parts uncounted. To remember every node would slow every walk. So a walk
//! remembers one node for each `STRIDE` of work, and so does at most that much work for a node.

use std::hash::Hash;

use hashbrown::{HashMap, HashSet};

use super::{Symbol, Term};

pub(crate) const STRIDE: usize = 64;

/// Some of the places where a walk has been. A short walk allocates nothing.
pub(super) struct Visited<K> {
    credit: usize,
    seen: Option<Box<HashSet<K>>>,
}

impl<K: Hash + Eq> Visited<K> {
    #[inline]
    pub(super) fn new() -> Self {
        Self { credit: 16 * STRIDE, seen: None }
    }

    /// False only if `place` was entered before. It has `breadth` parts.
    #[inline]
    pub(super) fn enter(&mut self, place: K, breadth: usize) -> bool {
        if self.seen.is_none() && breadth < self.credit {
            self.credit -= breadth + 1;
            return true;
        }
        self.enter_late(place, breadth)
    }

    #[inline(never)]
    fn enter_late(&mut self, place: K, breadth: usize) -> bool {
        let seen = self.seen.get_or_insert_default();
        if breadth >= self.credit {
            self.credit = STRIDE;
            return seen.insert(place);
        }
        let is_new = !seen.contains(&place);
        self.credit -= if is_new { breadth + 1 } else { 0 };
        is_new
    }
}

/// A number for each term, made from those of its parts in order.
struct Summary<S> {
    start: S,
    add: fn(u64, u64) -> u64,
    /// Holding the term keeps its address from being used again.
    known: HashMap<usize, (Term, u64)>,
}

impl<S: Fn(&Term) -> u64> Summary<S> {
    fn of(&mut self, root: &Term) -> u64 {
        let (mut pending, mut work, mut term) = (Vec::new(), 0, root);
        loop {
            let mut done = self.known.get(&term.word()).map(|known| known.1);
            if done.is_none() {
                let start = (self.start)(term);
                if term.node().is_none() {
                    done = Some(start);
                } else if let Some(body) = term.abstraction_body() {
                    let whole = (self.add)(start, crate::deep(|| self.of(&body)));
                    self.known.insert(term.word(), (term.clone(), whole));
                    done = Some(whole);
                } else {
                    pending.push((term, term.parts(), start, work));
                }
            }
            work += 1;
            term = loop {
                let Some((whole, parts, sum, before)) = pending.last_mut() else {
                    return done.unwrap_or(0);
                };
                *sum = done.map_or(*sum, |part| (self.add)(*sum, part));
                if let Some(part) = parts.next() {
                    break part;
                }
                if work - *before >= STRIDE {
                    self.known.insert(whole.word(), (whole.clone(), *sum));
                    work = *before + 1;
                }
                done = Some(*sum);
                pending.pop();
            };
        }
    }
}

impl Term {
    /// Shows `enters` this term, and the parts of each term for which it says so. A shared term
    /// may be shown more than once. The parts of a closure are its slots.
    pub(crate) fn walk<'a>(&'a self, mut enters: impl FnMut(&'a Term) -> bool) {
        let (mut visited, mut pending) = (Visited::new(), Vec::new());
        pending.extend(enters(self).then_some(self));
        while let Some(term) = pending.pop() {
            if visited.enter(term.word(), term.breadth().max(term.arity())) {
                pending.extend(term.parts().filter(|part| enters(part)));
            }
        }
    }

    /// The outermost terms in this one that have the head `wanted`. It looks only at the terms
    /// that `may_hold` accepts.
    pub(crate) fn find(&self, wanted: Symbol, may_hold: fn(&Term) -> bool) -> Vec<&Term> {
        let mut found = Vec::new();
        self.walk(|term| {
            let is_candidate = may_hold(term);
            found.extend((is_candidate && term.head() == wanted).then_some(term));
            is_candidate && term.head() != wanted
        });
        found
    }

    /// Folds the term as a tree: `start` of a term, then `add` of the result for each part.
    pub(super) fn summary(&self, start: impl Fn(&Term) -> u64, add: fn(u64, u64) -> u64) -> u64 {
        Summary { start, add, known: HashMap::new() }.of(self)
    }

    /// The number of terms in this one as a tree, and of the words in its integers. Its text
    /// is no shorter.
    pub(crate) fn tree_size(&self) -> usize {
        let own = |term: &Term| 1 + term.as_big().map_or(0, |big| big.bits() / 64);
        self.summary(own, u64::saturating_add) as usize
    }
}
