//! The graph of a search, for Graphviz. A chain of steps with no choice and no output in it is
//! drawn as one arrow, or the choices would be lost among the states.

use std::io::{self, Write};

use super::trace::Redex;
use crate::stepper::Step;
use crate::term::Term;
use crate::world::Outcome;

const LABEL: usize = 48;

#[derive(Default)]
struct Node {
    label: String,
    /// The colour of a state in which a run ends.
    ending: Option<&'static str>,
    incoming: usize,
    outgoing: Vec<Edge>,
}

struct Edge {
    to: usize,
    funcon: &'static str,
    labels: String,
}

pub(super) struct Drawing(Vec<Node>);

impl Drawing {
    pub(super) fn new(start: &Term) -> Self {
        Self(vec![Node { label: format!("{start:.LABEL$}"), ..Node::default() }])
    }

    /// States are numbered in the order in which steps first reach them.
    pub(super) fn step(&mut self, from: usize, step: &Step, to: usize) {
        if to == self.0.len() {
            self.0.push(Node { label: format!("{:.LABEL$}", step.term), ..Node::default() });
        }
        let label = |(entity, values): &(crate::rules::Entity, Term)| {
            format!("\n{}: {values:.30}", entity.name())
        };
        let labels = step.labels.iter().map(label).collect();
        let funcon = step.derivation.as_ref().map_or("", |it| Redex::of(it).funcon());
        self.0[from].outgoing.push(Edge { to, funcon, labels });
        self.0[to].incoming += 1;
    }

    pub(super) fn ending(&mut self, node: usize, outcome: &Outcome) {
        let node = &mut self.0[node];
        node.ending = Some("palegreen");
        if !matches!(outcome, Outcome::Values(_)) {
            (node.label, node.ending) = (outcome.summary(), Some("mistyrose"));
        }
    }

    /// The one silent step out of a state that is only passed through.
    fn passage(&self, number: usize) -> Option<&Edge> {
        match (self.0[number].incoming, &*self.0[number].outgoing) {
            (1, [only]) if number != 0 && only.labels.is_empty() => Some(only),
            _ => None,
        }
    }

    pub(super) fn write(&self, summary: &str, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "digraph states {{\n  label={};", quoted(summary))?;
        writeln!(out, "  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];")?;
        for (number, node) in
            self.0.iter().enumerate().filter(|(number, _)| self.passage(*number).is_none())
        {
            let fill = node.ending.map(|colour| format!(", style=filled, fillcolor={colour}"));
            writeln!(
                out,
                "  s{number} [label={}{}];",
                quoted(&node.label),
                fill.unwrap_or_default()
            )?;
            for edge in &node.outgoing {
                let chain = std::iter::successors(Some(edge), |edge| self.passage(edge.to));
                let (more, last) = chain.enumerate().last().unwrap_or((0, edge));
                let more = if more == 0 { String::new() } else { format!(" (+{more})") };
                let label = quoted(&format!("{}{more}{}", edge.funcon, edge.labels));
                writeln!(out, "  s{number} -> s{} [label={label}];", last.to)?;
            }
        }
        writeln!(out, "}}")
    }
}

/// Graphviz reads HTML entities in any label, so `&` is escaped too.
fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", text.replace('\n', "\\n"))
}
