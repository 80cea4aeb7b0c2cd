//! Standard input, for which a run waits only until it is interrupted.

use std::io::{self, Read};

/// Standard input. A read fails if the run that waits for it is
/// [interrupted](crate::Runner::interrupt), on Unix.
#[non_exhaustive]
pub struct Stdin;

/// The handle for what a running program reads. It takes no more than each read asks for.
pub fn stdin() -> Stdin {
    Stdin
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if wait()? { io::stdin().read(buffer) } else { Ok(0) }
    }
}

/// Waits until a read would not block. Gives false if the input has ended.
#[cfg(unix)]
fn wait() -> io::Result<bool> {
    use std::io::BufRead;
    use std::os::fd::AsFd;

    use nix::fcntl::{FcntlArg, OFlag, fcntl};
    use nix::poll::{PollFd, PollFlags, poll};

    use crate::limits;

    while limits::is_interruptible() {
        // Only a read can tell whether bytes are buffered already.
        let stdin = io::stdin();
        let flags = OFlag::from_bits_retain(fcntl(&stdin, FcntlArg::F_GETFL)?);
        fcntl(&stdin, FcntlArg::F_SETFL(flags | OFlag::O_NONBLOCK))?;
        let filled = stdin.lock().fill_buf().map(<[u8]>::len);
        fcntl(&stdin, FcntlArg::F_SETFL(flags))?;
        match filled {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
            other => return other.map(|length| length > 0),
        }
        let waited = &mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)];
        // A signal ends the wait early, which is no error.
        poll(waited, limits::PATIENCE.as_millis() as u16).ok();
        limits::poll().map_err(io::Error::other)?;
    }
    Ok(true)
}

#[cfg(not(unix))]
fn wait() -> io::Result<bool> {
    Ok(true)
}
