//! A trace as one page: `viewer.html`, with the steps in it as JSON.
//!
//! Consecutive steps share most of their terms, so terms go in one table, each node once, and
//! steps refer to them by number. The page grows with what changes, not with what is there.

use std::io::{self, Write};

use hashbrown::HashMap;
use serde_json::{Value, json};

use super::{Event, Writer};
use crate::cli::stdout;
use crate::debug::Stepping;
use crate::rules::data::EntityKind;
use crate::rules::registry;
use crate::stepper::Derivation;
use crate::term::Term;
use crate::text::{Role, Shape};
use crate::world::Outcome;

const VIEWER: &str = include_str!("viewer.html");
/// Where the viewer has the data put.
const DATA: &str = "TRACE_DATA";
/// A value with more parts than this is cut.
const MOST_PARTS: usize = 500;

/// JSON values, each kept once.
#[derive(Default)]
struct Table {
    rows: Vec<Value>,
    numbers: HashMap<Value, usize>,
}

impl Table {
    fn number(&mut self, row: Value) -> usize {
        *self.numbers.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() - 1
        })
    }
}

#[derive(Default)]
pub(super) struct Page {
    title: String,
    /// A word, or `[open, separator, close, parts]`.
    terms: Table,
    /// `[justification, text]`
    rules: Table,
    /// By address. Holding the term keeps its address from being used again.
    known: HashMap<(usize, Role), (Term, usize)>,
    steps: Vec<Value>,
}

impl Page {
    pub(super) fn new(term: &Term) -> Self {
        let title = term.span().map_or("trace", |span| span.source().name()).to_owned();
        Self { title, ..Self::default() }
    }

    fn term(&mut self, term: &Term, role: Role) -> usize {
        if let Some(&(_, number)) = self.known.get(&(term.word(), role)) {
            return number;
        }
        let most = if term.is_evaluated() { MOST_PARTS } else { usize::MAX };
        let row = match Shape::of(term, role, most) {
            Shape::Word(_) | Shape::Omitted(_) => json!(format!("{term:.MOST_PARTS$}")),
            Shape::Group(group) => {
                let part = |part| crate::deep(|| self.term(part, group.role));
                let mut parts: Vec<_> = group.parts.iter().map(part).collect();
                if parts.len() == most {
                    parts.push(self.terms.number(json!("...")));
                }
                json!([group.open, group.separator, group.close, parts])
            }
        };
        let number = self.terms.number(row);
        if role != Role::Entry {
            self.known.insert((term.word(), role), (term.clone(), number));
        }
        number
    }

    /// `[depth, rule, source, target, labels]`
    fn judgement(&mut self, depth: usize, derivation: &Derivation) -> Value {
        let rule = json!([derivation.justification(), derivation.rule().map(|rule| rule.1)]);
        let label = |(entity, values): &(crate::rules::Entity, Term)| {
            format!("{}({values:.30})", entity.name())
        };
        let labels = derivation.labels.iter().map(label).collect::<Vec<_>>().join(", ");
        let [source, target] =
            [&derivation.source, &derivation.target].map(|it| self.term(it, Role::Free));
        json!([depth, self.rules.number(rule), source, target, labels])
    }
}

impl Writer for Page {
    fn step(&mut self, event: &Event) -> io::Result<()> {
        let redex = event.redex();
        let context = registry().entities().zip(&redex.derivation.context);
        let context = context.filter(|(entity, value)| {
            entity.kind() == EntityKind::Contextual && **value != Term::NONE
        });
        let context: Value = context
            .map(|(entity, value)| json!([entity.name(), self.term(value, Role::Free)]))
            .collect();
        let step = json!({
            "number": event.number,
            "funcon": redex.funcon(),
            "path": redex.path.iter().map(|step| step.1).collect::<Value>(),
            "place": redex.span().map(ToString::to_string),
            "effects": event.effects(),
            "context": context,
            "redex": event.tree().position(|(_, it)| std::ptr::eq(it, redex.derivation)),
            "derivation": event.tree().map(|(depth, it)| self.judgement(depth, it)).collect::<Value>(),
        });
        self.steps.push(step);
        Ok(())
    }

    fn end(&mut self, last: &Stepping, outcome: &Outcome) -> io::Result<()> {
        let report =
            if let Outcome::Stuck(stuck) = outcome { Some(stuck.to_string()) } else { None };
        let end = json!({
            "term": self.term(&last.term, Role::Free),
            "summary": super::ending(last, outcome),
            "report": report,
        });
        let data = json!({
            "title": self.title,
            "terms": self.terms.rows,
            "rules": self.rules.rows,
            "steps": self.steps,
            "end": end,
        });
        // With no `<` in it, nothing in the data can end its script element.
        let data = data.to_string().replace('<', "\\u003c");
        stdout().write_all(VIEWER.replacen(DATA, &data, 1).as_bytes())
    }
}
