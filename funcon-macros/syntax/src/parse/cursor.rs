//! A position in a run of tokens, and the errors that say what was expected there.

use crate::ast::Name;
use crate::errors::{Error, Result};
use crate::tokens::Delimiter;
use crate::tokens::{self, Extent, Token, TokenKind};

#[derive(Clone)]
pub struct Cursor<'a> {
    tokens: &'a [Token],
    position: usize,
    /// What to underline when the tokens run out.
    end: Extent,
}

impl<'a> Cursor<'a> {
    /// `before` is what precedes the tokens, for the case that there are none.
    pub fn new(tokens: &'a [Token], before: Extent) -> Self {
        let end = tokens.last().map_or(before, Token::close);
        Self { tokens, position: 0, end }
    }

    pub fn rest(&self) -> &'a [Token] {
        &self.tokens[self.position..]
    }

    pub fn is_empty(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn peek(&self) -> Option<&'a Token> {
        self.rest().first()
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// The tokens passed since `position`.
    pub fn since(&self, position: usize) -> &'a [Token] {
        &self.tokens[position..self.position]
    }

    pub fn extent_since(&self, position: usize) -> Extent {
        Extent::of(self.since(position)).unwrap_or(self.here())
    }

    /// The next token, or the last if none is left.
    pub fn here(&self) -> Extent {
        self.peek().map_or(self.end, |token| token.at)
    }

    /// Passes up to `count` tokens.
    pub fn take(&mut self, count: usize) -> &'a [Token] {
        let start = self.position;
        self.position = self.tokens.len().min(start + count);
        self.since(start)
    }

    /// Whether the characters of `sign` come next, with no space between them.
    pub fn sees(&self, sign: &str) -> bool {
        starts_with(self.rest(), sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.sees(sign);
        if found {
            self.position += sign.len();
        }
        found
    }

    pub fn expect(&mut self, sign: &str, what: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Passes a group, if one with this delimiter is next, and gives its inside.
    pub fn group(&mut self, delimiter: Delimiter) -> Option<Self> {
        let token = self.peek()?;
        let inside = token.group(delimiter)?;
        self.position += 1;
        Some(Self::new(inside, token.at))
    }

    /// The name of a funcon, type or entity.
    pub fn name(&mut self, what: &str) -> Result<Name> {
        let Some(word) = self.peek().and_then(Token::word) else {
            return Err(self.expected(what));
        };
        if !is_name(word) {
            let reason = "a name begins with a letter from `a` to `z`";
            return Err(Error::new(
                self.here(),
                format!("expected {what}, found `{word}`; {reason}"),
            ));
        }
        let name = Name { text: word.to_owned(), at: self.here() };
        self.position += 1;
        Ok(name)
    }

    /// Fails unless every token has been passed.
    pub fn finish(&self, what: &str) -> Result<()> {
        if self.is_empty() { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn expected(&self, what: &str) -> Error {
        let rest = self.rest();
        let Some(next) = rest.first() else {
            return Error::new(self.end, format!("expected {what}, but nothing follows"));
        };
        let joint = rest.iter().take_while(|token| token.is_joint()).count();
        let run = rest
            .iter()
            .take(joint + 1)
            .take_while(|token| matches!(token.kind, TokenKind::Punct(..)));
        let shown = &rest[..run.count().max(1)];
        let mut found = tokens::text(shown);
        if matches!(next.kind, TokenKind::Group(..)) {
            found.truncate(1);
        }
        Error::new(
            Extent::of(shown).unwrap_or(next.at),
            format!("expected {what}, found `{found}`"),
        )
    }
}

pub fn starts_with(tokens: &[Token], sign: &str) -> bool {
    let fits = |(index, (punct, token)): (usize, (char, &Token))| {
        token.is(punct) && (token.is_joint() || index + 1 == sign.len())
    };
    tokens.len() >= sign.len() && sign.chars().zip(tokens).enumerate().all(fits)
}

/// Whether a word is a name, as opposed to a meta-variable or `_`.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_lowercase())
}

pub fn is_variable(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}
