//! Choosing an instruction for each operation.

use hashbrown::HashMap;

use super::registers::Registers;
use super::{Lowering, range};
use crate::machine::code::{Instruction as I, Label, Operand, Operands, Register, Unit};
use crate::machine::ir::{BlockId, End, FunctionId, Op, OpKind, SiteId, Var};
use crate::machine::primitive::{Effect, Primitive, Test};
use crate::rules::data::Repeat;
use crate::term::Term;

/// Writes a unit's code. Until `finish`, an instruction's label is the number of a block.
pub(super) struct Writer {
    unit: Unit,
    labels: Vec<Option<Label>>,
    constants: HashMap<Var, u32>,
}

/// The function being written.
struct Within<'a> {
    lowering: &'a Lowering<'a>,
    function: FunctionId,
    registers: Registers,
    /// The block and the position in it.
    at: (BlockId, usize),
}

fn push<T>(table: &mut Vec<T>, value: T) -> u32 {
    table.push(value);
    table.len() as u32 - 1
}

impl Writer {
    pub(super) fn new(blocks: usize) -> Self {
        // Constant 0 is for an instruction to name where it needs no operand.
        let unit = Unit {
            constants: vec![Term::NONE],
            ..Unit::default()
        };
        Self {
            unit,
            labels: vec![None; blocks],
            constants: HashMap::new(),
        }
    }

    pub(super) fn finish(mut self) -> (Unit, Vec<Option<Label>>) {
        for instruction in &mut self.unit.code {
            if let I::IfHead { no: label, .. }
            | I::IfShape { no: label, .. }
            | I::IfWord { no: label, .. }
            | I::IfEqual { no: label, .. }
            | I::IfLess { no: label, .. }
            | I::IfLessOrEqual { no: label, .. }
            | I::IfRange { no: label, .. }
            | I::IfAssigned { no: label, .. }
            | I::IfAssign { no: label, .. }
            | I::If { no: label, .. }
            | I::Jump { to: label }
            | I::Repeat { to: label, .. }
            | I::Call { entry: label, .. }
            | I::TailCall { entry: label, .. } = instruction
            {
                *label =
                    self.labels[*label as usize].expect("a block that is jumped to is written");
            }
        }
        (self.unit, self.labels)
    }

    fn emit(&mut self, within: &Within, instruction: I, site: Option<SiteId>) {
        self.unit.code.push(instruction);
        self.unit.places.push((site, within.registers.count));
    }

    fn operands(&mut self, within: &Within, vars: &[Var]) -> Vec<Operand> {
        let (residual, registers) = (within.lowering.residual, &within.registers);
        let captured = &within.lowering.captured[residual.functions[within.function].owner];
        let operand = |(index, &var): (usize, &Var)| {
            if let Some(value) = residual.knowledge.constant(var) {
                let index = *self
                    .constants
                    .entry(var)
                    .or_insert_with(|| push(&mut self.unit.constants, value.clone()));
                return Operand::new(Operand::CONSTANT, index);
            }
            let Some(&register) = registers.of.get(&var) else {
                let index = captured
                    .binary_search(&var)
                    .expect("a variable from outside is captured");
                return Operand::new(Operand::CAPTURED, index as u32);
            };
            let is_last = registers
                .last_uses
                .contains(&(within.at.0, within.at.1, var))
                && !vars[index + 1..]
                    .iter()
                    .any(|later| registers.of.get(later) == Some(&register));
            Operand::new(
                if is_last {
                    Operand::LAST_USE
                } else {
                    Operand::REGISTER
                },
                register,
            )
        };
        vars.iter().enumerate().map(operand).collect()
    }

    fn run(&mut self, operands: &[Operand]) -> Operands {
        let start = self.unit.operands.len() as u32;
        self.unit.operands.extend(operands);
        Operands {
            start,
            len: operands.len() as u32,
        }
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
        let mut within = Within {
            lowering,
            function,
            registers,
            at: (BlockId(0), 0),
        };
        for (index, &id) in order.iter().enumerate() {
            self.labels[id] = Some(self.unit.code.len() as Label);
            let block = &lowering.residual.blocks[id];
            let is_tail = |op: &&Op| {
                matches!((&op.kind, &block.end), (OpKind::Call { .. }, End::Return(result, _)) if *result == op.dst)
                    && lowering.landing(op.site).is_none()
            };
            let is_tail_call = has_tail_calls && block.ops.last().filter(is_tail).is_some();
            let mut position = 0;
            while position < block.ops.len() {
                within.at = (id, position);
                let fields = self.fields(&within, &block.ops[position..]);
                if fields == 0 {
                    self.op(
                        &within,
                        &block.ops[position],
                        is_tail_call && position + 1 == block.ops.len(),
                    );
                }
                position += fields.max(1);
            }
            within.at = (id, position);
            if !is_tail_call {
                self.end(&within, &block.end, order.get(index + 1).copied());
            }
        }
    }

