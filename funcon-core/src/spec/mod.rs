//! Specifications: declarations and rules that are read from text when the program runs.

#[allow(unsafe_code)]
mod knot;
mod link;
mod lower;

use funcon_syntax::errors::{Error, Errors};
use funcon_syntax::{cbs, check};

use crate::rules::{self, data::Entry};
use crate::source::{Diagnostic, Source};

/// A specification that has been read and checked.
pub(crate) struct Spec {
    entries: Vec<Entry>,
    mistakes: Vec<Diagnostic>,
}

impl Spec {
    pub(crate) fn new(sources: Vec<Source>) -> Self {
        let mut errors = Errors::default();
        let read = |(origin, source): (usize, &Source)| {
            let mut block = cbs::read(source.text(), origin, &mut errors);
            check::block(&mut block, &mut errors);
            (lower::leak(source.name()), block)
        };
        let files: Vec<_> = sources.iter().enumerate().map(read).collect();
        let entries = link::link(&files, &mut errors);
        let diagnostic = |Error { at, message }| {
            let source = &sources[at.first.origin];
            let [start, end] =
                [at.first.start, at.last.end].map(|at| source.offset(at.line, at.column));
            Diagnostic::new(source.span(start..end), message)
        };
        Self { entries, mistakes: errors.into_sorted().into_iter().map(diagnostic).collect() }
    }

    pub(crate) fn mistakes(&self) -> &[Diagnostic] {
        &self.mistakes
    }

    /// Adds it to the rules of this thread.
    pub(crate) fn install(&self) -> Result<(), Diagnostic> {
        let refusal = || Diagnostic::without_span("this thread has loaded a specification already");
        rules::extend(&self.entries).then_some(()).ok_or_else(refusal)
    }
}
