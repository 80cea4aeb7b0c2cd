//! The checks on what crosses between the code and the rest of the world. Each acts before the
//! value is used, and fails with the [`Assumption`] that it breaks.

use super::{Event, Vm};
use crate::machine::Machine;
use crate::machine::assumptions::Assumption;
use crate::machine::code::WAS_OPENED;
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

/// Lets in the result of a primitive, which may be a built-in's.
#[inline]
pub(super) fn admit_result(machine: &Machine, result: &Term) -> Result<(), Event> {
    if is_usual(result) {
        return Ok(());
    }
    after_looking(machine)?;
    machine.guard(Assumption::NothingIsStepped, || !result.is_evaluated())?;
    admit_input(machine, result)
}

pub(super) fn admit_input(machine: &Machine, input: &Term) -> Result<(), Event> {
    machine.guard(Assumption::LinksStayInside, || input.may_hold_link())
}

impl Vm<'_, '_> {
    /// Lets values out. The host may keep them, and look inside them or hand them to a later run.
    pub(super) fn admit_to_host(&mut self, values: &Term) -> Result<(), Event> {
        self.machine.store.pin(values);
        self.machine
            .guard(Assumption::ClosuresAreOpaque, || !values.elements().all(Term::is_ground))
    }

    /// Ends the run with these values. The host can then also reach the entities, and whatever the
    /// variables that it holds are assigned.
    pub(super) fn end_with(&mut self, values: &Term) -> Result<(), Event> {
        self.admit_to_host(values)?;
        let machine = &mut *self.machine;
        if !machine.is_last_run && machine.assumptions.hold(Assumption::ClosuresAreOpaque) {
            let (has_atom, has_closure) = machine.store.exposure(self.world.state.values());
            machine.guard(Assumption::ClosuresAreOpaque, || has_closure)?;
            // Dropping it for later runs saves them this search, and perhaps a second attempt.
            if has_atom {
                machine.assumptions.abandon(Assumption::ClosuresAreOpaque);
            }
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
