//! The parser: longest match, with precedence climbing and memoisation.
//!
//! A recursive sort is parsed at most once for each place and bound, so no input takes exponential
//! time. A parse notes only how far it got. To say what was expected there, a failed parse
//! is run a second time, watching that one place.

use smallvec::SmallVec;

use super::data::{Atom, Bound, Choices, Grammar, NO_LEVEL, Production, Sort, Symbol};
use super::memo::{Key, Memo, Parsed};
use super::scan::{Halt, Scanner};
use super::tree::{Forest, Id, Kind, NIL};
use crate::deep;
use crate::rules::data::Repeat;

/// The end of the last token, and whether the next must follow at once.
#[derive(Clone, Copy)]
struct Cursor {
    at: u32,
    glued: bool,
}

impl Cursor {
    fn after(at: u32) -> Self {
        Self { at, glued: false }
    }
}

/// The longest of some productions, not yet made a node.
struct Candidate {
    production: u16,
    children: SmallVec<[Id; 8]>,
    end: u32,
}

/// Something that would have let the parse go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expected {
    Literal(&'static str),
    Sort(&'static str),
    End,
}

/// What a second parse learns about the place where the first one failed.
#[derive(Default)]
pub(super) struct Watch {
    pub at: u32,
    /// Each with whether it would only have continued a token.
    pub expected: Vec<(Expected, bool)>,
    /// The innermost bracket that is still open, and its place.
    pub opener: Option<(&'static str, u32)>,
}

/// A match of a production that ends in `Reject`.
#[derive(Clone, Copy)]
pub(super) struct Rejection {
    pub message: &'static str,
    pub start: u32,
    pub end: u32,
}

/// No token may start where a comment does that is never closed.
const UNCLOSED: u32 = u32::MAX;

/// One parse of one text.
pub(super) struct Parser<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    pub scanner: Scanner<'a>,
    forest: Forest,
    memo: Memo,
    /// For each offset, one more than the end of the layout there; 0 until it is known.
    layout_ends: Vec<u32>,
    /// Likewise for the longest token.
    token_ends: Vec<u32>,
    /// For each sort, how many of its phrases are open.
    depths: Vec<usize>,
    max_depth: usize,
    looking_ahead: bool,
    pub furthest: u32,
    pub rejection: Option<Rejection>,
    pub watch: Option<Watch>,
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str, max_depth: usize) -> Self {
        Self {
            grammar,
            text,
            scanner: Scanner::new(grammar, text, max_depth),
            forest: Forest::new(),
            memo: Memo::new(text.len()),
            layout_ends: vec![0; text.len() + 1],
            token_ends: vec![0; text.len() + 1],
            depths: vec![0; grammar.sorts.len()],
            max_depth,
            looking_ahead: false,
            furthest: 0,
            rejection: None,
            watch: None,
        }
    }

    /// Frees all but the nodes.
    pub fn into_forest(self) -> Forest {
        self.forest
    }

    /// Parses the whole text as a sort.
    pub fn whole(&mut self, sort: u16) -> Option<Id> {
        let symbol = Symbol {
            atom: Atom::Sort(sort),
            repeat: Repeat::One,
            glued: false,
            partial: false,
            bound: Bound::default(),
        };
        let (id, cursor) = self.atom(&symbol, Cursor::after(0))?;
        let end = self.reach(cursor);
        if end as usize == self.text.len() && self.scanner.halt.is_none() {
            return Some(id);
        }
        self.expect(Expected::End, Cursor::after(end));
        None
    }

    /// The end of the layout at `at`.
    pub fn skip(&mut self, at: u32) -> u32 {
        if self.layout_ends[at as usize] == 0 {
            let (end, unclosed) = self.scanner.layout(at);
            self.layout_ends[at as usize] = end + 1;
            self.layout_ends[end as usize] = end + 1;
            if unclosed {
                self.token_ends[end as usize] = UNCLOSED;
            }
        }
        self.layout_ends[at as usize] - 1
    }

    /// The end of the longest token at `at`.
    fn token_end(&mut self, at: u32) -> u32 {
        if self.token_ends[at as usize] == 0 {
            self.token_ends[at as usize] =
                self.scanner.sort(self.grammar.tokens, at).unwrap_or(at) + 1;
        }
        self.token_ends[at as usize] - 1
    }

    /// Goes to where the next token starts.
    fn reach(&mut self, cursor: Cursor) -> u32 {
        let start = if cursor.glued { cursor.at } else { self.skip(cursor.at) };
        if !self.looking_ahead {
            self.furthest = self.furthest.max(start);
        }
        start
    }

    fn watching(&self, at: u32) -> bool {
        self.watch.as_ref().is_some_and(|watch| watch.at == at) && !self.looking_ahead
    }

    fn expect(&mut self, expected: Expected, cursor: Cursor) {
        if self.watching(cursor.at)
            && let Some(watch) = &mut self.watch
            && !watch.expected.contains(&(expected, cursor.glued))
        {
            watch.expected.push((expected, cursor.glued));
        }
    }

    fn atom(&mut self, symbol: &Symbol, cursor: Cursor) -> Option<(Id, Cursor)> {
        let start = Cursor { at: self.reach(cursor), glued: cursor.glued };
        let (id, end) = match symbol.atom {
            Atom::Literal(literal) => {
                self.expect(Expected::Literal(self.grammar.literal(literal)), start);
                let end = self.scanner.literal(literal, start.at)?;
                self.token(Kind::Literal(literal), symbol, start, end)?
            }
            Atom::Sort(index) if self.grammar.sort(index).lexical => {
                self.expect(Expected::Sort(self.grammar.sort(index).name), start);
                let end = self.scanner.sort(index, start.at)?;
                self.token(Kind::Lexeme(index), symbol, start, end)?
            }
            Atom::Sort(index) => self.sort(index, symbol.bound, start)?,
            Atom::Ahead(index, wanted) => {
                let before = std::mem::replace(&mut self.looking_ahead, true);
                let found = self.sort(index, Bound::default(), start).is_some();
                self.looking_ahead = before;
                (found == wanted).then_some((NIL, start.at))?
            }
            // The macros allow these in lexical sorts alone.
            Atom::Range(..) | Atom::Except(_) => return None,
        };
        Some((id, if end == start.at { cursor } else { Cursor::after(end) }))
    }

    /// Makes a node of a match, unless a longer token or a keyword stands there.
    fn token(&mut self, kind: Kind, symbol: &Symbol, start: Cursor, end: u32) -> Parsed {
        if !start.glued && !symbol.partial && end > start.at {
            if self.token_end(start.at) > end {
                return None;
            }
            let text = &self.text[start.at as usize..end as usize];
            if let Kind::Lexeme(sort) = kind
                && self.grammar.keywords.binary_search(&text).is_ok()
                && !self.grammar.sort(sort).spells.contains(&text)
            {
                return None;
            }
        }
        Some((self.forest.add(kind, start.at, end), end))
    }

    fn sort(&mut self, index: u16, bound: Bound, start: Cursor) -> Parsed {
        let sort = self.grammar.sort(index);
        if self.watching(start.at) {
            // The name of a sort says more than a long list of the ways to begin it.
            if !sort.name.is_empty() && !sort.optional && sort.openers.all.len() > 1 {
                self.expect(Expected::Sort(sort.name), start);
                return None;
            }
        } else if sort.openers.at(self.scanner.byte(start.at)).is_empty() {
            return None;
        }
        if !sort.recursive {
            return self.climb(sort, bound, start);
        }
        let depth = usize::from(index);
        if self.depths[depth] > self.max_depth {
            self.scanner.halt.get_or_insert((start.at, Halt::TooDeep));
        }
        if self.scanner.halt.is_some() {
            return None;
        }
        let key = Key { sort: index, bound, glued: start.glued, looking_ahead: self.looking_ahead };
        if let Some(parsed) = self.memo.get(start.at, key) {
            return parsed;
        }
        self.depths[depth] += 1;
        let parsed = deep(|| self.climb(sort, bound, start));
        self.depths[depth] -= 1;
        self.memo.insert(start.at, key, parsed);
        parsed
    }

    /// Takes the longest opener, and then the longest operator for as long as there is one.
    fn climb(&mut self, sort: &Sort, bound: Bound, start: Cursor) -> Parsed {
        let allowed = |production: &Production| !bound.only || production.level >= bound.level;
        let mut best = self.longest(&sort.openers, allowed, None, start)?;
        loop {
            let Candidate { production, end, .. } = best;
            let taken = self.grammar.production(production);
            if let Some(message) = taken.reject {
                if !self.looking_ahead && self.rejection.is_none_or(|earlier| earlier.end < end) {
                    self.rejection = Some(Rejection { message, start: start.at, end });
                }
                return None;
            }
            let left = self.forest.tree(production, &best.children, start.at, end);
            let cursor = if end == start.at { start } else { Cursor::after(end) };
            let allowed = |next: &Production| {
                next.level >= bound.level
                    && (next.chains || next.level == NO_LEVEL || next.level != taken.level)
            };
            match self.longest(&sort.operators, allowed, Some(left), cursor) {
                Some(next) => best = next,
                None => return Some((left, end)),
            }
        }
    }

    fn longest(
        &mut self,
        choices: &Choices,
        allowed: impl Fn(&Production) -> bool,
        left: Option<Id>,
        cursor: Cursor,
    ) -> Option<Candidate> {
        if choices.all.is_empty() {
            return None;
        }
        let next = self.reach(cursor);
        let watching = self.watching(next);
        // That an operator could follow goes without saying.
        if watching && left.is_some() {
            return None;
        }
        let productions = if watching { choices.all } else { choices.at(self.scanner.byte(next)) };
        let mut best: Option<Candidate> = None;
        for &index in productions {
            let production = self.grammar.production(index);
            if !allowed(production) || watching && production.reject.is_some() {
                continue;
            }
            let mut children: SmallVec<_> = left.into_iter().collect();
            if let Some(end) = self.symbols(production, &mut children, cursor)
                && best.as_ref().is_none_or(|best| end > best.end)
            {
                best = Some(Candidate { production: index, children, end });
            }
        }
        best
    }

    /// Parses the symbols of a production for which there are no `children` yet.
    fn symbols(
        &mut self,
        production: &Production,
        children: &mut SmallVec<[Id; 8]>,
        mut cursor: Cursor,
    ) -> Option<u32> {
        let operator = !children.is_empty();
        let rest = &production.symbols[children.len()..];
        for (index, symbol) in rest.iter().enumerate() {
            let last = index + 1 == rest.len();
            let parsed = if symbol.repeat == Repeat::One {
                self.once(symbol, cursor)
            } else {
                self.repeatedly(symbol, cursor, last && operator)
            };
            let Some((child, next)) = parsed else {
                if last && self.watch.is_some() {
                    self.note_opener(symbol, children, cursor);
                }
                return None;
            };
            children.push(child);
            cursor = next;
        }
        Some(cursor.at)
    }

    fn once(&mut self, symbol: &Symbol, cursor: Cursor) -> Option<(Id, Cursor)> {
        let (id, next) =
            self.atom(symbol, Cursor { at: cursor.at, glued: cursor.glued || symbol.glued })?;
        Some((id, if next.at == cursor.at { cursor } else { next }))
    }

    fn repeatedly(
        &mut self,
        symbol: &Symbol,
        mut cursor: Cursor,
        ends_operator: bool,
    ) -> Option<(Id, Cursor)> {
        let (least, most) = symbol.repeat.bounds();
        let mut elements = SmallVec::<[Id; 4]>::new();
        while elements.len() < most {
            if ends_operator && self.watch.is_some() && elements.len() >= least && !symbol.glued {
                let next = self.reach(cursor);
                if self.watching(next) {
                    break;
                }
            }
            let glued = cursor.glued || elements.last().is_some_and(|&last| self.glues_next(last));
            let Some((element, next)) = self.once(symbol, Cursor { glued, ..cursor }) else {
                break;
            };
            elements.push(element);
            cursor = next;
        }
        (elements.len() >= least).then(|| (self.forest.list(&elements), cursor))
    }

    fn glues_next(&self, id: Id) -> bool {
        matches!(self.forest[id].kind, Kind::Tree { production, .. }
            if self.grammar.production(production).glues_next)
    }

    /// Notes the first literal of a production that lacks only its last.
    fn note_opener(&mut self, missing: &Symbol, children: &[Id], cursor: Cursor) {
        let at = self.reach(Cursor { at: cursor.at, glued: missing.glued });
        if let (Atom::Literal(_), [first, _, ..]) = (missing.atom, children)
            && let Kind::Literal(literal) = self.forest[*first].kind
            && self.watching(at)
            && let Some(watch) = &mut self.watch
        {
            watch.opener.get_or_insert((self.grammar.literal(literal), self.forest[*first].start));
        }
    }
}
