//! The ways out of specialised code other than a value: signals, being stuck, and the stepper.

use super::{Context, Exit, Exits, Path, Specialiser};
use crate::machine::assumptions::Assumption;
use crate::machine::ir::{End, Handler, HandlerId, OpKind, SiteId, Var};
use crate::machine::knowledge::{Blame, Item, Items, Known, Recipe, Site};
use crate::machine::primitive::Effect;
use crate::rules::Entity;
use crate::term::Symbol;

/// The most values that a stuck report is given.
const REPORTED: usize = 24;

/// What reaches a handler.
#[derive(Default)]
pub(super) struct Arrivals {
    /// Whether anything can at run time, by unwinding.
    by_unwinding: bool,
    by_jumps: Exits,
}

impl Specialiser {
    /// A site in `cx`. `signals` says whether a signal can come from it.
    pub(super) fn site(&mut self, blame: Blame, signals: bool, cx: &Context) -> SiteId {
        let mut next = cx.handler.filter(|_| signals || cx.catches_stuck);
        let handler = next;
        while let Some(handler) = next {
            if std::mem::replace(&mut self.handlers[handler].by_unwinding, true) {
                break;
            }
            next = self.code.out.handlers[handler].outer;
        }
        let site = Site { span: cx.span.clone(), enclosing: cx.enclosing, handler, blame };
        SiteId::push(&mut self.code.out.knowledge.sites, site)
    }

