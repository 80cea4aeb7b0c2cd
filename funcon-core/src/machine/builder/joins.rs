//! Bringing paths together. What differs between them moves into a new variable.

use super::{Builder, Exit, Exits, Path};
use crate::machine::ir::{End, Op, OpKind, Var};
use crate::machine::knowledge::{Delayed, Item, Items};
use crate::term::Term;

/// The most ways into an application that are specialised apart.
const WAYS: usize = 4;
/// The most keys of maps that are joined key by key.
const JOINED_KEYS: usize = 256;

/// A path with some lists of items, such as the meta-variables of a rule.
pub type Row = (Path, Vec<Items>);

impl Builder {
    pub fn join_paths(&mut self, paths: &[Path]) -> Option<Path> {
        let (first, others) = paths.split_first()?;
        if others.is_empty() {
            return Some(*first);
        }
        let facts =
            others.iter().fold(first.facts, |facts, path| self.common_facts(facts, path.facts));
        let joined = self.new_path(facts);
        paths.iter().for_each(|&path| self.end(path, End::Jump(joined.block)));
        Some(joined)
    }

    /// Joins exits whose computations, if they have any, are the same.
    pub fn join(&mut self, mut exits: Exits) -> Option<Exit> {
        if exits.len() <= 1 {
            return exits.pop();
        }
        let rows = exits.into_iter().map(|exit| (exit.path, vec![exit.items])).collect();
        self.join_rows(rows).and_then(|(path, mut items)| Some(Exit { path, items: items.pop()? }))
    }

    fn join_by<K: PartialEq>(&mut self, exits: Exits, key: impl Fn(&Self, &Exit) -> K) -> Exits {
        if exits.len() <= 1 {
            return exits;
        }
        let mut groups: Vec<(K, Exits)> = Vec::new();
        for exit in exits {
            let key = key(self, &exit);
            match groups.iter_mut().find(|group| group.0 == key) {
                Some(group) => group.1.push(exit),
                None => groups.push((key, vec![exit])),
            }
        }
        groups.into_iter().filter_map(|(_, exits)| self.join(exits)).collect()
    }

    /// Joins the exits that have equally many items.
    pub fn join_alike(&mut self, exits: Exits) -> Exits {
        self.join_by(exits, |_, exit| {
            exit.items.iter().map(std::mem::discriminant).collect::<Vec<_>>()
        })
    }

    /// Leaves few ways into an application, but keeps apart those that may take different rules.
    pub fn bound_ways(&mut self, exits: Exits, is_builtin: bool) -> Exits {
        if is_builtin {
            return self.join_alike(exits);
        }
        let exits = self.join_by(exits, |this, exit| {
            let head = |item: &Item| {
                (std::mem::discriminant(item), item.var().and_then(|var| this.info(var).head))
            };
            exit.items.iter().map(head).collect::<Vec<_>>()
        });
        if exits.len() > WAYS { self.join_alike(exits) } else { exits }
    }

    /// Whether two rows have the same computations in the same places.
    pub fn are_joinable(&self, left: &[Items], right: &[Items]) -> bool {
        let is_lazy = |item: &Item| matches!(item, Item::Lazy(_));
        let agree = |(left, right): (&Item, &Item)| match (left, right) {
            (Item::Lazy(_), _) | (_, Item::Lazy(_)) => {
                left == right || self.body_of(*left).and(self.body_of(*right)).is_some()
            }
            _ => std::mem::discriminant(left) == std::mem::discriminant(right),
        };
        left.iter().zip(right).all(|(left, right)| {
            !left.iter().chain(right).any(is_lazy)
                || left.len() == right.len() && left.iter().zip(right).all(agree)
        })
    }

