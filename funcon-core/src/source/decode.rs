//! Files arrive as editors save them. This is the one place that turns their bytes into
//! text, so that every reader sees the same clean file: no byte-order mark, `\n` at the
//! end of each line and no `#!` line. What a file does not mark is never guessed.

use super::{Diagnostic, Source};

/// What the characters of a [`Source`] stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Unicode scalar values. The file is UTF-8, or UTF-16 with a byte-order mark.
    #[default]
    Unicode,
    /// Bytes, as U+0000 to U+00FF, for a language whose strings are bytes. UTF-8 and
    /// Latin-1 files keep their bytes, and a UTF-16 file gives those of its UTF-8 form.
    Bytes,
}

impl Encoding {
    /// The text that stands for `text` in a source of this encoding.
    fn of_unicode(self, text: String) -> String {
        match self {
            Self::Bytes if !text.is_ascii() => one_character_a_byte(text.as_bytes()),
            _ => text,
        }
    }
}

fn one_character_a_byte(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// Text that could not be decoded to its end.
struct Undecodable {
    before: String,
    cause: String,
}

pub(super) fn decode(name: &str, bytes: &[u8], encoding: Encoding) -> Result<Source, Diagnostic> {
    let refuse = |cause: &str| {
        Err(Diagnostic::without_span(format!("{name} {cause}")).with_help("save the file as UTF-8"))
    };
    let decoded = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return refuse("is encoded as UTF-32"),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes).map(|t| encoding.of_unicode(t)),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes).map(|t| encoding.of_unicode(t)),
        [0, ..] | [_, 0, ..] => {
            return refuse("is binary, or is UTF-16 or UTF-32 without a byte-order mark");
        }
        _ => {
            // Tools that each add a mark leave more than one.
            let mut rest = bytes;
            while let Some(unmarked) = rest.strip_prefix(b"\xEF\xBB\xBF") {
                rest = unmarked;
            }
            match encoding {
                Encoding::Unicode => utf8(rest),
                Encoding::Bytes => Ok(one_character_a_byte(rest)),
            }
        }
    };
    match decoded {
        Ok(text) => Ok(Source::encoded(name, tidy(text), encoding)),
        Err(Undecodable { before, cause }) => {
            let text = tidy(before + "\u{FFFD}");
            let end = text.len();
            let span = Source::new(name, text).span(end.saturating_sub(3)..end);
            Err(Diagnostic::new(span, cause).with_help("save the file as UTF-8"))
        }
    }
}

fn utf8(bytes: &[u8]) -> Result<String, Undecodable> {
    let Some(chunk) = bytes.utf8_chunks().next() else {
        return Ok(String::new());
    };
    let before = chunk.valid().to_owned();
    match chunk.invalid() {
        [] => Ok(before),
        [byte, ..] => Err(Undecodable {
            before,
            cause: format!(
                "byte 0x{byte:02X} is not UTF-8: the file may be in Latin-1 or another code page"
            ),
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd) = bytes.as_chunks();
    let mut before = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => before.push(character),
            Err(error) => {
                let half = error.unpaired_surrogate();
                let cause = format!("0x{half:04X} is only half of a UTF-16 character");
                return Err(Undecodable { before, cause });
            }
        }
    }
    if odd.is_empty() {
        return Ok(before);
    }
    let cause = "the file ends in the middle of a UTF-16 character".to_owned();
    Err(Undecodable { before, cause })
}

/// Makes line ends `\n` and empties a `#!` line. Every line keeps its number.
fn tidy(mut text: String) -> String {
    if text.contains('\r') {
        let line_end = if text.contains('\n') { "\r\n" } else { "\r" };
        text = text.replace(line_end, "\n");
    }
    if text.starts_with("#!") {
        text.drain(..text.find('\n').unwrap_or(text.len()));
    }
    // DOS editors end a file with Ctrl-Z.
    if text.ends_with('\x1A') {
        text.pop();
    }
    text
}
