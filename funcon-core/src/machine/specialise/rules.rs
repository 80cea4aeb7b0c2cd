//! Trying a funcon's rules in order, on each way into an application.
//!
//! The ways on which a rule applies are joined before its target is specialised, so each rule's
//! target is written once for an application, however many tests lead to it.

use std::rc::Rc;

use super::patterns::{Attempt, Attempts, Matching};
use super::types::ways;
use super::{Context, Exit, Exits, Funcon, Path, Specialiser};
use crate::machine::ir::{DelayedId, OpKind};
use crate::machine::knowledge::{Item, Items, Unfolding};
use crate::machine::primitive::{Effect, Test};
use crate::machine::shape::{Role, stepped};
use crate::rules::data::EntityKind;
use crate::rules::{Entity, Operand, Pattern, Premise, Rule, is_dead_end};
use crate::term::Term;

/// The most paths that go on to the next rule apart, each with what it has learnt.
const FAILURES: usize = 3;
/// The most ways to split an application's arguments that are tried here.
const SPLITS: usize = 64;

/// An application whose rules are being tried.
#[derive(Clone, Copy)]
pub(super) struct Application<'a> {
    pub(super) funcon: &'a Funcon,
    pub(super) history: Option<&'a Rc<Unfolding>>,
    /// False in the funcon's own function.
    pub(super) is_unfolded: bool,
    pub(super) cx: &'a Context,
}

/// The arguments of one way in, the signal if there is one, and the paths that no rule has taken.
struct Pending {
    args: Items,
    signal: Option<(Entity, Items)>,
    paths: Vec<Path>,
}

/// Every way to share `count` arguments among `patterns`, shortest first, if there are few.
fn splits(patterns: &[Pattern], count: usize) -> Option<Vec<Vec<usize>>> {
    let Some((first, rest)) = patterns.split_first() else {
        return Some(Vec::from_iter((count == 0).then(Vec::new)));
    };
    let ((least, most), (rest_least, rest_most)) = (first.repeat().bounds(), Pattern::bounds(rest));
    let mut all = Vec::new();
    for taken in
        least.max(count.saturating_sub(rest_most))..=most.min(count.checked_sub(rest_least)?)
    {
        all.extend(
            splits(rest, count - taken)?
                .into_iter()
                .map(|later| [vec![taken], later].concat()),
        );
        if all.len() > SPLITS {
            return None;
        }
    }
    Some(all)
}

impl Specialiser {
    pub(super) fn dispatch(&mut self, app: Application, entries: Exits) -> Exits {
        let pending = |entry: Exit| Pending {
            args: entry.items,
            signal: None,
            paths: vec![entry.path],
        };
        self.try_rules(app, entries.into_iter().map(pending).collect())
    }

    fn try_rules(&mut self, app: Application, mut pending: Vec<Pending>) -> Exits {
        let (definition, Some(shape)) = (&app.funcon.definition, &app.funcon.shape) else {
            return Exits::new();
        };
        let signal = pending
            .first()
            .and_then(|entry| Some(entry.signal.as_ref()?.0));
        let mut exits = Exits::new();
        let (cold, mut app) = (
            Context {
                is_cold: true,
                ..app.cx.clone()
            },
            app,
        );
        for (rule, &role) in definition.rules.iter().zip(&shape.roles) {
            pending.retain(|entry| !entry.paths.is_empty());
            let applies = match role {
                Role::Leaf => signal.is_none() && (rule.is_rewrite() || !app.cx.only_rewrites),
                Role::Congruence => signal.is_none(),
                Role::Catches(entity) | Role::Passes(entity) => signal == Some(entity),
            };
            if role == Role::Congruence && signal.is_some_and(|signal| !expects(rule, signal)) {
                for Pending { signal, paths, .. } in pending.drain(..) {
                    let Some(((entity, items), path)) = signal.zip(self.join_paths(&paths)) else {
                        continue;
                    };
                    self.raise(entity, Exit { path, items }, app.cx);
                }
            }
            if !applies || pending.is_empty() {
                continue;
            }
            let mut attempts = Attempts::new();
            for entry in &mut pending {
                attempts.extend(self.try_rule(app, rule, entry, &mut exits));
            }
            // A target that is a value needs no code, so its ways need no join.
            let is_free = role == Role::Leaf
                && rule.writes.is_empty()
                && rule.target.size() == 1
                && rule.target.is_evaluated();
            let has_applied = !attempts.is_empty();
            for attempt in if is_free {
                attempts
            } else {
                self.join_attempts(attempts)
            } {
                let results = match role {
                    Role::Congruence => self.run_argument(app, rule, attempt),
                    _ => self.conclude(app, rule, role, attempt),
                };
                if exits.is_empty() {
                    exits = results
                } else {
                    exits.extend(results)
                }
            }
            if has_applied && app.is_unfolded && definition.is_strict() {
                app.cx = &cold;
            }
        }
        for entry in pending {
            if let Some(path) = self.join_paths(&entry.paths) {
                self.stuck(definition.symbol, &entry.args, path, app.cx);
            }
        }
        exits
    }

