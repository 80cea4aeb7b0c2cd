//! Rust's tokens, regrouped into those of CBS.
//!
//! Rust splits `if-true-else` into five tokens and forgets the layout. Here such a
//! name is one word, and each token knows its position, so that a rule can be shown
//! as it was written.

use proc_macro2::{Delimiter, LineColumn, Literal, Spacing, Span, TokenStream, TokenTree};

use crate::errors::{Error, Result};

/// How deep brackets and terms may nest. Every later stage recurses on them.
pub const MAX_DEPTH: usize = 128;

/// A run of tokens. Stable Rust cannot join two spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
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
    pub start: LineColumn,
    pub end: LineColumn,
    /// The Rust tokens that it was made from.
    pub raw: Vec<TokenTree>,
}

#[derive(Clone, Debug)]
pub enum TokenKind {
    /// A name, meta-variable or keyword with its hyphens, or `_`.
    Word(String),
    Punct(char, Spacing),
    Literal(Literal),
    Group(Delimiter, Vec<Token>),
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
            TokenKind::Group(found, inside) if *found == delimiter => Some(inside),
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
        match self.raw.last() {
            Some(TokenTree::Group(group)) => group.span_close().into(),
            _ => self.at,
        }
    }
}

/// Regroups a stream. Fails only on brackets nested too deeply.
pub fn lex(stream: TokenStream) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    lex_into(stream, 0, &mut tokens)?;
    Ok(tokens)
}

fn lex_into(stream: TokenStream, depth: usize, tokens: &mut Vec<Token>) -> Result<()> {
    for tree in stream {
        let span = tree.span();
        let kind = match &tree {
            TokenTree::Group(_) if depth == MAX_DEPTH => return Err(too_deep(span.into())),
            // What a `macro_rules!` of the user's substituted for `$x:literal` and the like.
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::None
                    && !tokens.last().is_some_and(|token| token.is('#')) =>
            {
                lex_into(group.stream(), depth + 1, tokens)?;
                continue;
            }
            TokenTree::Group(group) => {
                let mut inside = Vec::new();
                lex_into(group.stream(), depth + 1, &mut inside)?;
                TokenKind::Group(group.delimiter(), inside)
            }
            TokenTree::Ident(ident) => TokenKind::Word(ident.to_string().replace("r#", "")),
            TokenTree::Punct(punct) => TokenKind::Punct(punct.as_char(), punct.spacing()),
            TokenTree::Literal(literal) => TokenKind::Literal(literal.clone()),
        };
        let (at, start, end) = (span.into(), span.start(), span.end());
        // The body of a `macro_rules!` forgets which signs touch, but not where they stand.
        if let (TokenKind::Punct(..), Some(previous)) = (&kind, tokens.last_mut())
            && let TokenKind::Punct(_, spacing) = &mut previous.kind
            && previous.end == start
            && start != end
        {
            *spacing = Spacing::Joint;
        }
        tokens.push(Token { kind, at, start, end, raw: vec![tree] });
        join_hyphenated(tokens);
    }
    Ok(())
}

pub fn too_deep(at: Extent) -> Error {
    Error::new(
        at,
        format!("this is nested more than {MAX_DEPTH} deep; name a part of it with a funcon"),
    )
}

/// Joins the last three tokens if they are a word, a hyphen and a further segment.
fn join_hyphenated(tokens: &mut Vec<Token>) {
    let [.., head, hyphen, tail] = tokens.as_mut_slice() else {
        return;
    };
    let TokenKind::Word(word) = &mut head.kind else {
        return;
    };
    if !hyphen.is('-') || word == "_" {
        return;
    }
    let segment = match &tail.kind {
        TokenKind::Word(segment) => segment.clone(),
        // `f -1` applies `f` to a negative number. An editor may give no positions at all.
        TokenKind::Literal(_) if head.end != hyphen.start && hyphen.start != hyphen.end => return,
        TokenKind::Literal(literal) => literal.to_string(),
        _ => return,
    };
    if !segment.chars().all(|c| c.is_alphanumeric() || c == '_') {
        return;
    }
    word.push('-');
    word.push_str(&segment);
    head.at.last = tail.at.last;
    head.end = tail.end;
    head.raw.append(&mut hyphen.raw);
    head.raw.append(&mut tail.raw);
    tokens.truncate(tokens.len() - 2);
}

/// The Rust tokens that `tokens` were made from.
pub fn raw(tokens: &[Token]) -> TokenStream {
    tokens.iter().flat_map(|token| token.raw.iter().cloned()).collect()
}

/// The tokens as written, on one line.
pub fn text(tokens: &[Token]) -> String {
    Writer::write(tokens, None)
}

/// The tokens as written, with their line breaks and indentation.
pub fn layout(tokens: &[Token]) -> String {
    Writer::write(tokens, tokens.iter().map(|token| token.start.column).min())
}

struct Writer {
    text: String,
    position: LineColumn,
    /// The column that counts as the left edge, if line breaks are kept.
    margin: Option<usize>,
}

impl Writer {
    fn write(tokens: &[Token], margin: Option<usize>) -> String {
        let Some(first) = tokens.first() else {
            return String::new();
        };
        let mut writer = Self { text: String::new(), position: first.start, margin };
        writer.tokens(tokens);
        writer.text
    }

    fn tokens(&mut self, tokens: &[Token]) {
        for token in tokens {
            self.move_to(token.start, self.text.ends_with('('));
            match &token.kind {
                TokenKind::Word(word) => self.text.push_str(word),
                TokenKind::Punct(punct, _) => self.text.push(*punct),
                TokenKind::Literal(literal) => self.text.push_str(&literal.to_string()),
                TokenKind::Group(delimiter, inside) => self.group(token, *delimiter, inside),
            }
            self.position = token.end;
        }
    }

    fn group(&mut self, token: &Token, delimiter: Delimiter, inside: &[Token]) {
        let (open, close) = match delimiter {
            Delimiter::Parenthesis | Delimiter::None => ('(', ')'),
            Delimiter::Bracket => ('[', ']'),
            Delimiter::Brace => ('{', '}'),
        };
        self.text.push(open);
        self.position = LineColumn { column: token.start.column + 1, ..token.start };
        self.tokens(inside);
        self.move_to(
            LineColumn { column: token.end.column.saturating_sub(1), ..token.end },
            close == ')',
        );
        self.text.push(close);
    }

    /// Writes the gap up to `next`. On one line, a `snug` line break leaves no space.
    fn move_to(&mut self, next: LineColumn, snug: bool) {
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
