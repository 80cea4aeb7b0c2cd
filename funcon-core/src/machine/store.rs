//! The store and the set of used atoms, in the form that the machine's shortcuts use.
//!
//! They are an array indexed by atom and a count. Values are immutable, so every cycle passes
//! through the array, and tracing it collects what counting references cannot. When a rule or the
//! host asks for either entity as a value, both *spill* into ordinary values for good.

use super::primitive::Test;
use crate::convert::{Cause, Fault};
use crate::rules::data::{Condition, Labels, Premise};
use crate::rules::{Entity, registry};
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
    mark: Mark,
    /// Whether collecting is safe, once that has been asked.
    is_private: Option<bool>,
}

/// The way back to the store as a run found it. What has been unreachable since need not come back.
#[derive(Default)]
struct Mark {
    /// A write to a location below this is recorded. It is 0 once there is a `copy`.
    floor: usize,
    /// What those writes replaced, in order.
    journal: Vec<(usize, Term)>,
    copy: Option<Vec<Term>>,
    used: u64,
    free: usize,
    pinned: usize,
    collect_at: (usize, isize),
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

/// Whether a rule outside the library mentions the entity.
fn is_mentioned_by_users(entity: Entity) -> bool {
    let mentions = |labels: &Labels| {
        labels.before.iter().chain(labels.after).any(|it| std::ptr::eq(it.entity, entity.decl()))
    };
    let is_in_step = |premise: &Premise| matches!(&premise.condition, Condition::Steps(_, labels, _) if mentions(labels));
    registry().all_rules().filter(|rule| !rule.funcon.is_in_library()).any(|rule| {
        rule.step.as_ref().is_some_and(mentions) || rule.premises.iter().any(is_in_step)
    })
}

fn entities() -> [Entity; 2] {
    ["store", "used-atom-set"].map(|name| Entity::of_library(name).expect("the library has it"))
}

impl Store {
    /// As `holds`, for any store.
    pub(super) fn is_for(entity: Entity) -> bool {
        entities().contains(&entity)
    }

    pub(super) fn new() -> Self {
        let collect_at = (FIRST_COLLECTION, bytes_held() + BYTES_PER_COLLECTION);
        Self {
            cells: vec![ABSENT],
            free: Vec::new(),
            used: 0,
            collect_at,
            pinned: Vec::new(),
            entities: entities(),
            mark: Mark::default(),
            is_private: None,
        }
    }

    /// Sets the state that `rewind` goes back to, in O(1).
    pub(super) fn mark(&mut self) {
        let (used, free, pinned) = (self.used, self.free.len(), self.pinned.len());
        self.mark = Mark {
            floor: self.cells.len(),
            journal: Vec::new(),
            copy: None,
            used,
            free,
            pinned,
            collect_at: self.collect_at,
        };
    }

    /// Replaces the journal by a copy, before a change that is too wide to record.
    #[cold]
    fn copy_mark(&mut self) {
        if self.mark.copy.is_none() {
            let mut copy = self.cells[..std::mem::take(&mut self.mark.floor)].to_vec();
            self.mark.journal.drain(..).rev().for_each(|(location, old)| copy[location] = old);
            self.mark.copy = Some(copy);
        }
    }

    pub(super) fn rewind(&mut self) {
        self.copy_mark();
        self.cells = self.mark.copy.take().unwrap_or_default();
        (self.used, self.collect_at) = (self.mark.used, self.mark.collect_at);
        self.free.clear();
        self.pinned.truncate(self.mark.pinned);
        self.mark();
    }

    /// Whether it may hold a variable: one that is new since the mark, or if `is_old_seen` any.
    pub(super) fn is_in_use(&self, is_old_seen: bool) -> bool {
        let is_as_marked = self.cells.len() == self.mark.floor && self.free.len() == self.mark.free;
        self.is_spilled() || self.cells.len() > 1 && (is_old_seen || !is_as_marked)
    }

    /// False only if no closure can be reached through the variables in `values`.
    pub(super) fn may_reach_closure(&self, values: &Term) -> bool {
        let (mut reached, mut is_found) = (hashbrown::HashSet::new(), self.is_spilled());
        Term::trace_atoms([values], |atom| {
            let cell = reached.insert(atom).then(|| self.cells.get(atom as usize))??;
            is_found |= cell.may_hold_abstraction();
            Some(cell)
        });
        is_found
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
        self.copy_mark();
        if self.used > 0 && !self.is_spilled() {
            let present = (0..).zip(&self.cells).filter(|(_, cell)| **cell != ABSENT);
            let store: Map =
                present.map(|(number, cell)| (Term::atom(number), Some(cell.clone()))).collect();
            state.set(self.entities[0], store.into());
            state.set(self.entities[1], (1..=self.used).map(Term::atom).collect::<Set>().into());
        }
        (self.cells, self.free) = Default::default();
    }

    /// Whether the shortcuts may be taken: a rule has not given either entity a value of another
    /// kind than the library's rules do.
    pub(super) fn is_regular(&self, state: &State) -> bool {
        let atoms = || Term::constant(Symbol::ATOMS);
        let types = || {
            let any = Term::constant(Symbol::WILDCARD);
            [Term::apply(Symbol::MAPS, [atoms(), any]), Term::apply(Symbol::SETS, [atoms()])]
        };
        !self.is_spilled()
            || self.entities.iter().zip(types()).all(|(&e, ty)| state.get(e).has_type(&ty))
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
        self.copy_mark();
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
        let may_shrink = content == ABSENT || self.cells.last() == Some(&ABSENT);
        if may_shrink || self.mark.journal.len() > self.mark.floor / 8 {
            self.copy_mark();
        }
        let old = std::mem::replace(&mut self.cells[location], content);
        self.mark.journal.extend((location < self.mark.floor).then_some((location, old)));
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
        let fits =
            ty.word() == Term::constant(Symbol::VALUES).word() && location >= self.mark.floor;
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
            Test::Recycle => Some(ABSENT),
            _ => unreachable!("no other test needs the store"),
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
        // The library's rules see only the locations that they are given. Another rule may see all.
        let store = self.entities[0];
        if !*self.is_private.get_or_insert_with(|| !is_mentioned_by_users(store)) {
            self.collect_at = (usize::MAX, isize::MAX);
            return;
        }
        self.copy_mark();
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