    /// Writes a run of `Field`s of one value as one instruction. Gives how many it took.
    fn fields(&mut self, within: &Within, ops: &[Op]) -> usize {
        let mut dsts = Vec::new();
        let mut taken = 0;
        for op in ops.iter().take_while(|op| op.args == ops[0].args) {
            let OpKind::Primitive(Primitive::Field(index)) = op.kind else {
                break;
            };
            if (index as usize) < dsts.len() || index as usize > dsts.len() + 4 {
                break;
            }
            dsts.resize(index as usize, Operand::new(Operand::CONSTANT, 0));
            dsts.push(Operand::new(
                Operand::REGISTER,
                within.registers.of[&op.dst],
            ));
            taken += 1;
        }
        if taken < 2 {
            return 0;
        }
        let instruction = I::Fields {
            src: self.operands(within, &ops[0].args)[0],
            dsts: self.run(&dsts),
        };
        self.emit(within, instruction, None);
        taken
    }

    fn op(&mut self, within: &Within, op: &Op, is_tail: bool) {
        let (dst, size) = (within.registers.of[&op.dst], within.registers.count);
        let args = self.operands(within, &within.lowering.operands(op));
        let instruction = match (&op.kind, &args[..]) {
            (OpKind::Move, &[src]) if src.register() == Some(dst) => return,
            (OpKind::Move, &[src]) => I::Move { dst, src },
            (OpKind::Primitive(primitive), _) => self.primitive(dst, primitive, &args),
            (&OpKind::Effect(effect), _) => match effect {
                Effect::Get(entity) => I::Get { dst, entity },
                _ => I::Effect {
                    dst,
                    effect: push(&mut self.unit.effects, effect),
                    args: self.run(&args),
                },
            },
            (OpKind::Closure(function), _) => I::Closure {
                dst,
                function: function.0,
                captured: self.run(&args),
            },
            (
                &OpKind::Call {
                    callee: None,
                    single,
                },
                &[closure, given],
            ) if is_tail => I::TailEnact {
                closure,
                given,
                size,
                single,
            },
            (
                &OpKind::Call {
                    callee: None,
                    single,
                },
                &[closure, given],
            ) => I::Enact {
                dst,
                closure,
                given,
                size,
                single,
            },
            (
                &OpKind::Call {
                    callee: Some(callee),
                    single,
                },
                _,
            ) => {
                let function = &within.lowering.residual.functions[callee];
                let entry = function
                    .entry
                    .expect("a function that is called is specialised")
                    .0;
                let is_own = callee == within.function
                    && (function.closure.is_none() || args[0].register() == Some(0));
                self.unit.reach = self.unit.reach.max(size as usize + args.len() + 2);
                match (is_tail, is_own) {
                    (true, true) => I::Repeat {
                        moves: self.run(&shuffle(&args[1..], size)),
                        to: entry,
                        single,
                    },
                    (true, false) => I::TailCall {
                        entry,
                        args: self.run(&args),
                        size,
                        single,
                    },
                    (false, _) => I::Call {
                        dst,
                        entry,
                        args: self.run(&args),
                        size,
                        single,
                    },
                }
            }
            (&OpKind::SetContext(entity), &[src]) => I::SetContext { entity, src },
            (&OpKind::GetContext(entity), _) => I::GetContext { dst, entity },
            (OpKind::Caught, _) => I::Caught { dst },
            _ => unreachable!("an operation has the operands of its kind"),
        };
        self.emit(within, instruction, op.site);
    }

    fn primitive(&mut self, dst: Register, primitive: &Primitive, args: &[Operand]) -> I {
        match (primitive, args) {
            (&Primitive::Field(index), &[src]) => I::Field { dst, src, index },
            (Primitive::Trim(1, 0), &[src]) => I::Rest { dst, src },
            (&Primitive::Build(head), _) => I::Build {
                dst,
                head,
                args: self.run(args),
            },
            (Primitive::Splice(head, is_holder), &[first, rest])
                if **is_holder == [false, true] =>
            {
                I::Cons {
                    dst,
                    head: *head,
                    first,
                    rest,
                }
            }
            (Primitive::Add, &[left, right]) => I::Add { dst, left, right },
            (Primitive::Subtract, &[left, right]) => I::Subtract { dst, left, right },
            (Primitive::Multiply, &[left, right]) => I::Multiply { dst, left, right },
            (&Primitive::Native(body, Repeat::One), _) => I::Native {
                dst,
                body,
                args: self.run(args),
            },
            _ => I::Primitive {
                dst,
                primitive: push(&mut self.unit.primitives, primitive.clone()),
                args: self.run(args),
            },
        }
    }

