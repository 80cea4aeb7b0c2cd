//! How a run ended.

use crate::convert::FromTerm;
use crate::limits::Limit;
use crate::stepper::Stuck;
use crate::term::Term;

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// The term computed these values: usually one.
    Values(Vec<Term>),
    /// A signal reached the root, and the term could not go on.
    #[non_exhaustive]
    Signal {
        /// The name of the control entity, such as `abrupted`.
        entity: &'static str,
        /// What it carried: usually one value.
        values: Vec<Term>,
    },
    /// No rule applied.
    Stuck(Stuck),
    /// The run was stopped.
    Limit(Limit),
}

/// What a run did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub outcome: Outcome,
    /// What it wrote to `standard-out`, unless that was streamed.
    pub output: Vec<Term>,
    /// What it wrote to other output entities, and the signals that reached the root without
    /// ending it, in order.
    pub(crate) emitted: Vec<(&'static str, Term)>,
}

impl Run {
    /// The result as a Rust value, if the run computed one value of that type.
    pub fn value<T: FromTerm>(&self) -> Option<T> {
        match &self.outcome {
            Outcome::Values(values) if values.len() == 1 => values[0].to(),
            _ => None,
        }
    }

    /// The values written to an output entity other than `standard-out`, or signalled to the
    /// root without ending the run.
    pub fn emitted(&self, entity: &str) -> Vec<Term> {
        let named = self.emitted.iter().filter(|(name, _)| *name == entity);
        named.map(|(_, value)| value.clone()).collect()
    }
}
