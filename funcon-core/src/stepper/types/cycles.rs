//! Datatypes that include each other, and so ask about the same value again.
//!
//! The answer is the least fixed point. A type that is met again counts as false for now, and
//! the test is repeated for as long as that turns some answer true. A complement is settled by
//! itself first, so a type that includes its own complement has no answer and is refused.

use hashbrown::{HashMap, HashSet};

use super::{Instance, Test, is_sequence_type};
use crate::limits::Limit;
use crate::term::{Symbol, Term};

/// After this many instances for one value, their parameters are probably growing.
const FEW_INSTANCES: usize = 32;
const MOST_INSTANCES: usize = 10_000;
/// The most tests of one value that may wait for another to be settled.
const MOST_WAITING: usize = 64;

/// The test of one value against datatypes that include each other.
pub(super) struct Cycle {
    value: Term,
    /// The datatype at which it began.
    datatype: Symbol,
    round: usize,
    /// For each instance, the last round that met it, and its answer so far.
    answers: HashMap<Term, (usize, bool)>,
    has_changed: bool,
    /// Whether an instance was left out, so that `false` may be wrong.
    is_cut: bool,
    has_merged: bool,
}

impl Test {
    /// The round for which answers about `value` hold, or zero if they are final.
    #[inline]
    pub(super) fn round_of(&self, value: &Term) -> usize {
        let cycle = self.cycle.as_ref().filter(|cycle| cycle.value.word() == value.word());
        cycle.map_or(0, |cycle| cycle.round)
    }

    /// Whether `value` has one of the types that `instance`, which is `ty`, includes.
    pub(super) fn is_included(&mut self, value: &Term, ty: &Term, instance: &Instance) -> bool {
        if self.round_of(value) == 0 {
            return self.least_fixed_point(value, ty, instance);
        }
        let key = self.key(value, ty);
        let Some(cycle) = &mut self.cycle else {
            return false;
        };
        match cycle.answers.get(&key) {
            Some(&(round, answer)) if answer || round == cycle.round => return answer,
            None if cycle.answers.len() >= MOST_INSTANCES => {
                cycle.is_cut = true;
                return false;
            }
            _ => cycle.answers.insert(key.clone(), (cycle.round, false)),
        };
        let answer = instance.includes.iter().any(|included| self.has(value, included));
        if let Some(cycle) = self.cycle.as_mut().filter(|_| answer) {
            cycle.answers.insert(key, (cycle.round, true));
            cycle.has_changed = true;
        }
        answer
    }

    fn least_fixed_point(&mut self, value: &Term, ty: &Term, instance: &Instance) -> bool {
        let outer = self.cycle.replace(Box::new(Cycle {
            value: value.clone(),
            datatype: ty.head(),
            round: 0,
            answers: HashMap::new(),
            has_changed: true,
            is_cut: false,
            has_merged: false,
        }));
        let mut answer = false;
        while let Some(cycle) = self.cycle.as_mut().filter(|cycle| cycle.has_changed && !answer) {
            self.rounds += 1;
            (cycle.round, cycle.has_changed) = (self.rounds, false);
            answer = self.is_included(value, ty, instance) || self.is_refused;
        }
        let cycle = std::mem::replace(&mut self.cycle, outer);
        if cycle.is_some_and(|it| it.is_cut && !answer || it.has_merged && self.has_computed) {
            self.refuse(Limit::EndlessType(ty.head().name()));
        }
        answer
    }

    /// Runs a test of `value` that must not rest on answers that hold only for now.
    pub(super) fn settled(&mut self, value: &Term, test: impl FnOnce(&mut Self) -> bool) -> bool {
        let Some(cycle) = self.cycle.take_if(|cycle| cycle.value.word() == value.word()) else {
            return test(self);
        };
        let outer = self.waiting;
        self.waiting = (value.word(), if outer.0 == value.word() { outer.1 + 1 } else { 1 });
        if self.waiting.1 > MOST_WAITING {
            self.refuse(Limit::EndlessType(cycle.datatype.name()));
        }
        let answer = test(self);
        (self.cycle, self.waiting) = (Some(cycle), outer);
        answer
    }

    /// What identifies an instance. The test can tell two parameters apart only by a part of
    /// `value` that has one and not the other, so growing types come to a repeated key.
    fn key(&mut self, value: &Term, ty: &Term) -> Term {
        let is_type = |arg: &Term| arg.is_type() && !is_sequence_type(arg);
        let may_merge = !self.has_computed && ty.args().any(is_type);
        match &mut self.cycle {
            Some(cycle) if may_merge && cycle.answers.len() >= FEW_INSTANCES => {
                cycle.has_merged = true;
            }
            _ => return ty.clone(),
        }
        let (mut parts, mut seen) = (Vec::new(), HashSet::new());
        value.walk(|part| {
            let is_new = seen.insert(part.word());
            parts.extend(is_new.then_some(part));
            is_new && part.head() != Symbol::ABSTRACTION
        });
        let meaning = |arg: &Term| {
            if !is_type(arg) {
                return Term::tuple([arg.clone()]);
            }
            Term::list(parts.iter().map(|part| self.settled(part, |it| it.has(part, arg)).into()))
        };
        Term::tuple(std::iter::once(Term::constant(ty.head())).chain(ty.args().map(meaning)))
    }
}
