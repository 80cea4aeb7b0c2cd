//! The instruction loop.

use super::effects::{admit, answer, apply};
use super::guards::{admit_to_keep, is_usual};
use super::window::Window;
use super::{Cause, Event, Frame, Vm};
use crate::machine::code::{Instruction as I, Unit};
use crate::machine::primitive::{Primitive, Test};
use crate::term::{Symbol, Term};

impl Vm<'_, '_> {
    /// Runs `unit`, which is the code in `code`, until something needs `Vm::run`.
    pub(super) fn execute(&mut self, code: &Term, unit: &Unit) -> Event {
        let (mut pc, mut base) = (self.pc, self.base);
        let depth = self.world.meter.limits.depth;
        let mut window = Window::new(&mut self.registers, base, unit);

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
            ($answer:expr, $jump:expr) => {{
                let answer: bool = $answer;
                if answer == $jump.when {
                    jump!($jump.to)
                }
            }};
        }
        macro_rules! ask {
            ($test:expr, $operands:expr) => {
                attempt!(answer(self.machine, self.world, $test, &window, $operands))
            };
        }
        macro_rules! arithmetic {
            ($dst:expr, $left:expr, $right:expr, $if_small:expr, $checked:ident, $primitive:ident) => {{
                if let Some(result) =
                    window.smalls($left, $right).and_then(|(l, r)| Term::small(l.$checked(r)?))
                {
                    window.set($dst, result);
                    jump!($if_small)
                }
                set!(
                    $dst,
                    attempt!(apply(
                        self.machine,
                        &Primitive::$primitive,
                        &window.values(&[$left, $right])
                    ))
                )
            }};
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
                window.shift(base);
                jump!($entry)
            }};
        }
        // The entry of a closure of this unit that can take this given value.
        macro_rules! entry {
            ($closure:expr, $given:expr) => {{
                let own = $closure.as_closure().filter(|(other, ..)| other.word() == code.word());
                match own.map(|(_, entry, _)| &unit.functions[entry]) {
                    Some(function) if !(function.needs_given && $given.is_sequence()) => {
                        function.entry
                    }
                    _ => stop!(Event::Enacts($closure, $given)),
                }
            }};
        }

        loop {
            match *window.instruction(pc) {
                I::Move { dst, src } => set!(dst, window.take(src)),
                I::Field { dst, src, index } => {
                    set!(dst, window.get(src).arg(index as usize).into())
                }
                I::Fields { src, dsts } => window.unpack(src, dsts),
                I::Rest { dst, src } => set!(dst, window.get(src).trimmed(1, 0)),
                I::Uncons { first, rest, src } => {
                    let parts = window.get(src).uncons();
                    window.set(first, parts.0);
                    window.set(rest, parts.1);
                }
                I::Build { dst, head, args } => set!(
                    dst,
                    match *window.operands(args) {
                        [only] => Term::value(
                            head,
                            1,
                            #[inline(always)]
                            |_| window.take(only)
                        ),
                        [first, second] => Term::value(
                            head,
                            2,
                            #[inline(always)]
                            |index| window.take([first, second][index])
                        ),
                        ref args => Term::value(
                            head,
                            args.len(),
                            #[inline(always)]
                            |index| window.take(args[index])
                        ),
                    }
                ),
                I::Rehead { dst, head, src } => {
                    let holder = window.take(src);
                    window.set(
                        dst,
                        if holder.head() == head { holder } else { holder.with_head(head) },
                    );
                }
                I::Cons { dst, head, first, rest } => {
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
                I::Closure { dst, function, captured } => {
                    let captured = window.operands(captured);
                    set!(
                        dst,
                        Term::closure(
                            code,
                            function as usize,
                            captured.len(),
                            #[inline(always)]
                            |index| window.take(captured[index])
                        )
                    );
                }
                I::Add { dst, left, right, if_small } => {
                    arithmetic!(dst, left, right, if_small, checked_add, Add)
                }
                I::Subtract { dst, left, right, if_small } => {
                    arithmetic!(dst, left, right, if_small, checked_sub, Subtract)
                }
                I::Multiply { dst, left, right, if_small } => {
                    arithmetic!(dst, left, right, if_small, checked_mul, Multiply)
                }
                I::Quick { quick, dst, left, right, done } => {
                    if let Some(result) = quick.apply(window.get(left), window.get(right)) {
                        window.set(dst, result);
                        jump!(done)
                    }
                }
                I::Native { dst, args, body } => {
                    let args = window.values(window.operands(args));
                    match body(&args) {
                        Ok(value) if is_usual(&value) => window.set(dst, value),
                        Ok(value) => set!(dst, attempt!(admit(self.machine, value, &args))),
                        Err(fault) => stop!(Event::of_fault(&fault, &args)),
                    }
                }
                I::Primitive { dst, primitive, args } => {
                    let args = window.values(window.operands(args));
                    set!(
                        dst,
                        attempt!(apply(self.machine, &unit.primitives[primitive as usize], &args))
                    );
                }
                I::Effect { dst, effect, args } => {
                    let args = window.values(window.operands(args));
                    (self.pc, self.base) = (pc, base);
                    let value = attempt!(self.effect(unit, unit.effects[effect as usize], args));
                    window = Window::new(&mut self.registers, base, unit);
                    window.set(dst, value);
                }
                I::Allocate { dst, value, done } => {
                    if !self.machine.store.wants_collection() {
                        set!(
                            dst,
                            self.machine.store.allocate(
                                &Term::constant(Symbol::VALUES),
                                window.take(value),
                                &mut self.world.state
                            )
                        );
                        jump!(done)
                    }
                }
                I::Get { dst, entity } => {
                    self.machine.publish(entity, self.world);
                    window.set(dst, self.world.state.get(entity).clone());
                }
                I::Set { entity, src } => {
                    let values = window.take(src);
                    attempt!(admit_to_keep(self.machine, &values));
                    self.world.state.set(entity, values);
                }
                I::Caught { dst } => {
                    window.set(dst, std::mem::replace(&mut self.caught, Term::NONE))
                }
                I::SetContext { entity, src } => self.context[entity.index()] = window.take(src),
                I::GetContext { dst, entity } => window
                    .set(dst, std::mem::replace(&mut self.context[entity.index()], Term::NONE)),

                I::IfHead { src, head, jump } => branch!(window.get(src).head() == head, jump),
                I::IfShape { src, head, len, jump } => {
                    branch!(window.get(src).node() == Some((head, len.into())), jump)
                }
                I::IfLength { src, least, most, jump } => {
                    branch!((least..=most).contains(&(window.get(src).arity() as u32)), jump)
                }
                I::Unpack { src, head, len, dsts, no } => {
                    if window.get(src).node() != Some((head, len.into())) {
                        jump!(no)
                    }
                    window.unpack(src, dsts);
                }
                I::IfWord { src, word, jump } => branch!(window.get(src).word() == word, jump),
                I::IfEqual { left, right, jump } => {
                    let (left, right) = (window.get(left), window.get(right));
                    branch!(right.is_ground() && left == right, jump);
                }
                I::Compare { left, right, accepts, yes, no } => {
                    if let Some((left, right)) = window.smalls(left, right) {
                        if accepts >> (left.cmp(&right) as i8 + 1) & 1 == 0 {
                            std::hint::cold_path();
                            jump!(no)
                        }
                        jump!(yes)
                    }
                }
                I::IfRange { src, range, jump } => {
                    let (value, (low, high, ty)) = (window.get(src), &unit.ranges[range as usize]);
                    branch!(
                        value
                            .as_small()
                            .map_or_else(|| value.has_type(ty), |n| (*low..=*high).contains(&n)),
                        jump
                    );
                }
                I::Lookup { dst, map, key, yes } => {
                    if let Some(value) = window.get(map).quick_entry(window.get(key)) {
                        if dst != 0 {
                            set!(dst, value.clone());
                        }
                        jump!(yes)
                    }
                }
                I::IfAssigned { dst, variable, no } => {
                    let value = match self.machine.store.quickly_assigned(window.get(variable)) {
                        Some(value) => Some(value.clone()),
                        None => ask!(&Test::Assigned, &[variable]),
                    };
                    let Some(value) = value else { jump!(no) };
                    window.set(dst, value);
                }
                I::IfAssign { variable, value, jump } => {
                    let is_done = match self.machine.store.quickly_assignable(window.get(variable))
                    {
                        Some(cell) => {
                            *cell = window.get(value).clone();
                            true
                        }
                        None => ask!(&Test::Assign, &[variable, value]).is_some(),
                    };
                    branch!(is_done, jump);
                }
                I::If { dst, test, args, when, to } => {
                    match ask!(&unit.tests[test as usize], window.operands(args)) {
                        Some(value) if dst != 0 => window.set(dst, value),
                        answer if answer.is_some() == when => jump!(to),
                        _ => {}
                    }
                }
                I::Jump { to } => jump!(to),

                I::Call { dst, entry, args, size, first, single } => {
                    count_step!(
                        self.frames.len() >= depth || !window.has_room(base + size as usize)
                    );
                    window.pass(args, size + u32::from(first));
                    enter!(dst, size, single, entry)
                }
                I::TailCall { entry, args, size, single } => {
                    count_step!(false);
                    window.pass(args, size);
                    window.clear(size);
                    window.lower(size, args.len);
                    self.single |= single;
                    jump!(entry)
                }
                I::Repeat { moves, to, single } => {
                    count_step!(false);
                    for pair in window.operands(moves).chunks_exact(2) {
                        set!(pair[0].index() as u32, window.take(pair[1]));
                    }
                    self.single |= single;
                    jump!(to)
                }
                I::Enact { dst, closure, given, size, single } => {
                    count_step!(
                        self.frames.len() >= depth || !window.has_room(base + size as usize)
                    );
                    let (closure, given) = (window.take(closure), window.take(given));
                    let entry = entry!(closure, given);
                    window.put(size as usize, closure);
                    window.put(size as usize + 1, given);
                    enter!(dst, size, single, entry)
                }
                I::TailEnact { closure, given, size, single } => {
                    count_step!(false);
                    let (closure, given) = (window.take(closure), window.take(given));
                    let entry = entry!(closure, given);
                    window.clear(size);
                    window.put(0, closure);
                    window.put(1, given);
                    self.single |= single;
                    jump!(entry)
                }
                I::Return { src, size, is_checked } => {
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
                    window.shift(base);
                    window.set(frame.dst, result);
                }
                I::Raise { signal, src } => stop!(Event::Signals(signal, window.take(src))),
                I::Guard { assumption } => stop!(Event::Guard(assumption)),
                I::Stuck { args } => stop!(Event::stuck(&window.values(window.operands(args)))),
            }
            pc += 1;
        }
    }
}
