//! What the program needs. A value is built, a parameter passed and a function specialised only
//! if something with an effect depends on it.
//!
//! The same graph decides what a call of an unknown abstraction must pass. If no abstraction
//! that escapes reads its caller's environment, no environment is ever built.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Specialiser;
use super::entities::GIVEN;
use super::functions::Body;
use crate::machine::assumptions::{Assumption, Assumptions};
use crate::machine::ir::{BlockId, End, FunctionId, OpKind, Var};
use crate::machine::knowledge::Known;
use crate::term::Symbol;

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
        if self.code.out.live[by] {
            self.demand.pending.push(needed)
        } else {
            self.demand.edges[by].push(needed)
        }
    }

    pub(super) fn need(&mut self, var: Var) {
        self.demand.pending.push(var);
    }

    fn grow(&mut self) {
        let count = self.code.out.knowledge.vars.len();
        self.code.out.live.resize(count, false);
        self.demand.edges.resize(count, SmallVec::new());
    }

    pub(super) fn passing(&mut self, slot: usize, is_thunk: bool) -> Var {
        let key = (slot, is_thunk);
        let flag = self.demand.passing.get(&key).copied().unwrap_or_else(|| self.code.fresh());
        *self.demand.passing.entry(key).or_insert(flag)
    }

    /// Specialises every function that is needed. Gives the assumptions that the code leaves. Those
    /// about callers are dropped in passing, since the calls can be made to suit afterwards.
    pub(super) fn satisfy_demand(&mut self) -> Assumptions {
        let contextual =
            (0..).zip(self.catalogue.contextual.clone()).filter(|(slot, _)| *slot != GIVEN);
        let flags: Vec<(Assumption, Var)> = contextual
            .map(|(slot, entity)| (Assumption::CallersKeep(entity), self.passing(slot, false)))
            .collect();
        self.demand.pending.push(self.code.out.functions[0].wanted);
        let passed = flags.iter().filter(|(assumption, _)| !self.trust.holds(*assumption));
        self.demand.pending.extend(passed.map(|(_, flag)| flag));
        while let Some(var) = self.demand.pending.pop().or_else(|| self.add_entries_without_given())
        {
            if self.trust.is_void() {
                break;
            }
            self.grow();
            if std::mem::replace(&mut self.code.out.live[var], true) {
                continue;
            }
            self.demand.pending.extend(std::mem::take(&mut self.demand.edges[var]));
            let is_link = match &self.code.info(var).known {
                Known::Forward(_) | Known::Data(Symbol::LINK, _) => true,
                Known::Constant(value) => value.may_hold_link(),
                _ => false,
            };
            if is_link {
                self.trust.refute(Assumption::LinksStayInside);
            } else if matches!(self.code.info(var).known, Known::Data(Symbol::VARIABLE, _)) {
                self.expose_store();
            }
            if let Some(&function) = self.demand.wants.get(&var) {
                self.write_function(function);
                self.read_function(function);
            }
        }
        self.grow();
        let mut assumptions = self.trust.assumed.clone();
        let read = flags.into_iter().filter(|&(_, flag)| self.code.out.live[flag]);
        let broken = read.map(|(assumption, _)| assumption);
        for assumption in broken.chain(self.demand.lacks_given.then_some(Assumption::CallersGive)) {
            assumptions.abandon(assumption);
        }
        assumptions
    }

    /// An abstraction is specialised on the promise of a given value. If it uses that, and may be
    /// run without one, it gets a second function. Gives one of the needs that this adds.
    fn add_entries_without_given(&mut self) -> Option<Var> {
        self.grow();
        let count = if self.demand.lacks_given || !self.trust.holds(Assumption::CallersGive) {
            self.code.out.functions.len()
        } else {
            0
        };
        for id in (0..count as u32).map(FunctionId) {
            let function = &self.code.out.functions[id];
            let is_misled = function.expects_given
                && function.without_given.is_none()
                && self.code.out.live[function.params[0]];
            let Some(closure) = function.closure.filter(|_| is_misled) else {
                continue;
            };
            let second = self.add_function([], Some(closure));
            (self.code.out.functions[second].owner, self.code.out.functions[id].without_given) =
                (id, Some(second));
            self.functions.bodies[second] = Some(Body::Abstraction(closure));
            self.need(self.code.out.functions[second].wanted);
        }
        self.demand.pending.pop()
    }

    /// Adds the needs of a function's code to the graph.
    fn read_function(&mut self, id: FunctionId) {
        let function = &self.code.out.functions[id];
        let (mut roots, mut edges) = (Vec::new(), Vec::new());
        for block in (function.entry.map_or(0, |entry| entry.0)..function.blocks_end).map(BlockId) {
            for op in &self.code.out.blocks[block].ops {
                match op.kind {
                    OpKind::Closure(function) => {
                        edges.push((op.dst, self.code.out.functions[function].wanted))
                    }
                    OpKind::Call { callee: Some(callee), .. } => {
                        let callee = &self.code.out.functions[callee];
                        roots.extend([op.args[0], callee.wanted]);
                        edges.extend(
                            callee.params.iter().copied().zip(op.args[1..].iter().copied()),
                        );
                    }
                    _ if op.site.is_some() => roots.extend(&op.args),
                    _ => edges.extend(op.args.iter().map(|&arg| (op.dst, arg))),
                }
            }
            match &self.code.out.blocks[block].end {
                End::Branch { args, .. } | End::Stuck(args, _) => roots.extend(args),
                End::Return(var, _) | End::Raise(_, var, _) => roots.push(*var),
                End::Open | End::Jump(_) | End::Guard(_) => {}
            }
        }
        let abstraction = function.closure.and_then(|closure| self.code.known_abstraction(closure));
        let is_whole = !self.trust.holds(Assumption::ClosuresAreOpaque);
        if let Some(abstraction) = abstraction.filter(|a| is_whole && a.function == id) {
            let kept = self.code.support_of_parts(&abstraction);
            roots.extend(&kept);
            self.code.out.kept.entry(id).or_default().extend(kept);
        }
        self.demand.pending.extend(roots);
        edges.into_iter().for_each(|(by, needed)| self.require(by, needed));
    }
}
