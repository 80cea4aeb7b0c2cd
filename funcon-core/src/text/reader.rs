//! Reads one term, by operator precedence over two explicit stacks.
//!
//! An operand is not a term but a run of terms on top of `Reader::terms`. That is how
//! sequences flatten: `(a, (b, c))` leaves three terms where they lie, and copies nothing.

use super::lexer::Token;
use super::names::{check_arity, resolve};
use super::non_finite::non_finite_value;
use super::tokens::Tokens;
use crate::limits::Limits;
use crate::rules::data::Decl;
use crate::source::Diagnostic;
use crate::term::{Map, Multiset, Set, Symbol, Term};

/// How tightly a construct holds its last operand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grip {
    Entry,
    Computes,
    Union,
    Intersection,
    Prefix,
    Power,
}

/// Where a construct starts, in the text and on the stack of terms.
#[derive(Clone, Copy)]
struct Start {
    offset: usize,
    height: usize,
}

#[derive(Clone, Copy)]
enum Head {
    Named(&'static Decl),
    Fixed(Symbol),
}

/// A construct that waits for more operands.
enum Open {
    Operator(Head, Grip),
    Bracket { head: Head, opened: usize, close: &'static str },
}

struct Reader<'r, 's> {
    tokens: &'r mut Tokens<'s>,
    limits: &'r Limits,
    defined: &'r dyn Fn(&str) -> Option<Term>,
    terms: Vec<Term>,
    open: Vec<(Open, Start)>,
}

/// Reads up to the first token that cannot go on the term. `defined` gives what the names
/// that the file itself defines stand for.
pub(crate) fn read_term(
    tokens: &mut Tokens<'_>,
    limits: &Limits,
    defined: &dyn Fn(&str) -> Option<Term>,
) -> Result<Term, Diagnostic> {
    let mut reader = Reader { tokens, limits, defined, terms: Vec::new(), open: Vec::new() };
    loop {
        if let Some(operand) = reader.operand()?
            && reader.after(operand)?
        {
            return Ok(Term::sequence(reader.terms));
        }
    }
}

impl Reader<'_, '_> {
    /// Reads a whole operand, or else opens a construct.
    fn operand(&mut self) -> Result<Option<Start>, Diagnostic> {
        let start = Start { offset: self.tokens.offset(), height: self.terms.len() };
        let term = match self.tokens.peek() {
            Token::Mark("(") => return self.bracket(Head::Fixed(Symbol::SEQUENCE), ")", start),
            Token::Mark("[") => return self.bracket(Head::Fixed(Symbol::LIST), "]", start),
            Token::Mark("{") => return self.bracket(Head::Fixed(Symbol::SET), "}", start),
            Token::Mark("~") => return self.operator(Symbol::COMPLEMENT, Grip::Prefix, start),
            Token::Mark("=>") => return self.operator(Symbol::COMPUTES, Grip::Computes, start),
            Token::Mark(_) | Token::End => return Err(self.tokens.expected("a term")),
            Token::Name("_") => Term::constant(Symbol::WILDCARD),
            &Token::Name(name) => match (self.defined)(name) {
                Some(term) => {
                    self.tokens.take()?;
                    if self.tokens.eat("(")? {
                        self.tokens.expect(")")?;
                    }
                    self.terms.push(term);
                    return Ok(Some(start));
                }
                None => return self.application(name, start),
            },
            Token::Integer(value) => value.clone().into(),
            &Token::Float(value) => value.into(),
            &Token::Float32(value) => value.into(),
            &Token::Character(value) => value.into(),
            Token::String(text) => text.as_str().into(),
        };
        self.tokens.take()?;
        self.terms.push(term);
        Ok(Some(start))
    }

    fn application(&mut self, name: &str, start: Start) -> Result<Option<Start>, Diagnostic> {
        let head = Head::Named(resolve(name, || self.tokens.span())?);
        self.tokens.take()?;
        match self.tokens.peek() {
            Token::Mark("(") => self.bracket(head, ")", start),
            Token::Mark(mark) if !["[", "{", "~"].contains(mark) => {
                self.reduce(head, start).map(Some)
            }
            Token::End => self.reduce(head, start).map(Some),
            _ => self.push(Open::Operator(head, Grip::Prefix), start).map(|()| None),
        }
    }

    fn bracket(
        &mut self,
        head: Head,
        close: &'static str,
        start: Start,
    ) -> Result<Option<Start>, Diagnostic> {
        let opened = self.tokens.offset();
        self.push(Open::Bracket { head, opened, close }, start)?;
        self.tokens.take()?;
        if !self.tokens.eat(close)? {
            return Ok(None);
        }
        self.open.pop();
        self.reduce(head, start).map(Some)
    }

    fn operator(
        &mut self,
        head: Symbol,
        grip: Grip,
        start: Start,
    ) -> Result<Option<Start>, Diagnostic> {
        self.push(Open::Operator(Head::Fixed(head), grip), start)?;
        self.tokens.take().map(|_| None)
    }

