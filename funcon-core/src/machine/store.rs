//! The store and the set of used atoms, in the form that the machine's shortcuts use.
//!
//! They are an array indexed by atom and a count. Values are immutable, so every cycle passes
//! through the array, and tracing it collects what counting references cannot. When a rule or the
//! host asks for either entity as a value, both *spill* into ordinary values for good.

use super::primitive::Test;
use crate::convert::{Cause, Fault};
use crate::rules::Entity;
use crate::stepper::State;
use crate::term::{Map, Set, Symbol, Term, bytes_held};

/// A location that is not in the store. One with no value holds the empty sequence.
const ABSENT: Term = Term::constant(Symbol::INTERNAL);
/// No collection happens before there are this many locations, or this many new bytes.
const FIRST_COLLECTION: usize = 1 << 16;
const BYTES_PER_COLLECTION: isize = 16 << 20;

pub(super) struct Store {
    /// Empty once spilled. No atom has the number 0.
    cells: Vec<Term>,
    free: Vec<usize>,
    /// The atoms up to this one are used.
    used: u64,
    collect_at: (usize, isize),
    /// Values that the host may still hold.
    pinned: Vec<Term>,
    /// `store` and `used-atom-set`.
    entities: [Entity; 2],
}

/// The location and the type of a variable.
#[inline(always)]
fn parts(variable: &Term) -> Option<(usize, &Term)> {
    match variable.short_args()? {
        [location, ty] if variable.head() == Symbol::VARIABLE => {
            Some((location.as_atom()? as usize, ty))
        }
        _ => None,
    }
}

/// The atom after the greatest of `atoms`, which ascend.
fn next_atom<'a>(atoms: impl DoubleEndedIterator<Item = &'a Term>) -> Term {
    Term::atom(atoms.rev().find_map(Term::as_atom).unwrap_or(0) + 1)
}

impl Store {
    pub(super) fn new() -> Self {
        let entity = |name| Entity::of_library(name).expect("the library declares the store");
        let collect_at = (FIRST_COLLECTION, bytes_held() + BYTES_PER_COLLECTION);
        let entities = [entity("store"), entity("used-atom-set")];
        Self {
            cells: vec![ABSENT],
            free: Vec::new(),
            used: 0,
            collect_at,
            pinned: Vec::new(),
            entities,
        }
    }

    #[inline(always)]
    pub(super) fn holds(&self, entity: Entity) -> bool {
        self.entities.contains(&entity)
    }

    fn is_spilled(&self) -> bool {
        self.cells.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        (self.cells.capacity() + self.free.capacity()) * size_of::<Term>()
    }

    pub(super) fn pin(&mut self, value: &Term) {
        if value.may_hold_atom() && !self.is_spilled() {
            self.pinned.push(value.clone());
        }
    }

    #[cold]
    pub(super) fn spill(&mut self, state: &mut State) {
        if self.used > 0 && !self.is_spilled() {
            let present = (0..).zip(&self.cells).filter(|(_, cell)| **cell != ABSENT);
            let store: Map =
                present.map(|(number, cell)| (Term::atom(number), Some(cell.clone()))).collect();
            state.set(self.entities[0], store.into());
            state.set(self.entities[1], (1..=self.used).map(Term::atom).collect::<Set>().into());
        }
        (self.cells, self.free, self.pinned) = Default::default();
    }

    fn map(&self, state: &State) -> Map {
        state.get(self.entities[0]).as_map().unwrap_or_default()
    }

    fn use_atom(&self, atom: Option<Term>, state: &mut State) -> Term {
        let mut used = state.get(self.entities[1]).as_set().unwrap_or_default();
        let atom = atom.unwrap_or_else(|| next_atom(used.iter()));
        used.insert(atom.clone());
        state.set(self.entities[1], used.into());
        atom
    }

    pub(super) fn fresh_atom(&mut self, state: &mut State) -> Term {
        if self.is_spilled() {
            return self.use_atom(None, state);
        }
        self.used += 1;
        Term::atom(self.used)
    }

    pub(super) fn clear(&mut self, state: &mut State) {
        self.cells.truncate(1);
        self.free.clear();
        state.set(self.entities[0], Map::new().into());
    }

