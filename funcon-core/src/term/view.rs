//! Looking inside a term.

use super::{Args, Integer, Map, Multiset, Set, Symbol, Term};

/// The outermost layer of a [`Term`].
///
/// ```
/// use funcon_core::{Term, View};
///
/// let list = Term::from(vec![1, 2]);
/// assert!(matches!(list.view(), View::Apply("list", elements) if elements.len() == 2));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub enum View<'a> {
    /// An integer.
    Integer(Integer),
    /// A `binary64` float.
    Float(f64),
    /// A `binary32` float.
    Float32(f32),
    /// A character.
    Character(char),
    /// An atom, by its number.
    Atom(u64),
    /// A map.
    Map(Map),
    /// A set.
    Set(Set),
    /// A multiset.
    Multiset(Multiset),
    /// `abstraction(X)`, with its `X`.
    Abstraction(Term),
    /// A funcon, a constructor or a type, by name, with its arguments. Booleans, tuples, lists
    /// and strings are all here.
    Apply(&'static str, Args<'a>),
    /// No term, or two or more.
    Sequence(Args<'a>),
}

impl Term {
    /// The outermost layer of this term.
    pub fn view(&self) -> View<'_> {
        let view = match self.head() {
            Symbol::INTEGER => self.as_integer().map(View::Integer),
            Symbol::FLOAT => self.as_float().map(View::Float),
            Symbol::FLOAT32 => self.as_float32().map(View::Float32),
            Symbol::CHARACTER => self.as_character().map(View::Character),
            Symbol::ATOM => self.as_atom().map(View::Atom),
            Symbol::MAP_VALUE => self.as_map().map(View::Map),
            Symbol::SET_VALUE => self.as_set().map(View::Set),
            Symbol::MULTISET_VALUE => self.as_multiset().map(View::Multiset),
            Symbol::ABSTRACTION => self.abstraction_body().map(View::Abstraction),
            Symbol::SEQUENCE => Some(View::Sequence(self.args())),
            _ => None,
        };
        view.unwrap_or_else(|| View::Apply(self.head().name(), self.args()))
    }

    /// The same funcon or constructor, at the same place, applied to other arguments. A term that
    /// is no [`View::Apply`] stays as it is.
    ///
    /// ```
    /// use funcon_core::{Term, prelude::*};
    ///
    /// assert_eq!(term!(not(given)).with_arguments([Term::from(true)]), term!(not(true)));
    /// ```
    #[must_use]
    pub fn with_arguments(&self, args: impl IntoIterator<Item = Term>) -> Self {
        match self.view() {
            View::Apply(..) => Self::apply_at(self.head(), args, self.shared_span()),
            _ => self.clone(),
        }
    }

    /// A number that only this term and its clones have while it lives, for a language's physical
    /// equality. Small integers, characters, atoms and constants have none.
    ///
    /// ```
    /// use funcon_core::Term;
    ///
    /// let text = Term::from("ab");
    /// assert_eq!(text.identity(), text.clone().identity());
    /// assert_ne!(text.identity(), Term::from("ab").identity());
    /// ```
    pub fn identity(&self) -> Option<usize> {
        self.node().map(|_| self.word())
    }

    #[inline(always)]
    pub(crate) fn as_float(&self) -> Option<f64> {
        self.bits(Symbol::FLOAT).map(f64::from_bits)
    }

    pub(crate) fn as_float32(&self) -> Option<f32> {
        self.bits(Symbol::FLOAT32).map(|bits| f32::from_bits(bits as u32))
    }

    #[inline(always)]
    pub(crate) fn as_bool(&self) -> Option<bool> {
        [false, true].into_iter().find(|&value| self.word() == Term::from(value).word())
    }

    /// The text of a list of characters.
    pub(crate) fn as_text(&self) -> Option<String> {
        (self.head() == Symbol::LIST).then(|| self.args().map(Term::as_character).collect())?
    }
}
