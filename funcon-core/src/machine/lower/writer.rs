//! Writing a function's instructions in order, with their operands and labels.
//!
//! The machine does not check registers, constants or labels as it runs. All of them are made
//! here, and are checked as they are made.

use hashbrown::HashMap;

use super::Lowering;
use super::registers::Registers;
use crate::machine::code::{Instruction, Label, Operand, Operands, Register, Unit};
use crate::machine::ir::{BlockId, End, FunctionId, Op, OpKind, SiteId, Var};
use crate::term::Term;

/// Writes a unit's code. Until `finish`, a label is an index into `labels`, whose first entries
/// are those of the blocks.
pub(super) struct Writer {
    pub(super) unit: Unit,
    labels: Vec<Option<Label>>,
    constants: HashMap<Var, u32>,
}

/// The function being written.
pub(super) struct Within<'a> {
    pub(super) lowering: &'a Lowering<'a>,
    pub(super) function: FunctionId,
    registers: Registers,
    /// The block and the position in it.
    pub(super) at: (BlockId, usize),
    /// Whether the block is reached only from the instruction before it.
    pub(super) is_fallen_into: bool,
}

pub(super) fn push<T>(table: &mut Vec<T>, value: T) -> u32 {
    table.push(value);
    table.len() as u32 - 1
}

impl Within<'_> {
    pub(super) fn size(&self) -> u32 {
        self.registers.count
    }

    pub(super) fn register(&self, var: Var) -> Register {
        let register = self.registers.of[&var];
        assert!(register < self.size());
        register
    }
}

impl Writer {
    pub(super) fn new(blocks: usize) -> Self {
        // Constant 0 is for an instruction to name where it needs no operand.
        let unit = Unit { constants: vec![Term::NONE], ..Unit::default() };
        Self { unit, labels: vec![None; blocks], constants: HashMap::new() }
    }

    pub(super) fn finish(mut self) -> (Unit, Vec<Option<Label>>) {
        // Nothing can run off the end.
        let args = self.run(&[]);
        self.unit.code.push(Instruction::Stuck { args });
        self.unit.places.push((None, 0));
        for label in self.unit.code.iter_mut().flat_map(Instruction::labels) {
            *label = self.labels[*label as usize].expect("a block that is jumped to is written");
        }
        let jumps: Vec<_> = self
            .unit
            .code
            .iter()
            .map(|at| if let Instruction::Jump { to } = *at { Some(to) } else { None })
            .collect();
        for label in self.unit.code.iter_mut().flat_map(Instruction::labels) {
            *label = jumps[*label as usize].unwrap_or(*label);
        }
        (self.unit, self.labels)
    }

    pub(super) fn emit(&mut self, within: &Within, instruction: Instruction, site: Option<SiteId>) {
        self.unit.code.push(instruction);
        self.unit.places.push((site, within.size()));
    }

    /// The label of the instruction after the next `count`, which are about to be written.
    pub(super) fn after(&mut self, count: usize) -> Label {
        push(&mut self.labels, Some((self.unit.code.len() + count) as Label))
    }

    pub(super) fn constant(&mut self, value: &Term) -> Operand {
        Operand::new(Operand::CONSTANT, push(&mut self.unit.constants, value.clone()))
    }

    pub(super) fn operands(&mut self, within: &Within, vars: &[Var]) -> Vec<Operand> {
        let (residual, registers) = (within.lowering.residual, &within.registers);
        let captured = &within.lowering.captured[residual.functions[within.function].owner];
        let operand = |(index, &var): (usize, &Var)| {
            if let Some(value) = residual.knowledge.constant(var) {
                let index = *self
                    .constants
                    .entry(var)
                    .or_insert_with(|| push(&mut self.unit.constants, value.clone()));
                return Operand::new(Operand::CONSTANT, index);
            } else if !registers.of.contains_key(&var) {
                let index =
                    captured.binary_search(&var).expect("a variable from outside is captured");
                return Operand::new(Operand::CAPTURED, index as u32);
            }
            let is_last = registers.last_uses.contains(&(within.at.0, within.at.1, var))
                && !vars[index + 1..].contains(&var);
            Operand::new(
                if is_last { Operand::LAST_USE } else { Operand::REGISTER },
                within.register(var),
            )
        };
        vars.iter().enumerate().map(operand).collect()
    }

    pub(super) fn run(&mut self, operands: &[Operand]) -> Operands {
        let start = self.unit.operands.len() as u32;
        self.unit.operands.extend(operands);
        Operands { start, len: operands.len() as u32 }
    }

    pub(super) fn function(
        &mut self,
        lowering: &Lowering,
        function: FunctionId,
        order: &[BlockId],
        has_tail_calls: bool,
    ) {
        let registers = lowering.allocate(function, order);
        // A call fills the next frame before it is entered. `Repeat` borrows its first register.
        self.unit.reach = self.unit.reach.max(registers.count as usize + 2);
        let mut ways_in: HashMap<BlockId, usize> = HashMap::new();
        order
            .iter()
            .flat_map(|&id| lowering.successors(id))
            .for_each(|id| *ways_in.entry(id).or_default() += 1);
        let mut within =
            Within { lowering, function, registers, at: (BlockId(0), 0), is_fallen_into: false };
        for (index, &id) in order.iter().enumerate() {
            self.labels[id] = Some(self.unit.code.len() as Label);
            let block = &lowering.residual.blocks[id];
            let before =
                index.checked_sub(1).map(|index| &lowering.residual.blocks[order[index]].end);
            within.is_fallen_into = ways_in.get(&id) == Some(&1)
                && matches!(before, Some(End::Branch { yes, .. }) if *yes == id);
            let is_tail = |op: &&Op| {
                matches!((&op.kind, &block.end), (OpKind::Call { .. }, End::Return(result, _)) if *result == op.dst)
                    && lowering.landing(op.site).is_none()
            };
            let ends_in_tail_call = has_tail_calls && block.ops.last().filter(is_tail).is_some();
            within.at = (id, 0);
            while within.at.1 < block.ops.len() {
                let is_tail_call = ends_in_tail_call && within.at.1 + 1 == block.ops.len();
                within.at.1 += self.ops(&mut within, is_tail_call);
            }
            if !ends_in_tail_call {
                self.end(&within, &block.end, order.get(index + 1).copied());
            }
        }
    }
}
