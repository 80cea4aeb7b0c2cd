//! The arguments of a node, as a sequence that shares its parts.
//!
//! Arguments are an array, a slice of another node's array, or one term in front of another
//! node's arguments. So taking the rest and adding to the front are both O(1), and an array
//! is indexed in O(1). Where a function here speaks of a *holder*, it means any node,
//! seen only as its arguments.

use super::word::Form;
use super::{Symbol, Term, facts};

/// A part this short is copied, which frees the rest.
const COPIED: usize = 4;

/// The arguments of a term, in order.
#[derive(Clone)]
pub struct Args<'a> {
    front: std::slice::Iter<'a, Term>,
    rest: Option<&'a Term>,
}

impl<'a> Iterator for Args<'a> {
    type Item = &'a Term;

    #[inline]
    fn next(&mut self) -> Option<&'a Term> {
        if self.front.len() == 0 {
            *self = self.rest?.args();
        }
        self.front.next()
    }

    fn nth(&mut self, mut skipped: usize) -> Option<&'a Term> {
        while skipped >= self.front.len() {
            skipped -= self.front.len();
            self.front = [].iter();
            *self = self.rest?.args();
        }
        self.front.nth(skipped)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.front.len() + self.rest.map_or(0, Term::arity);
        (len, Some(len))
    }
}

impl ExactSizeIterator for Args<'_> {}

impl std::fmt::Debug for Args<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl Term {
    /// The number of arguments of an application or a sequence.
    #[inline(always)]
    pub(crate) fn arity(&self) -> usize {
        self.node().map_or(0, |(_, len)| len)
    }

