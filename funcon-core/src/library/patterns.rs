//! Patterns: values that, matched against another value, bind names or fail.
//!
//! A simple pattern holds a computation that is given the value. Any other value is a
//! structured pattern: it matches values of the same shape, part by part.

use crate::prelude::*;

funcon! {
    /// Simple patterns.
    Datatype patterns ::= pattern(_: abstractions(values => environments))

    /// Matches anything, and binds nothing.
    Funcon pattern-any : =>patterns
        ~> pattern(abstraction(map( )))

    /// Matches anything, and binds `I` to it.
    Funcon pattern-bind(I: identifiers) : =>patterns
        ~> pattern(abstraction(bind-value(I, given)))

    /// Matches the values of type `T`, and binds nothing.
    Funcon pattern-type(T: types) : =>patterns
        ~> pattern(abstraction(if-true-else(is-in-type(given, T), map( ), fail)))

    /// Matches what either pattern matches. The first match gives the bindings.
    Funcon pattern-else(_: values, _: values) : =>patterns
    Rule pattern-else(P1: values, P2: values)
        ~> pattern(abstraction(else(match(given, P1), match(given, P2))))

    /// Matches what both patterns match, unless they bind the same identifier.
    Funcon pattern-unite(_: values, _: values) : =>patterns
    Rule pattern-unite(P1: values, P2: values)
        ~> pattern(abstraction(collateral(match(given, P1), match(given, P2))))
}

funcon! {
    /// Matches a value against a pattern, and gives the bindings or fails. A map matches only
    /// a map with the same keys.
    Funcon match(_: values, _: values) : =>environments
    Rule match(V: values, pattern(abstraction(X))) ~> give(V, X)
    Rule
        I2 =/= "pattern"
        -----------------------------------------------------
        match(datatype-value(I1: identifiers, V1*: values*),
              datatype-value(I2: identifiers, V2*: values*))
            ~> sequential(
                check-true(is-equal(I1, I2)),
                check-true(is-equal(length V1*, length V2*)),
                collateral(interleave-map(
                    match(tuple-elements(given)),
                    tuple-zip(tuple(V1*), tuple(V2*)))))
    Rule
        dom(M2) == { }
        ---------------------------------------------------------
        match(M1: maps(_, _), M2: maps(_, _))
            ~> if-true-else(is-equal(dom(M1), { }), map( ), fail)
    Rule
        dom(M2) =/= { };  some-element(dom(M2)) ~> K
        -------------------------------------------------------------
        match(M1: maps(_, _), M2: maps(_, _))
            ~> if-true-else(
                is-in-set(K, dom(M1)),
                collateral(
                    match(map-lookup(M1, K), map-lookup(M2, K)),
                    match(map-delete(M1, {K}), map-delete(M2, {K}))),
                fail)
    // The published tests match inside abstractions, which the published rules do not.
    Rule
        Y ~> (P: patterns);  X ~> (V: values)
        ----------------------------------------------------
        match(abstraction(X), abstraction(Y)) ~> match(V, P)
    Rule
        P : ~(datatype-values | maps(_, _))
        -------------------------------------------------------------------------
        match(V: values, P: values) ~> if-true-else(is-equal(V, P), map( ), fail)
    Rule
        I =/= "pattern"
        -------------------------------------------------------------------------------
        match(_: ~datatype-values, datatype-value(I: identifiers, _*: values*)) ~> fail
    Rule match(_: ~maps(_, _), _: maps(_, _)) ~> fail

    /// Like `match`, but a map may have keys that the pattern does not mention.
    Funcon match-loosely(_: values, _: values) : =>environments
    Rule match-loosely(V: values, pattern(abstraction(X))) ~> give(V, X)
    Rule
        I2 =/= "pattern"
        ------------------------------------------------------------
        match-loosely(datatype-value(I1: identifiers, V1*: values*),
                      datatype-value(I2: identifiers, V2*: values*))
            ~> sequential(
                check-true(is-equal(I1, I2)),
                check-true(is-equal(length V1*, length V2*)),
                collateral(interleave-map(
                    match-loosely(tuple-elements(given)),
                    tuple-zip(tuple(V1*), tuple(V2*)))))
    Rule
        dom(M2) == { }
        ------------------------------------------------------
        match-loosely(_: maps(_, _), M2: maps(_, _)) ~> map( )
    Rule
        dom(M2) =/= { };  some-element(dom(M2)) ~> K
        ---------------------------------------------------------------------
        match-loosely(M1: maps(_, _), M2: maps(_, _))
            ~> if-true-else(
                is-in-set(K, dom(M1)),
                collateral(
                    match-loosely(map-lookup(M1, K), map-lookup(M2, K)),
                    match-loosely(map-delete(M1, {K}), map-delete(M2, {K}))),
                fail)
    Rule
        P : ~(datatype-values | maps(_, _))
        ---------------------------------------------------------------------------------
        match-loosely(V: values, P: values) ~> if-true-else(is-equal(V, P), map( ), fail)
    Rule
        I =/= "pattern"
        ---------------------------------------------------------------------------------------
        match-loosely(_: ~datatype-values, datatype-value(I: identifiers, _*: values*)) ~> fail
    Rule match-loosely(_: ~maps(_, _), _: maps(_, _)) ~> fail
}

funcon! {
    Meta-variables T <: values

    /// Matches the given value against a pattern, and runs a computation with the bindings.
    Funcon case-match(_: values, _: =>T) : =>T
    Rule case-match(P: values, X) ~> scope(match(given, P), X)

    /// Like `case-match`, by `match-loosely`.
    Funcon case-match-loosely(_: values, _: =>T) : =>T
    Rule case-match-loosely(P: values, X) ~> scope(match-loosely(given, P), X)

    /// The contents of the given value. Fails unless that is a variant with this identifier.
    Funcon case-variant-value(_: identifiers) : =>values
    Rule case-variant-value(I: identifiers)
        ~> case-match(variant(I, pattern-any), variant-value(given))
}
