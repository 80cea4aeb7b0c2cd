//! The values of entities, as rules read and write them.

use super::{Context, Exits, Path, Specialiser};
use crate::machine::assumptions::Assumption;
use crate::machine::ir::Var;
use crate::machine::knowledge::{Item, Known};
use crate::rules::Entity;

/// The slots of the environment and of the given value among the contextual entities.
pub(super) const ENVIRONMENT: usize = 0;
pub(super) const GIVEN: usize = 1;

impl Specialiser {
    pub(super) fn slot(&self, entity: Entity) -> usize {
        self.catalogue.contextual.iter().position(|&other| other == entity).unwrap_or(0)
    }

    pub(super) fn context_value(&mut self, entity: Entity, cx: &Context) -> Var {
        let value = cx.entities[self.slot(entity)];
        self.curried.reads(value);
        // Code that relies on there being a given value needs it, even if it then ignores it.
        if self.slot(entity) == GIVEN && matches!(self.code.info(value).known, Known::Nothing) {
            self.need(value);
        }
        value
    }

    /// Notes that a rule has a mutable entity as a value.
    pub(super) fn expose(&mut self, entity: Entity) {
        if Entity::of_library("store") == Some(entity) {
            self.expose_store();
        }
    }

    /// Notes that the program can reach any location, by the store itself or by a variable that it
    /// makes up. That shows every link and closure.
    pub(super) fn expose_store(&mut self) {
        self.trust.refute(Assumption::LinksStayInside);
        self.trust.refute(Assumption::ClosuresAreOpaque);
    }

    /// Whether an entity has at most one value.
    pub(super) fn is_narrow(&self, entity: Entity) -> bool {
        self.trust.holds(Assumption::EntitiesAreNarrow)
            && matches!(entity.decl().params, [only] if only.repeat.bounds().1 == 1)
    }

    /// The variable for an entity's new values.
    pub(super) fn gather_for(&mut self, entity: Entity, path: Path, items: &[Item]) -> Var {
        if self.is_narrow(entity) && !matches!(items, [] | [Item::One(_)]) {
            self.trust.refute(Assumption::EntitiesAreNarrow);
        }
        self.code.gather(path, items)
    }

    /// The values of an entity.
    pub(super) fn spread_for(&mut self, entity: Entity, path: Path, var: Var) -> Exits {
        if self.code.info(var).is_single || !self.is_narrow(entity) {
            return self.code.spread(path, var);
        }
        self.code.spread_optional(path, var)
    }
}
