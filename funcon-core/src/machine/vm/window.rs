//! What the operands of an instruction name.

use smallvec::SmallVec;

use crate::machine::code::Operand;
use crate::term::Term;

pub(super) type Values = SmallVec<[Term; 4]>;

/// The registers of the running function and those above, and its unit's constants.
pub(super) struct Window<'a> {
    registers: &'a mut [Term],
    constants: &'a [Term],
}

impl<'a> Window<'a> {
    #[inline(always)]
    pub(super) fn new(registers: &'a mut [Term], constants: &'a [Term]) -> Self {
        Self {
            registers,
            constants,
        }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.registers.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, operand: Operand) -> &Term {
        match operand.kind() {
            Operand::CONSTANT => &self.constants[operand.index()],
            Operand::CAPTURED => self.registers[0].captured(operand.index()),
            _ => &self.registers[operand.index()],
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, operand: Operand) -> Term {
        if operand.kind() == Operand::LAST_USE {
            std::mem::replace(&mut self.registers[operand.index()], Term::NONE)
        } else {
            self.get(operand).clone()
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: u32, value: Term) {
        drop(std::mem::replace(
            &mut self.registers[register as usize],
            value,
        ));
    }

    #[inline(always)]
    pub(super) fn values(&mut self, operands: &[Operand]) -> Values {
        let mut values = Values::new();
        operands
            .iter()
            .for_each(|&operand| values.push(self.take(operand)));
        values
    }

    #[inline(always)]
    pub(super) fn smalls(&self, left: Operand, right: Operand) -> Option<(i64, i64)> {
        Some((self.get(left).as_small()?, self.get(right).as_small()?))
    }

    /// Lets go of the nodes in the first `size` registers.
    #[inline(always)]
    pub(super) fn clear(&mut self, size: u32) {
        for register in &mut self.registers[..size as usize] {
            if register.node().is_some() {
                drop(std::mem::replace(register, Term::NONE));
            }
        }
    }

    /// Puts the operands in the registers from `first` on, which hold no node.
    #[inline(always)]
    pub(super) fn pass(&mut self, operands: &[Operand], first: u32) {
        for (register, &operand) in (first as usize..).zip(operands) {
            let value = self.take(operand);
            std::mem::forget(std::mem::replace(&mut self.registers[register], value));
        }
    }

    /// Moves `count` values down from `first` to the start, where no node is.
    #[inline(always)]
    pub(super) fn lower(&mut self, first: u32, count: u32) {
        (0..count as usize).for_each(|index| self.registers.swap(index, first as usize + index));
    }
}
