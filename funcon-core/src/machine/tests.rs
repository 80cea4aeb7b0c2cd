//! What the specialiser leaves of a term. `tests/engines` has what the result does.

use super::{Assumptions, Entry, compile, unit_in};
use crate::stepper::State;

/// The names of the instructions for a term that has a given value, less those for errors.
fn instructions(text: &str) -> Vec<String> {
    let entry = Entry { context: Some(State::new().values().to_vec()), has_given: true };
    let code = compile(
        &text.parse().expect("a term"),
        &entry,
        &Assumptions::default(),
        &crate::Limits::default(),
    )
    .expect("code");
    let name = |instruction| format!("{instruction:?}").split(' ').take(1).collect::<String>();
    unit_in(&code).code.iter().map(name).filter(|name| name != "Stuck" && name != "Raise").collect()
}

#[test]
fn a_known_pattern_becomes_direct_tests() {
    let cons = |head: &str, tail: &str| {
        format!(
            "pattern closure if-true-else(is-equal(given, [ ]), fail,
                collateral(match(head given, {head}), match(tail given, {tail})))"
        )
    };
    let pattern =
        cons(r#"pattern-bind "x""#, &cons("pattern-else(1, 2)", r#"pattern-bind "rest""#));
    assert_eq!(
        instructions(&format!(r#"case-match({pattern}, bound "rest")"#)).join(" "),
        "IfWord IfHead Uncons IfLength Uncons IfWord IfWord Rehead Return"
    );
    assert_eq!(
        instructions(r#"case-match(variant("Pair", tuple(0, pattern-bind "x")), bound "x")"#)
            .join(" "),
        "Unpack IfEqual Unpack IfWord Return"
    );
}

#[test]
fn a_known_curried_function_is_inlined() {
    let minus = "curry function abstraction integer-subtract(tuple-elements given)";
    let term = format!(r#"scope({{"-" |-> {minus}}}, apply(apply(bound "-", given), 1))"#);
    assert_eq!(instructions(&term), ["Subtract", "Return"]);
}
