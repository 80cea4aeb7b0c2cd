//! The tokens of CBS, whether rustc or `text` cut them out. Each knows its position, so that a
//! rule can be shown as it was written.

use crate::errors::Error;

/// How deep brackets and terms may nest. Every later stage recurses on them.
pub const MAX_DEPTH: usize = 128;

/// A line, from one, and a column in characters, from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// Where a token is. The default stands for the whole input.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: Position,
    pub end: Position,
    /// A number that the lexer gave it: that of its file, or that of its Rust token.
    pub origin: usize,
}

/// A run of tokens. Stable Rust cannot join two spans, so both ends are kept.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    pub first: Span,
    pub last: Span,
}

impl Extent {
    pub fn to(self, other: Self) -> Self {
        Self { first: self.first, last: other.last }
    }

    /// The extent of all of `tokens`, unless there are none.
    pub fn of(tokens: &[Token]) -> Option<Self> {
        Some(tokens.first()?.at.to(tokens.last()?.at))
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub at: Extent,
    /// The spans of the Rust tokens that it was made from.
    pub raw: Vec<Span>,
}

#[derive(Clone, Debug)]
pub enum TokenKind {
    /// A name, meta-variable or keyword with its hyphens, or `_`.
    Word(String),
    Punct(char, Spacing),
    Literal(Literal),
    /// What is between two brackets, and the closing one.
    Group(Delimiter, Vec<Token>, Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Alone,
    /// More punctuation follows directly.
    Joint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Parenthesis,
    Bracket,
    Brace,
    /// Around what a `macro_rules!` substituted.
    None,
}

#[derive(Clone, Debug)]
pub struct Literal {
    /// As written.
    pub text: String,
    pub value: Value,
}

/// What a literal stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// In decimal.
    Integer(String),
    Float(String),
    Character(char),
    String(String),
    /// `'while'`: single quotes around anything but one character, which only a grammar has.
    Terminal(String),
    /// `\"X\"`, with the meta-variable.
    Quoted(String),
    /// Any literal with this suffix, as in `1u8`.
    Suffixed(String),
    /// A literal of Rust that CBS lacks, such as a byte.
    Foreign,
    Malformed,
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            TokenKind::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn is(&self, punct: char) -> bool {
        matches!(self.kind, TokenKind::Punct(found, _) if found == punct)
    }

    /// Whether it is punctuation with more directly after it.
    pub fn is_joint(&self) -> bool {
        matches!(self.kind, TokenKind::Punct(_, Spacing::Joint))
    }

    pub fn group(&self, delimiter: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            TokenKind::Group(found, inside, _) if *found == delimiter => Some(inside),
            _ => None,
        }
    }

    /// What stands between `[[` and `]]`.
    pub fn phrase(&self) -> Option<&[Token]> {
        match self.group(Delimiter::Bracket)? {
            [inner] => inner.group(Delimiter::Bracket),
            _ => None,
        }
    }

    /// The closing bracket of a group, or else the token itself.
    pub fn close(&self) -> Extent {
        match self.kind {
            TokenKind::Group(_, _, close) => close.into(),
            _ => self.at,
        }
    }

    pub fn start(&self) -> Position {
        self.at.first.start
    }

    pub fn end(&self) -> Position {
        self.at.last.end
    }

    /// What it stands for, if it is a literal.
    pub fn value(&self) -> Option<&Value> {
        match &self.kind {
            TokenKind::Literal(literal) => Some(&literal.value),
            _ => None,
        }
    }
}

pub fn too_deep(at: Extent) -> Error {
    Error::new(
        at,
        format!("this is nested more than {MAX_DEPTH} deep; name a part of it with a funcon"),
    )
}

/// The tokens as written, on one line.
pub fn text(tokens: &[Token]) -> String {
    Writer::write(tokens, None)
}

/// The tokens as written, with their line breaks and indentation.
pub fn layout(tokens: &[Token]) -> String {
    Writer::write(tokens, tokens.iter().map(|token| token.start().column).min())
}

struct Writer {
    text: String,
    position: Position,
    /// The column that counts as the left edge, if line breaks are kept.
    margin: Option<usize>,
}

impl Writer {
    fn write(tokens: &[Token], margin: Option<usize>) -> String {
        let Some(first) = tokens.first() else {
            return String::new();
        };
        let mut writer = Self { text: String::new(), position: first.start(), margin };
        writer.tokens(tokens);
        writer.text
    }

    fn tokens(&mut self, tokens: &[Token]) {
        for token in tokens {
            self.move_to(token.start(), self.text.ends_with('('));
            match &token.kind {
                TokenKind::Word(word) => self.text.push_str(word),
                TokenKind::Punct(punct, _) => self.text.push(*punct),
                TokenKind::Literal(literal) => self.text.push_str(&literal.text),
                TokenKind::Group(delimiter, inside, _) => self.group(token, *delimiter, inside),
            }
            self.position = token.end();
        }
    }

    fn group(&mut self, token: &Token, delimiter: Delimiter, inside: &[Token]) {
        let (open, close) = match delimiter {
            Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
            Delimiter::Bracket => ('[', ']'),
            Delimiter::Brace => ('{', '}'),
        };
        self.text.push(open);
        self.position = Position { column: token.start().column + 1, ..token.start() };
        self.tokens(inside);
        self.move_to(
            Position { column: token.end().column.saturating_sub(1), ..token.end() },
            close == ')',
        );
        self.text.push(close);
    }

    /// Writes the gap up to `next`. On one line, a `snug` line break leaves no space.
    fn move_to(&mut self, next: Position, snug: bool) {
        let new_line = next.line > self.position.line;
        match self.margin {
            Some(margin) if new_line => {
                self.text.push('\n');
                self.text.push_str(&" ".repeat(next.column.saturating_sub(margin)));
            }
            _ if next == self.position || new_line && snug => {}
            _ => self.text.push(' '),
        }
    }
}
