//! Long sequences need no depth, and deep runs take the stepper linear time.

use funcon_core::Limits;

use crate::{check, limits};

fn recursion(body: &str, argument: u32) -> String {
    format!(
        r#"scope(recursive({{"f"}}, bind("f", function closure {body})), apply(bound "f", {argument}))"#
    )
}

/// Adds 1 to `base` at each of so many levels.
fn descent(base: &str, levels: u32) -> String {
    let deeper = r#"handle-thrown(int-add(1, apply(bound "f", int-sub(given, 1))), throw given)"#;
    recursion(&format!("if-true-else(is-equal(given, 0), {base}, {deeper})"), levels)
}

#[test]
fn a_long_sequence_does_not_meet_the_depth_limit() {
    let cases = [
        ("integer-add integer-sequence(1, 500)", "125250"),
        ("length n-of(500, 0)", "500"),
        ("first-n(2, reverse first-n(400, integer-sequence(1, 500)))", "(400, 399)"),
        ("is-in(500, integer-sequence(1, 500))", "true"),
        ("length intersperse(0, integer-sequence(1, 500))", "999"),
        ("index(500, left-to-right-repeat(given, 1, 500))", "500"),
        ("left-to-right-filter(is-less(499, given), integer-sequence(1, 500))", "500"),
        ("index(499, interleave-repeat(given, 1, 500))", "499"),
        ("fold-right(int-add tuple-elements given, 0, integer-sequence(1, 500))", "125250"),
    ];
    check(limits(|it| it.depth = 30), &cases);
}

#[test]
fn a_sequence_too_long_is_refused_at_once() {
    let refusal = "a value would pass the size limit of 50000000";
    check(Limits::default(), &[("integer-sequence(1, 99999999999)", refusal)]);
}

#[test]
fn endless_recursion_soon_meets_the_depth_limit() {
    let endless = recursion(r#"integer-add(1, apply(bound "f", given))"#, 0);
    check(
        limits(|it| it.depth = 20_000),
        &[(endless, "recursion reached the depth limit of 20000")],
    );
}

#[test]
fn a_deep_run_has_the_outcome_of_a_shallow_one() {
    let counter = "give(allocate-initialised-variable(values, 1), \
        sequential(assign(given, 7), assigned given))";
    let cases = [
        (descent("0", 600), "600"),
        (descent(counter, 600), "607"),
        (descent("handle-thrown(throw 5, given)", 600), "605"),
        (format!("handle-thrown({}, given)", descent("throw 9", 100)), "9"),
        (descent("not 1", 1000), "stuck at not(1)"),
    ];
    check(Limits::default(), &cases);
}

#[test]
fn a_value_that_doubles_meets_the_memory_limit() {
    let body = "apply(bound \"f\", [list-elements given, list-elements given, 0])";
    let doubling = recursion(body, 0).replace("\"f\", 0))", "\"f\", [0]))");
    let mut runner = funcon_core::Runner::new().engine(funcon_core::Engine::Stepper);
    runner = runner.limits(limits(|it| it.memory = 1 << 20));
    let outcome = runner.run(&crate::read(&doubling)).outcome;
    assert_eq!(crate::shown(&outcome), "the run reached the memory limit of 1048576 bytes");
}

#[test]
fn a_congruence_that_looks_at_its_argument_sees_every_step() {
    for pattern in ["[_: unless-rewrites(X)]", "[_] : lists(unless-rewrites(X))"] {
        let rules = format!(
            "Funcon unless-rewrites(_: =>values) : =>types
            Rule X ~> _: values ---- unless-rewrites(X) ~> empty-type
            Rule unless-rewrites(_) ~> values
            Funcon wary(_: =>values) : =>values
            Rule X ---> X1 ---- given-value({pattern}) |- wary(X) ---> wary(X1)
            Rule wary(V: values) ~> V
            Rule wary(_) ~> 0"
        );
        let at_depth = |n| format!("give([7], {} wary list-length given)", "int-add ".repeat(n));
        let load_and_check = move || {
            funcon_core::__private::load(&rules).unwrap();
            check(Limits::default(), &[(at_depth(0), "0"), (at_depth(100), "0")]);
        };
        std::thread::spawn(load_and_check).join().unwrap();
    }
}

#[test]
fn a_long_map_or_filter_tries_no_splits() {
    let over = |funcon| (format!("length {funcon}(true, integer-sequence(1, 3000))"), "3000");
    check(Limits::default(), &["left-to-right-map", "left-to-right-filter"].map(over));
}
