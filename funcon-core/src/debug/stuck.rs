//! The stuck report: what is stuck, where, inside what, and why each rule did not apply.

use std::fmt;

use super::{conclusion, one_line};
use crate::convert::{Cause, Fault};
use crate::rules::data::{Condition, Premise, Rule};
use crate::rules::registry;
use crate::source::Diagnostic;
use crate::stepper::{Failure, Reason, Stuck};
use crate::term::Term;
use crate::world::Outcome;

/// How many of the funcons around a stuck term are named.
const ENCLOSING: usize = 8;

impl From<&Stuck> for Diagnostic {
    fn from(stuck: &Stuck) -> Self {
        let message = format!("stuck at `{:.100}`", stuck.term);
        let mut report = Self::without_span(message).at(stuck.span.clone());
        if !stuck.enclosing.is_empty() {
            report = report.with_note(enclosing(&stuck.enclosing));
        }
        if stuck.failures.is_empty() {
            report = report.with_note(format!("`{}` has no rules", stuck.term.head().name()));
        }
        let notes = stuck.failures.iter().map(|failure| describe(failure, &stuck.term));
        notes.fold(report, Self::with_note)
    }
}

impl fmt::Display for Stuck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Diagnostic::from(self).fmt(f)
    }
}

impl std::error::Error for Stuck {}

impl Outcome {
    /// How the run ended, in one line.
    pub(crate) fn summary(&self) -> String {
        match self {
            Self::Values(values) => format!("{:.200}", Term::sequence(values.iter().cloned())),
            Self::Signal { entity, values } => {
                let values: Vec<_> =
                    values.iter().take(10).map(|it| format!("{it:.200}")).collect();
                format!("uncaught signal {entity}({})", values.join(", "))
            }
            Self::Stuck(stuck) => format!("stuck at {:.200}", stuck.term),
            Self::Limit(limit) => limit.to_string(),
        }
    }
}

fn enclosing(names: &[&str]) -> String {
    let shown: Vec<_> = names.iter().take(ENCLOSING).map(|name| format!("`{name}`")).collect();
    let more = match names.len() - shown.len() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    format!("inside {}{more}", shown.join(", "))
}

fn describe(failure: &Failure, term: &Term) -> String {
    let heading = match (failure.rule, registry().decl(term.head())) {
        (Some(rule), _) => format!("rule at {}\n  {}", rule.place, conclusion(rule, 100)),
        (None, Some(decl)) => {
            format!("declared at {}\n  {}", decl.place, one_line(decl.signature, 200))
        }
        (None, None) => format!("`{}` does not apply", term.head().name()),
    };
    format!("{heading}\n{}", reason(&failure.reason, failure.rule, term))
}

fn reason(reason: &Reason, rule: Option<&Rule>, term: &Term) -> String {
    match reason {
        Reason::Arity => wrong_count(term),
        Reason::Argument(index) => format!("{}, which does not match", argument(term, *index)),
        Reason::Arguments => "the arguments do not match its patterns".to_owned(),
        Reason::Entity(entity, value) => {
            format!("`{}` is `{value:.60}`, which does not match", entity.name())
        }
        Reason::Premise { index, bindings, found } => {
            let premise = rule.and_then(|rule| rule.premises.get(*index));
            premise.map_or_else(String::new, |it| failed_premise(it, bindings, found.as_ref()))
        }
        Reason::Inner(inner, ..) => format!("`{inner:.60}` takes no step"),
        Reason::Conclusion => "an entity's new value does not rewrite to a value".to_owned(),
        Reason::Fault(fault) => failed_body(fault, term),
    }
}

fn wrong_count(term: &Term) -> String {
    let plural = if term.arity() == 1 { "" } else { "s" };
    format!("it does not take {} argument{plural}", term.arity())
}

fn argument(term: &Term, index: usize) -> String {
    format!("argument {} is `{:.60}`", index + 1, Term::from(term.arg(index)))
}

fn failed_body(fault: &Fault, term: &Term) -> String {
    match fault.cause() {
        Cause::Argument(index) if term.arg(*index).is_none() => wrong_count(term),
        Cause::Argument(index) if term.arg(*index).is_some_and(Term::is_sequence) => {
            format!("{}, which is not one value", argument(term, *index))
        }
        Cause::Argument(index) => format!("{}, which is of the wrong type", argument(term, *index)),
        Cause::Arity => wrong_count(term),
        _ => fault.to_string(),
    }
}

fn failed_premise(premise: &Premise, bindings: &[(&str, Term)], found: Option<&Term>) -> String {
    let mut lines = vec![format!("the premise `{}` does not hold", one_line(premise.text, 100))];
    let words = || premise.text.split(|c: char| !c.is_alphanumeric() && !"_*+?".contains(c));
    let used = bindings.iter().filter(|(name, _)| words().any(|word| word == *name));
    lines.extend(used.clone().map(|(name, value)| format!("  {name} is `{value:.60}`")));
    match (found, &premise.condition) {
        (Some(found), _) if used.count() == 1 && words().next() == bound_to(bindings, found) => {}
        (Some(found), _) => lines.push(format!("  its left side gives `{found:.60}`")),
        (None, Condition::Steps(..)) => lines.push("  no step is of that form".to_owned()),
        (None, _) => lines.push("  its left side does not rewrite to a value".to_owned()),
    }
    lines.join("\n")
}

fn bound_to<'a>(bindings: &[(&'a str, Term)], value: &Term) -> Option<&'a str> {
    bindings.iter().find(|(_, bound)| bound == value).map(|&(name, _)| name)
}
