//! Patterns and operands, as the engines use them.

use std::cell::OnceCell;

use super::Build;
use super::data::{Expr, Kind, Repeat, Variable};
use crate::term::{Symbol, Term};

/// A term of a rule that must rewrite to values: a type, an entity's value, a side of `==`.
pub(crate) struct Operand {
    pub(crate) template: Term,
    /// What a template with no meta-variable rewrites to, once that is known.
    pub(crate) value: OnceCell<Option<Term>>,
}

/// What a rule matches.
pub(crate) enum Pattern {
    /// A meta-variable or `_`, with its type if it has one.
    Bind { variable: Option<usize>, repeat: Repeat, ty: Option<Operand> },
    /// A literal, `{ }` or the like.
    Equal(Operand),
    /// A constructor or a type, with patterns for its arguments.
    Apply(Symbol, Vec<Pattern>),
    /// `datatype-value(I, V*)`
    Datatype(Box<Pattern>, Vec<Pattern>),
    /// `abstraction(X)`
    Abstraction(Box<Pattern>),
    /// A structured pattern with a type.
    Typed(Box<Pattern>, Operand),
}

/// The term for `expr`, with its meta-variables in it.
pub(crate) fn template(expr: &Expr, variables: &[Variable]) -> Term {
    let is_sequence = |index: usize| variables.get(index).is_some_and(|v| v.repeat != Repeat::One);
    expr.build_at(&mut |index| Term::meta_variable(index, is_sequence(index)), None)
}

impl Operand {
    pub(crate) fn new(template: Term) -> Self {
        Self { template, value: OnceCell::new() }
    }

    pub(super) fn load(exprs: &[Expr], variables: &[Variable]) -> Self {
        Self::new(Term::sequence(exprs.iter().map(|expr| template(expr, variables))))
    }
}

impl Pattern {
    /// The patterns for `exprs`, with sequences flattened.
    pub(super) fn load(exprs: &[Expr], variables: &[Variable]) -> Vec<Self> {
        exprs.iter().flat_map(|expr| Self::load_one(expr, variables)).collect()
    }

    fn load_one(expr: &Expr, variables: &[Variable]) -> Vec<Self> {
        let operand = |expr| Operand::load(std::slice::from_ref(expr), variables);
        let inner = |exprs| Self::load(exprs, variables);
        let pattern = match *expr {
            Expr::Sequence(items) => return inner(items),
            Expr::Any(repeat) => Self::Bind { variable: None, repeat, ty: None },
            Expr::Var(index) => {
                let index = usize::from(index);
                Self::Bind { variable: Some(index), repeat: variables[index].repeat, ty: None }
            }
            Expr::Typed(pattern, ty) => {
                let typed = |pattern| match pattern {
                    Self::Bind { variable, repeat, ty: None } => {
                        // `_: values*` is `_*: values*`.
                        let repeat = match variable {
                            None if repeat == Repeat::One => repeat_of(ty),
                            _ => repeat,
                        };
                        Self::Bind { variable, repeat, ty: Some(operand(ty)) }
                    }
                    other => Self::Typed(Box::new(other), operand(ty)),
                };
                return Self::load_one(pattern, variables).into_iter().map(typed).collect();
            }
            Expr::List(items) => Self::Apply(Symbol::LIST, inner(items)),
            Expr::Operator(operator, args) => Self::Apply(operator.into(), inner(args)),
            Expr::Apply(decl, args) => {
                let mut args = inner(args);
                match (decl.symbol(), &decl.kind) {
                    (Symbol::ABSTRACTION, _) if args.len() == 1 => {
                        Self::Abstraction(Box::new(args.remove(0)))
                    }
                    (Symbol::DATATYPE_VALUE, _) if !args.is_empty() => {
                        Self::Datatype(Box::new(args.remove(0)), args)
                    }
                    (symbol, Kind::Constructor | Kind::Datatype { .. } | Kind::Type(_)) => {
                        Self::Apply(symbol, args)
                    }
                    _ => Self::Equal(operand(expr)),
                }
            }
            _ => Self::Equal(operand(expr)),
        };
        vec![pattern]
    }

    pub(crate) fn repeat(&self) -> Repeat {
        match self {
            Self::Bind { repeat, .. } => *repeat,
            _ => Repeat::One,
        }
    }

    /// The least and the greatest number of terms that `patterns` match.
    pub(crate) fn bounds(patterns: &[Self]) -> (usize, usize) {
        let each = patterns.iter().map(|pattern| pattern.repeat().bounds());
        each.fold((0, 0), |(least, most), (min, max)| (least + min, most.saturating_add(max)))
    }

    /// Whether it matches computations too: it is a meta-variable or `_` with no type.
    pub(crate) fn is_plain(&self) -> bool {
        matches!(self, Self::Bind { ty: None, .. })
    }

    /// The meta-variable that names the whole of what it matches.
    pub(crate) fn variable(&self) -> Option<usize> {
        match self {
            Self::Bind { variable, .. } => *variable,
            _ => None,
        }
    }

    /// Calls `visit` with each type and literal in it.
    pub(super) fn each_operand<'a>(&'a self, visit: &mut dyn FnMut(&'a Operand)) {
        match self {
            Self::Bind { ty, .. } => ty.iter().for_each(visit),
            Self::Equal(value) => visit(value),
            Self::Abstraction(inner) => inner.each_operand(visit),
            Self::Typed(inner, ty) => {
                inner.each_operand(visit);
                visit(ty);
            }
            Self::Apply(_, args) => args.iter().for_each(|arg| arg.each_operand(visit)),
            Self::Datatype(id, args) => {
                id.each_operand(visit);
                args.iter().for_each(|arg| arg.each_operand(visit));
            }
        }
    }

    /// Calls `visit` with each meta-variable that it binds.
    pub(crate) fn each_variable(&self, visit: &mut dyn FnMut(usize)) {
        match self {
            Self::Bind { variable, .. } => variable.iter().for_each(|&index| visit(index)),
            Self::Equal(_) => {}
            Self::Abstraction(inner) | Self::Typed(inner, _) => inner.each_variable(visit),
            Self::Apply(_, args) => args.iter().for_each(|arg| arg.each_variable(visit)),
            Self::Datatype(id, args) => {
                id.each_variable(visit);
                args.iter().for_each(|arg| arg.each_variable(visit));
            }
        }
    }
}

fn repeat_of(ty: &Expr) -> Repeat {
    use super::data::Operator::{Optional, Plus, Star};
    match ty {
        Expr::Operator(Star, _) => Repeat::Star,
        Expr::Operator(Plus, _) => Repeat::Plus,
        Expr::Operator(Optional, _) => Repeat::Optional,
        _ => Repeat::One,
    }
}
