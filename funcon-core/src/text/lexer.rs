//! The tokens of `.fct` and `.config` files.

use std::ops::Range;

use crate::source::{Diagnostic, Source};
use crate::term::Integer;

/// Longer marks come first, so that `|->` is not read as `|`.
const MARKS: [&str; 19] = [
    "|->", "=>", "(", ")", "[", "]", "{", "}", ",", ";", ":", "=", "*", "+", "?", "^", "~", "|",
    "&",
];

/// Escapes with a name, as `runfct` writes them: the index is the code.
const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token<'s> {
    Name(&'s str),
    Mark(&'static str),
    Integer(Integer),
    Float(f64),
    Float32(f32),
    Character(char),
    String(String),
    End,
}

pub(super) struct Lexer<'s> {
    source: &'s Source,
    offset: usize,
}

impl<'s> Lexer<'s> {
    pub(super) fn new(source: &'s Source) -> Self {
        Self { source, offset: 0 }
    }

    fn rest(&self) -> &'s str {
        &self.source.text()[self.offset..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.offset += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    fn bump(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.offset += next.len_utf8();
        Some(next)
    }

    fn error(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.source.span(start..self.offset), message)
    }

    pub(super) fn next_token(&mut self) -> Result<(Token<'s>, Range<usize>), Diagnostic> {
        let last = self.offset;
        self.skip_layout()?;
        let start = self.offset;
        let rest = self.rest();
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let token = if rest.is_empty() {
            // What is missing at the end is missing after the last token, not on a blank line.
            return Ok((Token::End, last..last));
        } else if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            self.number()?
        } else if rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            Token::Name(self.eat_while(is_name_character))
        } else if self.eat("\"") {
            Token::String(self.quoted('"', "string")?)
        } else if self.eat("'") {
            match self.quoted('\'', "character")?.parse() {
                Ok(character) => Token::Character(character),
                Err(_) => {
                    let error = self.error(start, "a character literal holds one character");
                    return Err(error.with_help("write a string in double quotes"));
                }
            }
        } else if let Some(mark) = MARKS.into_iter().find(|mark| self.eat(mark)) {
            Token::Mark(mark)
        } else {
            return Err(self.stray_character());
        };
        Ok((token, start..self.offset))
    }

    fn stray_character(&mut self) -> Diagnostic {
        let start = self.offset;
        let stray = self.bump().unwrap_or_default();
        let shown = stray.escape_debug();
        let error = self.error(start, format!("unexpected character `{shown}`"));
        match stray {
            '“' | '”' | '‘' | '’' => error.with_help("write straight quotes, `\"` or `'`"),
            '–' | '—' | '−' | '‑' => error.with_help("write a plain hyphen, `-`"),
            '#' | '/' => error.with_help("a comment is `// ...` or `{- ... -}`"),
            '-' if self.rest().starts_with('>') => error.with_help("a map entry is `K |-> V`"),
            _ => error,
        }
    }

    fn skip_layout(&mut self) -> Result<(), Diagnostic> {
        loop {
            // Joining files leaves their byte-order marks inside the text.
            self.eat_while(|c| c.is_whitespace() || c == '\u{FEFF}');
            if self.eat("//") {
                self.eat_while(|c| c != '\n');
            } else if self.rest().starts_with("{-") && !self.at_negative_element() {
                self.block_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    /// `{-1, 2}` is a set, and `{-1st try-}` a comment: the first brace after the digit decides.
    fn at_negative_element(&self) -> bool {
        let inside = &self.rest()[2..];
        inside.starts_with(|c: char| c.is_ascii_digit())
            && !inside
                .find(['{', '}', '"', '\''])
                .is_some_and(|at| inside[..at].ends_with('-') && inside[at..].starts_with('}'))
    }

    fn block_comment(&mut self) -> Result<(), Diagnostic> {
        let start = self.offset;
        let mut depth = 0_usize;
        loop {
            if self.eat("{-") {
                depth += 1;
            } else if self.eat("-}") {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            } else if self.bump().is_none() {
                let span = self.source.span(start..start + 2);
                return Err(Diagnostic::new(span, "this comment is never closed by `-}`"));
            }
        }
    }

    fn number(&mut self) -> Result<Token<'s>, Diagnostic> {
        let start = self.offset;
        let negative = self.eat("-");
        let bases = [("0x", 16), ("0X", 16), ("0o", 8), ("0O", 8), ("0b", 2), ("0B", 2)];
        let base = bases.into_iter().find(|(prefix, _)| self.eat(prefix));
        let radix = base.map_or(10, |(_, radix)| radix);
        let digits = self.eat_while(|c| c.is_digit(radix));
        let integer_end = self.offset;
        if radix == 10 {
            self.eat_part(&["."]);
            self.eat_part(&["e", "E", "e-", "E-", "e+", "E+"]);
        }
        let number = &self.source.text()[start..self.offset];
        let is_integer = self.offset == integer_end;
        let token = match self.eat_while(|c| c.is_alphanumeric() || c == '_' || c == '.') {
            "" if is_integer => Integer::from_digits(digits, radix)
                .map(|n| Token::Integer(if negative { -n } else { n })),
            "" => number.parse().ok().map(Token::Float),
            "f32" if radix == 10 => number.parse().ok().map(Token::Float32),
            _ => None,
        };
        token.ok_or_else(|| {
            let help = "numbers are written as `12`, `-3`, `0x1f`, `0o7`, `0b1`, `1.5` or `2e-3`";
            self.error(start, "malformed number").with_help(help)
        })
    }

    /// Reads a fraction or an exponent: one of `marks`, and at least one digit.
    fn eat_part(&mut self, marks: &[&str]) {
        let rest = self.rest();
        let mut after = marks.iter().filter_map(|mark| rest.strip_prefix(mark));
        if let Some(digits) = after.find(|s| s.starts_with(|c: char| c.is_ascii_digit())) {
            self.offset += rest.len() - digits.len();
            self.eat_while(|c| c.is_ascii_digit());
        }
    }

    fn quoted(&mut self, quote: char, what: &str) -> Result<String, Diagnostic> {
        let start = self.offset - 1;
        let mut text = String::new();
        loop {
            match self.bump() {
                Some('\\') => text.extend(self.escape()?),
                // The IDE writes a line break in a string as it is.
                Some('\n') if quote == '"' => text.push('\n'),
                Some('\n') | None => {
                    let line = self.source.text()[start..self.offset].find('\n');
                    self.offset = line.map_or(self.offset, |length| start + length + 1);
                    let error = self.error(start, format!("this {what} is not closed on its line"));
                    return Err(error.with_help(format!("end it with `{quote}`")));
                }
                Some(c) if c == quote => return Ok(text),
                Some(c) => text.push(c),
            }
        }
    }

    /// What follows a backslash. `\&` and a gap, `\   \`, stand for nothing.
    fn escape(&mut self) -> Result<Option<char>, Diagnostic> {
        let start = self.offset - 1;
        let code = if self.eat("&") {
            return Ok(None);
        } else if !self.eat_while(char::is_whitespace).is_empty() {
            if self.eat("\\") {
                return Ok(None);
            }
            None
        } else if self.rest().starts_with(|c: char| c.is_ascii_digit()) {
            self.code(10)
        } else if self.eat("x") {
            self.code(16)
        } else if self.eat("o") {
            self.code(8)
        } else if self.eat("u{") {
            self.code(16).filter(|_| self.eat("}"))
        } else if self.eat("DEL") {
            Some(0x7F)
        } else if let Some((code, _)) = (0..).zip(CONTROL_NAMES).find(|(_, name)| self.eat(name)) {
            Some(code)
        } else {
            match self.bump() {
                Some(c @ ('\\' | '"' | '\'')) => Some(c.into()),
                Some(c) => (7..).zip("abtnvfr".chars()).find(|e| e.1 == c).map(|e| e.0),
                None => None,
            }
        };
        code.and_then(char::from_u32).map(Some).ok_or_else(|| {
            let help =
                r#"escapes are written as `\n`, `\t`, `\\`, `\"`, `\233`, `\xE9` or `\u{E9}`"#;
            self.error(start, "this escape stands for no character").with_help(help)
        })
    }

    fn code(&mut self, radix: u32) -> Option<u32> {
        u32::from_str_radix(self.eat_while(|c| c.is_digit(radix)), radix).ok()
    }
}

pub(super) fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '-' || c == '_'
}
