//! The mistakes that show only against a declaration, which may be in another crate.
//!
//! A macro sees nothing but its own tokens. So for each use of a name it emits a constant
//! that calls one of these functions, and rustc reports a panic in it as an error at the
//! use, already under `cargo check`. The loader asks [`mistake`] about the same uses.

#![allow(clippy::result_large_err, reason = "a `const fn` cannot box a message")]

pub mod arity;
mod literal;
mod message;
mod node;

use super::uses::{Check, Use};
use crate::data::{Decl, EntityKind, Expr, Host, Kind, LOADED, Operator};
use message::{Message, Verdict, report};
use node::Site;
pub use node::{Node, Template};

/// Introduces a signature.
const DECLARED: &str = "\nit is declared as `";

/// `?`, which a `const fn` cannot use.
macro_rules! require {
    ($verdict:expr) => {
        if let Err(message) = $verdict {
            return Err(message);
        }
    };
}

#[derive(Clone, Copy)]
enum Role {
    Term,
    Pattern,
    Type,
}

/// What is wrong with a use within `root`, if anything is.
pub fn mistake<H: Host>(root: Node<H>, used: &Use) -> Option<String> {
    let site = root.follow(&used.path);
    let verdict = match (&used.check, root, site.node) {
        (Check::Term, ..) => expr(root, &site, Role::Term),
        (Check::Pattern, ..) => expr(root, &site, Role::Pattern),
        (Check::Type, ..) => expr(root, &site, Role::Type),
        (Check::Entity(written), _, Node::Call(decl, args)) => entity(root, decl, args, *written),
        (Check::LeftSide, Node::Rule(rule), _) => left_side(root, rule.funcon, rule.args),
        (Check::DeadIfStrict(message), ..) => return is_strict(root).then(|| message.clone()),
        _ => Ok(()),
    };
    verdict.err().map(|message| message.as_str().to_owned())
}

/// Checks a term that is built and run.
#[track_caller]
pub const fn term_at<H: Host>(root: Node<H>, path: &[u8]) {
    report(&expr(root, &root.follow(path), Role::Term));
}

/// Checks a pattern.
#[track_caller]
pub const fn pattern_at<H: Host>(root: Node<H>, path: &[u8]) {
    report(&expr(root, &root.follow(path), Role::Pattern));
}

/// Checks a type.
#[track_caller]
pub const fn type_at<H: Host>(root: Node<H>, path: &[u8]) {
    report(&expr(root, &root.follow(path), Role::Type));
}

/// Checks an entity that is written where one of this kind belongs.
#[track_caller]
pub const fn entity_at<H: Host>(root: Node<H>, path: &[u8], written: EntityKind) {
    if let Node::Call(decl, args) = root.follow(path).node {
        report(&entity(root, decl, args, written));
    }
}

/// Checks the left side of a rule.
#[track_caller]
pub const fn rule_at<H: Host>(root: Node<H>, _path: &[u8]) {
    if let Node::Rule(rule) = root {
        report(&left_side(root, rule.funcon, rule.args));
    }
}

/// Reports a rule that an earlier one shadows if the funcon's arguments are all values.
#[track_caller]
pub const fn dead_if_strict<H: Host>(root: Node<H>, _path: &[u8], message: &str) {
    assert!(!is_strict(root), "{}", message);
}

const fn is_strict<H: Host>(root: Node<H>) -> bool {
    let Node::Rule(rule) = root else { return false };
    let mut params = rule.funcon.params;
    while let [param, rest @ ..] = params {
        if param.computes.is_some() {
            return false;
        }
        params = rest;
    }
    !rule.funcon.signature.is_empty()
}

const fn expr<H: Host>(root: Node<H>, site: &Site<H>, role: Role) -> Verdict {
    let Node::Expr(expr) = site.node else {
        return Ok(());
    };
    if let Expr::Apply(decl, args) = expr {
        if decl.signature.is_empty() {
            return Ok(());
        }
        require!(visible(root, decl));
        require!(fits_role(decl, args, role));
        require!(arity::check(root, decl, args, !matches!(role, Role::Pattern)));
        if !matches!(decl.kind, Kind::Constructor) || !decl.params.is_empty() {
            return Ok(());
        }
    }
    match site.argument() {
        Some(argument) if argument.of.signature.is_empty() => Ok(()),
        Some(argument) if !matches!(expr, Expr::Any(_)) => literal::check(root, &argument, expr),
        Some(argument) if !arity::is_type(argument.of) => Err(Message::of(&[
            "`_` matches a term but does not stand for one; name it with a meta-variable",
        ])),
        _ => Ok(()),
    }
}

const fn fits_role<H: Host>(decl: &Decl<H>, args: &[Expr<H>], role: Role) -> Verdict {
    let problem: &[&str] = match (role, &decl.kind, decl.name.as_bytes()) {
        (_, Kind::Entity(kind), _) => &[", not a term; it is written ", place_of(*kind)],
        (Role::Term, ..)
        | (_, Kind::Datatype { .. } | Kind::Type(_), _)
        | (Role::Type, Kind::Abbreviation, _)
        | (Role::Pattern, Kind::Constructor, _)
        | (Role::Pattern, Kind::Builtin(_), b"abstraction" | b"datatype-value") => return Ok(()),
        (Role::Pattern, Kind::Builtin(_), b"map") if args.is_empty() => return Ok(()),
        (Role::Pattern, Kind::Abbreviation, _) => &[
            ", and is rewritten before any rule sees it; write `_: ",
            decl.name,
            "` to match its values",
        ],
        (Role::Pattern, ..) => &[
            ", and only a constructor can be matched; use a meta-variable, and compare it in a premise",
        ],
        (Role::Type, Kind::Funcon | Kind::Builtin(_), _) if may_be_type(&decl.bound) => {
            return Ok(());
        }
        (Role::Type, ..) => &[", not a type"],
    };
    Err(is_a(decl).and(problem))
}

