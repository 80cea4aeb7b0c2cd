//! Reading the phrase of a rule as a tree of the grammar.
//!
//! A phrase is short, so every way to derive it is weighed: the tree with the fewest nodes
//! wins, and of those the one whose earlier symbols take less. The grammar has been checked
//! for loops, so a sort is never asked for a stretch while it is being derived there.

use std::collections::HashMap;
use std::rc::Rc;

use super::model::{Atom, Grammar, Symbol};
use crate::ast::Repeat;

/// A piece of a phrase, with its variable resolved.
pub enum Piece {
    Literal(String),
    Variable { index: usize, sort: usize, repeat: Repeat },
    Group(Vec<Piece>),
}

/// The tree of a phrase.
#[derive(Clone)]
pub enum Shape {
    Variable(usize),
    Literal(String),
    Spelled(usize, String),
    Narrowed { inner: usize, variable: usize },
    Tree(usize, Rc<[Shape]>),
    List(Rc<[Shape]>),
    Run(usize, Repeat),
}

impl Shape {
    /// Whether this surely matches all that `other` does.
    pub fn subsumes(&self, other: &Self) -> bool {
        let all = |ours: &[Self], theirs: &[Self]| {
            ours.len() == theirs.len()
                && ours.iter().zip(theirs).all(|(ours, theirs)| ours.subsumes(theirs))
        };
        match (self, other) {
            (Self::Run(_, ours), Self::Run(_, theirs)) => ours == theirs || *ours == Repeat::Star,
            (_, Self::Run(..)) => false,
            (Self::Variable(_) | Self::Literal(_), _) => true,
            (Self::Spelled(_, ours), Self::Spelled(_, theirs)) => ours == theirs,
            (Self::Narrowed { inner: ours, .. }, Self::Narrowed { inner: theirs, .. }) => {
                ours == theirs
            }
            (Self::Tree(production, ours), Self::Tree(same, theirs)) => {
                production == same && all(ours, theirs)
            }
            (Self::List(ours), Self::List(theirs)) => match ours.split_last() {
                Some((Self::Run(_, Repeat::Star), front)) => {
                    theirs.get(..front.len()).is_some_and(|start| all(front, start))
                }
                _ => all(ours, theirs),
            },
            _ => false,
        }
    }
}

/// Something, and the number of its nodes.
type Weighed<T> = Option<(usize, T)>;

fn lightest<T>(candidates: impl IntoIterator<Item = Weighed<T>>) -> Weighed<T> {
    candidates.into_iter().flatten().min_by_key(|(weight, _)| *weight)
}

fn prepend(
    (weight, head): (usize, Shape),
    (more, tail): (usize, Vec<Shape>),
) -> (usize, Vec<Shape>) {
    (weight + more, std::iter::once(head).chain(tail).collect())
}

/// The children of a production, or the elements of a repetition.
type Parts = Weighed<Vec<Shape>>;

/// Whether a literal is kept from being a token of a lexical sort.
pub type Reserved<'a> = &'a dyn Fn(usize, &str) -> bool;

struct Deriver<'a> {
    grammar: &'a Grammar,
    reserved: Reserved<'a>,
    /// Stretches are keyed by address and length, which also tells groups apart.
    sorts: HashMap<(usize, *const [Piece]), Weighed<Shape>>,
    series: HashMap<(*const [Symbol], *const [Piece]), Parts>,
    lists: HashMap<(*const Symbol, *const [Piece]), Parts>,
}

/// The tree by which `sort` derives the pieces.
pub fn derive(
    grammar: &Grammar,
    reserved: Reserved<'_>,
    sort: usize,
    pieces: &[Piece],
) -> Option<Shape> {
    let mut deriver = Deriver {
        grammar,
        reserved,
        sorts: HashMap::new(),
        series: HashMap::new(),
        lists: HashMap::new(),
    };
    deriver.sort(sort, pieces).map(|(_, shape)| shape)
}

