//! Names that are declared twice, and aliases that stand for themselves.

use std::collections::{HashMap, HashSet};

use crate::ast::{Alias, Block, Kind, Name};
use crate::errors::Errors;

/// The names that have been declared so far: by default, in one macro.
#[derive(Default)]
pub struct Declared<'a> {
    /// For text, the file of each origin.
    paths: Option<&'a [&'a str]>,
    seen: HashMap<(bool, String), Name>,
}

impl<'a> Declared<'a> {
    pub fn in_files(paths: &'a [&'a str]) -> Self {
        Self { paths: Some(paths), ..Self::default() }
    }

    /// Keeps the first declaration of each name, so that no later stage reports the second too.
    pub fn drop_duplicates(&mut self, block: &mut Block, errors: &mut Errors) {
        let mut dropped = HashSet::new();
        block.declarations.retain_mut(|declaration| {
            let keep = self.is_first(&declaration.name, declaration.is_entity(), errors);
            if !keep {
                dropped.insert(declaration.name.at.first.start);
            } else if let Kind::Datatype { constructors, .. } = &mut declaration.kind {
                constructors.retain(|constructor| self.is_first(&constructor.name, false, errors));
            }
            keep
        });
        block.aliases.retain(|alias| self.is_first(&alias.name, false, errors));
        block
            .rules
            .retain(|rule| rule.listing.is_some() || !dropped.contains(&rule.at.first.start));
    }

    fn is_first(&mut self, name: &Name, is_entity: bool, errors: &mut Errors) -> bool {
        // In CBS entities have names of their own. In a macro every name is a Rust item.
        let key = match self.paths {
            Some(_) => (is_entity, name.text.clone()),
            None => (false, name.item()),
        };
        let Some(first) = self.seen.get(&key) else {
            return self.seen.insert(key, name.clone()).is_none();
        };
        let origin = first.at.first.origin;
        let elsewhere = self.paths.filter(|_| origin != name.at.first.origin);
        let is_earlier = elsewhere.is_some() || first.at.first.start <= name.at.first.start;
        let (early, late) = if is_earlier { (first, name) } else { (name, first) };
        let line = early.at.first.start.line;
        let message = if let Some(paths) = elsewhere {
            format!("`{}` is already declared, at {}:{line}", name.text, paths[origin])
        } else if first.text == name.text {
            format!("`{}` is already declared, on line {line}", name.text)
        } else {
            format!(
                "`{}` and `{}` on line {line} would both be the Rust item `{}`; rename one",
                late.text,
                early.text,
                name.item()
            )
        };
        errors.add(late.at, message);
        false
    }
}

pub fn break_alias_cycles(aliases: &mut [Alias], errors: &mut Errors) {
    let indices: HashMap<_, _> = aliases.iter().map(|alias| &alias.name.text).zip(0..).collect();
    let target = |alias: &Alias| indices.get(&alias.target.as_ref()?.text).copied();
    let mut next: Vec<Option<usize>> = aliases.iter().map(target).collect();
    for (index, Alias { name, target, .. }) in aliases.iter_mut().enumerate() {
        let chain = std::iter::successors(next[index], |&reached| next[reached]);
        if chain.take(next.len()).any(|reached| reached == index) {
            let message = format!(
                "the alias `{}` stands for itself; end it at a funcon, type or entity",
                name.text
            );
            errors.add(name.at, message);
            (*target, next[index]) = (None, None);
        }
    }
}
