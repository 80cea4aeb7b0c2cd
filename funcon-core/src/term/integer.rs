//! Unbounded integers. One of 63 bits or fewer is always held in the term's own word.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Payload, Symbol, Term};
use crate::limits::{self, Limit};

/// An integer of any size.
///
/// Arithmetic is exact, except that a long product is given up as 0 within a run that a limit or
/// an interrupt has stopped. That run reports the limit, and no result.
///
/// ```
/// use funcon_core::Integer;
///
/// let large = Integer::from(i64::MAX) * Integer::from(4);
/// assert_eq!(large.to_string(), "36893488147419103228");
/// assert_eq!(large.to_i64(), None);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Term);

impl Term {
    #[inline]
    pub(crate) fn as_integer(&self) -> Option<Integer> {
        (self.head() == Symbol::INTEGER).then(|| Integer(self.clone()))
    }

    pub(super) fn as_big(&self) -> Option<&BigInt> {
        match self.payload()? {
            Payload::Integer(value) => Some(value),
            _ => None,
        }
    }
}

impl Integer {
    pub(crate) fn from_big(value: BigInt) -> Self {
        let small = value.to_i64().and_then(Term::small);
        Self(small.unwrap_or_else(|| Term::new_boxed(Symbol::INTEGER, 0, Payload::Integer(value))))
    }

    pub(crate) fn to_big(&self) -> BigInt {
        self.0.as_big().cloned().unwrap_or_else(|| self.0.as_small().unwrap_or(0).into())
    }

    /// The integer that these digits spell, after an optional sign.
    pub fn from_digits(digits: &str, radix: u32) -> Option<Self> {
        if !(2..=36).contains(&radix) || digits.contains('_') {
            return None;
        }
        match i64::from_str_radix(digits, radix) {
            Ok(value) => Some(value.into()),
            Err(_) => parse_by_halves(digits.as_bytes(), radix).map(Self::from_big),
        }
    }

    /// As `from_digits`, for nothing but digits, if the limits in force allow the work.
    pub(crate) fn from_numeral(digits: String, radix: u32) -> Result<Option<Self>, Limit> {
        if digits.len() < 1000 || radix.is_power_of_two() {
            return Ok(Self::from_digits(&digits, radix));
        }
        let words = [digits.len() / 16; 2];
        let value = Self::within_limits(words, move || parse_by_halves(digits.as_bytes(), radix))?;
        Ok(value.map(Self::from_big))
    }

    /// The same number, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.0.as_small().or_else(|| self.0.as_big()?.to_i64())
    }

    /// The lowest 64 bits, in two's complement.
    pub fn wrapping_to_i64(&self) -> i64 {
        let Some(big) = self.0.as_big() else {
            return self.0.as_small().unwrap_or(0);
        };
        let magnitude = big.iter_u64_digits().next().unwrap_or(0) as i64;
        if big.sign() == num_bigint::Sign::Minus { magnitude.wrapping_neg() } else { magnitude }
    }

    /// The number of bits in the magnitude.
    pub(crate) fn bits(&self) -> u64 {
        let small = || 64 - self.0.as_small().unwrap_or(0).unsigned_abs().leading_zeros();
        self.0.as_big().map_or_else(|| small().into(), BigInt::bits)
    }

    /// Runs arithmetic that costs about as much as a product of numbers of so many words.
    pub(crate) fn within_limits<T: Send + 'static>(
        words: [usize; 2],
        arithmetic: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Limit> {
        let work = words[0].max(words[1]).saturating_mul(words[0].min(words[1]).isqrt());
        limits::at_arms_length(work / 32, arithmetic)
    }

    /// The decimal numeral, if the limits in force allow the work.
    pub(crate) fn numeral(&self) -> Result<String, Limit> {
        match self.0.as_big().cloned() {
            Some(big) => {
                Self::within_limits([big.bits() as usize / 32; 2], move || big.to_string())
            }
            None => Ok(self.to_string()),
        }
    }

    #[inline(always)]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(BigInt, BigInt) -> BigInt,
    ) -> Self {
        let pair = self.0.as_small().zip(other.0.as_small());
        match pair.and_then(|(left, right)| small(left, right)) {
            Some(value) => value.into(),
            None => Self::from_big(big(self.to_big(), other.to_big())),
        }
    }
}

macro_rules! arithmetic {
    ($($operator:ident $method:ident $checked:ident $big:path,)*) => {$(
        impl $operator for Integer {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                self.combine(&other, i64::$checked, $big)
            }
        }
    )*};
}

arithmetic! {
    Add add checked_add BigInt::add,
    Sub sub checked_sub BigInt::sub,
    Mul mul checked_mul product,
}

/// The product, unless the work refuses the run that asks for it.
fn product(left: BigInt, right: BigInt) -> BigInt {
    // Zeros at the low end cost little.
    let words = |big: &BigInt| (big.bits() - big.trailing_zeros().unwrap_or(0)) as usize / 64;
    Integer::within_limits([words(&left), words(&right)], move || left * right).unwrap_or_default()
}

/// Digit by digit, a long numeral would take quadratic time.
fn parse_by_halves(digits: &[u8], radix: u32) -> Option<BigInt> {
    let (high, low) = digits.split_at(digits.len() / 2);
    if low.len() < 2000 || radix.is_power_of_two() || !low[0].is_ascii_alphanumeric() {
        return BigInt::parse_bytes(digits, radix);
    }
    let shifted =
        parse_by_halves(high, radix)? * BigInt::from(radix).pow(low.len().try_into().ok()?);
    let low = parse_by_halves(low, radix)?;
    Some(if high[0] == b'-' { shifted - low } else { shifted + low })
}

impl Neg for Integer {
    type Output = Self;

    fn neg(self) -> Self {
        Self::from(0) - self
    }
}

macro_rules! from_primitive {
    ($($primitive:ty),*) => {$(
        impl From<$primitive> for Integer {
            #[inline]
            fn from(value: $primitive) -> Self {
                let small = value.to_i64().and_then(Term::small);
                small.map_or_else(|| Self::from_big(value.into()), Self)
            }
        }

        impl From<$primitive> for Term {
            #[inline]
            fn from(value: $primitive) -> Self {
                Integer::from(value).0
            }
        }
    )*};
}

from_primitive!(u8, i32, u32, i64, u64, usize);

impl From<Integer> for Term {
    #[inline]
    fn from(value: Integer) -> Self {
        value.0
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.0.as_big(), other.0.as_big()) {
            (None, None) => self.0.as_small().cmp(&other.0.as_small()),
            (Some(left), Some(right)) => left.cmp(right),
            (Some(left), None) => left.cmp(&BigInt::ZERO),
            (None, Some(right)) => BigInt::ZERO.cmp(right),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.as_big() {
            Some(big) => big.fmt(f),
            None => self.0.as_small().unwrap_or(0).fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
