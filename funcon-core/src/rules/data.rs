//! Declarations and rules as static data: the form of `funcon-syntax`, over this crate's terms.
//!
//! This one form serves both engines, traces, error reports and coverage.

#![allow(missing_docs, reason = "each alias is documented as what it stands for")]

use funcon_syntax::data;
pub use funcon_syntax::data::{EntityKind, Operator, Place, Repeat, Variable};

use super::registry;
use crate::convert::Fault;
use crate::term::{Symbol, Term};

/// This crate, as the host of rules.
#[derive(Clone, Copy)]
pub enum Core {}

/// A Rust function over values. Its result may be a sequence.
pub type Native = fn(&[Term]) -> Result<Term, Fault>;

impl data::Host for Core {
    type Native = Native;
    type Symbol = Symbol;

    fn symbol(decl: &Decl) -> Symbol {
        registry().symbol(decl)
    }
}

pub type Decl = data::Decl<Core>;
pub type Kind = data::Kind<Core>;
pub type Param = data::Param<Core>;
pub type Expr = data::Expr<Core>;
pub type Mention = data::Mention<Core>;
pub type Labels = data::Labels<Core>;
pub type Condition = data::Condition<Core>;
pub type Premise = data::Premise<Core>;
pub type Rule = data::Rule<Core>;
pub type Assertion = data::Assertion<Core>;

/// What a macro invocation adds to the program. Collected at link time.
pub enum Entry {
    Decl(&'static Decl),
    Alias(&'static str, &'static Decl, Place),
    Rule(&'static Rule),
}

/// The entries of one macro invocation.
pub struct Block {
    pub entries: &'static [Entry],
    /// The outermost macro call that it came from.
    pub call: Place,
    /// How many blocks rustc had expanded before it.
    pub number: u32,
    /// How it is written relative to a block expanded before it, if one expansion of a
    /// `macro_rules!` made them both, and their tokens tell.
    pub written: Option<std::cmp::Ordering>,
}

inventory::collect!(Block);
