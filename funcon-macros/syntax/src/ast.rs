//! Declarations, rules and terms, as parsed.
//!
//! `check` rewrites terms in place: it replaces each meta-variable by its slot or its
//! bound, and records the role in which each term stands.

use std::collections::BTreeMap;

pub use crate::data::{EntityKind, Operator, Repeat};
use crate::tokens::{Extent, Token};

/// The one built-in that is part of the term language: it has no Rust body, and holds a
/// computation.
pub const ABSTRACTION: &str = "abstraction";

/// The name of a funcon, constructor, type or entity.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub at: Extent,
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Name {
    /// The name of its Rust item: `PATTERN_BIND` for `pattern-bind`.
    pub fn item(&self) -> String {
        self.text.to_ascii_uppercase().replace('-', "_")
    }
}

/// A meta-variable. `V` and `V*` are different ones.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub stem: String,
    pub repeat: Repeat,
}

impl std::fmt::Display for Variable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.stem, self.repeat.suffix())
    }
}

/// Where a term stands, which decides what it may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Term,
    Pattern,
    Type,
    /// A copy of something that is checked where it was written.
    Copy,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub form: Form,
    /// The arguments, elements or operands. A map's keys and values alternate.
    pub parts: Vec<Term>,
    pub role: Role,
    pub at: Extent,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Variable(Variable),
    /// A meta-variable, once checked: its index and how many terms it stands for.
    Slot(usize, Repeat),
    Any(Repeat),
    /// `P: T`
    Typed,
    Apply(Name),
    Sequence,
    List,
    Set,
    Map,
    Operator(Operator),
    Integer(String),
    Float(f64),
    Character(char),
    String(String),
    Hole(usize),
}

impl Term {
    pub fn new(form: Form, parts: Vec<Term>, at: Extent) -> Self {
        Self { form, parts, role: Role::Term, at }
    }

    pub fn leaf(form: Form, at: Extent) -> Self {
        Self::new(form, Vec::new(), at)
    }

    /// The same term, to be emitted again without its checks.
    pub fn copy(&self) -> Self {
        let parts = self.parts.iter().map(Self::copy).collect();
        Self { form: self.form.clone(), parts, role: Role::Copy, at: self.at }
    }

    /// How many terms it is made of.
    pub fn size(&self) -> usize {
        1 + self.parts.iter().map(Self::size).sum::<usize>()
    }

    /// Whether `test` holds of this term or of any within it.
    pub fn contains(&self, test: &impl Fn(&Term) -> bool) -> bool {
        test(self) || self.parts.iter().any(|part| part.contains(test))
    }

    /// For a type, how many terms it describes. A computation is one term.
    pub fn count(&self) -> Repeat {
        self.count_with(&|_| Repeat::One)
    }

    /// For a type, how many values come of the terms that it describes.
    pub fn value_count(&self) -> Repeat {
        self.count_with(&Self::value_count)
    }

    fn count_with(&self, computed: &dyn Fn(&Self) -> Repeat) -> Repeat {
        let parts = || self.parts.iter().map(|part| part.count_with(computed));
        match &self.form {
            Form::Variable(Variable { repeat, .. }) | Form::Slot(_, repeat) | Form::Any(repeat) => {
                *repeat
            }
            Form::Operator(Operator::Optional) => parts().fold(Repeat::Optional, Repeat::or),
            Form::Operator(Operator::Plus) => parts().fold(Repeat::Plus, Repeat::or),
            Form::Operator(Operator::Star | Operator::Power) => Repeat::Star,
            Form::Operator(Operator::Union) => parts().fold(Repeat::One, Repeat::or),
            Form::Operator(Operator::Computes) => self.parts.last().map_or(Repeat::One, computed),
            Form::Sequence => {
                Repeat::allowing(parts().all(Repeat::allows_none), !self.parts.is_empty())
            }
            _ => Repeat::One,
        }
    }

    /// For `=>T` or `(=>T)*`, how many values each computation gives.
    pub fn computes(&self) -> Option<Repeat> {
        match self.form {
            Form::Operator(Operator::Computes) => Some(self.value_count()),
            Form::Operator(
                Operator::Optional | Operator::Star | Operator::Plus | Operator::Power,
            ) => self.parts.first()?.computes(),
            _ => None,
        }
    }
}

/// What fills a hole in a term.
#[derive(Clone, Debug)]
pub enum Hole {
    /// `#name`, which is cloned.
    Variable(Token),
    /// `#(expression)`, with its brackets.
    Expression(Token),
    /// `f[[ ... ]]`: the function, and the outer bracket group.
    Phrase(Name, Token),
    /// One of `grammar::QUERIES`, such as `text(X)`, with its parenthesised group.
    Query(Name, Option<Token>),
    /// `\"X\"`, with the meta-variable as written.
    Quoted(Name),
}

