//! Applying one rule: match its conclusion, prove its premises in order, build its target.
//!
//! Each stage hands every way in which it holds to the next. A stage returns `true` to stop
//! the search: enough steps were found, or a limit was reached.

use super::explain::{Failure, Reason};
use super::matching::Bindings;
use super::{By, Labels, State, Step, Stepper, Steps, Trail};
use crate::limits::{self, Limit};
use crate::rules::data::EntityKind;
use crate::rules::{Definition, Entity, Matched, Operand, Pattern, Premise, Rule, Transition};
use crate::term::Term;

/// What the premises so far have done.
#[derive(Clone)]
struct Progress {
    state: State,
    labels: Labels,
    ending: Option<Entity>,
    trail: Trail,
}

/// A premise's steps, kept because a funcon's rules mostly ask for the same ones. Without it,
/// nested handlers would take exponential time.
struct Answer {
    source: Term,
    context: Vec<(Entity, Term)>,
    state: State,
    steps: Steps,
}

/// The search for the steps of one application.
struct Search<'s, 'a, 'input> {
    stepper: &'s mut Stepper<'a, 'input>,
    term: &'s Term,
    rule: &'s Rule,
    answers: Vec<Answer>,
    found: Steps,
    halt: Option<Limit>,
    /// When explaining: the furthest that the rule got, and what stopped it there.
    reason: Option<(usize, Reason)>,
    explains: bool,
    /// Whether the next premise to step may leap.
    may_leap: bool,
}

type NextWith<'n, S, T> = &'n mut dyn FnMut(&mut S, &mut Bindings, Progress, T) -> bool;
type Next<'n, S> = &'n mut dyn FnMut(&mut S, &mut Bindings, Progress) -> bool;

impl Stepper<'_, '_> {
    /// The steps of `term` by the rules of its funcon. `failures` gets why each rule failed.
    pub(super) fn rule_steps(
        &mut self,
        funcon: &Definition,
        term: &Term,
        state: &State,
        mut failures: Option<&mut Vec<Failure>>,
    ) -> Result<Steps, Limit> {
        let Some(rule) = funcon.rules.first() else {
            return Ok(Steps::new());
        };
        let (answers, found, explains) = (Vec::new(), Steps::new(), failures.is_some());
        let mut search = Search {
            stepper: self,
            term,
            rule,
            answers,
            found,
            halt: None,
            reason: None,
            explains,
            may_leap: funcon.passes_steps,
        };
        for rule in &funcon.rules {
            if search.stepper.only_rewrites && !rule.is_rewrite() && !rule.is_congruence() {
                continue;
            }
            search.rule = rule;
            Bindings::new(rule.source.variables.len()).match_args(
                &rule.args,
                term,
                0,
                &mut |bindings| {
                    let (state, labels, trail) = (state.clone(), Labels::new(), Trail::new());
                    search.reads(
                        &rule.reads,
                        bindings,
                        Progress { state, labels, ending: None, trail },
                    )
                },
            );
            search.may_leap = false;
            if let Some(limit) = search.halt {
                return Err(limit);
            }
            if !search.found.is_empty() && !search.stepper.branching.rules {
                break;
            }
            if let Some(failures) = &mut failures {
                let reason = search.reason.take().map(|(_, reason)| reason);
                let reason = reason.unwrap_or_else(|| Reason::of_arguments(rule, term));
                failures.push(Failure { rule: Some(rule.source), reason });
            }
        }
        Ok(search.found)
    }
}

