//! Abstractions: computations held as values. Functions, thunks and patterns are made of them.

use crate::prelude::*;

funcon! {
    Meta-variables T, T1 <: values

    /// Values that hold a computation. The type of that computation is not tested.
    Built-in Type abstractions(_: computation-types)

    /// Holds a computation without running it. It will see the bindings of the place where it runs.
    Built-in Funcon abstraction(_: (T1)? => T) : abstractions((T1)? => T)

    /// Holds a computation together with the current bindings.
    Funcon closure(_: (T1)? => T) : =>abstractions((T1)? => T)
    Rule environment(Rho) |- closure(X) ---> abstraction(closed(scope(Rho, X)))

    /// Runs the computation that an abstraction holds.
    Funcon enact(_: abstractions((T1)? => T)) : (T1)? => T
    Rule enact(abstraction(X)) ~> X
}
