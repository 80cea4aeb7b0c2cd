//! Integers of any size.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Pow, ToPrimitive};

use super::arguments::{Natural, combined};
use crate::prelude::*;
use crate::{Fault, Integer, Sequence};

funcon! {
    /// Every integer.
    Built-in Type integers
    Alias ints = integers

    /// The integers from a bound up.
    Built-in Type integers-from(_: integers)
    Alias from = integers-from

    /// The integers from a bound down.
    Built-in Type integers-up-to(_: integers)
    Alias up-to = integers-up-to

    /// The integers from `M` to `N`, both included.
    Type bounded-integers(M: integers, N: integers) ~> integers-from(M) & integers-up-to(N)
    Alias bounded-ints = bounded-integers

    /// 1, 2, 3 and so on.
    Type positive-integers ~> integers-from(1)
    Alias pos-ints = positive-integers

    /// -1, -2, -3 and so on.
    Type negative-integers ~> integers-up-to(-1)
    Alias neg-ints = negative-integers

    /// 0, 1, 2 and so on.
    Type natural-numbers ~> integers-from(0)
    Alias nats = natural-numbers

    /// One more.
    Built-in Funcon natural-successor(_: natural-numbers) : =>natural-numbers
        = |Natural(number)| number + 1.into();
    Alias nat-succ = natural-successor

    /// One less, or nothing for 0.
    Built-in Funcon natural-predecessor(_: natural-numbers) : =>natural-numbers?
        = |Natural(number)| (number != 0.into()).then(|| number - 1.into());
    Alias nat-pred = natural-predecessor
    Assert natural-predecessor(0) == ( )

    /// The sum.
    Built-in Funcon integer-add(_: integers*) : =>integers
        = |terms: Sequence<Integer>| combined(0.into(), terms, one_pass, |a, b| Ok(a + b));
    Alias int-add = integer-add

    /// The first less the second.
    Built-in Funcon integer-subtract(_: integers, _: integers) : =>integers
        = |left: Integer, right: Integer| left - right;
    Alias int-sub = integer-subtract

    /// The product.
    Built-in Funcon integer-multiply(_: integers*) : =>integers
        = |factors: Sequence<Integer>| combined(1.into(), factors, one_pass, multiply);
    Alias int-mul = integer-multiply

    /// The quotient, rounded down, or nothing for a divisor of 0.
    Built-in Funcon integer-divide(_: integers, _: integers) : =>integers?
        = |left, right| divide(left, right).map(|both| both.map(|(quotient, _)| quotient));
    Alias int-div = integer-divide
    Assert integer-divide(N: integers, 0) == ( )

    /// What `integer-divide` leaves, which has the sign of the divisor.
    Built-in Funcon integer-modulo(_: integers, _: integers) : =>integers?
        = |left, right| divide(left, right).map(|both| both.map(|(_, remainder)| remainder));
    Alias int-mod = integer-modulo
    Assert integer-modulo(N: integers, 0) == ( )
    Assert integer-add(
        integer-multiply(integer-divide(M: integers, N: positive-integers | negative-integers), N),
        integer-modulo(M, N)) == M

    /// The first to the power of the second.
    Built-in Funcon integer-power(_: integers, _: natural-numbers) : =>integers = power;
    Alias int-pow = integer-power

    /// The distance from 0.
    Built-in Funcon integer-absolute-value(_: integers) : =>natural-numbers
        = |number: Integer| if number < 0.into() { -number } else { number };
    Alias int-abs = integer-absolute-value

    /// `N` with the other sign.
    Funcon integer-negate(N: integers) : =>integers
        ~> integer-subtract(0, N)
    Alias int-neg = integer-negate

    /// Whether the first is below the second.
    Built-in Funcon integer-is-less(_: integers, _: integers) : =>booleans
        = |left: Integer, right: Integer| left < right;
    Alias is-less = integer-is-less

    /// Whether the first is at most the second.
    Built-in Funcon integer-is-less-or-equal(_: integers, _: integers) : =>booleans
        = |left: Integer, right: Integer| left <= right;
    Alias is-less-or-equal = integer-is-less-or-equal

    /// Whether the first is above the second.
    Built-in Funcon integer-is-greater(_: integers, _: integers) : =>booleans
        = |left: Integer, right: Integer| left > right;
    Alias is-greater = integer-is-greater

    /// Whether the first is at least the second.
    Built-in Funcon integer-is-greater-or-equal(_: integers, _: integers) : =>booleans
        = |left: Integer, right: Integer| left >= right;
    Alias is-greater-or-equal = integer-is-greater-or-equal

    /// The number that a string of binary digits spells, and nothing for any other string.
    Built-in Funcon binary-natural(_: strings) : =>natural-numbers? = numeral(2);
    Alias binary = binary-natural

    /// Like `binary-natural`, in base 8.
    Built-in Funcon octal-natural(_: strings) : =>natural-numbers? = numeral(8);
    Alias octal = octal-natural

    /// Like `binary-natural`, in base 10.
    Built-in Funcon decimal-natural(_: strings) : =>natural-numbers? = numeral(10);
    Alias decimal = decimal-natural

    /// Like `binary-natural`, in base 16, with letters of either case.
    Built-in Funcon hexadecimal-natural(_: strings) : =>natural-numbers? = numeral(16);
    Alias hexadecimal = hexadecimal-natural

    /// The integers from the first to the second, ascending.
    Funcon integer-sequence(_: integers, _: integers) : =>integers*
    Rule
        is-greater(M, N) == false
        --------------------------------------------------------------------------------------
        integer-sequence(M: integers, N: integers)
            ~> integers-before(permitted-length(integer-add(integer-subtract(N, M), 1)), N, [ ])
    Rule
        is-greater(M, N) == true
        -------------------------------------------------
        integer-sequence(M: integers, N: integers) ~> ( )

    /// So many integers that ascend to the second argument, and then the elements of a list.
    Auxiliary Funcon integers-before(_: natural-numbers, _: integers, _: lists(integers))
        : =>integers*
    Rule integers-before(0, _: values, [V*: values*]) ~> V*
    Rule integers-before(K: positive-integers, N: values, [V*: values*])
        ~> integers-before(integer-subtract(K, 1), integer-subtract(N, 1), [N, V*])
}

