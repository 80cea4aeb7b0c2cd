//! Whether an argument at a computation parameter is a value as it stands, which rules can ask.

use super::Specialiser;
use crate::machine::ir::{DelayedId, Var};
use crate::machine::knowledge::{Delayed, Frame, Item, Known};
use crate::term::Term;

impl Specialiser {
    /// `None` if it is a computation. Otherwise it is a value if the bodies of these unknown
    /// abstractions are.
    pub(super) fn valueness(&self, id: DelayedId) -> Option<Vec<Var>> {
        let mut unknown = Vec::new();
        self.may_be_value(id, &mut unknown).then_some(unknown)
    }

    pub(super) fn is_written_value(&self, id: DelayedId) -> bool {
        self.valueness(id).is_some_and(|unknown| unknown.is_empty())
    }

    fn may_be_value(&self, id: DelayedId, unknown: &mut Vec<Var>) -> bool {
        crate::deep(|| match self.code.out.knowledge.delayed[id] {
            Delayed::Term(ref term, ref frame) => self.may_be_in(term, frame.as_deref(), unknown),
            Delayed::Rest(..) => false,
            Delayed::Body(var) | Delayed::Thunk(var) => match &self.code.info(var).known {
                Known::Constant(abstraction) => abstraction.has_evaluated_body(),
                Known::Abstraction(known) => {
                    known.environment.is_none() && self.may_be_value(known.body, unknown)
                }
                _ => {
                    unknown.push(var);
                    true
                }
            },
        })
    }

    fn may_be_in(&self, term: &Term, frame: Option<&Frame>, unknown: &mut Vec<Var>) -> bool {
        match (term.as_meta_variable(), frame) {
            (Some((index, _)), Some(frame)) => {
                frame.bindings[index].iter().flatten().all(|item| match *item {
                    Item::Lazy(id) => self.may_be_value(id, unknown),
                    _ => true,
                })
            }
            _ => {
                term.is_evaluated()
                    || term.is_open()
                        && !term.head().is_funcon()
                        && term.args().all(|arg| self.may_be_in(arg, frame, unknown))
            }
        }
    }
}
