//! Equality, order and hashing of terms, at any depth, and at a cost by their nodes.
//!
//! Terms are equal when they are the same term: spans do not count, floats compare by their
//! bits, and a compiled abstraction is the term that it stands for.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use siphasher::sip::SipHasher13;
use smallvec::SmallVec;

use super::sharing::Visited;
use super::{Args, Class, Symbol, Term};

/// The terms directly inside a term.
pub(super) enum Parts<'a> {
    Args(Args<'a>),
    Entries(Box<dyn Iterator<Item = &'a Term> + 'a>),
}

impl<'a> Iterator for Parts<'a> {
    type Item = &'a Term;

    #[inline]
    fn next(&mut self) -> Option<&'a Term> {
        match self {
            Self::Args(args) => args.next(),
            Self::Entries(entries) => entries.next(),
        }
    }
}

impl Term {
    #[inline]
    pub(super) fn parts(&self) -> Parts<'_> {
        match self.head() {
            Symbol::SET_VALUE => Parts::Entries(Box::new(self.entries().map(|(key, _)| key))),
            Symbol::MAP_VALUE | Symbol::MULTISET_VALUE if self.payload().is_some() => {
                Parts::Entries(Box::new(self.entries().flat_map(|(key, value)| [key, value])))
            }
            _ => Parts::Args(self.args()),
        }
    }

    /// The number of parts, where that is cheap to tell.
    pub(super) fn breadth(&self) -> usize {
        match self.head() {
            Symbol::MAP_VALUE | Symbol::SET_VALUE | Symbol::MULTISET_VALUE => self.entry_count(),
            Symbol::ABSTRACTION => 0,
            _ => self.arity(),
        }
    }
}

fn is_compiled(left: &Term, right: &Term) -> bool {
    left.as_closure().is_some() || right.as_closure().is_some()
}

/// Orders two terms by all but their parts.
#[inline]
fn compare_heads(left: &Term, right: &Term) -> Ordering {
    let (head, other) = (left.head(), right.head());
    if head != other {
        let key = |symbol: Symbol| match symbol.class() {
            Class::Primitive => ("", symbol),
            _ => (symbol.name(), symbol),
        };
        return key(head).cmp(&key(other));
    }

    match head {
        Symbol::INTEGER => left.as_integer().cmp(&right.as_integer()),
        Symbol::CHARACTER | Symbol::ATOM | Symbol::INTERNAL => left.word().cmp(&right.word()),
        Symbol::FLOAT => left.as_float().unwrap_or(0.0).total_cmp(&right.as_float().unwrap_or(0.0)),
        Symbol::FLOAT32 => {
            left.as_float32().unwrap_or(0.0).total_cmp(&right.as_float32().unwrap_or(0.0))
        }
        _ => Ordering::Equal,
    }
}

/// What a comparison remembers. It ends at the first difference, so a pair that it meets again
/// was equal.
struct Comparison {
    pairs: Visited<(usize, usize)>,
    /// The bodies of compiled abstractions, held so that their addresses are not used again.
    bodies: Vec<Term>,
}

impl Comparison {
    #[inline(always)]
    fn new() -> Self {
        Self { pairs: Visited::new(), bodies: Vec::new() }
    }

    #[cold]
    fn of_bodies(&mut self, left: &Term, right: &Term) -> Ordering {
        if !self.pairs.enter((left.word(), right.word()), usize::MAX) {
            return Ordering::Equal;
        }
        let [left, right] = [left, right].map(|term| Term::from(term.abstraction_body()));
        self.bodies.extend([left.clone(), right.clone()]);
        crate::deep(|| compare(&left, &right, self, compare_heads))
    }
}

