//! Building and escaping strings.
//!
//! `list-append` would share its last list and chain the rest to it. The built-ins here copy, so
//! that every string can be indexed in constant time.

use funcon_core::prelude::*;
use funcon_core::{Args, Fault, Sequence, Term, View};

use super::numbers;
use crate::chapters::values::*;

funcon! {
    /// The characters of an OCaml string.
    Funcon text-of(_: implemented-strings) : =>strings
    Rule text-of(implemented-string(S)) ~> S

    /// Strings one after another.
    Built-in Funcon concatenation(_: strings*) : =>strings
        = |parts: Sequence<Term>| join(Term::list([]), parts);

    /// The other strings, with the first between each two.
    Built-in Funcon joined(_: strings, _: strings*) : =>strings = join;

    /// As many characters as the second number says, from the index that the first gives.
    Built-in Funcon substring(_: strings, _: natural-numbers, _: natural-numbers) : =>strings
        = part;

    /// The string of one character.
    Funcon character-text(C: characters) : =>strings ~> [C]

    /// An integer in decimal.
    Built-in Funcon integer-text(_: integers) : =>strings = |number: i64| number.to_string();

    /// `string_of_float`, which keeps twelve digits.
    Built-in Funcon float-text(_: implemented-floats) : =>strings = numbers::short_text;

    /// A float as the toplevel prints it, with enough digits to be read back.
    Built-in Funcon exact-float-text(_: implemented-floats) : =>strings = numbers::exact_text;

    /// `Char.escaped`.
    Built-in Funcon escaped-character(_: characters) : =>strings
        = |character: char| escaped(&character.to_string(), '\'', false);

    /// `String.escaped`.
    Built-in Funcon escaped-text(_: strings) : =>strings
        = |text: String| escaped(&text, '"', false);

    /// A string as the toplevel prints it, which leaves the bytes of UTF-8 as they are.
    Built-in Funcon quoted(_: strings) : =>strings
        = |text: String| format!("\"{}\"", escaped(&text, '"', true));

    /// The name of a constructor or an exception.
    Built-in Funcon constructor-text(_: ids) : =>strings = |id: Term| constructor_name(&id);
}

fn characters(text: &Term) -> Result<Args<'_>, Fault> {
    match text.view() {
        View::Apply("list", characters) => Ok(characters),
        _ => Err(Fault::new("this is not a string")),
    }
}

fn join(separator: Term, Sequence(parts): Sequence<Term>) -> Result<Term, Fault> {
    let spaced = parts.iter().flat_map(|part| [&separator, part]).skip(1);
    let pieces = spaced.map(characters).collect::<Result<Vec<_>, _>>()?;
    Fault::check_size(pieces.iter().map(Args::len).sum())?;
    Ok(Term::list(pieces.into_iter().flatten().cloned()))
}

fn part(text: Term, start: usize, length: usize) -> Result<Term, Fault> {
    Ok(Term::list(characters(&text)?.skip(start).take(length).cloned()))
}

/// `text` as it would stand between two of `quote`.
pub(super) fn escaped(text: &str, quote: char, keeps_high_bytes: bool) -> String {
    let mut result = String::new();
    for character in text.chars() {
        match character {
            '\n' => result += "\\n",
            '\t' => result += "\\t",
            '\r' => result += "\\r",
            '\x08' => result += "\\b",
            _ if character == quote || character == '\\' => result.extend(['\\', character]),
            ' '..='~' => result.push(character),
            '\u{80}'.. if keeps_high_bytes => result.push(character),
            _ => result += &format!("\\{:03}", u32::from(character)),
        }
    }
    result
}

/// The name in an identifier, without the tag that makes an exception unique.
pub(super) fn constructor_name(id: &Term) -> String {
    let name = match id.view() {
        View::Apply("identifier-tagged", mut parts) => parts.next().and_then(Term::to),
        _ => id.to(),
    };
    name.unwrap_or_default()
}

/// The text of an OCaml string, one character for each byte.
pub(crate) fn text_of(value: &Term) -> Option<String> {
    match value.view() {
        View::Apply("implemented-string", mut parts) => parts.next()?.to(),
        _ => None,
    }
}

/// The OCaml string of a text that has one character for each byte.
pub(crate) fn string_value(text: &str) -> Term {
    Term::datatype("implemented-string", [text.into()])
}

/// One character for each byte.
pub(crate) fn from_bytes(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// The bytes that a text stands for. Only the name of a file can have a wider character.
pub(crate) fn to_bytes(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match u8::try_from(character) {
            Ok(byte) => bytes.push(byte),
            Err(_) => bytes.extend(character.to_string().bytes()),
        }
    }
    bytes
}
