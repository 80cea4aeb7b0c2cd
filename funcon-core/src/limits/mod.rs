//! Bounds on what a run, or reading its input, may use.

mod watch;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub(crate) use watch::*;

use crate::term::{Term, bytes_held};

/// Bounds on a run and on its input. The defaults are well above real use.
///
/// ```
/// let mut limits = funcon_core::Limits::default();
/// limits.steps = Some(1_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most steps. The stepper counts each rule that rewrites or steps; the machine counts
    /// each call and each turn of a loop.
    pub steps: Option<u64>,
    /// The most computations that may wait for a result at once.
    pub depth: usize,
    /// The most elements in one sequence, and the most 64-bit words in one integer.
    pub value_size: usize,
    /// The most bytes that a run's terms and stack may add.
    pub memory: usize,
    /// The deepest nesting in a source text.
    pub nesting: usize,
    /// The most bytes in a source file.
    pub file_size: usize,
}

impl Limits {
    const DEFAULT: Self = Self {
        steps: None,
        depth: 4_000_000,
        value_size: 50_000_000,
        memory: 2 << 30,
        nesting: 200_000,
        file_size: 64 << 20,
    };
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// Why a run was stopped, with the bound that it reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::steps`].
    Steps(u64),
    /// [`Limits::depth`].
    Depth(usize),
    /// [`Limits::value_size`].
    ValueSize(usize),
    /// [`Limits::memory`].
    Memory(usize),
    /// The type of this name has no end: it goes on rewriting or growing, or it includes its
    /// own complement.
    EndlessType(&'static str),
    /// The machine had to start the run again on more careful code, and could not repeat it: it
    /// had let go of a long input, or what it had written depended on the names of fresh atoms.
    Unrepeatable,
    /// The interrupt flag was set.
    Interrupted,
    /// Output could not be written.
    Output(std::io::ErrorKind),
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps(most) => write!(f, "the run reached the limit of {most} steps"),
            Self::Depth(most) => write!(f, "recursion reached the depth limit of {most}"),
            Self::ValueSize(most) => write!(f, "a value would pass the size limit of {most}"),
            Self::Memory(most) => write!(f, "the run reached the memory limit of {most} bytes"),
            Self::EndlessType(name) => write!(f, "the type `{name}` unfolds without end"),
            Self::Unrepeatable => f.write_str(
                "the machine had to start the run again and could not repeat it; \
                 a higher memory limit keeps more input, and the stepper never starts again",
            ),
            Self::Interrupted => f.write_str("the run was interrupted"),
            Self::Output(cause) => write!(f, "cannot write the output: {cause}"),
        }
    }
}

impl std::error::Error for Limit {}

/// Holds a run to its limits.
pub(crate) struct Meter {
    pub(crate) limits: Limits,
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
    /// The reason to signal, in place of stopping at the depth limit.
    pub(crate) overflow: Option<Term>,
    /// The steps that may be taken before the next `check`.
    pub(crate) fuel: u64,
    /// The steps handed out as fuel so far.
    granted: u64,
    bytes_at_start: isize,
}

/// The steps between two looks at the memory and the interrupt flag.
const FUEL: u64 = 1024;

impl Meter {
    pub(crate) fn new(limits: Limits) -> Self {
        Self {
            limits,
            interrupt: None,
            overflow: None,
            fuel: 0,
            granted: 0,
            bytes_at_start: bytes_held(),
        }
    }

    pub(crate) fn restart(&mut self) {
        (self.fuel, self.granted, self.bytes_at_start) = (0, 0, bytes_held());
    }

    /// What puts these limits in force for tests and built-ins.
    pub(crate) fn watch(&self) -> Watch {
        let Self { limits, bytes_at_start, .. } = *self;
        Watch { limits, interrupt: self.interrupt.clone(), bytes_at_start, refusal: None }
    }

    /// As `watch`, for work after a run, against which the run's memory does not count.
    #[cfg(feature = "cli")]
    pub(crate) fn watch_anew(&self) -> Watch {
        Watch { bytes_at_start: bytes_held(), ..self.watch() }
    }

    /// Counts steps from zero again. The memory in use still counts.
    pub(crate) fn recount(&mut self) {
        (self.fuel, self.granted) = (0, 0);
    }

    /// Counts one step.
    #[inline(always)]
    pub(crate) fn tick(&mut self) -> Result<(), Limit> {
        if self.fuel == 0 {
            self.check(0)?;
        }
        self.fuel -= 1;
        Ok(())
    }

    /// Checks every limit, counting `other_bytes` beside the terms, and grants more fuel.
    #[cold]
    pub(crate) fn check(&mut self, other_bytes: usize) -> Result<(), Limit> {
        poll()?;
        if (bytes_held() - self.bytes_at_start).max(0) as usize + other_bytes > self.limits.memory {
            return Err(Limit::Memory(self.limits.memory));
        }
        self.fuel =
            self.limits.steps.map_or(FUEL, |most| FUEL.min(most.saturating_sub(self.granted)));
        self.granted += self.fuel;
        if self.fuel == 0 { Err(Limit::Steps(self.granted)) } else { Ok(()) }
    }
}
