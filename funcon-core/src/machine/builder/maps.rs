//! Maps whose keys are known. This is what resolves a name to a variable.

use super::{Builder, Path};
use crate::machine::ir::Var;
use crate::machine::knowledge::{Known, KnownMap};
use crate::machine::primitive::Primitive;
use crate::rules::data::{Kind, Repeat};
use crate::term::{Symbol, Term};

/// The built-in of the library that has this name, with its symbol.
pub fn builtin(name: &str) -> (Symbol, Primitive) {
    match crate::rules::registry().library(name).map(|decl| (decl.symbol(), &decl.kind)) {
        Some((symbol, Kind::Builtin(Some(body)))) => {
            (symbol, Primitive::Native(*body, Repeat::One, None))
        }
        _ => unreachable!("the library declares the built-in `{name}`"),
    }
}

impl Builder {
    /// All the entries of a map, if they are known and at most `most`.
    pub fn whole_map(&mut self, var: Var, most: usize) -> Option<KnownMap> {
        match self.info(var).known.clone() {
            Known::Map(map) if map.rest.is_none() && map.entries.size() <= most => Some(map),
            Known::Constant(value) => {
                let map = value.as_map().filter(|map| map.len() <= most)?;
                let entries = map
                    .iter()
                    .map(|(key, value)| (key.clone(), value.map(|value| self.constant(value))))
                    .collect();

                Some(KnownMap {
                    entries,
                    rest: None,
                    has_other_keys_than_strings: !value.has_only_string_keys(),
                })
            }
            _ => None,
        }
    }

    /// The map of these entries, whose keys ascend.
    pub fn table(&mut self, path: Path, entries: Vec<(Term, Option<Var>)>) -> Var {
        let mut parts = Vec::new();
        for (key, value) in &entries {
            parts.extend([self.constant(key), value.unwrap_or_else(|| self.constant(&Term::NONE))]);
        }
        let has_other_keys_than_strings = entries.iter().any(|(key, _)| !key.is_string());
        let known = KnownMap {
            entries: entries.into_iter().collect(),
            rest: None,
            has_other_keys_than_strings,
        };
        self.pure(path, Primitive::Table, &parts, Known::Map(known))
    }

    /// `map-override(first, second)`, for two maps.
    pub fn overriding(&mut self, path: Path, first: Var, second: Var) -> Var {
        let is_empty =
            |var| self.constant_of(var).and_then(Term::as_map).is_some_and(|map| map.is_empty());
        if is_empty(first) || is_empty(second) {
            return if is_empty(first) { second } else { first };
        }
        let primitive = builtin("map-override").1;
        if let Some(constant) = self.fold(&primitive, &[first, second]) {
            return constant;
        }
        let result = self.pure(path, primitive, &[first, second], Known::Nothing);
        self.info_mut(result).head = Some(Symbol::MAP_VALUE);
        let Some(upper) = self.whole_map(first, usize::MAX) else {
            return result;
        };
        let mut all = match &self.info(second).known {
            Known::Map(lower) => lower.clone(),
            _ => self
                .whole_map(second, 16)
                .unwrap_or(KnownMap { rest: Some(second), ..KnownMap::default() }),
        };
        all.has_other_keys_than_strings |= upper.has_other_keys_than_strings;
        if upper.entries.size() <= all.entries.size() {
            upper
                .entries
                .iter()
                .for_each(|(key, value)| all.entries.insert_mut(key.clone(), *value));
        } else {
            for (key, value) in &std::mem::replace(&mut all.entries, upper.entries) {
                if !all.entries.contains_key(key) {
                    all.entries.insert_mut(key.clone(), *value);
                }
            }
        }
        self.learn(result, Known::Map(all));
        self.support_override(path, result, [first, second]);
        result
    }

    /// What a map has for a known key, or else the map in which the run must look for it.
    pub fn entry(&mut self, mut map: Var, key: Var) -> Result<Option<Option<Var>>, Var> {
        let Some(key) = self.constant_of(key).filter(|key| key.is_ground()).cloned() else {
            return Err(map);
        };
        loop {
            map = match &self.info(map).known {
                Known::Map(known) => match (known.entries.get(&key), known.rest) {
                    (None, Some(rest)) => rest,
                    (found, _) => return Ok(found.copied()),
                },
                Known::Without(_, removed) if removed.contains(&key) => return Ok(None),
                Known::Without(whole, _) => *whole,
                Known::Constant(value) if value.head() == Symbol::MAP_VALUE => {
                    let found = value.entry(&key).cloned();
                    return Ok(
                        found.map(|value| (!value.is_sequence()).then(|| self.constant(&value)))
                    );
                }
                _ => return Err(map),
            };
        }
    }
}