    fn body_of(&self, item: Item) -> Option<Var> {
        match item {
            Item::Lazy(id) => match self.out.knowledge.delayed[id] {
                Delayed::Body(abstraction) => Some(abstraction),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn join_rows(&mut self, mut rows: Vec<Row>) -> Option<Row> {
        if rows.len() <= 1 {
            return rows.pop();
        }
        let paths: Vec<Path> = rows.iter().map(|row| row.0).collect();
        let joined = self.join_paths(&paths)?;
        let column = |index: usize| rows.iter().map(|row| &row.1[index]).collect::<Vec<_>>();
        let columns =
            (0..rows[0].1.len()).map(|index| self.join_items(&paths, &column(index), joined));
        Some((joined, columns.collect()))
    }

    fn join_items(&mut self, paths: &[Path], lists: &[&Items], joined: Path) -> Items {
        let kinds = |items: &Items| items.iter().map(std::mem::discriminant).collect::<Vec<_>>();
        if lists.iter().any(|items| kinds(items) != kinds(lists[0])) {
            let (front, back) = self.shared_ends(lists);
            let middle = |(&path, items): (&Path, &&Items)| {
                self.hold(path, &items[front..items.len() - back])
            };
            let holders: Vec<Var> = paths.iter().zip(lists).map(middle).collect();
            let middle = Item::Many(self.moved(paths, &holders, None));
            let (before, after) = (&lists[0][..front], &lists[0][lists[0].len() - back..]);
            return before.iter().chain([&middle]).chain(after).copied().collect();
        }
        let position = |index: usize| {
            if lists.iter().all(|items| items[index] == lists[0][index]) {
                return lists[0][index];
            }
            let vars: Vec<Var> = lists
                .iter()
                .filter_map(|items| items[index].var().or(self.body_of(items[index])))
                .collect();
            match lists[0][index] {
                Item::One(_) => Item::One(self.join_values(paths, &vars, joined)),
                Item::Many(_) => Item::Many(self.moved(paths, &vars, None)),
                Item::Lazy(_) => {
                    let abstraction = self.join_values(paths, &vars, joined);
                    Item::Lazy(self.delay(Delayed::Body(abstraction)))
                }
            }
        };
        (0..lists[0].len()).map(position).collect()
    }

    /// How many items at the front, and at the back, all the lists have in common.
    fn shared_ends(&self, lists: &[&Items]) -> (usize, usize) {
        let shortest = lists.iter().map(|items| items.len()).min().unwrap_or(0);
        let front = (0..shortest)
            .take_while(|&i| lists.iter().all(|items| items[i] == lists[0][i]))
            .count();
        let from_end = |items: &Items, i: usize| items[items.len() - 1 - i];
        let back = (0..shortest - front)
            .take_while(|&i| lists.iter().all(|l| from_end(l, i) == from_end(lists[0], i)));
        (front, back.count())
    }

    /// Maps with the same keys are joined key by key, so that an or-pattern's bindings stay known.
    fn join_values(&mut self, paths: &[Path], vars: &[Var], joined: Path) -> Var {
        if vars.iter().all(|&var| var == vars[0]) {
            return vars[0];
        }
        let maps: Option<Vec<_>> =
            vars.iter().map(|&var| self.whole_map(var, JOINED_KEYS)).collect();
        let keys = |map: &crate::machine::knowledge::KnownMap| {
            map.entries
                .iter()
                .map(|(key, value)| (key.clone(), value.is_some()))
                .collect::<Vec<(Term, bool)>>()
        };
        if let Some(maps) = maps.filter(|maps| maps.iter().all(|map| keys(map) == keys(&maps[0]))) {
            let entry = |(key, has_value): (Term, bool)| {
                let values: Vec<Var> =
                    maps.iter().filter_map(|map| *map.entries.get(&key)?).collect();
                (key, has_value.then(|| crate::deep(|| self.join_values(paths, &values, joined))))
            };
            let entries = keys(&maps[0]).into_iter().map(entry).collect();
            return self.table(joined, entries);
        }
        let head = self.head(paths[0], vars[0]);
        let head = head
            .filter(|_| paths.iter().zip(vars).all(|(&path, &var)| self.head(path, var) == head));
        self.moved(paths, vars, head)
    }

    fn moved(&mut self, paths: &[Path], vars: &[Var], head: Option<crate::term::Symbol>) -> Var {
        let dst = self.fresh();
        self.info_mut(dst).head = head;
        for (path, &var) in paths.iter().zip(vars) {
            self.out.blocks[path.block].ops.push(Op {
                dst,
                kind: OpKind::Move,
                args: [var][..].into(),
                site: None,
            });
        }
        dst
    }
}