impl Search<'_, '_, '_> {
    fn stop(&mut self, limit: Limit) -> bool {
        self.halt = Some(limit);
        true
    }

    fn note(&mut self, stage: usize, reason: impl FnOnce() -> Reason) {
        // A part that is itself stuck is to blame, whatever other splits of the arguments do.
        let replaces = |(furthest, reason): &(usize, Reason)| {
            stage >= *furthest && !matches!(reason, Reason::Inner(..))
        };
        if self.explains && self.reason.as_ref().is_none_or(replaces) {
            self.reason = Some((stage, reason()));
        }
    }

    fn reads(
        &mut self,
        reads: &[(Entity, Vec<Pattern>)],
        bindings: &mut Bindings,
        mut progress: Progress,
    ) -> bool {
        let Some(((entity, patterns), rest)) = reads.split_first() else {
            return self.premises(0, bindings, progress);
        };
        self.stepper.reduction.touch(*entity);
        let (entity, offered) = (*entity, &self.stepper.context[entity.index()]);
        let value = match entity.kind() {
            EntityKind::Mutable => progress.state.get(entity).clone(),
            EntityKind::Input if *offered == Term::NONE => {
                let start = progress.state.get(entity).word() >> 1;
                progress.state.set(entity, Term::index(start + patterns.len()));
                let positions = start..start + patterns.len();
                Term::sequence(positions.map(|position| self.stepper.inputs.get(entity, position)))
            }
            _ => offered.clone(),
        };
        if entity.kind() == EntityKind::Input {
            add_label(&mut progress.labels, entity, value.clone());
        }
        self.note(0, || Reason::Entity(entity, value.clone()));
        bindings.match_elements(patterns, &value, &mut |bindings| {
            self.reads(rest, bindings, progress.clone())
        })
    }

    fn premises(&mut self, index: usize, bindings: &mut Bindings, progress: Progress) -> bool {
        let rule = self.rule;
        let Some(premise) = rule.premises.get(index) else {
            return self.conclude(bindings, progress);
        };
        let note = |this: &mut Self, bindings: &Bindings, found: Option<&Term>| {
            this.note(index + 1, || Reason::of_premise(rule, index, bindings, found));
        };
        note(self, bindings, None);
        match premise {
            Premise::Rewrites(term, patterns) => {
                self.values(term, bindings, progress, &mut |this, b, p, value| {
                    note(this, b, Some(&value));
                    b.match_elements(patterns, &value, &mut |b| {
                        this.premises(index + 1, b, p.clone())
                    })
                })
            }
            Premise::Equal(left, right, _) | Premise::HasType(left, right) => {
                self.values(left, bindings, progress, &mut |this, b, p, left| {
                    note(this, b, Some(&left));
                    this.values(right, b, p, &mut |this, b, p, right| {
                        let holds = match premise {
                            Premise::Equal(_, _, equal) => (left == right) == *equal,
                            _ => left.has_type(&right),
                        };
                        holds && this.premises(index + 1, b, p)
                    })
                })
            }
            Premise::Steps(transition) => self.transition(index, transition, bindings, progress),
        }
    }

    /// Hands `next` each sequence of values that `operand` rewrites to.
    fn values(
        &mut self,
        operand: &Operand,
        bindings: &mut Bindings,
        progress: Progress,
        next: NextWith<Self, Term>,
    ) -> bool {
        let term = bindings.fill(&operand.template, None);
        if term.is_evaluated() {
            return next(self, bindings, progress, term);
        }
        match self.stepper.normal_forms(term, &progress.state) {
            Ok(forms) => {
                forms.into_iter().filter(|form| form.0.is_evaluated()).any(|(value, trail)| {
                    let mut progress = progress.clone();
                    progress.trail.extend(trail);
                    next(self, bindings, progress, value)
                })
            }
            Err(limit) => self.stop(limit),
        }
    }

    /// Computes each entity's value: into the state if it is mutable, or else into `others`.
    fn compute(
        &mut self,
        entities: &[(Entity, Operand)],
        others: Vec<(Entity, Term)>,
        (bindings, progress): (&mut Bindings, Progress),
        next: NextWith<Self, Vec<(Entity, Term)>>,
    ) -> bool {
        let Some(((entity, operand), rest)) = entities.split_first() else {
            return next(self, bindings, progress, others);
        };
        self.values(operand, bindings, progress, &mut |this, bindings, mut progress, value| {
            let mut others = others.clone();
            this.stepper.reduction.touch(*entity);
            match entity.kind() {
                EntityKind::Mutable => progress.state.set(*entity, value),
                _ => others.push((*entity, value)),
            }
            this.compute(rest, others, (bindings, progress), next)
        })
    }

    fn transition(
        &mut self,
        index: usize,
        premise: &Transition,
        bindings: &mut Bindings,
        progress: Progress,
    ) -> bool {
        self.compute(
            &premise.gives,
            Vec::new(),
            (bindings, progress),
            &mut |this, bindings, progress, context| {
                let source = bindings.fill(&premise.source, None);
                let is_variable = premise.source.as_meta_variable().is_some();
                let steps = match this.answer(&source, is_variable, &context, &progress.state) {
                    Ok(steps) => steps,
                    Err(limit) => return this.stop(limit),
                };
                if steps.is_empty() && !source.is_evaluated() {
                    this.note(index + 1, || Reason::Inner(source, context, progress.state.clone()));
                }
                steps.into_iter().any(|step| {
                    let mut progress = progress.clone();
                    progress.state = step.state.clone();
                    progress.ending = progress.ending.or(step.ending);
                    progress.trail.extend(step.derivation.clone());
                    let is_passed_on =
                        |entity| premise.expects.iter().all(|(other, _)| *other != entity);
                    for (entity, value) in step.labels.iter().filter(|label| is_passed_on(label.0))
                    {
                        add_label(&mut progress.labels, *entity, value.clone());
                    }
                    this.expects(
                        &premise.expects,
                        0,
                        &step,
                        (bindings, progress),
                        &mut |this, b, progress| {
                            let next = &mut |b: &mut Bindings| {
                                this.premises(index + 1, b, progress.clone())
                            };
                            match &*premise.target {
                                [only] if only.is_plain() => b.match_one(only, &step.term, next),
                                patterns => b.match_elements(patterns, &step.term, next),
                            }
                        },
                    )
                })
            },
        )
    }

    /// The steps of a premise's source. One that the rule builds may rewrite before and after
    /// its step, since no later step of the run will do that for it.
    fn answer(
        &mut self,
        source: &Term,
        is_variable: bool,
        context: &[(Entity, Term)],
        state: &State,
    ) -> Result<Steps, Limit> {
        if source.is_evaluated() {
            return Ok(Steps::new());
        }
        let is_same =
            |a: &&Answer| a.source == *source && a.context == context && a.state == *state;
        if let Some(answer) = self.answers.iter().find(is_same) {
            return Ok(answer.steps.clone());
        }
        // A leap could let an earlier source, which is stuck now, go on.
        let may_leap = std::mem::take(&mut self.may_leap);
        let steps = self.stepper.within(context, |stepper| {
            if stepper.reduction.scheduler == Some(self.term.head()) {
                stepper.scheduled_steps(source, state)
            } else if is_variable {
                stepper.leaping_if(may_leap, |stepper| stepper.steps(source, state))
            } else {
                stepper.leaping_if(false, |stepper| stepper.whole_steps(source, state))
            }
        })?;
        let (source, context, state) = (source.clone(), context.to_vec(), state.clone());
        self.answers.push(Answer { source, context, state, steps: steps.clone() });
        Ok(steps)
    }

    fn expects(
        &mut self,
        expects: &Matched,
        index: usize,
        step: &Step,
        (bindings, progress): (&mut Bindings, Progress),
        next: Next<Self>,
    ) -> bool {
        let Some((entity, patterns)) = expects.get(index) else {
            return next(self, bindings, progress);
        };
        self.stepper.reduction.touch(*entity);
        let value = match entity.kind() {
            EntityKind::Mutable => step.state.get(*entity).clone(),
            _ => step.labels.iter().find(|label| label.0 == *entity).map(|label| &label.1).into(),
        };
        bindings.match_elements(patterns, &value, &mut |bindings| {
            self.expects(expects, index + 1, step, (bindings, progress.clone()), next)
        })
    }

    fn conclude(&mut self, bindings: &mut Bindings, progress: Progress) -> bool {
        let rule = self.rule;
        self.note(usize::MAX, || Reason::Conclusion);
        self.compute(
            &rule.writes,
            Vec::new(),
            (bindings, progress),
            &mut |this, bindings, progress, emitted| match this.step(bindings, progress, emitted) {
                Ok(step) => this.keep(step),
                Err(limit) => this.stop(limit),
            },
        )
    }

    fn step(
        &mut self,
        bindings: &Bindings,
        progress: Progress,
        emitted: Vec<(Entity, Term)>,
    ) -> Result<Step, Limit> {
        let Progress { state, mut labels, mut ending, trail } = progress;
        let term = bindings.fill(&self.rule.target, self.term.shared_span());
        limits::check_size(term.arity())?;
        let is_signal =
            |(e, value): &&(Entity, Term)| e.kind() == EntityKind::Control && *value != Term::NONE;
        let signal = emitted.iter().find(is_signal).map(|label| label.0);
        if self.rule.transitions().next().is_none() {
            self.stepper.tick()?;
            ending = signal.filter(|_| crate::rules::is_dead_end(&term));
        }
        for (entity, value) in emitted {
            if entity.kind() == EntityKind::Control {
                labels.retain(|label| label.0 != entity);
            }
            add_label(&mut labels, entity, value);
        }
        // A signal that is sent in place of a final one is final too.
        let is_sent = |entity: Entity| labels.iter().any(|label| label.0 == entity);
        let ending = ending.and_then(|inner| if is_sent(inner) { Some(inner) } else { signal });
        let derivation =
            self.stepper.derivation(By::Rule(self.rule.source), self.term, &term, &labels, trail);
        Ok(Step { term, state, labels, ending, derivation })
    }

    fn keep(&mut self, step: Step) -> bool {
        let is_same = |other: &Step| {
            other.term == step.term && other.state == step.state && other.labels == step.labels
        };
        if !self.found.iter().any(is_same) {
            self.found.push(step);
        }
        self.stepper.branching == super::Branching::default()
            || !self.stepper.branching.splits && self.rule.transitions().next().is_none()
    }
}

