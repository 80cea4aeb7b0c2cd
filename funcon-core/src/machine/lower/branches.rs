//! Choosing instructions for the ends of blocks, and skipping the tests that small integers pass.

use super::range;
use super::writer::{Within, Writer, push};
use crate::machine::code::{Instruction as I, Jump, Label, Operand, Register};
use crate::machine::ir::{BlockId, End, Op, Var};
use crate::machine::primitive::Test;
use crate::term::{Symbol, Term};

const LESS: u8 = 1;
const EQUAL: u8 = 2;

/// Whether every small integer passes the test.
fn accepts_every_small(test: &Test) -> bool {
    let is_wide = |(low, high)| low <= i64::MIN / 2 && high >= i64::MAX / 2;
    *test == Test::Head(Symbol::INTEGER)
        || matches!(test, Test::HasType(ty) if range(ty).is_some_and(is_wide))
}

impl Within<'_> {
    /// The test that comes straight after `op` and is of its result, with its two ways.
    fn test_of_result(&self, op: &Op) -> Option<(&Test, BlockId, BlockId)> {
        let block = &self.lowering.residual.blocks[self.at.0];
        let End::Branch { test, args, yes, no, .. } = &block.end else {
            return None;
        };
        (self.at.1 + 1 == block.ops.len() && args[..] == [op.dst]).then_some((test, *yes, *no))
    }

    /// Where to go on from `op` if its result is a small integer.
    pub(super) fn past_range(&self, op: &Op) -> Option<Label> {
        self.test_of_result(op)
            .filter(|(test, ..)| accepts_every_small(test))
            .map(|(_, yes, _)| yes.0)
    }

    /// Where to go on from `op` if it has a result.
    pub(super) fn past_presence(&self, op: &Op) -> Option<Label> {
        self.test_of_result(op)
            .filter(|(test, ..)| **test == Test::Is(Term::NONE))
            .map(|(.., no)| no.0)
    }

    /// The comparison that `end` comes to if the values that it tests first are small integers.
    fn comparison<'e>(
        &'e self,
        mut end: &'e End,
    ) -> Option<(&'e Test, &'e [Var], BlockId, BlockId)> {
        let mut assumed = Vec::new();
        loop {
            let End::Branch { test, args, yes, no, .. } = end else {
                return None;
            };
            let next = &self.lowering.residual.blocks[*yes];
            match test {
                Test::Less | Test::LessOrEqual => {}
                Test::Equal if !assumed.is_empty() => {}
                Test::Is(value) if !assumed.is_empty() && value.as_small().is_some() => {}
                _ if accepts_every_small(test) && next.ops.is_empty() && assumed.len() < 2 => {
                    assumed.push(args[0]);
                    end = &next.end;
                    continue;
                }
                _ => return None,
            }
            return assumed.iter().all(|var| args.contains(var)).then_some((test, args, *yes, *no));
        }
    }
}

impl Writer {
    pub(super) fn end(&mut self, within: &Within, end: &End, next: Option<BlockId>) {
        let args = self.operands(within, &within.lowering.end_operands(end));
        let (instruction, site) = match *end {
            End::Jump(target) if Some(target) == next => return,
            End::Jump(target) => (I::Jump { to: target.0 }, None),
            End::Branch { ref test, dst, yes, no, site, .. } => {
                self.compare_smalls(within, end);
                let when = Some(no) == next && dst.is_none();
                let (taken, other) = if when { (yes, no) } else { (no, yes) };
                let dst = dst.map_or(0, |dst| within.register(dst));
                if let (Test::Lookup | Test::Contains, &[map, key]) = (test, &args[..]) {
                    self.emit(within, I::Lookup { dst, map, key, yes: yes.0 }, None);
                }
                let test = self.test(test, &args, dst, Jump { when, to: taken.0 });
                self.emit(within, test, site);
                return self.end(within, &End::Jump(other), next);
            }
            End::Return(var, site) => {
                let is_checked = !within.lowering.residual.knowledge.vars[var].is_single;
                (I::Return { src: args[0], size: within.size(), is_checked }, Some(site))
            }
            End::Raise(signal, _, site) => (I::Raise { signal, src: args[0] }, Some(site)),
            End::Stuck(_, site) => (I::Stuck { args: self.run(&args) }, Some(site)),
            End::Guard(assumption) => (I::Guard { assumption }, None),
            End::Open => unreachable!("every path is ended"),
        };
        self.emit(within, instruction, site);
    }

    fn compare_smalls(&mut self, within: &Within, end: &End) {
        let Some((test, vars, yes, no)) = within.comparison(end) else {
            return;
        };
        let args = self.operands(within, vars);
        let (right, accepts) = match test {
            Test::Is(value) => (self.constant(value), EQUAL),
            Test::Less => (args[1], LESS),
            Test::LessOrEqual => (args[1], LESS | EQUAL),
            _ => (args[1], EQUAL),
        };
        self.emit(within, I::Compare { left: args[0], right, accepts, yes: yes.0, no: no.0 }, None);
    }

    fn test(&mut self, test: &Test, args: &[Operand], dst: Register, jump: Jump) -> I {
        match (test, args) {
            (&Test::Head(head), &[src]) => I::IfHead { src, head, jump },
            (&Test::Shape(head, len), &[src]) if let Ok(len) = len.try_into() => {
                I::IfShape { src, head, len, jump }
            }
            (Test::Is(value), &[src]) if value.node().is_none() => {
                I::IfWord { src, word: value.word(), jump }
            }
            (Test::Is(value), &[left]) => I::IfEqual { left, right: self.constant(value), jump },
            (&Test::Length(len), &[src]) => I::IfLength { src, least: len, most: len, jump },
            (&Test::AtLeast(least), &[src]) => I::IfLength { src, least, most: u32::MAX, jump },
            (Test::Equal, &[left, right]) => I::IfEqual { left, right, jump },
            (Test::HasType(ty), &[src]) if let Some((low, high)) = range(ty) => I::IfRange {
                src,
                range: push(&mut self.unit.ranges, (low, high, ty.clone())),
                jump,
            },
            (Test::Assigned, &[variable]) => I::IfAssigned { dst, variable, no: jump.to },
            (Test::Assign, &[variable, value]) => I::IfAssign { variable, value, jump },
            _ => I::If {
                dst,
                test: push(&mut self.unit.tests, test.clone()),
                args: self.run(args),
                when: jump.when,
                to: jump.to,
            },
        }
    }
}
