//! Vectors: sequences held as one value, to be read by `index`.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// Vectors whose elements have type `T`.
    Datatype vectors(T) ::= vector(_: (T)*)

    /// The elements of a vector, as a sequence.
    Funcon vector-elements(_: vectors(T)) : =>(T)*
    Rule vector-elements(vector(V*: (T)*)) ~> V*
}
