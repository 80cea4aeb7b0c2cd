//! The running machine: a stack of registers and a stack of frames, both on the heap.
//!
//! `execute` runs the code of one unit, and comes back here for whatever is rare: a signal, a
//! stuck term, a call into other code, a check of the limits.

mod effects;
mod execute;
mod guards;
mod report;
#[allow(unsafe_code)]
mod window;

use hashbrown::HashMap;

use super::assumptions::Assumption;
use super::code::{Instruction, Label, Unit, WAS_OPENED};
use super::primitive::Write;
use super::replay::Replay;
use super::{Entry, Halt, Machine, compile, unit_in};
use crate::convert::Fault;
use crate::limits::Limit;
use crate::rules::{Entity, registry};
use crate::stepper::Stuck;
use crate::term::Term;
use crate::world::{Outcome, World};

/// How many abstractions that were compiled during a run are remembered.
const COMPILED_KEPT: usize = 1024;

/// A function that waits for a result.
#[derive(Clone, Copy)]
struct Frame {
    /// Its call.
    pc: Label,
    base: u32,
    dst: u32,
    single: bool,
    /// Whether its code is the top of `Vm::suspended`, and not that of the function that it called.
    is_foreign: bool,
}

pub(super) struct Vm<'a, 'w> {
    machine: &'a mut Machine,
    world: &'a mut World<'w>,
    replay: &'a mut Replay,
    /// Above the running function's registers, none holds a node.
    registers: Vec<Term>,
    frames: Vec<Frame>,
    /// The running unit.
    code: Term,
    suspended: Vec<Term>,
    pc: usize,
    base: usize,
    /// Whether the running function must give exactly one value.
    single: bool,
    /// The contextual entities on their way to a closure.
    context: Vec<Term>,
    /// What the signal being handled carries.
    caught: Term,
    /// What else its step does, if a handler takes that or it ends the run.
    waiting: Vec<(Write, Term)>,
    /// For each entity, whether any code that has run has a handler for it.
    is_handled: Vec<bool>,
    /// Abstractions that were run from their terms, with their code.
    compiled: HashMap<usize, (Term, Term)>,
}

/// Why `execute` stopped.
enum Event {
    /// The running function has a result, and returns to other code or to the host.
    Returns(Term),
    /// The instruction at `pc` needs fuel, registers or depth, and has done nothing yet.
    Exhausted,
    /// The instruction at `pc` runs an abstraction that is not this unit's, with this given value.
    Enacts(Term, Term),
    Signals(Entity, Term),
    Stuck(Cause),
    Limit(Limit),
    /// The run has shown this false.
    Guard(Assumption),
}

/// What is stuck at `pc`.
enum Cause {
    /// The instruction's site, with these operands.
    Operands(Vec<Term>),
    /// These values, where one is needed.
    Sequence(Term),
    Explained(Box<Stuck>),
}

impl Event {
    #[cold]
    fn stuck(operands: &[Term]) -> Self {
        Self::Stuck(Cause::Operands(operands.to_vec()))
    }

    #[cold]
    fn of_fault(fault: &Fault, operands: &[Term]) -> Self {
        fault.limit().map_or_else(|| Self::stuck(operands), Self::Limit)
    }
}

impl From<Limit> for Event {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl<'a, 'w> Vm<'a, 'w> {
    pub(super) fn new(
        machine: &'a mut Machine,
        world: &'a mut World<'w>,
        replay: &'a mut Replay,
        code: Term,
        given: Term,
    ) -> Self {
        let mut registers = vec![Term::NONE; 2 * unit_in(&code).reach];
        registers[1] = given;
        let context = vec![Term::NONE; registry().entities().len()];
        let (frames, suspended, compiled) = Default::default();
        WAS_OPENED.set(false);
        Self {
            machine,
            world,
            replay,
            waiting: Vec::new(),
            is_handled: vec![false; context.len()],
            registers,
            frames,
            code,
            suspended,
            pc: 0,
            base: 0,
            single: false,
            context,
            caught: Term::NONE,
            compiled,
        }
    }

