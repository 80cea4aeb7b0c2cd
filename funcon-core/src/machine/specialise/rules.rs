//! Trying a funcon's rules in order, on each way into an application.
//!
//! The ways on which a rule applies are joined before its target is specialised, so each rule's
//! target is written once for an application, however many tests lead to it.

use std::rc::Rc;

use super::patterns::{Attempt, Attempts, Doubt, Matching, closed_value};
use super::{Context, Exit, Exits, Funcon, Path, Specialiser};
use crate::limits::ahead;
use crate::machine::builder::Row;
use crate::machine::ir::DelayedId;
use crate::machine::knowledge::{Item, Items, Unfolding};
use crate::machine::primitive::Test;
use crate::machine::shape::{Role, splits, stepped};
use crate::rules::{Entity, Pattern, Rule};

/// The most paths that go on to the next rule apart, each with what it has learnt.
const FAILURES: usize = 3;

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
pub(super) struct Pending {
    args: Items,
    signal: Option<(Entity, Items)>,
    paths: Vec<Path>,
    doubts: Vec<Doubt>,
}

impl Pending {
    pub(super) fn new(path: Path, args: Items, signal: Option<(Entity, Items)>) -> Self {
        Self { args, signal, paths: vec![path], doubts: Vec::new() }
    }
}

impl Specialiser {
    pub(super) fn dispatch(&mut self, app: Application, entries: Exits) -> Exits {
        let pending = |entry: Exit| Pending::new(entry.path, entry.items, None);
        self.try_rules(app, entries.into_iter().map(pending).collect())
    }

