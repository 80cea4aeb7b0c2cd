//! What lies outside the running term: entities, input, output and limits. Both engines act on it.

mod outcome;

use std::io;

pub use outcome::{Outcome, Run};

use crate::limits::{self, Limit, Limits, Meter};
use crate::rules::Entity;
use crate::rules::data::EntityKind;
use crate::stepper::{Inputs, State, Step, Stepper};
use crate::term::Term;

type Write<'a> = Box<dyn FnMut(&Term) -> io::Result<()> + 'a>;

pub(crate) struct World<'a> {
    pub(crate) state: State,
    pub(crate) inputs: Inputs<'a>,
    pub(crate) meter: Meter,
    pub(crate) write: Option<Write<'a>>,
    standard_out: Option<Entity>,
    given: Option<Entity>,
    output: Vec<Term>,
    emitted: Vec<(&'static str, Term)>,
}

impl Outcome {
    pub(crate) fn values(values: &Term) -> Self {
        Self::Values(values.elements().cloned().collect())
    }

    pub(crate) fn signal(entity: Entity, values: &Term) -> Self {
        Self::Signal { entity: entity.name(), values: values.elements().cloned().collect() }
    }
}

impl<'a> World<'a> {
    pub(crate) fn new() -> Self {
        Self {
            state: State::new(),
            inputs: Inputs::default(),
            meter: Meter::new(Limits::default()),
            write: None,
            standard_out: Entity::of_library("standard-out"),
            given: Entity::of_library("given-value"),
            output: Vec::new(),
            emitted: Vec::new(),
        }
    }

    pub(crate) fn start(&mut self, given: Option<Term>) {
        self.meter.restart();
        if let Some(entity) = self.given {
            self.state.set(entity, given.into());
        }
    }

    pub(crate) fn finish(&mut self, outcome: Result<Outcome, Limit>) -> Run {
        let (output, emitted) =
            (std::mem::take(&mut self.output), std::mem::take(&mut self.emitted));
        Run { outcome: outcome.unwrap_or_else(Outcome::Limit), output, emitted }
    }

    /// Takes the values of an output entity, or of a signal that does not end the run.
    pub(crate) fn emit(&mut self, entity: Entity, values: &Term) -> Result<(), Limit> {
        for value in values.elements() {
            limits::poll()?;
            match &mut self.write {
                _ if Some(entity) != self.standard_out => {
                    self.emitted.push((entity.name(), value.clone()))
                }
                Some(write) => write(value).map_err(|error| Limit::Output(error.kind()))?,
                None => self.output.push(value.clone()),
            }
        }
        limits::check_size(self.output.len() + self.emitted.len())
    }

    /// Makes a step of the root happen. Gives the outcome, if its signal ends the run.
    pub(crate) fn commit(&mut self, step: &Step) -> Result<Option<Outcome>, Limit> {
        limits::refusal()?;
        self.state = step.state.clone();
        let uncaught = step.uncaught();
        for (entity, values) in &step.labels {
            if entity.kind() != EntityKind::Input
                && uncaught.is_none_or(|signal| signal.0 != *entity)
            {
                self.emit(*entity, values)?;
            }
        }
        Ok(uncaught.map(|(entity, values)| Outcome::signal(*entity, values)))
    }

    /// A stepper on this world under these contextual entities, and the state to step from.
    pub(crate) fn stepper(&mut self, context: &[(Entity, Term)]) -> (Stepper<'_, 'a>, &State) {
        let mut stepper = Stepper::new(&self.state, &mut self.inputs, &mut self.meter);
        for (entity, value) in context {
            stepper.context[entity.index()] = value.clone();
        }
        (stepper, &self.state)
    }

    pub(crate) fn step_to_end(&mut self, term: &Term) -> Result<Outcome, Limit> {
        let mut term = term.clone();
        while !term.is_evaluated() {
            let (mut stepper, state) = self.stepper(&[]);
            let Some(step) = stepper.leaps(&term, state)?.pop() else {
                return stepper.explain(&term, state).map(Outcome::Stuck);
            };
            if let Some(outcome) = self.commit(&step)? {
                return Ok(outcome);
            }
            term = step.term;
        }
        Ok(Outcome::values(&term))
    }
}
