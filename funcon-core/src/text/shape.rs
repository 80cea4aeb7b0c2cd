//! How the outermost layer of a term is written. Every printer follows this one account:
//! the full, laid-out and shortened forms, and the trace viewer.

use std::borrow::Cow;
use std::fmt::Write;

use funcon_syntax::check::signature::arity::{self, Count};

use super::non_finite::non_finite_text;
use crate::rules::data::Kind;
use crate::rules::registry;
use crate::term::{Multiset, Symbol, Term, View};

/// An element that occurs more often in a multiset is written once, with its count.
const MOST_REPEATED: usize = 1000;

/// The position of a term, which decides how it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Free,
    /// Beside a type operator, where another operator needs parentheses.
    Operand,
    /// A tuple in the braces of a map: `K |-> V`.
    Entry,
}

pub(crate) enum Shape {
    Word(Cow<'static, str>),
    Group(Group),
    /// A description of an integer whose digits would cost too much to find.
    Omitted(String),
}

/// Parts between brackets. The parts of a computation are its arguments, in order.
pub(crate) struct Group {
    pub(crate) open: Cow<'static, str>,
    pub(crate) parts: Vec<Term>,
    pub(crate) role: Role,
    pub(crate) separator: &'static str,
    pub(crate) close: Cow<'static, str>,
}

impl Shape {
    /// The shape of `term`, cut after `most` parts, characters or digits. Whoever sets a
    /// bound shows less than it, so that the cost does not grow with the term.
    pub(crate) fn of(term: &Term, role: Role, most: usize) -> Self {
        if role == Role::Entry {
            let part = |index| term.arg(index).cloned().unwrap_or(Term::NONE);
            return Self::Group(Group { separator: " |-> ", ..group("", [part(0), part(1)], "") });
        }
        let word = match term.view() {
            // A decimal digit holds under four bits.
            View::Integer(n) if n.bits() as usize / 4 > most.saturating_add(1000) => {
                return Self::Omitted(format!("<an integer of {} bits>", n.bits()));
            }
            // After a refusal nothing is shown.
            View::Integer(value) => value.numeral().unwrap_or_default(),
            View::Float(value) if value.is_finite() => format!("{value:?}"),
            View::Float(value) => non_finite_text(value.to_bits(), "binary64"),
            View::Float32(value) if value.is_finite() => format!("{value:?}f32"),
            View::Float32(value) => non_finite_text(value.to_bits().into(), "binary32"),
            View::Character(value) => quoted('\'', [value]),
            View::Atom(number) => format!("atom(\"@{number}\")"),
            View::Map(map) => {
                let pair =
                    |(key, value)| Term::tuple([Some(key), value].into_iter().flatten().cloned());
                return entries(map.iter().take(most).map(pair));
            }
            View::Set(set) => return brackets("{", set.iter().take(most).cloned(), "}", "{ }"),
            View::Multiset(multiset) => return Self::of_multiset(multiset, most),
            View::Abstraction(body) => return Self::Group(group("abstraction(", [body], ")")),
            View::Sequence(args) => return brackets("(", args.take(most).cloned(), ")", "( )"),
            View::Apply(name, _) => return Self::of_application(term, name, role, most),
        };
        Self::Word(word.into())
    }

