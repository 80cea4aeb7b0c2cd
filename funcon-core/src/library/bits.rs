//! Bit vectors: booleans side by side, the most significant first.

use std::iter::repeat_n;

use num_bigint::{BigInt, BigUint};

use super::arguments::Count;
use crate::prelude::*;
use crate::{Fault, FromTerm, Integer, Term, View};

funcon! {
    Meta-variables BT <: bit-vectors(_)

    /// `true` for 1 and `false` for 0.
    Type bits ~> booleans

    /// Vectors of `N` bits.
    Datatype bit-vectors(N: natural-numbers) ::= bit-vector(_: bits^N)

    /// Vectors of 8 bits.
    Type bytes ~> bit-vectors(8)
    Alias octets = bytes

    /// Inverts each bit.
    Built-in Funcon bit-vector-not(_: BT) : =>BT
        = |Bits(bits)| Bits(bits.into_iter().map(|bit| !bit).collect());

    /// The bits that are set in both vectors.
    Built-in Funcon bit-vector-and(_: BT, _: BT) : =>BT = bitwise(|left, right| left & right);

    /// The bits that are set in either vector.
    Built-in Funcon bit-vector-or(_: BT, _: BT) : =>BT = bitwise(|left, right| left | right);

    /// The bits that are set in just one vector.
    Built-in Funcon bit-vector-xor(_: BT, _: BT) : =>BT = bitwise(|left, right| left ^ right);

    /// Moves the bits left, and fills with zeros.
    Built-in Funcon bit-vector-shift-left(_: BT, _: natural-numbers) : =>BT = Bits::shift_left;

    /// Moves the bits right, and fills with zeros.
    Built-in Funcon bit-vector-logical-shift-right(_: BT, _: natural-numbers) : =>BT
        = |bits: Bits, places| bits.shift_right(places, false);

    /// Moves the bits right, and fills with the sign bit.
    Built-in Funcon bit-vector-arithmetic-shift-right(_: BT, _: natural-numbers) : =>BT
        = |bits: Bits, places| bits.shift_right(places, bits.sign());

    /// The lowest `N` bits of an integer in two's complement.
    Built-in Funcon integer-to-bit-vector(_: integers, N: natural-numbers) : =>bit-vectors(N)
        = Bits::of_integer;

    /// Reads a vector in two's complement.
    Built-in Funcon bit-vector-to-integer(_: BT) : =>integers = |bits: Bits| {
        Integer::from_big(bits.unsigned() - (BigInt::from(bits.sign()) << bits.0.len()))
    };

    /// Reads a vector as unsigned.
    Built-in Funcon bit-vector-to-natural(_: BT) : =>natural-numbers
        = |bits: Bits| Integer::from_big(bits.unsigned());

    /// The greatest unsigned number of `N` bits.
    Funcon unsigned-bit-vector-maximum(N: natural-numbers) : =>natural-numbers
        ~> integer-subtract(integer-power(2, N), 1)

    /// The greatest signed number of `N` bits.
    Funcon signed-bit-vector-maximum(N: natural-numbers) : =>integers
        ~> integer-subtract(integer-power(2, integer-subtract(N, 1)), 1)

    /// The least signed number of `N` bits.
    Funcon signed-bit-vector-minimum(N: natural-numbers) : =>integers
        ~> integer-negate(integer-power(2, integer-subtract(N, 1)))

    /// Whether `M` fits in `N` bits with a sign.
    Funcon is-in-signed-bit-vector(M: integers, N: natural-numbers) : =>booleans
        ~> and(
            integer-is-less-or-equal(M, signed-bit-vector-maximum(N)),
            integer-is-greater-or-equal(M, signed-bit-vector-minimum(N)))

    /// Whether `M` fits in `N` bits without a sign.
    Funcon is-in-unsigned-bit-vector(M: integers, N: natural-numbers) : =>booleans
        ~> and(
            integer-is-less-or-equal(M, unsigned-bit-vector-maximum(N)),
            integer-is-greater-or-equal(M, 0))
}

/// A `bit-vector`.
pub(super) struct Bits(pub(super) Vec<bool>);

impl FromTerm for Bits {
    fn from_term(term: &Term) -> Option<Self> {
        let View::Apply("bit-vector", bits) = term.view() else {
            return None;
        };
        bits.map(Term::to).collect::<Option<_>>().map(Self)
    }
}

impl From<Bits> for Term {
    fn from(Bits(bits): Bits) -> Self {
        Self::datatype("bit-vector", bits.into_iter().map(Self::from))
    }
}

impl Bits {
    fn of_integer(value: Integer, Count(width): Count) -> Result<Self, Fault> {
        Fault::check_size(width)?;
        let bytes = value.to_big().to_signed_bytes_le();
        let sign = value < Integer::from(0);
        let bit = |at: usize| bytes.get(at / 8).map_or(sign, |byte| byte >> (at % 8) & 1 == 1);
        Ok(Self((0..width).rev().map(bit).collect()))
    }

    fn sign(&self) -> bool {
        self.0.first() == Some(&true)
    }

    fn unsigned(&self) -> BigInt {
        let byte = |bits: &[bool]| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit));
        BigUint::from_bytes_le(&self.0.rchunks(8).map(byte).collect::<Vec<_>>()).into()
    }

    fn shift_left(self, Count(places): Count) -> Self {
        let places = places.min(self.0.len());
        Self(self.0.into_iter().skip(places).chain(repeat_n(false, places)).collect())
    }

    fn shift_right(&self, Count(places): Count, fill: bool) -> Self {
        Self(repeat_n(fill, places).chain(self.0.iter().copied()).take(self.0.len()).collect())
    }
}

fn bitwise(combine: fn(bool, bool) -> bool) -> impl Fn(Bits, Bits) -> Result<Bits, Fault> {
    move |Bits(left), Bits(right)| {
        if left.len() != right.len() {
            return Err(Fault::new(format!(
                "the widths {} and {} differ",
                left.len(),
                right.len()
            )));
        }
        Ok(Bits(left.into_iter().zip(right).map(|(left, right)| combine(left, right)).collect()))
    }
}
