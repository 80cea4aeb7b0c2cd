//! What a rule does once it applies: its effects and its target, or running the argument that
//! it steps.

use super::patterns::Attempt;
use super::rules::{Application, Pending};
use super::{Exit, Exits, Specialiser};
use crate::machine::knowledge::{Item, Items};
use crate::machine::primitive::Effect;
use crate::machine::shape::{Role, stepped};
use crate::rules::data::EntityKind;
use crate::rules::{Entity, Operand, Pattern, Rule, is_dead_end};
use crate::term::Term;

/// Whether a rule writes back just what it read.
fn is_unchanged(rule: &Rule, entity: Entity, value: &Operand) -> bool {
    let written = value.template.as_meta_variable().map(|(index, _)| index);
    let is_same = |patterns: &[Pattern]| matches!(patterns, [only] if only.variable() == written);
    written.is_some()
        && rule.reads.iter().any(|(read, patterns)| *read == entity && is_same(patterns))
}

impl Specialiser {
    /// Does what a rule's conclusion says, and goes on with its target.
    pub(super) fn conclude(
        &mut self,
        app: Application,
        rule: &Rule,
        role: Role,
        attempt: Attempt,
    ) -> Exits {
        let (path, cx) = (attempt.path, app.cx);
        for (entity, patterns) in
            rule.reads.iter().filter(|read| read.0.kind() == EntityKind::Input)
        {
            self.effect(path, Effect::Consume(*entity, patterns.len() as u32), &[], cx);
        }
        let values = attempt.bindings[rule.source.variables.len()..].iter().flatten();
        let mut signal = None;
        for (&(entity, ref value), items) in rule.writes.iter().zip(values) {
            let effect = match entity.kind() {
                EntityKind::Mutable if is_unchanged(rule, entity, value) => continue,
                EntityKind::Mutable => Effect::Set(entity),
                _ if items.is_empty() => continue,
                EntityKind::Control
                    if matches!(role, Role::Passes(_)) || is_dead_end(&rule.target) =>
                {
                    signal = Some((entity, items.clone()));
                    continue;
                }
                _ => Effect::Emit(entity),
            };
            let value = if matches!(effect, Effect::Set(_)) {
                self.gather_for(entity, path, items)
            } else {
                self.gather(path, items)
            };
            self.effect(path, effect, &[value], cx);
        }
        let mut path = Some(path);
        if let Some(((entity, items), sending)) = signal.zip(path) {
            let (silent, sent) = self.exactly(sending, &items, 0);
            sent.into_iter()
                .for_each(|path| self.raise(entity, Exit { path, items: items.clone() }, cx));
            path = silent.map(|exit| exit.path);
        }
        match path {
            Some(path) if matches!(role, Role::Passes(_)) => {
                self.stuck(crate::term::Symbol::STUCK, &[], path, cx)
            }
            Some(path) => {
                return self.eval(&rule.target, Some(&attempt.frame(app.history)), path, cx);
            }
            None => {}
        }
        Exits::new()
    }

    /// Runs the argument that a congruence rule steps, under the funcon's handlers, and then
    /// tries the rules again with its value.
    pub(super) fn run_argument(
        &mut self,
        app: Application,
        rule: &Rule,
        mut attempt: Attempt,
    ) -> Exits {
        let (definition, start) = (&app.funcon.definition, attempt.path);
        let (Some(step), Some(shape)) = (rule.transitions().next(), &app.funcon.shape) else {
            return Exits::new();
        };
        let Some((id, result)) =
            self.stepped_argument(stepped(step), &attempt).zip(step.target[0].variable())
        else {
            return Exits::new();
        };
        attempt.bindings[result] = Some(smallvec::smallvec![Item::Lazy(id)]);
        let args = self.arguments(&rule.target, Some(&attempt.frame(None)));
        let before = rule
            .target
            .args()
            .filter_map(Term::as_meta_variable)
            .take_while(|&(index, _)| index != result);
        let position: usize =
            before.map(|(index, _)| attempt.bindings[index].as_ref().map_or(0, Items::len)).sum();

        let mut inner = self.inside(definition.symbol, app.cx);
        inner.single = !definition.mode(position, args.len()).splices;
        for ((entity, _), items) in
            step.gives.iter().zip(attempt.bindings[rule.source.variables.len()..].iter().flatten())
        {
            let slot = self.slot(*entity);
            inner.entities[slot] = self.gather_for(*entity, start, items);
        }
        let mut handlers = Vec::new();
        for entity in definition
            .rules
            .iter()
            .flat_map(Rule::transitions)
            .flat_map(|step| &step.expects)
            .map(|e| e.0)
        {
            if !app.cx.only_rewrites && handlers.iter().all(|&(other, _)| other != entity) {
                let handler = self.open_handler(Some(entity), inner.handler);
                inner.handler = Some(handler);
                handlers.push((entity, handler));
            }
        }

        let mut exits = self.force(id, start, &inner);
        if !shape.is_transparent {
            for exit in &mut exits {
                exit.items = args[..position]
                    .iter()
                    .chain(&exit.items)
                    .chain(&args[position + 1..])
                    .copied()
                    .collect();
            }
            let entries = self.bound_ways(exits, false);
            exits = crate::deep(|| self.dispatch(app, entries));
        }
        for (entity, handler) in handlers {
            let caught = self.close_handler(handler, start);
            let pending = |exit: Exit| Pending {
                args: args.clone(),
                signal: Some((entity, exit.items)),
                paths: vec![exit.path],
            };
            let pending = self.bound_ways(caught, false).into_iter().map(pending).collect();
            let mut handled = self.try_rules(app, pending);
            if handled.len() > exits.len() {
                std::mem::swap(&mut handled, &mut exits);
            }
            exits.extend(handled);
        }
        exits
    }
}
