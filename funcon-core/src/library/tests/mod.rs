//! The library's behaviour, as tables of terms that both engines run.
//!
//! A case in `cases/` is `TERM ==> OUTCOME`, continued on indented lines. The outcome is a term,
//! `fails`, `abrupts REASON`, `too large`, or `stuck` with any words of a built-in's fault. It ends in
//! `printing A, B` if there is output.

mod choices;
mod disguised;

use crate::stepper::Reason;
use crate::{Coverage, Engine, Limit, Limits, Outcome, Run, Runner, Source, Stuck, Term};

macro_rules! topics {
    ($($topic:ident)*) => {
        const TABLES: &[&str] = &[$(include_str!(concat!("cases/", stringify!($topic), ".txt"))),*];
        $(
            #[test]
            fn $topic() {
                check_table(include_str!(concat!("cases/", stringify!($topic), ".txt")));
            }
        )*
    };
}

topics!(
    abrupting abstractions binding collections composites floats flowing integers patterns
    storing text types unstable
);

/// Shorthands in the cases on threads.
const SHORTHANDS: [(&str, &str); 2] = [
    ("fork ", "thread-activate thread-joinable thunk closure "),
    ("spawn ", "effect thread-activate thread-detached thunk closure "),
];

struct Case {
    term: String,
    outcome: String,
    output: String,
}

fn cases(table: &str) -> Vec<Case> {
    let mut texts: Vec<String> = Vec::new();
    for line in table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match texts.last_mut().filter(|_| line.starts_with(' ')) {
            Some(text) => *text = format!("{text} {}", line.trim()),
            None => texts.push(line.to_owned()),
        }
    }
    let case = |text: &String| {
        let (term, rest) = text.split_once(" ==> ").unwrap_or_else(|| panic!("no outcome: {text}"));
        let (outcome, output) = rest.split_once(" printing ").unwrap_or((rest, ""));
        let expand = |term: String, (short, long): &(&str, &str)| term.replace(short, long);
        let term = SHORTHANDS.iter().fold(term.to_owned(), expand);
        Case { term, outcome: outcome.to_owned(), output: output.to_owned() }
    };
    texts.iter().map(case).collect()
}

fn read(text: &str) -> Term {
    let term = Term::read(&Source::new("case", text), &Limits::default());
    term.unwrap_or_else(|error| panic!("{error}"))
}

fn runner(engine: Engine) -> Runner<'static> {
    let limits = Limits { steps: Some(1_000_000), value_size: 10_000, ..Limits::default() };
    Runner::new().engine(engine).limits(limits).input([1.into(), "two".into()])
}

fn values(text: &str) -> Vec<Term> {
    match runner(Engine::Stepper).run(&read(&format!("({text})"))).outcome {
        Outcome::Values(values) => values,
        other => panic!("the expectation {text} has no value: {other:?}"),
    }
}

fn fault(stuck: &Stuck) -> String {
    match stuck.failures.first().map(|failure| &failure.reason) {
        Some(Reason::Fault(fault)) => fault.to_string(),
        _ => String::new(),
    }
}

impl Case {
    fn is_met_by(&self, run: &Run) -> bool {
        let (word, rest) = self.outcome.split_once(' ').unwrap_or((&self.outcome, ""));
        let abrupts = |reason| match &run.outcome {
            Outcome::Signal { entity: "abrupted", values: found } => *found == values(reason),
            _ => false,
        };
        let ends_right = match (word, &run.outcome) {
            ("fails", _) => abrupts("failed"),
            ("abrupts", _) => abrupts(rest),
            ("stuck", Outcome::Stuck(stuck)) => fault(stuck).contains(rest),
            ("too", Outcome::Limit(limit)) => matches!(limit, Limit::ValueSize(_)),
            ("stuck" | "too", _) => false,
            (_, Outcome::Values(found)) => *found == values(&self.outcome),
            _ => false,
        };
        ends_right && run.output == values(&self.output)
    }
}

fn check_table(table: &str) {
    let mut failures = Vec::new();
    for case in cases(table) {
        for engine in [Engine::Stepper, Engine::Machine] {
            let run = runner(engine).run(&read(&case.term));
            if !case.is_met_by(&run) {
                failures.push(format!(
                    "{}\n  expected {} printing [{}]\n  {engine:?} gave {:?} printing {:?}",
                    case.term, case.outcome, case.output, run.outcome, run.output
                ));
            }
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn the_cases_fire_every_rule() {
    let coverage = Coverage::new();
    for case in TABLES.iter().flat_map(|table| cases(table)) {
        runner(Engine::Stepper).coverage(&coverage).run(&read(&case.term));
    }
    assert_eq!(coverage.never_fired("funcon_core::library"), []);
    assert_eq!(coverage.never_fired("funcon_core::unstable"), []);
}