/// Whether a funcon with this result type may compute a type.
const fn may_be_type<H: Host>(result: &Expr<H>) -> bool {
    match result {
        Expr::Operator(Operator::Computes, [.., result])
        | Expr::Operator(Operator::Star | Operator::Plus | Operator::Optional, [result]) => {
            may_be_type(result)
        }
        Expr::Apply(decl, _) => {
            matches!(decl.name.as_bytes(), b"values" | b"value-types" | b"ground-values")
        }
        _ => true,
    }
}

const fn entity<H: Host>(
    root: Node<H>,
    decl: &Decl<H>,
    args: &[Expr<H>],
    written: EntityKind,
) -> Verdict {
    if decl.signature.is_empty() {
        return Ok(());
    }
    require!(visible(root, decl));
    match decl.kind {
        Kind::Entity(kind) if kind as u8 == written as u8 => arity::check(root, decl, args, false),
        Kind::Entity(kind) => Err(is_a(decl).and(&[
            ", not ",
            entity_noun(written),
            "; it is written ",
            place_of(kind),
        ])),
        _ => Err(is_a(decl).and(&[", not ", entity_noun(written)])),
    }
}

const fn left_side<H: Host>(root: Node<H>, decl: &Decl<H>, args: &[Expr<H>]) -> Verdict {
    let problem: &[&str] = match decl.kind {
        _ if decl.signature.is_empty() => return Ok(()),
        Kind::Funcon if is_local(root, decl) => {
            return arity::check(root, decl, args, false);
        }
        Kind::Funcon => &[
            " of the crate `",
            krate(decl.place.module),
            "`, which fixes its meaning; declare a new funcon for this rule",
        ],
        Kind::Constructor => {
            &[", so it makes a value and has no rules; declare a `Funcon` for this rule"]
        }
        Kind::Builtin(_) => {
            &[", so it is defined in Rust and has no rules; declare a `Funcon` for this rule"]
        }
        _ => &[", and only a `Funcon` has rules"],
    };
    Err(is_a(decl).and(problem))
}

const fn visible<H: Host>(root: Node<H>, decl: &Decl<H>) -> Verdict {
    // A specification is written against the files of the library, where nothing is private.
    if !decl.auxiliary
        || is_local(root, decl)
        || matches!(unshared(root.module().as_bytes(), LOADED.as_bytes()), ([], []))
    {
        return Ok(());
    }
    Err(Message::of(&[
        "`",
        decl.name,
        "` is auxiliary, so only the crate `",
        krate(decl.place.module),
        "` can use it",
    ]))
}

/// The start of a message about what a name is.
const fn is_a<H: Host>(decl: &Decl<H>) -> Message {
    let noun = match decl.kind {
        Kind::Funcon => "a funcon",
        Kind::Builtin(_) => "a built-in funcon",
        Kind::Constructor => "a constructor",
        Kind::Datatype { .. } | Kind::Type(_) => "a type",
        Kind::Abbreviation => "a type abbreviation",
        Kind::Entity(kind) => entity_noun(kind),
    };
    Message::of(&["`", decl.name, "` is ", noun])
}

const fn entity_noun(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Contextual => "a contextual entity",
        EntityKind::Mutable => "a mutable entity",
        EntityKind::Input => "an input entity",
        EntityKind::Output => "an output entity",
        EntityKind::Control => "a control signal",
    }
}

const fn place_of(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::Contextual => "left of `|-`, as in `e(V) |- X ---> X1`",
        EntityKind::Mutable => "between `<` and `>`, as in `< X, e(V) > ---> < X1, e(V1) >`",
        EntityKind::Input => "on the arrow with `?`, as in `X --e?(V)-> X1`",
        EntityKind::Output => "on the arrow with `!`, as in `X --e!(V)-> X1`",
        EntityKind::Control => "on the arrow, as in `X --e(V)-> X1`",
    }
}

/// Whether a name is declared in the crate that uses it.
const fn is_local<H: Host>(root: Node<H>, decl: &Decl<H>) -> bool {
    let (used, declared) = (root.module().as_bytes(), decl.place.module.as_bytes());
    matches!(unshared(used, declared), ([] | [b':', ..], [] | [b':', ..]))
}

/// The first segment of a module path.
const fn krate(module: &str) -> &str {
    let mut length = 0;
    while length < module.len() && module.as_bytes()[length] != b':' {
        length += 1;
    }
    module.split_at(length).0
}

/// What is left of two names or paths past the start that they share, within one segment.
const fn unshared<'a>(mut left: &'a [u8], mut right: &'a [u8]) -> (&'a [u8], &'a [u8]) {
    while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right)
        && *first == *second
        && *first != b':'
    {
        (left, right) = (left_rest, right_rest);
    }
    (left, right)
}
