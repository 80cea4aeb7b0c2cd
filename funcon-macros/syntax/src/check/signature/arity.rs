//! Whether the arguments of an application can fill its parameters.
//!
//! Sequences splice, so both sides are ranges, and only ranges that do not meet are wrong.

use super::message::{Message, Verdict};
use super::node::{Argument, Node};
use crate::data::{Assertion, Decl, Expr, Host, Kind, Param, Repeat, Rule};

/// The least and the greatest number of terms.
#[derive(Clone, Copy)]
pub struct Count(pub usize, pub usize);

impl Count {
    /// Calls nothing, since calls are what is slow at compile time.
    pub const fn and(self, repeat: Repeat) -> Self {
        let most = if self.1 == usize::MAX { self.1 } else { self.1 + 1 };
        match repeat {
            Repeat::One => Self(self.0 + 1, most),
            Repeat::Optional => Self(self.0, most),
            Repeat::Star => Self(self.0, usize::MAX),
            Repeat::Plus => Self(self.0 + 1, usize::MAX),
        }
    }

    const fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1.saturating_add(other.1))
    }

    pub const fn meets(self, other: Self) -> bool {
        self.0 <= other.1 && other.0 <= self.1
    }
}

/// How many arguments some parameters take.
pub const fn taken<H: Host>(mut params: &[Param<H>]) -> Count {
    let mut count = Count(0, 0);
    while let [param, rest @ ..] = params {
        count = count.and(param.repeat);
        params = rest;
    }
    count
}

const fn given<H: Host>(root: Node<H>, to: &Decl<H>, mut args: &[Expr<H>]) -> Count {
    let mut count = Count(0, 0);
    while let [arg, rest @ ..] = args {
        count = match (arg, root) {
            (
                Expr::Var(index),
                Node::Rule(Rule { variables, .. }) | Node::Assertion(Assertion { variables, .. }),
            ) => count.and(variables[*index as usize].repeat),
            (Expr::Apply(Decl { result: repeat, .. }, _) | Expr::Any(repeat), _) => {
                count.and(*repeat)
            }
            (Expr::Typed(pattern, _), _) => {
                count.plus(given(root, to, core::slice::from_ref(*pattern)))
            }
            // To a type, as in `maps(strings, ( ))`, a sequence may be one argument.
            (Expr::Sequence(parts), _) if !is_type(to) => count.plus(given(root, to, parts)),
            (Expr::Sequence(_) | Expr::Hole(_), _) => count.and(Repeat::Star),
            _ => count.and(Repeat::One),
        };
        args = rest;
    }
    count
}

pub(super) const fn is_type<H: Host>(decl: &Decl<H>) -> bool {
    matches!(decl.kind, Kind::Datatype { .. } | Kind::Type(_) | Kind::Abbreviation)
}

/// Whether an argument may be a meta-variable that holds a computation of a sequence.
const fn may_hold_sequence<H: Host>(root: Node<H>, mut args: &[Expr<H>]) -> bool {
    let Node::Rule(rule) = root else { return false };
    let (mut params, mut sequences) = (rule.funcon.params, false);
    while let [param, rest @ ..] = params {
        sequences |= !matches!(param.computes, None | Some(Repeat::One));
        params = rest;
    }
    while sequences && let [arg, rest @ ..] = args {
        if matches!(arg, Expr::Var(_)) {
            return true;
        }
        args = rest;
    }
    false
}

/// `are_run` is false for patterns, whose meta-variables each match one term.
pub(super) const fn check<H: Host>(
    root: Node<H>,
    decl: &Decl<H>,
    args: &[Expr<H>],
    are_run: bool,
) -> Verdict {
    let (taken, given) = (taken(decl.params), given(root, decl, args));
    // An entity may hold nothing, whatever its type.
    if taken.meets(given)
        || matches!((&decl.kind, args), (Kind::Entity(_), []))
        || are_run && may_hold_sequence(root, args)
    {
        return Ok(());
    }
    let too_few = given.1 < taken.0;
    let (limit, found) = if too_few { (taken.0, given.1) } else { (taken.1, given.0) };
    let (exceeded, reached) =
        if too_few { ("at least ", "at most ") } else { ("at most ", "at least ") };
    Err(Message::of(&["`", decl.name, "` takes ", if taken.0 == taken.1 { "" } else { exceeded }])
        .number(limit)
        .and(&[
            if limit == 1 { " argument but " } else { " arguments but " },
            if given.0 == given.1 { "" } else { reached },
        ])
        .number(found)
        .and(&[
            if found == 1 { " is given" } else { " are given" },
            super::DECLARED,
            decl.signature,
            "`",
        ]))
}

/// Whether an argument can fall to the parameter with this index.
pub(super) const fn may_fill<H: Host>(root: Node<H>, argument: &Argument<H>, param: usize) -> bool {
    let Argument { of, among, index } = *argument;
    if of.params.len() == 1 {
        return true;
    }
    let (before, after) = (among.split_at(index).0, among.split_at(index + 1).1);
    let (earlier, later) =
        (taken(of.params.split_at(param).0), taken(of.params.split_at(param + 1).1));
    let shared = Count(0, of.params[param].repeat.bounds().1 - 1);
    earlier.plus(shared).meets(roughly_given(root, of, before))
        && later.plus(shared).meets(roughly_given(root, of, after))
        || may_hold_sequence(root, among)
}

/// Counts only as many arguments as can matter, since this runs for each literal of what
/// may be a long list of them.
const fn roughly_given<H: Host>(root: Node<H>, to: &Decl<H>, args: &[Expr<H>]) -> Count {
    match args.split_at_checked(to.params.len()) {
        Some((first, [_, ..])) => given(root, to, first).and(Repeat::Star),
        _ => given(root, to, args),
    }
}
