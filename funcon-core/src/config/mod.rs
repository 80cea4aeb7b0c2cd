//! Tests in the `.config` format of `runfct`: a term, its input, and what it should do.

mod definitions;
mod read;
mod verdict;

use std::path::Path;

pub use verdict::Failure;

use crate::limits::Limits;
use crate::rules::Entity;
use crate::source::{Diagnostic, Encoding, Source, Span};
use crate::stepper::Branching;
use crate::term::Term;

/// One `.config` file.
///
/// ```
/// use funcon_core::{Limits, Runner, Source, config::Test};
///
/// let source = Source::new("echo.config", r#"
///     general { funcon-term: print(read, "!"); }
///     inputs { standard-in: 7; }
///     tests { result-term: null-value; standard-out: [7, "!"]; }
/// "#);
/// Test::read(&source, &Limits::default())?.run(Runner::new())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Test {
    term: Term,
    /// What gives the names of the `funcons` section their meaning.
    preamble: Option<Term>,
    inputs: Vec<(Entity, Entry)>,
    result: Option<Entry>,
    entities: Vec<(Entity, Entry)>,
    /// The choices that a `non-deterministic` test names.
    branching: Option<Branching>,
}

/// A term of the file, with its place.
#[derive(Clone)]
struct Entry {
    term: Term,
    span: Span,
}

impl Test {
    /// Reads a `.config` file. If it has no `funcon-term`, the term is that of the `.fct` file
    /// beside it.
    ///
    /// # Errors
    ///
    /// As [`Source::read`] and [`Test::read`].
    pub fn open(path: impl AsRef<Path>, limits: &Limits) -> Result<Self, Diagnostic> {
        Self::open_or(path.as_ref(), limits, &|| Ok(None))
    }

    /// As [`Test::open`], with a last resort for the term.
    pub(crate) fn open_or(
        path: &Path,
        limits: &Limits,
        resort: read::Resort,
    ) -> Result<Self, Diagnostic> {
        let source = Source::read(path, Encoding::Unicode, limits)?;
        read::read(&source, Some(&path.with_extension("fct")), resort, limits)
    }

    /// Reads a test that has its own `funcon-term`.
    ///
    /// # Errors
    ///
    /// On an error in a term, an unknown section or entity, or an entry that is given twice.
    pub fn read(source: &Source, limits: &Limits) -> Result<Self, Diagnostic> {
        read::read(source, None, &|| Ok(None), limits)
    }

    /// The term that the test runs.
    pub fn term(&self) -> Term {
        definitions::with_preamble(self.preamble.as_ref(), &self.term)
    }
}
