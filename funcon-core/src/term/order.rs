//! Equality, order and hashing of terms, at any depth.
//!
//! Terms are equal when they are the same term: spans do not count, floats compare by their
//! bits, and a compiled abstraction is the term that it stands for.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use smallvec::SmallVec;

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
    fn breadth(&self) -> usize {
        match self.head() {
            Symbol::MAP_VALUE | Symbol::SET_VALUE | Symbol::MULTISET_VALUE => self.entry_count(),
            Symbol::ABSTRACTION => 0,
            _ => self.arity(),
        }
    }

    /// The outermost terms in this one that have the head `wanted`. It looks only at the terms
    /// that `may_hold` accepts.
    pub(crate) fn find(&self, wanted: Symbol, may_hold: fn(&Term) -> bool) -> Vec<&Term> {
        let (mut found, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        let mut pending = Vec::from_iter(may_hold(self).then_some(self));
        while let Some(term) = pending.pop() {
            if term.head() == wanted {
                found.push(term);
            } else if !term.is_shared() || seen.insert(term.word()) {
                pending.extend(term.parts().filter(|part| may_hold(part)));
            }
        }
        found
    }
}

fn is_compiled(left: &Term, right: &Term) -> bool {
    left.as_closure().is_some() || right.as_closure().is_some()
}

/// Orders two terms by all but their parts. A compiled abstraction has none, and is ordered here.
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
        Symbol::ABSTRACTION if is_compiled(left, right) => {
            crate::deep(|| left.abstraction_body().cmp(&right.abstraction_body()))
        }
        _ => Ordering::Equal,
    }
}

/// Walks two terms in step until `differ` or their shapes tell them apart.
#[inline(always)]
fn compare(left: &Term, right: &Term, differ: impl Fn(&Term, &Term) -> Ordering) -> Ordering {
    let mut pending = SmallVec::<[(Parts, Parts); 4]>::new();
    let mut pair = (left, right);
    loop {
        if pair.0.word() != pair.1.word() {
            match differ(pair.0, pair.1) {
                Ordering::Equal if is_compiled(pair.0, pair.1) => {}
                Ordering::Equal => pending.push((pair.0.parts(), pair.1.parts())),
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
    compare_strings(left, right).unwrap_or_else(|| compare(left, right, differ)).is_eq()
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
            _ => {
                compare_strings(self, other).unwrap_or_else(|| compare(self, other, compare_heads))
            }
        }
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut pending = SmallVec::<[&Term; 16]>::from_elem(self, 1);
        while let Some(term) = pending.pop() {
            if term.node().is_none() {
                term.word().hash(state);
                continue;
            }
            (term.head(), term.breadth()).hash(state);
            match term.head() {
                Symbol::INTEGER => term.as_big().hash(state),
                head @ (Symbol::FLOAT | Symbol::FLOAT32) => term.bits(head).hash(state),
                Symbol::ABSTRACTION => crate::deep(|| term.abstraction_body().hash(state)),
                _ => pending.extend(term.parts()),
            }
        }
    }
}
