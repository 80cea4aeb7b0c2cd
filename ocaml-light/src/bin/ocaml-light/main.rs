//! The `ocaml-light` command.

mod conversation;

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use funcon_core::cli::{self, ExploreOptions, Input, LimitOptions, RunOptions, TraceOptions, clap};
use funcon_core::{Diagnostic, Encoding, Limits, Runner, Source, Term};
use ocaml_light::{Error, Interpreter, Pattern, Value};

/// Runs OCaml Light programs and patterns by their funcon semantics.
#[derive(Parser)]
#[command(name = "ocaml-light", version, after_help = AFTER_HELP)]
enum Command {
    /// Run a program, as `ocaml FILE` does
    Run {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Run a program and report on each item; with no file, read items at a prompt
    Toplevel {
        /// The file to read, or `-` for standard input
        file: Option<PathBuf>,
        /// Read this text in place of a file
        #[arg(
            short = 'e',
            long = "eval",
            value_name = "TEXT",
            allow_hyphen_values = true,
            conflicts_with = "file"
        )]
        text: Option<OsString>,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Match a value against a pattern, and print the bindings
    Match {
        /// The pattern, whose constructors and fields need no definition
        #[arg(allow_negative_numbers = true)]
        pattern: OsString,
        /// An expression for the value
        #[arg(allow_negative_numbers = true)]
        value: OsString,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Print the funcon term of a program or a pattern
    Translate {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        options: LimitOptions,
    },
    /// Show each step of a program or a match, with the rule that fired
    Trace {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        options: TraceOptions,
    },
    /// List every outcome that the rules allow for a program or a match
    Explore {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        options: ExploreOptions,
    },
}

const AFTER_HELP: &str = "\
Examples:
  ocaml-light run program.ml
  ocaml-light toplevel -e 'let twice f x = f (f x);; twice succ 1'
  ocaml-light match 'x :: (1 | 2) :: rest' '[5; 2; 7]'
  ocaml-light translate --pattern 'Some (a, _) as b'
  ocaml-light trace --pattern 'x :: _' '[1; 2]'

The exit code is 0 on success, 1 for `no match`, and 2 on an error or an uncaught exception.";

/// A program, a pattern, or a pattern with a value.
#[derive(clap::Args)]
struct Subject {
    /// The program's file, or `-` for standard input. With --pattern, a value to match
    #[arg(
        value_name = "FILE|VALUE",
        allow_negative_numbers = true,
        required_unless_present_any = ["text", "pattern"]
    )]
    operand: Option<OsString>,
    /// Read this program in place of a file
    #[arg(
        short = 'e',
        long = "eval",
        value_name = "TEXT",
        allow_hyphen_values = true,
        conflicts_with_all = ["operand", "pattern"]
    )]
    text: Option<OsString>,
    /// Take this pattern in place of a program
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    pattern: Option<OsString>,
    /// The value to match, as another way to give it
    #[arg(
        long,
        value_name = "VALUE",
        allow_hyphen_values = true,
        requires = "pattern",
        conflicts_with = "operand"
    )]
    value: Option<OsString>,
}

impl Subject {
    fn term(&self, limits: &Limits) -> Result<Term, Error> {
        let Some(pattern) = &self.pattern else {
            let source = match &self.text {
                Some(text) => argument("<command line>", text)?,
                None => {
                    Source::read(self.operand.clone().unwrap_or_default(), Encoding::Bytes, limits)?
                }
            };
            return ocaml_light::translate(&source, limits);
        };
        let pattern = Pattern::read(&argument("<pattern>", pattern)?, limits)?;
        match self.operand.as_ref().or(self.value.as_ref()) {
            Some(value) => pattern.match_term(&argument("<value>", value)?, limits),
            None => Ok(pattern.term().clone()),
        }
    }
}

fn argument(name: &str, text: &OsStr) -> Result<Source, Diagnostic> {
    Source::from_bytes(name, text.as_encoded_bytes(), Encoding::Bytes)
}

fn main() -> ExitCode {
    let command = Command::parse();
    cli::exit(|| command.execute())
}

impl Command {
    fn execute(self) -> Result<ExitCode, cli::Error> {
        match self {
            Self::Run { input, options } => {
                let source = input.read(Encoding::Bytes, &options.limits())?;
                ended(
                    interpreter(options.runner(), &options).input(io::stdin().lock()).run(&source),
                    &options,
                )
            }
            Self::Toplevel { file, text, options } => {
                let source = match (file, text) {
                    (Some(file), _) => Source::read(file, Encoding::Bytes, &options.limits())?,
                    (None, Some(text)) => argument("<command line>", &text)?,
                    (None, None) => return conversation::hold(&options),
                };
                ended(
                    interpreter(options.runner(), &options)
                        .input(io::stdin().lock())
                        .toplevel(&source),
                    &options,
                )
            }
            Self::Match { pattern, value, options } => {
                let lines = match_lines(&pattern, &value, &options).map_err(reported)?;
                cli::stdout().write_all(lines.as_deref().unwrap_or(b"no match\n"))?;
                options.report_coverage();
                Ok(if lines.is_some() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
            }
            Self::Translate { subject, options } => {
                writeln!(
                    cli::stdout(),
                    "{:#}",
                    subject.term(&options.limits()).map_err(reported)?
                )?;
                Ok(ExitCode::SUCCESS)
            }
            Self::Trace { subject, options } => {
                options.trace(&subject.term(&options.limits()).map_err(reported)?)
            }
            Self::Explore { subject, options } => {
                options.explore(&subject.term(&options.limits()).map_err(reported)?)
            }
        }
    }
}

fn interpreter<'a>(runner: Runner<'a>, options: &RunOptions) -> Interpreter<'a> {
    let interpreter = Interpreter::new(runner, options.limits()).output(cli::stdout());
    options.coverage().into_iter().fold(interpreter, Interpreter::coverage)
}

fn match_lines(
    pattern: &OsStr,
    value: &OsStr,
    options: &RunOptions,
) -> Result<Option<Vec<u8>>, Error> {
    let pattern = Pattern::read(&argument("<pattern>", pattern)?, &options.limits())?;
    let value = Value::evaluate(&argument("<value>", value)?, options.runner(), options.limits())?;
    pattern.matches(&value)?.map(|bindings| bindings.to_bytes()).transpose()
}

fn ended(result: Result<(), Error>, options: &RunOptions) -> Result<ExitCode, cli::Error> {
    if !matches!(result, Err(Error::Syntax(_) | Error::Definition(_))) {
        options.report_coverage();
    }
    match result {
        Ok(()) => Ok(ExitCode::SUCCESS),
        // As for any process, only the last eight bits of a status count.
        Err(Error::Exit(status)) => Ok(ExitCode::from(status as u8)),
        Err(error) => Err(reported(error)),
    }
}

fn reported(error: Error) -> cli::Error {
    match error {
        Error::Limit(limit) => limit.into(),
        other => Diagnostic::from(other).into(),
    }
}
