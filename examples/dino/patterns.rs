//! The pattern funcons that Dino needs and Funcons-beta lacks.
//!
//! The parts of a compound pattern are computations. Each is evaluated when its turn comes, with
//! the variables that the earlier parts bound, so `[n, n : x]` takes its count from the vector.

use funcon_core::prelude::*;

use crate::values::*;

funcon! {
    /// Matches what is equal to `V` after Dino's conversions.
    Funcon pattern-equal(V: values) : =>patterns
        ~> pattern abstraction sequential(check-true equals(given, V), map( ))

    /// A part of a vector, table or object pattern.
    Datatype parts ::=
        /// So many equal elements, which match the pattern.
        repeated(_: integers, _: patterns)
        /// So many elements of any kind.
        | skipped(_: integers)
        /// An entry whose value matches the pattern.
        | keyed(_: values, _: patterns)
        /// Whatever is left.
        | others
        /// Nothing is left.
        | no-more

    /// Matches a vector whose elements the parts use up.
    Funcon pattern-vector(X*: (=>parts)*) : =>patterns
        ~> pattern closure match-elements(checked cast-to-type(given, lists(_)), X*, no-more)

    /// Matches elements against the first part, and those that are left against the others.
    Funcon match-elements(_: lists(values), _: parts, _: (=>parts)*) : =>environments
    Rule match-elements(_: lists(_), others, _*) ~> map( )
    Rule match-elements([], no-more) ~> map( )
    Rule match-elements([_, _*], no-more) ~> fail
    Rule
        is-less-or-equal(N, 0) == true
        ------------------------------------------------------------------------
        match-elements(L: lists(_), repeated(N, _), X+) ~> match-elements(L, X+)
    Rule
        is-greater(N, 0) == true
        ------------------------------------------------------------------------
        match-elements([V*], repeated(N, P), X+)
            ~> sequential(
                check-true is-less-or-equal(N, length V*),
                accumulate(
                    match(common-value(first-n(N, V*)), P),
                    match-elements([drop-first-n(N, V*)], X+)))
    Rule match-elements([V*], skipped(N), X+)
        ~> sequential(
            check-true is-less-or-equal(N, length V*),
            match-elements([drop-first-n(if-true-else(is-less(N, 0), 0, N), V*)], X+))

    /// The first of some values. Fails unless the others are equal to it.
    Funcon common-value(_: values, _: values*) : =>values
    Rule common-value(V: values, W*: values*)
        ~> sequential(check-true all-equal(V, [W*]), V)

    /// Whether each element of a list is equal to a value.
    Funcon all-equal(_: values, _: lists(values)) : =>booleans
    Rule all-equal(_: values, []) ~> true
    Rule all-equal(V: values, [W, W*]) ~> if-true-else(equals(V, W), all-equal(V, [W*]), false)

    /// Matches a table whose keys the parts name.
    Funcon pattern-table(X*: (=>parts)*) : =>patterns
        ~> pattern closure match-entries(checked cast-to-type(given, maps(_, _)), { }, X*, no-more)

    /// Matches a table, of which some keys have been seen, against the parts that are left.
    Funcon match-entries(_: maps(_, _), _: sets(values), _: parts, _: (=>parts)*) : =>environments
    Rule match-entries(_: maps(_, _), _: sets(_), others, _*) ~> map( )
    Rule match-entries(M: maps(_, _), Seen: sets(_), no-more)
        ~> sequential(check-true is-equal(dom M, Seen), map( ))
    Rule match-entries(M: maps(_, _), Seen: sets(_), keyed(K, P), X+)
        ~> accumulate(match(checked map-lookup(M, K), P), match-entries(M, set-insert(K, Seen), X+))

    /// Matches an instance of a class, or of a class that uses it.
    Funcon pattern-object(C: values, X*: (=>parts)*) : =>patterns
        ~> pattern closure match-elements(parameter-values(C, given), X*, no-more)

    /// An object's values for the parameters of a class. Fails unless it is of that class.
    Funcon parameter-values(_: values, _: values) : =>lists(values)
    Rule parameter-values(dino-class(I, [P*], _), instance(C, [V*]))
        ~> sequential(
            check-true is-in-set(I, ancestry C),
            check-true is-less-or-equal(length P*, length V*),
            [first-n(length P*, V*)])
    Rule parameter-values(_: dino-classes, _: ~instances) ~> fail
    Rule parameter-values(_: ~dino-classes, _: values) ~> raise "callop"
}
