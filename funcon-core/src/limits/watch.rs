//! The limits in force on this thread, for work that is done within one step.
//!
//! A type test or a built-in is a plain function, which has no meter and may have no way to
//! fail. So it *refuses*: it records a limit here, and returns anything at all. The record stays
//! for the rest of the run. Steps, built-ins, input, output and the end of the run all look at
//! it first, so nothing that was computed after a refusal is ever seen.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::{Limit, Limits};
use crate::term::bytes_held;

/// The work that one test or built-in may do, however low the step limit.
const FREE_WORK: u64 = 4_000_000;
/// The work between two looks at the memory and the interrupt flag.
const UNWATCHED_WORK: u64 = 1024;
/// The size limit of work that is done ahead of the run.
const SIZE_AHEAD: usize = 1 << 17;
/// How long an interrupt may go unnoticed while the run waits.
pub(crate) const PATIENCE: Duration = Duration::from_millis(20);

/// The limits of one run.
pub(crate) struct Watch {
    pub(super) limits: Limits,
    pub(super) interrupt: Option<Arc<AtomicBool>>,
    pub(super) bytes_at_start: isize,
    pub(super) refusal: Option<Limit>,
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
    static IS_AHEAD: Cell<bool> = const { Cell::new(false) };
    static VALUE_SIZE: Cell<usize> = const { Cell::new(Limits::DEFAULT.value_size) };
}

/// Calls its function when dropped, so a panic that the host catches leaves no limit in force.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        self.0();
    }
}

impl Watch {
    /// Runs `work` with these limits in force. A refusal takes the place of its result.
    pub(crate) fn over<T>(self, work: impl FnOnce() -> Result<T, Limit>) -> Result<T, Limit> {
        let limits = self.limits;
        let mut outer = WATCH.replace(Some(self));
        let _restore = Finally(|| WATCH.set(outer.take()));
        let result = enforcing(&limits, work);
        refusal().and(result)
    }

    #[inline]
    fn poll(&mut self) -> Result<(), Limit> {
        if self.refusal.is_none() {
            if let Some(flag) = self.interrupt.as_ref().filter(|it| it.load(Ordering::Relaxed)) {
                flag.store(false, Ordering::Relaxed);
                self.refusal = Some(Limit::Interrupted);
            } else if (bytes_held() - self.bytes_at_start).max(0) as usize > self.limits.memory {
                self.refusal = Some(Limit::Memory(self.limits.memory));
            }
        }
        self.refusal.map_or(Ok(()), Err)
    }
}

#[inline]
fn watched<T>(look: impl FnOnce(&mut Watch) -> T) -> Option<T> {
    WATCH.try_with(|watch| watch.borrow_mut().as_mut().map(look)).ok()?
}

/// Stops the run, if there is one. Gives the first limit that it was refused for.
#[cold]
pub(crate) fn refuse(limit: Limit) -> Limit {
    watched(|watch| *watch.refusal.get_or_insert(limit)).unwrap_or(limit)
}

/// Fails if the run has been refused.
#[inline]
pub(crate) fn refusal() -> Result<(), Limit> {
    watched(|watch| watch.refusal).flatten().map_or(Ok(()), Err)
}

/// As `refusal`, after a look at the interrupt flag and the memory.
#[inline]
pub(crate) fn poll() -> Result<(), Limit> {
    watched(Watch::poll).unwrap_or(Ok(()))
}

/// The result of work that the run may never need, unless it was refused. Then the run goes on,
/// if it was not interrupted.
pub(crate) fn attempt<T>(work: impl FnOnce() -> T) -> Option<T> {
    refusal().ok()?;
    let result = work();
    let result = refusal().ok().map(|()| result);
    watched(|watch| watch.refusal.take_if(|limit| *limit != Limit::Interrupted));
    result
}

/// As `attempt`, for work that is done before the run has come to it, if it ever does. Such work
/// must be small, and may call no Rust function of the user's: that might panic, or never end.
pub(crate) fn ahead<T>(work: impl FnOnce() -> T) -> Option<T> {
    // With no steps to take, each search has only its `FREE_WORK`.
    let steps = watched(|watch| watch.limits.steps.replace(0));
    let was_ahead = IS_AHEAD.replace(true);
    let _restore = Finally(|| {
        IS_AHEAD.set(was_ahead);
        watched(|watch| watch.limits.steps = steps.flatten());
    });
    let limits = Limits { value_size: SIZE_AHEAD.min(size_in_force()), ..Limits::DEFAULT };
    enforcing(&limits, || attempt(work))
}

pub(crate) fn is_ahead() -> bool {
    IS_AHEAD.get()
}

/// Comes before each call of a built-in's body or test, which work that is `ahead` may be refused.
/// Only `ahead` sees that refusal, so it does not matter which limit it names.
pub(crate) fn before_calling(is_in_library: bool) -> Result<(), Limit> {
    if is_in_library || !IS_AHEAD.get() { Ok(()) } else { Err(refuse(Limit::Steps(0))) }
}

pub(crate) fn in_force() -> Limits {
    watched(|watch| watch.limits).unwrap_or_default()
}

pub(crate) fn is_interruptible() -> bool {
    watched(|watch| watch.interrupt.is_some()) == Some(true)
}

/// Refuses a value of `size` elements if the limit in force does.
#[inline]
pub(crate) fn check_size(size: usize) -> Result<(), Limit> {
    let most = VALUE_SIZE.get();
    if size <= most { Ok(()) } else { Err(Limit::ValueSize(most)) }
}

pub(crate) fn size_in_force() -> usize {
    VALUE_SIZE.get()
}

/// Runs `work` with the size limit of `limits` in force.
pub(crate) fn enforcing<T>(limits: &Limits, work: impl FnOnce() -> T) -> T {
    // A node's length has 32 bits, and two lengths may be added before a check.
    let outer = VALUE_SIZE.replace(limits.value_size.min(i32::MAX as usize));
    let _restore = Finally(|| VALUE_SIZE.set(outer));
    work()
}

/// The work that one search has done without taking a step. A unit is about a step's worth.
#[derive(Clone, Default)]
pub(crate) struct Effort(u64);

impl Effort {
    /// Counts more work. Refuses the run if that is too much, or if `poll` does.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Limit> {
        let before = self.0;
        self.0 = before.saturating_add(work as u64);
        if before / UNWATCHED_WORK == self.0 / UNWATCHED_WORK { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&self) -> Result<(), Limit> {
        match in_force().steps {
            Some(most) if self.0 > most.max(FREE_WORK) => Err(refuse(Limit::Steps(most))),
            _ => poll(),
        }
    }
}

/// Runs a computation that cannot be stopped midway, and that is known to take so much `work`.
/// A long one gets a thread of its own, which an interrupt leaves to finish unseen.
pub(crate) fn at_arms_length<T: Send + 'static>(
    work: usize,
    compute: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Limit> {
    Effort::default().spend(work)?;
    if (work as u64) < FREE_WORK / 16 || !is_interruptible() {
        return Ok(compute());
    }
    let (sender, receiver) = mpsc::channel();
    // A thread that does not start drops the sender, as one that runs out of memory does.
    std::thread::Builder::new().spawn(move || sender.send(compute()).ok()).ok();
    loop {
        match receiver.recv_timeout(PATIENCE) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => poll()?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(refuse(Limit::Memory(in_force().memory)));
            }
        }
    }
}
