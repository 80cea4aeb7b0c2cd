//! The declarations of a language, as written.

use crate::ast::{Name, Repeat, Term, Variable};
use crate::tokens::Extent;

/// The language declarations of one block.
#[derive(Default)]
pub struct Chapter {
    pub language: Option<Name>,
    /// `Chapter name`
    pub name: Option<Name>,
    /// `Chapters a, b::c`
    pub chapters: Vec<Vec<Name>>,
    pub definitions: Vec<Definition>,
    pub levels: Vec<Level>,
    pub layout: Vec<Alternative>,
    pub keywords: Vec<Alternative>,
    pub functions: Vec<Function>,
    pub desugarings: Vec<Desugaring>,
    pub translations: Vec<Translation>,
    /// A declaration could not be read, so a name that seems unknown may not be.
    pub damaged: bool,
}

/// `STEM : sort ::= a | b`
pub struct Definition {
    pub stem: Option<Name>,
    pub sort: Name,
    pub lexical: bool,
    /// It starts with `...`, and adds to a sort declared elsewhere.
    pub extends: bool,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub symbols: Vec<Symbol>,
    /// It ends with `_`, as in `(digit _)*`.
    pub glues_next: bool,
    pub level: Option<Name>,
    pub reject: Option<String>,
    pub at: Extent,
}

pub struct Symbol {
    pub atom: Atom,
    pub repeat: Repeat,
    /// A `_` stands before it.
    pub glued: bool,
    pub bound: Option<Bound>,
    pub at: Extent,
}

pub enum Atom {
    Literal(String),
    Sort(Name),
    Group(Vec<Alternative>),
    Range(char, char),
    Except(Box<Symbol>),
    Ahead(Box<Symbol>, bool),
}

/// `[only > level]`
pub struct Bound {
    pub level: Name,
    pub inclusive: bool,
    pub only: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

pub struct Level {
    pub name: Name,
    pub associativity: Associativity,
}

/// `Semantics f[[ _:sort ]] : type`. One that goes on with `= term` is a translation as well.
pub struct Function {
    pub name: Name,
    /// The `S*` of `f[[ S*:stmt* ]]`.
    pub variable: Option<Use>,
    pub argument: Symbol,
    pub result: Term,
}

/// What stands in `[[ ]]`.
pub struct Phrase {
    pub pieces: Vec<Piece>,
    pub at: Extent,
}

pub enum Piece {
    Literal(String),
    Variable(Use),
    Group(Vec<Piece>),
}

/// A meta-variable where it stands.
#[derive(Clone)]
pub struct Use {
    pub variable: Variable,
    pub at: Extent,
}

pub struct Desugaring {
    pub from: Phrase,
    /// A sort, a repetition such as `stmt+`, or a group.
    pub sort: Symbol,
    pub to: Phrase,
    pub at: Extent,
}

pub struct Translation {
    pub function: Name,
    pub phrase: Phrase,
    pub otherwise: bool,
    /// The term, whose `Form::Hole(i)` is `holes[i]`, or the message of a `Reject`.
    pub target: Result<Term, String>,
    pub holes: Vec<Hole>,
    pub at: Extent,
}

pub enum Hole {
    Translate(Name, Phrase),
    Text(Use),
    /// `\"X\"`: the text, with its escapes interpreted.
    Quoted(Use),
    File,
    Line(Option<Use>),
    Column(Option<Use>),
}
