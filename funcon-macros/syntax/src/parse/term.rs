//! Terms, patterns and types, which share one grammar.
//!
//! From loosest to tightest: `:`, `=>`, `|`, `&`, the postfix `* + ? ^`, `~`, and
//! application. Application by juxtaposition groups to the right.

use super::cursor::{Cursor, is_name, is_variable};
use crate::ast::{Form, Hole, Name, Operator, Repeat, Term, Variable};
use crate::errors::{Error, Result};
use crate::tokens::{self, Delimiter, Extent, Literal, MAX_DEPTH, Token, TokenKind, Value};

/// Which holes a term may have.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Dialect {
    /// None.
    #[default]
    Rule,
    /// `#name` and `#(expression)`.
    Rust,
    /// `f[[ ... ]]` and `text(X)`.
    Translation,
}

#[derive(Default)]
pub struct Terms {
    dialect: Dialect,
    pub holes: Vec<Hole>,
    depth: usize,
}

impl Terms {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, ..Self::default() }
    }

    pub fn term(&mut self, input: &mut Cursor) -> Result<Term> {
        let term = self.computation(input)?;
        if input.sees("::") || !input.eat(":") {
            return Ok(term);
        }
        let ty = self.computation(input)?;
        let at = term.at.to(ty.at);
        Ok(Term::new(Form::Typed, vec![term, ty], at))
    }

    /// Terms separated by commas, up to the end of the input.
    pub fn list(&mut self, mut input: Cursor) -> Result<Vec<Term>> {
        let mut terms = Vec::new();
        while !input.is_empty() {
            terms.push(self.term(&mut input)?);
            if !input.is_empty() {
                input.expect(",", "`,`")?;
            }
        }
        Ok(terms)
    }

    /// Parses one level further in, unless that is too deep.
    fn nested<T>(&mut self, at: Extent, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(tokens::too_deep(at));
        }
        self.depth += 1;
        let result = parse(self);
        self.depth -= 1;
        result
    }

    /// A term without a `: T` at its top.
    pub fn computation(&mut self, input: &mut Cursor) -> Result<Term> {
        let start = input.position();
        let mut operands = Vec::new();
        if !input.eat("=>") {
            let given = self.infix(input, Operator::Union)?;
            if !input.eat("=>") {
                return Ok(given);
            }
            operands.push(given);
        }
        operands.push(self.nested(input.here(), |terms| terms.computation(input))?);
        Ok(Term::new(Form::Operator(Operator::Computes), operands, input.extent_since(start)))
    }

    fn infix(&mut self, input: &mut Cursor, operator: Operator) -> Result<Term> {
        let start = input.position();
        let (left, sign) = match operator {
            Operator::Union => (self.infix(input, Operator::Intersection)?, "|"),
            _ => (self.complement(input).and_then(|term| self.postfix(input, start, term))?, "&"),
        };
        if input.sees("|-") || !input.eat(sign) {
            return Ok(left);
        }
        let right = self.nested(input.here(), |terms| terms.infix(input, operator))?;
        Ok(Term::new(Form::Operator(operator), vec![left, right], input.extent_since(start)))
    }

    fn postfix(&mut self, input: &mut Cursor, start: usize, operand: Term) -> Result<Term> {
        let (operator, operands) = match repeat(input).operator() {
            None if input.eat("^") => (Operator::Power, vec![operand, self.primary(input)?]),
            None => return Ok(operand),
            Some(operator) => (operator, vec![operand]),
        };
        let term = Term::new(Form::Operator(operator), operands, input.extent_since(start));
        self.nested(term.at, |terms| terms.postfix(input, start, term))
    }

    fn complement(&mut self, input: &mut Cursor) -> Result<Term> {
        let start = input.position();
        if input.sees("~>") || !input.eat("~") {
            return self.primary(input);
        }
        let operand = self.nested(input.here(), |terms| terms.complement(input))?;
        Ok(Term::new(
            Form::Operator(Operator::Complement),
            vec![operand],
            input.extent_since(start),
        ))
    }

    /// An application, meta-variable, literal or bracketed term.
    pub fn primary(&mut self, input: &mut Cursor) -> Result<Term> {
        let start = input.position();
        let Some(token) = input.peek().filter(|_| starts_term(input.rest())) else {
            return Err(input.expected("a term"));
        };
        input.take(1);
        let (form, parts) = match &token.kind {
            TokenKind::Word(word) if is_name(word) => {
                let name = Name { text: word.clone(), at: token.at };
                self.nested(token.at, |terms| terms.application(name, input))?
            }
            TokenKind::Word(word) => (variable(word, token.at, input)?, Vec::new()),
            TokenKind::Literal(literal) => (constant(literal, token.at, "")?, Vec::new()),
            TokenKind::Group(delimiter, inside, _) => {
                let inside = Cursor::new(inside, token.at);
                let (form, mut parts) =
                    self.nested(token.at, |terms| terms.group(*delimiter, inside))?;
                if matches!(form, Form::Sequence) && parts.len() == 1 {
                    return Ok(parts.remove(0));
                }
                (form, parts)
            }
            TokenKind::Punct('#', _) => (self.splice(token.at, input)?, Vec::new()),
            TokenKind::Punct(..) => match input.take(1) {
                [Token { kind: TokenKind::Literal(literal), at, .. }] => {
                    (constant(literal, *at, "-")?, Vec::new())
                }
                _ => return Err(input.expected("a number")),
            },
        };
        Ok(Term::new(form, parts, input.extent_since(start)))
    }

    fn application(&mut self, name: Name, input: &mut Cursor) -> Result<(Form, Vec<Term>)> {
        if self.dialect == Dialect::Translation {
            let (at, next) = (name.at, input.peek());
            if let Some(phrase) = next.filter(|next| next.phrase().is_some()) {
                input.take(1);
                return Ok((self.hole(Hole::Phrase(name, phrase.clone()), at)?, Vec::new()));
            }
            if crate::grammar::QUERIES.contains(&name.text.as_str()) {
                let group = input.group(Delimiter::Parenthesis).and(next).cloned();
                return Ok((self.hole(Hole::Query(name, group), at)?, Vec::new()));
            }
        }
        let args = match input.group(Delimiter::Parenthesis) {
            Some(inside) => self.list(inside)?,
            None if starts_term(input.rest()) => vec![self.primary(input)?],
            None => Vec::new(),
        };
        Ok((Form::Apply(name), args))
    }

    fn group(&mut self, delimiter: Delimiter, mut inside: Cursor) -> Result<(Form, Vec<Term>)> {
        match delimiter {
            Delimiter::Parenthesis | Delimiter::None => {
                return Ok((Form::Sequence, self.list(inside)?));
            }
            Delimiter::Bracket => return Ok((Form::List, self.list(inside)?)),
            Delimiter::Brace => {}
        }
        let (mut parts, mut is_map) = (Vec::new(), false);
        while !inside.is_empty() {
            parts.push(self.term(&mut inside)?);
            is_map |= parts.len() == 1 && inside.sees("|->");
            if is_map {
                inside.expect("|->", "`|->` and the value of this key")?;
                parts.push(self.term(&mut inside)?);
            }
            if !inside.is_empty() {
                inside.expect(",", if parts.len() == 1 { "`,` or `|->`" } else { "`,`" })?;
            }
        }
        Ok((if is_map { Form::Map } else { Form::Set }, parts))
    }

    fn splice(&mut self, hash: Extent, input: &mut Cursor) -> Result<Form> {
        if input.peek().is_some_and(|next| next.group(Delimiter::Bracket).is_some()) {
            return Err(Error::new(
                hash.to(input.here()),
                "a doc comment goes before a keyword or a constructor; write `//` here",
            ));
        }
        if self.dialect != Dialect::Rust {
            let message =
                "only `term!` splices Rust values; a rule reaches Rust through a `Built-in Funcon`";
            return Err(Error::new(hash.to(input.here()), message));
        }
        let hole = match input.peek().map(|token| (token, &token.kind)) {
            Some((token, TokenKind::Word(word))) if word != "_" && token.raw.len() == 1 => {
                Hole::Variable(token.clone())
            }
            Some((
                token,
                TokenKind::Group(Delimiter::Parenthesis | Delimiter::None, inside, _),
            )) if !inside.is_empty() => Hole::Expression(token.clone()),
            _ => return Err(input.expected("a Rust variable or `(expression)`")),
        };
        input.take(1);
        self.hole(hole, hash)
    }

    fn hole(&mut self, hole: Hole, at: Extent) -> Result<Form> {
        if u16::try_from(self.holes.len()).is_err() {
            return Err(Error::new(at, "too many parts are spliced into one term"));
        }
        self.holes.push(hole);
        Ok(Form::Hole(self.holes.len() - 1))
    }
}

