//! A whole command line for a language, from its grammar and one semantic function.

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use super::{
    Error, ExploreOptions, Input, LimitOptions, RunOptions, TraceOptions, browse, exit, stdout,
};
use crate::debug::Coverage;
use crate::grammar::{Language, Phrase, PhraseError};
use crate::limits::Limits;
use crate::source::{Diagnostic, Encoding, Source};
use crate::term::Term;

#[derive(clap::Parser)]
enum Command {
    /// Run a program
    Run {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Print the funcon term of a program
    Translate {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: LimitOptions,
    },
    /// Show each step of a program, with the rule that fired
    Trace {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: TraceOptions,
    },
    /// List every outcome that a program may have
    Explore {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: ExploreOptions,
    },
    /// Find funcons with no rules, and productions with no translation
    Check,
}

/// Runs the command that the program's arguments name: `run`, `translate`, `trace`, `explore`
/// or `check`. A program is a phrase that the semantic `function` translates.
///
/// ```no_run
/// use funcon_core::prelude::*;
///
/// funcon! {
///     Language "Echo"
///     Lexis W : word ::= ('a'-'z')+
///     Semantics echo[[ _:word ]] : =>null-type
///     Rule echo[[ W ]] = print(text(W))
/// }
///
/// fn main() -> std::process::ExitCode {
///     funcon_core::cli::language_main(&ECHO, "echo")
/// }
/// ```
pub fn language_main(language: &Language, function: &str) -> ExitCode {
    let about = format!("Runs and explains programs in {}.", language.name());
    let parser = Command::command().name(super::program_name()).about(about);
    let parser = parser.mut_subcommands(super::reading::offer_flag);
    let command =
        Command::from_arg_matches(&parser.get_matches()).unwrap_or_else(|error| error.exit());
    let translate =
        |input: &Input, limits: Limits, coverage: Option<&Coverage>| -> Result<Term, Error> {
            let source = input.read(Encoding::Unicode, &limits)?;
            Ok(translate(language, function, &source, &limits, coverage)?)
        };
    exit(|| match command {
        Command::Run { input, options } => {
            options.run(&translate(&input, options.limits(), options.coverage())?)
        }
        Command::Translate { input, options } => print(&translate(&input, options.limits(), None)?),
        Command::Trace { input, options } => {
            options.trace(&translate(&input, options.limits(), None)?)
        }
        Command::Explore { input, options } => {
            options.explore(&translate(&input, options.limits(), None)?)
        }
        Command::Check => browse::check(),
    })
}

/// The term of a program.
pub(super) fn translate(
    language: &Language,
    function: &str,
    source: &Source,
    limits: &Limits,
    coverage: Option<&Coverage>,
) -> Result<Term, PhraseError> {
    apply(&language.parse_for(function, source, limits)?, function, coverage)
}

pub(super) fn apply(
    phrase: &Phrase,
    function: &str,
    coverage: Option<&Coverage>,
) -> Result<Term, PhraseError> {
    if let Some(coverage) = coverage {
        coverage.count_translation(phrase, function)?;
    }
    phrase.translate(function)
}

/// `translate`
pub(super) fn print(term: &Term) -> Result<ExitCode, Error> {
    writeln!(stdout(), "{term:#}")?;
    Ok(ExitCode::SUCCESS)
}

impl From<PhraseError> for Error {
    fn from(error: PhraseError) -> Self {
        Diagnostic::from(error).into()
    }
}
