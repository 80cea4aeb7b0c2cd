//! Cuts a text into headings, prose, index lists and items, and each item into tokens.
//!
//! Brackets are matched within one item, so one that is left open spoils no other.

use super::scanner::Scanner;
use crate::ast::Name;
use crate::errors::{Error, Errors, Result};
use crate::parse::items::MODIFIERS;
use crate::tokens::{
    Delimiter, Extent, Literal, MAX_DEPTH, Position, Spacing, Span, Token, TokenKind, Value,
};

/// The words that begin an item, after any modifiers.
pub const KEYWORDS: &[&str] = &[
    "Funcon",
    "Datatype",
    "Type",
    "Alias",
    "Entity",
    "Meta-variables",
    "Rule",
    "Assert",
    "Language",
    "Syntax",
    "Lexis",
    "Semantics",
    "Otherwise",
];

/// Some checks of an item take time by the square of its size.
const MAX_TOKENS: usize = 1 << 15;

/// `## 2.1 Title`
#[derive(Clone, Debug)]
pub struct Heading {
    /// How many `#` it has.
    pub level: usize,
    /// All that follows them, with the section's number.
    pub title: String,
    pub at: Extent,
}

/// A `/* */` comment.
#[derive(Clone, Debug)]
pub struct Prose {
    /// Exactly what is between the marks.
    pub text: String,
    pub at: Extent,
}

impl Prose {
    /// Its text without the margin that its lines share, or the blank lines around them.
    pub fn unindented(&self) -> String {
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let later = self.text.lines().skip(1).filter(|line| !line.trim().is_empty());
        let margin = later.map(indent).min().unwrap_or(0);
        let lines = self.text.lines().map(|line| line[margin.min(indent(line))..].trim_end());
        lines.collect::<Vec<_>>().join("\n").trim().to_owned()
    }
}

/// An entry of an index list, `[ Funcon f  Alias g ]`.
#[derive(Clone, Debug)]
pub enum Listed {
    Heading(Heading),
    /// A keyword and a name.
    Name(&'static str, Name),
}

pub enum Part {
    Heading(Heading),
    /// One within an item comes after that item.
    Prose(Prose),
    Index(Vec<Listed>, Extent),
    /// From one keyword to the next. It is not `intact` if a mistake in it has been reported.
    Item {
        tokens: Vec<Token>,
        intact: bool,
    },
}

/// Brackets may nest to `depth`, and `origin` is put in every span.
pub fn parts(text: &str, origin: usize, depth: usize, errors: &mut Errors) -> Vec<Part> {
    let mut lexer = Lexer::new(Scanner::new(text, Position { line: 1, column: 0 }, origin), errors);
    lexer.depth = depth.min(MAX_DEPTH);
    lexer.run();
    lexer.parts
}

/// The tokens of a production that stands outside any item.
pub fn symbols(scanner: Scanner) -> Result<Vec<Token>> {
    let mut errors = Errors::default();
    let mut lexer = Lexer::new(scanner, &mut errors);
    lexer.item.keyword = Some("Syntax");
    lexer.scanner.skip_layout();
    while let Some(next) = lexer.scanner.peek() {
        lexer.token(next);
        lexer.scanner.skip_layout();
    }
    lexer.close_all();
    let tokens = lexer.item.tokens;
    errors.into_sorted().into_iter().next().map_or(Ok(tokens), Err)
}

/// The item that is being read.
#[derive(Default)]
struct Draft {
    /// The tokens since the innermost open bracket.
    tokens: Vec<Token>,
    /// Each open bracket, with the tokens before it.
    open: Vec<(Delimiter, Span, Vec<Token>)>,
    keyword: Option<&'static str>,
    prose: Vec<Prose>,
    size: usize,
    broken: bool,
    /// The first meta-variable whose prime may be meant to open a terminal.
    primed: Option<String>,
}

struct Lexer<'t, 'e> {
    scanner: Scanner<'t>,
    errors: &'e mut Errors,
    parts: Vec<Part>,
    item: Draft,
    /// The line on which the last token ended.
    line: usize,
    depth: usize,
}

impl<'t, 'e> Lexer<'t, 'e> {
    fn new(scanner: Scanner<'t>, errors: &'e mut Errors) -> Self {
        Self {
            scanner,
            errors,
            parts: Vec::new(),
            item: Draft::default(),
            line: 0,
            depth: MAX_DEPTH,
        }
    }

    fn run(&mut self) {
        loop {
            self.scanner.skip_layout();
            let start = self.scanner.position;
            let begins_line = start.line > self.line;
            let may_end_item = begins_line || self.item.open.is_empty();
            match self.scanner.peek() {
                None => return self.end_item(),
                Some('/') if self.scanner.rest.starts_with("/*") => {
                    let prose = self.prose();
                    self.item.prose.extend(prose);
                    continue;
                }
                Some('#') if begins_line => {
                    self.end_item();
                    let heading = self.heading(|c| c != '\n');
                    self.parts.push(Part::Heading(heading));
                }
                Some('[') if may_end_item && self.sees_index() => {
                    self.end_item();
                    self.index();
                }
                Some(next) => {
                    if let Some(keyword) = keyword(&self.scanner).filter(|_| may_end_item) {
                        if !self.item.keyword.is_some_and(|last| MODIFIERS.contains(&last)) {
                            self.end_item();
                        }
                        self.item.keyword = Some(keyword);
                    }
                    self.token(next);
                }
            }
            self.line = self.scanner.position.line;
        }
    }

