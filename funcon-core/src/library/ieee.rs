//! IEEE 754 arithmetic in a format that is chosen at run time.
//!
//! A `binary32` operation is done in `binary64` and then rounded. For `+`, `-`, `*`, `/` and
//! the square root that is exact, as the wider significand has over twice the bits. It is not
//! for a fused multiply-add or a decimal numeral, which are therefore done in the format itself.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::arguments::Natural;
use crate::term::Symbol;
use crate::{Fault, FromTerm, Integer, Term, View};

type Computed<T = Term> = Result<T, Fault>;

/// A value of `float-formats`.
#[derive(Clone, Copy)]
pub(super) enum Format {
    Binary32,
    Binary64,
    Unsupported(&'static str),
}

impl FromTerm for Format {
    fn from_term(term: &Term) -> Option<Self> {
        match term.view() {
            View::Apply(_, args) if args.len() > 0 => None,
            View::Apply("binary32", _) => Some(Self::Binary32),
            View::Apply("binary64", _) => Some(Self::Binary64),
            View::Apply(name @ ("binary128" | "decimal64" | "decimal128"), _) => {
                Some(Self::Unsupported(name))
            }
            _ => None,
        }
    }
}

impl Format {
    /// Picks what is meant for this format.
    fn select<T>(self, binary32: T, binary64: T) -> Computed<T> {
        match self {
            Self::Binary32 => Ok(binary32),
            Self::Binary64 => Ok(binary64),
            Self::Unsupported(name) => Err(Fault::new(format!(
                "the float format {name} is not supported: use binary32 or binary64"
            ))),
        }
    }

    /// The number that a float of this format stands for.
    pub(super) fn read(self, float: &Term) -> Computed<f64> {
        let (name, number) = self.select(
            ("binary32", float.to::<f32>().map(f64::from)),
            ("binary64", float.to::<f64>()),
        )?;
        number.ok_or_else(|| Fault::new(format!("an operand is not of type floats({name})")))
    }

    /// The nearest float of this format.
    pub(super) fn round(self, number: f64) -> Computed {
        // Processors and compilers disagree on the bits of a NaN that an operation or a cast
        // gives. The test is on bits, so that no rule for floats can simplify it away.
        if number.to_bits() << 1 > f64::INFINITY.to_bits() << 1 {
            return self
                .select(f32::from_bits(0x7fc0_0000).into(), f64::from_bits(0x7ff8 << 48).into());
        }
        Ok(if self.select(true, false)? { (number as f32).into() } else { number.into() })
    }

    pub(super) fn signaling_nan(self) -> Computed {
        self.select(f32::from_bits(0x7fa0_0000).into(), f64::from_bits(0x7ff4 << 48).into())
    }

    /// `(-1)^sign * significand * 2^exponent`, which must be exact.
    pub(super) fn compose(self, sign: u8, significand: Natural, exponent: Integer) -> Computed {
        let (precision, greatest) = self.select((24, 127), (53, 1023))?;
        let exponents = 2 - greatest - precision..=1 + greatest - precision;
        if sign > 1 {
            return Err(Fault::new("the sign must be 0 or 1"));
        }
        let Some(significand) = significand.0.to_i64().filter(|value| *value < 1 << precision)
        else {
            return Err(Fault::new(format!("the significand must be below 2^{precision}")));
        };
        let exponent = exponent.to_big().to_i32().filter(|value| exponents.contains(value));
        let Some(exponent) = exponent else {
            let (low, high) = exponents.into_inner();
            return Err(Fault::new(format!("the exponent must be from {low} to {high}")));
        };
        let magnitude = libm::scalbn(significand as f64, exponent);
        self.round(if sign == 1 { -magnitude } else { magnitude })
    }

    pub(super) fn decimal(self, whole: String, fraction: String, exponent: String) -> Computed {
        // With the point and the `e` in place, Rust reads just the numerals that are meant.
        let numeral = format!("{whole}.{fraction}e{exponent}");
        let number = self.select(numeral.parse::<f32>().map(f64::from), numeral.parse::<f64>())?;
        self.round(number.unwrap_or(f64::NAN))
    }

    pub(super) fn multiply_add(self, x: Term, y: Term, z: Term) -> Computed {
        let (x, y, z) = (self.read(&x)?, self.read(&y)?, self.read(&z)?);
        self.round(self.select((x as f32).mul_add(y as f32, z as f32).into(), x.mul_add(y, z))?)
    }

    pub(super) fn integer_power(self, base: Term, exponent: Integer) -> Computed {
        // A large exponent loses its parity as a float, so the sign is settled apart.
        let (base, exponent) = (self.read(&base)?, exponent.to_big());
        let magnitude = base.abs().powf(exponent.to_f64().unwrap_or(f64::NAN));
        self.round(if exponent.bit(0) { magnitude.copysign(base) } else { magnitude })
    }
}

/// Whether `value` is a float of a format, or of any format if that is `_`.
pub(super) fn is_float(value: Term, format: Term) -> bool {
    let has = |format: Format| format.read(&value).is_ok();
    match format.head() {
        Symbol::WILDCARD => has(Format::Binary32) || has(Format::Binary64),
        _ => format.to().is_some_and(has),
    }
}

pub(super) fn constant(number: f64) -> impl Fn(Format) -> Computed {
    move |format| format.round(number)
}

pub(super) fn unary(operation: fn(f64) -> f64) -> impl Fn(Format, Term) -> Computed {
    move |format, x| format.round(operation(format.read(&x)?))
}

pub(super) fn binary(operation: fn(f64, f64) -> f64) -> impl Fn(Format, Term, Term) -> Computed {
    move |format, x, y| format.round(operation(format.read(&x)?, format.read(&y)?))
}

/// An operation on the sign bit alone, which leaves the rest of a NaN as it is.
pub(super) fn on_sign(
    narrow: fn(f32) -> f32,
    wide: fn(f64) -> f64,
) -> impl Fn(Format, Term) -> Computed {
    move |format, x| {
        let number = format.read(&x)?;
        Ok(x.to::<f32>().map_or_else(|| wide(number).into(), |x| narrow(x).into()))
    }
}

pub(super) fn comparison(
    holds: fn(&f64, &f64) -> bool,
) -> impl Fn(Format, Term, Term) -> Computed<bool> {
    move |format, x, y| Ok(holds(&format.read(&x)?, &format.read(&y)?))
}

pub(super) fn rounding(round: fn(f64) -> f64) -> impl Fn(Format, Term) -> Computed<Integer> {
    move |format, x| {
        let whole = BigInt::from_f64(round(format.read(&x)?)).map(Integer::from_big);
        whole.ok_or_else(|| Fault::new("no integer is near an infinity or a NaN"))
    }
}