/// An entity with its arguments.
#[derive(Clone, Debug)]
pub struct Mention {
    pub entity: Name,
    pub flow: EntityKind,
    pub args: Vec<Term>,
}

/// The entities that a transition mentions.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub context: Vec<Mention>,
    pub before: Vec<Mention>,
    pub arrow: Vec<Mention>,
    pub after: Vec<Mention>,
}

impl Labels {
    /// In the order of the fields.
    pub fn groups(&self) -> [&[Mention]; 4] {
        [&self.context, &self.before, &self.arrow, &self.after]
    }

    pub fn all(&self) -> impl Iterator<Item = &Mention> {
        self.groups().into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Rewrites,
    Steps,
    Equal,
    Unequal,
    HasType,
}

/// A premise, a conclusion or an assertion.
#[derive(Clone, Debug)]
pub struct Formula {
    pub left: Term,
    pub relation: Relation,
    /// The arrow or other sign between the sides.
    pub sign: Extent,
    pub labels: Labels,
    pub right: Term,
    pub text: String,
    pub at: Extent,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub premises: Vec<Formula>,
    pub funcon: Name,
    pub args: Vec<Term>,
    /// `None` for `~>`.
    pub step: Option<Labels>,
    pub target: Term,
    /// Filled in by `check`.
    pub variables: Vec<Variable>,
    pub text: String,
    /// How rustdoc shows it; `None` for the rule within a declaration.
    pub listing: Option<Listing>,
    /// The left side of the conclusion.
    pub at: Extent,
    /// Whether it comes after all the others of its funcon.
    pub otherwise: bool,
    /// Whether a mistake in it has been reported.
    pub faulty: bool,
    /// Whether `check` found all but its right side sound.
    pub can_match: bool,
}

/// Something as it was written, with its doc comment.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub doc: String,
    pub source: String,
}

pub struct Assertion {
    pub formula: Formula,
    /// Filled in by `check`.
    pub variables: Vec<Variable>,
}

/// `X: T`, `_: T`, or `T` alone, whose type is then `_`.
#[derive(Clone, Debug)]
pub struct Param {
    pub variable: Option<Variable>,
    pub ty: Term,
    pub at: Extent,
}

pub enum Kind {
    Funcon,
    /// With its Rust body.
    Builtin(Option<Vec<Token>>),
    Constructor,
    Datatype {
        constructors: Vec<Declaration>,
        includes: Vec<Term>,
    },
    /// With its Rust test.
    Type(Option<Vec<Token>>),
    Abbreviation,
    Entity(EntityKind),
}

pub struct Declaration {
    pub name: Name,
    pub kind: Kind,
    pub params: Vec<Param>,
    /// The result type of a funcon, or the type after `<:` or `~>` of a type.
    pub bound: Option<Term>,
    pub auxiliary: bool,
    /// Empty if it could not be parsed. Every use is then accepted.
    pub signature: String,
    pub listing: Listing,
}

impl Declaration {
    /// A declaration of which only the name is known yet.
    pub fn new(name: Name, kind: Kind) -> Self {
        Self {
            name,
            kind,
            params: Vec::new(),
            bound: None,
            auxiliary: false,
            signature: String::new(),
            listing: Listing::default(),
        }
    }

    /// How many values an application computes, by the signature.
    pub fn result(&self) -> Repeat {
        match (&self.kind, &self.bound) {
            _ if self.signature.is_empty() => Repeat::Star,
            (Kind::Funcon | Kind::Builtin(_), Some(result)) => result.value_count(),
            _ => Repeat::One,
        }
    }

    pub fn is_entity(&self) -> bool {
        matches!(self.kind, Kind::Entity(_))
    }

    pub fn constructors(&self) -> &[Declaration] {
        match &self.kind {
            Kind::Datatype { constructors, .. } => constructors,
            _ => &[],
        }
    }
}

pub struct Alias {
    pub name: Name,
    /// `None` if it could not be parsed.
    pub target: Option<Name>,
    pub doc: String,
}

/// `T <: values`, from `Meta-variables`.
pub struct Bound {
    pub variables: Vec<Variable>,
    pub ty: Term,
}

/// All that one invocation holds, but for its grammar.
#[derive(Default)]
pub struct Block {
    pub bounds: Vec<Bound>,
    /// `Auxiliary a, b`: the auxiliary names of other crates that it uses all the same.
    pub borrowed: Vec<String>,
    pub declarations: Vec<Declaration>,
    pub aliases: Vec<Alias>,
    pub rules: Vec<Rule>,
    pub assertions: Vec<Assertion>,
    /// Rules that are dead if their funcon is strict, which only rustc can find out:
    /// the index of each, and the message.
    pub dead_if_strict: BTreeMap<usize, String>,
}