    pub(super) fn run(mut self) -> Result<Outcome, Halt> {
        loop {
            let code = self.code.clone();
            let unit = unit_in(&code);
            self.make_room(unit);
            unit.handled.iter().for_each(|signal| self.is_handled[signal.index()] = true);
            let event = self.execute(&code, unit);
            match self.respond(unit, event) {
                Ok(Some(outcome)) => return Ok(outcome),
                Ok(None) => {}
                Err(Event::Guard(assumption)) => {
                    self.machine.assumptions.abandon(assumption);
                    return Err(Halt::Guard);
                }
                Err(Event::Limit(limit)) => return Err(Halt::Limit(limit)),
                Err(_) => unreachable!("every other event is responded to"),
            }
        }
    }

    /// Gives the outcome, if the event ends the run.
    fn respond(&mut self, unit: &Unit, event: Event) -> Result<Option<Outcome>, Event> {
        guards::after_looking(self.machine)?;
        match event {
            Event::Returns(result) => self.give_back(result),
            Event::Exhausted => self.replenish(unit),
            Event::Enacts(abstraction, given) => {
                self.enact(unit, abstraction, given).map(|()| None)
            }
            Event::Signals(signal, values) => self.signal(signal, values),
            Event::Stuck(_) if self.unwind(None, Term::NONE) => Ok(None),
            Event::Stuck(cause) => {
                let stuck = self.report(cause)?;
                self.machine.store.pin(&stuck.term);
                Ok(Some(Outcome::Stuck(stuck)))
            }
            Event::Limit(_) | Event::Guard(_) => Err(event),
        }
    }

    /// Makes sure that the running function can call another.
    fn make_room(&mut self, unit: &Unit) {
        let needed = self.base + 2 * unit.reach;
        if self.registers.len() < needed {
            self.registers.resize(needed + (needed / 2).min(1 << 20), Term::NONE);
        }
    }

    fn replenish(&mut self, unit: &Unit) -> Result<Option<Outcome>, Event> {
        let meter = &mut self.world.meter;
        let is_call =
            matches!(unit.code[self.pc], Instruction::Call { .. } | Instruction::Enact { .. });
        if is_call && (self.frames.len() >= meter.limits.depth || self.base > u32::MAX as usize / 2)
        {
            let overflow = Entity::of_library("abrupted").zip(meter.overflow.clone());
            let (signal, reason) = overflow.ok_or(Limit::Depth(meter.limits.depth))?;
            return self.signal(signal, reason);
        }
        if meter.fuel == 0 {
            let stack =
                self.registers.len() * size_of::<Term>() + self.frames.len() * size_of::<Frame>();
            meter.check(stack + self.machine.store.bytes())?;
        }
        Ok(None)
    }

    /// Leaves the running function, but does not clear its registers.
    fn pop_frame(&mut self) -> Option<Frame> {
        let frame = self.frames.pop()?;
        if frame.is_foreign {
            self.code = self.suspended.pop()?;
        }
        (self.pc, self.base, self.single) = (frame.pc as usize, frame.base as usize, frame.single);
        Some(frame)
    }

    fn give_back(&mut self, result: Term) -> Result<Option<Outcome>, Event> {
        let Some(frame) = self.pop_frame() else {
            self.end_with(&result)?;
            return Ok(Some(Outcome::values(&result)));
        };
        self.registers[self.base + frame.dst as usize] = result;
        self.pc += 1;
        Ok(None)
    }

