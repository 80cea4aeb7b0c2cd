//! Parameter types for built-ins whose signatures ask for more than a Rust type says.

use crate::limits::Effort;
use crate::{Fault, FromTerm, Integer, Term};

/// A value with no abstraction inside, which can therefore be a key.
pub(super) struct Ground(pub(super) Term);

impl FromTerm for Ground {
    fn from_term(term: &Term) -> Option<Self> {
        term.is_ground().then(|| Self(term.clone()))
    }
}

/// An integer that is not negative.
pub(super) struct Natural(pub(super) Integer);

impl FromTerm for Natural {
    fn from_term(term: &Term) -> Option<Self> {
        term.to::<Integer>().filter(|value| *value >= Integer::from(0)).map(Self)
    }
}

/// A natural number that counts things in memory. One too large to count anything saturates,
/// so that it meets the limit on sizes and not a type error.
#[derive(Clone, Copy)]
pub(super) struct Count(pub(super) usize);

impl FromTerm for Count {
    fn from_term(term: &Term) -> Option<Self> {
        term.to::<Natural>().map(|_| Self(term.to().unwrap_or(usize::MAX)))
    }
}

/// Combines operands from the left, within the limits in force. They may all be one large value,
/// so the work is not bounded by the memory that they take. `size` is that of one combination.
pub(super) fn combined<T>(
    first: T,
    others: impl IntoIterator<Item = T>,
    size: impl Fn(&T, &T) -> usize,
    combine: impl Fn(T, T) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let mut effort = Effort::default();
    others.into_iter().try_fold(first, |all, next| {
        effort.spend(size(&all, &next)).map_err(Fault::of_limit)?;
        combine(all, next)
    })
}
