//! `benches/rewriting/peano.maude`, with one rule for each equation.

use funcon_core::prelude::*;

funcon! {
    Datatype nums ::= z | s(_: nums)
    Datatype num-lists ::= empty | more(_: nums, _: num-lists)
    Datatype truths ::= yes | no

    Funcon plus(_: nums, _: nums) : =>nums
    Rule plus(z, N) ~> N
    Rule plus(s(M), N) ~> s(plus(M, N))

    Funcon times(_: nums, _: nums) : =>nums
    Rule times(z, _) ~> z
    Rule times(s(M), N) ~> plus(N, times(M, N))

    Funcon fib(_: nums) : =>nums
    Rule fib(z) ~> z
    Rule fib(s(z)) ~> s(z)
    Rule fib(s(s(N))) ~> plus(fib(s(N)), fib(N))

    Funcon even(_: nums) : =>truths
    Rule even(z) ~> yes
    Rule even(s(z)) ~> no
    Rule even(s(s(N))) ~> even(N)

    Funcon below(_: nums, _: nums) : =>truths
    Rule below(_, z) ~> no
    Rule below(z, s(_)) ~> yes
    Rule below(s(M), s(N)) ~> below(M, N)

    Funcon down(_: nums) : =>num-lists
    Rule down(z) ~> empty
    Rule down(s(N)) ~> more(N, down(N))

    Funcon join(_: num-lists, _: num-lists) : =>num-lists
    Rule join(empty, K) ~> K
    Rule join(more(N, L), K) ~> more(N, join(L, K))

    Funcon flip(_: num-lists) : =>num-lists
    Rule flip(empty) ~> empty
    Rule flip(more(N, L)) ~> join(flip(L), more(N, empty))

    Funcon insert(_: nums, _: num-lists) : =>num-lists
    Funcon place(_: truths, _: nums, _: nums, _: num-lists) : =>num-lists
    Rule insert(M, empty) ~> more(M, empty)
    Rule insert(M, more(N, L)) ~> place(below(N, M), M, N, L)
    Rule place(yes, M, N, L) ~> more(N, insert(M, L))
    Rule place(no, M, N, L) ~> more(M, more(N, L))

    Funcon sorted(_: num-lists) : =>num-lists
    Rule sorted(empty) ~> empty
    Rule sorted(more(N, L)) ~> insert(N, sorted(L))

    Funcon front(_: num-lists) : =>nums
    Rule front(more(N, _)) ~> N

    Funcon five : =>nums ~> s(s(s(s(s(z)))))
    Funcon ten : =>nums ~> plus(five, five)
}
