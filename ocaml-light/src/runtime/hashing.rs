//! `Hashtbl.hash`, and the seeding of `Random`.
//!
//! The order in which a table yields its entries depends on their hashes, and programs print in
//! that order. So this is OCaml's function, MurmurHash3 over the first few parts of a value taken
//! breadth first. Constructors and records differ: OCaml goes by their places in the type.

use std::collections::VecDeque;

use funcon_core::prelude::*;
use funcon_core::{Term, View};

use super::arrays::*;
use super::cycles::*;
use super::declarations::*;
use super::records::*;
use super::strings::{constructor_name, text_of, to_bytes};
use crate::chapters::values::*;

funcon! {
    /// A value with the present contents of its mutable parts, down to a depth. What is still
    /// mutable below that adds nothing to a hash.
    Funcon hashed-parts(_: natural-numbers, _: values) : =>values
    Rule hashed-parts(0, V: values) ~> V
    Rule hashed-parts(N: positive-integers, V: values)
        ~> hashed-by-kind(integer-subtract(N, 1), followed(V))

    /// `hashed-parts` below the outermost part.
    Auxiliary Funcon hashed-by-kind(_: natural-numbers, _: values) : =>values
    Rule hashed-by-kind(_, V: ~(tuples(values*) | vectors(_) | records(_) | variables | byte-arrays))
        ~> V
    Rule hashed-by-kind(N, tuple(V*)) ~> tuple(left-to-right-map(hashed-parts(N, given), V*))
    Rule hashed-by-kind(N, vector(Var*)) ~> hashed-by-kind(N, tuple(array-contents vector(Var*)))
    Rule hashed-by-kind(N, Var: variables) ~> tuple(hashed-parts(N, assigned(Var)))
    Rule hashed-by-kind(N, record(M))
        ~> tuple(
            left-to-right-map(hashed-parts(N, select-field(record(M), given)), fields-in-order(M)))
    Rule hashed-by-kind(_, byte-array(A)) ~> implemented-string [array-contents(A)]

    /// The hash of a value, in 30 bits.
    Built-in Funcon structural-hash(_: values) : =>natural-numbers = |value: Term| hash(&value);

    /// The 55 numbers with which OCaml's `Random` starts from a seed.
    Built-in Funcon seed-words(_: integers) : =>lists(natural-numbers) = seed_words;
}

fn seed_words(seed: i64) -> Vec<i64> {
    let mut words: Vec<i64> = (0..55).collect();
    let mut chain = b"x".to_vec();
    for index in (0..55).chain(0..55) {
        let digest = md5::compute([&chain, seed.to_string().as_bytes()].concat());
        let word = u32::from_le_bytes([digest[0], digest[1], digest[2], digest[3]]);
        words[index] ^= i64::from(word & 0x3fff_ffff);
        chain = digest.to_vec();
    }
    words
}

/// How many numbers and strings count towards a hash, and how many parts are looked at.
const MEANINGFUL_PARTS: usize = 10;
const ALL_PARTS: usize = 100;

/// A value, or the cell of a list that begins with these elements.
enum Part<'a> {
    Value(&'a Term),
    Cell(funcon_core::Args<'a>),
}

struct Murmur(u32);

impl Murmur {
    fn mix(&mut self, word: u32) {
        let word = word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        self.0 = (self.0 ^ word).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64);
    }

    fn mix_integer(&mut self, number: i64) {
        let tagged = number << 1 | 1;
        self.mix((tagged >> 32 ^ tagged >> 63 ^ tagged) as u32);
    }

    fn mix_text(&mut self, text: &str) {
        let bytes = to_bytes(text);
        for chunk in bytes.chunks(4) {
            self.mix(chunk.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte)));
        }
        self.0 ^= bytes.len() as u32;
    }

    fn mix_float(&mut self, number: f64) {
        // Floats that compare equal must agree: adding zero drops the sign of -0.
        let bits = if number.is_nan() { 0x7ff0_0000_0000_0001 } else { (number + 0.0).to_bits() };
        self.mix(bits as u32);
        self.mix((bits >> 32) as u32);
    }

    fn mix_block(&mut self, size: usize) {
        self.mix((size << 10) as u32);
    }

    fn finish(self) -> i64 {
        let hash = (self.0 ^ self.0 >> 16).wrapping_mul(0x85eb_ca6b);
        let hash = (hash ^ hash >> 13).wrapping_mul(0xc2b2_ae35);
        i64::from((hash ^ hash >> 16) & 0x3fff_ffff)
    }
}

fn hash(value: &Term) -> i64 {
    let mut state = Murmur(0);
    let mut queue = VecDeque::from([Part::Value(value)]);
    let (mut meaningful, mut queued) = (0, 1);
    while let Some(part) = queue.pop_front().filter(|_| meaningful < MEANINGFUL_PARTS) {
        let (counts, inner) = mix_part(&mut state, part);
        meaningful += usize::from(counts);
        let taken = inner.len().min(ALL_PARTS - queued);
        queue.extend(inner.into_iter().take(taken));
        queued += taken;
    }
    state.finish()
}

/// Mixes in one part. Gives whether it was a meaningful one, and the parts inside it.
fn mix_part<'a>(state: &mut Murmur, part: Part<'a>) -> (bool, Vec<Part<'a>>) {
    let value = match part {
        Part::Value(value) => value,
        Part::Cell(mut elements) => {
            let Some(first) = elements.next() else {
                state.mix_integer(0);
                return (true, Vec::new());
            };
            state.mix_block(2);
            return (false, vec![Part::Value(first), Part::Cell(elements)]);
        }
    };
    match (as_word(value), text_of(value), value.view()) {
        (Some(word), _, _) => state.mix_integer(word),
        (_, Some(text), _) => state.mix_text(&text),
        (_, _, View::Float(number)) => state.mix_float(number),
        (_, _, View::Apply("list", elements)) => return mix_part(state, Part::Cell(elements)),
        (_, _, View::Apply("tuple" | "sized-integer", parts)) => {
            state.mix_block(parts.len());
            return (false, parts.take(ALL_PARTS).map(Part::Value).collect());
        }
        (_, _, View::Apply("variant", mut parts)) => {
            state.mix_text(&parts.next().map(constructor_name).unwrap_or_default());
            return (false, parts.map(Part::Value).collect());
        }
        _ => {}
    }
    (true, Vec::new())
}

/// The number that OCaml holds for an integer, a character, a boolean, `()` or `[]`.
pub(super) fn as_word(value: &Term) -> Option<i64> {
    match value.view() {
        View::Character(character) => Some(u32::from(character).into()),
        View::Apply("true", _) => Some(1),
        View::Apply("false" | "null-value" | "list", parts) if parts.len() == 0 => Some(0),
        _ => value.to(),
    }
}

/// The number that OCaml holds for a polymorphic variant's tag, by which tags are ordered.
pub(super) fn tag_hash(name: &str) -> i32 {
    let hash =
        name.bytes().fold(0i32, |hash, byte| hash.wrapping_mul(223).wrapping_add(byte.into()));
    hash << 1 >> 1
}
