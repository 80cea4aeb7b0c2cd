//! Whether a parameter can ever have a literal as its value.
//!
//! This is no type checker. It knows the types that have literals, and follows
//! abbreviations, bounds and datatypes down to them. When in doubt it accepts.

use super::arity::{self, may_fill};
use super::message::{Message, Verdict};
use super::node::{Argument, Node};
use crate::data::{Decl, Expr, Host, Kind, Operator};

/// Ends the descent into types that are defined by one another.
const FUEL: u8 = 12;

pub(super) const fn check<H: Host>(
    root: Node<H>,
    argument: &Argument<H>,
    literal: &Expr<H>,
) -> Verdict {
    let Argument { of, among, .. } = *argument;
    let (mut index, mut refused) = (0, false);
    while index < of.params.len() {
        if may_fill(root, argument, index) {
            if admits(&of.params[index].ty, literal, FUEL) {
                return Ok(());
            }
            refused = true;
        }
        index += 1;
    }
    // A wrong number of arguments has been reported at the name.
    if !refused || arity::check(root, of, among, true).is_err() {
        return Ok(());
    }
    let what: &[&str] = match literal {
        Expr::Integer(digits) => &["the integer `", digits, "`"],
        Expr::Apply(constructor, _) => &["`", constructor.name, "`"],
        Expr::Float(_) => &["a float"],
        Expr::Character(_) => &["a character"],
        Expr::String(_) => &["a string"],
        Expr::List(_) => &["a list"],
        Expr::Set([]) => &["the empty set (the empty map is `map( )`)"],
        Expr::Set(_) => &["a set"],
        _ => &["a map"],
    };
    Err(Message::of(&["this argument of `", of.name, "` can never be "]).and(what).and(&[
        super::DECLARED,
        of.signature,
        "`",
    ]))
}

const fn admits<H: Host>(ty: &Expr<H>, literal: &Expr<H>, fuel: u8) -> bool {
    if fuel == 0 {
        return true;
    }
    match ty {
        Expr::Apply(decl, args) => named_admits(decl, args, literal, fuel - 1),
        Expr::Operator(Operator::Complement, _) => true,
        Expr::Operator(Operator::Intersection, [left, right]) => {
            admits(left, literal, fuel - 1) && admits(right, literal, fuel - 1)
        }
        Expr::Operator(Operator::Computes, [.., inner])
        | Expr::Operator(Operator::Power, [inner, ..]) => admits(inner, literal, fuel - 1),
        Expr::Operator(_, parts) | Expr::Sequence(parts) => any_admits(parts, literal, fuel - 1),
        _ => true,
    }
}

const fn any_admits<H: Host>(mut types: &[Expr<H>], literal: &Expr<H>, fuel: u8) -> bool {
    // A wide choice costs more, so that the whole search is bounded.
    let fuel = fuel.saturating_sub(((types.len() / 2) | 1).ilog2() as u8);
    while let [ty, rest @ ..] = types {
        if admits(ty, literal, fuel) {
            return true;
        }
        types = rest;
    }
    false
}

const fn named_admits<H: Host>(
    ty: &Decl<H>,
    args: &[Expr<H>],
    literal: &Expr<H>,
    fuel: u8,
) -> bool {
    match (&ty.kind, ty.name.as_bytes(), literal) {
        _ if ty.signature.is_empty() => true,
        (Kind::Datatype { .. }, b"lists", Expr::String(text)) => {
            text.is_empty() || any_admits(args, &Expr::Character('c'), fuel)
        }
        (Kind::Datatype { .. }, b"lists", Expr::List(_)) => true,
        (Kind::Datatype { constructors, includes }, ..) => {
            is_among(literal, constructors) || any_admits(includes, literal, fuel)
        }
        (Kind::Type(_), b"integers-from", Expr::Integer(digits)) => {
            !matches!(args, [Expr::Integer(least)] if is_less(digits, least))
        }
        (Kind::Type(_), b"integers-up-to", Expr::Integer(digits)) => {
            !matches!(args, [Expr::Integer(most)] if is_less(most, digits))
        }
        (Kind::Type(_), b"integers" | b"integers-from" | b"integers-up-to", _) => {
            matches!(literal, Expr::Integer(_))
        }
        (Kind::Type(_), b"floats", _) => matches!(literal, Expr::Float(_)),
        (Kind::Type(_), b"characters", _) => matches!(literal, Expr::Character(_)),
        (Kind::Type(_), b"sets", _) => matches!(literal, Expr::Set(_)),
        (Kind::Type(_), b"maps", _) => matches!(literal, Expr::Map(_)),
        (Kind::Type(_), b"datatype-values", _) => matches!(
            literal,
            Expr::Apply(..) | Expr::Character(_) | Expr::String(_) | Expr::List(_)
        ),
        // A list or a map of types is a type.
        (Kind::Type(_), b"value-types", _) => matches!(literal, Expr::List(_) | Expr::Map(_)),
        (Kind::Type(_), b"atoms" | b"multisets" | b"abstractions" | b"empty-type", _) => false,
        (Kind::Type(_) | Kind::Abbreviation, ..) => admits(&ty.bound, literal, fuel),
        _ => true,
    }
}

const fn is_among<H: Host>(literal: &Expr<H>, mut constructors: &[&Decl<H>]) -> bool {
    while let (Expr::Apply(constant, _), [constructor, rest @ ..]) = (literal, constructors) {
        if let ([], []) = super::unshared(constant.name.as_bytes(), constructor.name.as_bytes()) {
            return true;
        }
        constructors = rest;
    }
    false
}

/// Compares two integers in decimal.
const fn is_less(left: &str, right: &str) -> bool {
    let (mut left, mut right) = match (left.as_bytes(), right.as_bytes()) {
        ([b'-', left @ ..], [b'-', right @ ..]) => (right, left),
        ([b'-', ..], _) => return true,
        (_, [b'-', ..]) => return false,
        both => both,
    };
    if left.len() != right.len() {
        return left.len() < right.len();
    }
    while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right) {
        if *first != *second {
            return *first < *second;
        }
        (left, right) = (left_rest, right_rest);
    }
    false
}

#[cfg(test)]
mod tests {
    #[test]
    fn decimals_compare_as_their_integers() {
        let samples = [-120, -119, -10, -9, -1, 0, 1, 9, 10, 119, 120];
        for (left, right) in samples.iter().flat_map(|left| samples.map(|right| (*left, right))) {
            assert_eq!(
                super::is_less(&left.to_string(), &right.to_string()),
                left < right,
                "{left} < {right}"
            );
        }
    }
}