    /// Tries one rule on one way in. The rule's entities that it computes follow its
    /// meta-variables in each attempt's bindings.
    fn try_rule(
        &mut self,
        app: Application,
        rule: &Rule,
        entry: &mut Pending,
        exits: &mut Exits,
    ) -> Attempts {
        if self.is_refuted(rule, &entry.args) {
            return Attempts::new();
        }
        self.budgets.spend(app.cx.budget, 1);
        let steps = app
            .funcon
            .shape
            .as_ref()
            .is_some_and(|shape| shape.roles.contains(&Role::Congruence));
        let mut matching = Matching {
            cx: app.cx,
            history: app.history,
            steps,
            failed: Vec::new(),
            undecided: Vec::new(),
        };
        let is_searched = rule
            .args
            .iter()
            .filter(|pattern| pattern.repeat().bounds() != (1, 1))
            .count()
            > 1
            && entry.args.iter().all(|item| !matches!(item, Item::Many(_)));
        let splits = is_searched
            .then(|| splits(&rule.args, entry.args.len()))
            .flatten();
        let mut found = Attempts::new();
        for split in splits.map_or(vec![None], |splits| splits.into_iter().map(Some).collect()) {
            for path in std::mem::take(&mut entry.paths) {
                let mut attempts = vec![Attempt {
                    path,
                    bindings: vec![None; rule.source.variables.len()],
                }];
                let mut rest = &entry.args[..];
                match &split {
                    None => {
                        attempts = self.each(attempts, |this, a| {
                            this.match_items(&rule.args, rest, a, &mut matching)
                        })
                    }
                    Some(lengths) => {
                        for (pattern, &length) in rule.args.iter().zip(lengths) {
                            let (taken, later) = rest.split_at(length);
                            attempts = self.each(attempts, |this, a| {
                                this.match_pattern(pattern, taken, a, &mut matching)
                            });
                            rest = later;
                        }
                    }
                }
                found.extend(self.conditions(
                    rule,
                    entry.signal.as_ref().map(|signal| &signal.1),
                    attempts,
                    &mut matching,
                ));
            }
            entry.paths = std::mem::take(&mut matching.failed);
            if entry.paths.len() > FAILURES {
                entry.paths = self.join_paths(&entry.paths).into_iter().collect();
            }
        }
        if let Some(path) = self.join_paths(&matching.undecided) {
            let entry = Exit {
                path,
                items: entry.args.clone(),
            };
            exits.extend(self.step(app.funcon.definition.symbol, &entry, app.cx));
        }
        found
    }

    /// Whether a glance at the arguments shows that the rule does not match.
    pub(super) fn is_refuted(&self, rule: &Rule, args: &[Item]) -> bool {
        let (least, most) = Pattern::bounds(&rule.args);
        if !(least..=most).contains(&args.len())
            && !args.iter().any(|item| matches!(item, Item::Many(_)))
        {
            return true;
        }
        let pairs = rule.args.iter().zip(args);
        let mut aligned = pairs.take_while(|(pattern, item)| {
            pattern.repeat().bounds() == (1, 1) && !matches!(item, Item::Many(_))
        });
        aligned.any(|(pattern, item)| {
            let Some(arg) = item.var().and_then(|var| self.constant_of(var)) else {
                return false;
            };
            let closed = |operand: &Operand| {
                (!operand.template.is_open())
                    .then(|| crate::stepper::constant(operand))
                    .flatten()
            };
            match pattern {
                Pattern::Equal(literal) => closed(literal).is_some_and(|literal| literal != *arg),
                Pattern::Bind { ty: Some(ty), .. } => {
                    closed(ty).is_some_and(|ty| !arg.has_type(&ty))
                }
                Pattern::Apply(head, _) => arg.head() != *head,
                Pattern::Abstraction(_) => arg.head() != crate::term::Symbol::ABSTRACTION,
                Pattern::Datatype(..) => !crate::machine::primitive::is_datatype(arg.head()),
                _ => false,
            }
        })
    }

