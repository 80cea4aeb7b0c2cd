//! Choosing instructions for operations.

use super::writer::{Within, Writer, push};
use crate::machine::code::{Instruction as I, Jump, Operand, Register};
use crate::machine::ir::{FunctionId, Op, OpKind};
use crate::machine::primitive::{Effect, Primitive, Quick, Write};
use crate::machine::store::Store;
use crate::rules::data::Repeat;
use crate::term::{Symbol, Term};

impl Writer {
    /// Writes the operation at `within.at`, with any that follow and join it. Gives how many.
    pub(super) fn ops(&mut self, within: &mut Within, is_tail_call: bool) -> usize {
        let (block, start) = within.at;
        let ops = &within.lowering.residual.blocks[block].ops[start..];
        let field = |op: &Op| match op.kind {
            OpKind::Primitive(Primitive::Field(index)) if op.args == ops[0].args => {
                Some(index as usize)
            }
            _ => None,
        };
        let mut dsts = Vec::new();
        let mut count = 0;
        while let Some(index) = ops
            .get(count)
            .and_then(field)
            .filter(|index| (dsts.len()..dsts.len() + 8).contains(index))
        {
            dsts.resize(index, Operand::new(Operand::CONSTANT, 0));
            dsts.push(Operand::new(Operand::REGISTER, within.register(ops[count].dst)));
            count += 1;
        }
        if count == 0 {
            self.op(within, &ops[0], is_tail_call);
            return 1;
        }
        let is_rest = |op: &&Op| {
            matches!(op.kind, OpKind::Primitive(Primitive::Trim(1, 0))) && op.args == ops[0].args
        };
        let rest = ops.get(1).filter(is_rest).filter(|_| dsts.len() == 1);
        count += usize::from(rest.is_some());
        // The value may be taken only if the last of these is its last use.
        within.at.1 = start + count - 1;
        let (src, dst) = (self.operands(within, &ops[0].args)[0], within.register(ops[0].dst));
        within.at.1 = start;
        let instruction = match (rest, self.unit.code.last()) {
            (Some(rest), _) => I::Uncons { first: dst, rest: within.register(rest.dst), src },
            (
                None,
                Some(&I::IfShape { src: tested, head, len, jump: Jump { when: false, to } }),
            ) if start == 0
                && within.is_fallen_into
                && (tested == src
                    || tested.register().is_some_and(|r| src.register() == Some(r))) =>
            {
                self.unit.code.pop();
                self.unit.places.pop();
                I::Unpack { src, head, len, dsts: self.run(&dsts), no: to }
            }
            _ if count == 1 => I::Field { dst, src, index: dsts.len() as u32 - 1 },
            _ => I::Fields { src, dsts: self.run(&dsts) },
        };
        self.emit(within, instruction, None);
        count
    }

    fn op(&mut self, within: &Within, op: &Op, is_tail_call: bool) {
        let (dst, size) = (within.register(op.dst), within.size());
        let args = self.operands(within, &within.lowering.operands(op));
        let instruction = match (&op.kind, &args[..]) {
            (OpKind::Move, &[src]) if src.register() == Some(dst) => return,
            (OpKind::Move, &[src]) => I::Move { dst, src },
            (OpKind::Primitive(primitive), _) => self.primitive(within, op, primitive, &args),
            (&OpKind::Effect(Effect::Get(entity)), _) => I::Get { dst, entity },
            (&OpKind::Effect(Effect::Now(Write::Set(entity))), &[src])
                if !Store::is_for(entity) =>
            {
                I::Set { entity, src }
            }
            (&OpKind::Effect(effect), _) => {
                let constant = |var| within.lowering.residual.knowledge.constant(var);
                if matches!(effect, Effect::Allocate)
                    && constant(op.args[0]) == Some(&Term::constant(Symbol::VALUES))
                {
                    let done = self.after(2);
                    self.emit(within, I::Allocate { dst, value: args[1], done }, None);
                }
                I::Effect {
                    dst,
                    effect: push(&mut self.unit.effects, effect),
                    args: self.run(&args),
                }
            }
            (OpKind::Closure(function), _) => {
                I::Closure { dst, function: function.0, captured: self.run(&args) }
            }
            (&OpKind::Call { callee: None, single }, &[closure, given]) if is_tail_call => {
                I::TailEnact { closure, given, size, single }
            }
            (&OpKind::Call { callee: None, single }, &[closure, given]) => {
                I::Enact { dst, closure, given, size, single }
            }
            (&OpKind::Call { callee: Some(callee), single }, _) => {
                self.call(within, callee, &args, (!is_tail_call).then_some(dst), single)
            }
            (&OpKind::SetContext(entity), &[src]) => I::SetContext { entity, src },
            (&OpKind::GetContext(entity), _) => I::GetContext { dst, entity },
            (OpKind::Caught, _) => I::Caught { dst },
            _ => unreachable!("an operation has the operands of its kind"),
        };
        self.emit(within, instruction, op.site);
    }

