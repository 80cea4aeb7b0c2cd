//! Keeping a deep run from starting at the root for every step, which would take quadratic time.
//!
//! A strict argument passes every step outward, and so does a funcon whose first rule is a plain
//! congruence, as long as the step has no label and leaves one computation. Under nothing but
//! such funcons, the next step of the whole is again the next step of that part. So the part
//! may *leap*: take all those steps, and hand them outward as one. No result can tell.

use smallvec::smallvec;

use super::{Branching, State, Step, Stepper, Steps};
use crate::limits::Limit;
use crate::term::Term;

/// A step this near the root costs little, and is taken just as the rules say.
pub(super) const SHALLOW: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Leaping {
    Forbidden,
    Allowed,
    /// A leap came to a step that it cannot take in, which has to be found from the root.
    Landed,
}

impl Stepper<'_, '_> {
    /// As `steps`, for a caller that only goes on from each step: one may stand for many.
    pub(crate) fn leaps(&mut self, term: &Term, state: &State) -> Result<Steps, Limit> {
        let is_watched = self.records || self.branching != Branching::default();
        let leaping = if is_watched { Leaping::Forbidden } else { Leaping::Allowed };
        let outer = std::mem::replace(&mut self.leaping, leaping);
        let steps = self.steps(term, state);
        self.leaping = outer;
        steps
    }

    /// Runs `work`, in which no part may leap unless `may_leap`.
    #[inline]
    pub(super) fn leaping_if<T>(&mut self, may_leap: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        if may_leap {
            return work(self);
        }
        let outer = std::mem::replace(&mut self.leaping, Leaping::Forbidden);
        let result = work(self);
        self.leaping = outer;
        result
    }

    pub(super) fn leap(&mut self, term: &Term, state: &State) -> Result<Steps, Limit> {
        let mut taken: Option<Step> = None;
        loop {
            let (term, state) = taken.as_ref().map_or((term, state), |it| (&it.term, &it.state));
            let mut steps = self.application_steps(term, state)?;
            let Some(step) = steps.first().filter(|step| step.labels.is_empty()) else {
                return Ok(taken.map_or(steps, |step| {
                    self.leaping = Leaping::Landed;
                    smallvec![step]
                }));
            };
            let is_last = step.term.is_evaluated() || step.term.is_sequence();
            if is_last || self.leaping == Leaping::Landed {
                return Ok(steps);
            }
            taken = steps.pop();
        }
    }
}
