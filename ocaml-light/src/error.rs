//! Why a source was refused, or its run stopped.

use std::fmt;

use funcon_core::grammar::PhraseError;
use funcon_core::{Diagnostic, Limit, Outcome, Stuck, Term, View};

/// What went wrong. It displays as a full report, with the place in the source if it has one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The source is not OCaml Light.
    Syntax(PhraseError),
    /// A name is unbound, bound twice or used too early, or a literal is out of range.
    Definition(Diagnostic),
    /// An operation was given a value of the wrong type.
    IllTyped(Stuck),
    /// The run reached a limit.
    Limit(Limit),
    /// Evaluating a [`Value`](crate::Value), or forcing a part of one, raised this exception.
    Raised(String),
    /// The program called `exit` with this status, which need not mean failure.
    Exit(i64),
}

impl Error {
    /// The one value of an outcome, or why there is none.
    pub(crate) fn unless_value(outcome: Outcome) -> Result<Term, Self> {
        match outcome {
            Outcome::Values(values) => Ok(Term::sequence(values)),
            Outcome::Stuck(stuck) => Err(Self::IllTyped(stuck)),
            Outcome::Limit(limit) => Err(Self::Limit(limit)),
            _ => match reason(&outcome, "exited").and_then(|status| status.to()) {
                Some(status) => Err(Self::Exit(status)),
                // Only a link with no value yet makes a translated program fail.
                None => {
                    Err(Diagnostic::without_span("a name is used before `let rec` has defined it")
                        .into())
                }
            },
        }
    }
}

/// The argument of the reason for an abrupt end, if it was made by this constructor.
pub(crate) fn reason(outcome: &Outcome, constructor: &str) -> Option<Term> {
    let Outcome::Signal { values, .. } = outcome else {
        return None;
    };
    match values.first()?.view() {
        View::Apply(name, mut args) if name == constructor => args.next().cloned(),
        _ => None,
    }
}

impl From<PhraseError> for Error {
    fn from(error: PhraseError) -> Self {
        Self::Syntax(error)
    }
}

impl From<Diagnostic> for Error {
    fn from(error: Diagnostic) -> Self {
        Self::Definition(error)
    }
}

impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        match error {
            Error::Syntax(error) => error.into(),
            Error::Definition(error) => error,
            Error::IllTyped(stuck) => Diagnostic::from(&stuck).with_help(
                "types are not checked before a run, so an ill-typed operation stops it",
            ),
            Error::Limit(limit) => Self::without_span(limit.to_string()),
            Error::Raised(exception) => {
                Self::without_span(format!("uncaught exception {exception}"))
            }
            Error::Exit(status) => Self::without_span(format!("`exit {status}` was called")),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Diagnostic::from(self.clone()).fmt(f)
    }
}

impl std::error::Error for Error {}
