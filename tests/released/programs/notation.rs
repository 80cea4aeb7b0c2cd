//! The declarations of the README and of the page on notation, with their command.

use funcon_core::prelude::*;

funcon! {
    /// Binary trees of integers.
    Datatype bushes ::= twig | fork(_: bushes, _: integers, _: bushes)

    /// Adds up the numbers in a bush.
    Funcon bush-sum(_: bushes) : =>integers
    Rule bush-sum(twig) ~> 0
    Rule bush-sum(fork(L, N, R)) ~> integer-add(bush-sum(L), N, bush-sum(R))
}

funcon! {
    /// Matches the integers from the first bound to the second.
    Funcon pattern-range(_: integers, _: integers) : =>patterns
    Rule pattern-range(Low: integers, High: integers)
        ~> pattern-type bounded-integers(Low, High)
}

funcon! {
    Entity depth(_: natural-numbers?) |- _ ---> _
    Funcon nested(_: =>T) : =>T
    Rule nested(V: T) ~> V
    Funcon how-deep : =>natural-numbers
    Rule depth(N) |- how-deep ---> N
    Alias deepness = how-deep
}

rule! {
    natural-successor(first(N?, 0)) ~> M;  depth(M) |- X ---> X1
    ------------------------------------------------------------
    depth(N?) |- nested(X) ---> nested(X1)
}

funcon! {
    Built-in Funcon halve(_: integers) : =>integers? = |n: i64| (n % 2 == 0).then_some(n / 2);
    Built-in Type multiples(_: integers) <: integers = |value: i64, of: i64| value.checked_rem(of) == Some(0);
}

funcon! {
    Assert bush-sum(fork(twig, N: integers, twig)) == N
}

fn main() -> std::process::ExitCode {
    funcon_core::cli::main()
}
