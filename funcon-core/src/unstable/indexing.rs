//! Indexing: numbering values in the order that they are met.

use crate::prelude::*;

funcon! {
    /// The values numbered so far.
    Entity < _, value-index(_: ground-values*) > ---> < _, value-index(_: ground-values*) >

    /// Forgets every index.
    Funcon initialise-index : =>null-type
    Rule < initialise-index, value-index(_*) > ---> < null-value, value-index( ) >

    /// Gives a value the next index, from 1 up, even if it has one already.
    Funcon allocate-index(_: ground-values) : =>natural-numbers
    Rule < allocate-index(V: ground-values), value-index(V*) >
        ---> < length(V*, V), value-index(V*, V) >

    /// The value with an index, if there is one.
    Funcon lookup-index(_: natural-numbers) : =>ground-values?
    Rule < lookup-index(N: natural-numbers), value-index(V*) >
        ---> < index(N, V*), value-index(V*) >
}