    fn push(&mut self, open: Open, start: Start) -> Result<(), Diagnostic> {
        let most = self.limits.nesting;
        if self.open.len() >= most {
            let message = format!("the term passes the nesting limit of {most}");
            let help = "raise it with `--max-nesting` or `Limits::nesting`";
            return Err(Diagnostic::new(self.tokens.span(), message).with_help(help));
        }
        self.open.push((open, start));
        Ok(())
    }

    /// Reads on from an operand to where another must follow, or to the end: then true.
    fn after(&mut self, mut operand: Start) -> Result<bool, Diagnostic> {
        loop {
            let mark = if let Token::Mark(mark) = self.tokens.peek() { mark } else { "" };
            let (symbol, grip) = match mark {
                "*" => (Symbol::STAR, None),
                "+" => (Symbol::PLUS, None),
                "?" => (Symbol::OPTIONAL, None),
                "^" => (Symbol::POWER, Some(Grip::Power)),
                "&" => (Symbol::INTERSECTION, Some(Grip::Intersection)),
                "|" => (Symbol::UNION, Some(Grip::Union)),
                "=>" => (Symbol::COMPUTES, Some(Grip::Computes)),
                _ => {
                    operand = self.finish_operators(Grip::Computes, operand)?;
                    if self.start_entry(operand)? {
                        return Ok(false);
                    }
                    self.finish_entry()?;
                    let Some(&(Open::Bracket { head, opened, close }, start)) = self.open.last()
                    else {
                        return Ok(true);
                    };
                    if self.tokens.eat(",")? {
                        return Ok(false);
                    } else if !self.tokens.eat(close)? {
                        return Err(self.unclosed(opened, close));
                    }
                    self.open.pop();
                    operand = self.reduce(head, start)?;
                    continue;
                }
            };
            // `=>` groups to the right, and the others to the left.
            let least = grip.map_or(Grip::Power, |grip| grip.max(Grip::Union));
            operand = self.finish_operators(least, operand)?;
            if let Some(grip) = grip {
                return self.operator(symbol, grip, operand).map(|_| false);
            }
            self.tokens.take()?;
            self.reduce(Head::Fixed(symbol), operand)?;
        }
    }

    fn finish_operators(&mut self, least: Grip, mut operand: Start) -> Result<Start, Diagnostic> {
        while let Some(&(Open::Operator(head, grip), start)) = self.open.last()
            && grip >= least
        {
            self.open.pop();
            operand = self.reduce(head, start)?;
        }
        Ok(operand)
    }

    /// Takes the `|->` after a key. The first element in braces decides between map and set.
    fn start_entry(&mut self, key: Start) -> Result<bool, Diagnostic> {
        let Some((Open::Bracket { head: Head::Fixed(head), .. }, start)) = self.open.last_mut()
        else {
            return Ok(false);
        };
        if *head == Symbol::SET && start.height == key.height && self.tokens.is_at("|->") {
            *head = Symbol::MAP;
        }
        if *head != Symbol::MAP {
            return Ok(false);
        }
        self.tokens.expect("|->")?;
        self.push(Open::Operator(Head::Fixed(Symbol::TUPLE), Grip::Entry), key).map(|()| true)
    }

    fn finish_entry(&mut self) -> Result<(), Diagnostic> {
        if let Some(&(Open::Operator(head, Grip::Entry), start)) = self.open.last() {
            self.open.pop();
            self.reduce(head, start)?;
        }
        Ok(())
    }

    fn unclosed(&self, opened: usize, close: &str) -> Diagnostic {
        let error = self.tokens.expected(&format!("`,` or `{close}`"));
        let bracket = self.tokens.span_from(opened);
        let (line, column) = (bracket.line(), bracket.column());
        error.with_note(format!("the bracket was opened at line {line}, column {column}"))
    }

    /// Replaces the terms from `start` by the application of `head` to them.
    fn reduce(&mut self, head: Head, start: Start) -> Result<Start, Diagnostic> {
        let span = self.tokens.span_from(start.offset);
        let args = &self.terms[start.height..];
        let symbol = match head {
            Head::Fixed(Symbol::SEQUENCE) => return Ok(start),
            Head::Fixed(symbol) => symbol,
            Head::Named(decl) => {
                let name = || {
                    let text = span.text();
                    let length = text.find(|c| !super::lexer::is_name_character(c));
                    span.source().span(start.offset..start.offset + length.unwrap_or(text.len()))
                };
                check_arity(decl, args).map_err(|error| error.at(Some(name())))?;
                decl.symbol()
            }
        };
        let term = literal(symbol, head, args).unwrap_or_else(|| {
            Term::apply_at(symbol, args.iter().cloned(), Some(&Term::from_span(span)))
        });
        self.terms.truncate(start.height);
        self.terms.push(term);
        Ok(start)
    }
}

/// The value that an application spells, if it is the way that such values are printed.
/// They then read back as themselves, and not as computations that give them.
fn literal(symbol: Symbol, head: Head, args: &[Term]) -> Option<Term> {
    if !symbol.is_funcon() || !args.iter().all(Term::is_value) {
        return None;
    }
    let name = match head {
        Head::Named(decl) if !decl.is_in_library() => return None,
        _ => symbol.name(),
    };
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
