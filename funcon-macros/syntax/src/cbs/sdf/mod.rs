//! How a specification's grammar is disambiguated: SDF3, with symbols and productions of CBS
//! between pairs of backquotes.

mod parse;

use crate::ast::{Name, Repeat};
use crate::errors::{Error, nearest};
use crate::grammar::ast as cbs;
use crate::tokens::Extent;

/// The SDF sections of one file, sorted by what they say.
#[derive(Default)]
pub struct Sdf {
    pub productions: Vec<(Level, Production)>,
    pub priorities: Vec<Priorities>,
    pub restrictions: Vec<Restriction>,
    /// The comments that look like SDF, but come after the one of their section.
    pub ignored: Vec<Extent>,
}

impl Sdf {
    /// What is allowed, but was most likely meant otherwise.
    pub fn doubts(&self) -> Vec<Error> {
        let groups = || self.priorities.iter().flat_map(|chain| &chain.groups);
        let ranked = groups().flat_map(|group| &group.productions);
        let productions = self.productions.iter().map(|(_, it)| it).chain(ranked);
        let own = productions.flat_map(|it| it.attributes.iter().map(|each| (each, it.at)));
        let shared = groups()
            .filter_map(|it| Some((it.associativity.as_ref()?, it.productions.first()?.at)));
        let misspelt = own.chain(shared).filter_map(|(attribute, at)| {
            let Attribute::Other(name) = attribute else { return None };
            let near = nearest(name, ATTRIBUTES.map(|(known, _)| known))?;
            Some(Error::new(
                at,
                format!("the attribute `{name}` is ignored; did you mean `{near}`?"),
            ))
        });
        let message = "this comment is ignored; an SDF section has only one, so join them";
        misspelt.chain(self.ignored.iter().map(|&at| Error::new(at, message))).collect()
    }
}

const ATTRIBUTES: [(&str, Attribute); 8] = [
    ("left", Attribute::Left),
    ("right", Attribute::Right),
    ("assoc", Attribute::Assoc),
    ("non-assoc", Attribute::NonAssoc),
    ("prefer", Attribute::Prefer),
    ("avoid", Attribute::Avoid),
    ("reject", Attribute::Reject),
    ("longest-match", Attribute::LongestMatch),
];

/// The word before `syntax`, `priorities` or `restrictions`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Lexical,
    ContextFree,
    /// No word.
    Kernel,
}

pub struct Production {
    pub form: Form,
    pub attributes: Vec<Attribute>,
    pub at: Extent,
}

pub enum Form {
    /// ``` ``exp ::= exp '+' exp`` ``` names a production of the grammar.
    Cbs(Name, cbs::Alternative),
    /// ``` ``(exp comma-exp*)`` ``` names the production of a group.
    Group(cbs::Symbol),
    /// `LAYOUT = "(*" part* "*)"` adds a production.
    Sdf(Symbol, Vec<Symbol>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Attribute {
    Left,
    Right,
    Assoc,
    NonAssoc,
    Prefer,
    Avoid,
    Reject,
    LongestMatch,
    /// Any other, by its name.
    Other(String),
}

pub enum Symbol {
    /// ``` ``ident`` ```
    Cbs(cbs::Symbol),
    /// A sort of SDF's own: `LAYOUT`, one that these sections define, or one that the IDE
    /// generates, as `LEX-ident` for the `ident` of a `Lexis`.
    Sort(Name),
    /// `"while"`
    Literal(String),
    /// `'while'`, which matches in either case.
    Caseless(String),
    Class(Class),
    Repeat(Box<Symbol>, Repeat),
    /// `{item ","}*` or `+`: the item and the separator.
    Separated(Box<[Symbol; 2]>, Repeat),
    Sequence(Vec<Symbol>),
    /// `a | b`
    Choice(Vec<Symbol>),
}

/// A set of characters: ranges of code points, ascending and apart. Its `~`, `/`, `/\` and `\/`
/// have been worked out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Class(pub Vec<(u32, u32)>);

/// `a > {left: b c} <0> > d`
pub struct Priorities {
    pub level: Level,
    /// Tightest first.
    pub groups: Vec<Group>,
    /// `links[i]` stands between `groups[i]` and `groups[i + 1]`.
    pub links: Vec<Link>,
}

/// Productions of one priority.
pub struct Group {
    pub associativity: Option<Attribute>,
    pub productions: Vec<Production>,
}

/// `>`, `<0,2> >` or `<0> .>`
#[derive(Debug, PartialEq, Eq)]
pub struct Link {
    /// The symbols of the tighter production to which it applies, from zero. Empty for all.
    pub arguments: Vec<usize>,
    /// False if it has a `.`.
    pub transitive: bool,
}

/// `a b -/- [x].[y] | [z]`
pub struct Restriction {
    pub level: Level,
    pub symbols: Vec<Symbol>,
    /// What may not follow: each a series of characters.
    pub lookaheads: Vec<Vec<Class>>,
    pub at: Extent,
}

impl Class {
    const LAST: u32 = char::MAX as u32;

    /// The union of some ranges, in any order.
    pub fn of(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.sort_unstable();
        ranges.dedup_by(|next, last| {
            let meets = next.0 <= last.1 + 1;
            last.1 = if meets { last.1.max(next.1) } else { last.1 };
            meets
        });
        Self(ranges)
    }

    pub fn contains(&self, character: char) -> bool {
        self.0.iter().any(|&(low, high)| (low..=high).contains(&character.into()))
    }

    pub fn complement(&self) -> Self {
        let starts = std::iter::once(0).chain(self.0.iter().map(|range| range.1 + 1));
        let ends = self.0.iter().map(|range| range.0).chain([Self::LAST + 1]);
        Self(
            starts
                .zip(ends)
                .filter(|(low, end)| low < end)
                .map(|(low, end)| (low, end - 1))
                .collect(),
        )
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::of([&self.0[..], &other.0].concat())
    }
}
