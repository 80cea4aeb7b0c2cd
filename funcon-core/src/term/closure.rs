//! Abstractions that the machine has compiled.
//!
//! A closure is the value `abstraction(X)` in another form: code for `X`, and the values that
//! the code needs. Its code can give `X` back, so the stepper and the printer see no difference.

use std::rc::Rc;

use super::word::Form;
use super::{Payload, Symbol, Term, facts};

/// Compiled code.
pub(crate) trait Code: std::any::Any {
    /// The computation that the function `entry` performs with these captured values.
    fn body(&self, entry: usize, captured: &[Term]) -> Term;

    /// True only if that computation applies a funcon, whatever the captured values.
    fn is_application(&self, entry: usize) -> bool;
}

impl Term {
    /// Code in the form that closures share.
    pub(crate) fn from_code(code: Rc<dyn Code>) -> Self {
        Self::new_boxed(Symbol::INTERNAL, 0, Payload::Code(code))
    }

    pub(crate) fn as_code(&self) -> Option<&Rc<dyn Code>> {
        match self.payload()? {
            Payload::Code(code) => Some(code),
            _ => None,
        }
    }

    #[inline(always)]
    pub(crate) fn closure(
        code: &Term,
        entry: usize,
        captures: usize,
        mut captured: impl FnMut(usize) -> Term,
    ) -> Self {
        let slot = |index| match index {
            0 => code.clone(),
            1 => Self::index(entry),
            _ => captured(index - 2),
        };
        let facts =
            |slots: &[Term]| facts::of_arguments(&slots[2..]) & facts::ATOMS | facts::OPAQUE;
        Self::new_node(
            (Form::Closure, Symbol::ABSTRACTION, captures + 2),
            captures + 2,
            slot,
            facts,
        )
    }

    /// The code, the entry and the captured values of a closure.
    #[inline(always)]
    pub(crate) fn as_closure(&self) -> Option<(&Term, usize, &[Term])> {
        match (self.form()?, self.slots()) {
            (Form::Closure, [code, entry, captured @ ..]) => {
                Some((code, entry.word() >> 1, captured))
            }
            _ => None,
        }
    }

    /// The value that a closure captured at `index`.
    #[inline(always)]
    pub(crate) fn captured(&self, index: usize) -> &Term {
        &self.slots()[index + 2]
    }

    /// Whether this is `abstraction(X)` where `X` is evaluated already.
    pub(crate) fn has_evaluated_body(&self) -> bool {
        let is_application = |(code, entry, _): (&Term, usize, _)| {
            code.as_code().is_some_and(|code| code.is_application(entry))
        };
        !self.as_closure().is_some_and(is_application)
            && self.abstraction_body().is_some_and(|body| body.is_evaluated())
    }

    /// The `X` of `abstraction(X)`.
    pub(crate) fn abstraction_body(&self) -> Option<Term> {
        match self.as_closure() {
            Some((code, entry, captured)) => Some(code.as_code()?.body(entry, captured)),
            None => {
                (self.head() == Symbol::ABSTRACTION).then(|| Term::sequence(self.args().cloned()))
            }
        }
    }
}
