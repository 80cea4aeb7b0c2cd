//! `--input`: how the text of standard input becomes the values that `read` takes.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read, Write};

use clap::{Arg, ArgMatches, Command};

use super::{Stdin, stdin, stdout};
use crate::limits::Limits;
use crate::source::Source;
use crate::term::Term;

const FLAG: &str = "input-unit";
const BYTE_ORDER_MARK: &str = "\u{FEFF}";

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub(super) enum Unit {
    /// The values that a line spells, or else the line as a string
    #[default]
    Lines,
    /// The same for each word between white space
    Words,
    /// A character, line ends included
    Characters,
}

/// Gives `--input` to a command, if it runs something. The public option groups only read the
/// flag, as the programs that flatten them may have an `--input` of their own.
pub(super) fn offer_flag(command: Command) -> Command {
    if !matches!(command.get_name(), "run" | "test" | "trace" | "explore" | "repl") {
        return command;
    }
    let flag = Arg::new(FLAG).long("input").value_name("UNIT").help_heading(None);
    let flag = flag.help("What one `read` takes from standard input [default: lines]");
    command.arg(flag.value_parser(clap::value_parser!(Unit)))
}

/// The unit that `--input` chose, if the command has that flag and it was given.
pub(super) struct Chosen(pub(super) Option<Unit>);

impl clap::FromArgMatches for Chosen {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(matches.try_get_one(FLAG).ok().flatten().copied()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0 = Self::from_arg_matches(matches)?.0.or(self.0);
        Ok(())
    }
}

impl clap::Args for Chosen {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

/// Standard input, before which a program's prompt shows.
struct Prompted(Stdin);

impl Read for Prompted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A failure shows at the next write.
        stdout().flush().ok();
        self.0.read(buffer)
    }
}

/// The values of `standard-in`. It waits for no more than the next one, takes nothing beyond that
/// one's line, and goes on after an interrupt.
pub(super) struct Values {
    bytes: BufReader<Prompted>,
    unit: Unit,
    limits: Limits,
    pending: VecDeque<Term>,
    has_begun: bool,
}

impl Values {
    pub(super) fn new(unit: Unit, limits: Limits) -> Self {
        let bytes = BufReader::new(Prompted(stdin()));
        Self { bytes, unit, limits, pending: VecDeque::new(), has_begun: false }
    }

    fn line(&mut self) -> io::Result<Option<Term>> {
        let mut line = Vec::new();
        self.bytes.by_ref().take(self.limits.file_size as u64).read_until(b'\n', &mut line)?;
        Ok((!line.is_empty()).then(|| self.spelt(&line)))
    }

    fn word(&mut self) -> io::Result<Option<Term>> {
        let mut word = Vec::new();
        while word.len() < self.limits.file_size {
            match self.byte_if(|_| true)? {
                Some(byte) if !byte.is_ascii_whitespace() => word.push(byte),
                Some(_) if word.is_empty() => {}
                _ => break,
            }
            if word == BYTE_ORDER_MARK.as_bytes() {
                word.clear();
            }
        }
        Ok((!word.is_empty()).then(|| self.spelt(&word)))
    }

    fn character(&mut self) -> io::Result<Option<Term>> {
        let Some(first) = self.byte_if(|_| true)? else {
            return Ok(None);
        };
        let mut bytes = vec![first];
        let is_unfinished =
            |bytes: &[u8]| str::from_utf8(bytes).is_err_and(|error| error.error_len().is_none());
        while is_unfinished(&bytes)
            && let Some(byte) = self.byte_if(|byte| byte & 0xC0 == 0x80)?
        {
            bytes.push(byte);
        }
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        if is_first && bytes == BYTE_ORDER_MARK.as_bytes() {
            return self.character();
        }
        Ok(String::from_utf8_lossy(&bytes).chars().next().map(Term::from))
    }

    fn byte_if(&mut self, is_wanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let byte = loop {
            match self.bytes.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                bytes => break bytes?.first().copied().filter(|&byte| is_wanted(byte)),
            }
        };
        self.bytes.consume(usize::from(byte.is_some()));
        Ok(byte)
    }

    /// The values that a text spells in notation, or else the text as a string.
    fn spelt(&self, text: &[u8]) -> Term {
        let text = String::from_utf8_lossy(text);
        let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(['\n', '\r']);
        if matches!(self.unit, Unit::Words) && has_comment(text) {
            return text.into();
        }
        let term = Term::read(&Source::new("<stdin>", text), &self.limits);
        term.ok().filter(Term::is_evaluated).unwrap_or_else(|| text.into())
    }
}

/// Whether a `//`, or the `-}` that ends a comment, stands outside all quotes.
fn has_comment(text: &str) -> bool {
    let (mut rest, mut quote) = (text.chars().peekable(), None);
    while let Some(next) = rest.next() {
        match (quote, next, rest.peek()) {
            (None, '/', Some('/')) | (None, '-', Some('}')) => return true,
            (None, '"' | '\'', _) => quote = Some(next),
            (Some(_), '\\', _) => _ = rest.next(),
            _ if quote == Some(next) => quote = None,
            _ => {}
        }
    }
    false
}

impl Iterator for Values {
    type Item = Term;

    fn next(&mut self) -> Option<Term> {
        while self.pending.is_empty() {
            let values = match self.unit {
                Unit::Lines => self.line(),
                Unit::Words => self.word(),
                Unit::Characters => self.character(),
            };
            self.pending.extend(values.ok()??.elements().cloned());
        }
        self.pending.pop_front()
    }
}
