//! Source texts, places in them, and errors that point at those places.

mod decode;
mod diagnostic;

use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, OnceLock};

pub use decode::Encoding;
pub use diagnostic::Diagnostic;

use crate::limits::Limits;

/// A named text. A clone shares it.
///
/// ```
/// use funcon_core::{Encoding, Source};
///
/// let source = Source::from_bytes("a.fct", b"\xEF\xBB\xBFprint(\r\n\t1)", Encoding::Unicode)?;
/// assert_eq!(source.text(), "print(\n\t1)");
/// assert_eq!(source.span(8..9).to_string(), "a.fct:2:2");
/// # Ok::<(), funcon_core::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Source(Arc<Text>);

struct Text {
    name: String,
    text: String,
    encoding: Encoding,
    /// The offset of each line. Most sources are never asked for a line.
    lines: OnceLock<Vec<usize>>,
}

impl Source {
    /// A source that holds exactly `text`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self::encoded(name, text.into(), Encoding::Unicode)
    }

    fn encoded(name: impl Into<String>, text: String, encoding: Encoding) -> Self {
        Self(Arc::new(Text { name: name.into(), text, encoding, lines: OnceLock::new() }))
    }

    /// Decodes the bytes of a file. A byte-order mark is obeyed and dropped, line ends
    /// become `\n`, and a `#!` line is emptied.
    ///
    /// # Errors
    ///
    /// If the bytes are not text in a form that `encoding` allows.
    pub fn from_bytes(name: &str, bytes: &[u8], encoding: Encoding) -> Result<Self, Diagnostic> {
        decode::decode(name, bytes, encoding)
    }

    /// Reads and decodes a file, or standard input if the path is `-`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, passes [`Limits::file_size`], or cannot be decoded.
    pub fn read(
        path: impl AsRef<Path>,
        encoding: Encoding,
        limits: &Limits,
    ) -> Result<Self, Diagnostic> {
        let path = path.as_ref();
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "<stdin>".into() } else { path.to_string_lossy() };
        let most = limits.file_size;
        // A pipe or a device has no length to ask for, so the bound is put on the reading.
        let bound = (most as u64).saturating_add(1);
        let mut bytes = Vec::new();
        let length = if is_stdin {
            std::io::stdin().take(bound).read_to_end(&mut bytes)
        } else {
            std::fs::File::open(path).and_then(|file| file.take(bound).read_to_end(&mut bytes))
        };
        match length {
            Ok(length) if length <= most => Self::from_bytes(&name, &bytes, encoding),
            Ok(_) => {
                let message = format!("{name} passes the file size limit of {most} bytes");
                let help = "raise it with `--max-file-size` or `Limits::file_size`";
                Err(Diagnostic::without_span(message).with_help(help))
            }
            Err(cause) => Err(Diagnostic::without_span(format!("cannot read {name}: {cause}"))),
        }
    }

    /// The path or the description that messages show.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The text, which spans index.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The span of a range of offsets in [`text`](Self::text), widened to whole characters.
    pub fn span(&self, range: Range<usize>) -> Span {
        let start = self.text().floor_char_boundary(range.start);
        let end = self.text().ceil_char_boundary(range.end.clamp(start, self.text().len()));
        Span { source: self.clone(), start, end }
    }

    /// The offset of a line, from 1, and a column in characters, from 0.
    pub(crate) fn offset(&self, line: usize, column: usize) -> usize {
        let start = self.lines().get(line.saturating_sub(1)).map_or(self.text().len(), |at| *at);
        let within = self.text()[start..].char_indices().nth(column);
        within.map_or(self.text().len(), |(at, _)| start + at)
    }

    fn lines(&self) -> &[usize] {
        self.0.lines.get_or_init(|| {
            let later = self.text().match_indices('\n').map(|(at, _)| at + 1);
            std::iter::once(0).chain(later).collect()
        })
    }

    /// The number of the line that holds `offset`, from 1, and the offset of that line.
    fn line_at(&self, offset: usize) -> (usize, usize) {
        let lines = self.lines();
        let number = lines.partition_point(|&start| start <= offset);
        (number, lines[number - 1])
    }

    /// A piece of the text as an editor shows it: bytes that spell UTF-8 are joined up.
    fn displayed(&self, piece: &str) -> String {
        if self.0.encoding == Encoding::Unicode || piece.is_ascii() {
            return piece.to_owned();
        }
        let bytes: Vec<u8> = piece.chars().map(|c| c as u8).collect();
        let mut shown = String::new();
        for chunk in bytes.utf8_chunks() {
            shown.push_str(chunk.valid());
            shown.extend(chunk.invalid().iter().copied().map(char::from));
        }
        shown
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.name(), self.text()) == (other.name(), other.text())
    }
}

impl Eq for Source {}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}

/// A stretch of a [`Source`]. It prints as `name:line:column`.
#[derive(Clone, PartialEq, Eq)]
pub struct Span {
    source: Source,
    start: usize,
    end: usize,
}

impl Span {
    /// The source that it is part of.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Its offsets in [`Source::text`].
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The text that it covers.
    pub fn text(&self) -> &str {
        &self.source.text()[self.range()]
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> usize {
        self.source.line_at(self.start).0
    }

    /// The column at which it starts, from 1. As in editors, a tab or a wide character is one.
    pub fn column(&self) -> usize {
        let line = self.source.line_at(self.start).1;
        self.source.displayed(&self.source.text()[line..self.start]).chars().count() + 1
    }

    /// Its first line as displayed: what is before it, in it and after it.
    fn first_line(&self) -> [String; 3] {
        let text = self.source.text();
        let line = self.source.line_at(self.start).1;
        let line_end = text[self.start..].find('\n').map_or(text.len(), |at| self.start + at);
        let mut end = self.end.min(line_end);
        if self.source.0.encoding == Encoding::Bytes {
            // A span that stops inside a UTF-8 character shows all of it.
            let inside =
                text[end..line_end].chars().take_while(|c| ('\u{80}'..'\u{C0}').contains(c));
            end += inside.map(char::len_utf8).sum::<usize>();
        }
        [line..self.start, self.start..end, end..line_end]
            .map(|at| self.source.displayed(&text[at]))
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.source.name(), self.line(), self.column())
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
