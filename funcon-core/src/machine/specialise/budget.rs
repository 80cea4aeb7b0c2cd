//! What keeps specialising proportional to the program.
//!
//! Each term of the program has a budget, which grows with what is known of its arguments and
//! pays for the rules that it unfolds. The program as a whole has one too. Once either is spent,
//! an application becomes a call.

use crate::limits::{Limit, poll};

/// Work is counted in terms evaluated and rules tried.
const PER_TERM: usize = 300;
/// What each known node of an argument adds to a term's budget.
const PER_KNOWN_NODE: usize = 80;
/// What each node of the program and of its rules adds to the whole.
const PER_NODE: usize = 400;
const AT_LEAST: usize = 100_000;
/// About the memory that a unit of work leaves in use.
const BYTES_PER_WORK: usize = 120;
/// The work between two looks at the limits.
const UNWATCHED: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct BudgetId(u32);

struct Budget {
    spent: usize,
    /// The most that has been known of the arguments of an application.
    known: u32,
}

pub(super) struct Budgets {
    terms: Vec<Budget>,
    spent: usize,
    allowed: usize,
    /// The work at which the memory limit is reached.
    most: usize,
    /// The work at which to look at the run's limits again.
    next_look: usize,
    stop: Option<Limit>,
    memory: usize,
}

impl Budgets {
    pub(super) fn new(nodes: usize, memory: usize) -> Self {
        // A term that shares its parts can have far more nodes than memory.
        Self {
            terms: Vec::new(),
            spent: 0,
            next_look: 0,
            stop: None,
            memory,
            most: AT_LEAST.max(memory / BYTES_PER_WORK),
            allowed: AT_LEAST + PER_NODE * nodes.min(1 << 20),
        }
    }

    pub(super) fn add_nodes(&mut self, nodes: usize) {
        self.allowed += PER_NODE * nodes;
    }

    pub(super) fn open(&mut self) -> BudgetId {
        self.terms.push(Budget { spent: 0, known: 0 });
        BudgetId(self.terms.len() as u32 - 1)
    }

    pub(super) fn spend(&mut self, id: BudgetId, work: usize) {
        self.terms[id.0 as usize].spent += work;
        self.spent += work;
    }

    /// Raises a budget to what arguments of this weight deserve.
    pub(super) fn allow_for(&mut self, id: BudgetId, weight: u32) {
        let budget = &mut self.terms[id.0 as usize];
        budget.known = budget.known.max(weight);
    }

    pub(super) fn spent(&self) -> usize {
        self.spent
    }

    /// Whether a limit or an interrupt has ended specialising.
    pub(super) fn is_stopped(&mut self) -> bool {
        if self.stop.is_none() && self.spent >= self.next_look {
            self.next_look = self.spent + UNWATCHED;
            self.stop =
                poll().err().or((self.spent > self.most).then_some(Limit::Memory(self.memory)));
        }
        self.stop.is_some()
    }

    pub(super) fn verdict(&self) -> Result<(), Limit> {
        self.stop.map_or(Ok(()), Err)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.spent > self.allowed
    }

    pub(super) fn can_pay(&self, id: BudgetId) -> bool {
        let budget = &self.terms[id.0 as usize];
        budget.spent <= PER_TERM + PER_KNOWN_NODE * budget.known as usize && !self.is_exhausted()
    }
}
