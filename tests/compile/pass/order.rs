//! The rules that macros make are tried as if the macros were written out. In each funcon here,
//! the rule that is written `n`th gives `n`, and takes the numbers up to `n`.

use funcon_core::prelude::*;

use super::assert_results;

macro_rules! case {
    ($f:ident, $n:literal) => {
        rule! { $f(_: integers-up-to($n)) ~> $n }
    };
}

macro_rules! third {
    ($f:ident) => {
        rule! { $f(_: integers-up-to(3)) ~> 3 }
    };
}

macro_rules! nested {
    ($f:ident) => {
        case!($f, 1);
        rule! { $f(_: integers-up-to(2)) ~> 2 }
        third!($f);
        funcon! { Rule $f(_) ~> 4 }
    };
}

macro_rules! in_pairs {
    ($f:ident: $($first:literal $second:literal),*) => {$(
        rule! { $f(_: integers-up-to($first)) ~> $first }
        rule! { $f(N: integers-up-to($second)) ~> $second }
    )*};
}

macro_rules! around_a_call {
    ($($first:literal $second:literal $third:literal),*) => {$(
        rule! { surrounds(_: integers-up-to($first)) ~> $first }
        case!(surrounds, $second);
        rule! { surrounds(N: integers-up-to($third)) ~> $third }
    )*};
}

macro_rules! either {
    ($($(a $a:literal)? $(b $b:literal)?),*) => {$(
        $(rule! { chooses(_: integers-up-to($a)) ~> $a })?
        $(rule! { chooses(N: integers-up-to($b)) ~> $b })?
    )*};
}

/// rustc puts off the calls in the module, and not those before it.
macro_rules! partly_late {
    () => {
        funcon! { Funcon mixes(_: integers) : =>integers }
        rule! { mixes(_: integers-up-to(1)) ~> 1 }
        rule! { mixes(_: integers-up-to(2)) ~> 2 }
        mod partly {
            use funcon_core::prelude::*;

            use super::MIXES;
            rule! { mixes(_: integers-up-to(3)) ~> 3 }
            rule! { mixes(_: integers-up-to(4)) ~> 4 }
        }
    };
}

macro_rules! last_to_first {
    ($f:ident:) => {};
    ($f:ident: $n:literal $($rest:literal)*) => {
        last_to_first!($f: $($rest)*);
        case!($f, $n);
    };
}

macro_rules! swapped {
    ({ $($second:tt)* } { $($first:tt)* }) => {
        rule! { $($first)* }
        rule! { $($second)* }
    };
}

/// rustc has to put off these calls until it has resolved the `use`.
macro_rules! module {
    ($($first:literal $second:literal),*) => {
        mod late {
            use funcon_core::prelude::*;
            funcon! { Funcon put-off(_: integers) : =>integers }
            $(
                rule! { put-off(_: integers-up-to($first)) ~> $first }
                rule! { put-off(N: integers-up-to($second)) ~> $second }
            )*
        }
    };
}

funcon! {
    Funcon calls(_: integers) : =>integers
    Funcon nests(_: integers) : =>integers
    Funcon repeats(_: integers) : =>integers
    Funcon surrounds(_: integers) : =>integers
    Funcon chooses(_: integers) : =>integers
    Funcon recurs(_: integers) : =>integers
    Funcon swaps(_: integers) : =>integers
    Funcon borrows(_: integers) : =>integers
}

case!(calls, 1);
rule! { calls(_: integers-up-to(2)) ~> 2 }
third!(calls);
case!(calls, 4);

nested!(nests);
in_pairs!(repeats: 1 2, 3 4);
around_a_call!(1 2 3, 4 5 6);
either!(b 1, a 2);
either!(b 3, a 4 b 5);
partly_late!();
last_to_first!(recurs: 4 3 2 1);
swapped!({ swaps(_: integers-up-to(3)) ~> 3  Rule swaps(_) ~> 4 } { swaps(1) ~> 1  Rule swaps(2) ~> 2 });
module!(1 2, 3 4);

strict::two_cases!(borrows, 1, 2);
third!(borrows);
strict::two_cases!(borrows, 4, 5);

#[test]
fn rules_come_in_the_order_of_the_calls_that_make_them() {
    let funcons = "calls nests repeats surrounds chooses mixes recurs swaps put-off borrows";
    for funcon in funcons.split(' ') {
        let term = format!("[{funcon} 1, {funcon} 2, {funcon} 3, {funcon} 4]");
        assert_results(&[(term.parse().unwrap(), "[1, 2, 3, 4]")]);
    }
}
