//! Terms, patterns and types as syntax trees: what `precedence` reads from the tokens of a rule.

use super::cursor::{Cursor, is_name, is_variable};
use super::precedence::{self, Construct, Grip, Next, Reader, Start};
use crate::ast::{Form, Hole, Name, Operator, Repeat, Term, Variable};
use crate::errors::{Error, Result};
use crate::tokens::{self, Delimiter, Extent, Literal, MAX_DEPTH, Token, TokenKind, Value};

/// A macro's `unescaped(X)` is the `\"X\"` of CBS.
const UNESCAPED: &str = "unescaped";

/// Which holes a term may have.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Dialect {
    /// None.
    #[default]
    Rule,
    /// `#name` and `#(expression)`.
    Rust,
    /// `f[[ ... ]]`, `text(X)` and `unescaped(X)`.
    Translation,
    /// `f[[ ... ]]` and `\"X\"`.
    CbsTranslation,
}

#[derive(Default)]
pub struct Terms {
    dialect: Dialect,
    pub holes: Vec<Hole>,
}

impl Terms {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, ..Self::default() }
    }

    pub fn term(&mut self, input: &mut Cursor) -> Result<Term> {
        self.read(input, Grip::Typed)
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

    /// The same as one term, which is placed `at` unless there is just one.
    pub fn sequence(&mut self, input: Cursor, at: Extent) -> Result<Term> {
        let mut parts = self.list(input)?;
        Ok(if parts.len() == 1 { parts.remove(0) } else { Term::new(Form::Sequence, parts, at) })
    }

    /// A term without a `: T` at its top.
    pub fn computation(&mut self, input: &mut Cursor) -> Result<Term> {
        self.read(input, Grip::Computes)
    }

    /// An application, meta-variable, literal or bracketed term.
    pub fn primary(&mut self, input: &mut Cursor) -> Result<Term> {
        if !starts_term(input.rest()) {
            return Err(input.expected("a term"));
        }
        self.read(input, Grip::Primary)
    }

    fn read(&mut self, input: &mut Cursor, floor: Grip) -> Result<Term> {
        let mut tree = Tree { terms: self, input, outer: Vec::new(), operands: Vec::new() };
        let result = precedence::term(&mut tree, floor);
        let Tree { outer, mut operands, .. } = tree;
        if let Some(outermost) = outer.into_iter().next() {
            *input = outermost;
        }
        result.map(|()| operands.remove(0).0)
    }

    /// The hole that `name` begins, if it does.
    fn translation(&self, name: Name, input: &mut Cursor) -> Option<Hole> {
        let next = input.peek();
        if let Dialect::Translation | Dialect::CbsTranslation = self.dialect
            && let Some(phrase) = next.filter(|next| next.phrase().is_some())
        {
            input.take(1);
            return Some(Hole::Phrase(name, phrase.clone()));
        }
        if self.dialect == Dialect::Translation
            && name.text == UNESCAPED
            && let Some(variable) = next.and_then(lone_variable)
        {
            input.take(1);
            return Some(Hole::Quoted(variable));
        }
        let is_query = self.dialect == Dialect::Translation
            && crate::grammar::QUERIES.contains(&name.text.as_str());
        is_query.then(|| Hole::Query(name, input.group(Delimiter::Parenthesis).and(next).cloned()))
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

/// `(X)` or `(X*)`. No funcon could take that in a translation, so one may still be `unescaped`.
fn lone_variable(group: &Token) -> Option<Name> {
    let tokens = group.group(Delimiter::Parenthesis)?;
    let mut inside = Cursor::new(tokens, group.at);
    let stem = inside.take(1).first()?.word().filter(|word| is_variable(word))?;
    let text = format!("{stem}{}", repeat(&mut inside).suffix());
    inside.is_empty().then_some(Name { text, at: Extent::of(tokens)? })
}

/// Builds the tree of one term.
struct Tree<'r, 'a> {
    terms: &'r mut Terms,
    /// What is left in the innermost bracket.
    input: &'r mut Cursor<'a>,
    /// What follows each open bracket.
    outer: Vec<Cursor<'a>>,
    /// Each with its depth.
    operands: Vec<(Term, usize)>,
}

const SIGNS: [(&str, Next); 14] = [
    (",", Next::Comma),
    ("|->", Next::MapsTo),
    ("|-", Next::Other),
    ("::", Next::Other),
    ("~>", Next::Other),
    (":", Next::Colon),
    ("=>", Next::Operator(Operator::Computes)),
    ("|", Next::Operator(Operator::Union)),
    ("&", Next::Operator(Operator::Intersection)),
    ("~", Next::Operator(Operator::Complement)),
    ("^", Next::Operator(Operator::Power)),
    ("*", Next::Operator(Operator::Star)),
    ("+", Next::Operator(Operator::Plus)),
    ("?", Next::Operator(Operator::Optional)),
];

impl Tree<'_, '_> {
    fn sign(&self) -> (&'static str, Next) {
        SIGNS.into_iter().find(|(sign, _)| self.input.sees(sign)).unwrap_or(("", Next::Other))
    }
}

impl<'a> Reader for Tree<'_, 'a> {
    type Name = (&'a str, &'a Extent);
    type Error = Error;

    const PREFIX: Grip = Grip::TightPrefix;
    const GROUPS_RIGHT: bool = true;
    const ALLOWS_LAST_COMMA: bool = true;

    fn here(&self) -> Start {
        Start { position: self.input.position(), height: self.operands.len() }
    }

    fn next(&self) -> Next {
        match self.input.peek().map(|token| &token.kind) {
            Some(TokenKind::Group(delimiter, ..)) => Next::Open(*delimiter),
            Some(TokenKind::Punct(..)) => self.sign().1,
            _ => Next::Other,
        }
    }

    fn pass(&mut self) -> Result<()> {
        if let Next::Open(delimiter) = self.next()
            && let Some(inside) = self.input.group(delimiter)
        {
            self.outer.push(std::mem::replace(self.input, inside));
        } else {
            self.input.take(self.sign().0.len());
        }
        Ok(())
    }

    fn close(&mut self, _: Delimiter) -> Result<bool> {
        let after = self.outer.pop_if(|_| self.input.is_empty());
        Ok(after.map(|after| *self.input = after).is_some())
    }

    fn leaf(&mut self) -> Result<Option<Self::Name>> {
        let (terms, input) = (&mut *self.terms, &mut *self.input);
        let start = input.position();
        let Some(token) = input.peek().filter(|_| starts_term(input.rest())) else {
            return Err(input.expected("a term"));
        };
        input.take(1);
        let form = match &token.kind {
            TokenKind::Word(word) if is_name(word) => {
                match terms.translation(Name { text: word.clone(), at: token.at }, input) {
                    Some(hole) => terms.hole(hole, token.at)?,
                    None => return Ok(Some((word, &token.at))),
                }
            }
            TokenKind::Word(word) => variable(word, token.at, input)?,
            TokenKind::Literal(Literal { value: Value::Quoted(variable), .. })
                if terms.dialect == Dialect::CbsTranslation =>
            {
                terms.hole(Hole::Quoted(Name { text: variable.clone(), at: token.at }), token.at)?
            }
            TokenKind::Literal(literal) => constant(literal, token.at, "")?,
            TokenKind::Punct('#', _) => terms.splice(token.at, input)?,
            _ => match input.take(1) {
                [Token { kind: TokenKind::Literal(literal), at, .. }] => {
                    constant(literal, *at, "-")?
                }
                _ => return Err(input.expected("a number")),
            },
        };
        self.operands.push((Term::leaf(form, input.extent_since(start)), 0));
        Ok(None)
    }

    fn sees_argument(&self) -> bool {
        starts_term(self.input.rest())
    }

    /// It is the depth of the tree that matters, and `reduce` knows that.
    fn deepen(&self, _: usize) -> Result<()> {
        Ok(())
    }

    fn reduce(&mut self, made: Construct<Self::Name>, start: Start) -> Result<()> {
        let operands = &self.operands[start.height..];
        let mut at = self.input.extent_since(start.position);
        let form = match made {
            Construct::Entry => return Ok(()),
            Construct::Sequence if operands.len() == 1 => return Ok(()),
            Construct::Sequence => Form::Sequence,
            Construct::Apply((text, &at)) => Form::Apply(Name { text: text.to_owned(), at }),
            Construct::List => Form::List,
            Construct::Set => Form::Set,
            Construct::Map => Form::Map,
            Construct::Operator(operator) => Form::Operator(operator),
            Construct::Typed => {
                at = operands[0].0.at.to(operands[1].0.at);
                Form::Typed
            }
        };
        let deepest = operands.iter().map(|(_, depth)| *depth).max().unwrap_or(0);
        let depth = deepest + usize::from(form != Form::Typed);
        if depth > MAX_DEPTH {
            return Err(tokens::too_deep(at.first.into()));
        }
        let parts = self.operands.drain(start.height..).map(|(part, _)| part).collect();
        self.operands.push((Term::new(form, parts, at), depth));
        Ok(())
    }

    fn missing_value(&self) -> Error {
        self.input.expected("`|->` and the value of this key")
    }

    fn unclosed(&self, delimiter: Delimiter, opened: Start) -> Error {
        let may_be_key = delimiter == Delimiter::Brace && self.operands.len() == opened.height + 1;
        self.input.expected(if may_be_key { "`,` or `|->`" } else { "`,`" })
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
