//! A stuck report from the machine: the term is rebuilt, and the stepper explains it.

use super::{Cause, Vm};
use crate::convert::Fault;
use crate::limits::Limit;
use crate::machine::knowledge::{Blame, Rebuilder};
use crate::machine::unit_in;
use crate::rules::{Definition, Entity};
use crate::stepper::{Failure, Reason, Stuck};
use crate::term::{Symbol, Term};

impl Vm<'_, '_> {
    pub(super) fn report(&mut self, cause: Cause) -> Result<Stuck, Limit> {
        let mut stuck = match cause {
            Cause::Explained(stuck) => *stuck,
            Cause::Sequence(values) => self.explain(values, &[])?,
            Cause::Operands(operands) => {
                let (term, context) = self.rebuild(operands);
                self.explain(term, &context)?
            }
        };
        let sites = || {
            self.activations().filter_map(|(unit, pc)| Some((&unit.knowledge, unit.places[pc].0?)))
        };
        stuck.enclosing.extend(sites().flat_map(|(knowledge, site)| knowledge.enclosing(site)));
        stuck.span = stuck.span.or_else(|| {
            sites().find_map(|(knowledge, site)| {
                knowledge.sites[site].span.as_ref()?.as_span().cloned()
            })
        });
        Ok(stuck)
    }

    fn rebuild(&self, mut operands: Vec<Term>) -> (Term, Vec<(Entity, Term)>) {
        let unit = unit_in(&self.code);
        let blame = unit.places[self.pc].0.map(|site| unit.knowledge.sites[site].blame);
        let head = match blame.unwrap_or(Blame::Operands(Symbol::STUCK)) {
            Blame::Operands(head) => head,
            Blame::Swapped(head) => {
                operands.reverse();
                head
            }
            Blame::Holder(head) => {
                operands.iter_mut().rev().take(1).for_each(|holder| *holder = holder.unheld());
                head
            }
            Blame::Recipe(recipe) => {
                let recipe = &unit.knowledge.recipes[recipe as usize];
                return Rebuilder::new(&unit.knowledge, &recipe.operands, &operands)
                    .recipe(recipe, None);
            }
        };
        (Term::apply(head, operands), Vec::new())
    }

    fn explain(&mut self, term: Term, context: &[(Entity, Term)]) -> Result<Stuck, Limit> {
        if !term.head().is_funcon() {
            let reason = Reason::Fault(Fault::new("exactly one value is needed here"));
            return Ok(Stuck {
                term,
                span: None,
                enclosing: Vec::new(),
                failures: vec![Failure { rule: None, reason }],
            });
        }
        let funcon = Definition::of(term.head());
        for (entity, _) in
            funcon.iter().flat_map(|funcon| &funcon.rules).flat_map(|rule| &rule.reads)
        {
            self.machine.publish(*entity, self.world);
        }
        let (mut stepper, state) = self.world.stepper(context);
        stepper.explain(&term, state)
    }
}
