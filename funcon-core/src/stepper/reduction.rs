//! Leaving out orders of steps that cannot matter, for a search of every outcome.
//!
//! A step is *private* if it has no label, and finding it touched no mutable or input entity.
//! No other step can tell whether it has happened, nor change what it does. So a search may
//! take it at once, and still reaches every outcome, unless private steps go on for ever.
//! All of this is off in an ordinary run.

use super::{State, Stepper, Steps};
use crate::limits::Limit;
use crate::rules::Entity;
use crate::rules::data::EntityKind;
use crate::term::{Symbol, Term};

/// A thread that takes more private steps than this in a row can be preempted again.
const LONGEST_TURN: usize = 1000;

#[derive(Default)]
pub(crate) struct Reduction {
    /// Whether an argument with only private steps goes before the other arguments.
    pub(crate) arguments: bool,
    /// A funcon that steps one thread, and that may be applied any number of times in a row.
    /// The step of its premise takes in the private steps that follow.
    pub(crate) scheduler: Option<Symbol>,
    /// Whether `arguments` has made a difference.
    pub(crate) has_left_out: bool,
    touches: u64,
}

impl Reduction {
    #[inline]
    pub(super) fn touch(&mut self, entity: Entity) {
        if self.arguments || self.scheduler.is_some() {
            let is_shared = matches!(entity.kind(), EntityKind::Mutable | EntityKind::Input);
            self.touches += u64::from(is_shared);
        }
    }
}

impl Stepper<'_, '_> {
    /// The steps that `find` gives, and whether there are some and all are private.
    fn watched(
        &mut self,
        find: impl FnOnce(&mut Self) -> Result<Steps, Limit>,
    ) -> Result<(Steps, bool), Limit> {
        let before = self.reduction.touches;
        let steps = find(self)?;
        let is_silent = !steps.is_empty() && steps.iter().all(|step| step.labels.is_empty());
        Ok((steps, is_silent && self.reduction.touches == before))
    }

    /// The steps of `term` that are steps of any of its arguments at `indices`.
    pub(super) fn interleaved_steps(
        &mut self,
        term: &Term,
        mut indices: impl Iterator<Item = usize>,
        state: &State,
    ) -> Result<Steps, Limit> {
        let before = self.reduction.touches;
        let mut all = Steps::new();
        while let Some(index) = indices.next() {
            let (steps, are_private) =
                self.watched(|this| this.argument_steps(term, index, state))?;
            if are_private && self.reduction.arguments {
                // These steps stand, whatever the other arguments touched.
                self.reduction.touches = before;
                self.reduction.has_left_out |= !all.is_empty() || indices.next().is_some();
                return Ok(steps);
            }
            all.extend(steps);
        }
        Ok(all)
    }

    /// The steps of a thread, each with the private steps that must follow it.
    pub(super) fn scheduled_steps(&mut self, thread: &Term, state: &State) -> Result<Steps, Limit> {
        let mut steps = self.steps(thread, state)?;
        for step in steps
            .iter_mut()
            .filter(|step| step.labels_of(EntityKind::Control).count() == 0)
        {
            for _ in 0..LONGEST_TURN {
                let (next, is_private) =
                    self.watched(|this| this.steps(&step.term, &step.state))?;
                match &*next {
                    [only] if is_private => step.term = only.term.clone(),
                    _ => break,
                }
            }
        }
        Ok(steps)
    }
}
