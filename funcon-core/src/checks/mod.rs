//! The mistakes that show only against a declaration, which may be in another crate.
//!
//! A macro sees nothing but its own tokens. So for each use of a name it emits a constant
//! that calls one of these functions, and rustc reports a panic in it as an error at the
//! use, already under `cargo check`.

#![allow(clippy::result_large_err, reason = "a `const fn` cannot box a message")]

mod arity;
mod literal;
mod message;
mod node;

use crate::rules::data::{Decl, EntityKind, Expr, Kind, Operator};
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

/// Checks a term that is built and run.
#[track_caller]
pub const fn term_at(root: Node, path: &[u8]) {
    report(&expr(root, &root.follow(path), Role::Term));
}

/// Checks a pattern.
#[track_caller]
pub const fn pattern_at(root: Node, path: &[u8]) {
    report(&expr(root, &root.follow(path), Role::Pattern));
}

/// Checks a type.
#[track_caller]
pub const fn type_at(root: Node, path: &[u8]) {
    report(&expr(root, &root.follow(path), Role::Type));
}

/// Checks an entity that is written where one of this kind belongs.
#[track_caller]
pub const fn entity_at(root: Node, path: &[u8], written: EntityKind) {
    if let Node::Call(decl, args) = root.follow(path).node {
        report(&entity(root, decl, args, written));
    }
}

/// Checks the left side of a rule.
#[track_caller]
pub const fn rule_at(root: Node, _path: &[u8]) {
    if let Node::Rule(rule) = root {
        report(&left_side(root, rule.funcon, rule.args));
    }
}

/// Reports a rule that an earlier one shadows if the funcon's arguments are all values.
#[track_caller]
pub const fn dead_if_strict(root: Node, _path: &[u8], message: &str) {
    let Node::Rule(rule) = root else { return };
    let mut params = rule.funcon.params;
    while let [param, rest @ ..] = params {
        if param.computes.is_some() {
            return;
        }
        params = rest;
    }
    assert!(rule.funcon.signature.is_empty(), "{}", message);
}

const fn expr(root: Node, site: &Site, role: Role) -> Verdict {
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

const fn fits_role(decl: &Decl, args: &[Expr], role: Role) -> Verdict {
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
const fn may_be_type(result: &Expr) -> bool {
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

const fn entity(root: Node, decl: &Decl, args: &[Expr], written: EntityKind) -> Verdict {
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

const fn left_side(root: Node, decl: &Decl, args: &[Expr]) -> Verdict {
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

const fn visible(root: Node, decl: &Decl) -> Verdict {
    if !decl.auxiliary || is_local(root, decl) {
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
const fn is_a(decl: &Decl) -> Message {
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
const fn is_local(root: Node, decl: &Decl) -> bool {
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
