//! Finite maps from ground values to optional values. `{K |-> V}` is `map(tuple(K, V))`.

use super::arguments::{Ground, combined};
use crate::prelude::*;
use crate::term::Symbol;
use crate::{Fault, FromTerm, Map, Sequence, Set, Term};

funcon! {
    Meta-variables GT <: ground-values
    Meta-variables T <: values

    /// Maps with keys of the first type and optional values of the second. A map of types is
    /// itself a type: of the maps with some of its keys, each with a value of its type.
    Built-in Type maps(_: types, _: types)

    /// The map with some entries, or nothing if two have the same key.
    Built-in Funcon map(_: (tuples(GT, (T)?))*) : =>(maps(GT, (T)?))? = of_entries;

    /// The map with no entry, as other interpreters print it.
    Funcon map-empty : =>maps(GT, (T)?)
        ~> map( )

    /// The entries, by ascending key.
    Built-in Funcon map-elements(_: maps(GT, (T)?)) : =>(tuples(GT, (T)?))* = |map: Map| {
        let entry = |(key, value)| Term::tuple([Some(key), value].into_iter().flatten().cloned());
        Term::sequence(map.iter().map(entry))
    };
    Assert map(map-elements(M: maps(_, _))) == M

    /// The value of a key, if the key is there and has one.
    Built-in Funcon map-lookup(_: maps(GT, (T)?), _: GT) : =>(T)?
        = |map: Map, Ground(key)| map.get(&key).cloned();
    Alias lookup = map-lookup

    /// The set of the keys.
    Built-in Funcon map-domain(_: maps(GT, (T)?)) : =>sets(GT) = |map: Map| map.domain();
    Alias dom = map-domain

    /// The entries of all the maps. Of those with the same key, the first stays.
    Built-in Funcon map-override(_: (maps(GT, (T)?))*) : =>maps(GT, (T)?) = overridden;

    /// The entries of all the maps, or nothing if two have the same key.
    Built-in Funcon map-unite(_: (maps(GT, (T)?))*) : =>(maps(GT, (T)?))? = united;

    /// A map without some keys.
    Built-in Funcon map-delete(_: maps(GT, (T)?), _: sets(GT)) : =>maps(GT, (T)?) = without;
    Assert map-domain(map-delete(M: maps(_, _), S: sets(GT))) == set-difference(map-domain(M), S)
}

/// `tuple(K, V?)`.
struct Entry(Term, Option<Term>);

impl FromTerm for Entry {
    fn from_term(term: &Term) -> Option<Self> {
        let is_entry = term.head() == Symbol::TUPLE && term.arity() <= 2;
        let Ground(key) = term.arg(0).filter(|_| is_entry)?.to()?;
        Some(Self(key, term.arg(1).cloned()))
    }
}

fn of_entries(Sequence(entries): Sequence<Entry>) -> Option<Map> {
    let count = entries.len();
    let map: Map = entries.into_iter().map(|Entry(key, value)| (key, value)).collect();
    (map.len() == count).then_some(map)
}

fn overridden(maps: Sequence<Map>) -> Result<Map, Fault> {
    let mut maps = maps.into_iter();
    let smaller_size = |first: &Map, second: &Map| first.len().min(second.len());
    let all = combined(maps.next().unwrap_or_default(), maps, smaller_size, |first, second| {
        Ok(first.overriding(&second))
    })?;
    Fault::check_size(all.len()).map(|()| all)
}

fn united(maps: Sequence<Map>) -> Result<Option<Map>, Fault> {
    let count: usize = maps.0.iter().map(Map::len).sum();
    overridden(maps).map(|all| (all.len() == count).then_some(all))
}

fn without(mut map: Map, keys: Set) -> Map {
    let smaller = if keys.len() <= map.len() { keys.clone() } else { map.domain() };
    smaller.iter().filter(|key| keys.contains(key)).for_each(|key| map.remove(key));
    map
}
