//! The standard output of a running program.
//!
//! Output has to appear while the program runs, even if it then loops for ever, yet a system
//! call for each value would be most of the time of a program that prints much. So the first
//! writes go out at once, and later ones are gathered and sent by a timer.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::limits::{self, Limit, Limits};
use crate::run::Runner;
use crate::term::Term;

const DIRECT_WRITES: usize = 100;
const LARGEST_BUFFER: usize = 1 << 16;
const LONGEST_DELAY: Duration = Duration::from_millis(20);

struct Buffer {
    bytes: Vec<u8>,
    writes: usize,
    has_timer: bool,
    is_mid_line: bool,
    /// What went wrong when the timer wrote, for the next write to report.
    failure: Option<io::ErrorKind>,
}

fn buffer() -> MutexGuard<'static, Buffer> {
    static BUFFER: Mutex<Buffer> = Mutex::new(Buffer {
        bytes: Vec::new(),
        writes: 0,
        has_timer: false,
        is_mid_line: false,
        failure: None,
    });
    BUFFER.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Buffer {
    fn send(&mut self) -> io::Result<()> {
        if self.failure.is_none() && !self.bytes.is_empty() {
            let mut out = io::stdout().lock();
            let sent = out.write_all(&self.bytes).and_then(|()| out.flush());
            self.failure = sent.err().map(|error| error.kind());
        }
        self.bytes.clear();
        self.failure.map_or(Ok(()), |kind| Err(kind.into()))
    }
}

fn send_at_intervals() {
    while buffer().send().is_ok() {
        std::thread::sleep(LONGEST_DELAY);
    }
}

/// Standard output that is quick for many small writes, and is never more than a moment late.
/// [`exit`](super::exit) flushes it.
#[non_exhaustive]
pub struct Stdout;

/// The handle for everything that a command prints. Mixing it with `println!` mixes up the order.
pub fn stdout() -> Stdout {
    Stdout
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(&last) = bytes.last() else {
            return Ok(0);
        };
        let mut buffer = buffer();
        buffer.bytes.extend_from_slice(bytes);
        buffer.is_mid_line = last != b'\n';
        buffer.writes += 1;
        if buffer.writes == DIRECT_WRITES {
            let timer = std::thread::Builder::new().stack_size(1 << 16).spawn(send_at_intervals);
            buffer.has_timer = timer.is_ok();
        }
        if !buffer.has_timer || buffer.failure.is_some() || buffer.bytes.len() >= LARGEST_BUFFER {
            buffer.send()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        buffer().send()
    }
}

impl Stdout {
    /// Ends the line that a program's output left open, if it did.
    pub(super) fn end_line(&mut self) -> io::Result<()> {
        let is_mid_line = buffer().is_mid_line;
        if is_mid_line { writeln!(self) } else { Ok(()) }
    }

    /// Makes way for a prompt or a message. Output that goes to a file is left exactly as it is.
    pub(super) fn settle(&mut self) -> io::Result<()> {
        if io::stdout().is_terminal() {
            self.end_line()?;
        }
        self.flush()
    }
}

/// How many times the size limit a printed term may have parts. Printing takes no memory, so
/// a low limit does not apply, but a term that shares its parts can have a text without end.
const PRINTED_SIZES: usize = 4;

/// Output that stops when the run is refused or interrupted.
struct Watched;

impl Write for Watched {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        limits::poll().map_err(io::Error::other)?;
        stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        stdout().flush()
    }
}

/// Writes `text`, which shows `term` in full. If that is too long, it refuses the run at once.
pub(super) fn print_whole(term: &Term, text: std::fmt::Arguments) -> io::Result<()> {
    let most = limits::in_force().value_size.max(Limits::default().value_size);
    let most = most.saturating_mul(PRINTED_SIZES);
    if term.tree_size() > most {
        return Err(io::Error::other(limits::refuse(Limit::ValueSize(most))));
    }
    Watched.write_fmt(text)
}

/// Writes a value of `standard-out`: a string as it is, and anything else in notation.
pub(super) fn print_value(value: &Term) -> io::Result<()> {
    match value.as_text() {
        Some(text) => stdout().write_all(text.as_bytes()),
        None => print_whole(value, format_args!("{value}")),
    }
}

/// As `print_whole` outside a run, on a line of its own and within the limits of `runner`.
pub(super) fn print_line(
    runner: &Runner,
    term: &Term,
    text: std::fmt::Arguments,
) -> Result<(), Limit> {
    let print = || {
        stdout().end_line()?;
        print_whole(term, format_args!("{text}\n"))
    };
    runner.world.meter.watch_anew().over(|| print().map_err(|error| Limit::Output(error.kind())))
}
