//! The standard streams of a running program.
//!
//! Output has to appear while the program runs, even if it then loops for ever, yet a system
//! call for each value would be most of the time of a program that prints much. So the first
//! writes go out at once, and later ones are gathered and sent by a timer.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::limits::Limits;
use crate::source::Source;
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

/// Writes a value of `standard-out`: a string as it is, and anything else in notation.
pub(super) fn print_value(value: &Term) -> io::Result<()> {
    match value.as_text() {
        Some(text) => stdout().write_all(text.as_bytes()),
        None => write!(stdout(), "{value}"),
    }
}

/// The values of `standard-in`, a line at a time: the values that the line spells in notation,
/// or else the line as a string.
pub(super) fn input_values(limits: Limits) -> impl Iterator<Item = Term> {
    let next_line = move || {
        // A prompt has to show before the program waits. A failure shows at the next write.
        stdout().flush().ok();
        let mut line = Vec::new();
        let mut stdin = io::stdin().lock().take(limits.file_size as u64);
        stdin.read_until(b'\n', &mut line).ok().filter(|&length| length > 0)?;
        let line = String::from_utf8_lossy(&line);
        let line = line.trim_start_matches('\u{FEFF}').trim_end_matches(['\n', '\r']);
        let term = Term::read(&Source::new("<stdin>", line), &limits);
        let term = term.ok().filter(Term::is_evaluated).unwrap_or_else(|| line.into());
        Some(term.elements().cloned().collect::<Vec<_>>())
    };
    std::iter::from_fn(next_line).flatten()
}