    pub(super) fn try_rules(&mut self, app: Application, mut pending: Vec<Pending>) -> Exits {
        let (definition, Some(shape)) = (&app.funcon.definition, &app.funcon.shape) else {
            return Exits::new();
        };
        let signal = pending.first().and_then(|entry| Some(entry.signal.as_ref()?.0));
        let mut exits = Exits::new();
        let (cold, mut app) = (Context { is_cold: true, ..app.cx.clone() }, app);
        for (rule, &role) in definition.rules.iter().zip(&shape.roles) {
            pending.retain(|entry| !entry.paths.is_empty());
            let applies = match role {
                Role::Leaf => signal.is_none() && (rule.is_rewrite() || !app.cx.only_rewrites),
                Role::Congruence => signal.is_none(),
                Role::Handler { signal: caught, .. } => signal == Some(caught),
            };
            if role == Role::Congruence && signal.is_some_and(|signal| !expects(rule, signal)) {
                for Pending { signal, paths, .. } in pending.drain(..) {
                    let Some(((entity, items), path)) = signal.zip(self.code.join_paths(&paths))
                    else {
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
                if role == Role::Congruence && !shape.watched.is_empty() {
                    self.leave_to_handlers(app, rule, entry, &mut exits);
                }
            }
            // A target that is a value needs no code, so its ways need no join.
            let is_free = role == Role::Leaf
                && rule.writes.is_empty()
                && rule.target.size() == 1
                && rule.target.is_evaluated();
            let has_applied = !attempts.is_empty();
            for attempt in if is_free { attempts } else { self.join_attempts(attempts) } {
                let results = match role {
                    Role::Congruence => self.run_argument(app, rule, attempt),
                    _ => self.conclude(app, rule, role, attempt),
                };
                if exits.is_empty() { exits = results } else { exits.extend(results) }
            }
            if has_applied && app.is_unfolded && definition.is_strict() {
                app.cx = &cold;
            }
        }
        for entry in pending {
            match self.code.join_paths(&entry.paths) {
                Some(path) if signal.is_some() && shape.has_rival => {
                    self.leave_shape(definition.symbol, path)
                }
                Some(path) => {
                    let path = self.settle_doubts(app, &entry, None, path, &mut exits);
                    self.stuck(definition.symbol, &entry.args, path, app.cx);
                }
                None => {}
            }
        }
        exits
    }

    /// Leaves an application to the stepper on a path where only that can tell which rule applies.
    fn leave_undecided(&mut self, app: Application, entry: &Pending, path: Path) -> Exits {
        let funcon = app.funcon.definition.symbol;
        if entry.signal.is_some() {
            self.leave_shape(funcon, path);
            return Exits::new();
        }
        self.step(funcon, &Exit { path, items: entry.args.clone() }, app.cx)
    }

    /// Where the congruence of a funcon that watches signals does not apply, a handler rule may
    /// still, if the argument's first step sends one.
    fn leave_to_handlers(
        &mut self,
        app: Application,
        congruence: &Rule,
        entry: &mut Pending,
        exits: &mut Exits,
    ) {
        let (least, most) = Pattern::bounds(&congruence.args);
        let count = entry.args.len();
        let variable = congruence.transitions().next().and_then(stepped);
        let index = congruence.args.iter().position(|arg| arg.variable() == variable).unwrap_or(0);
        let stepped = match Pattern::bounds(&congruence.args[..index]) {
            _ if entry.args.iter().any(|item| matches!(item, Item::Many(_))) => &entry.args[..],
            _ if !(least..=most).contains(&count) => &[],
            (min, max) if min == max => &entry.args[index..=index],
            _ => &entry.args[count - (congruence.args.len() - index)..][..1],
        };
        if stepped.iter().any(|item| matches!(*item, Item::Lazy(id) if !self.is_written_value(id)))
            && let Some(path) = self.code.join_paths(&std::mem::take(&mut entry.paths))
        {
            exits.extend(self.leave_undecided(app, entry, path));
        }
    }

    /// Tests that the arguments which earlier rules took for computations are not values. One that
    /// is `running` needs no test: if it is a value it ends at once, and the rules are tried again.
    fn settle_doubts(
        &mut self,
        app: Application,
        entry: &Pending,
        running: Option<DelayedId>,
        mut path: Path,
        exits: &mut Exits,
    ) -> Path {
        let mut values = Vec::new();
        for &(_, abstraction) in entry.doubts.iter().filter(|doubt| Some(doubt.0) != running) {
            let (value, computation) =
                self.code.branch(path, Test::EvaluatedBody, &[abstraction], None, None);
            values.push(value);
            path = computation;
        }
        if let Some(path) = self.code.join_paths(&values) {
            exits.extend(self.leave_undecided(app, entry, path));
        }
        path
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
        let steps =
            app.funcon.shape.as_ref().is_some_and(|shape| shape.roles.contains(&Role::Congruence));
        let mut matching = Matching {
            cx: app.cx,
            history: app.history,
            steps,
            failed: Vec::new(),
            undecided: Vec::new(),
            doubts: &mut entry.doubts,
        };
        let is_searched =
            rule.args.iter().filter(|pattern| pattern.repeat().bounds() != (1, 1)).count() > 1
                && entry.args.iter().all(|item| !matches!(item, Item::Many(_)));
        let splits = is_searched.then(|| splits(&rule.args, entry.args.len())).flatten();
        let mut found = Attempts::new();
        for split in splits.map_or(vec![None], |splits| splits.into_iter().map(Some).collect()) {
            for path in std::mem::take(&mut entry.paths) {
                let mut attempts: Attempts = smallvec::smallvec![Attempt {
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
                entry.paths = self.code.join_paths(&entry.paths).into_iter().collect();
            }
        }
        if let Some(path) = self.code.join_paths(&matching.undecided) {
            exits.extend(self.leave_undecided(app, entry, path));
        }
        entry.doubts.sort_unstable();
        entry.doubts.dedup();
        for attempt in &mut found {
            let variable = rule.transitions().next().and_then(stepped);
            let running = self.stepped_argument(variable, attempt);
            attempt.path = self.settle_doubts(app, entry, running, attempt.path, exits);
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
            let Some(arg) = item.var().and_then(|var| self.code.constant_of(var)) else {
                return false;
            };
            match pattern {
                Pattern::Equal(literal) => {
                    closed_value(literal).is_some_and(|literal| literal != *arg)
                }
                Pattern::Bind { ty: Some(ty), .. } => {
                    closed_value(ty).is_some_and(|ty| ahead(|| arg.has_type(&ty)) == Some(false))
                }
                Pattern::Apply(head, _) => arg.head() != *head,
                Pattern::Abstraction(_) => arg.head() != crate::term::Symbol::ABSTRACTION,
                Pattern::Datatype(..) => !crate::machine::primitive::is_datatype(arg.head()),
                _ => false,
            }
        })
    }

    fn join_attempts(&mut self, attempts: Attempts) -> Attempts {
        if attempts.len() <= 1 {
            return attempts;
        }
        let mut groups: Vec<Vec<Row>> = Vec::new();
        for Attempt { path, bindings } in attempts {
            let row: Vec<Items> = bindings.into_iter().map(Option::unwrap_or_default).collect();
            match groups.iter_mut().find(|group| self.code.are_joinable(&group[0].1, &row)) {
                Some(group) => group.push((path, row)),
                None => groups.push(vec![(path, row)]),
            }
        }
        let joined = groups.into_iter().filter_map(|rows| self.code.join_rows(rows));
        joined
            .map(|(path, row)| Attempt { path, bindings: row.into_iter().map(Some).collect() })
            .collect()
    }
}

fn expects(rule: &Rule, signal: Entity) -> bool {
    rule.transitions().any(|step| step.expects.iter().any(|(entity, _)| *entity == signal))
}