    /// All that a rule asks beyond its arguments.
    fn conditions(
        &mut self,
        rule: &Rule,
        signal: Option<&Items>,
        mut attempts: Attempts,
        matching: &mut Matching,
    ) -> Attempts {
        for (entity, patterns) in &rule.reads {
            attempts = self.each(attempts, |this, attempt| {
                this.read(*entity, patterns, attempt, matching)
            });
        }
        for premise in &rule.premises {
            attempts = self.each(attempts, |this, attempt| {
                this.premise(premise, signal, attempt, matching)
            });
        }
        let gives = rule
            .transitions()
            .filter(|_| signal.is_none())
            .flat_map(|step| &step.gives);
        for (_, operand) in gives.chain(&rule.writes) {
            attempts = self.each(attempts, |this, attempt| {
                let computed = |exit: Exit| {
                    let mut attempt = attempt.at(exit.path);
                    attempt.bindings.push(Some(exit.items));
                    attempt
                };
                this.operand(operand, &attempt, matching)
                    .into_iter()
                    .map(computed)
                    .collect()
            });
        }
        attempts
    }

    fn read(
        &mut self,
        entity: Entity,
        patterns: &[Pattern],
        attempt: Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        if let [
            Pattern::Bind {
                variable: None,
                ty: None,
                repeat,
            },
        ] = patterns
            && repeat.bounds().0 == 0
            && (repeat.bounds().1 > 1 || self.is_narrow(entity))
        {
            return vec![attempt];
        }
        let path = attempt.path;
        let value = match entity.kind() {
            EntityKind::Contextual => self.context_value(entity, matching.cx),
            EntityKind::Mutable => {
                self.curried.give_up();
                self.op(path, OpKind::Effect(Effect::Get(entity)), &[], None)
            }
            EntityKind::Input => self.effect(
                path,
                Effect::Peek(entity, patterns.len() as u32),
                &[],
                matching.cx,
            ),
            // Only the stepper offers a signal inward.
            _ => self.constant(&Term::NONE),
        };
        if entity.kind() == EntityKind::Mutable
            || entity.kind() == EntityKind::Input && patterns.len() != 1
        {
            self.info_mut(value).is_single = false;
        }
        let exits = if entity.kind() == EntityKind::Input {
            self.spread(path, value)
        } else {
            self.spread_for(entity, path, value)
        };
        self.match_exits(patterns, exits, &attempt, matching)
    }

    fn match_exits(
        &mut self,
        patterns: &[Pattern],
        exits: Exits,
        attempt: &Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        exits
            .into_iter()
            .flat_map(|exit| {
                self.match_items(patterns, &exit.items, attempt.at(exit.path), matching)
            })
            .collect()
    }

    fn premise(
        &mut self,
        premise: &Premise,
        signal: Option<&Items>,
        attempt: Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        match premise {
            Premise::Rewrites(term, patterns) => {
                let exits = self.operand(term, &attempt, matching);
                self.match_exits(patterns, exits, &attempt, matching)
            }
            Premise::Equal(left, right, _) | Premise::HasType(left, right) => {
                let exits = self.operand(left, &attempt, matching);
                exits
                    .into_iter()
                    .flat_map(|exit| {
                        self.relate(premise, &exit.items, right, attempt.at(exit.path), matching)
                    })
                    .collect()
            }
            Premise::Steps(step) => {
                let caught = step
                    .expects
                    .iter()
                    .find(|(_, patterns)| !patterns.is_empty());
                if let Some(((_, patterns), carried)) = caught.zip(signal) {
                    return self.match_items(patterns, carried, attempt, matching);
                }
                let can_step = self
                    .stepped_argument(stepped(step), &attempt)
                    .is_some_and(|id| !self.is_written_value(id));
                let path = attempt.path;
                attempt.along(
                    ways((can_step.then_some(path), (!can_step).then_some(path))),
                    matching,
                )
            }
        }
    }

