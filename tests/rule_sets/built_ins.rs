//! The built-ins that rule sets use. They are linked, since a loaded text cannot hold Rust.

use funcon_core::prelude::*;
use funcon_core::{Fault, Sequence, Term};

/// What `trap` panics with. The machine may reach it only where the stepper does.
pub struct Trapped;

fn trap(_: Term) -> Term {
    std::panic::resume_unwind(Box::new(Trapped))
}

funcon! {
    // The host replaces these two before a run.
    Funcon host-result : =>values
    Funcon host-kept : =>values

    Built-in Funcon trap(_: values) : =>values = trap;
    Built-in Funcon same-again(_: values) : =>values = |value: Term| value;
    Built-in Funcon halved(_: integers) : =>integers? = |n: i64| (n % 2 == 0).then_some(n / 2);
    Built-in Funcon up-to(_: integers) : =>integers* = |n: i64| Sequence((0..n.min(4)).collect());
    Built-in Funcon not-two(_: integers) : =>integers
        = |n: i64| if n == 2 { Err(Fault::new("it is two")) } else { Ok(n) };
    Built-in Funcon odd-nan(_: integers) : =>values
        = |n: i64| f64::from_bits(0x7ff8 << 48 | n.cast_unsigned().rotate_right(1));
    Built-in Type evens <: integers = |value: i64| value % 2 == 0;

    // These give terms that are not yet values.
    Built-in Funcon set-of(_: values) : =>sets(_) = |value: Term| term!({#value});
    Built-in Funcon entry-of(_: values) : =>maps(_, _) = |value: Term| term!({"x" |-> #value});
    Built-in Funcon one-more(_: values) : =>integers = |n: Term| term!(integer-add(#n, 1));
    Built-in Funcon shown(_: values) : =>values = |v: Term| term!(sequential(print(#v), #v));
    Built-in Funcon looked-up(_: strings) : =>values = |name: Term| term!(bound(#name));
    Built-in Funcon thrown-up(_: values) : =>values = |value: Term| term!(throw(#value));
    Built-in Funcon with-given(_: values) : =>values = |v: Term| term!(tuple(#v, given));
    Built-in Funcon unpacked(_: values) : =>values = |v: Term| term!(tuple-elements(#v));

    // These give values that the specialiser has not seen made.
    Built-in Funcon code-for(_: strings) : =>values = |name: Term| term!(abstraction(bound(#name)));
    Built-in Funcon code-of(_: values) : =>values = |value: Term| term!(abstraction(#value));
    Built-in Funcon link-to(_: variables) : =>values = |var: Term| term!(link(#var));
}