pub fn starts_term(tokens: &[Token]) -> bool {
    match tokens {
        [minus, next, ..] if minus.is('-') => matches!(next.kind, TokenKind::Literal(_)),
        [first, ..] => first.is('#') || !matches!(first.kind, TokenKind::Punct(..)),
        [] => false,
    }
}

fn repeat(input: &mut Cursor) -> Repeat {
    let repeats = [Repeat::Star, Repeat::Plus, Repeat::Optional];
    repeats.into_iter().find(|repeat| input.eat(repeat.suffix())).unwrap_or(Repeat::One)
}

fn variable(word: &str, at: Extent, input: &mut Cursor) -> Result<Form> {
    if word == "_" {
        return Ok(Form::Any(repeat(input)));
    }
    if !is_variable(word) {
        let reason =
            "a name begins with a letter from `a` to `z`, and a meta-variable with a capital";
        return Err(Error::new(
            at,
            format!("`{word}` is neither a name nor a meta-variable: {reason}"),
        ));
    }
    let applied =
        |next: &Token| next.group(Delimiter::Parenthesis).is_some() && next.start() == at.last.end;
    if input.peek().is_some_and(applied) {
        let name = word.to_lowercase().replace('_', "-");
        let message = format!(
            "the meta-variable `{word}` cannot take arguments; a funcon is written `{name}`"
        );
        return Err(Error::new(at, message));
    }
    Ok(Form::Variable(Variable { stem: word.to_owned(), repeat: repeat(input) }))
}

fn constant(Literal { text, value }: &Literal, at: Extent, sign: &str) -> Result<Form> {
    let fail = |message: String| Err(Error::new(at, message));
    match value {
        // Rust has reported it already, but still hands it over.
        Value::Malformed => fail(format!("`{text}` is not a literal")),
        Value::Suffixed(suffix) => fail(format!("a literal has no suffix here; remove `{suffix}`")),
        Value::Integer(digits) if digits == "0" => Ok(Form::Integer("0".to_owned())),
        Value::Integer(digits) => Ok(Form::Integer(format!("{sign}{digits}"))),
        Value::Float(digits) => match format!("{sign}{digits}").parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Form::Float(value)),
            _ => fail(format!("`{text}` is too large for a 64-bit float")),
        },
        _ if !sign.is_empty() => fail(format!("expected a number after `-`, found `{text}`")),
        Value::String(string) => Ok(Form::String(string.clone())),
        Value::Character(character) => Ok(Form::Character(*character)),
        _ => fail(format!("expected an integer, float, character or string, found `{text}`")),
    }
}
