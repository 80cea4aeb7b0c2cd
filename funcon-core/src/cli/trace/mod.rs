//! `trace`: a run, step by step, as text, as JSON lines or as a page.

mod event;
mod html;
mod json;
mod text;

use std::io;
use std::ops::ControlFlow;
use std::process::ExitCode;

pub(super) use event::{Event, Redex};
pub(super) use text::write_step;

use super::{Error, LimitOptions};
use crate::debug::Stepping;
use crate::limits::{Limit, Limits};
use crate::rules::registry;
use crate::run::Runner;
use crate::term::Term;
use crate::text::unknown_name;
use crate::world::Outcome;

/// A page holds every step, so an endless run must end somewhere.
const STEPS_IN_A_PAGE: u64 = 2000;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// For reading
    Text,
    /// One versioned object a line
    Json,
    /// One page to step through in a browser (2000 steps, unless --max-steps is given)
    Html,
}

/// `--format`, `--funcon`, `--seed` and the limits.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct TraceOptions {
    /// How the steps are written
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Show only the steps in which this funcon acts; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    funcon: Vec<String>,
    /// Take the path that `run` takes with this seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    limits: LimitOptions,
}

/// One of the formats.
trait Writer {
    fn step(&mut self, event: &Event) -> io::Result<()>;
    fn end(&mut self, last: &Stepping, outcome: &Outcome) -> io::Result<()>;
}

impl TraceOptions {
    /// The limits that the flags set.
    pub fn limits(&self) -> Limits {
        let mut limits = self.limits.limits();
        limits.steps = limits.steps.or((self.format == Format::Html).then_some(STEPS_IN_A_PAGE));
        limits
    }

    /// The program's output shows in the steps, and nowhere else.
    pub(super) fn runner<'a>(&self) -> Runner<'a> {
        let runner = self.limits.runner().limits(self.limits()).on_output(|_| Ok(()));
        self.seed.into_iter().fold(runner, Runner::seed)
    }

    /// Does what `funcon trace` does. To reach `--max-steps` is no error here.
    ///
    /// # Errors
    ///
    /// On an unknown `--funcon`, or after the trace if the run has no result.
    pub fn trace(&self, term: &Term) -> Result<ExitCode, Error> {
        self.trace_on(self.runner(), term, false)
    }

    pub(super) fn trace_on(
        &self,
        mut runner: Runner,
        term: &Term,
        shows_phrases: bool,
    ) -> Result<ExitCode, Error> {
        let lookup = |name: &String| registry().lookup(name).ok_or_else(|| unknown_name(name));
        let wanted = self.funcon.iter().map(lookup).collect::<Result<Vec<_>, _>>()?;
        let mut writer: Box<dyn Writer> = match self.format {
            Format::Text => Box::new(text::Text { shows_phrases }),
            Format::Json => Box::new(json::Json),
            Format::Html => Box::new(html::Page::new(term)),
        };
        let mut stepping = Stepping::new(term);
        runner.world.start(None);
        let outcome = loop {
            match Event::next(&mut stepping, &mut runner) {
                ControlFlow::Continue(event) if wanted.is_empty() || event.involves(&wanted) => {
                    writer.step(&event)?;
                }
                ControlFlow::Continue(_) => {}
                ControlFlow::Break(outcome) => break outcome,
            }
        };
        writer.end(&stepping, &outcome)?;
        match outcome {
            Outcome::Limit(Limit::Steps(_)) => Ok(ExitCode::SUCCESS),
            other => other.into_values().map(|_| ExitCode::SUCCESS),
        }
    }
}

/// The last line of a trace.
fn ending(last: &Stepping, outcome: &Outcome) -> String {
    let steps = if last.taken == 1 { "1 step".to_owned() } else { format!("{} steps", last.taken) };
    match outcome {
        Outcome::Values(_) => format!("result after {steps}: {}", outcome.summary()),
        Outcome::Limit(Limit::Steps(_)) => format!("stopped after {steps} (--max-steps)"),
        _ => format!("after {steps}: {}", outcome.summary()),
    }
}