    #[inline]
    pub(super) fn allocate(&mut self, ty: &Term, value: Term, state: &mut State) -> Term {
        let location = if let Some(location) = self.free.pop() {
            self.cells[location] = value;
            Term::atom(location as u64)
        } else if self.is_spilled() {
            let location =
                self.use_atom(Some(next_atom(self.map(state).iter().map(|entry| entry.0))), state);
            self.write(location.as_atom().unwrap_or(0) as usize, value, state);
            location
        } else {
            self.used = self.used.max(self.cells.len() as u64);
            self.cells.push(value);
            Term::atom(self.cells.len() as u64 - 1)
        };
        Term::value(
            Symbol::VARIABLE,
            2,
            |index| {
                if index == 0 { location.clone() } else { ty.clone() }
            },
        )
    }

    fn read(&self, location: usize, state: &State) -> Term {
        let spilled = || state.get(self.entities[0]).entry(&Term::atom(location as u64));
        if self.is_spilled() { spilled() } else { self.cells.get(location) }
            .cloned()
            .unwrap_or(ABSENT)
    }

    fn write(&mut self, location: usize, content: Term, state: &mut State) {
        if self.is_spilled() {
            let (mut store, location) = (self.map(state), Term::atom(location as u64));
            if content == ABSENT {
                store.remove(&location)
            } else {
                store.insert(location, Some(content))
            }
            return state.set(self.entities[0], store.into());
        }
        self.cells[location] = content;
        // The rules take the atom after the greatest location in the store.
        while self.free.is_empty() && self.cells.len() > 1 && self.cells.last() == Some(&ABSENT) {
            self.cells.pop();
        }
    }

    /// The value of a variable, in the usual case.
    #[inline(always)]
    pub(super) fn quickly_assigned(&self, variable: &Term) -> Option<&Term> {
        let cell = self.cells.get(parts(variable)?.0)?;
        (cell.word() != ABSENT.word() && cell.word() != Term::NONE.word()).then_some(cell)
    }

    /// The cell of a variable that takes any value, in the usual case.
    #[inline(always)]
    pub(super) fn quickly_assignable(&mut self, variable: &Term) -> Option<&mut Term> {
        let (location, ty) = parts(variable)?;
        let fits = ty.word() == Term::constant(Symbol::VALUES).word();
        self.cells.get_mut(location).filter(|cell| fits && cell.word() != ABSENT.word())
    }

    /// Answers a test that needs the store: the branch's result if it holds.
    pub(super) fn answer(
        &mut self,
        test: &Test,
        args: &[Term],
        state: &mut State,
    ) -> Result<Option<Term>, Fault> {
        let variable =
            parts(&args[0]).filter(|(_, ty)| ty.has_type(&Term::constant(Symbol::VALUE_TYPES)));
        let (location, ty) = variable.ok_or(Cause::Argument(0))?;
        let old = self.read(location, state);
        let new = match test {
            _ if old == ABSENT => None,
            Test::Assigned => return Ok(Some(old).filter(|old| *old != Term::NONE)),
            Test::Initialise if old != Term::NONE => None,
            Test::Assign | Test::Initialise => {
                Some(args[1].clone()).filter(|value| value.has_type(ty))
            }
            Test::Unassign => Some(Term::NONE),
            _ => Some(ABSENT),
        };
        Ok(new.map(|new| self.write(location, new, state)).map(|()| Term::NONE))
    }

    #[inline]
    pub(super) fn wants_collection(&self) -> bool {
        let is_full = self.free.is_empty() && self.cells.len() >= self.collect_at.0;
        (is_full || bytes_held() > self.collect_at.1) && !self.is_spilled()
    }

    /// Frees the locations that nothing in `roots` can reach.
    pub(super) fn collect<'a>(&'a mut self, roots: impl Iterator<Item = &'a Term>) {
        let (cells, mut reached) = (&self.cells, vec![false; self.cells.len()]);
        let work =
            Term::trace_atoms(roots.map(|root| -> &Term { root }).chain(&self.pinned), |atom| {
                let was_reached = std::mem::replace(reached.get_mut(atom as usize)?, true);
                (!was_reached).then(|| &cells[atom as usize])
            });
        self.free.clear();
        self.free.extend((1..self.cells.len()).rev().filter(|&location| !reached[location]));
        self.free.iter().for_each(|&location| self.cells[location] = ABSENT);
        // Waiting in proportion to the work just done keeps the cost of each allocation constant.
        let kept = self.cells.len() - self.free.len();
        let bytes = bytes_held();
        let more_bytes =
            BYTES_PER_COLLECTION.max(bytes).max((work + self.cells.len()) as isize * 16);
        self.collect_at = (FIRST_COLLECTION.max(2 * kept + work / 2), bytes + more_bytes);
    }
}
