//! Paths into static data, by which a check names the term that it is about.
//!
//! A path is a byte string of child indices, in which a byte of 255 adds to the next.
//! `uses` numbers the children in the same way as [`Node::child`].

use crate::data::{Assertion, Condition, Decl, Expr, Host, Kind, Labels, Mention, Param, Rule};

/// A term outside any rule: that of a `term!`, or the right side of a translation.
pub struct Template<H: Host> {
    /// The term.
    pub expr: Expr<H>,
    /// The value of `module_path!()`.
    pub module: &'static str,
}

/// A part of a declaration, rule, assertion or template.
#[derive(Clone, Copy)]
pub enum Node<H: Host> {
    Decl(&'static Decl<H>),
    Rule(&'static Rule<H>),
    Assertion(&'static Assertion<H>),
    Template(&'static Template<H>),
    Params(&'static [Param<H>]),
    Condition(&'static Condition<H>),
    Labels(&'static Labels<H>),
    Mentions(&'static [Mention<H>]),
    /// The left side of a rule, or an entity with its arguments.
    Call(&'static Decl<H>, &'static [Expr<H>]),
    Exprs(&'static [Expr<H>]),
    Expr(&'static Expr<H>),
}

/// The end of a path.
pub(super) struct Site<H: Host> {
    pub(super) node: Node<H>,
    parent: Node<H>,
    index: usize,
}

/// An argument: what it is given to, all the arguments, and which of them it is.
pub(super) struct Argument<H: Host> {
    pub(super) of: &'static Decl<H>,
    pub(super) among: &'static [Expr<H>],
    pub(super) index: usize,
}

impl<H: Host> Site<H> {
    pub(super) const fn argument(&self) -> Option<Argument<H>> {
        match self.parent {
            Node::Call(of, among) | Node::Expr(&Expr::Apply(of, among)) => {
                Some(Argument { of, among, index: self.index })
            }
            _ => None,
        }
    }
}

impl<H: Host> Node<H> {
    pub(super) const fn follow(self, mut path: &[u8]) -> Site<H> {
        let mut site = Site { node: self, parent: self, index: 0 };
        let mut index = 0;
        while let [byte, rest @ ..] = path {
            index += *byte as usize;
            if *byte != u8::MAX {
                site = Site { node: site.node.child(index), parent: site.node, index };
                index = 0;
            }
            path = rest;
        }
        site
    }

    const fn child(self, index: usize) -> Self {
        match (self, index) {
            (Self::Expr(expr), _) => Self::Expr(match expr {
                Expr::Apply(_, parts)
                | Expr::Operator(_, parts)
                | Expr::Sequence(parts)
                | Expr::List(parts)
                | Expr::Set(parts) => &parts[index],
                Expr::Typed(pattern, ty) => {
                    if index == 0 {
                        pattern
                    } else {
                        ty
                    }
                }
                Expr::Map(entries) if index.is_multiple_of(2) => &entries[index / 2].0,
                Expr::Map(entries) => &entries[index / 2].1,
                leaf => leaf,
            }),
            (Self::Call(_, exprs) | Self::Exprs(exprs), _) => Self::Expr(&exprs[index]),
            (Self::Rule(rule), 0) => Self::Call(rule.funcon, rule.args),
            (Self::Rule(rule), 1) => Self::Expr(&rule.target),
            (
                Self::Rule(Rule { step: Some(labels), .. })
                | Self::Condition(Condition::Steps(_, labels, _)),
                2,
            ) => Self::Labels(labels),
            (Self::Rule(rule), _) => Self::Condition(&rule.premises[index - 3].condition),
            (Self::Decl(decl), 0) => Self::Params(decl.params),
            (Self::Decl(Decl { kind: Kind::Datatype { includes, .. }, .. }), 2) => {
                Self::Exprs(includes)
            }
            (Self::Decl(decl), _) => Self::Expr(&decl.bound),
            (Self::Params(params), _) => Self::Expr(&params[index].ty),
            (Self::Template(template), _) => Self::Expr(&template.expr),
            (Self::Labels(labels), _) => {
                Self::Mentions([labels.context, labels.before, labels.arrow, labels.after][index])
            }
            (Self::Mentions(mentions), _) => {
                Self::Call(mentions[index].entity, mentions[index].args)
            }
            (
                Self::Assertion(Assertion { left, right, .. })
                | Self::Condition(
                    Condition::Rewrites(left, right)
                    | Condition::Steps(left, _, right)
                    | Condition::Equal(left, right)
                    | Condition::Unequal(left, right)
                    | Condition::HasType(left, right),
                ),
                _,
            ) => Self::Expr(if index == 0 { left } else { right }),
        }
    }

    /// The module in which a root was written.
    pub(super) const fn module(self) -> &'static str {
        match self {
            Self::Decl(Decl { place, .. })
            | Self::Rule(Rule { place, .. })
            | Self::Assertion(Assertion { place, .. }) => place.module,
            Self::Template(template) => template.module,
            _ => "",
        }
    }
}
