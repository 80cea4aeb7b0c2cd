//! Tuples: sequences held as one value, with a type for each position.

use crate::prelude::*;

funcon! {
    Meta-variables T* <: values*

    /// Tuples whose components have the types `T*`, in order.
    Datatype tuples(T*) ::= tuple(_: T*)

    /// The components of a tuple, as a sequence.
    Funcon tuple-elements(_: tuples(values*)) : =>values*
    Rule tuple-elements(tuple(V*: values*)) ~> V*

    /// Pairs the components of two tuples, as far as the shorter goes.
    Funcon tuple-zip(_: tuples(values*), _: tuples(values*)) : =>(tuples(values, values))*
    Rule tuple-zip(tuple(V1: values, V1*: values*), tuple(V2: values, V2*: values*))
        ~> (tuple(V1, V2), tuple-zip(tuple(V1*), tuple(V2*)))
    Rule tuple-zip(tuple( ), tuple( )) ~> ( )
    Rule tuple-zip(tuple(_+: values+), tuple( )) ~> ( )
    Rule tuple-zip(tuple( ), tuple(_+: values+)) ~> ( )
}
