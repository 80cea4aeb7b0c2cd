use funcon_core::{Engine, Limits, Runner, Source};

use crate::{DINO, bindings, translate};

/// Each case is `pattern ~ value => answer`, and runs on both engines.
fn check(cases: &str) {
    let declarations = Source::new("trees.d", include_str!("trees.d"));
    for case in cases.trim().lines().map(str::trim) {
        let (question, expected) = case.split_once(" =>").unwrap();
        let (pattern, value) = question.split_once(" ~ ").unwrap();
        for engine in [Engine::Machine, Engine::Stepper] {
            let term = translate(&declarations, pattern, value, &Limits::default());
            let answer = match term.map(|term| bindings(&term, Runner::new().engine(engine))) {
                Ok(Ok(Some(bindings))) => bindings
                    .iter()
                    .map(|(name, value)| format!("{name} = {value}"))
                    .collect::<Vec<_>>()
                    .join("; "),
                Ok(Ok(None)) => "no match".to_owned(),
                Ok(Err(error)) => format!("{error:?}").split('`').nth(1).unwrap().to_owned() + "!",
                Err(error) => format!("{}: {}", error.span().unwrap(), error.message()),
            };
            assert_eq!(answer, expected.trim(), "{case} on {engine:?}");
        }
    }
}

#[test]
fn every_phrase_has_a_translation() {
    assert_eq!(DINO.uncovered(), []);
}

#[test]
fn a_name_binds_and_any_other_expression_compares() {
    check(
        r#"
        _ ~ nil =>
        three ~ 'x' => three = 'x'
        (three) ~ 3 =>
        (three) ~ 4 => no match
        three * 2 - 1 ~ 5 =>
        nil ~ 0 => no match
        10 ~ 10.0 =>
        10 ~ "10" =>
        "a" ~ 'a' =>
        'a' ~ 97 =>
        ([10]) ~ [10.0] => no match
        (leaf (1)) ~ leaf (1) =>
    "#,
    );
}

#[test]
fn a_vector_pattern_uses_up_the_elements() {
    check(
        r#"
        [] ~ [] =>
        [] ~ [0] => no match
        [x] ~ tab [0 : 1] => no match
        [y, [x, _]] ~ [1, [2, 3]] => x = 2; y = 1
        [x, y] ~ [1] => no match
        [x, ...] ~ "hey" => x = 'h'
        [x, ...] ~ [] => no match
        [x, x] ~ [4, 5] => x = 5
        [x, (x)] ~ [4, 4] => x = 4
        [x, (x)] ~ [4, 5] => no match
    "#,
    );
}

#[test]
fn a_count_takes_that_many_equal_elements() {
    check(
        r#"
        [three : x, y] ~ [3 : 8, 9] => x = 8; y = 9
        [three : x] ~ [8, 8, 9] => no match
        [three : x] ~ [8, 8] => no match
        [three : _] ~ [7, 8, 9] =>
        [three : _] ~ [7, 8] => no match
        [2 : [x, _]] ~ [[1, 2], [1, 2]] => x = 1
        [2 : [x, _]] ~ [[1, 2], [1, 3]] => no match
        [0 : x, -2 : _, -1 : 5, y] ~ [6] => y = 6
        [n, n : x] ~ [2, 5, 5] => n = 2; x = 5
        [99999999999999999999 : _] ~ [1] => no match
    "#,
    );
}

#[test]
fn a_count_is_converted_to_an_integer_or_raises_optype() {
    check(
        r#"
        [2.9 : x] ~ [1, 1] => x = 1
        ["2" : x] ~ [1, 1] => x = 1
        ['\2' : x] ~ [1, 1] => x = 1
        [1e999 : x] ~ [1] => optype!
        [nil : x] ~ [1] => optype!
        [[2] : _] ~ [1, 1] => optype!
        [0, leaf : _] ~ [1, 1] => no match
    "#,
    );
}

#[test]
fn a_table_pattern_names_every_key() {
    check(
        r#"
        tab [] ~ tab [] =>
        tab [] ~ [] => no match
        tab [key, 1] ~ tab [1 : 2, "k3" : 4] =>
        tab [key] ~ tab [1 : 2, "k3" : 4] => no match
        tab [key : x, ...] ~ tab [1 : 2, "k3" : 4] => x = 4
        tab [1 : 3, ...] ~ tab [1 : 2] => no match
        tab [5, ...] ~ tab [1 : 2] => no match
        tab [[1] : x] ~ tab [[1]] => x = nil
    "#,
    );
}

#[test]
fn an_object_pattern_sees_the_parameters_of_its_own_class() {
    check(
        r#"
        node (x, leaf (y)) ~ node (1, leaf (2)) => x = 1; y = 2
        node (x) ~ node (1, 2) => no match
        node (x, y, z) ~ coloured (1, 2) => no match
        node (x, y) ~ weighted (1, 2, 3, 4) => x = 1; y = 2
        coloured (_, _, c) ~ coloured (1, 2) => c = "red"
        coloured (...) ~ node (1, 2) => no match
        leaf (...) ~ [1] => no match
        empty () ~ empty () =>
        frame (d) ~ frame (7) => d = 7
        forest (_, rest) ~ forest (1) => rest = []
        forest (_, [_, x]) ~ forest (1, 2, 3) => x = 3
        forest (_, _, _) ~ forest (1, 2, 3) => no match
        three (x) ~ 1 => callop!
    "#,
    );
}

#[test]
fn wildcards_and_dots_stand_only_where_patterns_allow() {
    check(
        r#"
        (_) ~ 1 => <pattern>:1:2: `_` can be used only in a pattern, not in an expression
        x ~ [1, ...] => <value>:1:5: `...` can be used only in a pattern, not in an expression
        [_ : 1] ~ [] => <pattern>:1:2: `_` can be used only in a pattern, not in an expression
        tab [_] ~ 1 => <pattern>:1:6: `_` can be used only in a pattern, not in an expression
        ... ~ 1 => <pattern>:1:1: `...` can only end a vector, table or object pattern
        [..., x] ~ [] => <pattern>:1:2: `...` can only end a vector, table or object pattern
        [2 : ...] ~ [] => <pattern>:1:6: `...` can only end a vector, table or object pattern
        [1, (z)] ~ [] => <pattern>:1:6: `z` is not declared
        [x ~ [] => <pattern>:1:3: expected `:`, `,` or `]`, found end of input
    "#,
    );
}

#[test]
fn expressions_compute_as_in_dino() {
    check(
        r#"
        x ~ [-7 / 2, -7 % 2, 1 + 0.5, 7.5 % 2, 010, 0x10, "2" * '\3', 1e2] => x = [-3, -1, 1.5, 1.5, 8, 16, 6, 100.0]
        x ~ [1 < 2, 1 >= 2.5, 1 != 1, !0, 0 || 2, 1 && 0, 0 ? 1 : 2] => x = [1, 0, 0, 1, 1, 0, 2]
        x ~ [#"abc", #tab [1], [5, 6][1], tab [1 : 2][1], [1] @ [2], "\n\"" @ 1] => x = [3, 1, 6, 2, [1, 2], "\n\"1"]
        x ~ tab ["a" : node (leaf, [])] => x = tab ["a" : node (leaf, [])]
        x ~ [1_000, 7l, 1e999] => x = [1000, 7, inf]
        x ~ 1 / 0 => opvalue!
        x ~ [1][-1] => indexvalue!
        x ~ tab [1, 1] => keyvalue!
        x ~ leaf (1, 2) => parnumber!
        x ~ nil + 1 => optype!
    "#,
    );
}
