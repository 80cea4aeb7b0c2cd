//! Sequences of values in their three forms: as items, in a holder, and gathered in one variable.

use smallvec::smallvec;

use super::{Builder, Exit, Exits, Path};
use crate::machine::ir::{OpKind, Var, Vars};
use crate::machine::knowledge::{Item, Items, Known};
use crate::machine::primitive::{Primitive, Test};
use crate::term::{Symbol, Term};

/// A constant sequence longer than this stays one holder.
const SPREAD: usize = 4096;

impl Builder {
    /// A constructor, a type or a sequence, applied to values.
    pub fn data(&mut self, path: Path, head: Symbol, items: &[Item]) -> Var {
        if let [Item::Many(holder)] = *items {
            let holder = self.holder(path, holder);
            if self.head(path, holder) == Some(head) {
                return holder;
            }
        }
        let items = match items {
            // The tail of a list is shared, even where its elements are known.
            [front @ .., Item::Many(tail)]
                if head == Symbol::LIST && self.head(path, *tail) == Some(head) =>
            {
                self.expand(path, front).into_iter().chain([Item::Many(*tail)]).collect()
            }
            _ => self.expand(path, items),
        };
        let vars: Vars = items.iter().filter_map(|item| item.var()).collect();
        let is_holder = |item: &Item| matches!(item, Item::Many(_));
        let primitive = if items.iter().any(is_holder) {
            Primitive::Splice(head, items.iter().map(is_holder).collect())
        } else {
            Primitive::Build(head)
        };
        self.pure(path, primitive, &vars, Known::Data(head, items[..].into()))
    }

    /// A holder of these values.
    pub fn hold(&mut self, path: Path, items: &[Item]) -> Var {
        match *items {
            [Item::Many(holder)] => self.holder(path, holder),
            _ => self.data(path, Symbol::SEQUENCE, items),
        }
    }

    /// A variable for these values as one term: a value alone, or else a sequence.
    pub fn gather(&mut self, path: Path, items: &[Item]) -> Var {
        let var = match *items {
            [Item::One(var)] => return var,
            [Item::Many(var)] if !self.info(var).is_single && self.constant_of(var).is_none() => {
                return var;
            }
            _ if items.iter().any(|item| matches!(item, Item::Many(_))) => {
                let holder = self.hold(path, items);
                self.pure(path, Primitive::Unheld, &[holder], Known::Nothing)
            }
            _ => self.data(path, Symbol::SEQUENCE, items),
        };
        if self.constant_of(var).is_none() {
            self.info_mut(var).is_single = false;
        }
        var
    }

    /// The values in a variable that `gather` could have made.
    pub fn spread(&mut self, path: Path, var: Var) -> Exits {
        let exit = |path, item| Exit { path, items: smallvec![item] };
        if self.info(var).is_single {
            return vec![exit(path, Item::One(var))];
        }
        let (sequence, single) = self.test(path, Test::Head(Symbol::SEQUENCE), var);
        let mut exits: Exits = single
            .map(|path| exit(path, Item::One(self.as_single(path, var))))
            .into_iter()
            .collect();
        exits.extend(
            sequence.map(|path| Exit { path, items: self.expand(path, &[Item::Many(var)]) }),
        );
        exits
    }

    /// As `spread`, where a sequence can only be the empty one.
    pub fn spread_optional(&mut self, path: Path, var: Var) -> Exits {
        if self.constant_of(var).is_some() {
            return self.spread(path, var);
        }
        let (none, some) = self.test(path, Test::Is(Term::NONE), var);
        let some =
            some.map(|path| Exit { path, items: smallvec![Item::One(self.as_single(path, var))] });
        some.into_iter().chain(none.map(|path| Exit { path, items: Items::new() })).collect()
    }

    /// `var`, on a path where it is known to hold one value.
    fn as_single(&mut self, path: Path, var: Var) -> Var {
        if self.info(var).is_single { var } else { self.op(path, OpKind::Move, &[var], None) }
    }

    /// Replaces each holder whose arguments are known by those, as far as that adds few items. A
    /// list that is doubled again and again would otherwise take exponential time.
    pub fn expand(&mut self, path: Path, items: &[Item]) -> Items {
        let (mut expanded, mut added) = (Items::with_capacity(items.len()), 0);
        let mut pending: Items = items.iter().rev().copied().collect();
        while let Some(item) = pending.pop() {
            let Item::Many(holder) = item else {
                expanded.push(item);
                continue;
            };
            let holder = self.holder(path, holder);
            let args = match &self.info(holder).known {
                _ if added > SPREAD => None,
                Known::Constant(term) if term.arity() <= SPREAD => {
                    Some(term.clone().args().map(|arg| Item::One(self.constant(arg))).collect())
                }
                _ => self.arguments_of(path, holder),
            };
            match args.filter(|args| added == 0 || args.len() <= SPREAD) {
                Some(args) => {
                    added += args.len();
                    pending.extend(args.iter().rev().copied());
                }
                None => expanded.push(Item::Many(holder)),
            }
        }
        expanded
    }

    /// As `expand`, but only until the first `count` items are known, so the rest stays shared.
    pub fn expand_front(&mut self, path: Path, holder: Var, count: usize) -> Items {
        let mut items: Items = smallvec![Item::Many(holder)];
        while let Some(index) =
            items.iter().take(count).position(|item| matches!(item, Item::Many(_)))
        {
            let Some(args) = items[index].var().and_then(|holder| self.arguments_of(path, holder))
            else {
                break;
            };
            items.remove(index);
            items.insert_from_slice(index, &args);
        }
        items
    }
}
