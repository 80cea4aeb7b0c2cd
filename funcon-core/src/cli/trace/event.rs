//! What a step means to a reader. A derivation is mostly congruence, which only leads from the
//! root to the place where something happens; this finds that place, and what changed.

use std::ops::ControlFlow;
use std::rc::Rc;

use crate::debug::Stepping;
use crate::rules::data::{Condition, Decl, EntityKind, Place};
use crate::rules::{Entity, registry};
use crate::run::Runner;
use crate::stepper::{By, Derivation, Labels, State, Step};
use crate::term::{Map, Term};
use crate::world::Outcome;

/// One step of a traced run.
pub(in crate::cli) struct Event {
    pub(super) number: u64,
    pub(super) derivation: Rc<Derivation>,
    before: State,
    step: Step,
}

/// The innermost part of a term that takes the step.
pub(in crate::cli) struct Redex<'d> {
    /// The derivations from the root inward, each with the argument that leads on.
    pub(super) path: Vec<(&'d Derivation, usize)>,
    pub(in crate::cli) derivation: &'d Derivation,
}

/// A mutable entity before and after a step.
pub(super) struct Change<'e> {
    pub(super) entity: Entity,
    pub(super) before: &'e Term,
    pub(super) after: &'e Term,
}

impl Event {
    pub(in crate::cli) fn next(
        stepping: &mut Stepping,
        runner: &mut Runner,
    ) -> ControlFlow<Outcome, Self> {
        let (source, before) = (stepping.term.clone(), runner.world.state.clone());
        let step = stepping.advance(&mut runner.world, &mut runner.observer, true)?;
        // Only the step that signals an overflow follows from no rule.
        let underived = || Derivation {
            by: By::Rewriting,
            source,
            target: step.term.clone(),
            labels: step.labels.clone(),
            context: before.values().to_vec(),
            premises: Vec::new(),
        };
        let derivation = step.derivation.clone().unwrap_or_else(|| Rc::new(underived()));
        ControlFlow::Continue(Self { number: stepping.taken, derivation, before, step })
    }

    pub(in crate::cli) fn redex(&self) -> Redex<'_> {
        Redex::of(&self.derivation)
    }

    /// Every part of the derivation with its depth, each before its premises.
    pub(super) fn tree(&self) -> impl Iterator<Item = (usize, &Derivation)> {
        let mut pending = vec![(0, &*self.derivation)];
        std::iter::from_fn(move || {
            let (depth, derivation) = pending.pop()?;
            pending.extend(derivation.premises.iter().rev().map(|premise| (depth + 1, &**premise)));
            Some((depth, derivation))
        })
    }

    pub(super) fn involves(&self, funcons: &[&Decl]) -> bool {
        let is_wanted =
            |it: &Derivation| funcons.iter().any(|decl| decl.symbol() == it.source.head());
        self.tree().any(|(_, derivation)| is_wanted(derivation) && !derivation.passes_on())
    }

    pub(super) fn changes(&self) -> impl Iterator<Item = Change<'_>> {
        let mutable = registry().entities().filter(|entity| entity.kind() == EntityKind::Mutable);
        let change = |entity| Change {
            entity,
            before: self.before.get(entity),
            after: self.step.state.get(entity),
        };
        mutable.map(change).filter(|change| change.before != change.after)
    }

    /// The input, output or signals of the step. A signal counts even if it was handled.
    pub(super) fn labels(&self, kind: EntityKind) -> Labels {
        let mut labels: Labels = self.step.labels_of(kind).cloned().collect();
        for label in self.tree().flat_map(|(_, derivation)| &derivation.labels) {
            if kind == EntityKind::Control && label.0.kind() == kind && !labels.contains(label) {
                labels.push(label.clone());
            }
        }
        labels
    }

    /// What the step did beside changing the term: a word for each kind of effect, and a line.
    pub(super) fn effects(&self) -> Vec<(&'static str, String)> {
        let changes = self
            .changes()
            .map(|it| ("entity", format!("{}: {}", it.entity.name(), it.difference())));
        let mut effects: Vec<_> = changes.collect();
        let kinds = [
            ("input", EntityKind::Input),
            ("output", EntityKind::Output),
            ("signal", EntityKind::Control),
        ];
        for (word, kind) in kinds {
            let line = |(entity, values): (Entity, Term)| {
                (word, format!("{}: {values:.100}", entity.name()))
            };
            effects.extend(self.labels(kind).into_iter().map(line));
        }
        effects
    }
}

