//! Where a desugaring is kept, so that a phrase finds the few that may apply to it.

use std::collections::BTreeMap;

use super::derive::Shape;
use super::model::{Atom, Grammar};
use crate::ast::Repeat;
use crate::tokens::Extent;

pub struct Desugaring {
    pub from: Shape,
    pub to: Shape,
    pub variables: usize,
    pub chapter: usize,
    pub at: Extent,
}

#[derive(Default)]
pub struct Desugarings {
    /// By the production that they start with.
    pub of_trees: BTreeMap<usize, Vec<Desugaring>>,
    /// Those at `sort*` and `sort+`, by that sort. Each rewrites a list from some element on.
    pub of_lists: BTreeMap<usize, Vec<Desugaring>>,
}

impl Desugarings {
    /// Files a rule that is declared at a sort with a repeat, or says what is wrong with it.
    pub fn add(
        &mut self,
        grammar: &Grammar,
        sort: usize,
        repeat: Repeat,
        mut rule: Desugaring,
    ) -> Result<(), &'static str> {
        match &rule.from {
            Shape::Tree(..) | Shape::List(_) if rule.from.subsumes(&rule.to) => {
                return Err("this desugaring never ends: its right side matches its left");
            }
            Shape::Tree(production, _) => self.of_trees.entry(*production).or_default().push(rule),
            Shape::List(_) if !repeat.allows_many() => self.add_optional(grammar, sort, &rule),
            Shape::List(parts) if parts.is_empty() => {
                return Err("this desugaring never ends: its left side matches in every list");
            }
            Shape::List(parts) => {
                if !matches!(parts.last(), Some(Shape::Run(_, run)) if run.allows_many()) {
                    rule.keep_rest();
                }
                self.of_lists.entry(sort).or_default().push(rule);
            }
            Shape::Variable(_) => {
                return Err(
                    "this desugaring never ends: its left side matches every phrase of the sort",
                );
            }
            _ => {
                return Err("a token cannot be desugared; desugar a `Syntax` phrase that holds it");
            }
        }
        Ok(())
    }

    /// A rule at `sort?` is one for each production that has that symbol.
    fn add_optional(&mut self, grammar: &Grammar, sort: usize, rule: &Desugaring) {
        for (index, production) in grammar.productions.iter().enumerate() {
            let width = production.symbols.len();
            for (place, symbol) in production.symbols.iter().enumerate() {
                let around = |shape: &Shape| {
                    let mut parts: Vec<_> =
                        (rule.variables..).take(width).map(Shape::Variable).collect();
                    parts[place] = shape.clone();
                    Shape::Tree(index, parts.into())
                };
                if (&symbol.atom, symbol.repeat) == (&Atom::Sort(sort), Repeat::Optional) {
                    let (from, to, variables) =
                        (around(&rule.from), around(&rule.to), rule.variables + width);
                    self.of_trees.entry(index).or_default().push(Desugaring {
                        from,
                        to,
                        variables,
                        ..*rule
                    });
                }
            }
        }
    }
}

impl Desugaring {
    /// Lets any elements follow those that it rewrites.
    fn keep_rest(&mut self) {
        for side in [&mut self.from, &mut self.to] {
            if let Shape::List(parts) = side {
                *parts = parts
                    .iter()
                    .cloned()
                    .chain([Shape::Run(self.variables, Repeat::Star)])
                    .collect();
            }
        }
        self.variables += 1;
    }
}
