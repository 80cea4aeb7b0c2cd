//! How a command ends: its error on stderr, and its exit code.

use std::io::{self, Write};
use std::process::ExitCode;

use annotate_snippets::Renderer;

use super::stdout;
use crate::limits::Limit;
use crate::source::Diagnostic;
use crate::stepper::Stuck;
use crate::term::Term;
use crate::world::Outcome;

/// What ends a command with exit code 2. A closed pipe is one too, but ends it quietly, with 0.
#[derive(Debug)]
pub struct Error(Option<Diagnostic>);

/// Runs a command, flushes its output, reports its error, and gives the exit code.
pub fn exit(command: impl FnOnce() -> Result<ExitCode, Error>) -> ExitCode {
    match command().and_then(|code| Ok(stdout().settle().map(|()| code)?)) {
        Ok(code) => code,
        Err(Error(None)) => ExitCode::SUCCESS,
        Err(error) => {
            error.report();
            ExitCode::from(2)
        }
    }
}

impl Error {
    /// Writes it to stderr, in colour where that is a terminal and `NO_COLOR` is not set.
    pub fn report(&self) {
        // If these fail, there is nowhere left to say so.
        stdout().settle().ok();
        if let Some(error) = &self.0 {
            writeln!(anstream::stderr(), "{}", error.render(Renderer::styled())).ok();
        }
    }

    pub(super) fn is_closed_pipe(&self) -> bool {
        self.0.is_none()
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.0 {
            Some(report) => report.fmt(f),
            None => f.write_str("the output was closed"),
        }
    }
}

impl std::error::Error for Error {}

impl Outcome {
    /// The values, or the error that a command reports for any other outcome.
    ///
    /// # Errors
    ///
    /// On an uncaught signal, a stuck term or a limit.
    pub fn into_values(self) -> Result<Vec<Term>, Error> {
        match self {
            Self::Values(values) => Ok(values),
            Self::Signal { .. } => Err(Diagnostic::without_span(self.summary()).into()),
            Self::Stuck(stuck) => Err(stuck.into()),
            Self::Limit(limit) => Err(limit.into()),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(error: Diagnostic) -> Self {
        Self(Some(error))
    }
}

impl From<Stuck> for Error {
    fn from(stuck: Stuck) -> Self {
        Diagnostic::from(&stuck).into()
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        let error = Diagnostic::without_span(limit.to_string());
        let flag = match limit {
            Limit::Steps(_) => "--max-steps",
            Limit::Depth(_) => "--max-depth",
            Limit::ValueSize(_) => "--max-value-size",
            Limit::Memory(_) => "--max-memory",
            Limit::Output(io::ErrorKind::BrokenPipe) => return Self(None),
            _ => return error.into(),
        };
        error.with_help(format!("raise it with `{flag}`")).into()
    }
}

/// A failure to write the command's output.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Limit::Output(error.kind()).into()
    }
}
