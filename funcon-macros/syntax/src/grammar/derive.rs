//! Reading the phrase of a rule as a tree of the grammar.
//!
//! A phrase is short, so every way to derive it is weighed: the tree with the fewest nodes
//! wins, and of those the one whose earlier symbols take less. A sort that is asked for a
//! stretch while it is being derived there has no smaller tree to offer, so it gives none.
//!
//! The IDE reads a phrase as text, so `'let rec'` may stand for two tokens. A phrase that has no
//! tree as it is written is therefore tried again with its literals in fragments.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use super::analysis::Starts;
use super::model::{Atom, Grammar, Symbol};
use super::spelling::spells;
use crate::ast::Repeat;

/// A piece of a phrase, with its variable resolved.
#[derive(Clone)]
pub enum Piece {
    Literal(String),
    /// A word or a sign of a literal.
    Fragment(Rc<str>, Range<usize>),
    Variable {
        index: usize,
        sort: usize,
        repeat: Repeat,
    },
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
    starts: &'a Starts,
    reserved: Reserved<'a>,
    /// Whether the literals are in fragments. Then a token may be spelled by none.
    loose: bool,
    /// How many sorts are being derived.
    depth: usize,
    /// Stretches are keyed by address and length, which also tells groups apart.
    sorts: HashMap<(usize, *const [Piece]), Weighed<Shape>>,
    series: HashMap<(*const [Symbol], *const [Piece]), Parts>,
    lists: HashMap<(*const Symbol, *const [Piece]), Parts>,
}

/// The tree by which a symbol derives the pieces.
pub fn derive(
    grammar: &Grammar,
    starts: &Starts,
    reserved: Reserved<'_>,
    symbol: &Symbol,
    pieces: &[Piece],
) -> Option<Shape> {
    let attempt = |pieces: &[Piece], loose| {
        let (sorts, series, lists) = Default::default();
        let mut deriver =
            Deriver { grammar, starts, reserved, loose, depth: 0, sorts, series, lists };
        let mut known = 0;
        loop {
            if let Some((_, shape)) = deriver.symbol(symbol, pieces) {
                return Some(shape);
            }
            // A sort may have failed for want of one that was being derived, and is known now.
            deriver.sorts.retain(|_, tree| tree.is_some());
            if std::mem::replace(&mut known, deriver.sorts.len()) == known {
                return None;
            }
            deriver.series.clear();
            deriver.lists.clear();
        }
    };
    attempt(pieces, false).or_else(|| {
        let fragments = fragments(pieces);
        (size(&fragments) <= MAX_PIECES).then(|| attempt(&fragments, true))?
    })
}

/// The most pieces in a phrase. The time to derive one grows with the cube of their number.
pub const MAX_PIECES: usize = 128;

/// A tree that is deeper than this is not looked for.
const MAX_DEPTH: usize = 500;

pub fn size(pieces: &[Piece]) -> usize {
    pieces.iter().map(|it| if let Piece::Group(inside) = it { 1 + size(inside) } else { 1 }).sum()
}

fn fragments(pieces: &[Piece]) -> Vec<Piece> {
    let mut all = Vec::new();
    for piece in pieces {
        match piece {
            // White space between quotes may be no layout.
            Piece::Literal(text) if !text.trim().is_empty() && !text.contains(['"', '\'']) => {
                let whole: Rc<str> = text.as_str().into();
                let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
                let mut rest = text.trim_start();
                while let Some(first) = rest.chars().next() {
                    let word = rest.len() - rest.trim_start_matches(is_in_word).len();
                    let (start, length) = (text.len() - rest.len(), word.max(first.len_utf8()));
                    all.push(Piece::Fragment(whole.clone(), start..start + length));
                    rest = rest[length..].trim_start();
                }
            }
            Piece::Group(inside) => all.push(Piece::Group(fragments(inside))),
            _ => all.push(piece.clone()),
        }
    }
    all
}

/// The text of one literal, or of some fragments of one.
fn text(pieces: &[Piece]) -> Option<&str> {
    match (pieces.first()?, pieces.last()?) {
        (Piece::Literal(text), _) if pieces.len() == 1 => Some(text),
        (Piece::Fragment(whole, first), Piece::Fragment(same, last)) if Rc::ptr_eq(whole, same) => {
            Some(&whole[first.start..last.end])
        }
        _ => None,
    }
}

