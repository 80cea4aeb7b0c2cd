//! The stepper: the rules as written, one step at a time. It is the definition of what a term
//! means, and knows no funcon by heart.
//!
//! A rewrite counts as a step that touches no entity, so a congruence rule carries it as it
//! does any step. Every step starts again from the root, but for what `leaps` saves.

mod explain;
mod leaps;
mod matching;
mod reduction;
mod rule;
// Only traces read the whole of a derivation.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod state;
pub(crate) mod types;

use std::cell::Cell;
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

pub use explain::Stuck;
pub(crate) use explain::{Failure, Reason};
pub(crate) use reduction::Reduction;
pub(crate) use state::{By, Derivation, Inputs, Labels, State, Step};

use self::leaps::{Leaping, SHALLOW};
use crate::limits::{self, Effort, Limit, Limits, Meter};
use crate::rules::data::EntityKind;
use crate::rules::{Definition, Entity, Operand, Pattern, splices};
use crate::term::{Symbol, Term};

pub(crate) type Steps = SmallVec<[Step; 1]>;

/// Which of the choices that the rules leave open are all followed. Otherwise the first is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Branching {
    /// Overlapping rules.
    pub(crate) rules: bool,
    /// The ways to split a sequence, and so `choice` and `some-element`.
    pub(crate) splits: bool,
    /// The order of strict arguments.
    pub(crate) arguments: bool,
}

impl Branching {
    pub(crate) const ALL: Self = Self { rules: true, splits: true, arguments: true };
}

/// About the stack that one level of a derivation takes. Beyond `FREE_STACK` it counts as memory.
const STACK_PER_LEVEL: usize = 8 << 10;
const FREE_STACK: usize = 8 << 20;

/// Finds the steps of terms.
pub(crate) struct Stepper<'a, 'input> {
    pub(crate) branching: Branching,
    pub(crate) reduction: Reduction,
    /// Whether each step carries its derivation.
    pub(crate) records: bool,
    /// The value of each contextual entity, and of each label that is offered inward.
    pub(crate) context: Vec<Term>,
    pub(crate) meter: &'a mut Meter,
    inputs: &'a mut Inputs<'input>,
    only_rewrites: bool,
    depth: usize,
    /// The search since the last rule that applied. Rules that fail can take exponential time.
    effort: Effort,
    leaping: Leaping,
    /// Present while a stuck term is explained.
    stepless: Option<explain::Stepless>,
}

impl<'a, 'input> Stepper<'a, 'input> {
    /// A stepper whose contextual entities are those of `state`.
    pub(crate) fn new(state: &State, inputs: &'a mut Inputs<'input>, meter: &'a mut Meter) -> Self {
        let inward = |(entity, value): (Entity, &Term)| match entity.kind() {
            EntityKind::Contextual => value.clone(),
            _ => Term::NONE,
        };
        let context = crate::rules::registry().entities().zip(state.values()).map(inward).collect();
        let branching = Branching::default();
        Self {
            branching,
            reduction: Reduction::default(),
            records: false,
            context,
            meter,
            inputs,
            only_rewrites: false,
            depth: 0,
            effort: Effort::default(),
            leaping: Leaping::Forbidden,
            stepless: None,
        }
    }

    /// The steps of `term`: at most one, unless `branching` asks for more. A value has none,
    /// and nor has a stuck term.
    pub(crate) fn steps(&mut self, term: &Term, state: &State) -> Result<Steps, Limit> {
        if term.is_evaluated() {
            return Ok(Steps::new());
        }
        if self.depth >= self.meter.limits.depth {
            return self.overflow(state);
        }
        if self.depth * STACK_PER_LEVEL > self.meter.limits.memory.max(FREE_STACK) {
            return Err(Limit::Memory(self.meter.limits.memory));
        }
        self.effort.spend(1)?;
        self.depth += 1;
        let steps = crate::deep(|| match self.leaping {
            _ if self.depth <= SHALLOW => self.application_steps(term, state),
            Leaping::Allowed => self.leap(term, state),
            _ => self.steps_unless_stepless(term, state),
        });
        self.depth -= 1;
        steps
    }

    /// Counts a rule or a built-in. One may take long, so each looks at the other limits too.
    fn tick(&mut self) -> Result<(), Limit> {
        self.effort = Effort::default();
        limits::poll()?;
        self.meter.tick()
    }

