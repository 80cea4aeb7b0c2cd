//! The built-ins on maps, where the keys are known. This is what resolves a name to a variable.

use super::super::{Context, Exit, Exits, Path, Specialiser};
use super::{Kernel, Use, exit};
use crate::machine::ir::Var;
use crate::machine::knowledge::{Blame, Item, Items, Known, KnownMap};
use crate::machine::primitive::{Primitive, Test};
use crate::rules::data::{Kind, Repeat};
use crate::term::{Set, Symbol, Term};

/// The built-in of the library that has this name, with its symbol.
fn builtin(name: &str) -> (Symbol, Primitive) {
    match crate::rules::registry().library(name).map(|decl| (decl.symbol(), &decl.kind)) {
        Some((symbol, Kind::Builtin(Some(body)))) => {
            (symbol, Primitive::Native(*body, Repeat::One, None))
        }
        _ => unreachable!("the library declares the built-in `{name}`"),
    }
}

impl Specialiser {
    pub(super) fn maps(&mut self, app: Use) -> Option<Exits> {
        let (path, args) = (app.path, app.all_values()?);
        let is_map = |this: &Self, var| this.head(path, var) == Some(Symbol::MAP_VALUE);
        let result = match (app.kernel, &*args) {
            (Kernel::Map, _) => return self.map(path, &args),
            (Kernel::Lookup, &[map, key]) => return Some(self.lookup(path, map, key, app.cx)),
            (Kernel::IsInSet, &[key, set]) => return self.is_in_domain(app, key, set),
            (Kernel::Unite, _) => return self.unite(path, &args),
            // The last may be the environment, which is a map though nothing says so.
            (Kernel::Override, [first @ .., last])
                if first.iter().all(|&map| is_map(self, map))
                    && (is_map(self, *last) || *last == app.cx.entities[0]) =>
            {
                first.iter().rfold(*last, |rest, &map| self.overriding(path, map, rest))
            }
            (Kernel::Domain, &[map]) if is_map(self, map) => match self.whole_map(map, 256) {
                Some(known) => {
                    self.constant(&known.entries.keys().cloned().collect::<Set>().into())
                }
                None => self.pure(path, builtin("map-domain").1, &[map], Known::DomainOf(map)),
            },
            (Kernel::Delete, &[map, keys]) if is_map(self, map) => {
                let removed = self.constant_of(keys)?.as_set()?;
                match self.whole_map(map, 256) {
                    Some(known) => {
                        let kept = known.entries.iter().filter(|(key, _)| !removed.contains(key));
                        self.table(path, kept.map(|(key, value)| (key.clone(), *value)).collect())
                    }
                    None => self.pure(
                        path,
                        builtin("map-delete").1,
                        &[map, keys],
                        Known::Without(map, removed),
                    ),
                }
            }
            _ => return None,
        };
        Some(vec![exit(path, result)])
    }

    /// All the entries of a map, if they are known and at most `most`.
    pub(in super::super) fn whole_map(&mut self, var: Var, most: usize) -> Option<KnownMap> {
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
    pub(in super::super) fn table(&mut self, path: Path, entries: Vec<(Term, Option<Var>)>) -> Var {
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

    fn distinct(&mut self, path: Path, mut entries: Vec<(Term, Option<Var>)>) -> Exits {
        entries.sort_by(|left, right| left.0.cmp(&right.0));
        if entries.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return vec![Exit { path, items: Items::new() }];
        }
        vec![exit(path, self.table(path, entries))]
    }

    fn map(&mut self, path: Path, tuples: &[Var]) -> Option<Exits> {
        let mut entries = Vec::new();
        for &tuple in tuples {
            self.head(path, tuple).filter(|&head| head == Symbol::TUPLE)?;
            let (key, value) = match *self.expand(path, &[Item::Many(tuple)]) {
                [Item::One(key)] => (key, None),
                [Item::One(key), Item::One(value)] => (key, Some(value)),
                _ => return None,
            };
            entries.push((self.constant_of(key).filter(|key| key.is_ground())?.clone(), value));
        }
        Some(self.distinct(path, entries))
    }

    fn unite(&mut self, path: Path, maps: &[Var]) -> Option<Exits> {
        if let [only] = *maps
            && self.head(path, only) == Some(Symbol::MAP_VALUE)
        {
            return Some(vec![exit(path, only)]);
        }
        let mut entries = Vec::new();
        for &map in maps {
            entries.extend(
                self.whole_map(map, 4096)?.entries.iter().map(|(key, value)| (key.clone(), *value)),
            );
        }
        Some(self.distinct(path, entries))
    }

    /// `map-override(first, second)`, for two maps.
    pub(super) fn overriding(&mut self, path: Path, first: Var, second: Var) -> Var {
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
        self.learn(result, Known::Map(all))
    }

    /// What a map has for a known key, or else the map in which the run must look for it.
    fn entry(&mut self, mut map: Var, key: Var) -> Result<Option<Option<Var>>, Var> {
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

    pub(super) fn lookup(&mut self, path: Path, map: Var, key: Var, cx: &Context) -> Exits {
        let none = |path| Exit { path, items: Items::new() };
        match self.entry(map, key) {
            Ok(Some(Some(value))) => vec![exit(path, value)],
            Ok(_) => vec![none(path)],
            Err(map) => {
                let (value, site) =
                    (self.fresh(), self.site(Blame::Operands(builtin("map-lookup").0), false, cx));
                let (found, missing) =
                    self.branch(path, Test::Lookup, &[map, key], Some(value), Some(site));
                vec![exit(found, value), none(missing)]
            }
        }
    }

    fn is_in_domain(&mut self, app: Use, key: Var, set: Var) -> Option<Exits> {
        let Known::DomainOf(map) = self.info(set).known else {
            return None;
        };
        self.constant_of(key).filter(|key| key.is_ground())?;
        Some(match self.entry(map, key) {
            Ok(found) => vec![self.exit_with(app.path, found.is_some())],
            Err(map) => {
                let split = self.compare(app.path, Test::Contains, &[map, key], None);
                self.boolean(split)
            }
        })
    }
}