    /// Calls an abstraction whose code is another unit's, or has yet to be compiled.
    fn enact(&mut self, unit: &Unit, abstraction: Term, given: Term) -> Result<(), Event> {
        let fit = |(code, entry, _): (&Term, usize, &[Term])| {
            let unit =
                Some(unit_in(code)).filter(|unit| unit.assumptions == self.machine.assumptions)?;
            let function = &unit.functions[entry];
            let is_misled = function.needs_given && given.is_sequence();
            Some((
                code.clone(),
                if is_misled {
                    function.without_given.filter(|_| given == Term::NONE)?
                } else {
                    entry
                },
            ))
        };
        let (code, entry) = match abstraction.as_closure().and_then(fit) {
            Some(fit) => fit,
            None => (self.compile(&abstraction)?, 0),
        };
        let caller = std::mem::replace(&mut self.code, code);
        match unit.code[self.pc] {
            Instruction::Enact { dst, size, single, .. } => {
                self.frames.push(Frame {
                    pc: self.pc as Label,
                    base: self.base as u32,
                    dst,
                    single: self.single,
                    is_foreign: false,
                });
                (self.base, self.single) = (self.base + size as usize, single);
            }
            Instruction::TailEnact { size, single, .. } => {
                self.registers[self.base..][..size as usize].fill(Term::NONE);
                self.single |= single;
            }
            _ => unreachable!("only these two run an abstraction"),
        }
        if let Some(frame) = self.frames.last_mut().filter(|frame| !frame.is_foreign) {
            frame.is_foreign = true;
            self.suspended.push(caller);
        }
        self.pc = unit_in(&self.code).functions[entry].entry as usize;
        (self.registers[self.base], self.registers[self.base + 1]) = (abstraction, given);
        Ok(())
    }

    fn compile(&mut self, abstraction: &Term) -> Result<Term, Event> {
        if let Some((_, code)) = self.compiled.get(&abstraction.word()) {
            return Ok(code.clone());
        } else if self.compiled.len() >= COMPILED_KEPT {
            self.compiled.clear();
        }
        let body = abstraction.abstraction_body().into();
        // Its values become constants of the code, where a collection does not look.
        self.machine.store.pin(&body);
        let entry = Entry { context: None, has_given: false };
        guards::after_looking(self.machine)?;
        let code = compile(&body, &entry, &self.machine.assumptions, &self.world.meter.limits)?;
        guards::after_looking(self.machine)?;
        if let Some(broken) = self.machine.assumptions.beyond(&unit_in(&code).assumptions) {
            self.machine.assumptions.weaken_to(&unit_in(&code).assumptions);
            return Err(Event::Guard(broken));
        }
        self.compiled.insert(abstraction.word(), (abstraction.clone(), code.clone()));
        Ok(code)
    }

    fn signal(&mut self, signal: Entity, values: Term) -> Result<Option<Outcome>, Event> {
        if self.unwind(Some(signal), values.clone()) {
            return Ok(None);
        }
        self.admit_to_host(&values)?;
        self.commit()?;
        self.end_with(&values)?;
        Ok(Some(Outcome::signal(signal, &values)))
    }

    /// The running function, then each that waits: its code and where it stands.
    fn activations(&self) -> impl Iterator<Item = (&Unit, usize)> {
        let running = unit_in(&self.code);
        let (mut unit, mut suspended) = (running, self.suspended.iter().rev());
        let waiting = self.frames.iter().rev().map(move |frame| {
            if frame.is_foreign {
                unit = suspended.next().map_or(unit, unit_in);
            }
            (unit, frame.pc as usize)
        });
        std::iter::once((running, self.pc)).chain(waiting)
    }

    /// The nearest handler of a signal, or of being stuck: how many frames out, and its code.
    fn handler(&self, signal: Option<Entity>) -> Option<(usize, Label)> {
        let landing = |(unit, pc): (&Unit, usize)| {
            let first = unit.knowledge.sites[unit.places[pc].0?].handler;
            let mut handlers = std::iter::successors(first, |&id| unit.landings[id].outer)
                .map(|id| &unit.landings[id]);
            handlers.find(|handler| handler.signal == signal)?.at
        };
        (0..).zip(self.activations()).find_map(|(depth, place)| Some((depth, landing(place)?)))
    }

    /// Goes to the nearest handler. With none, it changes nothing.
    fn unwind(&mut self, signal: Option<Entity>, values: Term) -> bool {
        let Some((depth, at)) = self.handler(signal) else {
            return false;
        };
        let top = self.base + unit_in(&self.code).places[self.pc].1 as usize;
        let mut bottom = top;
        for _ in 0..depth {
            bottom = self.base;
            self.pop_frame();
        }
        self.registers[bottom..top].fill(Term::NONE);
        (self.pc, self.caught) = (at as usize, values);
        true
    }
}
