//! The machine's instructions, and a unit of compiled code.

use std::cell::Cell;

use super::assumptions::{Assumption, Assumptions};
use super::ir::{SiteId, Var};
use super::knowledge::{Abstraction, Delayed, Knowledge, Known, Rebuilder};
use super::primitive::{Effect, Primitive, Quick, Test};
use crate::rules::Entity;
use crate::rules::data::Native;
use crate::term::{Code, Symbol, Term};

/// A register of the running function. Register 0 holds its closure, and its arguments follow.
pub(super) type Register = u32;
/// A position in a unit's code.
pub(super) type Label = u32;

/// Where an instruction finds a value: the low two bits say how, and the rest is an index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Operand(pub(super) u32);

impl Operand {
    pub(super) const REGISTER: u32 = 0;
    /// A register that is not read again, so its value can be taken.
    pub(super) const LAST_USE: u32 = 1;
    pub(super) const CONSTANT: u32 = 2;
    pub(super) const CAPTURED: u32 = 3;

    pub(super) fn new(kind: u32, index: u32) -> Self {
        Self(index << 2 | kind)
    }

    #[inline(always)]
    pub(super) fn kind(self) -> u32 {
        self.0 & 3
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        (self.0 >> 2) as usize
    }

    pub(super) fn register(self) -> Option<Register> {
        (self.kind() <= Self::LAST_USE).then_some(self.0 >> 2)
    }
}

impl std::fmt::Debug for Operand {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}{}",
            ["r", "take r", "constant ", "captured "][self.kind() as usize],
            self.index()
        )
    }
}

/// A run of `Unit::operands`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operands {
    pub(super) start: u32,
    pub(super) len: u32,
}

/// Where a test goes: to `to` if its answer is `when`, and else to the next instruction.
#[derive(Clone, Copy, Debug)]
pub(super) struct Jump {
    pub(super) when: bool,
    pub(super) to: Label,
}

/// `size` is the number of registers of the running function. `single` asks the callee for exactly
/// one value. `dsts` has a register for each argument of a node, or a constant to skip it.
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(super) enum Instruction {
    Move { dst: Register, src: Operand },
    Field { dst: Register, src: Operand, index: u32 },
    Fields { src: Operand, dsts: Operands },
    Rest { dst: Register, src: Operand },
    /// The first argument of a holder, and the rest.
    Uncons { first: Register, rest: Register, src: Operand },
    Build { dst: Register, head: Symbol, args: Operands },
    /// The arguments of a holder, under this head.
    Rehead { dst: Register, head: Symbol, src: Operand },
    Cons { dst: Register, head: Symbol, first: Operand, rest: Operand },
    Closure { dst: Register, function: u32, captured: Operands },
    /// These go to `if_small` if the result is a small integer, past tests that then hold.
    Add { dst: Register, left: Operand, right: Operand, if_small: Label },
    Subtract { dst: Register, left: Operand, right: Operand, if_small: Label },
    Multiply { dst: Register, left: Operand, right: Operand, if_small: Label },
    /// Goes to `done` if it can do what the next instruction does.
    Quick { quick: Quick, dst: Register, left: Operand, right: Operand, done: Label },
    /// A built-in that gives one value.
    Native { dst: Register, args: Operands, body: Native },
    Primitive { dst: Register, primitive: u32, args: Operands },
    Effect { dst: Register, effect: u32, args: Operands },
    /// Goes to `done` if it can allocate a variable of the type `values` with no collection.
    Allocate { dst: Register, value: Operand, done: Label },
    Get { dst: Register, entity: Entity },
    /// Of an entity that is not the store's.
    Set { entity: Entity, src: Operand },
    Caught { dst: Register },
    SetContext { entity: Entity, src: Operand },
    GetContext { dst: Register, entity: Entity },

    IfHead { src: Operand, head: Symbol, jump: Jump },
    IfShape { src: Operand, head: Symbol, len: u16, jump: Jump },
    /// A holder has from `least` to `most` arguments.
    IfLength { src: Operand, least: u32, most: u32, jump: Jump },
    /// `IfShape`, then `Fields`.
    Unpack { src: Operand, head: Symbol, len: u16, dsts: Operands, no: Label },
    /// The value is this very word.
    IfWord { src: Operand, jump: Jump, word: usize },
    IfEqual { left: Operand, right: Operand, jump: Jump },
    /// Compares two small integers, and goes on to the next instruction with any other values.
    /// `accepts` has a bit each for less, equal and greater, from the lowest.
    Compare { left: Operand, right: Operand, accepts: u8, yes: Label, no: Label },
    /// An integer within `Unit::ranges[range]`.
    IfRange { src: Operand, range: u32, jump: Jump },
    /// Goes to `yes` if a map has a value for this very key, and else to the next instruction.
    Lookup { dst: Register, map: Operand, key: Operand, yes: Label },
    IfAssigned { dst: Register, variable: Operand, no: Label },
    IfAssign { variable: Operand, value: Operand, jump: Jump },
    /// A `dst` of 0 means that the test has no result.
    If { dst: Register, test: u32, args: Operands, when: bool, to: Label },
    Jump { to: Label },

    /// The operands go to the callee's registers from `first` on: 0 if the first is a closure.
    Call { dst: Register, entry: Label, args: Operands, size: u32, first: u8, single: bool },
    TailCall { entry: Label, args: Operands, size: u32, single: bool },
    /// A tail call of the running function: pairs of a register and its new value, then a jump.
    Repeat { moves: Operands, to: Label, single: bool },
    Enact { dst: Register, closure: Operand, given: Operand, size: u32, single: bool },
    TailEnact { closure: Operand, given: Operand, size: u32, single: bool },
    /// `is_checked` if the result may be a sequence.
    Return { src: Operand, size: u32, is_checked: bool },
    Raise { signal: Entity, src: Operand },
    Stuck { args: Operands },
    Guard { assumption: Assumption },
}

