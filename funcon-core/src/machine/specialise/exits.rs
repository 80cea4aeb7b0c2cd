//! The ways out of specialised code other than a value: signals, being stuck, and the stepper.

use super::{Context, Exit, Exits, Path, Specialiser};
use crate::machine::ir::{End, Handler, HandlerId, OpKind, Var};
use crate::machine::knowledge::{Blame, Item, Items, Known, Recipe};
use crate::machine::primitive::Effect;
use crate::rules::Entity;
use crate::term::Symbol;

/// The most values that a stuck report is given.
const REPORTED: usize = 24;

impl Specialiser {
    /// Opens a handler. `None` catches being stuck.
    pub(super) fn open_handler(
        &mut self,
        signal: Option<Entity>,
        outer: Option<HandlerId>,
    ) -> HandlerId {
        self.caught.push((false, Exits::new()));
        HandlerId::push(&mut self.out.handlers, Handler { signal, landing: None, outer })
    }

    /// The ways into a handler that was opened at `start`, with what each signal carries.
    pub(super) fn close_handler(&mut self, handler: HandlerId, start: Path) -> Exits {
        let (is_reached, mut exits) = std::mem::take(&mut self.caught[handler]);
        if is_reached {
            let path = self.new_path(start.facts);
            self.out.handlers[handler].landing = Some(path.block);
            let carried = self.op(path, OpKind::Caught, &[], None);
            self.info_mut(carried).is_single =
                self.out.handlers[handler].signal.is_none_or(|signal| self.is_narrow(signal));
            exits.extend(self.spread(path, carried));
        }
        exits
    }

    fn handler_of(&self, signal: Option<Entity>, cx: &Context) -> Option<HandlerId> {
        let mut chain = std::iter::successors(cx.handler, |&id| self.out.handlers[id].outer);
        chain.find(|&id| self.out.handlers[id].signal == signal)
    }

    /// Sends a signal from which there is no going on. A handler in the same function is a jump away.
    pub(super) fn raise(&mut self, signal: Entity, exit: Exit, cx: &Context) {
        if let Some(handler) = self.handler_of(Some(signal), cx) {
            return self.caught[handler].1.push(exit);
        }
        let carried = self.gather_for(signal, exit.path, &exit.items);
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, cx);
        self.end(exit.path, End::Raise(signal, carried, site));
    }

    /// Ends a path at an application to which no rule applies.
    pub(super) fn stuck(&mut self, head: Symbol, args: &[Item], path: Path, cx: &Context) {
        if let Some(handler) = cx.only_rewrites.then(|| self.handler_of(None, cx)).flatten() {
            return self.caught[handler].1.push(Exit { path, items: Items::new() });
        }
        // The report is given the unknown leaves, so that nothing is built just for its sake.
        let context = self.context_read_by(head, cx);
        let mut pending: Vec<Var> =
            args.iter().take(REPORTED).filter_map(|item| item.var()).collect();
        pending.extend(context.iter().map(|&(_, var)| var));
        let mut operands = Vec::new();
        for _ in 0..4 * REPORTED {
            let Some(var) = pending.pop() else { break };
            match &self.info(var).known {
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
        self.end(path, End::Stuck(end, site));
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
        let context = self.contextual.iter().copied().zip(cx.entities.iter().copied());
        context.skip(1).filter(|&(entity, _)| is_read(entity)).collect()
    }

    fn recipe(&mut self, recipe: Recipe) -> u32 {
        self.out.knowledge.recipes.push(recipe);
        self.out.knowledge.recipes.len() as u32 - 1
    }

    /// Leaves an application to the stepper.
    pub(super) fn step(&mut self, head: Symbol, entry: &Exit, cx: &Context) -> Exits {
        self.learnt.needs = crate::machine::Needs::ALL;
        let context: Vec<_> =
            self.contextual.iter().copied().zip(cx.entities.iter().copied()).collect();
        let mut operands = cx.entities.to_vec();
        entry.items.iter().for_each(|&item| {
            self.out.knowledge.each_variable(item, &mut |var| operands.push(var))
        });
        let recipe = self.recipe(Recipe {
            head,
            args: entry.items.clone(),
            context,
            operands: operands.clone(),
        });
        let site = self.site(Blame::Recipe(recipe), true, cx);
        let effect = Effect::Step { recipe, only_rewrites: cx.only_rewrites, single: cx.single };
        let result = self.op(entry.path, OpKind::Effect(effect), &operands, Some(site));
        self.info_mut(result).is_single = cx.single;
        self.spread(entry.path, result)
    }
}
