//! Trying a funcon's rules in order, on each way into an application.
//!
//! The ways on which a rule applies are joined before its target is specialised, so each rule's
//! target is written once for an application, however many tests lead to it.

use std::rc::Rc;

use super::patterns::{Attempt, Attempts, Matching};
use super::{Context, Exit, Exits, Funcon, Path, Specialiser};
use crate::machine::knowledge::{Item, Items, Unfolding};
use crate::machine::shape::Role;
use crate::rules::{Entity, Operand, Pattern, Rule};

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
pub(super) struct Pending {
    pub(super) args: Items,
    pub(super) signal: Option<(Entity, Items)>,
    pub(super) paths: Vec<Path>,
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
            splits(rest, count - taken)?.into_iter().map(|later| [vec![taken], later].concat()),
        );
        if all.len() > SPLITS {
            return None;
        }
    }
    Some(all)
}

impl Specialiser {
    pub(super) fn dispatch(&mut self, app: Application, entries: Exits) -> Exits {
        let pending =
            |entry: Exit| Pending { args: entry.items, signal: None, paths: vec![entry.path] };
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
        let steps =
            app.funcon.shape.as_ref().is_some_and(|shape| shape.roles.contains(&Role::Congruence));
        let mut matching = Matching {
            cx: app.cx,
            history: app.history,
            steps,
            failed: Vec::new(),
            undecided: Vec::new(),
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
                entry.paths = self.join_paths(&entry.paths).into_iter().collect();
            }
        }
        if let Some(path) = self.join_paths(&matching.undecided) {
            let entry = Exit { path, items: entry.args.clone() };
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
                (!operand.template.is_open()).then(|| crate::stepper::constant(operand)).flatten()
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

    fn join_attempts(&mut self, attempts: Attempts) -> Attempts {
        if attempts.len() <= 1 {
            return attempts;
        }
        let mut groups: Vec<Vec<super::joins::Row>> = Vec::new();
        for Attempt { path, bindings } in attempts {
            let row: Vec<Items> = bindings.into_iter().map(Option::unwrap_or_default).collect();
            match groups.iter_mut().find(|group| self.are_joinable(&group[0].1, &row)) {
                Some(group) => group.push((path, row)),
                None => groups.push(vec![(path, row)]),
            }
        }
        let joined = groups.into_iter().filter_map(|rows| self.join_rows(rows));
        joined
            .map(|(path, row)| Attempt { path, bindings: row.into_iter().map(Some).collect() })
            .collect()
    }
}

fn expects(rule: &Rule, signal: Entity) -> bool {
    rule.transitions().any(|step| step.expects.iter().any(|(entity, _)| *entity == signal))
}
