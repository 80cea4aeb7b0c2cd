//! Recursive values, such as `let rec ones = 1 :: ones`.
//!
//! Values are finite, so a value that mentions itself holds the link that `recursive` made for
//! its name. Where the link stands for the rest of a list, the list ends in a `list-continuation`.
//! Whatever looks inside a value follows these first. Patterns do so only in a program that can
//! have such values, as the static pass decides.

use funcon_core::prelude::*;
use funcon_core::{Fault, Term, View};

funcon! {
    /// As the last element of a list, stands for the elements of the list that it links to.
    Datatype list-continuations ::= list-continuation(_: links)

    /// The right operand of `::` inside a recursive definition.
    Funcon list-or-link(_: values) : =>lists(values)
    Rule list-or-link(L: links) ~> [list-continuation(L)]
    Rule list-or-link(L: lists(_)) ~> L

    /// The value that a link, or a list of nothing but a continuation, stands for.
    Funcon followed(_: values) : =>values
    Rule followed(V: ~(links | lists(_))) ~> V
    Rule followed(L: lists(_)) ~> followed-list(L, head(L))
    Rule followed(L: links) ~> follow-link(L)

    /// `followed`, for a list and its first element.
    Auxiliary Funcon followed-list(_: lists(_), _: values?) : =>lists(values)
    Rule followed-list(L: values) ~> L
    Rule followed-list(L: values, _: ~list-continuations) ~> L
    Rule followed-list(_: values, list-continuation(L)) ~> follow-link(L)

    /// The continuation that a list ends in, if it does.
    Built-in Funcon continuation-of(_: lists(_)) : =>(list-continuations)? = continuation_of;

    /// A list with no continuation left in it. There is none for a cyclic list.
    Funcon whole-list(L: lists(_)) : =>lists(values)
        ~> if-true-else(is-value continuation-of(L), continued-list(L), L)

    /// `whole-list`, for a list that ends in a continuation.
    Auxiliary Funcon continued-list(_: lists(_)) : =>lists(values)
    Rule continued-list([V*, list-continuation(L)]) ~> list-append([V*], whole-list follow-link(L))

    /// Matches what stands for a value that matches `P`.
    Funcon pattern-following(P: values) : =>patterns ~> pattern abstraction match(followed given, P)

    /// Matches a list whose elements match these patterns, through any continuations.
    Funcon pattern-elements(_: values*) : =>values
    Rule pattern-elements( ) ~> [ ]
    Rule pattern-elements(P: values, P*: values*) ~> pattern abstraction if-true-else(
        is-equal(given, [ ]),
        fail,
        collateral(match(head given, P), match(followed tail given, pattern-elements(P*))))

    /// A key that only this very value has, for as long as it is kept.
    Funcon identity-of(_: values) : =>ground-values
    Rule identity-of(Var: variables) ~> Var
    Rule identity-of(V: ~(variables | lists(_))) ~> place-in-memory(V)
    // Taking a tail may copy the cells of a list, but never its continuation.
    Rule identity-of(L: lists(_))
        ~> tuple(list-length(L), place-in-memory first(continuation-of(L), L))

    /// Where a value is held, or 0 if it takes no memory.
    Built-in Funcon place-in-memory(_: values) : =>integers
        = |value: Term| value.identity().unwrap_or(0) as i64;
}

fn continuation_of(list: Term) -> Result<Option<Term>, Fault> {
    let View::Apply("list", mut elements) = list.view() else {
        return Err(Fault::new("this is not a list"));
    };
    let last = elements.nth(elements.len().saturating_sub(1));
    Ok(last.filter(|last| matches!(last.view(), View::Apply("list-continuation", _))).cloned())
}
