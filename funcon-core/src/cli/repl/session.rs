//! What the inputs at the prompt do. Bindings and mutable entities last from one to the next.

use std::io::Write;
use std::ops::ControlFlow;

use crate::cli::subject::Reader;
use crate::cli::trace::{Event, write_step};
use crate::cli::{Error, browse, console, run, stdout};
use crate::debug::Stepping;
use crate::rules::Entity;
use crate::run::Runner;
use crate::source::{Diagnostic, Source};
use crate::stepper::{State, Stepper};
use crate::term::{Map, Term};
use crate::text::nearest;
use crate::world::Outcome;

/// Each command, with its argument and its help.
pub(super) const COMMANDS: [(&str, &str, &str); 8] = [
    (":step", "[TERM | N]", "start stepping a term, or take N more steps; Enter takes one"),
    (":back", "[N]", "undo N steps, with their changes to the store"),
    (":run", "", "run the stepped term to its end"),
    (":env", "", "show the bindings; when stepping, those at the next redex"),
    (":store", "", "show the store"),
    (":show", "[NAME]", "show a name's rules, or the term being stepped"),
    (":help", "", "show this list"),
    (":quit", "", "leave"),
];

pub(super) struct Session<'a> {
    runner: Runner<'a>,
    reader: Reader<'a>,
    /// The term being stepped, as it is now.
    stepping: Option<Stepping>,
    /// That term and the entities before each step that it took.
    history: Vec<(Stepping, State)>,
}

fn refusal(message: &str) -> Error {
    Diagnostic::without_span(message).into()
}

fn not_stepping() -> Error {
    refusal("no term is being stepped: start with `:step TERM`")
}

impl<'a> Session<'a> {
    pub(super) fn new(runner: Runner<'a>, reader: Reader<'a>) -> Self {
        Self { runner, reader, stepping: None, history: Vec::new() }
    }

    pub(super) fn prompt(&self) -> &'static str {
        if self.stepping.is_some() { "step> " } else { "> " }
    }

    pub(super) fn execute(&mut self, line: &str) -> Result<ControlFlow<()>, Error> {
        let (command, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let rest = rest.trim();
        let count = if rest.is_empty() { Some(1) } else { rest.parse().ok() };
        match (command, count) {
            (":quit" | ":q", _) => return Ok(ControlFlow::Break(())),
            ("", _) if self.stepping.is_none() => {}
            ("" | ":step", Some(count)) => self.step(count)?,
            (":step", None) => self.start(&self.read(rest)?)?,
            (":back", Some(count)) => self.back(count)?,
            (":back", None) => return Err(refusal("`:back` takes a number of steps")),
            (":run", _) => {
                let term = self.stepping.as_ref().ok_or_else(not_stepping)?.term.clone();
                self.run(&term)?;
            }
            (":env", _) => print_entries(&self.environment())?,
            (":store", _) => {
                print_entries(&Term::sequence(self.runner.entity("store").unwrap_or_default()))?
            }
            (":show", _) if rest.is_empty() => {
                let term = &self.stepping.as_ref().ok_or_else(not_stepping)?.term;
                console::print_line(&self.runner, term, format_args!("{term:#}"))?;
            }
            (":show", _) => drop(browse::show(rest, self.reader.spec)?),
            (":help", _) => help()?,
            _ if command.starts_with(':') => {
                let near = nearest(command, COMMANDS.map(|command| command.0)).unwrap_or(":help");
                return Err(refusal(&format!("unknown command `{command}`: try `{near}`")));
            }
            _ => self.run(&self.read(line)?)?,
        }
        Ok(ControlFlow::Continue(()))
    }

    fn read(&self, text: &str) -> Result<Term, Diagnostic> {
        self.reader.text(&Source::new("<input>", text), &self.runner.world.meter.limits)
    }

    fn run(&mut self, term: &Term) -> Result<(), Error> {
        self.runner.world.write = Some(Box::new(console::print_value));
        let outcome = self.runner.run(term).outcome;
        self.finish(outcome)
    }

    /// Prints a result. An environment, such as `bind` gives, is kept for later inputs.
    fn finish(&mut self, outcome: Outcome) -> Result<(), Error> {
        (self.stepping, self.history) = (None, Vec::new());
        let values = outcome.into_values()?;
        let state = &mut self.runner.world.state;
        if let ([value], Some(entity)) = (&*values, Entity::of_library("environment"))
            && let (Some(new), Some(old)) = (value.as_map(), state.get(entity).as_map())
            && new.iter().all(|(key, _)| key.is_string())
        {
            state.set(entity, new.overriding(&old).into());
        }
        run::print_result(&self.runner, values)
    }

    fn start(&mut self, term: &Term) -> Result<(), Error> {
        // Output shows in the steps.
        self.runner.world.write = Some(Box::new(|_| Ok(())));
        self.runner.world_to_step().start(None);
        (self.stepping, self.history) = (Some(Stepping::new(term)), Vec::new());
        self.step(1)
    }

    fn step(&mut self, count: usize) -> Result<(), Error> {
        for _ in 0..count {
            let stepping = self.stepping.as_mut().ok_or_else(not_stepping)?;
            let before = (stepping.clone(), self.runner.world.state.clone());
            match Event::next(stepping, &mut self.runner) {
                ControlFlow::Continue(event) => write_step(&event)?,
                ControlFlow::Break(outcome @ Outcome::Values(_)) => return self.finish(outcome),
                // The term stays, so that the user can go back and see how it came to this.
                ControlFlow::Break(failure) => return failure.into_values().map(drop),
            }
            self.history.push(before);
        }
        Ok(())
    }

    fn back(&mut self, count: usize) -> Result<(), Error> {
        let stepping = self.stepping.as_mut().ok_or_else(not_stepping)?;
        if let Some(earlier) = self.history.drain(self.history.len().saturating_sub(count)..).next()
        {
            (*stepping, self.runner.world.state) = earlier;
        }
        Ok(writeln!(stdout(), "before step {}: {:.100}", stepping.taken + 1, stepping.term)?)
    }

    fn environment(&mut self) -> Term {
        let Some(entity) = Entity::of_library("environment") else {
            return Map::new().into();
        };
        let world = &mut self.runner.world;
        let watch = world.meter.watch();
        let mut stepper = Stepper::new(&world.state, &mut world.inputs, &mut world.meter);
        stepper.records = true;
        let steps = |it: &Stepping| watch.over(|| stepper.steps(&it.term, &world.state)).ok();
        let next = self.stepping.as_ref().and_then(steps).and_then(|mut steps| steps.pop());
        match next.and_then(|step| step.derivation) {
            Some(derivation) => {
                crate::cli::trace::Redex::of(&derivation).derivation.context[entity.index()].clone()
            }
            None => world.state.get(entity).clone(),
        }
    }
}

fn print_entries(term: &Term) -> std::io::Result<()> {
    let Some(map) = term.as_map().filter(|map| !map.is_empty()) else {
        return writeln!(stdout(), "{term}");
    };
    map.iter().try_for_each(|(key, value)| {
        writeln!(stdout(), "{key:.200} |-> {:.200}", Term::from(value))
    })
}

fn help() -> std::io::Result<()> {
    writeln!(stdout(), "{:<18} run it; if it gives an environment, keep the bindings", "TERM")?;
    COMMANDS.iter().try_for_each(|(name, argument, help)| {
        writeln!(stdout(), "{name:<6} {argument:<11} {help}")
    })
}