    fn relate(
        &mut self,
        premise: &Premise,
        left: &[Item],
        right: &Operand,
        attempt: Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        let Some((path, right)) = self.operand_value(right, &attempt, matching) else {
            return Attempts::new();
        };
        let Premise::Equal(_, _, equal) = premise else {
            return attempt.along(self.have_type(path, left, right), matching);
        };
        let left = self.gather(path, left);
        let (same, different) = self.equal(path, Test::Identical, left, right);
        attempt.along(
            ways(if *equal {
                (same, different)
            } else {
                (different, same)
            }),
            matching,
        )
    }

    fn stepped_argument(&self, variable: Option<usize>, attempt: &Attempt) -> Option<DelayedId> {
        match attempt.bindings[variable?].as_deref()? {
            [Item::Lazy(id)] => Some(*id),
            _ => None,
        }
    }

    fn join_attempts(&mut self, attempts: Attempts) -> Attempts {
        if attempts.len() <= 1 {
            return attempts;
        }
        let mut groups: Vec<Vec<super::joins::Row>> = Vec::new();
        for Attempt { path, bindings } in attempts {
            let row: Vec<Items> = bindings
                .into_iter()
                .map(Option::unwrap_or_default)
                .collect();
            match groups
                .iter_mut()
                .find(|group| self.are_joinable(&group[0].1, &row))
            {
                Some(group) => group.push((path, row)),
                None => groups.push(vec![(path, row)]),
            }
        }
        let joined = groups.into_iter().filter_map(|rows| self.join_rows(rows));
        joined
            .map(|(path, row)| Attempt {
                path,
                bindings: row.into_iter().map(Some).collect(),
            })
            .collect()
    }

    /// Does what a rule's conclusion says, and goes on with its target.
    fn conclude(&mut self, app: Application, rule: &Rule, role: Role, attempt: Attempt) -> Exits {
        let (path, cx) = (attempt.path, app.cx);
        for (entity, patterns) in rule
            .reads
            .iter()
            .filter(|read| read.0.kind() == EntityKind::Input)
        {
            self.effect(
                path,
                Effect::Consume(*entity, patterns.len() as u32),
                &[],
                cx,
            );
        }
        let values = attempt.bindings[rule.source.variables.len()..]
            .iter()
            .flatten();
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
            sent.into_iter().for_each(|path| {
                self.raise(
                    entity,
                    Exit {
                        path,
                        items: items.clone(),
                    },
                    cx,
                )
            });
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
    fn run_argument(&mut self, app: Application, rule: &Rule, mut attempt: Attempt) -> Exits {
        let (definition, start) = (&app.funcon.definition, attempt.path);
        let (Some(step), Some(shape)) = (rule.transitions().next(), &app.funcon.shape) else {
            return Exits::new();
        };
        let Some((id, result)) = self
            .stepped_argument(stepped(step), &attempt)
            .zip(step.target[0].variable())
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
        let position: usize = before
            .map(|(index, _)| attempt.bindings[index].as_ref().map_or(0, Items::len))
            .sum();

        let mut inner = self.inside(definition.symbol, app.cx);
        inner.single = !definition.mode(position, args.len()).splices;
        for ((entity, _), items) in step.gives.iter().zip(
            attempt.bindings[rule.source.variables.len()..]
                .iter()
                .flatten(),
        ) {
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
            let pending = self
                .bound_ways(caught, false)
                .into_iter()
                .map(pending)
                .collect();
            let mut handled = self.try_rules(app, pending);
            if handled.len() > exits.len() {
                std::mem::swap(&mut handled, &mut exits);
            }
            exits.extend(handled);
        }
        exits
    }
}

fn expects(rule: &Rule, signal: Entity) -> bool {
    rule.transitions()
        .any(|step| step.expects.iter().any(|(entity, _)| *entity == signal))
}

/// Whether a rule writes back just what it read.
fn is_unchanged(rule: &Rule, entity: Entity, value: &Operand) -> bool {
    let written = value.template.as_meta_variable().map(|(index, _)| index);
    let is_same = |patterns: &[Pattern]| matches!(patterns, [only] if only.variable() == written);
    written.is_some()
        && rule
            .reads
            .iter()
            .any(|(read, patterns)| *read == entity && is_same(patterns))
}
