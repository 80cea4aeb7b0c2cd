//! Finite sets of ground values. `{V1, V2}` is `set(V1, V2)`.

use super::arguments::{Ground, combined};
use super::inhabitants;
use crate::prelude::*;
use crate::{Fault, Sequence, Set, Term};

funcon! {
    Meta-variables GT <: ground-values

    /// Sets whose elements have a type.
    Built-in Type sets(_: types)

    /// The set of some values, whatever their order and however often each occurs.
    Built-in Funcon set(_: (GT)*) : =>sets(GT)
        = |elements: Sequence<Ground>| elements.into_iter().map(|ground| ground.0).collect::<Set>();
    Assert {V*: (GT)*} == set(V*)

    /// The elements, ascending.
    Built-in Funcon set-elements(_: sets(GT)) : =>(GT)*
        = |set: Set| Term::sequence(set.iter().cloned());
    Assert set(set-elements(S: sets(GT))) == S

    /// Whether a value is in a set.
    Built-in Funcon is-in-set(_: GT, _: sets(GT)) : =>booleans
        = |Ground(element), set: Set| set.contains(&element);
    Assert is-in-set(GV: GT, { }) == false
    Assert is-in-set(GV: GT, {GV}) == true

    /// Whether every element of the first set is in the second.
    Built-in Funcon is-subset(_: sets(GT), _: sets(GT)) : =>booleans
        = |part: Set, whole: Set| part.iter().all(|element| whole.contains(element));
    Assert is-subset({ }, S: sets(GT)) == true
    Assert is-subset(S: sets(GT), S) == true

    /// A set with one more element, unless it has that already.
    Built-in Funcon set-insert(_: GT, _: sets(GT)) : =>sets(GT) = |Ground(element), mut set: Set| {
        set.insert(element);
        set
    };
    Assert is-in-set(GV: GT, set-insert(GV, S: sets(GT))) == true

    /// The values that are in any of the sets.
    Built-in Funcon set-unite(_: (sets(GT))*) : =>sets(GT) = |sets: Sequence<Set>| {
        let all = combined(Set::new(), sets, smaller_size, |a, b| Ok(union(a, b)))?;
        Fault::check_size(all.len()).map(|()| all)
    };
    Assert set-unite(S: sets(GT), S) == S
    Assert set-unite(S1: sets(GT), S2: sets(GT)) == set-unite(S2, S1)
    Assert set-unite(S1: sets(GT), set-unite(S2: sets(GT), S3: sets(GT)))
        == set-unite(set-unite(S1, S2), S3)
    Assert set-unite(S1: sets(GT), S2: sets(GT), S3: sets(GT)) == set-unite(S1, set-unite(S2, S3))
    Assert set-unite(S: sets(GT)) == S
    Assert set-unite( ) == { }

    /// The values that are in all of the sets.
    Built-in Funcon set-intersect(_: (sets(GT))+) : =>sets(GT)
        = |first: Set, others: Sequence<Set>| {
            combined(first, others, smaller_size, |a, b| Ok(intersection(a, b)))
        };
    Assert set-intersect(S: sets(GT), S) == S
    Assert set-intersect(S1: sets(GT), S2: sets(GT)) == set-intersect(S2, S1)
    Assert set-intersect(S1: sets(GT), set-intersect(S2: sets(GT), S3: sets(GT)))
        == set-intersect(set-intersect(S1, S2), S3)
    Assert set-intersect(S1: sets(GT), S2: sets(GT), S3: sets(GT))
        == set-intersect(S1, set-intersect(S2, S3))
    Assert set-intersect(S: sets(GT)) == S

    /// The elements of the first set that are not in the second.
    Built-in Funcon set-difference(_: sets(GT), _: sets(GT)) : =>sets(GT) = difference;

    /// The number of elements.
    Built-in Funcon set-size(_: sets(GT)) : =>natural-numbers = |set: Set| set.len();
    Assert set-size(S: sets(GT)) == length(set-elements(S))

    /// Any element, if there is one: by default, the least.
    Funcon some-element(_: sets(GT)) : =>(GT)?
    Rule
        set-elements(S) ~> (_*, V, _*)
        ------------------------------
        some-element(S: sets(_)) ~> V
    Rule some-element({ }) ~> ( )
    Assert some-element(S: sets(GT)) == index(1, set-elements(S))
    Assert some-element({ }) == ( )

    /// A value of a type that is not in a set, if there is one.
    Built-in Funcon element-not-in(_: types, _: sets(GT)) : =>(GT)? = inhabitants::outside;
}

// Each operation walks the smaller set alone, since one operand is often a whole store.

fn smaller_size(one: &Set, other: &Set) -> usize {
    one.len().min(other.len())
}

fn by_size(one: Set, other: Set) -> (Set, Set) {
    if one.len() <= other.len() { (one, other) } else { (other, one) }
}

fn union(one: Set, other: Set) -> Set {
    let (smaller, mut larger) = by_size(one, other);
    smaller.iter().for_each(|element| larger.insert(element.clone()));
    larger
}

fn intersection(one: Set, other: Set) -> Set {
    let (smaller, larger) = by_size(one, other);
    smaller.iter().filter(|element| larger.contains(element)).cloned().collect()
}

fn difference(mut set: Set, unwanted: Set) -> Set {
    intersection(set.clone(), unwanted).iter().for_each(|element| set.remove(element));
    set
}
