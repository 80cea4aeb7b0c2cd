//! What the SDF sections of a language mean for its grammar.
//!
//! `symbols` adds their productions and finds those that they name; `priorities` turns orders and
//! associativities into conflicts. A mistake spoils only the line that has it.

mod priorities;
mod symbols;

use std::collections::BTreeSet;

use super::model::{Atom, Grammar, Symbol};
use super::tables::Mark;
use crate::ast::Repeat;
use crate::cbs::sdf::{self, Attribute, Class, Sdf};
use crate::errors::Errors;
use symbols::Resolver;

/// All that SDF says beyond productions.
#[derive(Default)]
pub struct Disambiguation {
    /// A production, one of its symbols, and a production that may not stand there.
    pub conflicts: BTreeSet<(usize, usize, usize)>,
    pub marks: BTreeSet<(usize, Mark)>,
    /// A literal or a sort, and a row of characters that may not follow it.
    pub restrictions: Vec<(Atom, Vec<Class>)>,
}

/// Adds the productions of the sections to a grammar, and its layout.
pub fn disambiguate(
    grammar: &mut Grammar,
    sections: &[&Sdf],
    errors: &mut Errors,
    remarks: &mut Errors,
) -> Disambiguation {
    let mut said = Disambiguation::default();
    let productions = || sections.iter().flat_map(|sdf| &sdf.productions);
    let mut resolver = Resolver::new(grammar, productions(), errors);
    for (_, written) in productions() {
        let found = resolver.define(written);
        said.attributes(resolver.grammar, &found, &written.attributes);
    }
    let mut order = priorities::Order::default();
    for chain in sections.iter().flat_map(|sdf| &sdf.priorities) {
        let mut groups = Vec::new();
        for group in &chain.groups {
            let mut members = Vec::new();
            for written in &group.productions {
                let found = resolver.find(written);
                said.attributes(resolver.grammar, &found, &written.attributes);
                members.extend(found);
            }
            said.attributes_among(resolver.grammar, &members, &group.associativity);
            groups.push(members);
        }
        order.add(&groups, &chain.links);
    }
    said.conflicts.extend(order.conflicts(resolver.grammar));
    for restriction in sections.iter().flat_map(|sdf| &sdf.restrictions) {
        said.restrict(&mut resolver, restriction);
    }
    resolver.missing.iter().for_each(|&at| remarks.add(at, "the grammar has no such production"));
    said
}

impl Disambiguation {
    fn attributes(&mut self, grammar: &Grammar, productions: &[usize], all: &[Attribute]) {
        for &production in productions {
            self.attributes_among(grammar, &[production], all);
        }
    }

    fn attributes_among<'a>(
        &mut self,
        grammar: &Grammar,
        members: &[usize],
        attributes: impl IntoIterator<Item = &'a Attribute>,
    ) {
        for attribute in attributes {
            let mark = match attribute {
                Attribute::Prefer => Mark::Prefer,
                Attribute::Avoid => Mark::Avoid,
                Attribute::LongestMatch => Mark::LongestMatch,
                Attribute::Reject => Mark::Reject,
                _ => {
                    self.conflicts.extend(priorities::associate(grammar, members, attribute));
                    continue;
                }
            };
            self.marks.extend(members.iter().map(|&production| (production, mark)));
        }
    }

    fn restrict(&mut self, resolver: &mut Resolver, restriction: &sdf::Restriction) {
        // Layout is always as long as it can be.
        for written in restriction.symbols.iter().filter(|symbol| !symbols::is_layout(symbol)) {
            let atoms = match resolver.restricted(written, restriction.at) {
                Some(Symbol { atom, repeat: Repeat::One, .. })
                    if resolver.grammar.is_plain(&atom) =>
                {
                    resolver.members(atom)
                }
                Some(symbol) => resolver.isolate(&symbol),
                None => continue,
            };
            for atom in atoms {
                let rows = restriction.lookaheads.iter();
                self.restrictions.extend(rows.map(|row| (atom.clone(), row.clone())));
            }
        }
    }
}
