//! Mistakes are collected, never thrown, so that one reading reports them all.

use crate::tokens::Extent;

/// A mistake, and the tokens to underline.
#[derive(Clone, Debug)]
pub struct Error {
    pub at: Extent,
    pub message: String,
}

impl Error {
    pub fn new(at: Extent, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { at, message }
    }

    fn starts_in(&self, Extent { first, last }: Extent) -> bool {
        let at = self.at.first;
        at.origin == first.origin && (first.start..last.end).contains(&at.start)
    }
}

pub type Result<T> = std::result::Result<T, Error>;

/// The mistakes of one invocation or file.
#[derive(Default)]
pub struct Errors(Vec<Error>);

impl Errors {
    pub fn add(&mut self, at: Extent, message: impl Into<String>) {
        self.0.push(Error::new(at, message));
    }

    /// Notes a failure and goes on without its value.
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Whether a mistake starts within this stretch of a file.
    pub fn has_any_in(&self, stretch: Extent) -> bool {
        self.0.iter().any(|error| error.starts_in(stretch))
    }

    /// Whether every mistake after the first `known` does.
    pub fn are_all_in(&self, known: usize, stretch: Extent) -> bool {
        self.0[known..].iter().all(|error| error.starts_in(stretch))
    }

    pub fn append(&mut self, mut others: Self) {
        self.0.append(&mut others.0);
    }

    /// The mistakes in the order of their lines and columns.
    pub fn into_sorted(mut self) -> Vec<Error> {
        self.0.sort_by_key(|error| error.at.first.start);
        self.0
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= name.len().div_ceil(3))
        .map(|candidate| (distance(candidate), candidate))
        .filter(|(distance, _)| *distance <= name.len().div_ceil(3) && *distance < name.len())
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
