//! IEEE 754 floats. Every funcon takes the format first.
//!
//! `binary32` and `binary64` work in full, rounding to nearest with ties to even. With any
//! other format a funcon is stuck, and says why.

use std::f64::consts::{E, PI};

use super::ieee::{Format, binary, comparison, constant, is_float, on_sign, rounding, unary};
use crate::Term;
use crate::prelude::*;

funcon! {
    /// The basic formats of IEEE 754.
    Datatype float-formats ::= binary32 | binary64 | binary128 | decimal64 | decimal128

    /// The floats of a format. No float has two formats.
    Built-in Type floats(_: float-formats) = is_float;

    /// The float with a sign bit, a significand and an exponent of 2, each in the format's range.
    Built-in Funcon float(
        FF: float-formats, _: bounded-integers(0, 1), _: natural-numbers, _: integers)
        : =>floats(FF) = Format::compose;

    /// The result of an invalid operation.
    Built-in Funcon quiet-not-a-number(FF: float-formats) : =>floats(FF) = constant(f64::NAN);
    Alias qNaN = quiet-not-a-number

    /// A NaN that no operation gives. Arithmetic turns it into a quiet one.
    Built-in Funcon signaling-not-a-number(FF: float-formats) : =>floats(FF)
        = Format::signaling_nan;
    Alias sNaN = signaling-not-a-number

    /// The float above all others.
    Built-in Funcon positive-infinity(FF: float-formats) : =>floats(FF) = constant(f64::INFINITY);
    Alias pos-inf = positive-infinity

    /// The float below all others.
    Built-in Funcon negative-infinity(FF: float-formats) : =>floats(FF)
        = constant(f64::NEG_INFINITY);
    Alias neg-inf = negative-infinity

    /// The float of format `FF2` that is nearest to one of format `FF1`.
    Built-in Funcon float-convert(FF1: float-formats, FF2: float-formats, _: floats(FF1))
        : =>floats(FF2) = |from: Format, to: Format, float: Term| to.round(from.read(&float)?);

    /// The float nearest to a numeral, given as whole part, fraction and exponent of 10. It is
    /// a quiet NaN if the strings spell no numeral.
    Built-in Funcon decimal-float(FF: float-formats, _: strings, _: strings, _: strings)
        : =>floats(FF) = Format::decimal;

    /// Whether two floats are the same number. A NaN equals nothing, and the two zeros are equal.
    Built-in Funcon float-equal(FF: float-formats, _: floats(FF), _: floats(FF)) : =>booleans
        = comparison(f64::eq);

    /// Whether the first is below the second.
    Built-in Funcon float-is-less(FF: float-formats, _: floats(FF), _: floats(FF)) : =>booleans
        = comparison(f64::lt);

    /// Whether the first is at most the second.
    Built-in Funcon float-is-less-or-equal(FF: float-formats, _: floats(FF), _: floats(FF))
        : =>booleans = comparison(f64::le);

    /// Whether the first is above the second.
    Built-in Funcon float-is-greater(FF: float-formats, _: floats(FF), _: floats(FF)) : =>booleans
        = comparison(f64::gt);

    /// Whether the first is at least the second.
    Built-in Funcon float-is-greater-or-equal(FF: float-formats, _: floats(FF), _: floats(FF))
        : =>booleans = comparison(f64::ge);

    /// The float with the other sign.
    Built-in Funcon float-negate(FF: float-formats, _: floats(FF)) : =>floats(FF)
        = on_sign(|x| -x, |x| -x);

    /// The float with a positive sign.
    Built-in Funcon float-absolute-value(FF: float-formats, _: floats(FF)) : =>floats(FF)
        = on_sign(f32::abs, f64::abs);

    /// The sum.
    Built-in Funcon float-add(FF: float-formats, _: floats(FF), _: floats(FF)) : =>floats(FF)
        = binary(|x, y| x + y);

    /// The first less the second.
    Built-in Funcon float-subtract(FF: float-formats, _: floats(FF), _: floats(FF)) : =>floats(FF)
        = binary(|x, y| x - y);

    /// The product.
    Built-in Funcon float-multiply(FF: float-formats, _: floats(FF), _: floats(FF)) : =>floats(FF)
        = binary(|x, y| x * y);

    /// The first over the second.
    Built-in Funcon float-divide(FF: float-formats, _: floats(FF), _: floats(FF)) : =>floats(FF)
        = binary(|x, y| x / y);

    /// The product of the first two plus the third, rounded once.
    Built-in Funcon float-multiply-add(
        FF: float-formats, _: floats(FF), _: floats(FF), _: floats(FF))
        : =>floats(FF) = Format::multiply_add;

    /// The first less the nearest multiple of the second: 5 and 3 give -1.
    Built-in Funcon float-remainder(FF: float-formats, _: floats(FF), _: floats(FF)) : =>floats(FF)
        = binary(libm::remainder);

    /// The square root.
    Built-in Funcon float-sqrt(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::sqrt);

    /// A float to the power of an integer.
    Built-in Funcon float-integer-power(FF: float-formats, _: floats(FF), _: integers)
        : =>floats(FF) = Format::integer_power;

    /// The first to the power of the second.
    Built-in Funcon float-float-power(FF: float-formats, _: floats(FF), _: floats(FF))
        : =>floats(FF) = binary(f64::powf);

    /// The nearest integer, and of two the even one.
    Built-in Funcon float-round-ties-to-even(FF: float-formats, _: floats(FF)) : =>integers
        = rounding(f64::round_ties_even);

    /// The nearest integer, and of two the one further from 0.
    Built-in Funcon float-round-ties-to-infinity(FF: float-formats, _: floats(FF)) : =>integers
        = rounding(f64::round);

    /// Rounds down.
    Built-in Funcon float-floor(FF: float-formats, _: floats(FF)) : =>integers
        = rounding(f64::floor);

    /// Rounds up.
    Built-in Funcon float-ceiling(FF: float-formats, _: floats(FF)) : =>integers
        = rounding(f64::ceil);

    /// Rounds towards 0.
    Built-in Funcon float-truncate(FF: float-formats, _: floats(FF)) : =>integers
        = rounding(f64::trunc);

    /// The float nearest to π.
    Built-in Funcon float-pi(FF: float-formats) : =>floats(FF) = constant(PI);

    /// The float nearest to the base of natural logarithms.
    Built-in Funcon float-e(FF: float-formats) : =>floats(FF) = constant(E);

    /// The natural logarithm.
    Built-in Funcon float-log(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::ln);

    /// The logarithm to base 10.
    Built-in Funcon float-log10(FF: float-formats, _: floats(FF)) : =>floats(FF)
        = unary(f64::log10);

    /// The exponential function.
    Built-in Funcon float-exp(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::exp);

    /// The sine of an angle in radians.
    Built-in Funcon float-sin(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::sin);

    /// The cosine of an angle in radians.
    Built-in Funcon float-cos(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::cos);

    /// The tangent of an angle in radians.
    Built-in Funcon float-tan(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::tan);

    /// The inverse sine.
    Built-in Funcon float-asin(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::asin);

    /// The inverse cosine.
    Built-in Funcon float-acos(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::acos);

    /// The inverse tangent.
    Built-in Funcon float-atan(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::atan);

    /// The hyperbolic sine.
    Built-in Funcon float-sinh(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::sinh);

    /// The hyperbolic cosine.
    Built-in Funcon float-cosh(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::cosh);

    /// The hyperbolic tangent.
    Built-in Funcon float-tanh(FF: float-formats, _: floats(FF)) : =>floats(FF) = unary(f64::tanh);

    /// The inverse hyperbolic sine.
    Built-in Funcon float-asinh(FF: float-formats, _: floats(FF)) : =>floats(FF)
        = unary(libm::asinh);

    /// The inverse hyperbolic cosine.
    Built-in Funcon float-acosh(FF: float-formats, _: floats(FF)) : =>floats(FF)
        = unary(libm::acosh);

    /// The inverse hyperbolic tangent.
    Built-in Funcon float-atanh(FF: float-formats, _: floats(FF)) : =>floats(FF)
        = unary(libm::atanh);

    /// The angle of the point whose coordinates are y and then x.
    Built-in Funcon float-atan2(FF: float-formats, _: floats(FF), _: floats(FF)) : =>floats(FF)
        = binary(f64::atan2);
}
