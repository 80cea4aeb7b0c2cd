//! Builds a term as the front end's parser reads it, with no syntax tree in between.
//!
//! An operand is not a term but a run of terms on top of `Builder::terms`. That is how
//! sequences flatten: `(a, (b, c))` leaves three terms where they lie, and copies nothing.

use funcon_syntax::parse::precedence::{self, Construct, Grip, Next, Reader, Start};
use funcon_syntax::tokens::Delimiter;

use super::lexer::Token;
use super::names::{check_arity, resolve};
use super::non_finite::non_finite_value;
use super::tokens::Tokens;
use crate::limits::Limits;
use crate::rules::data::{Decl, Operator};
use crate::source::Diagnostic;
use crate::term::{Map, Multiset, Set, Symbol, Term};

struct Builder<'r, 's> {
    tokens: &'r mut Tokens<'s>,
    limits: &'r Limits,
    defined: &'r dyn Fn(&str) -> Option<Term>,
    terms: Vec<Term>,
}

/// Reads up to the first token that cannot go on the term. `defined` gives what the names
/// that the file itself defines stand for.
pub(crate) fn read_term(
    tokens: &mut Tokens<'_>,
    limits: &Limits,
    defined: &dyn Fn(&str) -> Option<Term>,
) -> Result<Term, Diagnostic> {
    let mut builder = Builder { tokens, limits, defined, terms: Vec::new() };
    precedence::term(&mut builder, Grip::Computes)?;
    Ok(Term::sequence(builder.terms))
}

fn closing(delimiter: Delimiter) -> &'static str {
    match delimiter {
        Delimiter::Parenthesis | Delimiter::None => ")",
        Delimiter::Bracket => "]",
        Delimiter::Brace => "}",
    }
}

impl Reader for Builder<'_, '_> {
    type Name = &'static Decl;
    type Error = Diagnostic;

    const PREFIX: Grip = Grip::LoosePrefix;
    const GROUPS_RIGHT: bool = false;
    const ALLOWS_LAST_COMMA: bool = false;

    fn here(&self) -> Start {
        Start { position: self.tokens.offset(), height: self.terms.len() }
    }

    fn next(&self) -> Next {
        let Token::Mark(mark) = self.tokens.peek() else { return Next::Other };
        Next::Operator(match *mark {
            "(" => return Next::Open(Delimiter::Parenthesis),
            "[" => return Next::Open(Delimiter::Bracket),
            "{" => return Next::Open(Delimiter::Brace),
            "," => return Next::Comma,
            "|->" => return Next::MapsTo,
            "*" => Operator::Star,
            "+" => Operator::Plus,
            "?" => Operator::Optional,
            "^" => Operator::Power,
            "~" => Operator::Complement,
            "&" => Operator::Intersection,
            "|" => Operator::Union,
            "=>" => Operator::Computes,
            _ => return Next::Other,
        })
    }

    fn pass(&mut self) -> Result<(), Diagnostic> {
        self.tokens.take().map(drop)
    }

    fn close(&mut self, delimiter: Delimiter) -> Result<bool, Diagnostic> {
        self.tokens.eat(closing(delimiter))
    }

    fn leaf(&mut self) -> Result<Option<Self::Name>, Diagnostic> {
        let term = match self.tokens.peek() {
            Token::Mark(_) | Token::End => return Err(self.tokens.expected("a term")),
            Token::Name("_") => Term::constant(Symbol::WILDCARD),
            &Token::Name(name) => {
                let Some(term) = (self.defined)(name) else {
                    let decl = resolve(name, || self.tokens.span())?;
                    return self.pass().map(|()| Some(decl));
                };
                self.terms.push(term);
                self.pass()?;
                if self.tokens.eat("(")? {
                    self.tokens.expect(")")?;
                }
                return Ok(None);
            }
            Token::Integer(value) => value.clone().into(),
            &Token::Float(value) => value.into(),
            &Token::Float32(value) => value.into(),
            &Token::Character(value) => value.into(),
            Token::String(text) => text.as_str().into(),
        };
        self.terms.push(term);
        self.pass().map(|()| None)
    }

