//! Recursive values, such as `let rec ones = 1 :: ones`.
//!
//! Values are finite, so a value that mentions itself holds the link that `recursive` made for
//! its name. Where the link stands for the rest of a list, the list ends in a `list-continuation`.
//! Whatever looks inside a value follows these first. Patterns do so only in a program that can
//! have such values, as the static pass decides.

use funcon_core::Term;
use funcon_core::prelude::*;

funcon! {
    /// As the last element of a list, stands for the elements of the list that it links to.
    Datatype list-continuations ::= list-continuation(_: links)

    /// The right operand of `::` inside a recursive definition.
    Funcon list-or-link(_: values) : =>lists(values)
    Rule list-or-link(L: links) ~> [list-continuation(L)]
    Rule list-or-link(L: lists(_)) ~> L

    /// The value that a link, or a list of nothing but a continuation, stands for.
    Funcon followed(_: values) : =>values
    Rule followed(V: ~(links | lists(list-continuations))) ~> V
    Rule followed([ ]) ~> [ ]
    Rule followed(L: links) ~> followed follow-link(L)
    Rule followed([list-continuation(L)]) ~> followed(L)

    /// A list with no continuation left in it. There is none for a cyclic list.
    Funcon whole-list(_: lists(_)) : =>lists(values)
    Rule whole-list(L: lists(~list-continuations)) ~> L
    Rule whole-list([V*, list-continuation(L)]) ~> list-append([V*], whole-list followed(L))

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
    Rule identity-of(L: lists(~list-continuations)) ~> place-in-memory(L)
    // Taking a tail may copy the cells of a list, but never its elements.
    Rule identity-of(L: lists(_) & ~lists(~list-continuations))
        ~> tuple(list-length(L), place-in-memory index(list-length(L), list-elements(L)))

    /// Where a value is held, or 0 if it takes no memory.
    Built-in Funcon place-in-memory(_: values) : =>integers
        = |value: Term| value.identity().unwrap_or(0) as i64;
}
