//! Building terms from the static form.

use smallvec::SmallVec;

use super::data::{Expr, Operator, Repeat};
use crate::source::Span;
use crate::term::{Integer, Symbol, Term};

impl From<Operator> for Symbol {
    fn from(operator: Operator) -> Self {
        match operator {
            Operator::Star => Self::STAR,
            Operator::Plus => Self::PLUS,
            Operator::Optional => Self::OPTIONAL,
            Operator::Power => Self::POWER,
            Operator::Complement => Self::COMPLEMENT,
            Operator::Union => Self::UNION,
            Operator::Intersection => Self::INTERSECTION,
            Operator::Computes => Self::COMPUTES,
        }
    }
}

/// Makes a term of an [`Expr`].
pub(crate) trait Build {
    /// The term that this stands for. `hole` is given the number of each hole, and of each
    /// meta-variable. The computations in the term carry `span`.
    fn build(&self, hole: &mut dyn FnMut(usize) -> Term, span: Option<&Span>) -> Term {
        self.build_at(hole, span.cloned().map(Term::from_span).as_ref())
    }

    /// As `build`, with a span made by `Term::from_span`.
    fn build_at(&self, hole: &mut dyn FnMut(usize) -> Term, span: Option<&Term>) -> Term;
}

impl Build for Expr {
    fn build_at(&self, hole: &mut dyn FnMut(usize) -> Term, span: Option<&Term>) -> Term {
        let (head, args) = match *self {
            Self::Var(index) | Self::Hole(index) => return hole(index.into()),
            Self::Typed(inner, _) => return inner.build_at(hole, span),
            Self::Any(repeat) => return wildcard(repeat),
            Self::Integer(digits) => return Integer::from_digits(digits, 10).into(),
            Self::Float(value) => return value.into(),
            Self::Character(value) => return value.into(),
            Self::String(text) => return text.into(),
            Self::Map(entries) => {
                let entry = |(key, value): &(Expr, Expr)| {
                    Term::tuple([key.build_at(hole, span), value.build_at(hole, span)])
                };
                return Term::apply_at(Symbol::MAP, entries.iter().map(entry), span);
            }
            Self::Apply(decl, args) => (decl.symbol(), args),
            Self::Sequence(args) => (Symbol::SEQUENCE, args),
            Self::List(args) => (Symbol::LIST, args),
            Self::Set(args) => (Symbol::SET, args),
            Self::Operator(operator, args) => (operator.into(), args),
        };
        let args: SmallVec<[Term; 4]> = args.iter().map(|arg| arg.build_at(hole, span)).collect();
        Term::apply_at(head, args, span)
    }
}

/// The type `_`, or `_*` and the like.
pub(super) fn wildcard(repeat: Repeat) -> Term {
    let any = Term::constant(Symbol::WILDCARD);
    match repeat {
        Repeat::One => any,
        Repeat::Optional => Term::apply(Symbol::OPTIONAL, [any]),
        Repeat::Star => Term::apply(Symbol::STAR, [any]),
        Repeat::Plus => Term::apply(Symbol::PLUS, [any]),
    }
}
