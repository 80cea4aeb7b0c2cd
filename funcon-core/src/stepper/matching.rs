//! Matching a rule's patterns. Sequence variables can split in several ways, so each match is
//! handed to a continuation, shortest split first, until that asks to stop.

use smallvec::SmallVec;

use super::types::{is_top_sequence, sequence_has_type};
use crate::limits::Effort;
use crate::rules::data::Repeat;
use crate::rules::{Operand, Pattern, instantiate};
use crate::term::{Symbol, Term};

/// What a meta-variable stands for.
#[derive(Clone)]
enum Bound {
    Term(Term),
    /// The arguments of a term, less so many at each end. Most are never looked at.
    Part(Term, usize, usize),
}

impl Bound {
    fn term(&self) -> Term {
        match self {
            Self::Term(term) => term.clone(),
            Self::Part(holder, front, back) => holder.trimmed(*front, *back).unheld(),
        }
    }
}

/// The meta-variables of one rule.
#[derive(Clone)]
pub(super) struct Bindings {
    bound: SmallVec<[Option<Bound>; 6]>,
    /// The splits that were tried.
    effort: Effort,
}

/// Is given each match, and says whether to stop.
pub(super) type Then<'a> = &'a mut dyn FnMut(&mut Bindings) -> bool;

impl Bindings {
    pub(super) fn new(variables: usize) -> Self {
        Self { bound: SmallVec::from_elem(None, variables), effort: Effort::default() }
    }

    pub(super) fn get(&self, variable: usize) -> Option<Term> {
        self.bound[variable].as_ref().map(Bound::term)
    }

    pub(super) fn fill(&self, template: &Term, span: Option<&Term>) -> Term {
        let unbound = || Term::constant(Symbol::WILDCARD);
        instantiate(template, &mut |variable| self.get(variable).unwrap_or_else(unbound), span)
    }

    /// What a type or a literal in a pattern rewrites to.
    fn value(&self, operand: &Operand) -> Option<Term> {
        if operand.template.is_open() {
            super::rewrite(&self.fill(&operand.template, None))
        } else {
            super::constant(operand)
        }
    }

    /// Matches `patterns` against the elements of `term`, which may be a sequence.
    pub(super) fn match_elements(&mut self, patterns: &[Pattern], term: &Term, then: Then) -> bool {
        match patterns {
            [only] if only.repeat() == Repeat::One && !term.is_sequence() => {
                self.match_one(only, term, then)
            }
            _ => self.match_args(patterns, &term.held(), 0, then),
        }
    }

    /// Matches `patterns` against the arguments of `holder`, from `start` on.
    pub(super) fn match_args(
        &mut self,
        patterns: &[Pattern],
        holder: &Term,
        start: usize,
        then: Then,
    ) -> bool {
        let left = holder.arity() - start;
        let Some((first, rest)) = patterns.split_first() else {
            return left == 0 && then(self);
        };
        let (least, most) = first.repeat().bounds();
        let (rest_least, rest_most) = Pattern::bounds(rest);
        let Some(available) = left.checked_sub(rest_least) else {
            return false;
        };
        // A sequence with a type has only values, so it ends before the first computation.
        let most = match first {
            Pattern::Bind { ty: Some(_), .. } if most > 1 && !holder.is_evaluated() => {
                holder.args().skip(start).take_while(|arg| arg.is_evaluated()).count()
            }
            _ => most,
        };
        (least.max(left.saturating_sub(rest_most))..=most.min(available)).any(|taken| {
            let next: Then = &mut |this| this.match_args(rest, holder, start + taken, then);
            match first {
                Pattern::Bind { variable, repeat, ty } if *repeat != Repeat::One => {
                    // The run is refused, so whatever follows from stopping here is not seen.
                    if self.effort.spend(1).is_err() {
                        return true;
                    }
                    let fits = |ty: Term| {
                        if most > 1 && is_top_sequence(&ty) {
                            return true;
                        }
                        let part = holder.trimmed(start, left - taken);
                        part.is_evaluated() && sequence_has_type(&part, &ty)
                    };
                    ty.as_ref().is_none_or(|ty| self.value(ty).is_some_and(fits))
                        && self.bind(
                            *variable,
                            Bound::Part(holder.clone(), start, left - taken),
                            next,
                        )
                }
                _ => holder.arg(start).is_some_and(|arg| self.match_one(first, arg, next)),
            }
        })
    }

    pub(super) fn match_one(&mut self, pattern: &Pattern, term: &Term, then: Then) -> bool {
        if !pattern.is_plain() && !term.is_value() {
            return false;
        }
        let has_type = |this: &Self, ty| this.value(ty).is_some_and(|ty| term.has_type(&ty));
        match pattern {
            Pattern::Bind { variable, ty, .. } => {
                ty.as_ref().is_none_or(|ty| has_type(self, ty))
                    && self.bind(*variable, Bound::Term(term.clone()), then)
            }
            Pattern::Typed(inner, ty) => has_type(self, ty) && self.match_one(inner, term, then),
            Pattern::Equal(value) => self.value(value).as_ref() == Some(term) && then(self),
            Pattern::Apply(head, args) => {
                term.head() == *head && self.match_args(args, term, 0, then)
            }
            Pattern::Abstraction(body) => {
                term.abstraction_body().is_some_and(|term| self.match_one(body, &term, then))
            }
            Pattern::Datatype(id, args) => term.datatype_parts().is_some_and(|(name, elements)| {
                self.match_one(id, &name, &mut |this| this.match_args(args, &elements, 0, then))
            }),
        }
    }

    fn bind(&mut self, variable: Option<usize>, bound: Bound, then: Then) -> bool {
        let Some(variable) = variable else {
            return then(self);
        };
        if let Some(earlier) = self.get(variable) {
            return earlier == bound.term() && then(self);
        }
        self.bound[variable] = Some(bound);
        let stop = then(self);
        self.bound[variable] = None;
        stop
    }
}