    fn sees_argument(&self) -> bool {
        match self.tokens.peek() {
            Token::Mark(mark) => ["[", "{", "~"].contains(mark),
            token => *token != Token::End,
        }
    }

    fn deepen(&self, depth: usize) -> Result<(), Diagnostic> {
        let most = self.limits.nesting;
        if depth < most {
            return Ok(());
        }
        let message = format!("the term passes the nesting limit of {most}");
        let help = "raise it with `--max-nesting` or `Limits::nesting`";
        Err(Diagnostic::new(self.tokens.span(), message).with_help(help))
    }

    fn reduce(&mut self, made: Construct<Self::Name>, start: Start) -> Result<(), Diagnostic> {
        let span = self.tokens.span_from(start.position);
        let args = &self.terms[start.height..];
        let symbol = match made {
            // A term has no `:`.
            Construct::Sequence | Construct::Typed => return Ok(()),
            Construct::List => Symbol::LIST,
            Construct::Set => Symbol::SET,
            Construct::Map => Symbol::MAP,
            Construct::Entry => Symbol::TUPLE,
            Construct::Operator(operator) => operator.into(),
            Construct::Apply(decl) => {
                let name = || {
                    let (text, start) = (span.text(), start.position);
                    let length = text.find(|c| !super::lexer::is_name_character(c));
                    span.source().span(start..start + length.unwrap_or(text.len()))
                };
                check_arity(decl, args).map_err(|error| error.at(Some(name())))?;
                decl.symbol()
            }
        };
        let is_own = matches!(made, Construct::Apply(decl) if !decl.is_in_library());
        let value = if is_own { None } else { literal(symbol, args) };
        let term = value.unwrap_or_else(|| {
            Term::apply_at(symbol, args.iter().cloned(), Some(&Term::from_span(span)))
        });
        self.terms.truncate(start.height);
        self.terms.push(term);
        Ok(())
    }

    fn missing_value(&self) -> Diagnostic {
        self.tokens.expected("`|->`")
    }

    fn unclosed(&self, delimiter: Delimiter, opened: Start) -> Diagnostic {
        let error = self.tokens.expected(&format!("`,` or `{}`", closing(delimiter)));
        let bracket = self.tokens.span_from(opened.position);
        let (line, column) = (bracket.line(), bracket.column());
        error.with_note(format!("the bracket was opened at line {line}, column {column}"))
    }
}

/// The value that an application spells, if it is the way that such values are printed.
/// They then read back as themselves, and not as computations that give them.
fn literal(symbol: Symbol, args: &[Term]) -> Option<Term> {
    if !symbol.is_funcon() || !args.iter().all(Term::is_value) {
        return None;
    }
    let name = symbol.name();
    let is_ground = || args.iter().all(Term::is_ground);
    match (name, args) {
        ("set", _) if is_ground() => Some(args.iter().cloned().collect::<Set>().into()),
        ("multiset", _) if is_ground() => {
            let mut multiset = Multiset::new();
            for arg in args {
                multiset.set_count(arg.clone(), multiset.count(arg) + 1);
            }
            Some(multiset.into())
        }
        ("map", _) => {
            let entry = |pair: &Term| {
                let is_pair = pair.head() == Symbol::TUPLE && pair.arity() <= 2;
                let key = pair.arg(0).filter(|key| is_pair && key.is_ground())?;
                Some((key.clone(), pair.arg(1).cloned()))
            };
            let map: Map = args.iter().map(entry).collect::<Option<_>>()?;
            (map.len() == args.len()).then(|| map.into())
        }
        ("datatype-value", [id, rest @ ..]) if id.is_string() => {
            Some(Term::datatype_value(id, rest.iter().cloned()))
        }
        ("atom", [text]) => {
            let number: u32 = text.as_text()?.strip_prefix('@')?.parse().ok()?;
            Some(Term::atom(number.into()))
        }
        _ => non_finite_value(name, args),
    }
}
