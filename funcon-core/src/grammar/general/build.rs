//! From the chosen readings to the nodes that desugaring and translation work on.

use super::Halt;
use super::choice::Choices;
use super::rules::Token;
use super::stack::{Content, EdgeId};
use crate::grammar::data::{Atom, Symbol};
use crate::grammar::tree::{Forest, Id, Kind, NIL};
use crate::rules::data::Repeat;

struct Builder<'a> {
    choices: &'a Choices<'a>,
    forest: Forest,
    /// For each sort, how many more of its phrases may be open.
    depths_left: Vec<usize>,
}

/// The phrase of `root`, or with none the empty phrase of `sort`.
pub(super) fn tree(
    choices: &Choices,
    sort: u16,
    root: Option<EdgeId>,
    nesting: usize,
) -> Result<(Forest, Id), Halt> {
    let depths_left = vec![nesting; choices.rules.grammar.sorts.len()];
    let mut builder = Builder { choices, forest: Forest::new(), depths_left };
    let root = match root {
        Some(root) => builder.phrase(root)?,
        None => builder.empty(Atom::Sort(sort), 0),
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
                None => self.skipped(symbol, at),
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

    fn skipped(&mut self, symbol: &Symbol, at: u32) -> Id {
        match symbol.repeat {
            Repeat::One => self.empty(symbol.atom, at),
            Repeat::Plus => {
                let only = self.empty(symbol.atom, at);
                self.forest.list(&[only])
            }
            Repeat::Optional | Repeat::Star => NIL,
        }
    }

    fn empty(&mut self, atom: Atom, at: u32) -> Id {
        let rules = self.choices.rules;
        match atom {
            Atom::Literal(literal) => self.forest.add(Kind::Literal(literal), at, at),
            Atom::Sort(sort) if rules.grammar.sort(sort).lexical => {
                self.forest.add(Kind::Lexeme(sort), at, at)
            }
            Atom::Sort(sort) if let Some(production) = rules.empty[usize::from(sort)] => {
                let symbols = rules.grammar.production(production).symbols.iter();
                let children: Vec<Id> =
                    symbols.map(|it| crate::deep(|| self.skipped(it, at))).collect();
                self.forest.tree(production, &children, at, at)
            }
            _ => NIL,
        }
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