/// Walks two terms in step until `differ` or their shapes tell them apart.
#[inline(always)]
fn compare(
    left: &Term,
    right: &Term,
    comparison: &mut Comparison,
    differ: impl Fn(&Term, &Term) -> Ordering,
) -> Ordering {
    let mut pending = SmallVec::<[(Parts, Parts); 4]>::new();
    let mut pair = (left, right);
    loop {
        let words = (pair.0.word(), pair.1.word());
        if words.0 != words.1 {
            match differ(pair.0, pair.1) {
                Ordering::Equal if is_compiled(pair.0, pair.1) => {
                    match comparison.of_bodies(pair.0, pair.1) {
                        Ordering::Equal => {}
                        order => return order,
                    }
                }
                Ordering::Equal if comparison.pairs.enter(words, pair.0.breadth()) => {
                    pending.push((pair.0.parts(), pair.1.parts()));
                }
                Ordering::Equal => {}
                order => return order,
            }
        }
        pair = loop {
            let Some((lefts, rights)) = pending.last_mut() else {
                return Ordering::Equal;
            };
            match (lefts.next(), rights.next()) {
                (Some(left), Some(right)) => break (left, right),
                (None, None) => drop(pending.pop()),
                (left, right) => return left.is_some().cmp(&right.is_some()),
            }
        };
    }
}

/// The order of two flat strings, which is most of what maps compare.
#[inline]
fn compare_strings(left: &Term, right: &Term) -> Option<Ordering> {
    let is_text = |t: &Term| t.head() == Symbol::LIST && t.facts() & super::facts::NOT_TEXT == 0;
    if !(is_text(left) && is_text(right)) {
        return None;
    }
    Some(left.contiguous()?.iter().map(Term::word).cmp(right.contiguous()?.iter().map(Term::word)))
}

/// Whether the first slots alone tell two nodes of one head and length apart, as for most names.
#[inline(always)]
fn differ_at_first(left: &Term, right: &Term) -> bool {
    match (left.short_args(), right.short_args()) {
        (Some([left, ..]), Some([right, ..])) => {
            left.word() != right.word() && left.node().is_none()
        }
        _ => false,
    }
}

fn nodes_are_equal(left: &Term, right: &Term) -> bool {
    let differ = |left: &Term, right: &Term| {
        if left.head() != right.head() || left.breadth() != right.breadth() {
            Ordering::Less
        } else {
            compare_heads(left, right)
        }
    };
    compare_strings(left, right)
        .unwrap_or_else(|| compare(left, right, &mut Comparison::new(), differ))
        .is_eq()
}

impl PartialEq for Term {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        if self.word() == other.word() {
            return true;
        }
        match (self.node(), other.node()) {
            // A collection has two forms, of different lengths.
            (Some((head, len)), Some((other_head, other_len))) => {
                head == other_head
                    && (len == other_len || head.class() == Class::Primitive)
                    && !differ_at_first(self, other)
                    && nodes_are_equal(self, other)
            }
            _ => false,
        }
    }
}

impl Eq for Term {}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.as_small(), other.as_small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ if self.word() == other.word() => Ordering::Equal,
            _ if self.as_atom().is_some() => compare_heads(self, other),
            _ => compare_strings(self, other)
                .unwrap_or_else(|| compare(self, other, &mut Comparison::new(), compare_heads)),
        }
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A term with more parts than this, as a tree, is hashed by its digest.
const HASHED_PARTS: usize = 256;

impl Term {
    /// Hashes all but the parts.
    #[inline]
    fn hash_head(&self, state: &mut impl Hasher) {
        if self.node().is_none() {
            return self.word().hash(state);
        }
        (self.head(), self.breadth()).hash(state);
        match self.head() {
            Symbol::INTEGER => self.as_big().hash(state),
            head @ (Symbol::FLOAT | Symbol::FLOAT32) => self.bits(head).hash(state),
            _ => {}
        }
    }

    /// A hash that is made from those of the parts, so that a shared part is hashed once.
    #[cold]
    fn digest(&self) -> u64 {
        let start = |term: &Term| match term.node() {
            None => term.word() as u64,
            Some(_) => {
                let mut hasher = SipHasher13::new();
                term.hash_head(&mut hasher);
                hasher.finish()
            }
        };
        self.summary(start, |whole, part| {
            let product = u128::from(whole.rotate_left(23) ^ part) * 0x9e37_79b9_7f4a_7c15;
            (product >> 64) as u64 ^ product as u64
        })
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut pending = SmallVec::<[&Term; 16]>::from_elem(self, 1);
        let mut parts = 0;
        while let Some(term) = pending.pop() {
            term.hash_head(state);
            if term.node().is_some() {
                parts += term.breadth();
                if parts > HASHED_PARTS || term.head() == Symbol::ABSTRACTION {
                    return self.digest().hash(state);
                }
                pending.extend(term.parts());
            }
        }
    }
}
