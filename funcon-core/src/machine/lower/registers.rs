//! Gives each variable of a function a register, and finds the last use of each.
//!
//! A last use takes the value out of its register, which saves counting a reference twice.

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::Lowering;
use crate::machine::code::Register;
use crate::machine::ir::{BlockId, End, FunctionId, OpKind, SiteId, Var};

/// With more variables alive at once, as in a long program's top level, each gets its own register.
const CROWD: usize = 200;

#[derive(Default)]
pub(super) struct Registers {
    pub(super) of: HashMap<Var, Register>,
    /// The block, the position of the operation in it, and the variable.
    pub(super) last_uses: HashSet<(BlockId, usize, Var)>,
    pub(super) count: u32,
}

type Related = HashMap<Var, SmallVec<[Var; 4]>>;

fn relate(related: &mut Related, left: Var, right: Var) {
    related.entry(left).or_default().push(right);
    related.entry(right).or_default().push(left);
}

impl Lowering<'_> {
    /// Where a signal from this site may land first.
    pub(super) fn landing(&self, site: Option<SiteId>) -> Option<BlockId> {
        self.residual.handlers[self.residual.knowledge.sites[site?].handler?].landing
    }

    /// The blocks that can follow `block`, the likeliest last.
    pub(super) fn successors(&self, block: BlockId) -> SmallVec<[BlockId; 4]> {
        let (ops, end) = (&self.residual.blocks[block].ops, &self.residual.blocks[block].end);
        let mut successors: SmallVec<[BlockId; 4]> =
            self.outer_landings.get(&block).copied().into_iter().collect();
        successors.extend(ops.iter().filter_map(|op| self.landing(op.site)));
        successors.dedup();
        match *end {
            End::Jump(target) => successors.push(target),
            End::Branch { yes, no, site, .. } => {
                successors.extend(self.landing(site).into_iter().chain([no, yes]))
            }
            _ => {}
        }
        successors
    }

    pub(super) fn allocate(&self, function: FunctionId, order: &[BlockId]) -> Registers {
        let mut registers = Registers { count: 2, ..Registers::default() };
        registers.of.extend(self.residual.functions[function].closure.map(|closure| (closure, 0)));
        for (register, param) in (1..).zip(self.params(function)) {
            registers.of.insert(param, register);
            registers.count = register + 1;
        }
        let (mut clashes, mut likes) = (Related::new(), Related::new());
        let is_sparse =
            self.find_clashes(function, order, &mut registers, &mut clashes, &mut likes);
        if !is_sparse {
            registers.last_uses.clear();
        }
        for block in order.iter().map(|&block| &self.residual.blocks[block]) {
            let branched = if let End::Branch { dst, .. } = block.end { dst } else { None };
            for var in block.ops.iter().map(|op| op.dst).chain(branched) {
                let of = |related: &Related| -> SmallVec<[Register; 16]> {
                    related
                        .get(&var)
                        .into_iter()
                        .flatten()
                        .filter_map(|other| registers.of.get(other).copied())
                        .collect()
                };
                let taken = of(&clashes);
                let free = is_sparse.then(|| {
                    of(&likes).into_iter().chain(1..).find(|r| *r != 0 && !taken.contains(r))
                });
                let register =
                    *registers.of.entry(var).or_insert(free.flatten().unwrap_or(registers.count));
                registers.count = registers.count.max(register + 1);
            }
        }
        registers
    }

    /// Walks the function backwards. False if too many variables are alive at once.
    fn find_clashes(
        &self,
        function: FunctionId,
        order: &[BlockId],
        registers: &mut Registers,
        clashes: &mut Related,
        likes: &mut Related,
    ) -> bool {
        let knowledge = &self.residual.knowledge;
        let is_local = |&var: &Var| {
            knowledge.vars[var].function == function && knowledge.constant(var).is_none()
        };
        let mut alive_at: HashMap<BlockId, Vec<Var>> = HashMap::new();
        for &id in order.iter().rev() {
            let block = &self.residual.blocks[id];
            let mut alive: Vec<Var> = Vec::new();
            let include = |alive: &mut Vec<Var>, block: Option<BlockId>| {
                for var in block.and_then(|block| alive_at.get(&block)).into_iter().flatten() {
                    if !alive.contains(var) {
                        alive.push(*var);
                    }
                }
            };
            let (dst, site, next) = match block.end {
                End::Jump(target) => (None, None, [Some(target), None]),
                End::Branch { dst, yes, no, site, .. } => (dst, site, [Some(yes), Some(no)]),
                _ => (None, None, [None, None]),
            };
            next.into_iter().for_each(|next| include(&mut alive, next));
            let ops =
                block.ops.iter().map(|op| (Some(op.dst), op.site, self.operands(op), Some(op)));
            let steps = ops.chain([(dst, site, self.end_operands(&block.end), None)]);
            for (position, (dst, site, args, op)) in
                steps.collect::<Vec<_>>().into_iter().enumerate().rev()
            {
                let moved = op.filter(|op| matches!(op.kind, OpKind::Move)).map(|op| op.args[0]);
                if let Some(dst) = dst {
                    alive.retain(|&var| var != dst);
                    alive.iter().for_each(|&var| relate(clashes, dst, var));
                    moved.into_iter().for_each(|source| relate(likes, dst, source));
                }
                if op.is_some_and(
                    |op| matches!(op.kind, OpKind::Call { callee, .. } if callee == Some(function)),
                ) {
                    args[1..]
                        .iter()
                        .zip(self.params(function))
                        .for_each(|(&arg, param)| relate(likes, arg, param));
                }
                include(&mut alive, self.landing(site));
                for var in args.into_iter().filter(is_local) {
                    if !alive.contains(&var) {
                        alive.push(var);
                        registers.last_uses.insert((id, position, var));
                    }
                    if alive.len() > CROWD {
                        return false;
                    }
                }
            }
            include(&mut alive, self.outer_landings.get(&id).copied());
            alive_at.insert(id, alive);
        }
        true
    }
}
