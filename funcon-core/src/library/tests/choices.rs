//! What the rules leave open, and what they do not: every outcome of a term, by search.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{TABLES, cases, read, runner};
use crate::debug::{Order, Search};
use crate::rules::data::EntityKind;
use crate::stepper::Branching;
use crate::{Engine, Outcome, Term};

/// Each way that `term` can end, written as in the tables.
fn endings(term: &str, branching: Branching) -> BTreeSet<String> {
    let mut endings = BTreeSet::new();
    let mut search = Search { branching, ..Search::new(Order::Depth) };
    let extent = search.run(&mut runner(Engine::Stepper).world, &read(term), &mut |ending| {
        let listed = |values: Vec<Term>| values.iter().map(Term::to_string).collect::<Vec<_>>();
        let outcome = match ending.outcome {
            Outcome::Values(values) => listed(values).join(", "),
            Outcome::Signal { values, .. } => format!("abrupts {}", listed(values).join(", ")),
            _ => "stuck".to_owned(),
        };
        let printed = ending.emitted.into_iter().filter(|(to, _)| to.kind() == EntityKind::Output);
        endings.insert(match listed(printed.map(|(_, value)| value).collect()).join(", ") {
            output if output.is_empty() => outcome,
            output => format!("{outcome} printing {output}"),
        });
        ControlFlow::Continue(())
    });
    assert!(!extent.is_bounded, "the search of {term} is not complete");
    endings
}

#[test]
fn terms_end_in_just_the_ways_listed() {
    for case in cases(include_str!("cases/choices.txt")) {
        let listed = match case.output.as_str() {
            "" => case.outcome,
            output => format!("{} printing {output}", case.outcome),
        };
        let expected = listed.split(" or ").map(str::to_owned).collect();
        assert_eq!(endings(&case.term, Branching::ALL), expected, "{}", case.term);
    }
}

/// A search tries every rule that applies, so none may rely on an earlier one being taken.
#[test]
fn overlapping_rules_agree() {
    let rules = Branching { rules: true, ..Branching::default() };
    let terms = TABLES.iter().flat_map(|table| cases(table)).map(|case| case.term);
    let open: Vec<_> = terms.filter(|term| endings(term, rules).len() > 1).collect();
    assert_eq!(open, [r#"match(abstraction [1], abstraction pattern-bind "x")"#]);
}
