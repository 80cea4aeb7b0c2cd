//! Starting a run again, after a guard has shown an [assumption](super::assumptions) false.
//!
//! Rules and built-ins are deterministic, and a guard acts before the first wrong effect. So with
//! the same entities and input, a second attempt repeats the first up to the guard. The output
//! that it repeats is left out, and the host sees one run. The two can differ in where they collect
//! the store, and so in the order of its locations; if that shows, the run is refused.

use std::hash::{DefaultHasher, Hash, Hasher};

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
    /// How many values the host has been handed, and their hash.
    written: (usize, u64),
    /// The same, for those that this attempt has come to.
    reached: (usize, DefaultHasher),
}

impl Replay {
    pub(super) fn begin(store: &mut Store, world: &mut World) -> Self {
        store.mark();
        for entity in registry().entities() {
            world.inputs.forget(entity, world.state.position(entity));
        }
        Self {
            start: Some(world.state.clone()),
            input_bytes: 0,
            written: (0, 0),
            reached: Default::default(),
        }
    }

    /// Puts everything back as it was at the start.
    pub(super) fn rewind(&mut self, store: &mut Store, world: &mut World) -> Result<(), Limit> {
        world.state = self.start.clone().ok_or(Limit::Unrepeatable)?;
        world.meter.recount();
        store.rewind();
        (self.input_bytes, self.reached) = Default::default();
        Ok(())
    }

    /// Writes a value, unless an earlier attempt did.
    pub(super) fn emit(
        &mut self,
        entity: Entity,
        value: &Term,
        world: &mut World,
    ) -> Result<(), Limit> {
        self.reached.0 += 1;
        value.hash(&mut self.reached.1);
        let reached = (self.reached.0, self.reached.1.finish());
        if reached.0 > self.written.0 {
            self.written = reached;
            return world.emit(entity, value);
        }
        if reached.0 < self.written.0 || reached == self.written {
            Ok(())
        } else {
            Err(Limit::Unrepeatable)
        }
    }

    /// Fails if an attempt that has ended wrote less than an earlier one.
    pub(super) fn finish(&self) -> Result<(), Limit> {
        if self.reached.0 < self.written.0 { Err(Limit::Unrepeatable) } else { Ok(()) }
    }

    pub(super) fn is_possible(&self) -> bool {
        self.start.is_some()
    }

    /// Whether the input has grown too long to keep.
    pub(super) fn is_too_costly(&self, world: &World) -> bool {
        self.input_bytes > world.meter.limits.memory / INPUT_SHARE
    }

    /// Passes so many values of an input entity.
    pub(super) fn consume(&mut self, entity: Entity, count: usize, world: &mut World) {
        let start = world.state.position(entity);
        if self.is_too_costly(world) {
            self.start = None;
            world.inputs.forget(entity, start);
        }
        for passed in start..start + count {
            self.input_bytes += (3 + world.inputs.get(entity, passed).arity()) * size_of::<Term>();
        }
        world.state.set(entity, Term::index(start + count));
    }
}
