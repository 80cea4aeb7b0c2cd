//! The machine against the stepper, and the machine at scale.
//!
//! `CASES` and `SEED` in the environment make the generated tests longer or different.

mod agreement;
mod changed_rules;
mod embedding;
mod exactness;
mod funcons;
mod programs;
mod scale;
mod shortcuts;

use funcon_core::{Engine, Limits, Outcome, Runner, Term, View};

fn read(text: &str) -> Term {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

/// The seeds of a generated test.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let setting =
        |name| std::env::var(name).ok().map(|text| text.parse::<u64>().expect("a number"));
    let first = setting("SEED").unwrap_or(0);
    first..first + setting("CASES").unwrap_or(usual)
}

/// The term with its abstractions emptied, since a compiled closure forgets unused bindings.
fn outline(term: &Term) -> String {
    let list =
        |terms: &mut dyn Iterator<Item = &Term>| terms.map(outline).collect::<Vec<_>>().join(", ");
    match term.view() {
        _ if term.is_ground() => term.to_string(),
        View::Abstraction(_) => "abstraction".to_owned(),
        View::Apply(name, mut args) => format!("{name}({})", list(&mut args)),
        View::Map(map) => {
            format!("{{{}}}", list(&mut map.iter().flat_map(|(k, v)| [k].into_iter().chain(v))))
        }
        _ => term.to_string(),
    }
}

/// All that can be seen of a run.
#[derive(Debug, PartialEq)]
struct Observed {
    outcome: String,
    output: Vec<String>,
    entities: Vec<String>,
}

/// `None` if the run reached the step limit.
fn observe(term: &Term, engine: Engine) -> Option<Observed> {
    let mut limits = Limits::default();
    limits.steps = Some(if engine == Engine::Stepper { 4_000 } else { 100_000 });
    limits.value_size = 10_000;
    let mut runner = Runner::new().engine(engine).limits(limits).input((1..=3).map(Term::from));
    let run = runner.run(term);
    let outlines = |values: &[Term]| values.iter().map(outline).collect::<Vec<_>>();
    let outcome = match &run.outcome {
        Outcome::Values(values) => format!("values {:?}", outlines(values)),
        Outcome::Signal { entity, values, .. } => format!("{entity} {:?}", outlines(values)),
        Outcome::Stuck(_) => "stuck".to_owned(),
        _ => return None,
    };
    let mut entities: Vec<String> = ["store", "used-atom-set", "tickets", "trail"]
        .map(|name| outlines(&runner.entity(name).expect("a mutable entity")).join(", "))
        .into();
    entities
        .extend(["log", "warned", "yielded"].map(|name| outlines(&run.emitted(name)).join(", ")));
    Some(Observed { outcome, output: outlines(&run.output), entities })
}

/// Runs a term on both engines, and gives the outcome that they agree on.
fn agreed(text: &str) -> Option<String> {
    let term = read(text);
    let expected = observe(&term, Engine::Stepper)?;
    assert_eq!(
        observe(&term, Engine::Machine).as_ref(),
        Some(&expected),
        "the machine, left, on\n{text}"
    );
    Some(expected.outcome)
}
