//! Matching lexical sorts against text.
//!
//! There is no separate pass that cuts a source into tokens, since what a token is
//! depends on the place: inside a string, say. The parser asks here as it goes.

use hashbrown::HashMap;

use super::data::{Atom, Grammar, Symbol};
use crate::deep;

/// A reason to give up on a text.
#[derive(Clone, Copy)]
pub(super) enum Halt {
    TooDeep,
    FalseStarts,
}

/// Matches lexical sorts in one text.
pub(super) struct Scanner<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    /// Only recursive sorts are remembered: no others can take exponential time.
    memo: HashMap<(u16, u32), (Option<u32>, bool)>,
    /// Whether the present attempt has asked for a character past the end.
    ran_out: bool,
    in_layout: bool,
    /// A nested comment is not closed, so neither is any around it.
    abandoned: bool,
    depth: usize,
    max_depth: usize,
    /// How many more bytes may be read in vain. Many openers that each scan to the end of the
    /// text for their closer would otherwise take quadratic time.
    patience: usize,
    /// Where and why all matching has stopped.
    pub halt: Option<(u32, Halt)>,
}

impl<'a> Scanner<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str, max_depth: usize) -> Self {
        Self {
            grammar,
            text,
            memo: HashMap::new(),
            ran_out: false,
            in_layout: false,
            abandoned: false,
            depth: 0,
            max_depth,
            patience: (1 << 20) + 32 * text.len(),
            halt: None,
        }
    }

    pub fn byte(&self, at: u32) -> Option<u8> {
        self.text.as_bytes().get(at as usize).copied()
    }

    /// The end of `literal`, if it stands at `at`.
    pub fn literal(&self, literal: u16, at: u32) -> Option<u32> {
        let literal = self.grammar.literal(literal).as_bytes();
        let rest = &self.text.as_bytes()[at as usize..];
        // Literals are short and mostly differ at once, so this beats a call of `memcmp`.
        let found = literal.len() <= rest.len() && literal.iter().zip(rest).all(|(a, b)| a == b);
        found.then(|| at + literal.len() as u32)
    }

    /// The end of the layout at `at`, and whether a comment starts there that never ends.
    pub fn layout(&mut self, mut at: u32) -> (u32, bool) {
        self.in_layout = true;
        let unclosed = loop {
            self.ran_out = false;
            match self.sort(self.grammar.layout, at) {
                Some(end) if end > at && !self.abandoned => at = end,
                _ => break (self.ran_out || self.abandoned) && self.byte(at).is_some(),
            }
        };
        self.in_layout = false;
        self.abandoned = false;
        (at, unclosed)
    }

    /// The name of an alternative of `sort` that starts at `at` and meets the end of the text.
    pub fn unfinished(&mut self, sort: u16, at: u32) -> Option<&'static str> {
        self.byte(at)?;
        let grammar = self.grammar;
        self.in_layout = sort == grammar.layout;
        let name = grammar.sort(sort).openers.all.iter().find_map(|&production| {
            let symbols = grammar.production(production).symbols;
            (self.ran_out, self.abandoned) = (false, false);
            let failed = self.symbols(symbols, at).is_none();
            (failed && (self.ran_out || self.abandoned)).then(|| match symbols {
                [Symbol { atom: Atom::Sort(inner), .. }] => grammar.sort(*inner).name,
                _ => "",
            })
        });
        (self.in_layout, self.abandoned) = (false, false);
        name
    }

    /// The end of the longest match of a lexical sort at `at`.
    #[inline]
    pub fn sort(&mut self, index: u16, at: u32) -> Option<u32> {
        let sort = self.grammar.sort(index);
        let byte = self.byte(at);
        self.ran_out |= byte.is_none();
        match sort.openers.at(byte) {
            [] => None,
            _ if sort.class => Some(at + 1),
            // Every cycle passes through a sort with a name.
            productions if sort.recursive && !sort.name.is_empty() => {
                self.nested(index, productions, at)
            }
            productions => self.longest(productions, at),
        }
    }

    fn nested(&mut self, index: u16, productions: &[u16], at: u32) -> Option<u32> {
        if self.depth > self.max_depth {
            self.halt.get_or_insert((at, Halt::TooDeep));
        }
        if self.abandoned || self.halt.is_some() {
            return None;
        }
        let ran_out_before = std::mem::take(&mut self.ran_out);
        let (end, ran_out) = self.memo.get(&(index, at)).copied().unwrap_or_else(|| {
            self.depth += 1;
            let end = deep(|| self.longest(productions, at));
            self.depth -= 1;
            let result = (end.filter(|_| !self.abandoned), self.ran_out || self.abandoned);
            self.memo.insert((index, at), result);
            result
        });
        self.abandoned |= self.in_layout && ran_out && end.is_none();
        self.ran_out = ran_out_before || ran_out;
        end
    }

    fn longest(&mut self, productions: &[u16], at: u32) -> Option<u32> {
        let grammar = self.grammar;
        let ends =
            productions.iter().map(|&index| self.symbols(grammar.production(index).symbols, at));
        ends.max().flatten()
    }

    fn symbols(&mut self, symbols: &[Symbol], start: u32) -> Option<u32> {
        let mut at = start;
        for symbol in symbols {
            let (least, most) = symbol.repeat.bounds();
            let mut count = 0;
            while count < most && !self.abandoned && self.halt.is_none() {
                let Some(end) = self.atom(symbol.atom, at) else {
                    break;
                };
                at = end;
                count += 1;
            }
            if count < least {
                self.patience = self.patience.saturating_sub((at - start) as usize);
                if self.patience == 0 {
                    self.halt.get_or_insert((start, Halt::FalseStarts));
                }
                return None;
            }
        }
        Some(at)
    }

    #[inline]
    fn atom(&mut self, atom: Atom, at: u32) -> Option<u32> {
        self.ran_out |= self.byte(at).is_none();
        let next = |text: &str| text[at as usize..].chars().next();
        let past = |character: char| at + character.len_utf8() as u32;
        match atom {
            Atom::Literal(literal) => self.literal(literal, at),
            Atom::Sort(sort) => self.sort(sort, at),
            Atom::Range(low, high) => {
                next(self.text).filter(|c| (low..=high).contains(c)).map(past)
            }
            Atom::Except(sort) => {
                next(self.text).filter(|_| self.sort(sort, at).is_none()).map(past)
            }
            Atom::Ahead(sort, wanted) => (self.sort(sort, at).is_some() == wanted).then_some(at),
        }
    }
}

/// Whether the whole of `text` is a token of the lexical sort.
pub(super) fn spells(grammar: &Grammar, sort: u16, text: &str) -> bool {
    Scanner::new(grammar, text, usize::MAX).sort(sort, 0) == Some(text.len() as u32)
}
