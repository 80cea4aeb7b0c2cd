//! Trees with a value at every node, and forests, which are sequences of trees.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// A value of type `T` above any number of branches.
    Datatype trees(T) ::= tree(_: T, _: (trees(T))*)

    /// The value at the root.
    Funcon tree-root-value(_: trees(T)) : =>T
    Rule tree-root-value tree(V: T, _*: (trees(T))*) ~> V

    /// The branches below the root.
    Funcon tree-branch-sequence(_: trees(T)) : =>(trees(T))*
    Rule tree-branch-sequence tree(_: T, B*: (trees(T))*) ~> B*

    /// The values from the root down. Fails if the tree forks.
    Funcon single-branching-sequence(_: trees(T)) : =>(T)+
    Rule single-branching-sequence tree(V: T) ~> V
    Rule single-branching-sequence tree(V: T, B: trees(T))
        ~> left-to-right(V, single-branching-sequence B)
    Rule single-branching-sequence tree(_: T, _: trees(T), _+: (trees(T))+) ~> fail

    /// The value at the root of each tree.
    Funcon forest-root-value-sequence(_: (trees(T))*) : =>(T)*
    Rule forest-root-value-sequence(B: trees(T), B*: values*)
        ~> (tree-root-value B, forest-root-value-sequence B*)
    Rule forest-root-value-sequence( ) ~> ( )

    /// The branches below the root of each tree.
    Funcon forest-branch-sequence(_: (trees(T))*) : =>(trees(T))*
    Rule forest-branch-sequence(B: trees(T), B*: values*)
        ~> (tree-branch-sequence B, forest-branch-sequence B*)
    Rule forest-branch-sequence( ) ~> ( )

    /// Every value in the trees, each root before its branches.
    Funcon forest-value-sequence(_: (trees(T))*) : =>(T)*
    Rule forest-value-sequence(tree(V: T, B1*: values*), B2*: values*)
        ~> (V, forest-value-sequence B1*, forest-value-sequence B2*)
    Rule forest-value-sequence( ) ~> ( )
}
