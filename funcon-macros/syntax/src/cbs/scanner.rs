//! A position in a text, and the words and literals that begin there.

use crate::tokens::{Position, Span, Value};

/// Converting more digits than this to decimal would be slow.
const MAX_RADIX_DIGITS: usize = 4096;

#[derive(Clone)]
pub struct Scanner<'t> {
    pub rest: &'t str,
    pub position: Position,
    origin: usize,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, position: Position, origin: usize) -> Self {
        Self { rest: text, position, origin }
    }

    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub fn span_from(&self, start: Position) -> Span {
        Span { start, end: self.position, origin: self.origin }
    }

    /// Passes this many bytes.
    pub fn pass(&mut self, length: usize) -> &'t str {
        let (passed, rest) = self.rest.split_at(length);
        for c in passed.chars() {
            self.position = match c {
                '\n' => Position { line: self.position.line + 1, column: 0 },
                _ => Position { column: self.position.column + 1, ..self.position },
            };
        }
        self.rest = rest;
        passed
    }

    pub fn bump(&mut self) -> Option<char> {
        self.peek().inspect(|next| _ = self.pass(next.len_utf8()))
    }

    pub fn eat(&mut self, prefix: &str) -> bool {
        self.rest.starts_with(prefix) && self.pass(prefix.len()) == prefix
    }

    pub fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'t str {
        self.pass(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()))
    }

    /// Passes white space and `//` comments.
    pub fn skip_layout(&mut self) {
        loop {
            self.eat_while(|c| c.is_whitespace() || c == '\u{FEFF}');
            if !self.eat("//") {
                return;
            }
            self.eat_while(|c| c != '\n');
        }
    }

    /// Passes a `/* */` comment, which must come next. Gives its inside, unless it has no end.
    pub fn comment(&mut self) -> Option<&'t str> {
        self.pass(2);
        let inside = self.pass(self.rest.find("*/")?);
        self.pass(2);
        Some(inside)
    }

    /// Letters and digits, with single hyphens between them, and the primes of a meta-variable.
    pub fn word(&mut self, underscores: bool) -> &'t str {
        let goes_on = |c: char| c.is_alphanumeric() || underscores && c == '_';
        let mut rest = self.rest.trim_start_matches(goes_on);
        while let Some(segment) = rest.strip_prefix('-').filter(|more| more.starts_with(goes_on)) {
            rest = segment.trim_start_matches(goes_on);
        }
        if self.rest.starts_with(char::is_uppercase) {
            rest = rest.trim_start_matches('\'');
        }
        self.pass(self.rest.len() - rest.len())
    }

    pub fn number(&mut self) -> Value {
        let bases = [("0x", 16), ("0o", 8), ("0b", 2)];
        let radix = bases.into_iter().find(|(prefix, _)| self.eat(prefix)).map_or(10, |b| b.1);
        let start = self.rest;
        self.eat_while(|c| c.is_digit(radix) || c == '_');
        let is_float =
            radix == 10 && self.part(&["."]) | self.part(&["e", "E", "e-", "E-", "e+", "E+"]);
        let digits = start[..start.len() - self.rest.len()].replace('_', "");
        match self.eat_while(|c| c.is_alphanumeric() || c == '_') {
            "" if is_float => Value::Float(digits),
            "" => decimal(&digits, radix).map_or(Value::Malformed, Value::Integer),
            suffix => Value::Suffixed(suffix.to_owned()),
        }
    }

    /// Passes a fraction or an exponent: one of `marks`, and at least one digit.
    fn part(&mut self, marks: &[&str]) -> bool {
        let mut after = marks.iter().filter_map(|mark| self.rest.strip_prefix(mark));
        let Some(digits) = after.find(|s| s.starts_with(|c: char| c.is_ascii_digit())) else {
            return false;
        };
        self.pass(self.rest.len() - digits.len());
        self.eat_while(|c| c.is_ascii_digit() || c == '_');
        true
    }

    /// Passes the text between two quotes, which must begin next. Fails at the end of the line.
    pub fn quoted(&mut self, quote: char) -> Option<String> {
        // The IDE needs no escape in a phrase, where a lone backslash is `'\'`.
        let ends = |after: &str| after.chars().next().is_none_or(|c| " \t\r\n])|_".contains(c));
        if self.rest.strip_prefix(r"'\'").is_some_and(ends) || self.rest.starts_with("'''") {
            return Some(self.pass(3)[1..2].to_owned());
        }
        self.bump();
        let mut text = String::new();
        while self.peek()? != '\n' {
            match self.bump()? {
                '\\' => text.push(self.escape().unwrap_or('\\')),
                c if c == quote => return Some(text),
                c => text.push(c),
            }
        }
        None
    }

    /// What follows a backslash. One that begins no escape stands for itself.
    pub fn escape(&mut self) -> Option<char> {
        let mut ahead = self.clone();
        let code = |digits: &str| char::from_u32(u32::from_str_radix(digits, 16).ok()?);
        let character = match ahead.bump()? {
            'x' => code(ahead.rest.get(..2)?).inspect(|_| _ = ahead.pass(2))?,
            'u' if ahead.eat("{") => {
                code(ahead.eat_while(|c| c.is_ascii_hexdigit())).filter(|_| ahead.eat("}"))?
            }
            c @ ('\\' | '"' | '\'') => c,
            c => "\0\x08\t\n\x0c\r".chars().nth("0btnfr".find(c)?)?,
        };
        *self = ahead;
        Some(character)
    }
}

/// A text with its escapes interpreted, as by `\"X\"`.
pub fn unescape(text: &str) -> String {
    let mut scanner = Scanner::new(text, Position::default(), 0);
    let next = || scanner.bump().map(|c| if c == '\\' { scanner.escape().unwrap_or(c) } else { c });
    std::iter::from_fn(next).collect()
}

/// The digits of a number in decimal, with no zero in front.
fn decimal(digits: &str, radix: u32) -> Option<String> {
    let significant = digits.trim_start_matches('0');
    match significant {
        _ if digits.is_empty() => return None,
        "" => return Some("0".to_owned()),
        _ if radix == 10 => return Some(significant.to_owned()),
        _ if significant.len() > MAX_RADIX_DIGITS => return None,
        _ => {}
    }
    let mut reversed = Vec::new();
    for digit in significant.chars() {
        let mut carry = digit.to_digit(radix)?;
        for place in &mut reversed {
            carry += *place * radix;
            (*place, carry) = (carry % 10, carry / 10);
        }
        while carry > 0 {
            reversed.push(carry % 10);
            carry /= 10;
        }
    }
    reversed.into_iter().rev().map(|digit| char::from_digit(digit, 10)).collect()
}
