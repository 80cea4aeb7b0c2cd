//! What a node records about its parts, so that the usual questions cost O(1).

use super::word::Word;
use super::{Class, Symbol, Term};

/// It is not yet a value. Exact.
pub(super) const COMPUTATION: u8 = 1;
/// It may hold an abstraction.
pub(super) const OPAQUE: u8 = 2;
/// It may hold an atom.
pub(super) const ATOMS: u8 = 4;
/// `OPAQUE` came from a larger node that this one is cut from, and may not be true.
pub(super) const INEXACT: u8 = 8;
/// An argument may be other than a character. For a map: a key may be other than a string.
pub(super) const NOT_TEXT: u8 = 16;
/// An argument may be other than a small integer.
pub(super) const NOT_NUMBERS: u8 = 32;
/// It is part of a rule, and has a meta-variable in it. Exact.
pub(super) const OPEN: u8 = 64;
/// It may hold a link, other than inside a closure.
pub(super) const LINKS: u8 = 128;
/// The facts that pass from a part to the whole.
pub(super) const INHERITED: u8 = COMPUTATION | OPAQUE | ATOMS | INEXACT | OPEN | LINKS;

/// What `term` adds to the facts of a node that has it as an argument.
#[inline(always)]
pub(super) fn of_argument(term: &Term) -> u8 {
    const MIXED: u8 = NOT_TEXT | NOT_NUMBERS;
    const BY_TAG: [u8; 8] =
        [0, NOT_TEXT, MIXED, NOT_TEXT, NOT_NUMBERS, NOT_TEXT, MIXED | ATOMS, NOT_TEXT];
    match term.node_facts() {
        Some(facts) => facts | MIXED,
        None => BY_TAG[term.word() & 7],
    }
}

#[inline(always)]
pub(super) fn of_arguments(terms: &[Term]) -> u8 {
    terms.iter().fold(0, |facts, term| facts | of_argument(term))
}

/// The facts of a part of a node that has `facts`.
pub(super) fn of_part(facts: u8) -> u8 {
    if facts & OPAQUE == 0 { facts } else { facts | INEXACT }
}

impl Term {
    #[inline(always)]
    pub(super) fn facts(&self) -> u8 {
        self.node_facts().unwrap_or(0)
    }

    /// Whether this is one value: not a computation, nor a sequence.
    #[inline]
    pub fn is_value(&self) -> bool {
        self.is_evaluated() && !self.is_sequence()
    }

    /// Whether this is a value or a sequence of values.
    #[inline]
    pub(crate) fn is_evaluated(&self) -> bool {
        self.facts() & COMPUTATION == 0
    }

    /// Whether this is a value with no abstraction in it.
    #[inline]
    pub fn is_ground(&self) -> bool {
        self.is_value() && (self.facts() & OPAQUE == 0 || !self.holds_abstraction())
    }

    /// Whether this has a meta-variable in it.
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.facts() & OPEN != 0
    }

    #[inline]
    pub(crate) fn may_hold_abstraction(&self) -> bool {
        self.facts() & OPAQUE != 0
    }

    #[inline]
    pub(crate) fn may_hold_link(&self) -> bool {
        self.facts() & LINKS != 0
    }

    pub(crate) fn may_hold_atom(&self) -> bool {
        of_argument(self) & ATOMS != 0
    }

    fn holds_abstraction(&self) -> bool {
        let mut is_found = false;
        self.walk(|term| {
            is_found |= term.facts() & (OPAQUE | INEXACT) == OPAQUE;
            !is_found && term.may_hold_abstraction()
        });
        is_found
    }

    /// Whether this is a list of characters.
    #[inline]
    pub(crate) fn is_string(&self) -> bool {
        self.head() == Symbol::LIST && self.has_only_characters()
    }

    pub(crate) fn has_only_characters(&self) -> bool {
        self.facts() & NOT_TEXT == 0 || self.args().all(|arg| arg.as_character().is_some())
    }

    /// True only if every argument is a small integer.
    pub(crate) fn has_only_small_integers(&self) -> bool {
        self.facts() & NOT_NUMBERS == 0
    }

    /// Calls `found` with each atom in the terms, and with what `found` returns in turn.
    /// Gives the number of slots that it looked at.
    pub(crate) fn trace_atoms<'a>(
        roots: impl IntoIterator<Item = &'a Term>,
        mut found: impl FnMut(u64) -> Option<&'a Term>,
    ) -> usize {
        let mut seen = hashbrown::HashSet::new();
        let mut pending: Vec<&Term> = Vec::new();
        let mut work = 0;
        let mut visit = |mut term: &'a Term, pending: &mut Vec<&'a Term>| {
            work += 1;
            while let Some(content) = term.as_atom().and_then(&mut found) {
                term = content;
            }
            let is_leaf = term.head() == Symbol::VARIABLE;
            // Versions of a large map share their entries without counting them.
            let is_met_once = || !term.is_shared() && term.payload().is_none();
            if term.facts() & ATOMS != 0 && (is_leaf || is_met_once() || seen.insert(term.word())) {
                pending.push(term);
            }
        };
        for root in roots {
            visit(root, &mut pending);
            while let Some(term) = pending.pop() {
                match term.payload() {
                    Some(_) => term.parts().for_each(|part| visit(part, &mut pending)),
                    None => term.slots().iter().for_each(|slot| visit(slot, &mut pending)),
                }
            }
        }
        work
    }

    /// The head of any term. Built-in values have heads of the class `Primitive`.
    #[inline(always)]
    pub(crate) fn head(&self) -> Symbol {
        if let Some((head, _)) = self.node() {
            return head;
        }
        match self.tag() {
            Word::Constant(symbol) => symbol,
            Word::Character => Symbol::CHARACTER,
            Word::Atom => Symbol::ATOM,
            Word::Small | Word::Node => Symbol::INTEGER,
        }
    }

    #[inline(always)]
    pub(crate) fn is_sequence(&self) -> bool {
        self.head() == Symbol::SEQUENCE
    }

    pub(crate) fn is_type(&self) -> bool {
        self.head().class() == Class::Type && self.is_evaluated()
    }
}
