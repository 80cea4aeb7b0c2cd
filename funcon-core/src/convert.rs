//! Between terms and Rust values, and so from a typed Rust function to a built-in funcon.

use std::fmt;

use crate::limits::{self, Limit};
use crate::term::{Integer, Map, Multiset, Set, Symbol, Term};

/// A Rust type that some values convert to. The way back is `From`.
pub trait FromTerm: Sized {
    /// The Rust form of `term`, or `None` if it is of another type or does not fit.
    fn from_term(term: &Term) -> Option<Self>;
}

impl Term {
    /// This value as a Rust value, if it is of that type and fits.
    #[inline]
    pub fn to<T: FromTerm>(&self) -> Option<T> {
        T::from_term(self)
    }
}

macro_rules! from_term {
    ($($rust:ty = $convert:expr;)*) => {$(
        impl FromTerm for $rust {
            #[inline]
            fn from_term(term: &Term) -> Option<Self> {
                let convert: fn(&Term) -> Option<Self> = $convert;
                convert(term)
            }
        }
    )*};
}

from_term! {
    Term = |term| Some(term.clone());
    () = |term| (term.head() == Symbol::NULL).then_some(());
    bool = Term::as_bool;
    char = Term::as_character;
    f64 = Term::as_float;
    f32 = Term::as_float32;
    String = Term::as_text;
    Integer = Term::as_integer;
    Map = Term::as_map;
    Set = Term::as_set;
    Multiset = Term::as_multiset;
    i64 = |term| term.as_small().or_else(|| term.as_integer()?.to_i64());
    u64 = |term| term.as_integer()?.to_big().try_into().ok();
    usize = |term| term.to::<i64>()?.try_into().ok();
    i32 = |term| term.as_small()?.try_into().ok();
    u32 = |term| term.as_small()?.try_into().ok();
    u8 = |term| term.as_small()?.try_into().ok();
}

/// A list.
impl<T: FromTerm> FromTerm for Vec<T> {
    fn from_term(term: &Term) -> Option<Self> {
        (term.head() == Symbol::LIST).then(|| term.args().map(T::from_term).collect())?
    }
}

/// A list.
impl<T: Into<Term>> From<Vec<T>> for Term {
    fn from(elements: Vec<T>) -> Self {
        Self::list(elements.into_iter().map(Into::into))
    }
}

/// The value, or the empty sequence.
impl<T: Into<Term>> From<Option<T>> for Term {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::NONE, Into::into)
    }
}

/// `null-value`.
impl From<()> for Term {
    fn from((): ()) -> Self {
        Self::null()
    }
}

impl From<String> for Term {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

macro_rules! tuples {
    ($($len:literal: $($part:ident $index:tt)*;)*) => {$(
        impl<$($part: FromTerm),*> FromTerm for ($($part,)*) {
            fn from_term(term: &Term) -> Option<Self> {
                let fits = term.head() == Symbol::TUPLE && term.arity() == $len;
                fits.then(|| Some(($(term.arg($index)?.to::<$part>()?,)*)))?
            }
        }

        impl<$($part: Into<Term>),*> From<($($part,)*)> for Term {
            fn from(parts: ($($part,)*)) -> Self {
                Self::tuple([$(parts.$index.into()),*])
            }
        }
    )*};
}

tuples! {
    2: A 0 B 1;
    3: A 0 B 1 C 2;
}

/// Any number of values. As a built-in's last parameter it takes the remaining arguments.
/// As a result, or in `term!`, it splices.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sequence<T>(pub Vec<T>);

impl<T: Into<Term>> From<Sequence<T>> for Term {
    fn from(sequence: Sequence<T>) -> Self {
        Self::sequence(sequence.0.into_iter().map(Into::into))
    }
}

impl<T> FromIterator<T> for Sequence<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self(elements.into_iter().collect())
    }
}

impl<T> IntoIterator for Sequence<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// Why a built-in funcon has no result. The term is then stuck, unless a limit was the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault(Box<Cause>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The argument at this index is not what the body takes.
    Argument(usize),
    /// There are too few arguments, or too many.
    Arity,
    Message(String),
    Limit(Limit),
}

impl Fault {
    /// A fault whose message appears in the stuck report.
    pub fn new(message: impl Into<String>) -> Self {
        Cause::Message(message.into()).into()
    }