    /// Only the first mistake of an item is reported.
    fn spoil(&mut self, error: Error) {
        if !std::mem::replace(&mut self.item.broken, true) {
            let advice = self.item.primed.as_ref().map(|word| {
                format!("; `{word}` is a meta-variable, so put a space before a quote that opens a terminal")
            });
            self.errors.add(error.at, error.message + &advice.unwrap_or_default());
        }
    }

    fn close_all(&mut self) {
        while let Some(&(_, opened, _)) = self.item.open.last() {
            self.spoil(Error::new(opened.into(), "this bracket is never closed"));
            self.close(self.item.tokens.last().map_or(opened, |last| last.at.last));
        }
    }

    fn end_item(&mut self) {
        self.close_all();
        let Draft { tokens, prose, broken, .. } = std::mem::take(&mut self.item);
        if !tokens.is_empty() {
            self.parts.push(Part::Item { tokens, intact: !broken });
        }
        self.parts.extend(prose.into_iter().map(Part::Prose));
    }

    fn prose(&mut self) -> Option<Prose> {
        let start = self.scanner.position;
        let text = self.scanner.comment().map(str::to_owned);
        let at = self.scanner.span_from(start).into();
        if text.is_none() {
            self.errors.add(at, "this comment is never closed by `*/`");
            self.scanner.eat_while(|_| true);
        }
        Some(Prose { text: text?, at })
    }

    fn heading(&mut self, goes_on: impl Fn(char) -> bool) -> Heading {
        let start = self.scanner.position;
        let level = self.scanner.eat_while(|c| c == '#').len();
        let title = self.scanner.eat_while(goes_on).trim().to_owned();
        Heading { level, title, at: self.scanner.span_from(start).into() }
    }

    /// Whether the `[` that comes next begins an index, and not a list or a phrase.
    fn sees_index(&self) -> bool {
        let mut ahead = self.scanner.clone();
        ahead.bump();
        ahead.skip_layout();
        while ahead.rest.starts_with("/*") && ahead.comment().is_some() {
            ahead.skip_layout();
        }
        let is_named = |mut ahead: Scanner| {
            ahead.word(true);
            ahead.skip_layout();
            ahead.rest.starts_with(char::is_alphabetic)
        };
        let is_empty = ahead.peek() == Some(']');
        let follows_term = |last: &Token| !matches!(last.kind, TokenKind::Punct(..));
        self.item.keyword.is_none_or(|keyword| keyword == "Language")
            || ahead.peek() == Some('#')
            || self.item.open.is_empty() && keyword(&ahead).is_some() && is_named(ahead)
            || is_empty
                && self.scanner.position.column == 0
                && self.item.tokens.last().is_some_and(follows_term)
    }

    fn index(&mut self) {
        let start = self.scanner.position;
        self.scanner.bump();
        let opened = self.scanner.span_from(start);
        let mut entries = Vec::new();
        loop {
            self.scanner.skip_layout();
            if self.scanner.eat("]") {
                break;
            } else if self.scanner.rest.starts_with("/*") {
                self.prose();
            } else if self.scanner.peek() == Some('#') {
                entries.push(Listed::Heading(self.heading(|c| c != '\n' && c != ']')));
            } else if let Some(entry) = self.listed() {
                entries.push(entry);
            } else {
                let message = "this index is not closed; it lists only headings and names, as in `[ Funcon f  Alias g ]`";
                self.errors.add(opened.into(), message);
                // What follows, up to the next keyword, is not reported as well.
                self.item.broken = true;
                break;
            }
        }
        self.parts.push(Part::Index(entries, self.scanner.span_from(start).into()));
    }

    fn listed(&mut self) -> Option<Listed> {
        let mut ahead = self.scanner.clone();
        let keyword = loop {
            let keyword = keyword(&ahead)?;
            ahead.word(true);
            ahead.skip_layout();
            if !MODIFIERS.contains(&keyword) {
                break keyword;
            }
        };
        let start = ahead.position;
        let text = Some(ahead.word(true)).filter(|name| !name.is_empty())?.to_owned();
        let name = Name { text, at: ahead.span_from(start).into() };
        self.scanner = ahead;
        Some(Listed::Name(keyword, name))
    }

