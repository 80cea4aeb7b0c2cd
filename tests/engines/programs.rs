//! Generates terms that mostly run to a value: each is built for a type, in a known scope.

use fastrand::Rng;

/// What the term being generated may refer to.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Integer,
    Boolean,
    Command,
    List,
    Variable,
    Function,
    Data,
    Pattern,
    Declaration,
}

/// Each `$` and a letter stands for a term of a kind. `$N` is a small number. The names `a`, `b`,
/// `l`, `v` and `f` are always bound, and `given` is always an integer.
fn forms(kind: Kind) -> (&'static [&'static str], &'static [&'static str]) {
    match kind {
        Kind::Integer => (
            &[
                "$N",
                "$N",
                "hidden $N",
                "bound \"a\"",
                "bound \"b\"",
                "given",
                "assigned bound \"v\"",
                "current-depth",
                "next-ticket",
                "4611686018427387903",
            ],
            &[
                "integer-add($I, $I)",
                "integer-subtract($I, $I)",
                "integer-multiply($I, $I)",
                "integer-add(list-elements $L)",
                "else(checked integer-divide($I, $I), $I)",
                "if-true-else($B, $I, $I)",
                "sequential($C, $I)",
                "sequential($C, $C, $I)",
                "scope($E, $I)",
                "scope($E, $I)",
                "give($I, $I)",
                "apply($F, $I)",
                "apply($F, $I)",
                "assigned $V",
                "else(sequential(check-true $B, $I), $I)",
                "else(give($D, case-match($P, $I)), $I)",
                "else(scope(match($D, $P), $I), scope(match($D, $P), $I), $I)",
                "else(scope(match-loosely($D, $P), $I), $I)",
                "handle-thrown(if-true-else($B, throw $I, $I), $I)",
                "handle-thrown(apply(function closure throw given, $I), $I)",
                "handle-return(sequential(if-true-else($B, return $I, $C), $I))",
                "finally($I, $C)",
                "handle-abrupt(abrupt $I, $I)",
                "if-true-else(is-equal($I, 2), throw $I, $I)",
                "escapable integer-add($I, escape $N)",
                "nested $I",
                "logged $I",
                "list-length $L",
                "else(checked head $L, $I)",
                "else(checked index($N, list-elements $L), $I)",
                "else(read, $I)",
                "fold-left(integer-add(tuple-elements given), $I, list-elements $L)",
                "fold-right(integer-subtract(tuple-elements given), $I, $I, $I)",
                "force thunk closure give($N, $I)",
                "else(force hidden thunk closure $I, $N)",
                "enact hidden abstraction $I",
                "apply(apply(curry function closure integer-subtract(tuple-elements given), $I), $I)",
                "scope(bind-value(\"g\", function closure scope(bind-value(\"a\", given), function closure scope(bind-value(\"b\", given), integer-add($I, $I, $I, $I)))), integer-add(apply(apply(bound \"g\", $I), $I), apply(hidden apply(bound \"g\", $I), $I)))",
                "scope(bind-recursively(\"r\", function closure if-true-else(is-less(given, 1), $I, integer-add($I, apply(bound \"r\", integer-subtract(given, 1))))), apply(bound \"r\", $N))",
                "scope(recursive({\"p\", \"q\"}, collateral(bind-value(\"p\", function closure if-true-else(is-less(given, 1), $I, apply(bound \"q\", given))), bind-value(\"q\", function closure apply(bound \"p\", integer-subtract(given, 1))))), apply(bound \"p\", $N))",
                "else(scope(bind-recursively(\"a\", $I), $I), $I)",
                "minus($I, $I)",
                "sum-in-turn($I, $I, $I)",
                "sum-down($N, $I)",
                "doubled(hidden 2, $I)",
                "shadowing($N, $I)",
                "halvings-or($D, $I)",
                "last-or($I, list-elements $L)",
                "leave-mark $I",
                "warn $I",
                "record-select(record {\"x\" |-> $I, \"y\" |-> $I}, \"y\")",
                "first(right-to-left($I, $I))",
            ],
        ),
        Kind::Boolean => (
            &["true", "false", "hidden true", "hidden false"],
            &[
                "is-less($I, $I)",
                "is-greater-or-equal($I, $I)",
                "is-equal($I, $I)",
                "is-equal($D, $D)",
                "not $B",
                "and($B, $B)",
                "or($B, $B)",
                "is-in($I, list-elements $L)",
                "is-in-type($D, lists(integers) | natural-numbers)",
                "is-in-type($D, tuples(values, integers))",
                "is-value head $L",
                "is-equal($L, [ ])",
            ],
        ),
        Kind::Command => (
            &["null-value", "print given", "print bound \"a\""],
            &[
                "print $I",
                "print($D, $I)",
                "assign($V, $I)",
                "assign(bound \"v\", $I)",
                "effect $D",
                "if-true-else($B, $C, $C)",
                "scope($E, $C)",
                "scope(bind-value(\"i\", alloc-init(integers, 0)), handle-break while-true(is-less(assigned bound \"i\", $N), sequential(assign(bound \"i\", integer-add(1, assigned bound \"i\")), $C, if-true-else($B, break, null-value))))",
                "do-while-true($C, false)",
                "effect left-to-right-map($I, list-elements $L)",
                "else(assign($V, $D), $C)",
                "else(recycle-variables(allocate-variable(values)), $C)",
                "yield",
            ],
        ),
        Kind::List => (
            &["[ ]", "[1, 2]", "bound \"l\"", "hidden [3, 1, 4, 1, 5, 9]"],
            &[
                "[$I, $I]",
                "cons($I, $L)",
                "else(checked tail $L, $L)",
                "list-append($L, $L)",
                "[reverse list-elements $L]",
                "[left-to-right-map($I, list-elements $L)]",
                "[left-to-right-filter($B, list-elements $L)]",
                "[every-other list-elements $L]",
                "[n-of($N, $I)]",
                "[integer-sequence(1, $N)]",
                "if-true-else($B, $L, $L)",
                "[when-true($B, $I), $I]",
            ],
        ),
        Kind::Variable => (
            &["bound \"v\""],
            &["alloc-init(integers, $I)", "alloc-init(values, $I)", "if-true-else($B, $V, $V)"],
        ),
        Kind::Function => (
            &["bound \"f\"", "function closure given"],
            &[
                "function closure $I",
                "function closure $I",
                "hidden $F",
                "compose($F, $F)",
                "scope($E, $F)",
                "if-true-else($B, $F, $F)",
            ],
        ),
        Kind::Data => (
            &[
                "1",
                "hidden tuple(1, 2)",
                "hidden variant(\"A\", 1)",
                "\"a\"",
                "hidden [1, 2]",
                "hidden {\"x\" |-> 1}",
            ],
            &[
                "$I",
                "$L",
                "$B",
                "tuple($I, $I)",
                "tuple($D, $I)",
                "variant(\"A\", $I)",
                "variant(\"B\", $D)",
                "hidden $D",
                "{\"x\" |-> $I, \"y\" |-> $I}",
                "if-true-else($B, $D, $D)",
            ],
        ),
        Kind::Pattern => (
            &[
                "pattern-any",
                "1",
                "pattern-type integers",
                "pattern-unite(pattern-type integers, pattern-bind \"a\")",
                "pattern-unite(pattern-type integers, pattern-bind \"b\")",
                "pattern-bind \"d\"",
            ],
            &[
                "tuple($P, $P)",
                "[$P, $P]",
                "variant(\"A\", $P)",
                "pattern-else($P, $P)",
                "pattern-unite($P, $P)",
                "{\"x\" |-> $P}",
                "hidden $P",
                "pattern closure if-true-else(is-in-type(given, lists(_)), match(checked head given, $P), fail)",
            ],
        ),
        Kind::Declaration => (
            &["map( )", "bind-value(\"a\", given)"],
            &[
                "bind-value(\"a\", $I)",
                "bind-value(\"b\", $I)",
                "bind-value(\"l\", $L)",
                "bind-value(\"v\", $V)",
                "bind-value(\"f\", $F)",
                "accumulate($E, $E)",
                "accumulate($E, $E, $E)",
                "else(collateral($E, $E), $E)",
                "if-true-else($B, $E, $E)",
            ],
        ),
    }
}

