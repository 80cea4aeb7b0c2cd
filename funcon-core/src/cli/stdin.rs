//! Standard input, for which a run waits only until it is interrupted.

use std::io::{self, BufRead, Read};

/// Standard input. A read fails if the run that waits for it is
/// [interrupted](crate::Runner::interrupt), on Unix.
pub struct Stdin {
    /// How much of the current line is known to be in the buffer of `io::stdin`.
    buffered: usize,
}

/// The handle for what a running program reads. It takes no more than each read asks for.
pub fn stdin() -> Stdin {
    Stdin { buffered: 0 }
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        if self.buffered == 0 && crate::limits::is_interruptible() {
            wait()?;
        }
        let mut stdin = io::stdin().lock();
        let mut bytes = stdin.fill_buf()?;
        if self.buffered == 0 {
            self.buffered = bytes.iter().position(|&it| it == b'\n').map_or(bytes.len(), |n| n + 1);
        }
        bytes = &bytes[..self.buffered.min(bytes.len())];
        let length = bytes.read(buffer)?;
        self.buffered = bytes.len();
        stdin.consume(length);
        Ok(length)
    }
}

/// Waits until a read would not block. Other processes share the descriptor, so its flags stay.
#[cfg(unix)]
fn wait() -> io::Result<()> {
    use std::io::IsTerminal;
    use std::os::fd::AsFd;
    use std::sync::mpsc::{self, RecvTimeoutError};

    use nix::errno::Errno;
    use nix::poll::{PollFd, PollFlags, poll};

    use crate::limits::{self, PATIENCE};

    let stdin = io::stdin();
    let is_ready = |milliseconds: u16| {
        let waited = &mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)];
        !matches!(poll(waited, milliseconds), Ok(0) | Err(Errno::EINTR))
    };
    if stdin.is_terminal() {
        while !is_ready(PATIENCE.as_millis() as u16) {
            limits::poll().map_err(io::Error::other)?;
        }
    } else if !is_ready(0) {
        // A pipe gives more than a line at a time, and only a read can tell whether the next is
        // buffered already. What that read gets after an interrupt stays in the buffer.
        let (sender, receiver) = mpsc::channel();
        let fill = move || sender.send(io::stdin().lock().fill_buf().is_ok()).ok();
        std::thread::Builder::new().spawn(fill)?;
        while receiver.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
            limits::poll().map_err(io::Error::other)?;
        }
    }
    Ok(())
}