impl Stepper<'_, '_> {
    /// Runs `work` with these contextual entities.
    pub(super) fn within<T>(
        &mut self,
        context: &[(Entity, Term)],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let swap = |(entity, value): &(Entity, Term)| {
            std::mem::replace(&mut self.context[entity.index()], value.clone())
        };
        let outer: smallvec::SmallVec<[Term; 2]> = context.iter().map(swap).collect();
        let result = work(self);
        for ((entity, _), value) in context.iter().zip(outer).rev() {
            self.context[entity.index()] = value;
        }
        result
    }

    /// Rewrites, takes one step unless that gave values, and rewrites again.
    fn whole_steps(&mut self, source: &Term, state: &State) -> Result<Steps, Limit> {
        let mut whole = Steps::new();
        for (form, before) in self.normal_forms(source.clone(), state)? {
            let mut steps = self.steps(&form, state)?;
            if form.is_evaluated() && !source.is_evaluated() {
                let (state, labels) = (state.clone(), Labels::new());
                steps.push(Step { term: form, state, labels, ending: None, derivation: None });
            }
            for step in steps {
                for (term, after) in self.normal_forms(step.term.clone(), &step.state)? {
                    let trail =
                        before.iter().chain(&step.derivation).chain(&after).cloned().collect();
                    let derivation =
                        self.derivation(By::Rewriting, source, &term, &step.labels, trail);
                    whole.push(Step { term, derivation, ..step.clone() });
                }
            }
        }
        Ok(whole)
    }
}

/// Output and input follow what is there already. Of two signals, the first stays.
fn add_label(labels: &mut Labels, entity: Entity, value: Term) {
    match labels.iter_mut().find(|label| label.0 == entity) {
        Some(_) if entity.kind() == EntityKind::Control => {}
        Some((_, earlier)) => *earlier = Term::sequence([earlier.clone(), value]),
        None if value == Term::NONE => {}
        None => labels.push((entity, value)),
    }
}
