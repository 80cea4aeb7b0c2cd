//! The machine: the rules, specialised to a term and compiled for a register machine.
//!
//! ```text
//! term --specialise--> blocks (ir) --lower--> instructions (code) --vm--> outcome
//! ```
//!
//! It must agree with the stepper on every term, but for how steps and depth are counted and how
//! fresh atoms are named. Two modules hold the argument that it does: `shape` says which rules can
//! be run this way, and `assumptions` what the code takes for granted about the rest of the run.
//! `docs/architecture.md` has a glossary.

mod assumptions;
mod builder;
mod code;
mod ir;
mod knowledge;
mod lower;
mod primitive;
mod replay;
mod shape;
mod specialise;
mod store;
#[cfg(test)]
mod tests;
mod vm;

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use self::assumptions::{Assumption, Assumptions};
use self::code::Unit;
use self::replay::Replay;
use self::store::Store;
use crate::limits::{Limit, Limits};
use crate::rules::data::EntityKind;
use crate::rules::{Entity, registry};
use crate::term::Term;
use crate::world::{Outcome, World};

/// How compiled code is entered.
#[derive(Clone, PartialEq)]
struct Entry {
    /// The value of each contextual entity, unless they arrive with the call.
    context: Option<Vec<Term>>,
    has_given: bool,
}

/// Compiles a term, on these assumptions or fewer. The result holds a `Unit`.
fn compile(
    term: &Term,
    entry: &Entry,
    assumptions: &Assumptions,
    limits: &Limits,
) -> Result<Term, Limit> {
    let (residual, assumptions) = specialise::specialise(term, entry, assumptions, limits.memory)?;
    crate::limits::refusal()?;
    Ok(Term::from_code(Rc::new(lower::lower(residual, assumptions, entry.context.is_some()))))
}

fn unit_in(code: &Term) -> &Unit {
    let unit = code.as_code().and_then(|code| (&**code as &dyn Any).downcast_ref());
    unit.expect("all compiled code is a unit")
}

/// The code that a term was last compiled to, with the entry that it is for.
#[derive(Clone, Default)]
pub(crate) struct Compiled(RefCell<Option<(Entry, Term)>>);

/// Why an attempt at a run has no outcome.
enum Halt {
    Limit(Limit),
    /// A guard has dropped one of `Machine::assumptions`.
    Guard,
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// What the machine keeps from one run to the next.
pub(crate) struct Machine {
    store: Store,
    /// One that is dropped stays so, since what broke it may be met again.
    assumptions: Assumptions,
    /// Whether the host will look at nothing but the outcome and output of the next run.
    pub(crate) is_last_run: bool,
}

impl Machine {
    pub(crate) fn new() -> Self {
        Self { store: Store::new(), assumptions: Assumptions::default(), is_last_run: false }
    }

    /// Makes the world's state hold the present value of `entity`.
    #[inline]
    fn publish(&mut self, entity: Entity, world: &mut World) {
        if self.store.holds(entity) {
            self.store.spill(&mut world.state);
        }
    }

    /// The present value of a mutable entity, for the host to keep.
    pub(crate) fn hand_out(&mut self, entity: Entity, world: &mut World) -> Term {
        self.publish(entity, world);
        self.store.pin(world.state.get(entity));
        world.state.get(entity).clone()
    }

    /// Hands the state over to the stepper, which may put anything in it.
    pub(crate) fn hand_over(&mut self, world: &mut World) {
        self.store.spill(&mut world.state);
        self.assumptions.abandon(Assumption::NothingIsStepped);
    }

    pub(crate) fn run(
        &mut self,
        term: &Term,
        compiled: &Compiled,
        world: &mut World,
    ) -> Result<Outcome, Limit> {
        let given_value = Entity::of_library("given-value");
        let given: Term = given_value.map(|entity| world.state.get(entity)).into();
        // The rules never give a computation, so code expects none. The host can.
        if !given.is_value() && given != Term::NONE {
            self.hand_over(world);
            return world.step_to_end(term);
        } else if given.may_hold_link() {
            self.assumptions.abandon(Assumption::LinksStayInside);
        }
        if !self.store.is_regular(&world.state) {
            self.assumptions.abandon(Assumption::StoreIsRegular);
        }
        let value = |entity: Entity| {
            (entity.kind() == EntityKind::Contextual && Some(entity) != given_value)
                .then(|| world.state.get(entity))
                .into()
        };
        let context = registry().entities().map(value).collect();
        let entry = Entry { context: Some(context), has_given: !given.is_sequence() };

        self.store.pin(term);
        let mut replay = Replay::begin(&mut self.store, world);
        loop {
            let code = self.code_for(term, &entry, compiled, &world.meter.limits)?;
            match vm::Vm::new(self, world, &mut replay, code, given.clone()).run() {
                Ok(outcome) => return replay.finish().map(|()| outcome),
                Err(Halt::Limit(limit)) => return Err(limit),
                Err(Halt::Guard) => replay.rewind(&mut self.store, world)?,
            }
        }
    }

    /// Code for the term, which `compiled` keeps. The machine takes on its assumptions.
    fn code_for(
        &mut self,
        term: &Term,
        entry: &Entry,
        compiled: &Compiled,
        limits: &Limits,
    ) -> Result<Term, Limit> {
        let is_fit = |(other, code): &(Entry, Term)| {
            other == entry && unit_in(code).assumptions.beyond(&self.assumptions).is_none()
        };
        let code = match compiled.0.take().filter(is_fit) {
            Some((_, code)) => code,
            None => compile(term, entry, &self.assumptions, limits)?,
        };
        compiled.0.replace(Some((entry.clone(), code.clone())));
        self.assumptions.weaken_to(&unit_in(&code).assumptions);
        Ok(code)
    }
}
