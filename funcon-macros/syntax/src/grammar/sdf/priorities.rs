//! Priorities and associativities as conflicts, with the meaning that SDF2 gives them.

use std::collections::{BTreeMap, BTreeSet};

use crate::ast::Repeat;
use crate::cbs::sdf::{Attribute, Link};
use crate::grammar::model::{Atom, Grammar};

/// A production, one of its symbols, and a production that may not stand there.
type Conflict = (usize, usize, usize);

/// `None` unless the child could stand at that symbol, and is all of it.
fn conflict(grammar: &Grammar, parent: usize, index: usize, child: usize) -> Option<Conflict> {
    let symbol = grammar.productions[parent].symbols.get(index)?;
    let sort = Atom::Sort(grammar.productions[child].sort);
    (symbol.atom == sort && symbol.repeat == Repeat::One).then_some((parent, index, child))
}

/// What an associativity forbids among some productions, each with itself included.
pub fn associate(grammar: &Grammar, members: &[usize], attribute: &Attribute) -> Vec<Conflict> {
    let mut conflicts = Vec::new();
    for &parent in members {
        let last = grammar.productions[parent].symbols.len().saturating_sub(1);
        let ends: &[usize] = match attribute {
            Attribute::Left | Attribute::Assoc => &[last],
            Attribute::Right => &[0],
            Attribute::NonAssoc => &[0, last],
            _ => &[],
        };
        for &end in ends {
            conflicts.extend(members.iter().filter_map(|&it| conflict(grammar, parent, end, it)));
        }
    }
    conflicts
}

/// For each production, those that are said to come directly below it.
#[derive(Default)]
pub struct Order<'a>(BTreeMap<usize, Vec<(usize, &'a Link)>>);

impl<'a> Order<'a> {
    /// Adds one chain. A group that a mistake has emptied is passed over.
    pub fn add(&mut self, groups: &[Vec<usize>], links: &'a [Link]) {
        for (index, link) in links.iter().enumerate() {
            let looser = groups[index + 1..].iter().find(|it| !(it.is_empty() && link.transitive));
            for &tighter in &groups[index] {
                let below = looser.into_iter().flatten().map(|&looser| (looser, link));
                self.0.entry(tighter).or_default().extend(below);
            }
        }
    }

    /// The first link of a path says at which symbols the whole path holds.
    pub fn conflicts(&self, grammar: &Grammar) -> Vec<Conflict> {
        let mut conflicts = Vec::new();
        for (&parent, below) in &self.0 {
            for index in 0..grammar.productions[parent].symbols.len() {
                let applies =
                    |link: &Link| link.arguments.is_empty() || link.arguments.contains(&index);
                let direct = below.iter().filter(|(_, link)| applies(link));
                let children = direct.clone().map(|edge| edge.0).chain(self.closure(direct));
                conflicts.extend(children.filter_map(|it| conflict(grammar, parent, index, it)));
            }
        }
        conflicts
    }

    /// All that transitive links lead to, from some edges on.
    fn closure<'s>(
        &'s self,
        edges: impl Iterator<Item = &'s (usize, &'a Link)>,
    ) -> BTreeSet<usize> {
        let (mut reached, mut stack) = (BTreeSet::new(), Vec::from_iter(edges));
        while let Some((production, link)) = stack.pop() {
            if link.transitive && reached.insert(*production) {
                stack.extend(self.0.get(production).into_iter().flatten());
            }
        }
        reached
    }
}
