//! Maps, sets and multisets as Rust values. All are persistent and ordered, so a clone is O(1)
//! and a change O(log n). Their keys should be ground values.

use super::{Symbol, Term};

macro_rules! collection {
    ($(#[$doc:meta])* $name:ident, $head:ident, $cast:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(Term);

        impl $name {
            /// An empty one.
            pub const fn new() -> Self {
                Self(Term::constant(Symbol::$head))
            }

            /// The number of distinct keys.
            pub fn len(&self) -> usize {
                self.0.entry_count()
            }

            /// Whether it has no key.
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// Whether it has this key.
            pub fn contains(&self, key: &Term) -> bool {
                self.0.entry(key).is_some()
            }

            /// Takes the key out, if it is there.
            pub fn remove(&mut self, key: &Term) {
                if self.contains(key) {
                    self.0 = self.0.without_entry(key);
                }
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }

        impl From<$name> for Term {
            fn from(collection: $name) -> Self {
                collection.0
            }
        }

        impl Term {
            #[inline]
            pub(crate) fn $cast(&self) -> Option<$name> {
                (self.head() == Symbol::$head).then(|| $name(self.clone()))
            }
        }
    };
}

collection! {
    /// A map, in which a key may have no value.
    Map, MAP_VALUE, as_map
}

collection! {
    /// A set.
    Set, SET_VALUE, as_set
}

collection! {
    /// A multiset.
    Multiset, MULTISET_VALUE, as_multiset
}

fn present(value: &Term) -> Option<&Term> {
    (!value.is_sequence()).then_some(value)
}

impl Map {
    /// The value of `key`, if it is there and has one.
    pub fn get(&self, key: &Term) -> Option<&Term> {
        self.0.entry(key).and_then(present)
    }

    /// Maps `key` to `value`, in place of what it had.
    pub fn insert(&mut self, key: Term, value: Option<Term>) {
        self.0 = self.0.with_entry(key, value.unwrap_or(Term::NONE));
    }

    /// The entries, by ascending key.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Term, Option<&Term>)> {
        self.0.entries().map(|(key, value)| (key, present(value)))
    }

    /// The set of the keys, in O(1).
    pub fn domain(&self) -> Set {
        Set(self.0.key_set())
    }

    /// The entries of both maps, with this one's where they share a key. It costs by the
    /// smaller map.
    pub(crate) fn overriding(&self, other: &Map) -> Map {
        let is_smaller = self.len() <= other.len();
        let (smaller, mut all) =
            if is_smaller { (self, other.clone()) } else { (other, self.clone()) };
        for (key, value) in smaller.iter() {
            if is_smaller || !all.contains(key) {
                all.insert(key.clone(), value.cloned());
            }
        }
        all
    }
}

/// Of two entries with one key, the later stays.
impl FromIterator<(Term, Option<Term>)> for Map {
    fn from_iter<I: IntoIterator<Item = (Term, Option<Term>)>>(entries: I) -> Self {
        let mut map = Self::new();
        entries.into_iter().for_each(|(key, value)| map.insert(key, value));
        map
    }
}

impl Set {
    /// Adds an element.
    pub fn insert(&mut self, element: Term) {
        self.0 = self.0.with_entry(element, Term::NONE);
    }

    /// The elements, ascending.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Term> {
        self.0.entries().map(|(key, _)| key)
    }
}

impl FromIterator<Term> for Set {
    fn from_iter<I: IntoIterator<Item = Term>>(elements: I) -> Self {
        let mut set = Self::new();
        elements.into_iter().for_each(|element| set.insert(element));
        set
    }
}

impl Multiset {
    /// How often `element` occurs.
    pub fn count(&self, element: &Term) -> usize {
        self.0.entry(element).and_then(Term::as_small).unwrap_or(0) as usize
    }

    /// Makes `element` occur `count` times.
    pub fn set_count(&mut self, element: Term, count: usize) {
        match count {
            0 => self.remove(&element),
            _ => self.0 = self.0.with_entry(element, Term::from(count)),
        }
    }

    /// The distinct elements, ascending, each with how often it occurs.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&Term, usize)> {
        self.0.entries().map(|(key, count)| (key, count.as_small().unwrap_or(0) as usize))
    }
}
