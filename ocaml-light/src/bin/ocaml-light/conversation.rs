//! The interactive toplevel: items up to `;;`, read with line editing.

use std::io::{self, BufReader, IsTerminal, Read, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use funcon_core::cli::{self, RunOptions};
use funcon_core::{Diagnostic, Encoding, Limit, Source};
use ocaml_light::Error;
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use super::{ended, interpreter, reported};

/// Standard input, a byte at a time, so that the program takes no line meant for the toplevel.
fn shared_input() -> BufReader<impl Read> {
    BufReader::with_capacity(1, cli::stdin())
}

/// Reads and runs inputs until the end of standard input, or `exit`.
pub(super) fn hold(options: &RunOptions) -> Result<ExitCode, cli::Error> {
    let unreadable =
        |error: ReadlineError| Diagnostic::without_span(format!("cannot read the input: {error}"));
    let config = Config::builder().auto_add_history(true).build();
    let mut editor = DefaultEditor::with_config(config).map_err(unreadable)?;
    let interrupted = Arc::new(AtomicBool::new(false));
    let is_terminal = io::stdin().is_terminal();
    if is_terminal {
        let flag = Arc::clone(&interrupted);
        // This fails if Ctrl-C is ignored or handled already, and then it stays so.
        ctrlc::try_set_handler(move || flag.store(true, Ordering::Relaxed)).ok();
        writeln!(cli::stdout(), "End each input with `;;`. Ctrl-D leaves.")?;
    }
    let runner = options.runner().interrupt(interrupted);
    let mut interpreter = interpreter(runner, options).input(shared_input());
    let mut text = String::new();
    loop {
        cli::stdout().flush()?;
        let prompt = if !is_terminal {
            ""
        } else if text.is_empty() {
            "# "
        } else {
            "  "
        };
        let is_last = match editor.readline(prompt) {
            Ok(line) => {
                text.extend([&line, "\n"]);
                false
            }
            Err(ReadlineError::Eof) => true,
            Err(ReadlineError::Interrupted) => {
                text.clear();
                continue;
            }
            Err(error) => return Err(unreadable(error).into()),
        };
        if text.trim() == "#quit;;" {
            return ended(Ok(()), options);
        }
        if is_last || text.lines().last().is_some_and(ends_input) {
            let source = Source::from_bytes("//toplevel//", text.as_bytes(), Encoding::Bytes);
            match source.map_err(Error::from).and_then(|source| interpreter.enter(&source)) {
                // The `;;` was inside a string or a comment.
                Err(Error::Syntax(error)) if error.is_incomplete() && !is_last => continue,
                Err(error @ (Error::Exit(_) | Error::Limit(Limit::Output(_)))) => {
                    return ended(Err(error), options);
                }
                Err(error) => reported(error).report(),
                Ok(()) => {}
            }
            text.clear();
        }
        if is_last {
            return ended(Ok(()), options);
        }
    }
}

/// Whether a line ends in `;;`, but for a comment.
fn ends_input(line: &str) -> bool {
    let after = line.rsplit_once(";;").map(|(_, after)| after.trim());
    after.is_some_and(|after| after.is_empty() || after.starts_with("(*") && after.ends_with("*)"))
}
