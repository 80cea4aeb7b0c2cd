//! One loop, twice: on a user's own entities, and on the library's.

use funcon_core::prelude::*;

funcon! {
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

    Entity _ --escaped(_: values?)-> _
    Funcon escape(_: values) : =>empty-type
    Rule escape(V: values) --escaped(V)-> stuck
    Funcon escapable(_: =>values) : =>values
    Rule
        X --escaped( )-> X1
        -------------------------------------------
        escapable(X) --escaped( )-> escapable(X1)
    Rule
        X --escaped(V: values)-> _
        -----------------------------
        escapable(X) --escaped( )-> V
    Rule escapable(V: values) ~> V

    /// Each turn deepens the context, counts, and signals the sum to a handler.
    Funcon loop-on-own-entities(Turns: integers) : =>null-type
        ~> while-true(
            is-less(escapable nested escape integer-add(next-ticket, current-depth), Turns),
            null-value)

    Funcon loop-on-the-library(Turns: integers) : =>null-type
        ~> scope(bind-value("count", allocate-initialised-variable(integers, 0)), give(0, while-true(
            is-less(
                handle-thrown(
                    give(natural-successor(given), sequential(
                        assign(bound "count", natural-successor assigned bound "count"),
                        throw integer-add(assigned bound "count", given))),
                    given),
                Turns),
            null-value)))
}
