//! A run that is taken one step at a time, so that each step can be counted, shown or chosen.

use std::ops::ControlFlow;

use fastrand::Rng;

use super::Coverage;
use crate::limits::Limit;
use crate::run::Runner;
use crate::stepper::{Branching, Step, Stepper};
use crate::term::Term;
use crate::world::{Outcome, World};

/// The rules that one step may always apply in its premises, however low the step limit.
const RULES_IN_A_STEP: u64 = 1_000_000;

/// What makes a run go by the stepper, whatever its engine.
#[derive(Default)]
pub(crate) struct Observer {
    random: Option<Rng>,
    pub(crate) coverage: Option<Coverage>,
}

impl<'a> Runner<'a> {
    /// The world, with the entities that the machine keeps for itself put back in it.
    pub(crate) fn world_to_step(&mut self) -> &mut World<'a> {
        self.machine.hand_over(&mut self.world);
        &mut self.world
    }

    /// Makes every choice that the rules leave open at random, the same way for the same seed.
    /// Runs then use the stepper.
    pub fn seed(mut self, seed: u64) -> Self {
        self.observer.random = Some(Rng::with_seed(seed));
        self
    }

    /// Counts the rules that fire in `coverage`. Runs then use the stepper.
    pub fn coverage(mut self, coverage: &Coverage) -> Self {
        self.observer.coverage = Some(coverage.clone());
        self
    }
}

impl Observer {
    pub(crate) fn is_set(&self) -> bool {
        self.random.is_some() || self.coverage.is_some()
    }

    pub(crate) fn run(&mut self, world: &mut World, term: &Term) -> Result<Outcome, Limit> {
        let mut stepping = Stepping::new(term);
        let records = self.coverage.is_some();
        loop {
            if let ControlFlow::Break(outcome) = stepping.advance(world, self, records) {
                return Ok(outcome);
            }
        }
    }
}

/// How far a run has got.
#[derive(Clone)]
pub(crate) struct Stepping {
    pub(crate) term: Term,
    pub(crate) taken: u64,
    /// Set by a step whose signal ended the run.
    ended: Option<Outcome>,
}

impl Stepping {
    pub(crate) fn new(term: &Term) -> Self {
        Self { term: term.clone(), taken: 0, ended: None }
    }

    /// Takes a step in `world`, or gives the outcome if there is none to take.
    pub(crate) fn advance(
        &mut self,
        world: &mut World,
        observer: &mut Observer,
        records: bool,
    ) -> ControlFlow<Outcome, Step> {
        // The step limit is put on the steps that the user sees, and not on their premises.
        let (limits, watch) = (world.meter.limits, world.meter.watch());
        world.meter.limits.steps = limits.steps.map(|most| most.max(RULES_IN_A_STEP));
        world.meter.recount();
        let next = watch.over(|| self.take(world, observer, records, limits.steps));
        world.meter.limits = limits;
        next.unwrap_or_else(|limit| ControlFlow::Break(Outcome::Limit(limit)))
    }

    fn take(
        &mut self,
        world: &mut World,
        observer: &mut Observer,
        records: bool,
        most: Option<u64>,
    ) -> Result<ControlFlow<Outcome, Step>, Limit> {
        if let Some(outcome) = &self.ended {
            return Ok(ControlFlow::Break(outcome.clone()));
        } else if self.term.is_evaluated() {
            return Ok(ControlFlow::Break(Outcome::values(&self.term)));
        }
        let mut stepper = Stepper::new(&world.state, &mut world.inputs, &mut world.meter);
        stepper.records = records;
        if observer.random.is_some() {
            stepper.branching = Branching::ALL;
        }
        let mut steps = stepper.steps(&self.term, &world.state)?;
        if steps.is_empty() {
            let stuck = stepper.explain(&self.term, &world.state)?;
            return Ok(ControlFlow::Break(Outcome::Stuck(stuck)));
        } else if most == Some(self.taken) {
            return Err(Limit::Steps(self.taken));
        }
        // Drawn as 32 bits, so that a seed means the same on every platform.
        let chosen = observer.random.as_mut().map_or(0, |rng| rng.u32(..steps.len() as u32));
        let step = steps.swap_remove(chosen as usize);
        if let (Some(coverage), Some(derivation)) = (&observer.coverage, &step.derivation) {
            coverage.count_step(derivation);
        }
        self.ended = world.commit(&step)?;
        self.term = step.term.clone();
        self.taken += 1;
        Ok(ControlFlow::Continue(step))
    }
}
