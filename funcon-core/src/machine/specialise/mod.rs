//! The specialiser: runs the rules on what is known of a term, and writes code for the rest.
//!
//! It evaluates as an interpreter would, but its values are variables of the code that it is
//! writing. Where a rule asks something that is known, it takes the answer. Where not, it
//! writes a branch and goes on along both ways. Building a value costs nothing until something
//! needs it (`demand`), so environments, patterns and argument tuples mostly vanish.

mod abstractions;
mod budget;
mod catalogue;
mod conclusions;
mod demand;
mod entities;
mod exits;
mod functions;
mod kernel;
mod loops;
mod patterns;
mod premises;
mod rules;
mod terms;
mod unfolding;
mod valueness;

use std::rc::Rc;

use smallvec::SmallVec;

use self::abstractions::Curried;
use self::budget::Budgets;
use self::catalogue::{Catalogue, Funcon};
use self::demand::Demand;
use self::functions::Functions;
use super::Entry;
use super::assumptions::{Assumption, Assumptions};
use super::builder::{Builder, Exit, Exits, Path};
use super::ir::{EnclosingId, HandlerId, Residual, Var};
use crate::limits::Limit;
use crate::term::Term;

/// The most nodes in a term that is copied freely.
const SMALL_TERM: usize = 40;

/// What surrounds the term being specialised.
#[derive(Clone)]
struct Context {
    /// The value of each of `Catalogue::contextual`.
    entities: SmallVec<[Var; 4]>,
    handler: Option<HandlerId>,
    /// In a premise, where only rewrites apply.
    only_rewrites: bool,
    /// Whether `handler`, or one around it, catches being stuck.
    catches_stuck: bool,
    /// Whether anything but one value would be stuck.
    single: bool,
    span: Option<Term>,
    enclosing: Option<EnclosingId>,
    /// What pays for unfolding here.
    budget: budget::BudgetId,
    /// Whether an earlier rule of a strict funcon is likelier, so that little should be unfolded.
    is_cold: bool,
    inlining: Option<Rc<abstractions::Inlining>>,
}

/// The assumptions of one attempt at specialising, and what it has left of them.
struct Trust {
    assumed: Assumptions,
    left: Assumptions,
}

impl Trust {
    fn holds(&self, assumption: Assumption) -> bool {
        self.assumed.hold(assumption)
    }

    /// The program shows an assumption false, so the attempt is void if it was made.
    fn refute(&mut self, assumption: Assumption) {
        self.left.abandon(assumption);
    }

    fn is_void(&self) -> bool {
        self.left != self.assumed
    }
}

/// One attempt at specialising. Each part belongs to the module that declares its type.
struct Specialiser {
    code: Builder,
    trust: Trust,
    catalogue: Catalogue,
    functions: Functions,
    handlers: Vec<exits::Arrivals>,
    curried: Curried,
    demand: Demand,
    budgets: Budgets,
}

/// Specialises `term`, whose contextual entities are constants or else arrive with the call. Gives
/// the assumptions that the code shares with the rest of the run.
pub(super) fn specialise(
    term: &Term,
    entry: &Entry,
    assumptions: &Assumptions,
    memory: usize,
) -> Result<(Residual, Assumptions), Limit> {
    let mut assumed = assumptions.clone();
    loop {
        let mut this = Specialiser {
            code: Builder::new(!assumed.hold(Assumption::ClosuresAreOpaque)),
            trust: Trust { left: assumed.clone(), assumed },
            catalogue: Catalogue::new(),
            functions: Functions::default(),
            handlers: Vec::new(),
            curried: Curried::default(),
            demand: Demand::default(),
            budgets: Budgets::new(term.size(), memory),
        };
        this.start(term, entry);
        let assumptions = this.satisfy_demand();
        this.budgets.verdict()?;
        if !this.trust.is_void() {
            return Ok((this.code.out, assumptions.shared()));
        }
        assumed = this.trust.left;
    }
}
