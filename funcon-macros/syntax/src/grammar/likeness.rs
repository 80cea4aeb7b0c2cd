//! When two symbols are written alike.
//!
//! Each group is a sort of its own, so an SDF section or a desugaring that writes one means all
//! that look like it. A `_` makes no difference, and nor do parentheses around one symbol.

use super::model::{Atom, Grammar, Symbol};
use crate::ast::Repeat;

impl Grammar {
    /// Whether it is a literal or a sort with a name.
    pub fn is_plain(&self, atom: &Atom) -> bool {
        match atom {
            Atom::Sort(sort) => !self.sorts[*sort].name.is_empty(),
            _ => matches!(atom, Atom::Literal(_)),
        }
    }

    /// The productions of a sort that have these symbols.
    pub fn productions_like(&self, sort: usize, symbols: &[Symbol]) -> impl Iterator<Item = usize> {
        let all = self.sorts[sort].productions.iter().copied();
        all.filter(move |&index| self.are_all_alike(&self.productions[index].symbols, symbols))
    }

    /// The sort itself, and the groups like it if it is one.
    pub fn sorts_like(&self, sort: usize) -> Vec<usize> {
        (0..self.sorts.len()).filter(|&other| self.are_one_sort(sort, other)).collect()
    }

    pub fn are_alike(&self, ours: &Symbol, theirs: &Symbol) -> bool {
        let ((ours, repeat), (theirs, same)) = (self.bare(ours), self.bare(theirs));
        repeat == same
            && match (ours, theirs) {
                (Atom::Sort(ours), Atom::Sort(theirs))
                | (Atom::Except(ours), Atom::Except(theirs)) => self.are_one_sort(*ours, *theirs),
                (Atom::Ahead(ours, wanted), Atom::Ahead(theirs, same)) => {
                    wanted == same && self.are_one_sort(*ours, *theirs)
                }
                _ => ours == theirs,
            }
    }

    fn are_all_alike(&self, ours: &[Symbol], theirs: &[Symbol]) -> bool {
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| self.are_alike(a, b))
    }

    fn are_one_sort(&self, ours: usize, theirs: usize) -> bool {
        let [a, b] = [ours, theirs].map(|sort| &self.sorts[sort]);
        let mut pairs = self.productions_of(ours).zip(self.productions_of(theirs));
        ours == theirs
            || (a.name.is_empty() && b.name.is_empty())
                && (a.lexical, a.productions.len()) == (b.lexical, b.productions.len())
                && pairs.all(|(a, b)| self.are_all_alike(&a.symbols, &b.symbols))
    }

    /// A symbol without the parentheses that hold nothing else.
    fn bare<'a>(&'a self, symbol: &'a Symbol) -> (&'a Atom, Repeat) {
        if let Atom::Sort(group) = symbol.atom
            && self.sorts[group].name.is_empty()
            && let [only] = self.sorts[group].productions[..]
            && let [inner] = &self.productions[only].symbols[..]
        {
            let (atom, repeat) = self.bare(inner);
            return (atom, repeat.or(symbol.repeat));
        }
        (&symbol.atom, symbol.repeat)
    }
}
