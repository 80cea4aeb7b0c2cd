//! Shortcuts for sequences, whose rules take one element at a time.

use smallvec::smallvec;

use super::super::entities::GIVEN;
use super::super::functions::Body;
use super::super::{Context, Exit, Exits, Path, SMALL_TERM, Specialiser};
use super::{Kernel, Use, exit};
use crate::machine::ir::{DelayedId, OpKind, Var};
use crate::machine::knowledge::{Blame, Item, Items, Known};
use crate::machine::primitive::{Primitive, Test};
use crate::term::{Symbol, Term};

/// A map over more known elements than this is a loop.
const UNROLLED: usize = 2048;

impl Specialiser {
    pub(super) fn sequences(&mut self, app: Use) -> Option<Exits> {
        let Use { path, args, .. } = app;
        let is_counted = !args.iter().any(|item| matches!(item, Item::Many(_)));
        match (app.kernel, args) {
            (Kernel::Sequential, [.., _]) if is_counted => Some(self.sequential(app)),
            (Kernel::LeftToRight, _) => {
                let cx = self.inside(app.head, app.cx);
                Some(self.strict_arguments(None, args.into(), path, &cx))
            }
            (Kernel::RightToLeft, _) => Some(self.right_to_left(app)),
            (Kernel::Mapping, [Item::Lazy(mapped), elements @ ..]) => {
                Some(self.mapping(app, *mapped, elements))
            }
            (Kernel::Length, _) if is_counted => Some(vec![self.code.exit_with(path, args.len())]),
            (Kernel::Length, _) => {
                let holder = self.code.hold(path, args);
                Some(vec![exit(
                    path,
                    self.code.pure(path, Primitive::Length, &[holder], Known::LengthOf(holder)),
                )])
            }
            (Kernel::Index, [Item::One(position), elements @ ..]) => {
                Some(self.index(app, *position, elements))
            }
            (Kernel::Reverse, _) if is_counted => {
                Some(vec![Exit { path, items: args.iter().rev().copied().collect() }])
            }
            (Kernel::Reverse, _) => {
                let holder = self.code.hold(path, args);
                let reversed = self.code.pure(path, Primitive::Reverse, &[holder], Known::Nothing);
                Some(vec![Exit { path, items: smallvec![Item::Many(reversed)] }])
            }
            (Kernel::NOf, &[Item::One(count), Item::One(value)]) => {
                let site = self.site(Blame::Operands(app.head), false, app.cx);
                let copies = self.code.op(
                    path,
                    OpKind::Primitive(Primitive::Copies),
                    &[count, value],
                    Some(site),
                );
                Some(vec![Exit { path, items: smallvec![Item::Many(copies)] }])
            }
            (Kernel::SomeElement, &[Item::One(set)]) => {
                let least = self.fallible(
                    (app.path, app.cx),
                    Primitive::Least,
                    &[set],
                    Blame::Operands(app.head),
                );
                Some(self.code.spread_optional(path, least))
            }
            // A string is a list, which the rules would match one character at a time.
            (Kernel::MatchText, &[Item::One(value), Item::One(text)]) if !app.cx.only_rewrites => {
                self.code.constant_of(text).filter(|text| {
                    text.is_string() && text.arity() > 0 || text.as_character().is_some()
                })?;
                let (same, different) = self.code.equal(path, Test::Equal, value, text);
                let mut exits: Exits =
                    different.into_iter().flat_map(|path| self.fail(path, app.cx)).collect();
                exits.extend(same.map(|path| self.code.exit_with(path, crate::Map::new())));
                Some(exits)
            }
            (Kernel::IsEqual, &[Item::One(left), Item::One(right)]) => {
                let split = self.code.equal(path, Test::Equal, left, right);
                Some(self.boolean(split))
            }
            _ => None,
        }
    }

    fn sequential(&mut self, app: Use) -> Exits {
        let (mut path, last) = (app.path, app.args.len() - 1);
        let nulls = self
            .code
            .constant(&Term::apply(Symbol::STAR, [Term::constant(super::library("null-type"))]));
        for (index, &item) in app.args[..last].iter().enumerate() {
            let exits = self.argument(app, item, false, path);
            let mut done = Vec::new();
            for exit in self.code.bound_ways(exits, false) {
                let (nulls, others) = self.code.have_type(exit.path, &exit.items, nulls);
                done.extend(nulls);
                let args = [&exit.items, &app.args[index + 1..=index + 1]].concat();
                others.into_iter().for_each(|path| self.stuck(app.head, &args, path, app.cx));
            }
            let Some(next) = self.code.join_paths(&done) else {
                return Exits::new();
            };
            path = next;
        }
        self.eval_items(&app.args[last..], path, app.cx)
    }

