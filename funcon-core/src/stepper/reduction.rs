//! Leaving out orders of steps that cannot matter, for a search of every outcome.
//!
//! A step is *private* if it has no label, and finding it touched no mutable or input entity.
//! No other step can tell whether it has happened, nor change what it does. So a search may
//! take it at once, and still reaches every outcome, unless private steps go on for ever.
//! All of this is off in an ordinary run.

use std::collections::BTreeMap;

use super::{State, Stepper, Steps};
use crate::limits::Limit;
use crate::rules::Entity;
use crate::rules::data::EntityKind;
use crate::term::{Symbol, Term};

/// A thread that takes more private steps than this in a row can be preempted again.
const LONGEST_TURN: usize = 1000;
/// Past this many threads, the memory of their turns is cleared.
const REMEMBERED: usize = 1 << 14;

#[derive(Default)]
pub(crate) struct Reduction {
    /// Whether an argument with only private steps goes before the other arguments.
    pub(crate) arguments: bool,
    /// A funcon that steps one thread, and that may be applied any number of times in a row.
    /// The step of its premise takes in the private steps that follow.
    pub(crate) scheduler: Option<Symbol>,
    /// Whether `arguments` has made a difference.
    pub(crate) has_left_out: bool,
    /// The mutable and input entities that were read or written so far, with repeats.
    touched: Vec<Entity>,
    /// By the thread and its contextual entities.
    turns: BTreeMap<(Term, Vec<Term>), Turns>,
}

/// What a thread does next, by the entities that this touches and then by their values. Most
/// states of a search differ only in where the other threads are, which a turn does not see.
type Turns = BTreeMap<Vec<Entity>, BTreeMap<Vec<Term>, Steps>>;

fn values_of(entities: &[Entity], state: &State) -> Vec<Term> {
    entities.iter().map(|&entity| state.get(entity).clone()).collect()
}

impl Reduction {
    #[inline]
    pub(super) fn touch(&mut self, entity: Entity) {
        if self.arguments || self.scheduler.is_some() {
            let is_shared = matches!(entity.kind(), EntityKind::Mutable | EntityKind::Input);
            self.touched.extend(is_shared.then_some(entity));
        }
    }

    /// The same, ready for another state of the search.
    pub(crate) fn renewed(mut self) -> Self {
        self.touched.clear();
        if self.turns.len() > REMEMBERED {
            self.turns.clear();
        }
        self
    }

    fn recall(&mut self, thread: &(Term, Vec<Term>), state: &State) -> Option<Steps> {
        let mut turns = self.turns.get(thread)?.iter();
        let (entities, steps) = turns.find_map(|(entities, by_values)| {
            Some((entities, by_values.get(&values_of(entities, state))?))
        })?;
        self.touched.extend(entities);
        let mut steps = steps.clone();
        for step in &mut steps {
            let then = std::mem::replace(&mut step.state, state.clone());
            entities.iter().for_each(|&entity| step.state.set(entity, then.get(entity).clone()));
        }
        Some(steps)
    }
}

impl Stepper<'_, '_> {
    /// The steps that `find` gives, and whether there are some and all are private.
    fn watched(
        &mut self,
        find: impl FnOnce(&mut Self) -> Result<Steps, Limit>,
    ) -> Result<(Steps, bool), Limit> {
        let before = self.reduction.touched.len();
        let steps = find(self)?;
        let is_silent = !steps.is_empty() && steps.iter().all(|step| step.labels.is_empty());
        Ok((steps, is_silent && self.reduction.touched.len() == before))
    }

    /// The steps of `term` that are steps of any of its arguments at `indices`.
    pub(super) fn interleaved_steps(
        &mut self,
        term: &Term,
        mut indices: impl Iterator<Item = usize>,
        state: &State,
    ) -> Result<Steps, Limit> {
        let before = self.reduction.touched.len();
        let mut all = Steps::new();
        while let Some(index) = indices.next() {
            let (steps, are_private) =
                self.watched(|this| this.argument_steps(term, index, state))?;
            if are_private && self.reduction.arguments {
                // These steps stand, whatever the other arguments touched.
                self.reduction.touched.truncate(before);
                self.reduction.has_left_out |= !all.is_empty() || indices.next().is_some();
                return Ok(steps);
            }
            all.extend(steps);
        }
        Ok(all)
    }

    /// As `turn`, but found only once for the same thread and the same values of what it touches.
    pub(super) fn scheduled_steps(&mut self, thread: &Term, state: &State) -> Result<Steps, Limit> {
        let key = (thread.clone(), self.context.clone());
        if let Some(steps) = self.reduction.recall(&key, state) {
            return Ok(steps);
        }
        let before = self.reduction.touched.len();
        let steps = self.turn(thread, state)?;
        let mut entities = self.reduction.touched[before..].to_vec();
        entities.sort_unstable();
        entities.dedup();
        let values = values_of(&entities, state);
        let turns = self.reduction.turns.entry(key).or_default();
        turns.entry(entities).or_default().insert(values, steps.clone());
        Ok(steps)
    }

    /// The steps of a thread, each with the private steps that must follow it.
    fn turn(&mut self, thread: &Term, state: &State) -> Result<Steps, Limit> {
        let mut steps = self.steps(thread, state)?;
        for step in steps.iter_mut().filter(|step| step.labels_of(EntityKind::Control).count() == 0)
        {
            for _ in 0..LONGEST_TURN {
                let before = self.reduction.touched.len();
                let (next, is_private) =
                    self.watched(|this| this.steps(&step.term, &step.state))?;
                // The turn does not depend on a step that is only looked at.
                self.reduction.touched.truncate(before);
                match &*next {
                    [only] if is_private => step.term = only.term.clone(),
                    _ => break,
                }
            }
        }
        Ok(steps)
    }
}
