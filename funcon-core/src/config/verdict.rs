//! Running a test, and comparing what happened with what it expects.

use std::fmt;
use std::ops::ControlFlow;

use super::{Entry, Test, definitions};
use crate::debug::{Order, Search};
use crate::rules::Entity;
use crate::rules::data::EntityKind;
use crate::run::Runner;
use crate::source::Diagnostic;
use crate::stepper::{Branching, State};
use crate::term::{Symbol, Term};
use crate::world::Outcome;

/// Why a test failed. It displays what was expected beside what happened.
#[derive(Clone, PartialEq, Eq)]
pub struct Failure(Vec<String>);

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self(vec![error.to_string()])
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\n"))
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}

/// A test's expectations, evaluated.
struct Expected {
    /// Values, or a stuck term.
    result: Option<Term>,
    entities: Vec<(Entity, Term)>,
}

impl Test {
    /// Runs the test with the engine, limits and coverage of `runner`. One that is marked
    /// `non-deterministic` passes if any run that the rules allow does what it expects. The
    /// order of arguments varies only if it lists `interleaving-of-args`.
    ///
    /// # Errors
    ///
    /// If the result or an entity differs, or if there is output or a signal that the test does
    /// not mention.
    pub fn run(&self, runner: Runner<'_>) -> Result<(), Failure> {
        let expected = self.expected(&runner)?;
        let mut runner = self.supplied(runner)?;
        runner.world.write = None;
        let term = self.term();
        let search =
            self.branching.map(|branching| (branching, runner.world_to_step().state.clone()));
        let run = runner.run(&term);
        let named = |(name, value): (&str, Term)| Some((Entity::named(name)?, value));
        let printed = run.output.into_iter().map(|value| ("standard-out", value));
        let emitted: Vec<_> = printed.chain(run.emitted).filter_map(named).collect();
        let mut state = State::new();
        for (entity, _) in &expected.entities {
            state.set(*entity, Term::sequence(runner.entity(entity.name()).unwrap_or_default()));
        }
        let mut differences = expected.differences(&run.outcome, &emitted, &state);
        if differences.is_empty() {
            return Ok(());
        } else if let Some((branching, start)) = search {
            let mut runner = self.supplied(runner)?;
            runner.world_to_step().state = start;
            let Err(reason) = expected.search(&mut runner, &term, branching) else {
                return Ok(());
            };
            differences.insert(0, format!("{reason}; in the first run:"));
        }
        Err(Failure(differences))
    }

    /// Gives `runner` the test's inputs.
    pub(crate) fn supplied<'a>(&self, mut runner: Runner<'a>) -> Result<Runner<'a>, Diagnostic> {
        for (entity, entry) in &self.inputs {
            let values = self.values(entry, &runner)?;
            runner = runner.input_to(entity.name(), values.elements().cloned().collect::<Vec<_>>());
        }
        Ok(runner)
    }

    fn evaluate(&self, entry: &Entry, like: &Runner) -> Outcome {
        let mut runner = Runner::new().engine(like.engine).limits(like.world.meter.limits);
        runner.run(&definitions::with_preamble(self.preamble.as_ref(), &entry.term)).outcome
    }

    fn values(&self, entry: &Entry, like: &Runner) -> Result<Term, Diagnostic> {
        match self.evaluate(entry, like) {
            Outcome::Values(values) => Ok(Term::sequence(values)),
            other => {
                let error = Diagnostic::new(entry.span.clone(), "this term has no value");
                Err(error.with_note(other.summary()))
            }
        }
    }

    fn expected(&self, like: &Runner) -> Result<Expected, Diagnostic> {
        let result = self.result.as_ref().map(|entry| match self.evaluate(entry, like) {
            Outcome::Values(values) => Ok(Term::sequence(values)),
            Outcome::Stuck(stuck) => Ok(stuck.term),
            _ => self.values(entry, like),
        });
        let entity = |(entity, entry): &(Entity, Entry)| {
            let value = self.values(entry, like)?;
            if entity.kind() == EntityKind::Output && value.head() != Symbol::LIST {
                let message = format!("`{}` needs a list of values", entity.name());
                return Err(Diagnostic::new(entry.span.clone(), message));
            }
            Ok((*entity, value))
        };
        let entities = self.entities.iter().map(entity).collect::<Result<_, _>>()?;
        Ok(Expected { result: result.transpose()?, entities })
    }
}

