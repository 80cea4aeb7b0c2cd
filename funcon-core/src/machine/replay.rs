//! Starting a run again, after a guard has shown an [assumption](super::assumptions) false.
//!
//! Rules and built-ins are deterministic, and a guard acts before the first wrong effect. So with
//! the same entities and input, a second attempt repeats the first up to the guard. The output
//! that it repeats is left out, and the host sees one run.

use super::store::Store;
use crate::limits::Limit;
use crate::rules::{Entity, registry};
use crate::stepper::State;
use crate::term::Term;
use crate::world::World;

/// Input is kept for a further attempt until it takes this fraction of the memory limit.
const INPUT_SHARE: usize = 32;

/// What it takes to repeat the present run.
pub(super) struct Replay {
    /// The entities at its start, or `None` once its input has been let go.
    start: Option<State>,
    input_bytes: usize,
    /// The values that all attempts have handed to the host, and those that this one has come to.
    written: usize,
    reached: usize,
}

impl Replay {
    pub(super) fn begin(store: &mut Store, world: &mut World) -> Self {
        store.mark();
        for entity in registry().entities() {
            world.inputs.forget(entity, world.state.get(entity).word() >> 1);
        }
        Self { start: Some(world.state.clone()), input_bytes: 0, written: 0, reached: 0 }
    }

    /// Puts everything back as it was at the start.
    pub(super) fn rewind(&mut self, store: &mut Store, world: &mut World) -> Result<(), Limit> {
        world.state = self.start.clone().ok_or(Limit::Memory(world.meter.limits.memory))?;
        world.meter.recount();
        store.rewind();
        (self.input_bytes, self.reached) = (0, 0);
        Ok(())
    }

    /// Writes a value, unless an earlier attempt did.
    pub(super) fn emit(
        &mut self,
        entity: Entity,
        value: &Term,
        world: &mut World,
    ) -> Result<(), Limit> {
        self.reached += 1;
        if self.reached <= self.written {
            return Ok(());
        }
        self.written = self.reached;
        world.emit(entity, value)
    }

    /// Makes `position` the next that an input entity is read at.
    pub(super) fn advance(&mut self, entity: Entity, position: usize, world: &mut World) {
        for passed in world.state.get(entity).word() >> 1..position {
            self.input_bytes += (3 + world.inputs.get(entity, passed).arity()) * size_of::<Term>();
        }
        world.state.set(entity, Term::index(position));
        if self.input_bytes > world.meter.limits.memory / INPUT_SHARE {
            self.start = None;
            world.inputs.forget(entity, position);
        }
    }
}