impl<'d> Redex<'d> {
    pub(in crate::cli) fn of(mut derivation: &'d Derivation) -> Self {
        let mut path = Vec::new();
        while let Some((index, inner)) = derivation.stepped_argument() {
            path.push((derivation, index));
            derivation = inner;
        }
        Self { path, derivation }
    }

    pub(in crate::cli) fn funcon(&self) -> &'static str {
        self.derivation.source.head().name()
    }

    /// The rules on the way out that did more than pass the step on, such as handlers.
    pub(super) fn handlers(&self) -> impl Iterator<Item = &'d Derivation> {
        self.path.iter().rev().map(|step| step.0).filter(|derivation| !derivation.passes_on())
    }

    /// The place in the program of the redex, or of the nearest term around it that has one.
    pub(super) fn span(&self) -> Option<&'d crate::Span> {
        let around = self.path.iter().rev().map(|step| step.0);
        std::iter::once(self.derivation).chain(around).find_map(|it| it.source.span())
    }
}

impl Derivation {
    /// The argument whose step this one follows from, and the derivation of that step.
    fn stepped_argument(&self) -> Option<(usize, &Self)> {
        match self.by {
            By::Argument(index) => Some((index, self.premises.first()?)),
            By::Rule(rule)
                if rule.premises.iter().any(|it| matches!(it.condition, Condition::Steps(..))) =>
            {
                self.premises.iter().find_map(|premise| {
                    let index =
                        self.source.args().position(|arg| arg.word() == premise.source.word())?;
                    Some((index, &**premise))
                })
            }
            _ => None,
        }
    }

    /// Whether it is a congruence: the same funcon around the result of an argument's step.
    fn passes_on(&self) -> bool {
        let keeps = |(index, inner): (usize, &Self)| {
            let is_in_place =
                self.target.arg(index).is_some_and(|arg| arg.word() == inner.target.word());
            self.source.head() == self.target.head() && (is_in_place || inner.target.is_sequence())
        };
        matches!(self.by, By::Argument(_)) || self.stepped_argument().is_some_and(keeps)
    }

    /// The place and the text of its rule, or of its built-in's declaration.
    pub(super) fn rule(&self) -> Option<(Place, &'static str)> {
        match self.by {
            By::Rule(rule) => Some((rule.place, rule.text)),
            By::Builtin(decl) => Some((decl.place, decl.signature)),
            By::Argument(_) | By::Rewriting => None,
        }
    }

    /// What justifies it, in a few words.
    pub(super) fn justification(&self) -> String {
        let name = self.source.head().name();
        match self.by {
            By::Rule(rule) => format!("{name} at {}", rule.place),
            By::Builtin(decl) => format!("built-in {name} at {}", decl.place),
            By::Argument(index) => format!("argument {} of {name}", index + 1),
            By::Rewriting => "rewriting".to_owned(),
        }
    }
}

impl Change<'_> {
    /// The new value, or for a map or a set what was put in and taken out.
    fn difference(&self) -> String {
        let (put, taken): (Term, Vec<Term>) = match (self.before.view(), self.after.view()) {
            (crate::View::Map(old), crate::View::Map(new)) => {
                let put =
                    new.iter().filter(|(key, value)| !old.contains(key) || old.get(key) != *value);
                let put: Map = put.map(|(key, value)| (key.clone(), value.cloned())).collect();
                (
                    put.into(),
                    old.iter().map(|it| it.0).filter(|key| !new.contains(key)).cloned().collect(),
                )
            }
            (crate::View::Set(old), crate::View::Set(new)) => {
                let put: crate::Set = new.iter().filter(|it| !old.contains(it)).cloned().collect();
                (put.into(), old.iter().filter(|it| !new.contains(it)).cloned().collect())
            }
            _ => return format!("{:.100}", self.after),
        };
        let is_put = put != Map::new().into() && put != crate::Set::new().into();
        let taken =
            (!taken.is_empty()).then(|| Term::from(taken.into_iter().collect::<crate::Set>()));
        let parts =
            [is_put.then(|| format!("+ {put:.100}")), taken.map(|keys| format!("- {keys:.100}"))];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
