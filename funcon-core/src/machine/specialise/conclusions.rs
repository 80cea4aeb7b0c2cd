//! What a rule does once it applies: its effects and its target, or running the argument that
//! it steps.

use super::entities::ENVIRONMENT;
use super::patterns::Attempt;
use super::rules::{Application, Pending};
use super::{Context, Exit, Exits, Path, Specialiser};
use crate::machine::assumptions::Assumption;
use crate::machine::ir::OpKind;
use crate::machine::knowledge::{Blame, Item, Items};
use crate::machine::primitive::{Effect, Write};
use crate::machine::shape::{Role, stepped};
use crate::rules::data::EntityKind;
use crate::rules::{Entity, Operand, Pattern, Rule, is_dead_end};
use crate::term::{Symbol, Term};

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
        let (mut path, cx) = (attempt.path, app.cx);
        let values = attempt.bindings[rule.source.variables.len()..].iter().flatten();
        let is_handler = matches!(role, Role::Handler { .. });
        let inputs = rule.reads.iter().filter(|read| read.0.kind() == EntityKind::Input);
        let mut writes: Vec<(Write, &[Item])> = inputs
            .map(|(entity, read)| (Write::Consume(*entity, read.len() as u32), &[][..]))
            .collect();
        let mut signal = None;
        for (&(entity, ref value), items) in rule.writes.iter().zip(values) {
            match entity.kind() {
                // Between what a handler reads and what it writes lies the step that it takes.
                EntityKind::Mutable if !is_handler && is_unchanged(rule, entity, value) => {}
                EntityKind::Mutable => writes.push((Write::Set(entity), items)),
                _ if items.is_empty() => {}
                EntityKind::Control => signal = Some((entity, items)),
                _ => writes.push((Write::Emit(entity), items)),
            }
        }
        match signal {
            // A handler takes a final signal, so one that it sends is final too.
            Some((entity, items)) if is_handler || is_dead_end(&rule.target) => {
                let (silent, sent) = self.code.exactly(path, items, 0);
                if let Some(path) = sent {
                    if !writes.is_empty() {
                        self.trust.refute(Assumption::SignalsComeAlone);
                    }
                    self.write(&writes, Effect::Later, path, cx);
                    self.raise(entity, Exit { path, items: items.clone() }, cx);
                }
                let Some(silent) = silent else {
                    return Exits::new();
                };
                path = silent.path;
            }
            Some((entity, items)) => {
                let value = self.code.gather(path, items);
                let site = self.site(Blame::Operands(Symbol::SEQUENCE), true, cx);
                self.code.op(path, OpKind::Effect(Effect::Notify(entity)), &[value], Some(site));
            }
            None => {}
        }
        if matches!(role, Role::Handler { keeps: true, .. }) {
            self.leave_shape(app.funcon.definition.symbol, path);
            return Exits::new();
        } else if is_handler && !self.trust.holds(Assumption::SignalsComeAlone) {
            self.effect(path, Effect::Commit, &[], cx);
        }
        self.write(&writes, Effect::Now, path, cx);
        self.eval(&rule.target, Some(&attempt.frame(app.history)), path, cx)
    }

    fn write(
        &mut self,
        writes: &[(Write, &[Item])],
        when: fn(Write) -> Effect,
        path: Path,
        cx: &Context,
    ) {
        for &(write, items) in writes {
            let value = if let Write::Set(entity) = write {
                self.expose(entity);
                self.gather_for(entity, path, items)
            } else {
                self.code.gather(path, items)
            };
            self.effect(path, when(write), &[value], cx);
        }
    }

    /// Splits on whether a rule gives the environment one value of its type. The shortcuts for
    /// binding rely on that, and the library's own rules see to it.
    fn is_environment(&mut self, path: Path, items: &[Item]) -> (Option<Path>, Option<Path>) {
        let environments = self.code.constant(&super::kernel::environments());
        let (yes, no) = self.code.have_type(path, items, environments);
        (self.code.join_paths(&yes), self.code.join_paths(&no))
    }

    /// Runs the argument that a congruence rule steps, under the funcon's handlers, and then
    /// tries the rules again with its value.
    pub(super) fn run_argument(
        &mut self,
        app: Application,
        rule: &Rule,
        mut attempt: Attempt,
    ) -> Exits {
        let (definition, mut start) = (&app.funcon.definition, attempt.path);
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
            let (slot, mut items) = (self.slot(*entity), items.clone());
            if slot == ENVIRONMENT && !definition.decl.is_in_library() {
                let (fits, other) = self.is_environment(start, &items);
                other.into_iter().for_each(|path| self.leave_shape(definition.symbol, path));
                let Some((Some(one), other)) = fits.map(|path| self.code.exactly(path, &items, 1))
                else {
                    return Exits::new();
                };
                other.into_iter().for_each(|path| self.leave_shape(definition.symbol, path));
                (start, items) = (one.path, one.items);
            }
            inner.entities[slot] = self.gather_for(*entity, start, &items);
        }
        // Being stuck is watched for like a signal, where a later rule might then apply.
        let signals = shape.watched.iter().filter(|_| !app.cx.only_rewrites).copied().map(Some);
        let mut handlers = Vec::new();
        for signal in signals.chain(shape.has_rival.then_some(None)) {
            let handler = self.open_handler(signal, inner.handler);
            inner.handler = Some(handler);
            handlers.push((signal, handler));
        }
        inner.catches_stuck |= shape.has_rival;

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
            let entries = self.code.bound_ways(exits, false);
            exits = crate::deep(|| self.dispatch(app, entries));
        }
        for (signal, handler) in handlers {
            let caught = self.close_handler(handler, start);
            let Some(entity) = signal else {
                caught.into_iter().for_each(|exit| self.leave_shape(definition.symbol, exit.path));
                continue;
            };
            let pending =
                |exit: Exit| Pending::new(exit.path, args.clone(), Some((entity, exit.items)));
            let pending = self.code.bound_ways(caught, false).into_iter().map(pending).collect();
            let mut handled = self.try_rules(app, pending);
            if handled.len() > exits.len() {
                std::mem::swap(&mut handled, &mut exits);
            }
            exits.extend(handled);
        }
        exits
    }
}
