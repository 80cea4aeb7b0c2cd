//! What a step starts from and what it gives.

use std::rc::Rc;

use smallvec::SmallVec;

use crate::limits;
use crate::rules::data::{self, EntityKind};
use crate::rules::{Entity, registry};
use crate::term::{Map, Set, Term};

/// The value of each entity outside any rule. For an input entity, that is the number of
/// values read.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State(Rc<Vec<Term>>);

impl State {
    /// An empty environment, store and set of used atoms. No other entity has a value.
    pub(crate) fn new() -> Self {
        let initial = |entity: Entity| match entity.name() {
            _ if entity.kind() == EntityKind::Input => Term::index(0),
            _ if !entity.decl().is_in_library() => Term::NONE,
            "environment" | "store" => Map::new().into(),
            "used-atom-set" => Set::new().into(),
            _ => Term::NONE,
        };
        Self(Rc::new(registry().entities().map(initial).collect()))
    }

    /// The entity's value, which may be a sequence.
    pub(crate) fn get(&self, entity: Entity) -> &Term {
        &self.0[entity.index()]
    }

    /// How many values of an input entity have been read.
    pub(crate) fn position(&self, entity: Entity) -> usize {
        self.get(entity).word() >> 1
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, entity: Entity, value: Term) {
        if self.get(entity).word() != value.word() {
            Rc::make_mut(&mut self.0)[entity.index()] = value;
        }
    }

    pub(crate) fn values(&self) -> &[Term] {
        &self.0
    }
}

/// The values of the input entities, fetched when first needed and kept for other paths.
#[derive(Default)]
pub(crate) struct Inputs<'a>(Vec<Input<'a>>);

struct Input<'a> {
    entity: Entity,
    /// How many values were let go from the front of `fetched`.
    forgotten: usize,
    fetched: Vec<Term>,
    /// Absent once it has ended.
    source: Option<Box<dyn Iterator<Item = Term> + 'a>>,
}

impl<'a> Inputs<'a> {
    pub(crate) fn supply(&mut self, entity: Entity, values: impl Iterator<Item = Term> + 'a) {
        self.0.retain(|input| input.entity != entity);
        let source = Some(Box::new(values) as _);
        self.0.push(Input { entity, forgotten: 0, fetched: Vec::new(), source });
    }

    /// The value at `position`. Past the end it is `null-value`.
    pub(crate) fn get(&mut self, entity: Entity, position: usize) -> Term {
        let Some(input) = self.0.iter_mut().find(|input| input.entity == entity) else {
            return Term::null();
        };
        let index = position.saturating_sub(input.forgotten);
        while input.fetched.len() <= index
            && let Some(source) = input.source.as_mut().filter(|_| limits::poll().is_ok())
        {
            match source.next() {
                Some(value) => input.fetched.push(value),
                None if limits::refusal().is_ok() => input.source = None,
                // The wait was interrupted, and a later run may read on.
                None => {}
            }
        }
        input.fetched.get(index).cloned().unwrap_or(Term::null())
    }

    /// Lets go of the values before `position`, which no path will read again.
    pub(crate) fn forget(&mut self, entity: Entity, position: usize) {
        for input in self.0.iter_mut().filter(|input| input.entity == entity) {
            let count = position.saturating_sub(input.forgotten).min(input.fetched.len());
            input.fetched.drain(..count);
            input.forgotten = input.forgotten.max(position);
        }
    }
}

/// What a step wrote, read and signalled: a sequence of values for each such entity.
pub(crate) type Labels = SmallVec<[(Entity, Term); 1]>;

/// One step of a term.
#[derive(Clone)]
pub(crate) struct Step {
    pub(crate) term: Term,
    pub(crate) state: State,
    pub(crate) labels: Labels,
    /// The signal that is *final*: its rule left something that cannot go on, such as `stuck`. A
    /// run ends when such a signal reaches its root.
    pub(crate) ending: Option<Entity>,
    /// Present if the stepper was asked to record it.
    pub(crate) derivation: Option<Rc<Derivation>>,
}

impl Step {
    pub(crate) fn labels_of(&self, kind: EntityKind) -> impl Iterator<Item = &(Entity, Term)> {
        self.labels.iter().filter(move |(entity, _)| entity.kind() == kind)
    }

    /// The signal that ends the run, if this is a step of the root.
    pub(crate) fn uncaught(&self) -> Option<&(Entity, Term)> {
        self.labels.iter().find(|label| Some(label.0) == self.ending)
    }
}

/// Why `source` steps or rewrites to `target`.
pub(crate) struct Derivation {
    pub(crate) by: By,
    pub(crate) source: Term,
    pub(crate) target: Term,
    pub(crate) labels: Labels,
    /// The contextual entities under which it holds.
    pub(crate) context: Vec<Term>,
    /// The steps and rewrites that its premises and its entities took, in order.
    pub(crate) premises: Vec<Rc<Derivation>>,
}

#[derive(Clone, Copy)]
pub(crate) enum By {
    Rule(&'static data::Rule),
    Builtin(&'static data::Decl),
    /// The argument at this index took the step.
    Argument(usize),
    /// A premise's step, with the rewrites before and after it.
    Rewriting,
}

impl Drop for Derivation {
    fn drop(&mut self) {
        while let Some(premise) = self.premises.pop() {
            if let Some(mut premise) = Rc::into_inner(premise) {
                self.premises.append(&mut premise.premises);
            }
        }
    }
}