    fn right_to_left(&mut self, app: Use) -> Exits {
        let (mut path, mut reversed) = (app.path, Items::new());
        for &item in app.args.iter().rev() {
            let exits = self.argument(app, item, false, path);
            let Some(exit) = self.code.join(exits) else {
                return Exits::new();
            };
            reversed.extend(exit.items.into_iter().rev());
            path = exit.path;
        }
        reversed.reverse();
        vec![Exit { path, items: reversed }]
    }

    fn index(&mut self, app: Use, position: Var, elements: &[Item]) -> Exits {
        let counted = elements.iter().take_while(|item| matches!(item, Item::One(_))).count();
        match self.code.constant_of(position).and_then(Term::to::<usize>) {
            Some(position) if (1..=counted).contains(&position) => {
                vec![Exit { path: app.path, items: elements[position - 1..position].into() }]
            }
            Some(position) if position == 0 || counted == elements.len() => {
                vec![Exit { path: app.path, items: Items::new() }]
            }
            _ => {
                let holder = self.code.hold(app.path, elements);
                let element = self.fallible(
                    (app.path, app.cx),
                    Primitive::Index,
                    &[position, holder],
                    Blame::Holder(app.head),
                );
                self.code.spread_optional(app.path, element)
            }
        }
    }

    /// `give(element, mapped)`
    fn map_one(
        &mut self,
        mapped: DelayedId,
        element: Var,
        path: Path,
        cx: &Context,
    ) -> Option<Exit> {
        let mut cx = Context { single: true, ..cx.clone() };
        cx.entities[GIVEN] = element;
        let exits = self.force(mapped, path, &cx);
        self.code.join(exits)
    }

    fn mapping(&mut self, app: Use, mapped: DelayedId, elements: &[Item]) -> Exits {
        let cx = self.inside(app.head, app.cx);
        let is_unrolled = elements.iter().all(|item| matches!(item, Item::One(_)))
            && (elements.len() <= 1
                || elements.len() <= UNROLLED
                    && self.delayed_size(mapped) <= SMALL_TERM
                    && self.budgets.can_pay(cx.budget));
        if is_unrolled {
            let mut all = Exit { path: app.path, items: Items::new() };
            for element in elements.iter().filter_map(|item| item.var()) {
                let Some(exit) = self.map_one(mapped, element, all.path, &cx) else {
                    return Exits::new();
                };
                all.path = exit.path;
                all.items.extend(exit.items);
            }
            return vec![all];
        }
        let (holder, none) = (self.code.hold(app.path, elements), self.code.constant(&Term::NONE));
        let (function, closure) = self.add_closure([true, true], app.path);
        self.functions.bodies[function] =
            Some(Body::Mapping(mapped, Context { handler: None, single: false, ..cx.clone() }));
        let cx = Context { single: false, ..cx };
        let mut exits = self.call(Some(function), &[closure, holder, none], true, app.path, &cx);
        for exit in &mut exits {
            exit.items = exit.items.iter().filter_map(|item| item.var()).map(Item::Many).collect();
        }
        exits
    }

    /// One turn of a map. The parameters hold the elements left and, last first, the results so far.
    pub(in super::super) fn mapping_body(
        &mut self,
        mapped: DelayedId,
        params: &[Var],
        path: Path,
        cx: &Context,
    ) -> Exits {
        let (function, left, results) = (self.code.function, params[0], params[1]);
        let cx = Context { budget: self.budgets.open(), ..cx.clone() };
        let (more, done) = self.code.test(path, Test::AtLeast(1), left);
        let mut exits: Exits = done
            .map(|path| {
                exit(path, self.code.pure(path, Primitive::Reverse, &[results], Known::Nothing))
            })
            .into_iter()
            .collect();
        let Some((path, parts)) = more.map(|path| self.code.take_apart(path, left, 1, true, 0))
        else {
            return exits;
        };
        let (Some(element), Some(rest), Some(closure)) =
            (parts[0].var(), parts[1].var(), self.code.out.functions[function].closure)
        else {
            return exits;
        };
        if let Some(Exit { path, items }) = self.map_one(mapped, element, path, &cx) {
            let results = self.code.data(path, Symbol::SEQUENCE, &[items[0], Item::Many(results)]);
            exits.extend(self.call(Some(function), &[closure, rest, results], true, path, &cx));
        }
        exits
    }
}