    fn of_application(term: &Term, name: &'static str, role: Role, most: usize) -> Self {
        let args = term.args().take(most).cloned();
        let is_pair = |arg: &Term| arg.head() == Symbol::TUPLE && matches!(arg.arity(), 1 | 2);
        match term.head() {
            Symbol::LIST if term.arity() > 0 && term.is_string() => {
                Self::Word(quoted('"', args.filter_map(|arg| arg.as_character())).into())
            }
            Symbol::LIST => brackets("[", args, "]", "[]"),
            Symbol::SET => brackets("{", args, "}", "{ }"),
            Symbol::MAP if term.args().all(is_pair) => entries(args),
            Symbol::STAR | Symbol::PLUS | Symbol::OPTIONAL => {
                operator(group("", [Term::sequence(args)], name), role)
            }
            Symbol::COMPUTES if term.arity() < 2 => {
                operator(group(name, [Term::sequence(args)], ""), role)
            }
            Symbol::COMPLEMENT => operator(group(name, [Term::sequence(args)], ""), role),
            Symbol::POWER => infix("^", args.collect(), role),
            Symbol::UNION => infix(" | ", args.collect(), role),
            Symbol::INTERSECTION => infix(" & ", args.collect(), role),
            Symbol::COMPUTES => infix(" => ", args.collect(), role),
            Symbol::TAGGED => Self::Group(group("datatype-value(", args, ")")),
            head if head.is_constructor() && !is_declared_constructor(head, term.arity()) => {
                Self::Group(group("datatype-value(", std::iter::once(name.into()).chain(args), ")"))
            }
            _ if term.arity() > 0 => Self::Group(group(format!("{name}("), args, ")")),
            head if registry().decl(head).is_some_and(|decl| !decl.params.is_empty()) => {
                Self::Word(format!("{name}( )").into())
            }
            _ => Self::Word(name.into()),
        }
    }

    fn of_multiset(mut multiset: Multiset, most: usize) -> Self {
        let frequent = multiset.iter().take(most).find(|&(_, count)| count > MOST_REPEATED);
        if let Some((element, count)) = frequent.map(|(element, count)| (element.clone(), count)) {
            multiset.remove(&element);
            let parts = [element, count.into(), multiset.into()];
            return Self::Group(group("multiset-insert(", parts, ")"));
        }
        let all = multiset.iter().flat_map(|(element, count)| std::iter::repeat_n(element, count));
        brackets("multiset(", all.take(most).cloned(), ")", "multiset( )")
    }
}

/// Whether the name of `head` reads as `head`, which it does not if another declaration hides it.
fn is_declared_constructor(head: Symbol, count: usize) -> bool {
    registry().lookup(head.name()).is_some_and(|decl| {
        let Count(least, most) = arity::taken(decl.params);
        matches!(decl.kind, Kind::Constructor)
            && decl.symbol() == head
            && (least..=most).contains(&count)
    })
}

fn group(
    open: impl Into<Cow<'static, str>>,
    parts: impl IntoIterator<Item = Term>,
    close: &'static str,
) -> Group {
    let parts = parts.into_iter().collect();
    Group { open: open.into(), parts, role: Role::Free, separator: ", ", close: close.into() }
}

fn brackets(
    open: &'static str,
    parts: impl Iterator<Item = Term>,
    close: &'static str,
    empty: &'static str,
) -> Shape {
    let group = group(open, parts, close);
    if group.parts.is_empty() { Shape::Word(empty.into()) } else { Shape::Group(group) }
}

fn entries(pairs: impl Iterator<Item = Term>) -> Shape {
    match brackets("{", pairs, "}", "map( )") {
        Shape::Group(group) => Shape::Group(Group { role: Role::Entry, ..group }),
        empty => empty,
    }
}

/// Operands that have spliced are written as a sequence, which splices again when read.
fn infix(separator: &'static str, mut operands: Vec<Term>, role: Role) -> Shape {
    let right = operands.pop().unwrap_or(Term::NONE);
    operator(Group { separator, ..group("", [Term::sequence(operands), right], "") }, role)
}

fn operator(mut group: Group, role: Role) -> Shape {
    if role == Role::Operand {
        group.open = format!("({}", group.open).into();
        group.close = format!("{})", group.close).into();
    }
    Shape::Group(Group { role: Role::Operand, ..group })
}

fn quoted(quote: char, characters: impl IntoIterator<Item = char>) -> String {
    let mut text = String::from(quote);
    for c in characters {
        match c {
            '"' | '\'' if c != quote => text.push(c),
            '\0' => text.push_str("\\u{0}"),
            _ => write!(text, "{}", c.escape_debug()).expect("a string takes any text"),
        }
    }
    text.push(quote);
    text
}
