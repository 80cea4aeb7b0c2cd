//! A cursor over tokens, with one of lookahead, which the term and `.config` readers share.

use std::ops::Range;

use super::lexer::{Lexer, Token};
use crate::source::{Diagnostic, Source, Span};

pub(crate) struct Tokens<'s> {
    source: &'s Source,
    lexer: Lexer<'s>,
    next: Token<'s>,
    range: Range<usize>,
    /// Where the last token taken ends.
    taken: usize,
}

impl<'s> Tokens<'s> {
    pub(crate) fn new(source: &'s Source) -> Result<Self, Diagnostic> {
        let mut lexer = Lexer::new(source);
        let (next, range) = lexer.next_token()?;
        Ok(Self { source, lexer, next, range, taken: 0 })
    }

    pub(crate) fn peek(&self) -> &Token<'s> {
        &self.next
    }

    pub(crate) fn take(&mut self) -> Result<Token<'s>, Diagnostic> {
        let (token, range) = self.lexer.next_token()?;
        self.taken = std::mem::replace(&mut self.range, range).end;
        Ok(std::mem::replace(&mut self.next, token))
    }

    pub(crate) fn is_at(&self, mark: &str) -> bool {
        matches!(self.next, Token::Mark(next) if next == mark)
    }

    /// Takes `mark` if it comes next.
    pub(crate) fn eat(&mut self, mark: &str) -> Result<bool, Diagnostic> {
        Ok(self.is_at(mark) && self.take().map(|_| true)?)
    }

    pub(crate) fn expect(&mut self, mark: &str) -> Result<(), Diagnostic> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    /// Where the next token starts.
    pub(crate) fn offset(&self) -> usize {
        self.range.start
    }

    /// The span of the next token.
    pub(crate) fn span(&self) -> Span {
        self.source.span(self.range.clone())
    }

    /// From `start` to the end of the last token taken.
    pub(crate) fn span_from(&self, start: usize) -> Span {
        self.source.span(start..self.taken)
    }

    /// The error that the next token is not `wanted`.
    pub(crate) fn expected(&self, wanted: &str) -> Diagnostic {
        let found = match self.next {
            Token::Name(text) | Token::Mark(text) => format!("`{text:.60}`"),
            Token::Integer(_) | Token::Float(_) | Token::Float32(_) => "a number".to_owned(),
            Token::Character(_) => "a character".to_owned(),
            Token::String(_) => "a string".to_owned(),
            Token::End => "the end of the input".to_owned(),
        };
        Diagnostic::new(self.span(), format!("expected {wanted}, found {found}"))
    }
}
