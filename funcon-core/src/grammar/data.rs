//! A language as static data: what the macros emit once they have seen all its chapters, and
//! what the loader leaks.
//!
//! Everything that can be worked out from the grammar alone is worked out before, the
//! trees of the phrases in rules included, so a compiled language has no start-up cost.
//! Sorts, productions, literals and functions refer to each other by index.

pub use funcon_syntax::grammar::tables::{Atom, Bound, Mark, NO_LEVEL, Symbol};

use crate::rules::data::{Expr, Place, Repeat};

/// The tables of one language.
pub struct Grammar {
    pub name: &'static str,
    pub sorts: &'static [Sort],
    pub productions: &'static [Production],
    pub literals: &'static [&'static str],
    /// The lexical sort whose alternatives are all tokens.
    pub tokens: u16,
    /// The lexical sort whose alternatives are all layout.
    pub layout: u16,
    /// Sorted.
    pub keywords: &'static [&'static str],
    pub functions: &'static [Function],
    /// Present if the grammar is read as a context-free one, and not by longest match.
    pub disambiguation: Option<&'static Disambiguation>,
}

/// What the SDF sections of a context-free grammar say. Levels, bounds, keywords, `tokens` and the
/// `Choices` of a sort play no part in parsing such a grammar.
pub struct Disambiguation {
    /// A production, one of its symbols, and a production that may not stand there. Sorted.
    pub conflicts: &'static [(u16, u16, u16)],
    pub marks: &'static [(u16, Mark)],
    pub restrictions: &'static [Restriction],
}

/// `atom -/- [a].[b]`
pub struct Restriction {
    /// A literal or a sort.
    pub atom: Atom,
    /// The characters that may not follow it in a row, each as ranges of code points.
    pub lookahead: &'static [&'static [(u32, u32)]],
}

impl Grammar {
    pub(super) fn sort(&self, index: u16) -> &'static Sort {
        &self.sorts[usize::from(index)]
    }

    pub(super) fn production(&self, index: u16) -> &'static Production {
        &self.productions[usize::from(index)]
    }

    pub(super) fn literal(&self, index: u16) -> &'static str {
        self.literals[usize::from(index)]
    }
}

/// Some productions of a sort, by the byte with which they can start.
pub struct Choices {
    pub all: &'static [u16],
    /// For each byte, and last for the end of the text, an index into `lists`.
    pub by_byte: &'static [u8; 257],
    pub lists: &'static [&'static [u16]],
}

impl Choices {
    pub const NONE: Self = Self { all: &[], by_byte: &[0; 257], lists: &[&[]] };

    /// Those that are worth trying at `byte`, which is `None` at the end of the text.
    pub(super) fn at(&self, byte: Option<u8>) -> &'static [u16] {
        self.lists[usize::from(self.by_byte[byte.map_or(256, usize::from)])]
    }
}

/// A declared sort, or a group in parentheses.
pub struct Sort {
    /// Empty for a group.
    pub name: &'static str,
    pub lexical: bool,
    /// Whether one of its phrases can contain another.
    pub recursive: bool,
    /// Whether one of its phrases can be empty.
    pub optional: bool,
    /// Whether it is a set of ASCII characters, so that its first byte settles a match.
    pub class: bool,
    /// The productions that do not start with the sort itself.
    pub openers: Choices,
    /// Those that do, by what follows their left operand.
    pub operators: Choices,
    /// The keywords that this lexical sort lists, and so may match.
    pub spells: &'static [&'static str],
    /// The desugarings at `sort*` and `sort+`. Each rewrites a list from some element on.
    pub desugarings: &'static [Desugaring],
}

/// One alternative of a sort.
pub struct Production {
    pub sort: u16,
    pub symbols: &'static [Symbol],
    /// Greater is tighter.
    pub level: u16,
    /// Whether its left operand may be of the same level.
    pub chains: bool,
    /// It ends with `_`, so no layout comes between its repetitions.
    pub glues_next: bool,
    pub reject: Option<&'static str>,
    pub desugarings: &'static [Desugaring],
}

/// The tree of a phrase in a rule, to match or to build.
pub enum Shape {
    Variable(u16),
    Literal(u16),
    /// A literal that spells a token of a lexical sort.
    Spelled {
        sort: u16,
        literal: u16,
    },
    /// A variable of the lexical sort `inner`, standing for a token of a wider sort.
    Narrowed {
        inner: u16,
        variable: u16,
    },
    Tree(u16, &'static [Shape]),
    /// The child of a repeated symbol or of a lookahead.
    List(&'static [Shape]),
    /// A variable for several elements of a `List`.
    Run(u16, Repeat),
}

/// `Rule [[ from ]] : sort = [[ to ]]`
pub struct Desugaring {
    pub from: Shape,
    pub to: Shape,
    pub variables: u16,
    pub place: Place,
}

/// A semantic function, with its `Otherwise` rules last.
pub struct Function {
    pub name: &'static str,
    pub sort: u16,
    pub rules: &'static [Translation],
    pub place: Place,
}

/// `Rule f[[ phrase ]] = target`
pub struct Translation {
    pub phrase: Shape,
    pub variables: u16,
    /// The message of a `Reject` is the error.
    pub target: Result<&'static Expr, &'static str>,
    /// What fills each `Expr::Hole` of the target.
    pub holes: &'static [Hole],
    pub place: Place,
}

/// A part of a translation that depends on the phrase.
pub enum Hole {
    Translate(u16, Shape),
    Text(u16),
    /// The text, with its escapes interpreted.
    Quoted(u16),
    File,
    /// Of a variable, or of the whole phrase.
    Line(Option<u16>),
    Column(Option<u16>),
}

/// What a block of a language emits in its own module, where the names of its funcons resolve.
pub struct Chapter {
    pub module: &'static str,
    pub file: &'static str,
    /// The right sides of its translations.
    pub targets: &'static [&'static Expr],
    /// The types of its semantic functions.
    pub types: &'static [&'static Expr],
}

impl Chapter {
    pub const fn place(&self, line: u32, column: u32) -> Place {
        Place { module: self.module, file: self.file, line, column }
    }
}

/// A language of the program. Collected at link time.
pub struct Linked(pub &'static super::Language);

inventory::collect!(Linked);