    /// The arguments of an application or a sequence.
    #[inline]
    pub(crate) fn args(&self) -> Args<'_> {
        match (self.form(), self.slots()) {
            (Some(Form::Cons), [first, rest]) => {
                Args { front: std::slice::from_ref(first).iter(), rest: Some(rest) }
            }
            _ => Args { front: self.contiguous().unwrap_or_default().iter(), rest: None },
        }
    }

    /// The arguments, unless they are a chain.
    #[inline]
    pub(crate) fn contiguous(&self) -> Option<&[Term]> {
        match (self.form(), self.slots()) {
            (Some(Form::Flat), slots) => Some(slots),
            (Some(Form::Located), [args @ .., _, _]) => Some(args),
            (Some(Form::Slice), [base, start]) => {
                Some(&base.slots()[start.as_small()? as usize..][..self.arity()])
            }
            (Some(Form::Cons), _) => None,
            _ => Some(&[]),
        }
    }

    /// The argument at `index`.
    #[inline(always)]
    pub(crate) fn arg(&self, index: usize) -> Option<&Term> {
        match self.form() {
            Some(Form::Flat) => self.slots().get(index),
            Some(Form::Cons) if index == 0 => self.slots().first(),
            _ => self.distant_arg(index),
        }
    }

    fn distant_arg(&self, index: usize) -> Option<&Term> {
        let (holder, index) = self.follow_chain(index);
        match holder.contiguous() {
            Some(args) => args.get(index),
            None => holder.slots().first(),
        }
    }

    /// Passes up to `count` links of a chain. Gives where it got to, and the count left.
    #[inline(always)]
    fn follow_chain(&self, mut count: usize) -> (&Term, usize) {
        let mut holder = self;
        while count > 0 && holder.form() == Some(Form::Cons) {
            (holder, count) = (&holder.slots()[1], count - 1);
        }
        (holder, count)
    }

    /// The first argument of a holder that has one, and a holder of the rest.
    #[inline(always)]
    pub(crate) fn uncons(&self) -> (Term, Term) {
        match self.slots() {
            [first, rest] if self.form() == Some(Form::Cons) => (first.clone(), rest.clone()),
            _ => (self.distant_arg(0).into(), self.trimmed(1, 0)),
        }
    }

    /// A holder of the arguments but the first `front` and the last `back`.
    #[inline]
    pub(crate) fn trimmed(&self, front: usize, back: usize) -> Term {
        match self.follow_chain(front) {
            (holder, 0) if back == 0 && !holder.head().is_funcon() => holder.clone(),
            (holder, front) => {
                let head =
                    if holder.head().is_constructor() { holder.head() } else { Symbol::SEQUENCE };
                holder.part(head, front, holder.arity() - front - back)
            }
        }
    }

    fn part(&self, head: Symbol, start: usize, len: usize) -> Term {
        let (base, offset) = match (self.form(), self.slots()) {
            (Some(Form::Slice), [base, offset]) => (base, offset.as_small().unwrap_or(0) as usize),
            _ => (self, 0),
        };
        if len <= COPIED || base.form() != Some(Form::Flat) {
            return Term::from_args(head, len, self.args().skip(start).cloned());
        }
        let slot = |index| {
            if index == 0 { base.clone() } else { Term::index(offset + start) }
        };
        Term::new_node((Form::Slice, head, len), 2, slot, |_| facts::of_part(self.facts()))
    }

    /// This holder's arguments under `head`.
    #[inline]
    pub(crate) fn with_head(&self, head: Symbol) -> Term {
        if self.head() == head {
            return self.clone();
        }
        // Under any other constructor a chain is laid flat, so that a vector is indexed in O(1).
        let stays_chained = head == Symbol::LIST || head == Symbol::SEQUENCE;
        match self.slots() {
            _ if head.is_funcon() => Term::from_args(head, self.arity(), self.args().cloned()),
            [first, rest] if stays_chained && self.form() == Some(Form::Cons) => {
                Term::cons(head, first.clone(), rest.clone())
            }
            _ => self.part(head, 0, self.arity()),
        }
    }

    /// The value `first` in front of the values in `rest`, a holder, under `head`.
    #[inline(always)]
    pub(crate) fn cons(head: Symbol, first: Term, rest: Term) -> Term {
        let facts = facts::of_argument(&first) | rest.facts();
        let shape = (Form::Cons, head, rest.arity() + 1);
        let mut slots = [first, rest].into_iter();
        Term::new_node(shape, 2, |_| slots.next().unwrap_or(Term::NONE), |_| facts)
    }

    /// The terms `front`, then the arguments of the holder `rest`, under `head`. It shares
    /// `rest` where it can.
    pub(crate) fn prepend(head: Symbol, front: &[Term], rest: &Term) -> Term {
        let shares = (head == Symbol::LIST || head == Symbol::SEQUENCE || head == rest.head())
            && (rest.arity() > COPIED || head == Symbol::LIST && rest.arity() > 0)
            && (front.len() == 1 || rest.arity() > 2 * front.len())
            && !head.is_funcon()
            && rest.is_evaluated()
            && front.iter().all(Term::is_evaluated);
        if front.is_empty() {
            rest.with_head(head)
        } else if shares {
            front.iter().rfold(rest.clone(), |rest, first| Term::cons(head, first.clone(), rest))
        } else {
            let args = front.iter().chain(rest.args()).cloned();
            Term::from_args(head, front.len() + rest.arity(), args)
        }
    }

    /// A holder's arguments as a term: one alone, or else a sequence.
    pub(crate) fn unheld(&self) -> Term {
        match self.arg(0) {
            Some(only) if self.arity() == 1 => only.clone(),
            _ => self.with_head(Symbol::SEQUENCE),
        }
    }

    /// A holder of this term, or of its elements if it is a sequence.
    pub(crate) fn held(&self) -> Term {
        if self.is_sequence() {
            self.clone()
        } else {
            Term::from_args(Symbol::SEQUENCE, 1, [self.clone()])
        }
    }

    /// The elements of a sequence, or else the term itself.
    pub(crate) fn elements(&self) -> Args<'_> {
        if self.is_sequence() {
            self.args()
        } else {
            Args { front: std::slice::from_ref(self).iter(), rest: None }
        }
    }
}
