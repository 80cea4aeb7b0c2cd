//! The general forms of instructions: primitives, tests, entities, and the way out to the stepper.

use super::window::{Values, Window};
use super::{Cause, Event, Vm, guards};
use crate::machine::Machine;
use crate::machine::assumptions::Assumption;
use crate::machine::code::{Operand, Unit};
use crate::machine::knowledge::Rebuilder;
use crate::machine::primitive::{Effect, Primitive, Test, Write, settled};
use crate::rules::data::{EntityKind, Repeat};
use crate::rules::{Entity, registry};
use crate::stepper::Step;
use crate::term::{Symbol, Term};
use crate::world::World;

/// A sequence that takes as long to make as the steps between two looks at the limits.
const LONG: usize = 1 << 12;

#[inline(never)]
pub(super) fn apply(
    machine: &Machine,
    primitive: &Primitive,
    args: &[Term],
) -> Result<Term, Event> {
    let result = primitive.apply(args).map_err(|fault| Event::of_fault(&fault, args))?;
    // A loop that doubles a list would outrun the checks that come with its steps.
    if result.arity() > LONG {
        crate::limits::poll()?;
    }
    guards::admit_result(machine, &result).map(|()| result)
}

/// The unusual result of a built-in that gives one value.
#[cold]
pub(super) fn admit(machine: &Machine, result: Term, args: &[Term]) -> Result<Term, Event> {
    if result.is_sequence() {
        return Err(Event::stuck(args));
    }
    let result = settled(result, Repeat::One);
    guards::admit_result(machine, &result).map(|()| result)
}

/// Any test: its result if it holds.
#[inline(always)]
pub(super) fn answer(
    machine: &mut Machine,
    world: &mut World,
    test: &Test,
    window: &Window,
    operands: &[Operand],
) -> Result<Option<Term>, Event> {
    #[inline(never)]
    fn of_values(
        machine: &mut Machine,
        world: &mut World,
        test: &Test,
        first: &Term,
        second: Option<&Term>,
    ) -> Result<Option<Term>, Event> {
        let both = second.map(|second| [first.clone(), second.clone()]);
        let args = both.as_ref().map_or(std::slice::from_ref(first), |both| &both[..]);
        let answer = if test.needs_store() {
            machine.store.answer(test, args, &mut world.state)
        } else {
            test.answer(args)
        };
        guards::after_looking(machine)?;
        // A type test that reaches a limit says no.
        if matches!(answer, Ok(None)) {
            crate::limits::refusal()?;
        }
        answer.map_err(|fault| Event::of_fault(&fault, args))
    }
    of_values(
        machine,
        world,
        test,
        window.get(operands[0]),
        if let [_, second] = *operands { Some(window.get(second)) } else { None },
    )
}

impl Vm<'_, '_> {
    #[inline(never)]
    pub(super) fn effect(
        &mut self,
        unit: &Unit,
        effect: Effect,
        mut args: Values,
    ) -> Result<Term, Event> {
        let (store, state) = (&mut self.machine.store, &mut self.world.state);
        match effect {
            Effect::Allocate if args[0].has_type(&Term::constant(Symbol::VALUE_TYPES)) => {
                if store.wants_collection() {
                    let registers = &self.registers[..self.base + unit.places[self.pc].1 as usize];
                    store.collect(
                        registers.iter().chain(&args).chain(&self.context).chain(state.values()),
                    );
                }
                let value = args.pop().into();
                return Ok(store.allocate(&args[0], value, state));
            }
            Effect::Allocate => return Err(Event::stuck(&args)),
            Effect::Get(_) => unreachable!("it has an instruction of its own"),
            Effect::Peek(entity, count) => {
                let start = state.position(entity);
                let positions = start..start + count as usize;
                let input = Term::sequence(positions.map(|at| self.world.inputs.get(entity, at)));
                crate::limits::refusal()?;
                return guards::admit_term(self.machine, &input).map(|()| input);
            }
            Effect::Now(write) => self.write(write, args.pop().into())?,
            Effect::Later(write) => self.waiting.push((write, args.pop().into())),
            Effect::Commit => self.commit()?,
            Effect::Notify(_) if args[0] == Term::NONE => {}
            Effect::Notify(signal) => {
                self.admit_notice(signal)?;
                self.write(Write::Emit(signal), args.pop().into())?;
            }
            Effect::FreshAtom => return Ok(store.fresh_atom(state)),
            Effect::ClearStore => {
                self.admit_clearing()?;
                self.machine.store.clear(&mut self.world.state);
            }
            Effect::Follow if args[0].head() != Symbol::LINK => return Ok(args.pop().into()),
            Effect::Read | Effect::Follow => {
                let variable = if let Effect::Read = effect {
                    &args[..]
                } else {
                    args[0].contiguous().unwrap_or_default()
                };
                let value = (variable.len() == 1)
                    .then(|| store.answer(&Test::Assigned, variable, state).ok())
                    .flatten();
                return value.map(Term::from).ok_or_else(|| Event::stuck(&args));
            }
            Effect::Step { recipe, only_rewrites, single } => {
                let recipe = &unit.knowledge.recipes[recipe as usize];
                let span = unit.places[self.pc]
                    .0
                    .and_then(|site| unit.knowledge.sites[site].span.as_ref());
                let (term, context) =
                    Rebuilder::new(&unit.knowledge, &recipe.operands, &args).recipe(recipe, span);
                store.spill(state);
                let result = self.step(term, &context, only_rewrites)?;
                return if single && result.is_sequence() {
                    Err(Event::Stuck(Cause::Sequence(result)))
                } else {
                    Ok(result)
                };
            }
        }
        Ok(Term::NONE)
    }

