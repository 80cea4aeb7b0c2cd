//! The instruction loop.

use super::effects::{answer, apply};
use super::window::Window;
use super::{Cause, Event, Frame, Vm};
use crate::machine::code::{Instruction as I, Unit};
use crate::machine::primitive::{Primitive, Test};
use crate::term::{Symbol, Term};

impl Vm<'_, '_> {
    /// Runs `unit`, which is the code in `code`, until something needs `Vm::run`.
    pub(super) fn execute(&mut self, code: &Term, unit: &Unit) -> Event {
        let (mut pc, mut base) = (self.pc, self.base);
        let (instructions, constants) = (&unit.code[..], &unit.constants[..]);
        let (room, depth) = (2 * unit.reach, self.world.meter.limits.depth);
        let mut window = Window::new(&mut self.registers[base..], constants);

        macro_rules! stop {
            ($event:expr) => {{
                let event = $event;
                (self.pc, self.base) = (pc, base);
                return event;
            }};
        }
        macro_rules! attempt {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(event) => stop!(event),
                }
            };
        }
        macro_rules! set {
            ($dst:expr, $value:expr) => {{
                let value = $value;
                window.set($dst, value);
            }};
        }
        macro_rules! jump {
            ($label:expr) => {{
                pc = $label as usize;
                continue;
            }};
        }
        macro_rules! branch {
            ($holds:expr, $no:expr) => {
                if !$holds {
                    jump!($no)
                }
            };
        }
        macro_rules! ask {
            ($test:expr, $operands:expr) => {
                attempt!(answer(self.machine, self.world, $test, &window, $operands))
            };
        }
        macro_rules! arithmetic {
            ($left:expr, $right:expr, $checked:ident, $primitive:ident) => {
                match window
                    .smalls($left, $right)
                    .and_then(|(l, r)| Term::small(l.$checked(r)?))
                {
                    Some(result) => result,
                    None => attempt!(apply(
                        &Primitive::$primitive,
                        &window.values(&[$left, $right])
                    )),
                }
            };
        }
        macro_rules! comparison {
            ($left:expr, $right:expr, $operator:tt, $test:ident) => {
                match window.smalls($left, $right) {
                    Some((left, right)) => left $operator right,
                    None => ask!(&Test::$test, &[$left, $right]).is_some(),
                }
            };
        }
        macro_rules! count_step {
            ($is_blocked:expr) => {{
                if self.world.meter.fuel == 0 || $is_blocked {
                    stop!(Event::Exhausted);
                }
                self.world.meter.fuel -= 1;
            }};
        }
        macro_rules! enter {
            ($dst:expr, $size:expr, $single:expr, $entry:expr) => {{
                let single = std::mem::replace(&mut self.single, $single);
                self.frames.push(Frame {
                    pc: pc as u32,
                    base: base as u32,
                    dst: $dst,
                    single,
                    is_foreign: false,
                });
                base += $size as usize;
                window = Window::new(&mut self.registers[base..], constants);
                jump!($entry)
            }};
        }
        // The entry of a closure of this unit that can take this given value.
        macro_rules! entry {
            ($closure:expr, $given:expr) => {{
                let own = $closure
                    .as_closure()
                    .filter(|(other, ..)| other.word() == code.word());
                match own.map(|(_, entry, _)| &unit.functions[entry]) {
                    Some(function) if !(function.needs_given && $given.is_sequence()) => {
                        function.entry
                    }
                    _ => stop!(Event::Enacts($closure, $given)),
                }
            }};
        }

        loop {
            match instructions[pc] {
                I::Move { dst, src } => set!(dst, window.take(src)),
                I::Field { dst, src, index } => {
                    set!(dst, window.get(src).arg(index as usize).into())
                }
                I::Fields { src, dsts } => {
                    let whole = window.get(src).clone();
                    for (index, dst) in unit.operands(dsts).iter().enumerate() {
                        if let Some(dst) = dst.register() {
                            window.set(dst, whole.arg(index).into());
                        }
                    }
                }
                I::Rest { dst, src } => set!(dst, window.get(src).trimmed(1, 0)),
                I::Build { dst, head, args } => {
                    let args = unit.operands(args);
                    set!(
                        dst,
                        Term::value(head, args.len(), |index| window.take(args[index]))
                    );
                }
                I::Cons {
                    dst,
                    head,
                    first,
                    rest,
                } => {
                    let (first, rest) = (window.take(first), window.take(rest));
                    attempt!(crate::limits::check_size(rest.arity() + 1).map_err(Event::Limit));
                    let is_chain = head == Symbol::LIST || head == Symbol::SEQUENCE;
                    set!(
                        dst,
                        if is_chain {
                            Term::cons(head, first, rest)
                        } else {
                            Term::prepend(head, &[first], &rest)
                        }
                    );
                }
                I::Closure {
                    dst,
                    function,
                    captured,
                } => {
                    let captured = unit.operands(captured);
                    set!(
                        dst,
                        Term::closure(code, function as usize, captured.len(), |index| window
                            .take(captured[index]))
                    );
                }
                I::Add { dst, left, right } => {
                    set!(dst, arithmetic!(left, right, checked_add, Add))
                }
                I::Subtract { dst, left, right } => {
                    set!(dst, arithmetic!(left, right, checked_sub, Subtract))
                }
                I::Multiply { dst, left, right } => {
                    set!(dst, arithmetic!(left, right, checked_mul, Multiply))
                }
                I::Native { dst, args, body } => {
                    let args = window.values(unit.operands(args));
                    match body(&args) {
                        Ok(value) if !value.is_sequence() => window.set(dst, value),
                        Ok(_) => stop!(Event::stuck(&args)),
                        Err(fault) => stop!(Event::of_fault(&fault, &args)),
                    }
                }
                I::Primitive {
                    dst,
                    primitive,
                    args,
                } => {
                    let args = window.values(unit.operands(args));
                    set!(
                        dst,
                        attempt!(apply(&unit.primitives[primitive as usize], &args))
                    );
                }
                I::Effect { dst, effect, args } => {
                    let args = window.values(unit.operands(args));
                    (self.pc, self.base) = (pc, base);
                    let value = attempt!(self.effect(unit, unit.effects[effect as usize], args));
                    window = Window::new(&mut self.registers[base..], constants);
                    window.set(dst, value);
                }
                I::Get { dst, entity } => {
                    self.machine.publish(entity, self.world);
                    window.set(dst, self.world.state.get(entity).clone());
                }
                I::Caught { dst } => {
                    window.set(dst, std::mem::replace(&mut self.caught, Term::NONE))
                }
                I::SetContext { entity, src } => self.context[entity.index()] = window.take(src),
                I::GetContext { dst, entity } => window.set(
                    dst,
                    std::mem::replace(&mut self.context[entity.index()], Term::NONE),
                ),

                I::IfHead { src, head, no } => branch!(window.get(src).head() == head, no),
                I::IfShape { src, head, len, no } => {
                    branch!(window.get(src).node() == Some((head, len as usize)), no)
                }
                I::IfWord { src, word, no } => branch!(window.get(src).word() == word, no),
                I::IfEqual { left, right, no } => {
                    let left = window.get(left);
                    branch!(left.is_ground() && left == window.get(right), no);
                }
                I::IfLess { left, right, no } => branch!(comparison!(left, right, <, Less), no),
                I::IfLessOrEqual { left, right, no } => {
                    branch!(comparison!(left, right, <=, LessOrEqual), no)
                }
                I::IfRange { src, range, no } => {
                    let (value, (low, high, ty)) = (window.get(src), &unit.ranges[range as usize]);
                    branch!(
                        value
                            .as_small()
                            .map_or_else(|| value.has_type(ty), |n| (*low..=*high).contains(&n)),
                        no
                    );
                }
                I::IfAssigned { dst, variable, no } => {
                    let value = match self.machine.store.quickly_assigned(window.get(variable)) {
                        Some(value) => Some(value.clone()),
                        None => ask!(&Test::Assigned, &[variable]),
                    };
                    let Some(value) = value else { jump!(no) };
                    window.set(dst, value);
                }
                I::IfAssign {
                    variable,
                    value,
                    no,
                } => match self.machine.store.quickly_assignable(window.get(variable)) {
                    Some(cell) => *cell = window.get(value).clone(),
                    None => branch!(ask!(&Test::Assign, &[variable, value]).is_some(), no),
                },
                I::If {
                    dst,
                    test,
                    args,
                    no,
                } => {
                    let Some(value) = ask!(&unit.tests[test as usize], unit.operands(args)) else {
                        jump!(no)
                    };
                    if dst != 0 {
                        window.set(dst, value);
                    }
                }
                I::Jump { to } => jump!(to),

                I::Call {
                    dst,
                    entry,
                    args,
                    size,
                    single,
                } => {
                    count_step!(self.frames.len() >= depth || window.len() < room);
                    window.pass(unit.operands(args), size);
                    enter!(dst, size, single, entry)
                }
                I::TailCall {
                    entry,
                    args,
                    size,
                    single,
                } => {
                    count_step!(false);
                    window.pass(unit.operands(args), size);
                    window.clear(size);
                    window.lower(size, args.len);
                    self.single |= single;
                    jump!(entry)
                }
                I::Repeat { moves, to, single } => {
                    count_step!(false);
                    for pair in unit.operands(moves).chunks_exact(2) {
                        set!(pair[0].index() as u32, window.take(pair[1]));
                    }
                    self.single |= single;
                    jump!(to)
                }
                I::Enact {
                    dst,
                    closure,
                    given,
                    size,
                    single,
                } => {
                    count_step!(self.frames.len() >= depth || window.len() < room);
                    let (closure, given) = (window.take(closure), window.take(given));
                    let entry = entry!(closure, given);
                    window.set(size, closure);
                    window.set(size + 1, given);
                    enter!(dst, size, single, entry)
                }
                I::TailEnact {
                    closure,
                    given,
                    size,
                    single,
                } => {
                    count_step!(false);
                    let (closure, given) = (window.take(closure), window.take(given));
                    let entry = entry!(closure, given);
                    window.clear(size);
                    window.set(0, closure);
                    window.set(1, given);
                    self.single |= single;
                    jump!(entry)
                }
                I::Return {
                    src,
                    size,
                    is_checked,
                } => {
                    let result = window.take(src);
                    if is_checked && self.single && result.is_sequence() {
                        stop!(Event::Stuck(Cause::Sequence(result)));
                    }
                    window.clear(size);
                    let Some(frame) = self.frames.pop_if(|frame| !frame.is_foreign) else {
                        stop!(Event::Returns(result))
                    };
                    (pc, base, self.single) =
                        (frame.pc as usize, frame.base as usize, frame.single);
                    window = Window::new(&mut self.registers[base..], constants);
                    window.set(frame.dst, result);
                }
                I::Raise { signal, src } => stop!(Event::Signals(signal, window.take(src))),
                I::Stuck { args } => stop!(Event::stuck(&window.values(unit.operands(args)))),
            }
            pc += 1;
        }
    }
}