impl Instruction {
    /// The places that it can go to, other than the next instruction.
    #[rustfmt::skip]
    pub(super) fn labels(&mut self) -> impl Iterator<Item = &mut Label> {
        let (first, second) = match self {
            Self::Compare { yes, no, .. } => (Some(yes), Some(no)),
            Self::IfHead { jump, .. } | Self::IfShape { jump, .. } | Self::IfWord { jump, .. }
            | Self::IfLength { jump, .. }
            | Self::IfEqual { jump, .. } | Self::IfRange { jump, .. } | Self::IfAssign { jump, .. } => {
                (Some(&mut jump.to), None)
            }
            Self::Add { if_small: to, .. } | Self::Subtract { if_small: to, .. }
            | Self::Multiply { if_small: to, .. } | Self::Quick { done: to, .. }
            | Self::Allocate { done: to, .. } | Self::Unpack { no: to, .. }
            | Self::Lookup { yes: to, .. } | Self::IfAssigned { no: to, .. } | Self::If { to, .. } | Self::Jump { to }
            | Self::Repeat { to, .. } | Self::Call { entry: to, .. }
            | Self::TailCall { entry: to, .. } => (Some(to), None),
            _ => (None, None),
        };
        first.into_iter().chain(second)
    }
}

/// What a closure's code needs of its function.
#[derive(Default)]
pub(super) struct FunctionInfo {
    pub(super) entry: Label,
    /// Whether its code is right only if there is a given value.
    pub(super) needs_given: bool,
    /// The function to run in its place if there is none.
    pub(super) without_given: Option<usize>,
    pub(super) closure: Option<Var>,
    pub(super) captured: Vec<Var>,
}

pub(super) struct Landing {
    /// `None` for being stuck.
    pub(super) signal: Option<Entity>,
    pub(super) at: Option<Label>,
    pub(super) outer: Option<super::ir::HandlerId>,
}

/// A term, compiled. Each closure that it makes keeps it alive.
#[derive(Default)]
pub(super) struct Unit {
    pub(super) code: Vec<Instruction>,
    /// For each instruction: its site, and the number of registers of its function.
    pub(super) places: Vec<(Option<SiteId>, u32)>,
    pub(super) operands: Vec<Operand>,
    pub(super) constants: Vec<Term>,
    pub(super) primitives: Vec<Primitive>,
    pub(super) effects: Vec<Effect>,
    pub(super) tests: Vec<Test>,
    /// The least and greatest small integers of a type, and the type.
    pub(super) ranges: Vec<(i64, i64, Term)>,
    /// The first is the term itself.
    pub(super) functions: Vec<FunctionInfo>,
    pub(super) landings: Vec<Landing>,
    /// The signals that they are for.
    pub(super) handled: Vec<Entity>,
    /// The most registers that a call can need above the caller's first.
    pub(super) reach: usize,
    pub(super) knowledge: Knowledge,
    pub(super) assumptions: Assumptions,
}

thread_local! {
    /// Set when a closure that captured only what its code uses is asked for its term. That is a
    /// plain function of a term, deep in a comparison or a built-in, so the run looks here after.
    pub(super) static WAS_OPENED: Cell<bool> = const { Cell::new(false) };
}

impl Unit {
    fn abstraction(&self, entry: usize) -> &Abstraction {
        match self.functions[entry].closure.map(|closure| &self.knowledge.vars[closure].known) {
            Some(Known::Abstraction(abstraction)) => abstraction,
            _ => unreachable!("the closure of a loop is never a value"),
        }
    }
}

impl Code for Unit {
    fn body(&self, entry: usize, captured: &[Term]) -> Term {
        if self.assumptions.hold(Assumption::ClosuresAreOpaque) {
            WAS_OPENED.set(true);
        }
        Rebuilder::new(&self.knowledge, &self.functions[entry].captured, captured)
            .body(self.abstraction(entry))
    }

    fn is_application(&self, entry: usize) -> bool {
        let abstraction = self.abstraction(entry);
        abstraction.environment.is_some()
            || matches!(&self.knowledge.delayed[abstraction.body], Delayed::Term(term, _)
                if term.head().is_funcon() && term.as_meta_variable().is_none())
    }
}