    pub(super) fn write(&mut self, write: Write, values: Term) -> Result<(), Event> {
        match write {
            Write::Set(entity) => {
                guards::admit_to_keep(self.machine, &values)?;
                self.machine.publish(entity, self.world);
                self.world.state.set(entity, values);
                if self.machine.store.holds(entity) {
                    let is_regular = self.machine.store.is_regular(&self.world.state);
                    self.machine.guard(Assumption::StoreIsRegular, || !is_regular)?;
                }
            }
            Write::Consume(entity, count) => {
                self.admit_forgetting()?;
                self.replay.consume(entity, count as usize, self.world);
            }
            Write::Emit(entity) => {
                self.admit_to_host(&values)?;
                guards::admit_to_keep(self.machine, &values)?;
                for value in values.elements() {
                    self.replay.emit(entity, value, self.world)?;
                }
            }
        }
        Ok(())
    }

    /// Does what was waiting for its step to be taken.
    pub(super) fn commit(&mut self) -> Result<(), Event> {
        let waiting = std::mem::take(&mut self.waiting);
        waiting.into_iter().try_for_each(|(write, values)| self.write(write, values))
    }

    /// Makes all that a step of the stepper does wait, but for its final signal.
    fn defer(&mut self, step: &Step) -> Result<(), Event> {
        crate::limits::refusal()?;
        for entity in registry().entities() {
            let (old, new) = (&self.world.state, step.state.get(entity));
            let write = match entity.kind() {
                _ if old.get(entity).word() == new.word() => continue,
                EntityKind::Input => Write::Consume(
                    entity,
                    (step.state.position(entity) - old.position(entity)) as u32,
                ),
                _ => Write::Set(entity),
            };
            self.waiting.push((write, new.clone()));
        }
        for (entity, values) in &step.labels {
            match entity.kind() {
                _ if step.ending == Some(*entity) => continue,
                EntityKind::Input => continue,
                EntityKind::Control => self.admit_notice(*entity)?,
                _ => {}
            }
            self.waiting.push((Write::Emit(*entity), values.clone()));
        }
        Ok(())
    }

    /// Runs a term on the stepper until it is values, or sends a signal that it cannot go on from.
    #[inline(never)]
    fn step(
        &mut self,
        mut term: Term,
        context: &[(Entity, Term)],
        only_rewrites: bool,
    ) -> Result<Term, Event> {
        while !term.is_evaluated() {
            let (mut stepper, state) = self.world.stepper(context);
            if only_rewrites {
                let form = stepper.normal_forms(term.clone(), state)?.pop().map(|(form, _)| form);
                return form.filter(Term::is_evaluated).ok_or(Event::Stuck(Cause::Sequence(term)));
            }
            let Some(step) = stepper.leaps(&term, state)?.pop() else {
                return Err(Event::Stuck(Cause::Explained(Box::new(
                    stepper.explain(&term, state)?,
                ))));
            };
            self.defer(&step)?;
            if let Some((signal, values)) = step.uncaught() {
                return Err(Event::Signals(*signal, values.clone()));
            }
            self.commit()?;
            term = step.term;
        }
        Ok(term)
    }
}
