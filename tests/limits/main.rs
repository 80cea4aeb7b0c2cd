//! Every loop that a user can make long ends in the answer or in a named refusal, on both
//! engines, and an interrupt stops it. A test that fails here mostly does so by never ending.

mod depth;
mod floats;
mod interrupts;
mod sharing;
mod types;

use funcon_core::{Engine, Limits, Outcome, Runner, Term};

const ENGINES: [Engine; 2] = [Engine::Machine, Engine::Stepper];

fn read(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn limits(change: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = Limits::default();
    change(&mut limits);
    limits
}

fn shown(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Values(values) => format!("{:.200}", Term::sequence(values.clone())),
        Outcome::Limit(limit) => limit.to_string(),
        Outcome::Stuck(stuck) => format!("stuck at {:.200}", stuck.term()),
        other => format!("{other:?}"),
    }
}

/// Runs each term on both engines. It must end as given, and print nothing.
#[track_caller]
fn check(limits: Limits, cases: &[(impl AsRef<str>, &str)]) {
    for (text, expected) in cases {
        let text = text.as_ref();
        for engine in ENGINES {
            let run = Runner::new().engine(engine).limits(limits).run(&read(text));
            assert_eq!(shown(&run.outcome), *expected, "{engine:?} on {text:.300}");
            assert_eq!(run.output, [], "{engine:?} on {text:.300}");
        }
    }
}

/// A term that wraps `leaf` forty times in `layer`, which has `given` twice: 2^40 leaves.
fn doubled(layer: &str, leaf: &str) -> String {
    format!("fold-left(give(first tuple-elements given, {layer}), {leaf}, integer-sequence(1, 40))")
}