/// The work of one pass over two integers.
fn one_pass(left: &Integer, right: &Integer) -> usize {
    (left.bits().max(right.bits()) >> 14) as usize
}

fn check_bits(bits: u64) -> Result<(), Fault> {
    Fault::check_size(usize::try_from(bits / 64).unwrap_or(usize::MAX))
}

fn multiply(left: Integer, right: Integer) -> Result<Integer, Fault> {
    check_bits(left.bits() + right.bits())?;
    Ok(left * right)
}

/// The quotient, rounded down, and the remainder.
fn divide(left: Integer, right: Integer) -> Result<Option<(Integer, Integer)>, Fault> {
    Ok(match (left.to_i64(), right.to_i64()) {
        (_, Some(0)) => None,
        (Some(left), Some(right)) if left != i64::MIN => {
            let (quotient, remainder) = left.div_mod_floor(&right);
            Some((quotient.into(), remainder.into()))
        }
        _ => {
            let bits = [left.bits().saturating_sub(right.bits()), right.bits()];
            let (left, right) = (left.to_big(), right.to_big());
            let words = bits.map(|bits| bits as usize / 64);
            let both = Integer::within_limits(words, move || left.div_mod_floor(&right));
            let (quotient, remainder) = both.map_err(Fault::of_limit)?;
            Some((Integer::from_big(quotient), Integer::from_big(remainder)))
        }
    })
}

fn power(base: Integer, Natural(exponent): Natural) -> Result<Integer, Fault> {
    let (base, exponent) = (base.to_big(), exponent.to_big());
    // The powers of 0, 1 and -1 stay small, however large the exponent.
    if base.bits() <= 1 {
        let power = if exponent.bits() == 0 { 0 } else { 2 - u32::from(exponent.bit(0)) };
        return Ok(Integer::from_big(base.pow(power)));
    }
    let exponent = exponent.to_u64().unwrap_or(u64::MAX);
    check_bits(base.bits().saturating_mul(exponent))?;
    // The factors of 2 are a shift.
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd: BigInt = base >> twos;
    let words = ((odd.bits() - 1) * exponent / 64) as usize;
    let power =
        Integer::within_limits([words; 2], move || Pow::pow(odd, exponent) << (twos * exponent));
    power.map(Integer::from_big).map_err(Fault::of_limit)
}

fn numeral(radix: u32) -> impl Fn(String) -> Result<Option<Integer>, Fault> {
    move |digits| {
        if !digits.chars().all(|digit| digit.is_digit(radix)) {
            return Ok(None);
        }
        Integer::from_numeral(digits, radix).map_err(Fault::of_limit)
    }
}
