//! What the program needs. A value is built, a parameter passed and a function specialised only
//! if something with an effect depends on it.
//!
//! The same graph decides what a call of an unknown abstraction must pass. If no abstraction
//! that escapes reads its caller's environment, no environment is ever built.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Specialiser;
use super::functions::{Body, GIVEN};
use crate::machine::Needs;
use crate::machine::ir::{BlockId, End, FunctionId, OpKind, Var};
use crate::machine::knowledge::{Item, Known};
use crate::term::{Symbol, Term};

#[derive(Default)]
pub(super) struct Demand {
    /// The variables that stand for the need of a function.
    pub(super) wants: HashMap<Var, FunctionId>,
    /// Whether an abstraction may be run with no given value.
    pub(super) lacks_given: bool,
    /// What each variable needs.
    edges: Vec<SmallVec<[Var; 2]>>,
    /// For abstractions and for thunks, variables that stand for passing each contextual entity.
    passing: HashMap<(usize, bool), Var>,
    pending: Vec<Var>,
}

impl Specialiser {
    /// Records that `needed` is needed if `by` is.
    pub(super) fn require(&mut self, by: Var, needed: Var) {
        self.grow();
        if self.out.live[by] {
            self.demand.pending.push(needed)
        } else {
            self.demand.edges[by].push(needed)
        }
    }

    pub(super) fn need(&mut self, var: Var) {
        self.demand.pending.push(var);
    }

    /// Makes the closure of the function being written capture `var`.
    pub(super) fn keep(&mut self, var: Var) {
        self.out.kept.entry(self.function).or_default().push(var);
        self.need(var);
    }

    fn grow(&mut self) {
        let count = self.out.knowledge.vars.len();
        self.out.live.resize(count, false);
        self.demand.edges.resize(count, SmallVec::new());
    }

    pub(super) fn passing(&mut self, slot: usize, is_thunk: bool) -> Var {
        let key = (slot, is_thunk);
        let flag = self.demand.passing.get(&key).copied().unwrap_or_else(|| self.fresh());
        *self.demand.passing.entry(key).or_insert(flag)
    }

    /// Specialises every function that is needed. Gives what the code relies on its callers for.
    pub(super) fn satisfy_demand(&mut self) -> Needs {
        let mut needs = self.assumed.needs;
        let flags: Vec<Var> =
            (0..self.contextual.len()).map(|slot| self.passing(slot, false)).collect();
        self.demand.pending.push(self.out.functions[0].wanted);
        self.demand.pending.extend(
            (0..).zip(&flags).filter(|(slot, _)| needs.passes(*slot)).map(|(_, flag)| flag),
        );
        while let Some(var) = self.demand.pending.pop().or_else(|| self.add_entries_without_given())
        {
            if self.learnt != self.assumed {
                break;
            }
            self.grow();
            if std::mem::replace(&mut self.out.live[var], true) {
                continue;
            }
            self.demand.pending.extend(std::mem::take(&mut self.demand.edges[var]));
            match &self.info(var).known {
                Known::Forward(_) | Known::Data(Symbol::LINK, _) => self.learnt.needs.links = true,
                Known::Constant(value) => {
                    self.learnt.needs = self.learnt.needs.with(needs_of(value))
                }
                _ => {}
            }
            if let Some(&function) = self.demand.wants.get(&var) {
                self.write_function(function);
                self.read_function(function);
            }
        }
        self.grow();
        needs.no_given |= self.demand.lacks_given;
        for (slot, _) in
            flags.iter().enumerate().filter(|&(slot, &flag)| slot != GIVEN && self.out.live[flag])
        {
            needs = needs.passing(slot);
        }
        needs
    }

    /// An abstraction is specialised on the promise of a given value. If it uses that, and may be
    /// run without one, it gets a second function. Gives one of the needs that this adds.
    fn add_entries_without_given(&mut self) -> Option<Var> {
        self.grow();
        let count = if self.demand.lacks_given || self.assumed.needs.no_given {
            self.out.functions.len()
        } else {
            0
        };
        for id in (0..count as u32).map(FunctionId) {
            let function = &self.out.functions[id];
            let is_misled = function.expects_given
                && function.without_given.is_none()
                && self.out.live[function.params[0]];
            let Some(closure) = function.closure.filter(|_| is_misled) else {
                continue;
            };
            let second = self.add_function([], Some(closure));
            (self.out.functions[second].owner, self.out.functions[id].without_given) =
                (id, Some(second));
            self.bodies[second] = Some(Body::Abstraction(closure));
            self.need(self.out.functions[second].wanted);
        }
        self.demand.pending.pop()
    }

    /// Adds the needs of a function's code to the graph.
    fn read_function(&mut self, id: FunctionId) {
        let function = &self.out.functions[id];
        let (mut roots, mut edges) = (Vec::new(), Vec::new());
        for block in (function.entry.map_or(0, |entry| entry.0)..function.blocks_end).map(BlockId) {
            for op in &self.out.blocks[block].ops {
                match op.kind {
                    OpKind::Closure(function) => {
                        edges.push((op.dst, self.out.functions[function].wanted))
                    }
                    OpKind::Call { callee: Some(callee), .. } => {
                        let callee = &self.out.functions[callee];
                        roots.extend([op.args[0], callee.wanted]);
                        edges.extend(
                            callee.params.iter().copied().zip(op.args[1..].iter().copied()),
                        );
                    }
                    _ if op.site.is_some() => roots.extend(&op.args),
                    _ => edges.extend(op.args.iter().map(|&arg| (op.dst, arg))),
                }
            }
            match &self.out.blocks[block].end {
                End::Branch { args, .. } | End::Stuck(args, _) => roots.extend(args),
                End::Return(var, _) | End::Raise(_, var, _) => roots.push(*var),
                End::Open | End::Jump(_) => {}
            }
        }
        let abstraction = function.closure.and_then(|closure| self.known_abstraction(closure));
        if let Some(abstraction) =
            abstraction.filter(|a| self.assumed.needs.exact && a.function == id)
        {
            let mut kept = Vec::from_iter(abstraction.environment);
            self.out
                .knowledge
                .each_variable(Item::Lazy(abstraction.body), &mut |var| kept.push(var));
            roots.extend(&kept);
            self.out.kept.entry(id).or_default().extend(kept);
        }
        self.demand.pending.extend(roots);
        edges.into_iter().for_each(|(by, needed)| self.require(by, needed));
    }
}

/// What code must allow for if this value reaches it.
pub(in crate::machine) fn needs_of(value: &Term) -> Needs {
    let of_abstraction = |abstraction: &Term| {
        crate::machine::unit_of(abstraction).map_or(Needs::ALL, |unit| unit.needs)
    };
    let needs = value
        .find(Symbol::ABSTRACTION, Term::may_hold_abstraction)
        .into_iter()
        .map(of_abstraction)
        .fold(Needs::default(), Needs::with);
    Needs {
        links: needs.links || !value.find(Symbol::LINK, Term::may_hold_atom).is_empty(),
        ..needs
    }
}
