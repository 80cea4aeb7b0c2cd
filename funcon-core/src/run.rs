//! Running terms: the embedding API.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::limits::Limits;
use crate::machine::{Compiled, Machine};
use crate::rules::Entity;
use crate::term::Term;
use crate::world::{Run, World};

/// The two ways to run a term. They give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Specialises the rules to the term, then runs the result.
    #[default]
    Machine,
    /// Applies the rules as written, one step at a time.
    Stepper,
}

/// A term that is specialised once, to be run many times.
#[derive(Clone)]
pub struct Program {
    term: Term,
    compiled: Compiled,
}

impl Program {
    /// Prepares `term`. It may use `given`, which each run supplies.
    pub fn new(term: &Term) -> Self {
        Self { term: term.clone(), compiled: Compiled::default() }
    }
}

/// Runs terms. Mutable entities, such as the store, and unread input carry over from one run
/// to the next.
///
/// ```
/// use funcon_core::{Runner, Term, prelude::*};
///
/// let term = term!(sequential(print "doubling", integer-multiply(2, read)));
/// let run = Runner::new().input([Term::from(21)]).run(&term);
/// assert_eq!(run.value::<i64>(), Some(42));
/// assert_eq!(run.output, [Term::from("doubling")]);
/// ```
#[must_use]
pub struct Runner<'a> {
    pub(crate) engine: Engine,
    pub(crate) world: World<'a>,
    pub(crate) machine: Machine,
    pub(crate) observer: crate::debug::Observer,
}

impl Default for Runner<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Runner<'a> {
    /// A runner with the machine, the default limits and no input.
    pub fn new() -> Self {
        Self {
            engine: Engine::default(),
            world: World::new(),
            machine: Machine::new(),
            observer: crate::debug::Observer::default(),
        }
    }

    /// Chooses the engine.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Sets the limits, which each run has anew.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.world.meter.limits = limits;
        self
    }

    /// Supplies `standard-in`. Each value is fetched when the run reads it.
    pub fn input<I>(self, values: I) -> Self
    where
        I: IntoIterator<Item = Term, IntoIter: 'a>,
    {
        let entity = Entity::of_library("standard-in").expect("the library declares it");
        self.supplying(entity, values.into_iter())
    }

    /// Supplies the input entity of this name.
    ///
    /// # Panics
    ///
    /// If no input entity has that name.
    pub fn input_to<I>(self, entity: &str, values: I) -> Self
    where
        I: IntoIterator<Item = Term, IntoIter: 'a>,
    {
        let is_input = |entity: &Entity| entity.kind() == crate::rules::data::EntityKind::Input;
        let Some(entity) = Entity::named(entity).filter(is_input) else {
            panic!("`{entity}` is not an input entity");
        };
        self.supplying(entity, values.into_iter())
    }

    fn supplying(mut self, entity: Entity, values: impl Iterator<Item = Term> + 'a) -> Self {
        self.world.inputs.supply(entity, values);
        self.world.state.set(entity, Term::index(0));
        self
    }

    /// Streams `standard-out` to `write`, in place of [`Run::output`]. An error stops the run.
    pub fn on_output(mut self, write: impl FnMut(&Term) -> io::Result<()> + 'a) -> Self {
        self.world.write = Some(Box::new(write));
        self
    }

    /// Makes recursion past [`Limits::depth`] signal `abrupted(reason)`, which the program may
    /// handle, in place of stopping the run.
    pub fn on_overflow(mut self, reason: Term) -> Self {
        self.world.meter.overflow = Some(reason);
        self
    }

    /// Stops a run soon after `flag` is set, as by a Ctrl-C handler. The runner clears it then.
    pub fn interrupt(mut self, flag: Arc<AtomicBool>) -> Self {
        self.world.meter.interrupt = Some(flag);
        self
    }

    /// Runs a term to its end.
    pub fn run(&mut self, term: &Term) -> Run {
        self.run_program(&Program::new(term), None)
    }

    /// Runs a program, with `given` as its given value.
    pub fn run_program(&mut self, program: &Program, given: impl Into<Option<Term>>) -> Run {
        self.world.start(given.into());
        let outcome = self.world.meter.watch().over(|| {
            if self.engine == Engine::Machine && !self.observer.is_set() {
                return self.machine.run(&program.term, &program.compiled, &mut self.world);
            }
            self.machine.hand_over(&mut self.world);
            if self.observer.is_set() {
                self.observer.run(&mut self.world, &program.term)
            } else {
                self.world.step_to_end(&program.term)
            }
        });
        self.world.finish(outcome)
    }

    /// The present values of the mutable entity of this name.
    pub fn entity(&mut self, name: &str) -> Option<Vec<Term>> {
        let is_mutable = |entity: &Entity| entity.kind() == crate::rules::data::EntityKind::Mutable;
        let entity = Entity::named(name).filter(is_mutable)?;
        Some(self.machine.hand_out(entity, &mut self.world).elements().cloned().collect())
    }
}
