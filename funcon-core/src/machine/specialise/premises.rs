//! What a rule asks beyond its arguments: the entities that it reads, and its premises.

use super::patterns::{Attempt, Attempts, Matching};
use super::{Exit, Exits, Specialiser};
use crate::machine::assumptions::Assumption;
use crate::machine::builder::ways;
use crate::machine::ir::{DelayedId, OpKind};
use crate::machine::knowledge::{Item, Items};
use crate::machine::primitive::{Effect, Test};
use crate::machine::shape::stepped;
use crate::rules::data::EntityKind;
use crate::rules::{Entity, Operand, Pattern, Premise, Rule};
use crate::term::Term;

impl Specialiser {
    /// All that a rule asks beyond its arguments.
    pub(super) fn conditions(
        &mut self,
        rule: &Rule,
        signal: Option<&Items>,
        mut attempts: Attempts,
        matching: &mut Matching,
    ) -> Attempts {
        for (entity, patterns) in &rule.reads {
            attempts = self
                .each(attempts, |this, attempt| this.read(*entity, patterns, attempt, matching));
        }
        for premise in &rule.premises {
            attempts = self
                .each(attempts, |this, attempt| this.premise(premise, signal, attempt, matching));
        }
        let gives = rule.transitions().filter(|_| signal.is_none()).flat_map(|step| &step.gives);
        for (_, operand) in gives.chain(&rule.writes) {
            attempts = self.each(attempts, |this, attempt| {
                let computed = |exit: Exit| {
                    let mut attempt = attempt.at(exit.path);
                    attempt.bindings.push(Some(exit.items));
                    attempt
                };
                this.operand(operand, &attempt, matching).into_iter().map(computed).collect()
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
        if let [Pattern::Bind { variable: None, ty: None, repeat }] = patterns
            && repeat.bounds().0 == 0
            && (repeat.bounds().1 > 1 || self.is_narrow(entity))
            && entity.kind() != EntityKind::Input
        {
            return smallvec::smallvec![attempt];
        }
        let mut path = attempt.path;
        let value = match entity.kind() {
            EntityKind::Contextual => self.context_value(entity, matching.cx),
            EntityKind::Mutable => {
                self.curried.give_up();
                self.expose(entity);
                self.code.op(path, OpKind::Effect(Effect::Get(entity)), &[], None)
            }
            EntityKind::Input => {
                let peek = Effect::Peek(entity, patterns.len() as u32);
                let input = self.effect(path, peek, &[], matching.cx);
                // The host can supply any term. While nothing is stepped, that has a guard.
                if !self.trust.holds(Assumption::NothingIsStepped) {
                    let (values, other) =
                        self.code.branch(path, Test::Evaluated, &[input], None, None);
                    matching.undecided.push(other);
                    path = values;
                }
                input
            }
            // Only the stepper offers a signal inward.
            _ => self.code.constant(&Term::NONE),
        };
        if matches!(entity.kind(), EntityKind::Mutable | EntityKind::Input) {
            self.code.info_mut(value).is_single = false;
        }
        let exits = if entity.kind() == EntityKind::Input {
            self.code.spread(path, value)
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
                let caught = step.expects.iter().find(|(_, patterns)| !patterns.is_empty());
                if let Some(((_, patterns), carried)) = caught.zip(signal) {
                    return self.match_items(patterns, carried, attempt, matching);
                }
                let can_step = self
                    .stepped_argument(stepped(step), &attempt)
                    .is_some_and(|id| !self.is_written_value(id));
                let path = attempt.path;
                attempt
                    .along(ways((can_step.then_some(path), (!can_step).then_some(path))), matching)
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
            return attempt.along(self.code.have_type(path, left, right), matching);
        };
        let left = self.code.gather(path, left);
        let (same, different) = self.code.equal(path, Test::Identical, left, right);
        attempt.along(ways(if *equal { (same, different) } else { (different, same) }), matching)
    }

    pub(super) fn stepped_argument(
        &self,
        variable: Option<usize>,
        attempt: &Attempt,
    ) -> Option<DelayedId> {
        match attempt.bindings[variable?].as_deref()? {
            [Item::Lazy(id)] => Some(*id),
            _ => None,
        }
    }
}