/// Forms that take the machine off its usual path. One program in four has them.
fn unusual_forms(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Integer => &[
            "atomic $I",
            "heed $I",
            "delimit-cc integer-add($I, control function closure resume-continuation(given, $N))",
            "bound hidden \"a\"",
            "first-repeated(list-elements $L)",
            "$D",
            "give(head $L, $I)",
            "no-given $I",
            "scope(bind-value(\"a\", fresh-initialised-link(values, $I)), $I)",
        ],
        Kind::Function => &["function abstraction $I", "hidden function abstraction $I"],
        Kind::Declaration => &["hidden $E", "bind-value(hidden \"b\", $I)", "unbind \"b\""],
        Kind::Command => &[
            "un-assign $V",
            "recycle-variables $V",
            "print fresh-atom",
            "print use-atom-not-in {fresh-atom}",
            "$I",
        ],
        _ => &[],
    }
}

fn generate(kind: Kind, depth: u32, is_unusual: bool, rng: &mut Rng, text: &mut String) {
    let ((leaves, nodes), unusual) = (forms(kind), unusual_forms(kind));
    let choices = match rng.u8(..8) {
        _ if depth == 0 => leaves,
        0 => leaves,
        1 if is_unusual && !unusual.is_empty() => unusual,
        _ => nodes,
    };
    let mut characters = choices[rng.usize(..choices.len())].chars();
    while let Some(character) = characters.next() {
        let kind = match (character == '$').then(|| characters.next()).flatten() {
            None => {
                text.push(character);
                continue;
            }
            Some('N') => {
                text.push(rng.digit(4));
                continue;
            }
            Some('I') => Kind::Integer,
            Some('B') => Kind::Boolean,
            Some('C') => Kind::Command,
            Some('L') => Kind::List,
            Some('V') => Kind::Variable,
            Some('F') => Kind::Function,
            Some('D') => Kind::Data,
            Some('P') => Kind::Pattern,
            Some(_) => Kind::Declaration,
        };
        generate(kind, depth - 1.min(depth), is_unusual, rng, text);
    }
}

pub fn program(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut body = String::new();
    generate(Kind::Integer, rng.u32(2..=4), rng.u8(..4) == 0, &mut rng, &mut body);
    format!(
        r#"give(hidden 7, scope({{"a" |-> 1, "b" |-> hidden 2, "l" |-> hidden [5, 6], "v" |-> alloc-init(integers, 0),
            "f" |-> function closure integer-add(given, 1)}}, {body}))"#
    )
}
