//! Cases, loops and the run of a whole program.
//!
//! Only the match of a case stands inside `else`. So its body is a tail call, and nothing that
//! goes wrong there can be taken for a case that did not apply.

use funcon_core::prelude::*;

use super::channels::*;
use super::display::*;

funcon! {
    /// Takes pairs of a test and a body, then a default. Runs the first body whose test gives
    /// bindings, in their scope.
    Funcon select-case(_: (values=>values)+) : values=>values
    Rule select-case(Default) ~> Default
    Rule select-case(Test, Body, Others+) ~> enter-case(Test, Body, select-case(Others+))

    /// Runs the first computation with the bindings, or the second if there are none.
    Auxiliary Funcon enter-case(_: environments | null-type, _: =>values, _: =>values) : =>values
    Rule enter-case(null-value, _, Y) ~> Y
    Rule enter-case(Rho: environments, X, _) ~> scope(Rho, X)

    /// The bindings from matching the given value, or `null-value`.
    Funcon matching(P: values) : values=>environments | null-type
        ~> else(match(given, P), null-value)

    /// As `matching`, if the guard then holds.
    Funcon matching-when(P: values, Guard: =>booleans) : values=>environments | null-type
        ~> guarded(matching(P), Guard)

    /// Keeps bindings only if the guard holds in their scope.
    Auxiliary Funcon guarded(_: environments | null-type, _: =>booleans)
        : =>environments | null-type
    Rule guarded(null-value, _) ~> null-value
    Rule guarded(Rho: environments, Guard) ~> if-true-else(scope(Rho, Guard), Rho, null-value)

    /// The bindings from matching `V` to `P`, which raises where it does not match.
    Funcon match-or-throw(V: values, P: values, Exception: =>values) : =>environments
        ~> else(match(V, P), throw(Exception))

    /// Gives each integer from the first up to the second to a computation.
    Funcon count-up(M: integers, N: integers, X: integers=>null-type) : =>null-type
        ~> if-true-else(is-less-or-equal(M, N),
            sequential(give(M, X), count-up(integer-add(M, 1), N, X)),
            null-value)

    /// Gives each integer from the first down to the second to a computation.
    Funcon count-down(M: integers, N: integers, X: integers=>null-type) : =>null-type
        ~> if-true-else(is-greater-or-equal(M, N),
            sequential(give(M, X), count-down(integer-subtract(M, 1), N, X)),
            null-value)

    /// Runs definitions, each in the scope of those before it, and then the last computation.
    Funcon scope-items(_: (=>values)+) : =>values
    Rule scope-items(X) ~> X
    Rule scope-items(D, X+) ~> scope(D, scope-items(X+))

    /// An expression as an item, which binds nothing.
    Funcon no-bindings(_: values) : =>environments ~> map( )

    /// The reason for ending a program early, with its exit status. No `try` catches it.
    Datatype exiting ::= exited(_: integers)

    /// Ends the program.
    Funcon exit-with(N: integers) : =>empty-type ~> abrupt(exited(N))

    /// Runs a program. If it raises, says so on standard error and exits with status 2.
    Funcon report-uncaught(X: =>null-type) : =>null-type
        ~> handle-thrown(X, sequential(print standard-error(raised-text(given)), exit-with(2)))
}
