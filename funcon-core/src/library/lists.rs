//! Lists: sequences held as one value. `[V1, V2]` is `list(V1, V2)`.

use crate::prelude::*;

funcon! {
    Meta-variables T <: values

    /// Lists whose elements have type `T`.
    Datatype lists(T) ::= list(_: (T)*)
    Assert [V*: values*] == list(V*)

    /// The elements of a list, as a sequence.
    Funcon list-elements(_: lists(T)) : =>(T)*
    Rule list-elements(list(V*: values*)) ~> V*

    /// The empty list.
    Funcon list-nil : =>lists(_)
        ~> [ ]
    Alias nil = list-nil

    /// Puts a value before the elements of a list.
    Funcon list-cons(_: T, _: lists(T)) : =>lists(T)
    Alias cons = list-cons
    Rule list-cons(V: values, [V*: values*]) ~> [V, V*]

    /// The first element, if there is one.
    Funcon list-head(_: lists(T)) : =>(T)?
    Alias head = list-head
    Rule list-head [V: values, _*: values*] ~> V
    Rule list-head [ ] ~> ( )

    /// The list after the first element, if there is one.
    Funcon list-tail(_: lists(T)) : =>(lists(T))?
    Alias tail = list-tail
    Rule list-tail [_: values, V*: values*] ~> [V*]
    Rule list-tail [ ] ~> ( )

    /// The number of elements.
    Funcon list-length(_: lists(T)) : =>natural-numbers
    Rule list-length [V*: values*] ~> length(V*)

    /// Joins lists end to end.
    Funcon list-append(_: (lists(T))*) : =>lists(T)
    Rule list-append([V1*: values*], [V2*: values*]) ~> [V1*, V2*]
    Rule list-append(L1: lists(_), L2: lists(_), L3: lists(_), L*: values*)
        ~> list-append(L1, list-append(L2, L3, L*))
    Rule list-append( ) ~> [ ]
    Rule list-append(L: lists(_)) ~> L
}