impl Deriver<'_> {
    fn sort(&mut self, sort: usize, pieces: &[Piece]) -> Weighed<Shape> {
        let grammar = self.grammar;
        match pieces {
            [Piece::Variable { index, sort: own, repeat: Repeat::One }] if *own == sort => {
                return Some((0, Shape::Variable(*index)));
            }
            [Piece::Group(inside)] => return self.sort(sort, inside),
            _ if grammar.sorts[sort].lexical => {
                return self.token(sort, pieces).map(|shape| (1, shape));
            }
            _ => {}
        }
        let key = (sort, std::ptr::from_ref(pieces));
        if let Some(known) = self.sorts.get(&key) {
            return known.clone();
        }
        let own = usize::from(!grammar.sorts[sort].name.is_empty());
        let best = lightest(grammar.sorts[sort].productions.iter().map(|&index| {
            let production = Some(&grammar.productions[index])
                .filter(|production| production.reject.is_none())?;
            let (weight, parts) = self.series(&production.symbols, pieces, production.operator)?;
            Some((weight + own, Shape::Tree(index, parts.into())))
        }));
        self.sorts.insert(key, best.clone());
        best
    }

    fn token(&self, sort: usize, pieces: &[Piece]) -> Option<Shape> {
        match pieces {
            [Piece::Literal(text)]
                if scan(self.grammar, sort, text) == Some("") && !(self.reserved)(sort, text) =>
            {
                Some(Shape::Spelled(sort, text.clone()))
            }
            [Piece::Variable { index, sort: inner, repeat: Repeat::One }]
                if includes(self.grammar, sort, *inner) =>
            {
                Some(Shape::Narrowed { inner: *inner, variable: *index })
            }
            _ => None,
        }
    }

    /// The left operand of an `operator` must leave something for the other symbols.
    fn series(&mut self, symbols: &[Symbol], pieces: &[Piece], operator: bool) -> Parts {
        let Some((first, rest)) = symbols.split_first() else {
            return pieces.is_empty().then(|| (0, Vec::new()));
        };
        let splits = match (&first.atom, first.repeat) {
            (Atom::Literal(text), Repeat::One) => match pieces.first() {
                Some(Piece::Literal(found)) if found == text => 1..2,
                _ => return None,
            },
            _ if rest.is_empty() => pieces.len()..pieces.len() + 1,
            _ => 0..pieces.len() + usize::from(!operator),
        };
        let key = (std::ptr::from_ref(symbols), std::ptr::from_ref(pieces));
        if let Some(known) = self.series.get(&key) {
            return known.clone();
        }
        let best = lightest(splits.map(|split| {
            let (front, back) = pieces.split_at(split);
            // The rest of an operator starts with a literal as a rule, and so is quick to refute.
            if operator && split > 0 {
                self.series(rest, back, false)?;
            }
            Some(prepend(self.symbol(first, front)?, self.series(rest, back, false)?))
        }));
        self.series.insert(key, best.clone());
        best
    }

    fn symbol(&mut self, symbol: &Symbol, pieces: &[Piece]) -> Weighed<Shape> {
        if symbol.repeat == Repeat::One {
            return self.atom(&symbol.atom, pieces);
        }
        let (weight, parts) = self.list(symbol, pieces)?;
        let repeat = |part: &Shape| {
            if let Shape::Run(_, repeat) = part { *repeat } else { Repeat::One }
        };
        let fits = match symbol.repeat {
            Repeat::Optional => {
                parts.len() <= 1 && !parts.iter().any(|part| repeat(part).allows_many())
            }
            Repeat::Plus => parts.iter().any(|part| !repeat(part).allows_none()),
            _ => true,
        };
        fits.then(|| (weight, Shape::List(parts.into())))
    }

    fn list(&mut self, symbol: &Symbol, pieces: &[Piece]) -> Parts {
        match pieces {
            [] => return Some((0, Vec::new())),
            [Piece::Variable { index, sort, repeat }, rest @ ..]
                if *repeat != Repeat::One && symbol.atom == Atom::Sort(*sort) =>
            {
                return Some(prepend((0, Shape::Run(*index, *repeat)), self.list(symbol, rest)?));
            }
            _ => {}
        }
        let key = (std::ptr::from_ref(symbol), std::ptr::from_ref(pieces));
        if let Some(known) = self.lists.get(&key) {
            return known.clone();
        }
        let shortest = if symbol.repeat.allows_many() { 1 } else { pieces.len() };
        let best = lightest((shortest..=pieces.len()).map(|split| {
            let (front, back) = pieces.split_at(split);
            Some(prepend(self.atom(&symbol.atom, front)?, self.list(symbol, back)?))
        }));
        self.lists.insert(key, best.clone());
        best
    }

    fn atom(&mut self, atom: &Atom, pieces: &[Piece]) -> Weighed<Shape> {
        match (atom, pieces) {
            (Atom::Literal(text), [Piece::Literal(found)]) if text == found => {
                Some((0, Shape::Literal(text.clone())))
            }
            (Atom::Sort(sort), _) => self.sort(*sort, pieces),
            (Atom::Ahead(..), []) => Some((0, Shape::List(Rc::new([])))),
            _ => None,
        }
    }
}

/// Whether every token of `inner` is, by a chain of whole alternatives, one of `sort`.
fn includes(grammar: &Grammar, sort: usize, inner: usize) -> bool {
    sort == inner
        || grammar
            .units(sort)
            .any(|atom| matches!(atom, Atom::Sort(next) if includes(grammar, *next, inner)))
}

/// What is left of `text` after the longest match of a lexical sort, as at run time.
fn scan<'a>(grammar: &Grammar, sort: usize, text: &'a str) -> Option<&'a str> {
    let atom = |atom: &Atom, text: &'a str| match atom {
        Atom::Literal(literal) => text.strip_prefix(literal.as_str()),
        Atom::Sort(sort) => scan(grammar, *sort, text),
        Atom::Range(low, high) => text.strip_prefix(|c| (*low..=*high).contains(&c)),
        Atom::Except(sort) => text.strip_prefix(|_| scan(grammar, *sort, text).is_none()),
        Atom::Ahead(sort, wanted) => {
            (scan(grammar, *sort, text).is_some() == *wanted).then_some(text)
        }
    };
    let symbol = |text: &'a str, symbol: &Symbol| match atom(&symbol.atom, text) {
        Some(rest) if symbol.repeat.allows_many() => {
            std::iter::successors(Some(rest), |rest| atom(&symbol.atom, rest)).last()
        }
        None if symbol.repeat.allows_none() => Some(text),
        once => once,
    };
    let rests = grammar
        .productions_of(sort)
        .filter_map(|production| production.symbols.iter().try_fold(text, symbol));
    rests.min_by_key(|rest| rest.len())
}
