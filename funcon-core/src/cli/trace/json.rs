//! A trace for programs: one JSON object a line. Fields may be added within a version.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::{Event, Writer};
use crate::cli::stdout;
use crate::debug::Stepping;
use crate::rules::data::EntityKind;
use crate::stepper::{By, Derivation};
use crate::term::Term;
use crate::world::Outcome;

const VERSION: u32 = 1;
const LONGEST_TERM: usize = 10_000;

pub(super) struct Json;

fn text(term: &Term) -> String {
    term.whole_or_short(LONGEST_TERM)
}

fn rule(derivation: &Derivation) -> Value {
    let (place, text) = derivation.rule().unzip();
    let by = match derivation.by {
        By::Rule(_) => "rule",
        By::Builtin(_) => "built-in",
        By::Argument(_) => "argument",
        By::Rewriting => "rewriting",
    };
    json!({
        "by": by,
        "funcon": derivation.source.head().name(),
        "file": place.map(|place| place.file),
        "line": place.map(|place| place.line),
        "text": text,
    })
}

fn write_line(line: &Value) -> io::Result<()> {
    stdout().write_all(format!("{line}\n").as_bytes())
}

impl Writer for Json {
    fn step(&mut self, event: &Event) -> io::Result<()> {
        let redex = event.redex();
        let labels = |kind| -> Map<_, _> {
            let labels = event.labels(kind).into_iter();
            labels
                .map(|(entity, values)| {
                    (entity.name().into(), values.elements().map(text).collect())
                })
                .collect()
        };
        let changes = event.changes().map(|it| (it.entity.name().into(), text(it.after).into()));
        let derivation = event.tree().map(|(depth, derivation)| {
            let mut rule = rule(derivation);
            rule["depth"] = depth.into();
            rule.as_object_mut().map(|fields| fields.remove("text"));
            rule
        });
        let place = redex.span().map(
            |at| json!({"file": at.source().name(), "line": at.line(), "column": at.column()}),
        );
        write_line(&json!({
            "version": VERSION,
            "kind": "step",
            "step": event.number,
            "term": text(&event.derivation.source),
            "path": redex.path.iter().map(|step| step.1).collect::<Value>(),
            "redex": text(&redex.derivation.source),
            "reduct": text(&redex.derivation.target),
            "place": place,
            "rule": rule(redex.derivation),
            "entities": changes.collect::<Map<_, _>>(),
            "input": labels(EntityKind::Input),
            "output": labels(EntityKind::Output),
            "signals": labels(EntityKind::Control),
            "derivation": derivation.collect::<Value>(),
        }))
    }

    fn end(&mut self, last: &Stepping, outcome: &Outcome) -> io::Result<()> {
        let texts = |values: &[Term]| values.iter().map(text).collect::<Value>();
        let mut line = match outcome {
            Outcome::Values(values) => json!({"outcome": "values", "values": texts(values)}),
            Outcome::Signal { entity, values } => {
                json!({"outcome": "signal", "entity": entity, "values": texts(values)})
            }
            Outcome::Stuck(stuck) => json!({"outcome": "stuck", "term": text(stuck.term())}),
            Outcome::Limit(limit) => json!({"outcome": "limit", "message": limit.to_string()}),
        };
        line["version"] = VERSION.into();
        line["kind"] = "end".into();
        line["steps"] = last.taken.into();
        write_line(&line)
    }
}
