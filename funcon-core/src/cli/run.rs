//! `run`, and the options that choose how a term is run.

use std::process::ExitCode;
use std::sync::OnceLock;

use super::{Error, LimitOptions, console, coverage, stdout};
use crate::debug::Coverage;
use crate::limits::Limits;
use crate::run::{Engine, Runner};
use crate::term::Term;

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    /// Specialises the rules to the term
    Machine,
    /// Applies the rules as written, one step at a time
    Stepper,
}

/// `--engine`, `--seed`, `--coverage` and the limits.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub struct RunOptions {
    /// What runs the term
    #[arg(long, value_enum, default_value = "machine")]
    engine: EngineName,
    /// Make the choices that the rules leave open at random, repeatably (uses the stepper)
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Count how often each rule fires, or each in the files that match (uses the stepper)
    #[arg(long, value_name = "FILES", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    coverage: Option<String>,
    #[command(flatten)]
    limits: LimitOptions,
    #[arg(skip)]
    counts: OnceLock<Coverage>,
}

impl RunOptions {
    /// The limits that the flags set.
    pub fn limits(&self) -> Limits {
        self.limits.limits()
    }

    /// The counts that every runner of these options adds to, if `--coverage` was given.
    pub fn coverage(&self) -> Option<&Coverage> {
        self.coverage.as_ref().map(|_| self.counts.get_or_init(Coverage::new))
    }

    /// A runner as the flags describe it, which reads and writes the real standard streams.
    pub fn runner<'a>(&self) -> Runner<'a> {
        self.configure(self.limits.runner().on_output(console::print_value))
    }

    pub(super) fn test_runner<'a>(&self) -> Runner<'a> {
        self.configure(self.limits.test_runner())
    }

    fn configure<'a>(&self, mut runner: Runner<'a>) -> Runner<'a> {
        if let Some(seed) = self.seed {
            runner = runner.seed(seed);
        }
        if let Some(coverage) = self.coverage() {
            runner = runner.coverage(coverage);
        }
        runner.limits(self.limits()).engine(match self.engine {
            EngineName::Machine => Engine::Machine,
            EngineName::Stepper => Engine::Stepper,
        })
    }

    /// Does what `funcon run` does: streams the term's output, then prints its result unless
    /// that is `null-value`, then reports the coverage.
    ///
    /// # Errors
    ///
    /// On an uncaught signal, a stuck term or a limit.
    pub fn run(&self, term: &Term) -> Result<ExitCode, Error> {
        self.run_on(self.runner(), term)
    }

    pub(super) fn run_on(&self, mut runner: Runner, term: &Term) -> Result<ExitCode, Error> {
        runner.machine.is_last_run = true;
        let values = runner.run(term).outcome.into_values();
        let printed = values.and_then(|values| print_result(&runner, values));
        self.report_coverage();
        printed.map(|()| ExitCode::SUCCESS)
    }

    /// Writes the counts to stderr, if `--coverage` was given.
    pub fn report_coverage(&self) {
        if let Some((coverage, files)) = self.coverage().zip(self.coverage.as_ref()) {
            // A failure of stdout is reported on exit, and one of stderr cannot be.
            stdout().settle().ok();
            coverage::report(coverage, files, &mut std::io::BufWriter::new(std::io::stderr())).ok();
        }
    }
}

pub(super) fn print_result(runner: &Runner, values: Vec<Term>) -> Result<(), Error> {
    let result = Term::sequence(values);
    if result != Term::null() {
        console::print_line(runner, &result, format_args!("{result}"))?;
    }
    Ok(())
}
