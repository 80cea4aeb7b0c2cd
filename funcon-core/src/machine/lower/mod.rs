//! From specialised blocks to instructions: what closures capture, block order, and registers.

mod branches;
mod registers;
mod select;
mod simplify;
mod writer;

use hashbrown::{HashMap, HashSet};

use super::assumptions::Assumptions;
use super::code::{FunctionInfo, Label, Landing, Unit};
use super::ir::{BlockId, End, FunctionId, Op, OpKind, Residual, Var, Vars};
use crate::term::{Symbol, Term};

struct Lowering<'a> {
    residual: &'a Residual,
    /// For the owner of each closure, what it captures.
    captured: Vec<Vec<Var>>,
    /// For each landing block, that of the next handler out.
    outer_landings: HashMap<BlockId, BlockId>,
}

/// The least and the greatest small integer of a type that holds the integers between bounds.
fn range(ty: &Term) -> Option<(i64, i64)> {
    let half = |ty: &Term| match ty.head() {
        Symbol::INTEGERS_FROM => Some((ty.arg(0)?.as_small()?, i64::MAX)),
        Symbol::INTEGERS_UP_TO => Some((i64::MIN, ty.arg(0)?.as_small()?)),
        _ => None,
    };
    if ty.head() != Symbol::INTERSECTION {
        return half(ty);
    }
    ty.args().try_fold(half(ty.arg(0)?)?, |(low, high), part| {
        half(part).map(|(from, to)| (low.max(from), high.min(to)))
    })
}

/// `is_root` keeps the first function from making tail calls, so that a report can name its line.
pub(super) fn lower(mut residual: Residual, assumptions: Assumptions, is_root: bool) -> Unit {
    simplify::simplify(&mut residual);
    let landing = |id: super::ir::HandlerId| residual.handlers[id].landing;
    let outer = |handler: &super::ir::Handler| Some((handler.landing?, landing(handler.outer?)?));
    let outer_landings = residual.handlers.iter().filter_map(outer).collect();
    let captured = vec![Vec::new(); residual.functions.len()];
    let mut lowering = Lowering { residual: &residual, captured, outer_landings };

    let ids = (0..residual.functions.len() as u32).map(FunctionId);
    let orders: Vec<Vec<BlockId>> = ids.clone().map(|id| lowering.order(id)).collect();
    lowering.find_captures(&orders);

    let mut writer = writer::Writer::new(residual.blocks.len());
    for (id, order) in ids.clone().zip(&orders).filter(|(_, order)| !order.is_empty()) {
        writer.function(&lowering, id, order, !is_root || id.0 > 0);
    }
    let (mut unit, labels): (Unit, Vec<Option<Label>>) = writer.finish();
    unit.functions = ids
        .map(|id| {
            let function = &residual.functions[id];
            FunctionInfo {
                entry: function.entry.and_then(|entry| labels[entry]).unwrap_or(0),
                needs_given: function.expects_given && residual.live[function.params[0]],
                without_given: function.without_given.map(|second| second.0 as usize),
                closure: function.closure,
                captured: std::mem::take(&mut lowering.captured[id]),
            }
        })
        .collect();
    let land = |h: &super::ir::Handler| Landing {
        signal: h.signal,
        at: h.landing.and_then(|block| labels[block]),
        outer: h.outer,
    };
    unit.landings = residual.handlers.iter().map(land).collect();
    unit.handled = residual.handlers.iter().filter_map(|handler| handler.signal).collect();
    unit.handled.sort_unstable();
    unit.handled.dedup();
    (unit.knowledge, unit.assumptions) = (residual.knowledge, assumptions);
    unit
}

impl Lowering<'_> {
    /// The parameters that a function needs.
    fn params(&self, function: FunctionId) -> impl Iterator<Item = Var> {
        self.residual.functions[function]
            .params
            .iter()
            .copied()
            .filter(|&param| self.residual.live[param])
    }

    /// The variables that an operation reads.
    fn operands(&self, op: &Op) -> Vars {
        match op.kind {
            OpKind::Closure(function) => self.captured[function][..].into(),
            OpKind::Call { callee: Some(callee), .. } => {
                let passed = self.residual.functions[callee].params.iter().zip(&op.args[1..]);
                let passed =
                    passed.filter(|&(&param, _)| self.residual.live[param]).map(|(_, &arg)| arg);
                std::iter::once(op.args[0]).chain(passed).collect()
            }
            _ => op.args.clone(),
        }
    }

    fn end_operands(&self, end: &End) -> Vars {
        match end {
            End::Branch { args, .. } | End::Stuck(args, _) => args.clone(),
            End::Return(var, _) | End::Raise(_, var, _) => Vars::from_slice(&[*var]),
            End::Open | End::Jump(_) | End::Guard(_) => Vars::new(),
        }
    }

    /// The blocks that a function can reach, each before its successors.
    fn order(&self, function: FunctionId) -> Vec<BlockId> {
        let (mut order, mut seen) = (Vec::new(), HashSet::new());
        let entry = self.residual.functions[function].entry;
        let mut stack =
            Vec::from_iter(entry.map(|entry| (entry, self.successors(entry).into_iter())));
        while let Some((block, successors)) = stack.last_mut() {
            match successors.find(|&next| seen.insert(next)) {
                Some(next) => stack.push((next, self.successors(next).into_iter())),
                None => {
                    order.push(*block);
                    stack.pop();
                }
            }
        }
        order.reverse();
        // What only reports an error or sends a signal goes last, out of the usual way.
        let is_rare = |&block: &BlockId| {
            matches!(
                self.residual.blocks[block].end,
                End::Stuck(..) | End::Raise(..) | End::Guard(_)
            ) && self.successors(block).is_empty()
        };
        order.sort_by_key(is_rare);
        order
    }

    fn find_captures(&mut self, orders: &[Vec<BlockId>]) {
        let (functions, knowledge) = (&self.residual.functions, &self.residual.knowledge);
        let mut ids: Vec<FunctionId> = (0..functions.len() as u32).map(FunctionId).collect();
        // A closure's owner comes after the owners of the closures around it.
        ids.sort_by_key(|&id| std::cmp::Reverse(functions[id].owner));
        for id in ids {
            let (owner, closure) = (functions[id].owner, functions[id].closure);
            let mut used = std::mem::take(&mut self.captured[owner]);
            used.extend(self.residual.kept.get(&id).into_iter().flatten());
            for block in orders[id.0 as usize].iter().map(|&block| &self.residual.blocks[block]) {
                used.extend(
                    block
                        .ops
                        .iter()
                        .flat_map(|op| self.operands(op))
                        .chain(self.end_operands(&block.end)),
                );
            }
            let is_outside = |var: Var| functions[knowledge.vars[var].function].owner != owner;
            used.retain(|&var| {
                is_outside(var) && knowledge.constant(var).is_none() && Some(var) != closure
            });
            used.sort_unstable();
            used.dedup();
            self.captured[owner] = used;
        }
    }
}