    /// Call this before building a value of `size` elements, or an integer of `size` words.
    ///
    /// # Errors
    ///
    /// If that passes [`Limits::value_size`](crate::Limits::value_size). The fault stops the run.
    pub fn check_size(size: usize) -> Result<(), Self> {
        limits::check_size(size).map_err(Self::of_limit)
    }

    pub(crate) fn of_limit(limit: Limit) -> Self {
        Cause::Limit(limit).into()
    }

    pub(crate) fn cause(&self) -> &Cause {
        &self.0
    }

    pub(crate) fn limit(&self) -> Option<Limit> {
        match *self.0 {
            Cause::Limit(limit) => Some(limit),
            _ => None,
        }
    }
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self(Box::new(cause))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause() {
            Cause::Argument(index) => write!(f, "argument {} is not of the right type", index + 1),
            Cause::Arity => f.write_str("it has the wrong number of arguments"),
            Cause::Message(message) => f.write_str(message),
            Cause::Limit(limit) => limit.fmt(f),
        }
    }
}

impl std::error::Error for Fault {}

/// A parameter of a built-in's body, which takes its arguments from `*next` on.
#[diagnostic::on_unimplemented(
    message = "a built-in cannot take a `{Self}`",
    note = "a parameter is a type with `FromTerm`, or an `Option` or `Sequence` of one"
)]
pub trait Parameter: Sized {
    fn take(args: &[Term], next: &mut usize) -> Result<Self, Fault>;
}

impl<T: FromTerm> Parameter for T {
    #[inline(always)]
    fn take(args: &[Term], next: &mut usize) -> Result<Self, Fault> {
        let Some(arg) = args.get(*next) else {
            return Err(Cause::Arity.into());
        };
        *next += 1;
        arg.to().ok_or_else(|| Cause::Argument(*next - 1).into())
    }
}

impl<T: FromTerm> Parameter for Option<T> {
    fn take(args: &[Term], next: &mut usize) -> Result<Self, Fault> {
        (*next < args.len()).then(|| T::take(args, next)).transpose()
    }
}

impl<T: FromTerm> Parameter for Sequence<T> {
    fn take(args: &[Term], next: &mut usize) -> Result<Self, Fault> {
        (*next..args.len()).map(|_| T::take(args, next)).collect()
    }
}

/// What a built-in's body returns.
#[diagnostic::on_unimplemented(
    message = "a built-in cannot return a `{Self}`",
    note = "a result is a type that converts into `Term`, or a `Result` of one with a `Fault`"
)]
pub trait Returned {
    fn into_result(self) -> Result<Term, Fault>;
}

impl<T: Into<Term>> Returned for T {
    #[inline(always)]
    fn into_result(self) -> Result<Term, Fault> {
        Ok(self.into())
    }
}

impl<T: Into<Term>> Returned for Result<T, Fault> {
    #[inline(always)]
    fn into_result(self) -> Result<Term, Fault> {
        self.map(Into::into)
    }
}

/// The body of a built-in, whose parameter types are the tuple `P`.
#[diagnostic::on_unimplemented(
    message = "this is not the body of a built-in",
    note = "a body is a function of up to six parameters, each a type with `FromTerm` or an `Option` or `Sequence` of one",
    note = "it returns a type that converts into `Term`, or a `Result` of one with a `Fault`"
)]
pub trait Body<P> {
    fn invoke(self, args: &[Term]) -> Result<Term, Fault>;
}

macro_rules! bodies {
    ($(($($parameter:ident $value:ident)*))*) => {$(
        impl<Z, R: Returned, $($parameter: Parameter),*> Body<($($parameter,)*)> for Z
        where
            Z: FnOnce($($parameter),*) -> R,
        {
            #[inline(always)]
            fn invoke(self, args: &[Term]) -> Result<Term, Fault> {
                let next = &mut 0;
                $(let $value = $parameter::take(args, next)?;)*
                if *next < args.len() {
                    return Err(Cause::Arity.into());
                }
                self($($value),*).into_result()
            }
        }
    )*};
}

bodies!(() (A a) (A a B b) (A a B b C c) (A a B b C c D d) (A a B b C c D d E e) (A a B b C c D d E e F f));

/// Applies the body of a built-in to its arguments.
#[inline(always)]
pub fn call<P>(body: impl Body<P>, args: &[Term]) -> Result<Term, Fault> {
    body.invoke(args)
}
