//! The machine: the rules, specialised to a term and compiled for a register machine.
//!
//! ```text
//! term --specialise--> blocks (ir) --lower--> instructions (code) --vm--> outcome
//! ```
//!
//! `shape` says which rules can be run this way; the rest go to the stepper. The machine must
//! agree with the stepper on every term, but it counts steps and depth in its own way.

mod code;
mod ir;
mod knowledge;
mod lower;
mod primitive;
mod shape;
mod specialise;
mod store;
#[cfg(test)]
mod tests;
mod vm;

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use self::code::Unit;
use self::store::Store;
use crate::limits::{Limit, Limits};
use crate::rules::Entity;
use crate::term::Term;
use crate::world::{Outcome, World};

/// What code must allow for, at some cost, because other code in the run may rely on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Needs {
    /// One bit for each contextual entity that an unknown abstraction may read from its caller.
    /// The last bit stands for all further entities.
    passed: u64,
    /// Whether closures keep all that their terms mention, because one may be run from its term.
    exact: bool,
    /// Whether any value may be a link.
    links: bool,
    /// Whether an entity may have more values than its declaration allows.
    wide: bool,
    /// Whether an abstraction may be run with no given value.
    no_given: bool,
}

impl Needs {
    const ALL: Self =
        Self { passed: u64::MAX, exact: true, links: true, wide: true, no_given: true };

    fn with(self, other: Self) -> Self {
        Self {
            passed: self.passed | other.passed,
            exact: self.exact || other.exact,
            links: self.links || other.links,
            wide: self.wide || other.wide,
            no_given: self.no_given || other.no_given,
        }
    }

    fn covers(self, other: Self) -> bool {
        self.with(other) == self
    }

    fn passing(self, slot: usize) -> Self {
        Self { passed: self.passed | 1 << slot.min(63), ..self }
    }

    fn passes(self, slot: usize) -> bool {
        self.passing(slot) == self
    }
}

/// How compiled code is entered.
#[derive(Clone, PartialEq)]
struct Entry {
    /// The value of each contextual entity, unless they arrive with the call.
    context: Option<Vec<Term>>,
    has_given: bool,
}

/// Compiles a term. The result holds a `Unit`.
fn compile(term: &Term, entry: &Entry, needs: Needs, limits: &Limits) -> Result<Term, Limit> {
    let (residual, needs) = specialise::specialise(term, entry, needs, limits.memory)?;
    Ok(Term::from_code(Rc::new(lower::lower(residual, needs, entry.context.is_some()))))
}

fn unit_in(code: &Term) -> &Unit {
    let unit = code.as_code().and_then(|code| (&**code as &dyn Any).downcast_ref());
    unit.expect("all compiled code is a unit")
}

fn unit_of(abstraction: &Term) -> Option<&Unit> {
    abstraction.as_closure().map(|(code, ..)| unit_in(code))
}

/// The code that a term was last compiled to, with the entry that it is for.
#[derive(Clone, Default)]
pub(crate) struct Compiled(RefCell<Option<(Entry, Term)>>);

/// What the machine keeps from one run to the next.
pub(crate) struct Machine {
    store: Store,
    /// What the code of all runs so far relies on, since its closures may be met again.
    needs: Needs,
}

impl Machine {
    pub(crate) fn new() -> Self {
        Self { store: Store::new(), needs: Needs::default() }
    }

    /// Makes the world's state hold the present value of `entity`.
    #[inline]
    pub(crate) fn publish(&mut self, entity: Entity, world: &mut World) {
        if self.store.holds(entity) {
            self.store.spill(&mut world.state);
        }
    }

    /// Hands the state over to the stepper, which may put anything in it.
    pub(crate) fn hand_over(&mut self, world: &mut World) {
        self.store.spill(&mut world.state);
        self.needs = Needs::ALL;
    }

    pub(crate) fn run(
        &mut self,
        term: &Term,
        compiled: &Compiled,
        world: &mut World,
    ) -> Result<Outcome, Limit> {
        use crate::rules::data::EntityKind::Contextual;
        let given_value = Entity::of_library("given-value");
        let given: Term = given_value.map(|entity| world.state.get(entity)).into();
        let value = |entity: Entity| {
            (entity.kind() == Contextual && Some(entity) != given_value)
                .then(|| world.state.get(entity))
                .into()
        };
        let context = crate::rules::registry().entities().map(value).collect();
        let entry = Entry { context: Some(context), has_given: !given.is_sequence() };

        self.needs = self.needs.with(specialise::needs_of(&given));
        self.store.pin(term);
        let is_fit = |(other, code): &(Entry, Term)| {
            *other == entry && unit_in(code).needs.covers(self.needs)
        };
        let code = compiled.0.take().filter(is_fit).map_or_else(
            || compile(term, &entry, self.needs, &world.meter.limits),
            |(_, code)| Ok(code),
        )?;
        compiled.0.replace(Some((entry, code.clone())));
        self.needs = unit_in(&code).needs;
        vm::Vm::new(self, world, code, given).run()
    }
}
