//! The public macros. Each hands `$crate` to its procedural macro, which therefore works
//! wherever this crate is, under any name.

/// Declares funcons, types, entities and languages, and gives their rules.
///
/// Each declared name becomes a public static, `BUSH_SUM` for `bush-sum`, which is
/// imported like any other item. `docs/notation.md` describes the notation.
///
/// ```
/// use funcon_core::prelude::*;
/// use funcon_core::{Outcome, Runner};
///
/// funcon! {
///     /// Binary trees of integers.
///     Datatype bushes ::= twig | fork(_: bushes, _: integers, _: bushes)
///
///     /// Adds up the numbers in a bush.
///     Funcon bush-sum(_: bushes) : =>integers
///     Rule bush-sum(twig) ~> 0
///     Rule bush-sum(fork(L, N, R)) ~> integer-add(bush-sum(L), N, bush-sum(R))
/// }
///
/// let run = Runner::new().run(&term!(bush-sum fork(fork(twig, 1, twig), 2, twig)));
/// assert!(matches!(run.outcome, Outcome::Values(sum) if sum == [term!(3)]));
/// ```
#[macro_export]
macro_rules! funcon {
    ($($notation:tt)*) => { $crate::__private::funcon! { $crate $($notation)* } };
}

/// Gives rules for funcons that are declared elsewhere in the crate.
///
/// The keyword `Rule` may be left off the first.
///
/// ```
/// use funcon_core::prelude::*;
/// use funcon_core::{Outcome, Runner};
///
/// funcon! { Funcon larger(_: integers, _: integers) : =>integers }
///
/// rule! {
///     is-less(M, N) == true
///     ---------------------
///     larger(M, N) ~> N
/// }
/// rule! { larger(M, _) ~> M }
///
/// let run = Runner::new().run(&term!(larger(2, 7)));
/// assert!(matches!(run.outcome, Outcome::Values(result) if result == [term!(7)]));
/// ```
#[macro_export]
macro_rules! rule {
    ($($notation:tt)*) => { $crate::__private::rule! { $crate $($notation)* } };
}

/// Builds a [`Term`](crate::Term), with its names and arities checked at compile time.
///
/// `#name` splices a clone of a Rust variable, and `#(expression)` the value of an
/// expression. Either may be anything that converts into a term: a `Vec` is a list, and
/// the elements of a [`Sequence`](crate::Sequence) become separate arguments.
///
/// ```
/// use funcon_core::prelude::*;
/// use funcon_core::Sequence;
///
/// let numbers = vec![1, 2];
/// assert_eq!(term!(tuple(#numbers, #(3 + 4))), term!(tuple([1, 2], 7)));
/// assert_eq!(term!(tuple(#(Sequence(numbers)))), term!(tuple(1, 2)));
/// ```
#[macro_export]
macro_rules! term {
    ($($notation:tt)*) => { $crate::__private::term! { $crate $($notation)* } };
}

/// The body of a built-in. Being parsed here, a syntax error in it spoils nothing else.
#[doc(hidden)]
#[macro_export]
macro_rules! __native {
    ($body:expr) => {
        |args| $crate::__private::call($body, args)
    };
}

/// A Rust value in a `term!`, parsed here for the same reason.
#[doc(hidden)]
#[macro_export]
macro_rules! __splice {
    ($value:expr) => {
        ::core::convert::Into::<$crate::Term>::into($value)
    };
}
