//! A user's funcons, with a rule of every shape that the machine tells apart.

use funcon_core::prelude::*;

funcon! {
    /// Gives its argument in a way that hides it from the specialiser.
    Funcon hidden(V: values) : =>values ~> assigned(allocate-initialised-variable(values, V))

    Entity depth(_: natural-numbers?) |- _ ---> _
    Funcon current-depth : =>natural-numbers
    Rule depth( ) |- current-depth ---> 0
    Rule depth(N: natural-numbers) |- current-depth ---> N
    Funcon nested(_: =>values) : =>values
    Rule
        natural-successor(first(N?, 0)) ~> M;  depth(M) |- X ---> X1
        ------------------------------------------------------------
        depth(N?) |- nested(X) ---> nested(X1)
    Rule nested(V: values) ~> V

    Entity < _, tickets(_: natural-numbers?) > ---> < _, tickets(_: natural-numbers?) >
    Funcon next-ticket : =>natural-numbers
    Rule
        natural-successor(first(N?, 0)) ~> M
        ----------------------------------------------------
        < next-ticket, tickets(N?) > ---> < M, tickets(M) >

    Entity < _, trail(_: values*) > ---> < _, trail(_: values*) >
    Funcon leave-mark(_: values) : =>natural-numbers
    Rule < leave-mark(V: values), trail(V*) > ---> < length(V*), trail(V*, V) >

    Entity _ --log!(_: values*)-> _
    Funcon logged(_: values) : =>values
    Rule logged(V: values) --log!(V)-> V

    Entity _ --escaped(_: values?)-> _
    Funcon escape(_: values) : =>empty-type
    Rule escape(V: values) --escaped(V)-> stuck
    Funcon escapable(_: =>values) : =>values
    Rule
        X --escaped( )-> X1
        -------------------------------------------
        escapable(X) --escaped( )-> escapable(X1)
    Rule
        X --escaped(V: integers)-> _;  is-less(V, 3) == true
        ----------------------------------------------------
        escapable(X) --escaped( )-> V
    Rule
        X --escaped(V: values)-> X1
        ----------------------------------------------------------
        escapable(X) --escaped(integer-subtract(V, 1))-> escapable(X1)
    Rule escapable(V: values) ~> V

    /// A signal that the computation survives, and a handler that drops the computation.
    Entity _ --warned(_: values?)-> _
    Funcon warn(_: values) : =>values
    Rule warn(V: values) --warned(V)-> V
    Funcon heed(_: =>values) : =>values
    Rule
        X --warned( )-> X1
        -------------------------------
        heed(X) --warned( )-> heed(X1)
    Rule
        X --warned(V: values)-> _
        -------------------------
        heed(X) --warned( )-> V
    Rule heed(V: values) ~> V

    /// Two congruences, right first.
    Funcon minus(_: =>integers, _: =>integers) : =>integers
    Rule
        Y ---> Y1
        ------------------------------
        minus(X, Y) ---> minus(X, Y1)
    Rule
        X ---> X1
        ------------------------------------------
        minus(X, N: integers) ---> minus(X1, N)
    Rule minus(M: integers, N: integers) ~> integer-subtract(M, N)

    /// A congruence at any position.
    Funcon sum-in-turn(_: (=>integers)*) : =>integers
    Rule
        Y ---> Y1
        -----------------------------------------------------------------
        sum-in-turn(V*: values*, Y, Z*) ---> sum-in-turn(V*, Y1, Z*)
    Rule sum-in-turn(V*: values*) ~> integer-add(V*)

    /// A loop that is not a tail call.
    Funcon sum-down(N: integers, X: integers=>integers) : =>integers
        ~> if-true-else(is-less(N, 1), 0, integer-add(give(N, X), sum-down(integer-subtract(N, 1), X)))

    /// A recursion whose computation grows.
    Funcon doubled(N: integers, X: =>integers) : =>integers
        ~> if-true-else(is-less(N, 1), X, doubled(integer-subtract(N, 1), integer-add(X, X)))

    /// A loop whose environment grows.
    Funcon shadowing(N: integers, X: =>integers) : =>integers
        ~> if-true-else(is-less(N, 1), X, scope(bind-value("a", N), shadowing(integer-subtract(N, 1), X)))

    /// A premise that is recursive, and that can be stuck.
    Funcon halvings(_: values) : =>integers
    Rule halvings(0) ~> 0
    Rule
        integer-modulo(N, 2) == 0;  halvings(integer-divide(N, 2)) ~> M
        ---------------------------------------------------------------
        halvings(N: integers) ~> integer-add(M, 1)
    Rule halvings(1) ~> 0
    Funcon halvings-or(_: values, _: integers) : =>integers
    Rule
        halvings(V) ~> N
        ----------------------------
        halvings-or(V: values, _) ~> N
    Rule halvings-or(_, N: integers) ~> N

    /// Promises one value, and gives a sequence.
    Funcon every-other(_: values*) : =>values
    Rule every-other( ) ~> ( )
    Rule every-other(V: values) ~> V
    Rule every-other(V: values, _: values, V*: values*) ~> (V, every-other(V*))

    Funcon last-or(_: values, _: values*) : =>values
    Rule last-or(_, _*, V) ~> V
    Rule last-or(V) ~> V

    /// A search among splits, with a variable that occurs twice.
    Funcon first-repeated(_: values*) : =>values
    Rule first-repeated(_*, V, _*, V, _*) ~> V
    Rule first-repeated(_*) ~> 0
}
