//! Characters, their Unicode points, and the encodings of those points.

use super::bits::Bits;
use crate::prelude::*;
use crate::{FromTerm, Sequence, Term};

funcon! {
    /// Every character. All are Unicode characters.
    Built-in Type characters
    Alias chars = characters

    /// The characters that have a Unicode point.
    Type unicode-characters ~> characters
    Alias unicode-chars = unicode-characters

    /// The Unicode scalar values: 0 to 0x10FFFF, less the surrogates.
    Built-in Type unicode-points = |_: Point| true;

    /// The character at a point.
    Built-in Funcon unicode-character(_: unicode-points) : unicode-characters = |Point(at)| at;
    Alias unicode-char = unicode-character

    /// The point of a character.
    Funcon unicode-point(_: unicode-characters) : =>unicode-points
    Alias unicode = unicode-point
    Rule unicode-point(datatype-value("unicode-character", UP: unicode-points)) ~> UP
    Assert unicode-character(unicode-point(C: characters)) == C

    /// The characters up to U+FFFF.
    Built-in Type basic-multilingual-plane-characters = |value: char| value <= '\u{ffff}';
    Alias bmp-chars = basic-multilingual-plane-characters

    /// The points up to 0xFFFF.
    Built-in Type basic-multilingual-plane-points = |Point(at)| at <= '\u{ffff}';

    /// The characters up to U+00FF.
    Built-in Type iso-latin-1-characters = |value: char| value <= '\u{ff}';
    Alias latin-1-chars = iso-latin-1-characters

    /// The points up to 255.
    Type iso-latin-1-points ~> bounded-integers(0, unsigned-bit-vector-maximum(8))

    /// The characters up to U+007F.
    Built-in Type ascii-characters = |value: char| value.is_ascii();
    Alias ascii-chars = ascii-characters

    /// The points up to 127.
    Type ascii-points ~> bounded-integers(0, unsigned-bit-vector-maximum(7))

    /// The character of a string that is one ASCII character, and otherwise nothing.
    Funcon ascii-character(_: strings) : =>ascii-characters?
    Alias ascii-char = ascii-character
    Rule ascii-character [C: ascii-characters] ~> C
    Rule
        C : ~ascii-characters
        --------------------------------------
        ascii-character [C: characters] ~> ( )
    Rule
        length(C*) =/= 1
        ----------------------------------------
        ascii-character [C*: characters*] ~> ( )

    /// The one to four bytes that encode a point in UTF-8.
    Built-in Funcon utf-8(_: unicode-points) : =>bytes+ = |Point(at)| {
        code_units(at.encode_utf8(&mut [0; 4]).as_bytes())
    };

    /// The one or two units that encode a point in UTF-16.
    Built-in Funcon utf-16(_: unicode-points) : =>(bit-vectors(16))+ = |Point(at)| {
        code_units(at.encode_utf16(&mut [0; 2]))
    };

    /// The unit that encodes a point in UTF-32.
    Built-in Funcon utf-32(_: unicode-points) : =>bit-vectors(32) = |Point(at)| code_units(&[at]);

    /// U+0008.
    Funcon backspace : =>ascii-characters ~> unicode-character(hexadecimal-natural "0008")

    /// U+0009.
    Funcon horizontal-tab : =>ascii-characters ~> unicode-character(hexadecimal-natural "0009")

    /// U+000A.
    Funcon line-feed : =>ascii-characters ~> unicode-character(hexadecimal-natural "000a")

    /// U+000C.
    Funcon form-feed : =>ascii-characters ~> unicode-character(hexadecimal-natural "000c")

    /// U+000D.
    Funcon carriage-return : =>ascii-characters ~> unicode-character(hexadecimal-natural "000d")

    /// U+0022.
    Funcon double-quote : =>ascii-characters ~> unicode-character(hexadecimal-natural "0022")

    /// U+0027.
    Funcon single-quote : =>ascii-characters ~> unicode-character(hexadecimal-natural "0027")

    /// U+005C.
    Funcon backslash : =>ascii-characters ~> unicode-character(hexadecimal-natural "005c")
}

/// An integer that is the point of this character.
struct Point(char);

impl FromTerm for Point {
    fn from_term(term: &Term) -> Option<Self> {
        term.to().and_then(char::from_u32).map(Self)
    }
}

/// Each unit as a bit vector as wide as its type.
fn code_units<Unit: Copy + Into<u32>>(units: &[Unit]) -> Sequence<Bits> {
    let bits = |unit: u32| (0..8 * size_of::<Unit>()).rev().map(move |at| unit >> at & 1 == 1);
    units.iter().map(|&unit| Bits(bits(unit.into()).collect())).collect()
}
