//! The funcons and entities that specialising meets, with what it asks about each.

use std::rc::Rc;

use hashbrown::HashMap;

use super::Specialiser;
use super::kernel::Kernel;
use crate::machine::assumptions::Assumption;
use crate::machine::shape::Shape;
use crate::rules::data::EntityKind;
use crate::rules::{Definition, Entity, registry};
use crate::term::Symbol;

pub(super) struct Funcon {
    pub(super) definition: Rc<Definition>,
    /// `None` if it is left to the stepper.
    pub(super) shape: Option<Shape>,
    pub(super) kernel: Option<Kernel>,
}

pub(super) struct Catalogue {
    /// `environment`, `given-value`, then the other contextual entities.
    pub(super) contextual: Vec<Entity>,
    funcons: HashMap<Symbol, Option<Rc<Funcon>>>,
}

impl Catalogue {
    pub(super) fn new() -> Self {
        let first = ["environment", "given-value"].map(Entity::of_library);
        let others = registry()
            .entities()
            .filter(|e| e.kind() == EntityKind::Contextual && !first.contains(&Some(*e)));
        Self {
            contextual: first.into_iter().flatten().chain(others).collect(),
            funcons: HashMap::new(),
        }
    }
}

impl Specialiser {
    pub(super) fn funcon(&mut self, symbol: Symbol) -> Option<Rc<Funcon>> {
        if let Some(known) = self.catalogue.funcons.get(&symbol) {
            return known.clone();
        }
        let funcon = Definition::of(symbol).map(|definition| {
            let shape = Shape::of(&definition).ok().filter(|shape| {
                self.trust.holds(Assumption::KeepsShape(symbol))
                    && shape
                        .watched
                        .iter()
                        .all(|&signal| self.trust.holds(Assumption::IsFinal(signal)))
            });
            // The rules of a funcon are part of the program too.
            self.budgets.add_nodes(shape.as_ref().map_or(0, |shape| shape.size));
            Rc::new(Funcon { shape, kernel: Kernel::of(definition.decl), definition })
        });
        self.catalogue.funcons.insert(symbol, funcon.clone());
        funcon
    }
}