    fn token(&mut self, next: char) {
        let (start, text) = (self.scanner.position, self.scanner.rest);
        // Between the symbols of a production, `_` forbids layout.
        let underscores = !matches!(self.item.keyword, Some("Syntax" | "Lexis" | "Semantics"));
        let kind = if let Some(value) = self.literal(next) {
            let text = text[..text.len() - self.scanner.rest.len()].to_owned();
            TokenKind::Literal(Literal { text, value })
        } else if next == '_' {
            TokenKind::Word(self.scanner.pass(1).to_owned())
        } else if next.is_alphabetic() {
            let word = self.scanner.word(underscores);
            if word.ends_with('\'') && self.sees_end_of_terminal() {
                self.item.primed.get_or_insert_with(|| word.to_owned());
            }
            TokenKind::Word(word.to_owned())
        } else {
            self.scanner.bump();
            if !is_sign(next) {
                return self.bracket(next, self.scanner.span_from(start));
            }
            let is_joint = self.scanner.rest.starts_with(is_sign);
            TokenKind::Punct(next, if is_joint { Spacing::Joint } else { Spacing::Alone })
        };
        self.push(kind, self.scanner.span_from(start));
    }

    /// Whether, in a phrase, a quote comes before the next space or `]]`.
    fn sees_end_of_terminal(&self) -> bool {
        let is_square = |index: usize| self.item.open[index].0 == Delimiter::Bracket;
        let rest = self.scanner.rest;
        let end = rest.find(|c: char| c == '\'' || c.is_whitespace());
        (1..self.item.open.len()).any(|index| is_square(index - 1) && is_square(index))
            && end.is_some_and(|end| rest[end..].starts_with('\'') && !rest[..end].contains("]]"))
    }

    fn push(&mut self, kind: TokenKind, at: Span) {
        self.item.size += 1;
        if self.item.size <= MAX_TOKENS {
            self.item.tokens.push(Token { kind, at: at.into(), raw: Vec::new() });
        } else if !self.item.broken {
            let message = format!("this item has more than {MAX_TOKENS} tokens; split it up");
            self.spoil(Error::new(at.into(), message));
        }
    }

    fn literal(&mut self, next: char) -> Option<Value> {
        let start = self.scanner.position;
        let value = match next {
            '0'..='9' => Some(self.scanner.number()),
            '"' => self.scanner.quoted('"').map(Value::String),
            '\'' => (self.scanner.quoted('\''))
                .map(|text| text.parse().map_or(Value::Terminal(text), Value::Character)),
            '\\' if self.scanner.eat("\\\"") => {
                let variable = self.scanner.eat_while(|c| c != '\\' && c != '\n').trim();
                self.scanner.eat("\\\"").then(|| Value::Quoted(variable.to_owned()))
            }
            _ => return None,
        };
        if value.is_none() {
            let at = self.scanner.span_from(start).into();
            self.spoil(Error::new(at, "this quote is not closed on its line"));
        }
        Some(value.unwrap_or(Value::Malformed))
    }

    fn bracket(&mut self, found: char, at: Span) {
        let delimiter = match found {
            '(' | ')' => Delimiter::Parenthesis,
            '[' | ']' => Delimiter::Bracket,
            '{' | '}' => Delimiter::Brace,
            _ => {
                let message = format!("unexpected character `{}`", found.escape_debug());
                return self.spoil(Error::new(at.into(), message));
            }
        };
        match (found, self.item.open.last()) {
            ('(' | '[' | '{', _) if self.item.open.len() == self.depth => {
                let message = format!("this bracket passes the nesting limit of {}", self.depth);
                self.spoil(Error::new(at.into(), message));
            }
            ('(' | '[' | '{', _) => {
                self.item.open.push((delimiter, at, std::mem::take(&mut self.item.tokens)));
            }
            (_, Some((open, ..))) if *open == delimiter => self.close(at),
            (_, Some((_, opened, _))) => {
                let Position { line, column } = opened.start;
                let message = format!(
                    "this `{found}` does not match the bracket at line {line}, column {}",
                    column + 1
                );
                self.spoil(Error::new(at.into(), message));
            }
            (_, None) => {
                self.spoil(Error::new(at.into(), format!("this `{found}` closes nothing")))
            }
        }
    }

    fn close(&mut self, close: Span) {
        if let Some((delimiter, opened, before)) = self.item.open.pop() {
            let inside = std::mem::replace(&mut self.item.tokens, before);
            self.push(
                TokenKind::Group(delimiter, inside, close),
                Span { end: close.end, ..opened },
            );
        }
    }
}

fn is_sign(c: char) -> bool {
    "!#$%&*+,-./:;<=>?@^|~".contains(c)
}

/// The keyword or modifier that comes next. `Type : type ::= ...` declares a meta-variable.
fn keyword(scanner: &Scanner) -> Option<&'static str> {
    let mut known = KEYWORDS.iter().chain(MODIFIERS).copied();
    let keyword = known.find(|keyword| scanner.rest.starts_with(keyword))?;
    let mut ahead = scanner.clone();
    let is_whole = ahead.word(true) == keyword;
    ahead.eat_while(|c| c == ' ' || c == '\t');
    (is_whole && !ahead.rest.starts_with([':', ',', ')', ']', '*', '+', '?'])).then_some(keyword)
}
