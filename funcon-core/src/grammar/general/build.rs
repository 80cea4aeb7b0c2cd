//! From the chosen readings to the nodes that desugaring and translation work on.

use super::Halt;
use super::choice::Choices;
use super::rules::Token;
use super::stack::{Content, EdgeId};
use crate::grammar::data::{Atom, Mark, Symbol};
use crate::grammar::tree::{Forest, Id, Kind, NIL};
use crate::rules::data::Repeat;

/// The most productions that are tried for one empty phrase, whose tree can double at each level.
const EMPTY_TRIES: usize = 100_000;

struct Builder<'a> {
    choices: &'a Choices<'a>,
    forest: Forest,
    /// For each sort, how many more of its phrases may be open.
    depths_left: Vec<usize>,
    /// The sorts whose empty phrases are being built.
    emptied: Vec<u16>,
    /// What remains of `EMPTY_TRIES` for the outermost of them.
    tries_left: usize,
}

/// The phrase of `root`, or with none the empty phrase of `sort`.
pub(super) fn tree(
    choices: &Choices,
    sort: u16,
    root: Option<EdgeId>,
    nesting: usize,
) -> Result<(Forest, Id), Halt> {
    let depths_left = vec![nesting; choices.rules.grammar.sorts.len()];
    let mut builder =
        Builder { choices, forest: Forest::new(), depths_left, emptied: Vec::new(), tries_left: 0 };
    let root = match root {
        Some(root) => builder.phrase(root)?,
        None => builder.empty(Atom::Sort(sort), 0)?,
    };
    Ok((builder.forest, root))
}

impl Builder<'_> {
    fn phrase(&mut self, id: EdgeId) -> Result<Id, Halt> {
        let edge = self.choices.edge(id);
        let reading = match (&edge.content, self.choices.chosen(id)) {
            (&Content::Token(Token::Literal(literal)), _) => {
                return Ok(self.forest.add(Kind::Literal(literal), edge.start, edge.end));
            }
            (&Content::Token(Token::Lexical(sort)), _) => {
                return Ok(self.forest.add(Kind::Lexeme(sort), edge.start, edge.end));
            }
            (_, reading) => reading.expect("a part of a chosen reading has one too"),
        };
        let production = self.choices.rules.grammar.production(reading.rule as u16);
        let left = &mut self.depths_left[usize::from(production.sort)];
        *left = left.checked_sub(1).ok_or(Halt::TooDeep(edge.start))?;
        let (mut taken, mut at) = (reading.children.iter().copied(), edge.start);
        let mut children = smallvec::SmallVec::<[Id; 8]>::new();
        for (index, symbol) in (0..).zip(production.symbols) {
            let child = (!reading.skipped.contains(&index)).then(|| taken.next()).flatten();
            children.push(match child {
                Some(child) => crate::deep(|| self.symbol(symbol.repeat, child))?,
                None => self.skipped(symbol, at)?,
            });
            at = child.map_or(at, |child| self.choices.edge(child).end);
        }
        self.depths_left[usize::from(production.sort)] += 1;
        Ok(self.forest.tree(reading.rule as u16, &children, edge.start, edge.end))
    }

    fn symbol(&mut self, repeat: Repeat, id: EdgeId) -> Result<Id, Halt> {
        let elements = match repeat {
            Repeat::One => return self.phrase(id),
            Repeat::Optional => vec![id],
            Repeat::Star | Repeat::Plus => elements(self.choices, id),
        };
        let elements =
            elements.into_iter().map(|id| self.phrase(id)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.forest.list(&elements))
    }

    fn skipped(&mut self, symbol: &Symbol, at: u32) -> Result<Id, Halt> {
        match symbol.repeat {
            Repeat::One => self.empty(symbol.atom, at),
            Repeat::Plus => self.empty(symbol.atom, at).map(|only| self.forest.list(&[only])),
            Repeat::Optional | Repeat::Star => Ok(NIL),
        }
    }

    /// The parse leaves empty phrases out, so their readings are chosen here.
    fn empty(&mut self, atom: Atom, at: u32) -> Result<Id, Halt> {
        let rules = self.choices.rules;
        let sort = match atom {
            Atom::Literal(literal) => return Ok(self.forest.add(Kind::Literal(literal), at, at)),
            Atom::Sort(sort) if !rules.grammar.sort(sort).lexical => sort,
            Atom::Sort(sort) => return Ok(self.forest.add(Kind::Lexeme(sort), at, at)),
            _ => return Ok(NIL),
        };
        if self.emptied.is_empty() {
            self.tries_left = EMPTY_TRIES;
        }
        self.emptied.push(sort);
        let mut ways: Vec<u32> = rules.of[usize::from(sort)].clone();
        ways.retain(|&rule| self.is_empty_by(rule));
        ways.sort_by_key(|&rule| -rules.preference(rule));
        let production = match ways[..] {
            _ if self.tries_left == 0 => return Err(Halt::HugeEmpty(at, sort)),
            [one, other, ..] if rules.preference(one) == rules.preference(other) => {
                return Err(Halt::TwoEmpty(at, [one as u16, other as u16]));
            }
            [best, ..] => best as u16,
            [] => unreachable!("a sort is left out only if it can be empty without itself"),
        };
        let symbols = rules.grammar.production(production).symbols.iter();
        let children = symbols.map(|it| crate::deep(|| self.skipped(it, at)));
        let children = children.collect::<Result<Vec<Id>, Halt>>()?;
        self.emptied.pop();
        Ok(self.forest.tree(production, &children, at, at))
    }

    /// Whether a production can be empty without a further phrase of a sort in `emptied`.
    fn is_empty_by(&mut self, rule: u32) -> bool {
        let rules = self.choices.rules;
        let symbols = rules.grammar.production(rule as u16).symbols;
        self.tries_left = self.tries_left.saturating_sub(1);
        self.tries_left > 0
            && !rules.is(rule, Mark::Reject)
            && symbols.iter().all(|symbol| rules.may_skip(symbol))
            && symbols.iter().all(|symbol| match symbol.atom {
                Atom::Sort(sort)
                    if symbol.repeat.bounds().0 > 0 && !rules.grammar.sort(sort).lexical =>
                {
                    let is_new = !self.emptied.contains(&sort);
                    self.emptied.push(sort);
                    let mut ways = rules.of[usize::from(sort)].iter();
                    let is_empty =
                        is_new && ways.any(|&rule| crate::deep(|| self.is_empty_by(rule)));
                    self.emptied.pop();
                    is_empty
                }
                _ => true,
            })
    }
}

/// The elements of a repetition.
pub(super) fn elements(choices: &Choices, list: EdgeId) -> Vec<EdgeId> {
    let (mut elements, mut rest) = (Vec::new(), choices.chosen(list));
    while let Some((&last, before)) = rest.and_then(|reading| reading.children.split_last()) {
        elements.push(last);
        rest = before.first().and_then(|&list| choices.chosen(list));
    }
    elements.reverse();
    elements
}
