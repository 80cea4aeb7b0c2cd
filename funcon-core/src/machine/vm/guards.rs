//! The checks on what crosses between the code and the rest of the world. Each acts before the
//! value is used, and fails with the [`Assumption`] that it breaks.

use super::{Event, Vm};
use crate::machine::assumptions::Assumption;
use crate::machine::code::{Instruction, WAS_OPENED};
use crate::machine::{Machine, unit_in};
use crate::rules::Entity;
use crate::term::Term;

impl Machine {
    /// Fails if `assumption` is in force and `is_broken`.
    pub(super) fn guard(
        &self,
        assumption: Assumption,
        is_broken: impl FnOnce() -> bool,
    ) -> Result<(), Event> {
        if self.assumptions.hold(assumption) && is_broken() {
            Err(Event::Guard(assumption))
        } else {
            Ok(())
        }
    }
}

/// Follows anything that may have asked a closure for its term.
#[inline(always)]
pub(super) fn after_looking(machine: &Machine) -> Result<(), Event> {
    if WAS_OPENED.get() {
        machine.guard(Assumption::ClosuresAreOpaque, || WAS_OPENED.take())
    } else {
        Ok(())
    }
}

/// Whether a built-in's result needs nothing more than `admit_result` would say of it.
#[inline(always)]
pub(super) fn is_usual(result: &Term) -> bool {
    result.is_value() && !result.may_hold_link() && !WAS_OPENED.get()
}

/// Lets values go where a later run can find them, however this one ends. They may hold a
/// closure, or a variable that comes to.
#[inline(always)]
pub(super) fn admit_to_keep(machine: &Machine, values: &Term) -> Result<(), Event> {
    if !values.may_hold_abstraction() && !values.may_hold_atom() {
        return Ok(());
    }
    machine.guard(Assumption::ClosuresAreOpaque, || !machine.is_last_run)
}

/// Lets in the result of a primitive, which may be a built-in's.
#[inline]
pub(super) fn admit_result(machine: &Machine, result: &Term) -> Result<(), Event> {
    if is_usual(result) {
        return Ok(());
    }
    after_looking(machine)?;
    admit_term(machine, result)
}

/// Lets in a term that no rule has made. Code that steps nothing takes it to be evaluated.
pub(super) fn admit_term(machine: &Machine, term: &Term) -> Result<(), Event> {
    machine.guard(Assumption::NothingIsStepped, || !term.is_evaluated())?;
    machine.guard(Assumption::LinksStayInside, || term.may_hold_link())
}

impl Vm<'_, '_> {
    /// Lets values out. The host may look inside them. If it only prints them, and the run cannot
    /// start again, a closure goes without the bindings that it never uses.
    pub(super) fn admit_to_host(&mut self, values: &Term) -> Result<(), Event> {
        self.machine.store.pin(values);
        self.machine.guard(Assumption::ClosuresAreOpaque, || {
            (self.replay.is_possible() || !self.machine.is_last_run)
                && !values.elements().all(Term::is_ground)
        })
    }

    /// Lets the input go once it is long, unless the code has a way to the stepper. That would
    /// need a second attempt, so it is made while it can be.
    pub(super) fn admit_forgetting(&self) -> Result<(), Event> {
        let assumption = Assumption::NothingIsStepped;
        let is_way = |at: &Instruction| matches!(*at, Instruction::Guard { assumption: a } if a == assumption);
        self.machine.guard(assumption, || {
            self.replay.is_possible()
                && self.replay.is_too_costly(self.world)
                && unit_in(&self.code).code.iter().any(is_way)
        })
    }

    /// Ends the run with these values. A later run can reach what their variables are assigned.
    pub(super) fn end_with(&mut self, values: &Term) -> Result<(), Event> {
        self.admit_to_host(values)?;
        let machine = &mut *self.machine;
        if !machine.is_last_run && values.may_hold_atom() {
            machine
                .guard(Assumption::ClosuresAreOpaque, || machine.store.may_reach_closure(values))?;
            machine.assumptions.abandon(Assumption::ClosuresAreOpaque);
        }
        Ok(())
    }

    /// Lets a signal pass from a computation that goes on. No handler may be waiting to unwind.
    pub(super) fn admit_notice(&self, signal: Entity) -> Result<(), Event> {
        self.machine.guard(Assumption::IsFinal(signal), || {
            self.is_handled[signal.index()] && self.handler(Some(signal)).is_some()
        })
    }

    /// Lets the store be cleared. A link in it would lose its value.
    pub(super) fn admit_clearing(&self) -> Result<(), Event> {
        let has_old_closures = !self.machine.assumptions.hold(Assumption::ClosuresAreOpaque);
        self.machine
            .guard(Assumption::LinksStayInside, || self.machine.store.is_in_use(has_old_closures))
    }
}