    fn application_steps(&mut self, term: &Term, state: &State) -> Result<Steps, Limit> {
        // A sequence of values that did not splice stands where one value is needed.
        if term.args().any(|arg| arg.is_sequence() && arg.is_evaluated()) {
            return Ok(Steps::new());
        }
        let funcon = term.head().is_funcon().then(|| Definition::of(term.head())).flatten();
        let is_strict = |index| funcon.as_ref().is_none_or(|f| f.mode(index, term.arity()).strict);
        let mut waiting =
            (0..).zip(term.args()).filter(|(i, a)| !a.is_evaluated() && is_strict(*i));
        if let Some((first, _)) = waiting.next() {
            if self.branching.arguments && !self.only_rewrites {
                let indices = std::iter::once(first).chain(waiting.map(|(index, _)| index));
                return self.interleaved_steps(term, indices, state);
            }
            return self.argument_steps(term, first, state);
        }
        let Some(funcon) = funcon.as_ref() else {
            return Ok(Steps::new());
        };
        if let Some(body) = funcon.native() {
            limits::before_calling(funcon.decl.is_in_library())?;
            self.tick()?;
            return match crate::rules::run_builtin(
                body,
                funcon.decl.result,
                term.contiguous().unwrap_or_default(),
            ) {
                Ok(result) => {
                    Ok(smallvec![self.silent(By::Builtin(funcon.decl), term, result, state)])
                }
                Err(fault) => fault.limit().map_or(Ok(Steps::new()), Err),
            };
        }
        let steps = self.rule_steps(funcon, term, state, None)?;
        if steps.is_empty() { self.rewrites_in_context(funcon, term, state) } else { Ok(steps) }
    }

    /// The steps of `term` that are steps of its argument at `index`.
    fn argument_steps(&mut self, term: &Term, index: usize, state: &State) -> Result<Steps, Limit> {
        let args = term.contiguous().unwrap_or_default();
        let mut steps = self.steps(&args[index], state)?;
        for step in &mut steps {
            let mut parts: SmallVec<[Term; 4]> = args[..index].into();
            if step.term.is_sequence() && splices(term.head(), index, args.len()) {
                limits::check_size(args.len() + step.term.arity())?;
                parts.extend(step.term.args().cloned());
            } else {
                parts.push(step.term.clone());
            }
            parts.extend(args[index + 1..].iter().cloned());
            step.term = match &*parts {
                [only] if term.is_sequence() => only.clone(),
                _ => Term::unspliced(term.head(), &parts, term.shared_span()),
            };
            let premises = step.derivation.take().into_iter().collect();
            step.derivation =
                self.derivation(By::Argument(index), term, &step.term, &step.labels, premises);
        }
        Ok(steps)
    }

    /// `~>` rewrites in any context. That matters only where a rule waits for a computation
    /// argument to be a value, and no rule steps it.
    fn rewrites_in_context(
        &mut self,
        funcon: &Definition,
        term: &Term,
        state: &State,
    ) -> Result<Steps, Limit> {
        if funcon.rules.iter().any(|rule| rule.transitions().next().is_some()) {
            return Ok(Steps::new());
        }
        let is_awaited = |index: usize| {
            let pattern =
                |args: &[Pattern]| args.get(index).or(args.last()).is_some_and(|p| !p.is_plain());
            funcon.rules.iter().any(|rule| pattern(&rule.args))
        };
        match (0..).zip(term.args()).find(|(index, arg)| !arg.is_evaluated() && is_awaited(*index))
        {
            Some((index, _)) => self.leaping_if(false, |this| {
                this.rewriting(|this| this.argument_steps(term, index, state))
            }),
            None => Ok(Steps::new()),
        }
    }

