//! Each shortcut of the machine does what its funcon's rules do, on right and wrong arguments,
//! known before the run or not.

use fastrand::Rng;

use crate::{agreed, seeds};

/// Each with the kinds of its arguments: `v` a value, `s` any number of them, `x` a computation,
/// `b` the format `binary64`.
const KERNEL: &[(&str, &str)] = &[
    ("bound-value", "v"),
    ("follow-if-link", "v"),
    ("closure", "x"),
    ("accumulate", "xxx"),
    ("recursive", "vx"),
    ("fresh-atom", ""),
    ("store-clear", ""),
    ("allocate-variable", "v"),
    ("allocate-initialised-variable", "vv"),
    ("initialise-variable", "vv"),
    ("assign", "vv"),
    ("assigned", "v"),
    ("un-assign", "v"),
    ("recycle-variables", "v"),
    ("sequential", "xxx"),
    ("left-to-right", "xx"),
    ("right-to-left", "xx"),
    ("left-to-right-map", "xs"),
    ("interleave-map", "xs"),
    ("length", "s"),
    ("index", "vs"),
    ("reverse", "s"),
    ("n-of", "vv"),
    ("some-element", "v"),
    ("is-equal", "vv"),
    ("map", "vv"),
    ("map-override", "vv"),
    ("map-unite", "vv"),
    ("map-lookup", "vv"),
    ("map-domain", "v"),
    ("map-delete", "vv"),
    ("is-in-set", "vv"),
    ("datatype-value", "vs"),
    ("integer-add", "vv"),
    ("natural-successor", "v"),
    ("integer-subtract", "vv"),
    ("integer-multiply", "vv"),
    ("integer-is-less", "vv"),
    ("integer-is-less-or-equal", "vv"),
    ("integer-is-greater", "vv"),
    ("integer-is-greater-or-equal", "vv"),
    ("integer-divide", "vv"),
    ("integer-modulo", "vv"),
    ("float-add", "bvv"),
    ("float-subtract", "bvv"),
    ("float-multiply", "bvv"),
    ("float-divide", "bvv"),
    ("float-equal", "bvv"),
    ("float-is-less", "bvv"),
    ("float-is-less-or-equal", "bvv"),
    ("is-in-type", "vv"),
    ("match", "vv"),
    ("match-loosely", "vv"),
];

/// Values in groups. The arguments of one application mostly come from one group.
const VALUES: &[&[&str]] = &[
    &[
        r#""ab""#,
        r#""a""#,
        "['a', 1]",
        "['a', abstraction 1]",
        "tuple('a', 'b')",
        "'a'",
        "'b'",
        "97",
    ],
    &["0.0", "-0.0", "1.5", "-2.25", "1e308", "positive-infinity(binary64)", "floats(binary64)"],
    &["0", "1", "2", "-7", "4611686018427387903", "-4611686018427387904", "18446744073709551616"],
    &[
        r#""x""#,
        r#""y""#,
        r#""tuple""#,
        r#"{"x"}"#,
        r#"{"x", "y"}"#,
        "{ }",
        "map( )",
        r#"{"x" |-> hidden 1}"#,
        r#"{"x" |-> ( ), "y" |-> 2}"#,
        r#"dom hidden {"x" |-> 1}"#,
        r#"tuple("x", hidden 1)"#,
        r#"tuple("y")"#,
    ],
    &[
        r#"bound "set""#,
        r#"bound "unset""#,
        r#"bound "gone""#,
        r#"link bound "set""#,
        r#"link bound "unset""#,
        "3",
        "true",
        "integers",
        "values",
    ],
    &[
        "null-value",
        "[ ]",
        "[1, 2]",
        "'a'",
        "abstraction 1",
        "tuple(1, hidden 2)",
        "lists(integers)",
        "natural-numbers",
        "~booleans",
        "1.5",
    ],
];

const COMPUTATIONS: &[&str] = &[
    "print 1",
    "null-value",
    "fail",
    "given",
    "print given",
    r#"bind-value("x", next-ticket)"#,
    r#"bind-value("y", bound "x")"#,
    "tuple-elements hidden tuple(1, 2)",
    "head hidden [ ]",
    "interleave(null-value, print 2)",
    "n-of(hidden 2, null-value)",
    "map( )",
    "hidden {1 |-> 2}",
];

fn application(name: &str, kinds: &str, rng: &mut Rng) -> String {
    let group = VALUES[rng.usize(..VALUES.len())];
    let value = |rng: &mut Rng| {
        let group = if rng.u8(..6) == 0 { VALUES[rng.usize(..VALUES.len())] } else { group };
        format!(
            "{}({})",
            if rng.bool() { "hidden" } else { "first" },
            group[rng.usize(..group.len())]
        )
    };
    let argument = |kind| match kind {
        'v' => value(rng),
        'b' => "binary64".to_owned(),
        'x' => COMPUTATIONS[rng.usize(..COMPUTATIONS.len())].to_owned(),
        _ => {
            let elements: Vec<String> = (0..rng.usize(..7)).map(|_| value(rng)).collect();
            format!(
                "list-elements {}([{}])",
                if rng.bool() { "hidden" } else { "first" },
                elements.join(", ")
            )
        }
    };
    format!("{name}({})", kinds.chars().map(argument).collect::<Vec<_>>().join(", "))
}

#[test]
fn each_shortcut_equals_its_rules() {
    for (name, kinds) in KERNEL {
        let outcome = |seed| {
            let application = application(name, kinds, &mut Rng::with_seed(seed));
            // Half of the runs have the store as a value, which is the other form that shortcuts meet.
            let first = if seed % 2 == 0 { "null-value" } else { "effect use-atom-not-in { }" };
            agreed(&format!(
                r#"scope({{"x" |-> hidden 1, "gone" |-> alloc(values), "set" |-> alloc-init(integers, 1), "unset" |-> alloc(values)}},
                    sequential({first}, recycle-variables bound "gone", [{application}]))"#
            ))
        };
        let wanted = seeds(10).count();
        let finished = seeds(10).start..;
        let finished = finished
            .take(wanted * 40)
            .filter_map(outcome)
            .filter(|outcome| outcome != "stuck")
            .take(wanted)
            .count();
        assert!(finished > 0, "every use of {name} was stuck");
    }
}
