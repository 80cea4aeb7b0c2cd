//! The rules that cannot stay where they are written.
//!
//! A loaded funcon tries the rules of its own file first and `Otherwise` last. In one Rust file,
//! rules are tried from top to bottom.

use std::collections::BTreeMap;

use funcon_syntax::ast::Rule;
use funcon_syntax::tokens::Position;

use super::Spec;

/// A file, and a position in it.
pub(super) type Place = (usize, Position);

fn place(rule: &Rule) -> Place {
    (rule.at.first.origin, rule.at.first.start)
}

/// The left sides of the rules that have to follow all the others, in their order.
pub(super) fn postponed(spec: &Spec) -> Vec<Place> {
    let blocks = || spec.files.iter().map(|file| &file.block);
    let aliases = blocks().flat_map(|block| &block.aliases);
    let aliases: BTreeMap<_, _> =
        aliases.filter_map(|it| Some((&it.name.text, &it.target.as_ref()?.text))).collect();
    let funcons = blocks().flat_map(|block| &block.declarations).filter(|it| !it.is_entity());
    let homes: BTreeMap<_, _> =
        funcons.map(|it| (&it.name.text, it.name.at.first.origin)).collect();

    let mut tried = Vec::new();
    for rule in blocks().flat_map(|block| &block.rules) {
        let names = std::iter::successors(Some(&rule.funcon.text), |it| aliases.get(it).copied());
        let funcon = names.take(aliases.len() + 1).last().unwrap_or(&rule.funcon.text);
        let is_elsewhere = homes.get(funcon) != Some(&rule.at.first.origin);
        tried.push((rule.otherwise, is_elsewhere, place(rule), funcon));
    }
    tried.sort();
    // Where the last rule of each funcon stands, or nothing once one has been postponed.
    let mut last = BTreeMap::new();
    tried.retain(|&(_, _, place, funcon)| {
        let last = last.entry(funcon).or_insert(Some(place));
        *last = last.filter(|last| *last <= place).and(Some(place));
        last.is_none()
    });
    tried.into_iter().map(|(_, _, place, _)| place).collect()
}