impl Deriver<'_> {
    fn sort(&mut self, sort: usize, pieces: &[Piece]) -> Weighed<Shape> {
        let grammar = self.grammar;
        match pieces {
            [Piece::Variable { index, sort: own, repeat: Repeat::One }] if *own == sort => {
                return Some((0, Shape::Variable(*index)));
            }
            [Piece::Group(inside)] => return self.sort(sort, inside),
            [] if !self.starts.0[sort].empty => return None,
            _ if grammar.sorts[sort].lexical => {
                return self.token(sort, pieces).map(|shape| (1, shape));
            }
            _ => {}
        }
        let key = (sort, std::ptr::from_ref(pieces));
        if let Some(known) = self.sorts.get(&key) {
            return known.clone();
        }
        self.sorts.insert(key, None);
        if self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let own = usize::from(!grammar.sorts[sort].name.is_empty());
        let best = lightest(grammar.sorts[sort].productions.iter().map(|&index| {
            let production = Some(&grammar.productions[index])
                .filter(|production| production.reject.is_none())?;
            let (weight, parts) = self.series(&production.symbols, pieces, production.operator)?;
            Some((weight + own, Shape::Tree(index, parts.into())))
        }));
        self.depth -= 1;
        self.sorts.insert(key, best.clone());
        best
    }

    fn token(&self, sort: usize, pieces: &[Piece]) -> Option<Shape> {
        match pieces {
            [Piece::Variable { index, sort: inner, repeat: Repeat::One }]
                if includes(self.grammar, sort, *inner) =>
            {
                Some(Shape::Narrowed { inner: *inner, variable: *index })
            }
            _ => text(pieces)
                .or((self.loose && pieces.is_empty()).then_some(""))
                .filter(|text| self.may_begin(sort, text) && spells(self.grammar, sort, text))
                .filter(|text| !(self.reserved)(sort, text))
                .map(|text| Shape::Spelled(sort, text.to_owned())),
        }
    }

    fn may_begin(&self, sort: usize, text: &str) -> bool {
        self.starts.0[sort].admits(text.bytes().next())
    }

    /// The left operand of an `operator` must leave something for the other symbols.
    fn series(&mut self, symbols: &[Symbol], pieces: &[Piece], operator: bool) -> Parts {
        let Some((first, rest)) = symbols.split_first() else {
            return pieces.is_empty().then(|| (0, Vec::new()));
        };
        let splits = match (&first.atom, first.repeat) {
            _ if pieces.is_empty() && !self.starts.of(symbols).empty => return None,
            (Atom::Literal(wanted), Repeat::One) => {
                let mut texts = (1..=pieces.len()).map_while(|length| text(&pieces[..length]));
                let length = 1 + texts.position(|found| found == wanted)?;
                length..length + 1
            }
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
            // Nor is a first symbol asked for the whole stretch in vain, which might be a loop.
            if split > 0 && (operator || back.is_empty()) {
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
            // In a specification `S*` may stand for the phrases of a `stmt+`.
            Repeat::Plus if self.loose && self.grammar.context_free => !parts.is_empty(),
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
            (Atom::Literal(wanted), _) if text(pieces) == Some(wanted) => {
                Some((0, Shape::Literal(wanted.clone())))
            }
            (Atom::Sort(sort), _) => self.sort(*sort, pieces),
            (Atom::Ahead(..), []) => Some((0, Shape::List(Rc::new([])))),
            _ => None,
        }
    }
}

/// Whether every token of `inner` is, by a chain of whole alternatives, one of `sort`.
fn includes(grammar: &Grammar, sort: usize, inner: usize) -> bool {
    let (mut seen, mut stack) = (HashSet::from([sort]), vec![sort]);
    while let Some(outer) = stack.pop() {
        for atom in grammar.units(outer) {
            if let Atom::Sort(next) = *atom
                && seen.insert(next)
            {
                stack.push(next);
            }
        }
    }
    seen.contains(&inner)
}
