//! Making terms.

use smallvec::SmallVec;

use super::word::Form;
use super::{Payload, Symbol, Term, facts};
use crate::source::Span;

impl Term {
    /// The empty sequence.
    pub(crate) const NONE: Self = Self::constant(Symbol::SEQUENCE);

    /// `null-value`.
    pub const fn null() -> Self {
        Self::constant(Symbol::NULL)
    }

    /// The list of these elements.
    pub fn list(elements: impl IntoIterator<Item = Term>) -> Self {
        Self::apply(Symbol::LIST, elements)
    }

    /// The tuple of these elements.
    pub fn tuple(elements: impl IntoIterator<Item = Term>) -> Self {
        Self::apply(Symbol::TUPLE, elements)
    }

    /// A sequence, which splices wherever it is an argument. A sequence of one term is that term.
    pub fn sequence(elements: impl IntoIterator<Item = Term>) -> Self {
        Self::apply(Symbol::SEQUENCE, elements)
    }

    /// Applies `head` to the arguments, splicing the sequences among them.
    pub(crate) fn apply(head: Symbol, args: impl IntoIterator<Item = Term>) -> Self {
        Self::apply_at(head, args, None)
    }

    /// As `apply`. A computation remembers `span`, which is made by `Term::from_span`.
    pub(crate) fn apply_at(
        head: Symbol,
        args: impl IntoIterator<Item = Term>,
        span: Option<&Term>,
    ) -> Self {
        let mut front = SmallVec::<[Term; 8]>::new();
        let mut last: Option<Term> = None;
        for arg in args {
            if let Some(sequence) = last.take() {
                front.extend(sequence.args().cloned());
            }
            if arg.is_sequence() { last = Some(arg) } else { front.push(arg) }
        }
        let term = match last {
            Some(rest) if !head.is_funcon() && head != Symbol::ABSTRACTION => {
                Self::prepend(head, &front, &rest)
            }
            _ => {
                front.extend(last.iter().flat_map(Term::args).cloned());
                Self::unspliced(head, &front, span)
            }
        };
        if head == Symbol::SEQUENCE && term.arity() == 1 { term.unheld() } else { term }
    }

    /// Applies `head` to exactly these arguments: a sequence among them stays one argument.
    pub(crate) fn unspliced(head: Symbol, args: &[Term], span: Option<&Term>) -> Self {
        let parts = facts::of_arguments(args);
        let facts = match head {
            Symbol::ABSTRACTION => parts & !(facts::COMPUTATION | facts::INEXACT) | facts::OPAQUE,
            Symbol::META_VARIABLE => facts::COMPUTATION | facts::OPEN,
            _ if head.is_funcon() || parts & facts::COMPUTATION != 0 => parts | facts::COMPUTATION,
            _ => return Self::value(head, args.len(), |index| args[index].clone()),
        };
        let size = args.iter().fold(1, |size, arg| (size + arg.size()).min(u32::MAX as usize));
        let slot = |index: usize| match args.get(index) {
            Some(arg) => arg.clone(),
            None if index == args.len() => span.cloned().unwrap_or(Self::NONE),
            None => Self::index(size),
        };
        Self::new_node((Form::Located, head, args.len()), args.len() + 2, slot, |_| facts)
    }

    /// A constructor, a type or a sequence of `len` arguments, each of them one value.
    #[inline(always)]
    pub(crate) fn value(head: Symbol, len: usize, arg: impl FnMut(usize) -> Term) -> Self {
        if len == 0 {
            return Self::constant(head);
        }
        Self::new_node((Form::Flat, head, len), len, arg, facts::of_arguments)
    }

    /// A flat node of `len` arguments, values or not.
    pub(super) fn from_args(
        head: Symbol,
        len: usize,
        args: impl IntoIterator<Item = Term>,
    ) -> Self {
        let mut args = args.into_iter();
        let term = Self::value(head, len, |_| args.next().unwrap_or(Self::NONE));
        if head.is_funcon() || !term.is_evaluated() {
            Self::unspliced(head, term.slots(), None)
        } else {
            term
        }
    }

    /// The meta-variable of a rule with this index. `is_sequence` says that it is written with
    /// `*`, `+` or `?`.
    pub(crate) fn meta_variable(index: usize, is_sequence: bool) -> Self {
        Self::unspliced(Symbol::META_VARIABLE, &[Self::index(index), is_sequence.into()], None)
    }

    pub(crate) fn as_meta_variable(&self) -> Option<(usize, bool)> {
        match self.slots() {
            [index, is_sequence, ..] if self.head() == Symbol::META_VARIABLE => {
                Some((index.word() >> 1, is_sequence.as_bool()?))
            }
            _ => None,
        }
    }

    /// The number of nodes of a computation or an abstraction. Any other value counts one.
    pub(crate) fn size(&self) -> usize {
        match (self.form(), self.slots()) {
            (Some(Form::Located), [.., size]) => size.as_small().unwrap_or(1) as usize,
            _ => 1,
        }
    }

    /// A span in the form that terms share.
    pub(crate) fn from_span(span: Span) -> Self {
        Self::new_boxed(Symbol::INTERNAL, 0, Payload::Span(span))
    }

    /// The span of a computation, in the form that `apply_at` takes.
    pub(crate) fn shared_span(&self) -> Option<&Term> {
        match (self.form(), self.slots()) {
            (Some(Form::Located), [.., span, _]) if !span.is_sequence() => Some(span),
            _ => None,
        }
    }

    /// The span that `from_span` was given.
    pub(crate) fn as_span(&self) -> Option<&Span> {
        match self.payload()? {
            Payload::Span(span) => Some(span),
            _ => None,
        }
    }

    /// Where in a source text this computation came from.
    pub fn span(&self) -> Option<&Span> {
        self.shared_span()?.as_span()
    }
}

impl From<bool> for Term {
    #[inline(always)]
    fn from(value: bool) -> Self {
        Self::constant(if value { Symbol::TRUE } else { Symbol::FALSE })
    }
}

impl From<char> for Term {
    fn from(value: char) -> Self {
        Self::character(value)
    }
}

impl From<f64> for Term {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self::new_bits(Symbol::FLOAT, value.to_bits())
    }
}

impl From<f32> for Term {
    fn from(value: f32) -> Self {
        Self::new_bits(Symbol::FLOAT32, value.to_bits().into())
    }
}

impl From<&str> for Term {
    fn from(text: &str) -> Self {
        Self::from_args(Symbol::LIST, text.chars().count(), text.chars().map(Self::character))
    }
}
