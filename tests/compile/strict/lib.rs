//! Every form that the macros generate code for, in a crate that tolerates no warning and
//! knows `funcon-core` by another name. It is also the other crate of the compile tests.

#![forbid(unsafe_code, dead_code)]
#![deny(unused)]
#![deny(warnings, missing_docs, unreachable_pub, unused_qualifications, unused_results)]
#![deny(trivial_casts, rust_2018_idioms, clippy::all, clippy::pedantic, clippy::nursery)]

use semantics::Term;
use semantics::prelude::*;

funcon! {
    Meta-variables T <: values

    /// Something to pay with.
    Datatype coins(T) ::=
        /// The smallest.
        penny
      | roll(_: positive-integers, _: T)
      | { _: characters }
    Alias change = coins

    Type purses ~> lists(coins(_))
    Built-in Type even-integers <: integers = |number: i64| number % 2 == 0;

    Entity rate(_: integers?) |- _ ---> _
    Entity < _, till(_: integers?) > ---> < _, till(_: integers?) >
    Entity _ --alarm(_: values?)-> _
    Entity _ --receipt!(_: values*)-> _
    Entity _ --customer?(_: values*)-> _

    Auxiliary Funcon in-pence(N: integers) : =>integers ~> integer-multiply(N, 100)
    Built-in Funcon halve(_: integers) : =>integers = |number: i64| number / 2;

    /// What a coin is worth.
    Funcon worth(_: coins(_)) : =>integers
    Rule worth(penny) ~> 1
    Rule worth(roll(N, _)) ~> in-pence(N)
    Assert worth(penny) == 1

    Funcon serve : =>null-type
}

rule! {
    is-less(0, N) == true;  N : even-integers
    ------------------------------------------------------------------------------------
    rate(N) |- < serve, till(_?) > --customer?(V), receipt!(V, 3.14159, 'c'), alarm( )->
        < null-value, till(12345678901234567890) >
}

funcon! {
    /// Lists of prices.
    Language "Bills"
    Chapters bills
    Lexis N : number ::= ('0'-'9')+
}

mod bills {
    use semantics::prelude::*;

    funcon! {
        Language "Bills"
        Chapter bills

        Syntax B : bill ::= number | "(" bill ")" | bill "+" bill @sum | "?" Reject "no haggling"
        Precedence left sum
        Rule [[ "(" B ")" ]] : bill = [[ B ]]
        Semantics total[[ _:bill ]] : =>integers
        Rule total[[ N ]] = integer-add(decimal-natural(text(N)), phrase-line)
        Otherwise total[[ B1 "+" B2 ]] = integer-add(total[[ B1 ]], total[[ B2 ]])
    }
}

mod private {
    use semantics::prelude::*;

    funcon! {
        Funcon never-used : =>values ~> { "a" |-> {1}, "b" |-> [ ] }
        Alias nor-this = never-used
    }
}

/// The worth of a roll of coins, and the half of it.
#[must_use]
pub fn roll_worth(count: i64, label: &str) -> Term {
    funcon! {
        Funcon and-half(N: integers) : =>lists(integers) ~> [N, halve N]
    }
    term!(and-half worth roll(#count, tuple(#label, #(count + 1))))
}

/// Two rules for a funcon of the calling crate, which imports the prelude.
#[macro_export]
macro_rules! two_cases {
    ($f:ident, $first:literal, $second:literal) => {
        rule! { $f(_: integers-up-to($first)) ~> $first }
        rule! { $f(_: integers-up-to($second)) ~> $second }
    };
}