    pub(super) fn effect(&mut self, path: Path, effect: Effect, args: &[Var], cx: &Context) -> Var {
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, cx);
        self.code.op(path, OpKind::Effect(effect), args, Some(site))
    }

    /// Holds the exits to one value each, if the context asks for that.
    pub(super) fn deliver(&mut self, exits: Exits, cx: &Context) -> Exits {
        if !cx.single || exits.iter().all(|exit| matches!(*exit.items, [Item::One(_)])) {
            return exits;
        }
        let mut delivered = Exits::new();
        for Exit { path, items } in exits {
            let (one, other) = self.code.exactly(path, &items, 1);
            delivered.extend(one);
            other.into_iter().for_each(|path| self.stuck(Symbol::SEQUENCE, &items, path, cx));
        }
        delivered
    }

    /// Opens a handler. `None` catches being stuck.
    pub(super) fn open_handler(
        &mut self,
        signal: Option<Entity>,
        outer: Option<HandlerId>,
    ) -> HandlerId {
        self.handlers.push(Arrivals::default());
        HandlerId::push(&mut self.code.out.handlers, Handler { signal, landing: None, outer })
    }

    /// The ways into a handler that was opened at `start`, with what each signal carries.
    pub(super) fn close_handler(&mut self, handler: HandlerId, start: Path) -> Exits {
        let Arrivals { by_unwinding, by_jumps: mut exits } =
            std::mem::take(&mut self.handlers[handler]);
        if by_unwinding {
            let path = self.code.new_path(start.facts);
            self.code.out.handlers[handler].landing = Some(path.block);
            let carried = self.code.op(path, OpKind::Caught, &[], None);
            self.code.info_mut(carried).is_single =
                self.code.out.handlers[handler].signal.is_none_or(|signal| self.is_narrow(signal));
            exits.extend(self.code.spread(path, carried));
        }
        exits
    }

    fn handler_of(&self, signal: Option<Entity>, cx: &Context) -> Option<HandlerId> {
        let mut chain = std::iter::successors(cx.handler, |&id| self.code.out.handlers[id].outer);
        chain.find(|&id| self.code.out.handlers[id].signal == signal)
    }

    /// Sends a signal from which there is no going on. A handler in the same function is a jump away.
    pub(super) fn raise(&mut self, signal: Entity, exit: Exit, cx: &Context) {
        if let Some(handler) = self.handler_of(Some(signal), cx) {
            return self.handlers[handler].by_jumps.push(exit);
        }
        let carried = self.gather_for(signal, exit.path, &exit.items);
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, cx);
        self.code.end(exit.path, End::Raise(signal, carried, site));
    }

    /// Ends a path at an application to which no rule applies.
    pub(super) fn stuck(&mut self, head: Symbol, args: &[Item], path: Path, cx: &Context) {
        if let Some(handler) = cx.catches_stuck.then(|| self.handler_of(None, cx)).flatten() {
            return self.handlers[handler].by_jumps.push(Exit { path, items: Items::new() });
        }
        // The report is given the unknown leaves, so that nothing is built just for its sake.
        let context = self.context_read_by(head, cx);
        let mut pending: Vec<Var> =
            args.iter().take(REPORTED).filter_map(|item| item.var()).collect();
        pending.extend(context.iter().map(|&(_, var)| var));
        let mut operands = Vec::new();
        for _ in 0..4 * REPORTED {
            let Some(var) = pending.pop() else { break };
            match &self.code.info(var).known {
                Known::Data(_, items) => {
                    pending.extend(items.iter().take(REPORTED).filter_map(|item| item.var()))
                }
                Known::Map(map) => pending.extend(map.entries.values().take(REPORTED).flatten()),
                Known::Constant(_) | Known::Abstraction(_) | Known::Forward(_) => {}
                _ => operands.push(var),
            }
        }
        let end = operands[..].into();
        let recipe = self.recipe(Recipe { head, args: args.into(), context, operands });
        let site = self.site(Blame::Recipe(recipe), false, cx);
        self.code.end(path, End::Stuck(end, site));
    }

    /// The contextual entities that a funcon's rules read, but for the environment.
    fn context_read_by(&mut self, head: Symbol, cx: &Context) -> Vec<(Entity, Var)> {
        let Some(funcon) = head.is_funcon().then(|| self.funcon(head)).flatten() else {
            return Vec::new();
        };
        let is_read = |entity| {
            funcon
                .definition
                .rules
                .iter()
                .any(|rule| rule.reads.iter().any(|read| read.0 == entity))
        };
        let context = self.catalogue.contextual.iter().copied().zip(cx.entities.iter().copied());
        context.skip(1).filter(|&(entity, _)| is_read(entity)).collect()
    }

    fn recipe(&mut self, recipe: Recipe) -> u32 {
        self.code.out.knowledge.recipes.push(recipe);
        self.code.out.knowledge.recipes.len() as u32 - 1
    }

    /// Ends a path that the shape of a funcon cannot go on from, since an argument has run already.
    pub(super) fn leave_shape(&mut self, funcon: Symbol, path: Path) {
        self.code.end(path, End::Guard(Assumption::KeepsShape(funcon)));
    }

    /// Leaves an application to the stepper.
    pub(super) fn step(&mut self, head: Symbol, entry: &Exit, cx: &Context) -> Exits {
        if self.trust.holds(Assumption::NothingIsStepped) {
            self.code.end(entry.path, End::Guard(Assumption::NothingIsStepped));
            return Exits::new();
        }
        let context: Vec<_> =
            self.catalogue.contextual.iter().copied().zip(cx.entities.iter().copied()).collect();
        let mut operands = cx.entities.to_vec();
        entry.items.iter().for_each(|&item| {
            self.code.out.knowledge.each_variable(item, &mut |var| operands.push(var))
        });
        let recipe = self.recipe(Recipe {
            head,
            args: entry.items.clone(),
            context,
            operands: operands.clone(),
        });
        let site = self.site(Blame::Recipe(recipe), true, cx);
        let effect = Effect::Step { recipe, only_rewrites: cx.only_rewrites, single: cx.single };
        let result = self.code.op(entry.path, OpKind::Effect(effect), &operands, Some(site));
        self.code.info_mut(result).is_single = cx.single;
        self.code.spread(entry.path, result)
    }
}