    fn end(&mut self, within: &Within, end: &End, next: Option<BlockId>) {
        let args = self.operands(within, &within.lowering.end_operands(end));
        let (instruction, site) = match *end {
            End::Jump(target) if Some(target) == next => return,
            End::Jump(target) => (I::Jump { to: target.0 }, None),
            End::Branch {
                ref test,
                dst,
                yes,
                no,
                site,
                ..
            } => {
                let dst = dst.map_or(0, |dst| within.registers.of[&dst]);
                let test = self.test(test, &args, dst, no.0);
                self.emit(within, test, site);
                return self.end(within, &End::Jump(yes), next);
            }
            End::Return(var, site) => {
                let is_checked = !within.lowering.residual.knowledge.vars[var].is_single;
                (
                    I::Return {
                        src: args[0],
                        size: within.registers.count,
                        is_checked,
                    },
                    Some(site),
                )
            }
            End::Raise(signal, _, site) => (
                I::Raise {
                    signal,
                    src: args[0],
                },
                Some(site),
            ),
            End::Stuck(_, site) => (
                I::Stuck {
                    args: self.run(&args),
                },
                Some(site),
            ),
            End::Open => unreachable!("every path is ended"),
        };
        self.emit(within, instruction, site);
    }

    /// A `dst` of 0 means that the test has no result.
    fn test(&mut self, test: &Test, args: &[Operand], dst: Register, no: Label) -> I {
        match (test, args) {
            (&Test::Head(head), &[src]) => I::IfHead { src, head, no },
            (&Test::Shape(head, len), &[src]) => I::IfShape { src, head, len, no },
            (Test::Is(value), &[src]) if value.node().is_none() => I::IfWord {
                src,
                word: value.word(),
                no,
            },
            (Test::Is(value), &[left]) => {
                let right = Operand::new(
                    Operand::CONSTANT,
                    push(&mut self.unit.constants, value.clone()),
                );
                I::IfEqual { left, right, no }
            }
            (Test::Equal, &[left, right]) => I::IfEqual { left, right, no },
            (Test::Less, &[left, right]) => I::IfLess { left, right, no },
            (Test::LessOrEqual, &[left, right]) => I::IfLessOrEqual { left, right, no },
            (Test::HasType(ty), &[src]) if let Some((low, high)) = range(ty) => I::IfRange {
                src,
                range: push(&mut self.unit.ranges, (low, high, ty.clone())),
                no,
            },
            (Test::Assigned, &[variable]) => I::IfAssigned { dst, variable, no },
            (Test::Assign, &[variable, value]) => I::IfAssign {
                variable,
                value,
                no,
            },
            _ => I::If {
                dst,
                test: push(&mut self.unit.tests, test.clone()),
                args: self.run(args),
                no,
            },
        }
    }
}

/// Pairs of a register and an operand that, done in turn, put `args` in the registers from 1 on.
fn shuffle(args: &[Operand], spare: Register) -> Vec<Operand> {
    let copied = |arg: Operand| {
        arg.register()
            .map_or(arg, |register| Operand::new(Operand::REGISTER, register))
    };
    let mut left: Vec<(Register, Operand)> = (1..)
        .zip(args.iter().map(|&arg| copied(arg)))
        .filter(|(dst, src)| src.register() != Some(*dst))
        .collect();
    let mut moves = Vec::new();
    while !left.is_empty() {
        let is_read = |left: &[(Register, Operand)], register| {
            left.iter().any(|(_, src)| src.register() == Some(register))
        };
        let (dst, src) = match left.iter().position(|&(dst, _)| !is_read(&left, dst)) {
            Some(free) => left.swap_remove(free),
            None => {
                let saved = left[0].0;
                let readers = left
                    .iter_mut()
                    .filter(|(_, src)| src.register() == Some(saved));
                readers.for_each(|(_, src)| *src = Operand::new(Operand::REGISTER, spare));
                (spare, Operand::new(Operand::REGISTER, saved))
            }
        };
        let stays = |register: Register| {
            register != spare
                && args
                    .get(register as usize - 1)
                    .is_some_and(|arg| arg.register() == Some(register))
        };
        let taken = src
            .register()
            .filter(|&register| register != 0 && !is_read(&left, register) && !stays(register));
        moves.extend([
            Operand::new(Operand::REGISTER, dst),
            taken.map_or(src, |register| Operand::new(Operand::LAST_USE, register)),
        ]);
    }
    moves
}