impl Expected {
    fn of(&self, entity: Entity) -> Option<&Term> {
        self.entities.iter().find(|entry| entry.0 == entity).map(|entry| &entry.1)
    }

    fn differences(
        &self,
        outcome: &Outcome,
        emitted: &[(Entity, Term)],
        state: &State,
    ) -> Vec<String> {
        let mut differences = Vec::from_iter(self.result_difference(outcome));
        for entity in crate::rules::registry().entities() {
            let mut values = emitted.iter().filter(|it| it.0 == entity).map(|it| it.1.clone());
            let (actual, unmentioned) = match (entity.kind(), outcome) {
                (EntityKind::Output, _) => (Term::list(values), Some(Term::list([]))),
                (_, Outcome::Signal { entity: name, values }) if *name == entity.name() => {
                    (Term::sequence(values.iter().cloned()), Some(Term::NONE))
                }
                // A signal that the run went on from, such as `yielded`.
                (EntityKind::Control, _) => (values.next_back().into(), Some(Term::NONE)),
                _ => (state.get(entity).clone(), None),
            };
            let expected = self.of(entity).or(unmentioned.as_ref());
            if let Some(expected) = expected.filter(|expected| **expected != actual) {
                differences.push(beside(
                    entity.name(),
                    entity.kind() == EntityKind::Output,
                    expected,
                    &actual,
                ));
            }
        }
        differences
    }

    fn result_difference(&self, outcome: &Outcome) -> Option<String> {
        let actual = match (outcome, &self.result) {
            (Outcome::Values(values), Some(expected)) => {
                let actual = Term::sequence(values.iter().cloned());
                return (actual != *expected)
                    .then(|| beside("result-term", false, expected, &actual));
            }
            (Outcome::Values(_) | Outcome::Signal { .. }, None) => return None,
            (Outcome::Signal { .. }, Some(expected)) if !expected.is_evaluated() => return None,
            (Outcome::Stuck(stuck), Some(expected)) if stuck.term == *expected => return None,
            (Outcome::Stuck(stuck), _) => stuck.to_string().replace('\n', "\n  "),
            (other, _) => other.summary(),
        };
        let expected =
            self.result.as_ref().map_or("any value".to_owned(), |it| format!("{it:.400}"));
        Some(format!("result-term\n  expected: {expected}\n  actual:   {actual}"))
    }

    /// Looks for a run that does what is expected.
    fn search(&self, runner: &mut Runner, term: &Term, branching: Branching) -> Result<(), String> {
        let admits = |entity, position, value: &Term| {
            self.of(entity).and_then(|list| list.arg(position)) == Some(value)
        };
        let mut search = Search { admits: &admits, ..Search::new(Order::Depth) };
        search.coverage.clone_from(&runner.observer.coverage);
        search.branching = branching;
        loop {
            let mut is_found = false;
            let extent = search.run(&mut runner.world, term, &mut |ending| {
                is_found =
                    self.differences(&ending.outcome, &ending.emitted, &ending.state).is_empty();
                if is_found { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let states = extent.states;
            if is_found {
                return Ok(());
            } else if extent.is_bounded {
                return Err(format!("the search gave up after {} states", search.most_states));
            } else if let Some(limit) = extent.limit {
                return Err(format!("the search gave up, as {limit}"));
            } else if extent.has_cycle && extent.is_reduced {
                search.reduces_arguments = false;
            } else {
                return Err(format!("no run does what is expected ({states} states searched)"));
            }
        }
    }
}

fn beside(name: &str, is_output: bool, expected: &Term, actual: &Term) -> String {
    let show = |term: &Term| {
        if is_output && term.arity() > 1 && term.is_string() {
            // Characters that were output one by one must not look like one string.
            let characters = format!("{:.400}", Term::sequence(term.args().cloned()));
            return format!("[{}]", &characters[1..characters.len() - 1]);
        }
        format!("{term:.400}")
    };
    let shown = format!("{name}\n  expected: {}\n  actual:   {}", show(expected), show(actual));
    if !shown.contains("...") || expected.head() != actual.head() {
        return shown;
    }
    // The difference may be in what was left out.
    let index =
        expected.args().zip(actual.args()).take_while(|(left, right)| left == right).count();
    match [expected, actual].map(|term| Term::from(term.arg(index))) {
        [left, right] if left == right => shown,
        [left, right] => {
            format!("{shown}\n  element {}: {left:.80} against {right:.80}", index + 1)
        }
    }
}