    fn rewriting<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.only_rewrites, true);
        let result = work(self);
        self.only_rewrites = outer;
        result
    }

    /// Rewrites `term` as far as it goes. Gives each term that it can end as, with the
    /// derivations on the way.
    pub(crate) fn normal_forms(&mut self, term: Term, state: &State) -> Result<NormalForms, Limit> {
        let mut pending: NormalForms = smallvec![(term, Vec::new())];
        let mut forms = NormalForms::new();
        while let Some((term, mut trail)) = pending.pop() {
            let mut steps = self.rewriting(|this| this.leaps(&term, state))?.into_iter();
            let Some(first) = steps.next() else {
                if forms.iter().all(|(other, _)| *other != term) {
                    forms.push((term, trail));
                }
                continue;
            };
            let extended =
                |step: Step| (step.term, trail.iter().cloned().chain(step.derivation).collect());
            pending.extend(steps.rev().map(extended));
            trail.extend(first.derivation);
            pending.push((first.term, trail));
        }
        Ok(forms)
    }

    fn overflow(&mut self, state: &State) -> Result<Steps, Limit> {
        let signal = Entity::of_library("abrupted").zip(self.meter.overflow.clone());
        let Some(signal) = signal.filter(|_| !self.only_rewrites) else {
            return Err(Limit::Depth(self.meter.limits.depth));
        };
        let (term, state) = (Term::apply(Symbol::STUCK, []), state.clone());
        Ok(smallvec![Step {
            term,
            state,
            ending: Some(signal.0),
            labels: smallvec![signal],
            derivation: None
        }])
    }

    fn silent(&self, by: By, source: &Term, term: Term, state: &State) -> Step {
        let derivation = self.derivation(by, source, &term, &[], Vec::new());
        Step { term, state: state.clone(), labels: Labels::new(), ending: None, derivation }
    }

    fn derivation(
        &self,
        by: By,
        source: &Term,
        target: &Term,
        labels: &[(Entity, Term)],
        premises: Trail,
    ) -> Option<Rc<Derivation>> {
        let derivation = || Derivation {
            by,
            source: source.clone(),
            target: target.clone(),
            labels: labels.into(),
            context: self.context.clone(),
            premises,
        };
        self.records.then(|| Rc::new(derivation()))
    }
}

type Trail = Vec<Rc<Derivation>>;
pub(crate) type NormalForms = SmallVec<[(Term, Trail); 1]>;

/// The steps in which a type must rewrite to a value, unless the run may take more.
const TYPE_STEPS: u64 = 1_000_000;
/// The most types that may wait for the value of another.
const TYPE_NESTING: usize = 1000;

thread_local! {
    static WAITING_TYPES: Cell<usize> = const { Cell::new(0) };
}

/// The values that a type or a literal rewrites to. If that does not end, it refuses the run.
fn try_rewrite(term: &Term) -> Result<Option<Term>, Limit> {
    if term.is_evaluated() {
        return Ok(Some(term.clone()));
    }
    let steps = limits::in_force().steps.map_or(TYPE_STEPS, |most| most.max(TYPE_STEPS));
    let steps = if limits::is_ahead() { TYPE_STEPS / 100 } else { steps };
    let mut meter = Meter::new(Limits { steps: Some(steps), ..Limits::default() });
    let (state, mut inputs, waiting) = (State::new(), Inputs::default(), WAITING_TYPES.get());
    WAITING_TYPES.set(waiting + 1);
    let forms = match waiting {
        TYPE_NESTING.. => Err(Limit::Depth(TYPE_NESTING)),
        _ => Stepper::new(&state, &mut inputs, &mut meter).normal_forms(term.clone(), &state),
    };
    WAITING_TYPES.set(waiting);
    match limits::refusal().and(forms) {
        Ok(mut forms) => Ok(forms.pop().map(|(form, _)| form).filter(Term::is_evaluated)),
        Err(Limit::Steps(_) | Limit::Depth(_) | Limit::Memory(_)) => {
            let mut culprit = term;
            while let Some(part) = culprit.args().find(|part| !part.is_evaluated())
                && !culprit.head().is_funcon()
            {
                culprit = part;
            }
            Err(limits::refuse(Limit::EndlessType(culprit.head().name())))
        }
        Err(limit) => Err(limits::refuse(limit)),
    }
}

/// As `try_rewrite`, with no value after a refusal.
pub(crate) fn rewrite(term: &Term) -> Option<Term> {
    try_rewrite(term).ok()?
}

/// The values of an operand that has no meta-variable. It may refuse the run.
pub(crate) fn constant(operand: &Operand) -> Option<Term> {
    if let Some(known) = operand.value.get() {
        return known.clone();
    }
    let value = try_rewrite(&operand.template).ok()?;
    operand.value.get_or_init(|| value).clone()
}
