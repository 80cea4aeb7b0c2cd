//! `repl`: a prompt that runs terms or steps through them. This module is the line editor's
//! side of it, and `session` gives each input its meaning.

mod session;

use std::io::{IsTerminal, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor};
use session::{COMMANDS, Session};

use super::subject::Reader;
use super::{Error, RunOptions, browse, stdout};
use crate::source::{Diagnostic, Source};
use crate::text::{Token, Tokens};

pub(super) fn run(options: &RunOptions, reader: Reader) -> Result<ExitCode, Error> {
    let unusable =
        |error: ReadlineError| Diagnostic::without_span(format!("cannot read the input: {error}"));
    let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List);
    let mut editor =
        Editor::<Notation, DefaultHistory>::with_config(config.build()).map_err(unusable)?;
    editor.set_helper(Some(Notation));

    let interrupt = Arc::new(AtomicBool::new(false));
    let flag = interrupt.clone();
    // This fails only if the program has a handler of its own, which then has the say.
    ctrlc::try_set_handler(move || flag.store(true, Ordering::Relaxed)).ok();
    let mut session = Session::new(options.runner().interrupt(interrupt.clone()), reader);
    if std::io::stdin().is_terminal() {
        let what =
            if matches!(reader.language(), Ok(Some(_))) { "program or a term" } else { "term" };
        writeln!(
            stdout(),
            "Enter a {what} to run it, :help for the commands, or Ctrl-D to leave."
        )?;
    }
    loop {
        stdout().end_line()?;
        stdout().flush()?;
        let line = match editor.readline(session.prompt()) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(unusable(error).into()),
        };
        interrupt.store(false, Ordering::Relaxed);
        match session.execute(line.trim()) {
            Ok(ControlFlow::Continue(())) => {}
            Ok(ControlFlow::Break(())) => break,
            Err(error) if error.is_closed_pipe() => return Err(error),
            Err(error) => error.report(),
        }
    }
    options.report_coverage();
    Ok(ExitCode::SUCCESS)
}

/// What the line editor knows of terms: their names, and when one is not yet complete.
struct Notation;

impl rustyline::Helper for Notation {}

impl rustyline::highlight::Highlighter for Notation {}

impl rustyline::hint::Hinter for Notation {
    type Hint = String;
}

impl Completer for Notation {
    type Candidate = &'static str;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<&'static str>)> {
        let start = line[..cursor]
            .trim_end_matches(|c: char| c.is_alphanumeric() || ":-".contains(c))
            .len();
        let names = COMMANDS.iter().map(|command| command.0).chain(browse::names().into_keys());
        Ok((start, names.filter(|name| name.starts_with(&line[start..cursor])).collect()))
    }
}

impl Validator for Notation {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_open = open_brackets(&Source::new("", context.input())).is_ok_and(|count| count > 0);
        Ok(if is_open { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

fn open_brackets(source: &Source) -> Result<isize, Diagnostic> {
    let mut tokens = Tokens::new(source)?;
    let mut count = 0;
    loop {
        match tokens.take()? {
            Token::Mark("(" | "[" | "{") => count += 1,
            Token::Mark(")" | "]" | "}") => count -= 1,
            Token::End => return Ok(count),
            _ => {}
        }
    }
}
