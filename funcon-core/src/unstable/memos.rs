//! Memos: values that are computed once and then found by a key.

use crate::prelude::*;

funcon! {
    /// The value remembered for each key.
    Entity < _, memo-map(_: maps(ground-values, values)) >
        ---> < _, memo-map(_: maps(ground-values, values)) >

    /// Runs a computation with nothing remembered. The other memo funcons need this around them.
    Funcon initialise-memos(_: =>values) : =>values
    Rule < initialise-memos(X), memo-map(_?) > ---> < X, memo-map(map( )) >

    /// The value remembered for `K`. If there is none, `X` computes it first.
    Funcon memo-value(K: ground-values, X: =>values) : =>values
        ~> else(
            memo-value-recall(K),
            give(X, sequential(
                else(initialise-memo-value(K, given), null-value),
                memo-value-recall(K))))

    /// Remembers a value for a key, and fails if the key has one already.
    Funcon initialise-memo-value(_: ground-values, _: values) : =>null-type
    Rule
        map-unite(M, {K |-> V}) ~> M1
        -------------------------------------------------------------------
        < initialise-memo-value(K: ground-values, V: values), memo-map(M) >
            ---> < null-value, memo-map(M1) >
    Rule
        map-unite(M, {K |-> V}) ~> ( )
        -------------------------------------------------------------------
        < initialise-memo-value(K: ground-values, V: values), memo-map(M) >
            ---> < fail, memo-map(M) >

    /// The value remembered for a key. Fails if there is none.
    Funcon memo-value-recall(_: ground-values) : =>values
    Rule
        lookup(M, K) ~> V
        ----------------------------------------------------------------------------
        < memo-value-recall(K: ground-values), memo-map(M) > ---> < V, memo-map(M) >
    Rule
        lookup(M, K) ~> ( )
        -------------------------------------------------------------------------------
        < memo-value-recall(K: ground-values), memo-map(M) > ---> < fail, memo-map(M) >
}
