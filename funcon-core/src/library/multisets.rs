//! Multisets: finite collections of ground values, in which a value may occur more than once.

use std::iter::repeat_n;

use super::arguments::{Count, Ground};
use crate::prelude::*;
use crate::{Fault, Multiset, Sequence, Term};

funcon! {
    Meta-variables GT <: ground-values

    /// Multisets whose elements have a type.
    Built-in Type multisets(_: types)

    /// The multiset of some values, whatever their order.
    Built-in Funcon multiset(_: (GT)*) : =>multisets(GT) = |elements: Sequence<Ground>| {
        let mut elements = elements.into_iter();
        elements.try_fold(Multiset::new(), |all, element| insert(element, Count(1), all))
    };

    /// The elements, ascending, each as often as it occurs.
    Built-in Funcon multiset-elements(_: multisets(GT)) : =>(GT)* = elements;
    Assert multiset(multiset-elements(S: multisets(GT))) == S

    /// How often a value occurs.
    Built-in Funcon multiset-occurrences(_: GT, _: multisets(GT)) : =>natural-numbers
        = |Ground(element), all: Multiset| all.count(&element);

    /// Adds so many copies of a value.
    Built-in Funcon multiset-insert(_: GT, _: natural-numbers, _: multisets(GT)) : =>multisets(GT)
        = insert;

    /// Takes away so many copies of a value, or all that there are.
    Built-in Funcon multiset-delete(_: multisets(GT), _: GT, _: natural-numbers) : =>multisets(GT)
        = delete;

    /// Whether no value occurs more often in the first multiset than in the second.
    Built-in Funcon is-submultiset(_: multisets(GT), _: multisets(GT)) : =>booleans
        = |part: Multiset, whole: Multiset| {
            part.iter().all(|(element, count)| count <= whole.count(element))
        };
}

fn elements(all: Multiset) -> Result<Term, Fault> {
    Fault::check_size(all.iter().fold(0, |size, (_, count)| size.saturating_add(count)))?;
    Ok(Term::sequence(all.iter().flat_map(|(element, count)| repeat_n(element.clone(), count))))
}

fn insert(Ground(element): Ground, copies: Count, mut all: Multiset) -> Result<Multiset, Fault> {
    let count = all.count(&element).saturating_add(copies.0);
    // A multiset prints as its elements, so the copies count although they take no memory.
    Fault::check_size(count)?;
    all.set_count(element, count);
    Ok(all)
}

fn delete(mut all: Multiset, Ground(element): Ground, copies: Count) -> Multiset {
    let count = all.count(&element).saturating_sub(copies.0);
    all.set_count(element, count);
    all
}
