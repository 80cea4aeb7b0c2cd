//! What the specialiser leaves of a term: functions made of blocks of operations on variables.
//!
//! A function's blocks form no cycle, since a loop is a function that calls itself last. A
//! variable is set once, except that a `Move` sets it on each way into a join. A function may
//! use the variables of the functions around it; lowering works out what each closure captures.

use smallvec::SmallVec;

use super::assumptions::Assumption;
use super::knowledge::Knowledge;
use super::primitive::{Effect, Primitive, Test};
use crate::rules::Entity;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(super) struct $name(pub(super) u32);

        impl $name {
            /// Adds `value` to the table that this kind of number indexes.
            pub(super) fn push<T>(table: &mut Vec<T>, value: T) -> Self {
                table.push(value);
                Self(table.len() as u32 - 1)
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            fn index(&self, id: $name) -> &T {
                &self[id.0 as usize]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.0 as usize]
            }
        }
    )*};
}

ids! {
    /// A value that the specialised program computes, or a constant.
    Var,
    BlockId,
    FunctionId,
    HandlerId,
    SiteId,
    /// A computation that has not been specialised yet.
    DelayedId,
    /// One of the funcons around a site.
    EnclosingId,
}

pub(super) type Vars = SmallVec<[Var; 3]>;

pub(super) struct Op {
    pub(super) dst: Var,
    pub(super) kind: OpKind,
    pub(super) args: Vars,
    /// Where it stands, if it can fail or has an effect. An operation without a site is dropped
    /// when nothing needs its result.
    pub(super) site: Option<SiteId>,
}

pub(super) enum OpKind {
    Move,
    Primitive(Primitive),
    Effect(Effect),
    Closure(FunctionId),
    /// The operands are the closure, then the arguments. An unknown closure takes `given`.
    Call {
        callee: Option<FunctionId>,
        single: bool,
    },
    /// What the signal that led to this block carried.
    Caught,
    /// Hands a contextual entity to the closure that is called next.
    SetContext(Entity),
    GetContext(Entity),
}

pub(super) enum End {
    /// Not written yet.
    Open,
    Jump(BlockId),
    Branch {
        test: Test,
        args: Vars,
        dst: Option<Var>,
        yes: BlockId,
        no: BlockId,
        site: Option<SiteId>,
    },
    Return(Var, SiteId),
    Raise(Entity, Var, SiteId),
    /// The operands are those of the site's recipe.
    Stuck(Vars, SiteId),
    /// To come here shows an assumption false.
    Guard(Assumption),
}

pub(super) struct Block {
    pub(super) ops: Vec<Op>,
    pub(super) end: End,
}

pub(super) struct Function {
    /// Set when the function is specialised, which happens only if it is needed.
    pub(super) entry: Option<BlockId>,
    /// The blocks that it was specialised into are those from `entry` up to this.
    pub(super) blocks_end: u32,
    /// The variable that holds its closure. A funcon's own function has none.
    pub(super) closure: Option<Var>,
    /// The function whose closure it runs on: itself, unless it is a second way in.
    pub(super) owner: FunctionId,
    pub(super) params: Vec<Var>,
    /// Stands for the need of it.
    pub(super) wanted: Var,
    /// Whether it was specialised on the promise of a given value.
    pub(super) expects_given: bool,
    /// The same abstraction, for when there is none.
    pub(super) without_given: Option<FunctionId>,
}

/// What catches one signal, or being stuck, in a part of a function.
pub(super) struct Handler {
    /// `None` catches being stuck, which is how a premise fails.
    pub(super) signal: Option<Entity>,
    /// Where a signal from a call lands.
    pub(super) landing: Option<BlockId>,
    pub(super) outer: Option<HandlerId>,
}

/// A term as specialised.
#[derive(Default)]
pub(super) struct Residual {
    pub(super) knowledge: Knowledge,
    pub(super) blocks: Vec<Block>,
    /// The first is the term itself.
    pub(super) functions: Vec<Function>,
    pub(super) handlers: Vec<Handler>,
    /// For each variable, whether the program needs it.
    pub(super) live: Vec<bool>,
    /// For a closure, the variables that it captures only to be turned back into a term.
    pub(super) kept: hashbrown::HashMap<FunctionId, Vec<Var>>,
}
