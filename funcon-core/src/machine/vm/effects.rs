//! The general forms of instructions: primitives, tests, entities, and the way out to the stepper.

use super::window::{Values, Window};
use super::{Cause, Event, Vm};
use crate::machine::Machine;
use crate::machine::code::{Operand, Unit};
use crate::machine::knowledge::Rebuilder;
use crate::machine::primitive::{Effect, Primitive, Test};
use crate::rules::Entity;
use crate::term::{Symbol, Term};
use crate::world::World;

#[inline(never)]
pub(super) fn apply(primitive: &Primitive, args: &[Term]) -> Result<Term, Event> {
    primitive.apply(args).map_err(|fault| Event::of_fault(&fault, args))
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
            Effect::Get(_) | Effect::Set(_) => unreachable!("they have instructions of their own"),
            Effect::Peek(entity, count) => {
                let start = state.get(entity).word() >> 1;
                return Ok(Term::sequence(
                    (start..start + count as usize).map(|at| self.world.inputs.get(entity, at)),
                ));
            }
            Effect::Consume(entity, count) => {
                let position = (state.get(entity).word() >> 1) + count as usize;
                state.set(entity, Term::index(position));
                self.world.inputs.forget(entity, position);
            }
            Effect::Emit(entity) => {
                store.pin(&args[0]);
                self.world.emit(entity, &args[0])?;
            }
            Effect::FreshAtom => return Ok(store.fresh_atom(state)),
            Effect::ClearStore => store.clear(state),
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
            let Some(step) = stepper.steps(&term, state)?.pop() else {
                return Err(Event::Stuck(Cause::Explained(Box::new(
                    stepper.explain(&term, state)?,
                ))));
            };
            self.world.commit(&step)?;
            if let Some((signal, values)) = step.uncaught() {
                return Err(Event::Signals(*signal, values.clone()));
            }
            term = step.term;
        }
        Ok(term)
    }
}