    /// A call with no `dst` is a tail call.
    fn call(
        &mut self,
        within: &Within,
        callee: FunctionId,
        args: &[Operand],
        dst: Option<Register>,
        single: bool,
    ) -> I {
        let (function, size) = (&within.lowering.residual.functions[callee], within.size());
        let entry = function.entry.expect("a function that is called is specialised").0;
        let first = u8::from(function.closure.is_none());
        self.unit.reach = self.unit.reach.max(size as usize + args.len());
        match dst {
            Some(dst) => {
                I::Call { dst, entry, args: self.run(&args[first.into()..]), size, first, single }
            }
            None if callee == within.function && (first == 1 || args[0].register() == Some(0)) => {
                I::Repeat { moves: self.run(&shuffle(&args[1..], size)), to: entry, single }
            }
            None => I::TailCall { entry, args: self.run(args), size, single },
        }
    }

    fn primitive(
        &mut self,
        within: &Within,
        op: &Op,
        primitive: &Primitive,
        args: &[Operand],
    ) -> I {
        let dst = within.register(op.dst);
        let quick = match *primitive {
            Primitive::Native(_, _, quick) => quick,
            Primitive::Index => Some(Quick::Index),
            _ => None,
        };
        if let (Some(quick), &[.., left, right]) = (quick, args) {
            let done = within.past_presence(op).unwrap_or_else(|| self.after(2));
            self.emit(within, I::Quick { quick, dst, left, right, done }, None);
        }
        let mut if_small = || within.past_range(op).unwrap_or_else(|| self.after(1));
        match (primitive, args) {
            (Primitive::Add, &[left, right]) => I::Add { dst, left, right, if_small: if_small() },
            (Primitive::Subtract, &[left, right]) => {
                I::Subtract { dst, left, right, if_small: if_small() }
            }
            (Primitive::Multiply, &[left, right]) => {
                I::Multiply { dst, left, right, if_small: if_small() }
            }
            (Primitive::Trim(1, 0), &[src]) => I::Rest { dst, src },
            (&Primitive::Build(head), _) => I::Build { dst, head, args: self.run(args) },
            (Primitive::Splice(head, is_holder), &[first, rest])
                if **is_holder == [false, true] =>
            {
                I::Cons { dst, head: *head, first, rest }
            }
            (&Primitive::Splice(head, _), &[src]) => I::Rehead { dst, head, src },
            (&Primitive::Native(body, Repeat::One, _), _) => {
                I::Native { dst, body, args: self.run(args) }
            }
            _ => I::Primitive {
                dst,
                primitive: push(&mut self.unit.primitives, primitive.clone()),
                args: self.run(args),
            },
        }
    }
}

/// Pairs of a register and an operand that, done in turn, put `args` in the registers from 1 on.
fn shuffle(args: &[Operand], spare: Register) -> Vec<Operand> {
    let copied = |arg: Operand| {
        arg.register().map_or(arg, |register| Operand::new(Operand::REGISTER, register))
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
                let readers = left.iter_mut().filter(|(_, src)| src.register() == Some(saved));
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
