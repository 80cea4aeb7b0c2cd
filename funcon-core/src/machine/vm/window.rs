//! Unchecked access to what an instruction names. `docs/performance.md` has what that gains.
//!
//! It is sound because of two facts. `lower::writer` makes every label, run of operands and
//! constant within its unit, and every register within the unit's `reach` of its function's
//! first. And `Window::new` and `Window::shift` check that so many registers are there. The
//! methods here must be given only the fields of instructions that `Window::instruction` gave.

use std::marker::PhantomData;

use smallvec::SmallVec;

use crate::machine::code::{Instruction, Operand, Operands, Register, Unit};
use crate::term::Term;

pub(super) type Values = SmallVec<[Term; 4]>;

/// A unit's code, and the stack of registers as the running function sees it.
pub(super) struct Window<'a, 'u> {
    /// The running function's first register.
    frame: *mut Term,
    stack: *mut Term,
    /// The highest base that leaves `reach` registers.
    last_base: usize,
    code: *const Instruction,
    operands: *const Operand,
    constants: *const Term,
    borrows: PhantomData<(&'a mut [Term], &'u Unit)>,
}

impl<'a, 'u> Window<'a, 'u> {
    #[inline(always)]
    pub(super) fn new(registers: &'a mut [Term], base: usize, unit: &'u Unit) -> Self {
        let last_base = registers.len().checked_sub(unit.reach).expect("room was made");
        let (code, operands, constants) =
            (unit.code.as_ptr(), unit.operands.as_ptr(), unit.constants.as_ptr());
        let stack = registers.as_mut_ptr();
        let mut window = Self {
            frame: stack,
            stack,
            last_base,
            code,
            operands,
            constants,
            borrows: PhantomData,
        };
        window.shift(base);
        window
    }

    /// Whether a function can run at `base`.
    #[inline(always)]
    pub(super) fn has_room(&self, base: usize) -> bool {
        base <= self.last_base
    }

    #[inline(always)]
    pub(super) fn shift(&mut self, base: usize) {
        assert!(self.has_room(base));
        // SAFETY: `base` is within the stack.
        self.frame = unsafe { self.stack.add(base) };
    }

    /// `pc` is a label of the unit, or follows an instruction that can go on.
    #[inline(always)]
    pub(super) fn instruction(&self, pc: usize) -> &'u Instruction {
        // SAFETY: see the module's text. A unit's last instruction never goes on.
        unsafe { &*self.code.add(pc) }
    }

    #[inline(always)]
    pub(super) fn operands(&self, run: Operands) -> &'u [Operand] {
        // SAFETY: see the module's text.
        unsafe {
            std::slice::from_raw_parts(self.operands.add(run.start as usize), run.len as usize)
        }
    }

    #[inline(always)]
    fn register(&mut self, index: usize) -> &mut Term {
        // SAFETY: see the module's text.
        unsafe { &mut *self.frame.add(index) }
    }

    #[inline(always)]
    pub(super) fn get(&self, operand: Operand) -> &Term {
        // SAFETY: see the module's text. What a closure captured is checked.
        unsafe {
            match operand.kind() {
                Operand::CAPTURED => (*self.frame).captured(operand.index()),
                kind => &*if kind == Operand::CONSTANT { self.constants } else { self.frame }
                    .add(operand.index()),
            }
        }
    }

    #[inline(always)]
    pub(super) fn take(&mut self, operand: Operand) -> Term {
        if operand.kind() == Operand::LAST_USE {
            std::mem::replace(self.register(operand.index()), Term::NONE)
        } else {
            self.get(operand).clone()
        }
    }

    #[inline(always)]
    pub(super) fn set(&mut self, register: Register, value: Term) {
        drop(std::mem::replace(self.register(register as usize), value));
    }

    #[inline(always)]
    pub(super) fn values(&mut self, operands: &[Operand]) -> Values {
        let mut values = Values::new();
        for &operand in operands {
            values.push(self.take(operand));
        }
        values
    }

    #[inline(always)]
    pub(super) fn smalls(&self, left: Operand, right: Operand) -> Option<(i64, i64)> {
        self.get(left).as_small().zip(self.get(right).as_small())
    }

    /// Puts the arguments of a node in registers.
    #[inline(always)]
    pub(super) fn unpack(&mut self, src: Operand, dsts: Operands) {
        let (whole, dsts) = (self.take(src), self.operands(dsts));
        let flat;
        let args = match whole.short_args() {
            Some(args) => args,
            None => {
                flat = first_args(&whole, dsts.len());
                &flat
            }
        };
        for (dst, arg) in dsts.iter().zip(args) {
            if let Some(dst) = dst.register() {
                self.set(dst, arg.clone());
            }
        }
    }

    /// Lets go of the nodes in the first `size` registers.
    #[inline(always)]
    pub(super) fn clear(&mut self, size: u32) {
        for index in 0..size as usize {
            if self.register(index).node().is_some() {
                self.set(index as Register, Term::NONE);
            }
        }
    }

    /// Puts a value in a register above the running function's, which holds no node.
    #[inline(always)]
    pub(super) fn put(&mut self, register: usize, value: Term) {
        std::mem::forget(std::mem::replace(self.register(register), value));
    }

    /// Puts the operands in the registers from `first` on, as `put` does.
    #[inline(always)]
    pub(super) fn pass(&mut self, operands: Operands, first: u32) {
        for (register, &operand) in (first as usize..).zip(self.operands(operands)) {
            let value = self.take(operand);
            self.put(register, value);
        }
    }

    /// Moves `count` values down from `first` to the start, where no node is.
    #[inline(always)]
    pub(super) fn lower(&mut self, first: u32, count: u32) {
        for index in 0..count as usize {
            let value = std::mem::replace(self.register(first as usize + index), Term::NONE);
            self.put(index, value);
        }
    }
}

#[inline(never)]
fn first_args(holder: &Term, count: usize) -> Values {
    holder.args().take(count).cloned().collect()
}
