//! The built-ins on maps, where the keys are known.

use super::super::{Context, Exit, Exits, Path, Specialiser};
use super::{Kernel, Use, exit};
use crate::machine::builder::builtin;
use crate::machine::ir::Var;
use crate::machine::knowledge::{Blame, Item, Items, Known};
use crate::machine::primitive::Test;
use crate::term::{Set, Symbol, Term};

impl Specialiser {
    pub(super) fn maps(&mut self, app: Use) -> Option<Exits> {
        let (path, args) = (app.path, app.all_values()?);
        let is_map = |this: &Self, var| this.code.head(path, var) == Some(Symbol::MAP_VALUE);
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
                first.iter().rfold(*last, |rest, &map| self.code.overriding(path, map, rest))
            }
            (Kernel::Domain, &[map]) if is_map(self, map) => match self.code.whole_map(map, 256) {
                Some(known) => {
                    self.code.constant(&known.entries.keys().cloned().collect::<Set>().into())
                }
                None => self.code.pure(path, builtin("map-domain").1, &[map], Known::DomainOf(map)),
            },
            (Kernel::Delete, &[map, keys]) if is_map(self, map) => {
                let removed = self.code.constant_of(keys)?.as_set()?;
                match self.code.whole_map(map, 256) {
                    Some(known) => {
                        let kept = known.entries.iter().filter(|(key, _)| !removed.contains(key));
                        self.code
                            .table(path, kept.map(|(key, value)| (key.clone(), *value)).collect())
                    }
                    None => self.code.pure(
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

    fn distinct(&mut self, path: Path, mut entries: Vec<(Term, Option<Var>)>) -> Exits {
        entries.sort_by(|left, right| left.0.cmp(&right.0));
        if entries.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return vec![Exit { path, items: Items::new() }];
        }
        vec![exit(path, self.code.table(path, entries))]
    }

    fn map(&mut self, path: Path, tuples: &[Var]) -> Option<Exits> {
        let mut entries = Vec::new();
        for &tuple in tuples {
            self.code.head(path, tuple).filter(|&head| head == Symbol::TUPLE)?;
            let (key, value) = match *self.code.expand(path, &[Item::Many(tuple)]) {
                [Item::One(key)] => (key, None),
                [Item::One(key), Item::One(value)] => (key, Some(value)),
                _ => return None,
            };
            entries
                .push((self.code.constant_of(key).filter(|key| key.is_ground())?.clone(), value));
        }
        Some(self.distinct(path, entries))
    }

    fn unite(&mut self, path: Path, maps: &[Var]) -> Option<Exits> {
        if let [only] = *maps
            && self.code.head(path, only) == Some(Symbol::MAP_VALUE)
        {
            return Some(vec![exit(path, only)]);
        }
        let mut entries = Vec::new();
        for &map in maps {
            entries.extend(
                self.code
                    .whole_map(map, 4096)?
                    .entries
                    .iter()
                    .map(|(key, value)| (key.clone(), *value)),
            );
        }
        Some(self.distinct(path, entries))
    }

    pub(super) fn lookup(&mut self, path: Path, map: Var, key: Var, cx: &Context) -> Exits {
        let none = |path| Exit { path, items: Items::new() };
        match self.code.entry(map, key) {
            Ok(Some(Some(value))) => vec![exit(path, value)],
            Ok(_) => vec![none(path)],
            Err(map) => {
                let (value, site) = (
                    self.code.fresh(),
                    self.site(Blame::Operands(builtin("map-lookup").0), false, cx),
                );
                let (found, missing) =
                    self.code.branch(path, Test::Lookup, &[map, key], Some(value), Some(site));
                vec![exit(found, value), none(missing)]
            }
        }
    }

    fn is_in_domain(&mut self, app: Use, key: Var, set: Var) -> Option<Exits> {
        let Known::DomainOf(map) = self.code.info(set).known else {
            return None;
        };
        self.code.constant_of(key).filter(|key| key.is_ground())?;
        Some(match self.code.entry(map, key) {
            Ok(found) => vec![self.code.exit_with(app.path, found.is_some())],
            Err(map) => {
                let split = self.code.compare(app.path, Test::Contains, &[map, key], None);
                self.boolean(split)
            }
        })
    }
}
