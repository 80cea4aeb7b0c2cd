//! Why a term is stuck: the innermost term with no step, and what stopped each of its rules.

use hashbrown::HashMap;

use super::matching::Bindings;
use super::{State, Stepper, Steps};
use crate::convert::Fault;
use crate::limits::{self, Effort, Limit};
use crate::rules::data::{self, Repeat};
use crate::rules::{Definition, Entity, Pattern, Rule};
use crate::source::Span;
use crate::term::Term;

/// A computation to which no rule applies. It displays as a full report.
#[derive(Clone)]
pub struct Stuck {
    pub(crate) term: Term,
    pub(crate) span: Option<Span>,
    /// The funcons around the term, innermost first.
    pub(crate) enclosing: Vec<&'static str>,
    /// Empty if the funcon has no rules.
    pub(crate) failures: Vec<Failure>,
}

/// Why one rule, or the body of a built-in, did not apply.
#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) rule: Option<&'static data::Rule>,
    pub(crate) reason: Reason,
}

#[derive(Clone)]
pub(crate) enum Reason {
    /// The rule takes another number of arguments.
    Arity,
    /// The argument at this index does not match.
    Argument(usize),
    /// Each argument matches alone, but not all together.
    Arguments,
    /// The entity has this value, which does not match.
    Entity(Entity, Term),
    Premise {
        index: usize,
        /// The meta-variables that were bound by then.
        bindings: Vec<(&'static str, Term)>,
        /// What its left side rewrote to.
        found: Option<Term>,
    },
    /// The source of a step premise has no step, under these entities.
    Inner(Term, Vec<(Entity, Term)>, State),
    /// An entity's new value in the conclusion does not rewrite to a value.
    Conclusion,
    Fault(Fault),
}

impl Stuck {
    /// The innermost term that cannot go on.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The place in the program of that term, or of the nearest one around it that has a place.
    pub fn span(&self) -> Option<&Span> {
        self.span.as_ref()
    }
}

impl Reason {
    pub(super) fn of_arguments(rule: &Rule, term: &Term) -> Self {
        let (least, most) = Pattern::bounds(&rule.args);
        if !(least..=most).contains(&term.arity()) {
            return Self::Arity;
        }
        let fails = |(pattern, (_, arg)): &(&Pattern, (usize, &Term))| {
            !Bindings::new(rule.source.variables.len()).match_one(pattern, arg, &mut |_| true)
        };
        let is_one = |pattern: &&Pattern| pattern.repeat() == Repeat::One;
        let args = term.contiguous().unwrap_or_default().iter().enumerate();
        let front = rule.args.iter().take_while(is_one).zip(args.clone());
        let back = rule.args.iter().rev().take_while(is_one).zip(args.rev());
        front
            .chain(back)
            .find(fails)
            .map_or(Self::Arguments, |(_, (index, _))| Self::Argument(index))
    }

    pub(super) fn of_premise(
        rule: &Rule,
        index: usize,
        bindings: &Bindings,
        found: Option<&Term>,
    ) -> Self {
        let variables = rule.source.variables.iter().enumerate();
        let bindings = variables.filter_map(|(i, v)| Some((v.name, bindings.get(i)?))).collect();
        Self::Premise { index, bindings, found: found.cloned() }
    }
}

/// Deep terms that have no step under these entities, by their addresses. Each level of an
/// explanation asks about all those below it again.
pub(super) type Stepless = HashMap<usize, (Term, Vec<Term>, State)>;

impl Stepper<'_, '_> {
    pub(super) fn steps_unless_stepless(
        &mut self,
        term: &Term,
        state: &State,
    ) -> Result<Steps, Limit> {
        let known = self.stepless.as_ref().and_then(|stepless| stepless.get(&term.word()));
        if known.is_some_and(|known| known.1 == self.context && known.2 == *state) {
            return Ok(Steps::new());
        }
        let steps = self.application_steps(term, state)?;
        if let Some(stepless) = &mut self.stepless
            && steps.is_empty()
            && !self.only_rewrites
        {
            stepless.insert(term.word(), (term.clone(), self.context.clone(), state.clone()));
        }
        Ok(steps)
    }

    /// Explains a term that is not a value and has no step.
    pub(crate) fn explain(&mut self, term: &Term, state: &State) -> Result<Stuck, Limit> {
        let outer = self.context.clone();
        let (term, failures) = (term.clone(), Vec::new());
        let mut stuck = Stuck { term, span: None, enclosing: Vec::new(), failures };
        let mut state = state.clone();
        self.stepless = Some(Stepless::new());
        loop {
            self.effort = Effort::default();
            limits::poll()?;
            stuck.span = stuck.term.span().cloned().or(stuck.span);
            let Some(inner) = self.look_inside(&mut stuck, &mut state)? else {
                break;
            };
            if !stuck.term.is_sequence() {
                stuck.enclosing.push(stuck.term.head().name());
            }
            stuck.term = inner;
        }
        stuck.enclosing.reverse();
        (self.context, self.stepless) = (outer, None);
        Ok(stuck)
    }

    /// The part of the term that is to blame. If that is the term itself, records its failures.
    fn look_inside(&mut self, stuck: &mut Stuck, state: &mut State) -> Result<Option<Term>, Limit> {
        let term = &stuck.term;
        let funcon = Definition::of(term.head()).filter(|_| term.head().is_funcon());
        let is_strict = |index| funcon.as_ref().is_none_or(|f| f.mode(index, term.arity()).strict);
        let strict = || (0..).zip(term.args()).filter(|(index, _)| is_strict(*index));
        let sequence = term.args().position(|arg| arg.is_sequence() && arg.is_evaluated());
        if let (Some((_, arg)), None) = (strict().find(|(_, arg)| !arg.is_evaluated()), sequence) {
            return Ok(Some(arg.clone()));
        }
        let Some(funcon) = &funcon else {
            return Ok(None);
        };
        let mut failures = Vec::new();
        if let Some(index) = sequence {
            failures.push(Failure {
                rule: None,
                reason: Reason::Fault(Fault::new(format!(
                    "argument {} must be exactly one value",
                    index + 1
                ))),
            });
        } else if let Some(body) = funcon.native() {
            let fault = crate::rules::run_builtin(
                body,
                funcon.decl.result,
                term.contiguous().unwrap_or_default(),
            )
            .err();
            failures
                .extend(fault.map(|fault| Failure { rule: None, reason: Reason::Fault(fault) }));
        } else {
            self.rule_steps(funcon, term, state, Some(&mut failures))?;
        }
        for failure in &failures {
            if let Reason::Inner(inner, context, inner_state) = &failure.reason {
                context
                    .iter()
                    .for_each(|(entity, value)| self.context[entity.index()] = value.clone());
                *state = inner_state.clone();
                return Ok(Some(inner.clone()));
            }
        }
        stuck.failures = failures;
        Ok(None)
    }
}

impl std::fmt::Debug for Stuck {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.200}", self.term)
    }
}
