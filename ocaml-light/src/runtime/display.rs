//! Values as OCaml's toplevel prints them, on one line.
//!
//! `Around` maps the identity of each value that encloses the present one to that value. Meeting
//! one of them again is a cycle. `Argument` says that the value follows a constructor, where a
//! negative number or another application needs parentheses.

use funcon_core::prelude::*;
use funcon_core::{Map, Sequence};

use super::arrays::*;
use super::cycles::*;
use super::declarations::*;
use super::records::*;
use super::strings::*;
use crate::chapters::values::*;
use crate::extensions::laziness::*;
use crate::extensions::literals::*;

funcon! {
    /// The text of a value.
    Funcon ocaml-light-to-string(V: values) : =>strings ~> shown(map( ), false, V)

    /// The text of a value inside others.
    Auxiliary Funcon shown(Around: maps(_, _), Argument: booleans, V: values) : =>strings
        ~> give(followed(V), if-true-else(
            encloses(Around, given),
            "<cycle>",
            shown-by-kind(enclosed(Around, given), Argument, given)))

    /// Whether a value is among those around.
    Auxiliary Funcon encloses(Around: maps(_, _), V: values) : =>booleans
        ~> is-value map-lookup(Around, identity-of(V))

    /// Adds a value to those around.
    Auxiliary Funcon enclosed(Around: maps(_, _), V: values) : =>maps(_, _)
        ~> map-override({identity-of(V) |-> V}, Around)

    /// The texts of values that stand side by side.
    Auxiliary Funcon shown-each(Around: maps(_, _), V*: values*) : =>strings*
        ~> left-to-right-map(shown(Around, false, given), V*)

    /// `shown`, for a value that closes no cycle.
    Auxiliary Funcon shown-by-kind(_: maps(_, _), _: booleans, _: values) : =>strings
    Rule shown-by-kind(_, _, null-value) ~> "()"
    Rule shown-by-kind(_, _, B: booleans) ~> if-true-else(B, "true", "false")
    Rule shown-by-kind(_, Argument, N: integers) ~> signed(Argument, integer-text(N))
    Rule shown-by-kind(_, Argument, sized-integer(N, C))
        ~> signed(Argument, concatenation(integer-text(N), [C]))
    Rule shown-by-kind(_, Argument, F: implemented-floats) ~> signed(Argument, exact-float-text(F))
    Rule shown-by-kind(_, _, C: characters) ~> concatenation("'", escaped-character(C), "'")
    Rule shown-by-kind(_, _, implemented-string(S)) ~> quoted(S)
    Rule shown-by-kind(_, _, function(_)) ~> "<fun>"
    Rule shown-by-kind(_, _, abstract-value(_)) ~> "<abstr>"
    Rule shown-by-kind(_, Argument, byte-array(A))
        ~> applied(Argument, "Bytes.of_string", quoted [array-contents(A)])
    Rule shown-by-kind(Around, Argument, lazy-value(Var)) ~> shown(Around, Argument, assigned(Var))
    Rule shown-by-kind(_, _, thunk(_)) ~> "<lazy>"
    Rule shown-by-kind(Around, Argument, forced(V))
        ~> applied(Argument, "lazy", shown(Around, true, V))
    Rule shown-by-kind(Around, Argument, variant(I, V)) ~> if-true-else(
        is-equal(V, tuple( )),
        constructor-text(I),
        applied(Argument, constructor-text(I), shown(Around, true, V)))
    Rule shown-by-kind(Around, _, tuple(V+))
        ~> concatenation("(", joined(", ", shown-each(Around, V+)), ")")
    Rule shown-by-kind(Around, _, L: lists(_)) ~> concatenation("[",
        joined("; ", list-elements if-true-else(
            is-value continuation-of(L),
            shown-cells(Around, L),
            [shown-each(Around, list-elements(L))])),
        "]")
    Rule shown-by-kind(Around, _, vector(Var*))
        ~> concatenation("[|", joined("; ", shown-each(Around, array-contents vector(Var*))), "|]")
    Rule shown-by-kind(Around, _, Var: variables)
        ~> concatenation("{contents = ", shown(Around, false, assigned(Var)), "}")
    Rule shown-by-kind(Around, _, record(M)) ~> concatenation("{",
        joined("; ", left-to-right-map(
            concatenation(given, " = ", shown(Around, false, select-field(record(M), given))),
            fields-in-order(M))),
        "}")

    /// The texts of the elements of a list that may run into itself.
    Auxiliary Funcon shown-cells(_: maps(_, _), _: lists(_)) : =>lists(strings)
    Rule shown-cells(_, [ ]) ~> [ ]
    Rule shown-cells(Around, [V, V*]) ~> cons(
        shown(Around, false, V),
        give(followed [V*], if-true-else(
            encloses(Around, given), ["<cycle>"], shown-cells(enclosed(Around, given), given))))

    /// A constructor and its argument.
    Auxiliary Funcon applied(Argument: booleans, Name: strings, S: strings) : =>strings
        ~> parenthesised-if(Argument, concatenation(Name, " ", S))

    /// The text of a number, in parentheses if it is a negative argument.
    Auxiliary Funcon signed(Argument: booleans, S: strings) : =>strings
        ~> parenthesised-if(
            and(Argument, or(is-equal(head(S), '-'), is-equal(S, "neg_infinity"))), S)

    /// A text, in parentheses if it needs them.
    Auxiliary Funcon parenthesised-if(B: booleans, S: strings) : =>strings
        ~> if-true-else(B, concatenation("(", S, ")"), S)

    /// The line that reports an uncaught exception.
    Funcon raised-text(V: values) : =>strings
        ~> concatenation("Exception: ", ocaml-light-to-string(V), ".\n")

    /// Prints `name = value` for each binding, and gives the bindings.
    Funcon ocaml-light-define-and-display(Rho: environments) : =>environments
        ~> sequential(
            effect left-to-right-map(
                print concatenation(
                    name-text(given), " = ", ocaml-light-to-string map-lookup(Rho, given), "\n"),
                names-in-order(Rho)),
            Rho)

    /// Prints `- = value`, and binds nothing.
    Funcon ocaml-light-evaluate-and-display(V: values) : =>environments
        ~> sequential(print concatenation("- = ", ocaml-light-to-string(V), "\n"), map( ))

    /// What an item gave: values for names, a type or an exception, a value, or what it raised.
    Datatype item-outcomes ::= defined-item(_: environments) | declared-item(_: environments)
        | evaluated-item(_: values) | raised-item(_: values)

    /// Reports on an item as the toplevel does, and gives its bindings.
    Funcon display-item(_: item-outcomes) : =>environments
    Rule display-item(defined-item(Rho)) ~> ocaml-light-define-and-display(Rho)
    Rule display-item(declared-item(Rho)) ~> Rho
    Rule display-item(evaluated-item(V)) ~> ocaml-light-evaluate-and-display(V)
    Rule display-item(raised-item(V)) ~> sequential(print raised-text(V), map( ))

    /// The names that are bound, alphabetically; an operator goes by its symbol.
    Built-in Funcon names-in-order(_: environments) : =>ids* = names_in_order;

    /// A name as a program writes it.
    Built-in Funcon name-text(_: ids) : =>strings = |name: String| spelled(&name);

    /// `Printexc.to_string`.
    Built-in Funcon exception-text(_: values) : =>strings = super::formats::exception_text;
}

fn symbol(name: &str) -> Option<&str> {
    name.strip_prefix('(')?.strip_suffix(')')
}

/// An identifier as a program writes it.
pub(crate) fn spelled(name: &str) -> String {
    symbol(name).map_or_else(|| name.to_owned(), |symbol| format!("( {symbol} )"))
}

pub(crate) fn names_in_order(bindings: Map) -> Sequence<String> {
    let mut names: Vec<String> = bindings.iter().filter_map(|(name, _)| name.to()).collect();
    names.sort_by(|a, b| symbol(a).unwrap_or(a).cmp(symbol(b).unwrap_or(b)));
    Sequence(names)
}
