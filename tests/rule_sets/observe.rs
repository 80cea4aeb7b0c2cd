//! All that a host can see of a session on one engine, less what the engines may differ in.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use funcon_core::prelude::*;
use funcon_core::{Engine, Limit, Limits, Map, Outcome, Program, Run, Runner, Term, View};

use crate::case::Action;
use crate::tree::Tree;

const EMITTED: [&str; 7] =
    ["log", "alarm", "pause", "abrupted", "yielded", "control-signal", "plug-signal"];

/// How much of one observation is compared, in nodes. Shared terms can be exponentially long.
const ROOM: usize = 3_000;

/// Why a session has no observation.
pub enum Unseen {
    /// The reader refuses one of its terms.
    Unreadable(String),
    Limit(Limit),
}

pub struct Observation {
    pub text: String,
    /// Whether some run ended stuck.
    pub is_stuck: bool,
    /// Whether some run gave values or a signal, or wrote something first.
    pub did_work: bool,
}

/// The stepper's are low, which keeps a case quick. The machine's are out of reach of a run that
/// the stepper finishes.
pub fn limits(are_low: bool) -> Limits {
    let (mut limits, scale) = (Limits::default(), if are_low { 1 } else { 100 });
    limits.steps = Some(400 * scale as u64);
    limits.depth = 48 * scale;
    // Only the machine allocates until a collection, and its store may then become a value.
    limits.value_size = if are_low { 200 } else { 200_000 };
    limits.memory = (4 << 20) * scale;
    limits
}

struct Host {
    result: Term,
    kept: Term,
    seen: Vec<(String, Vec<Term>)>,
    is_stuck: bool,
    did_work: bool,
}

pub fn observe(
    session: &[Action],
    engine: Engine,
    limits: Limits,
    interrupt: &Arc<AtomicBool>,
) -> Result<Observation, Unseen> {
    let mut runner = Runner::new().engine(engine).limits(limits).interrupt(interrupt.clone());
    let (result, kept) = (Term::from(0), Term::from(0));
    let mut host = Host { result, kept, seen: Vec::new(), is_stuck: false, did_work: false };
    for action in session {
        match action {
            Action::Input(entity, values) => runner = runner.input_to(entity, host.terms(values)?),
            Action::Run(term, givens) => {
                let program = Program::new(&host.term(term)?);
                let givens = host.terms(givens)?;
                for index in 0..givens.len().max(1) {
                    host.note(finished(runner.run_program(&program, givens.get(index).cloned()))?);
                }
            }
            Action::Keep(entity) => {
                let values = runner.entity(entity).unwrap_or_default();
                host.kept = values.first().cloned().unwrap_or(host.kept);
                host.seen.push(("kept".to_owned(), values));
            }
            // It changes nothing that can be seen, and would take the stepper many seconds.
            Action::Churn if engine == Engine::Stepper => {}
            Action::Churn => {
                runner = runner.limits(Limits::default());
                finished(runner.run(&churn()))?;
                runner = runner.limits(limits);
            }
        }
    }
    for entity in ["reg", "count"] {
        host.seen.push((entity.to_owned(), runner.entity(entity).unwrap_or_default()));
    }
    let store = runner.entity("store").and_then(|values| values.first()?.to());
    let mut runner = runner.engine(Engine::Stepper);
    for action in session {
        if let Action::Input(entity, values) = action {
            let Ok(next) = if *entity == "tape" { "take" } else { "read" }.parse() else {
                continue;
            };
            let mut left = Vec::new();
            for _ in values {
                left.extend(finished(runner.run(&next))?.value::<Term>());
            }
            host.seen.push((format!("left of {entity}"), left));
        }
    }
    let text = Printer::new(store.unwrap_or_default()).all(&host.seen);
    Ok(Observation { text, is_stuck: host.is_stuck, did_work: host.did_work })
}

fn finished(run: Run) -> Result<Run, Unseen> {
    if let Outcome::Limit(limit) = run.outcome { Err(Unseen::Limit(limit)) } else { Ok(run) }
}

fn churn() -> Term {
    term!(give(
        alloc-init(integers, 0),
        while-true(
            is-less(assigned given, 70_000),
            sequential(
                effect alloc-init(values, "junk"),
                assign(given, integer-add(assigned given, 1))
            )
        )
    ))
}

impl Host {
    fn terms(&self, trees: &[Tree]) -> Result<Vec<Term>, Unseen> {
        trees.iter().map(|tree| self.term(tree)).collect()
    }

    fn term(&self, tree: &Tree) -> Result<Term, Unseen> {
        let text = tree.to_string();
        let term = text.parse().map_err(|error| Unseen::Unreadable(format!("{error}")))?;
        Ok(if text.contains("host-") { self.fill(&term) } else { term })
    }

    fn fill(&self, term: &Term) -> Term {
        match term.view() {
            View::Apply("host-result", _) => self.result.clone(),
            View::Apply("host-kept", _) => self.kept.clone(),
            View::Apply(_, args) => term.with_arguments(args.map(|arg| self.fill(arg))),
            View::Abstraction(body) => term!(abstraction(#(self.fill(&body)))),
            _ => term.clone(),
        }
    }

    fn note(&mut self, run: Run) {
        let (outcome, values) = match &run.outcome {
            Outcome::Values(values) => {
                self.result = values.first().unwrap_or(&self.result).clone();
                ("gives".to_owned(), values.clone())
            }
            Outcome::Signal { entity, values, .. } => (format!("ends {entity}"), values.clone()),
            _ => ("stuck".to_owned(), Vec::new()),
        };
        self.is_stuck |= outcome == "stuck";
        self.did_work |= outcome != "stuck" || !run.output.is_empty();
        self.seen.push((outcome, values));
        self.seen.extend(EMITTED.map(|entity| (entity.to_owned(), run.emitted(entity))));
        self.seen.push(("prints".to_owned(), run.output));
    }
}

/// Prints atoms by their order of appearance, floats by their bits, each variable with what it
/// holds at the end, and closures without their bindings.
struct Printer {
    store: Map,
    atoms: Vec<Term>,
    locations: Vec<Term>,
    room: usize,
    text: String,
}

impl Printer {
    fn new(store: Map) -> Self {
        Self { store, atoms: Vec::new(), locations: Vec::new(), room: ROOM, text: String::new() }
    }

    fn all(mut self, seen: &[(String, Vec<Term>)]) -> String {
        for (what, values) in seen {
            if !values.is_empty() || what == "gives" || what == "stuck" {
                self.group(what, values, false);
                self.text.push_str("  ");
            }
        }
        self.text.trim_end().to_owned()
    }

    fn group<'a>(&mut self, head: &str, parts: impl IntoIterator<Item = &'a Term>, in_code: bool) {
        self.text.push_str(head);
        let mut separator = "(";
        for part in parts {
            self.text.push_str(std::mem::replace(&mut separator, ", "));
            self.term(part, in_code);
        }
        self.text.push_str(if separator == "(" { "" } else { ")" });
    }

    fn term(&mut self, term: &Term, in_code: bool) {
        let Some(room) = self.room.checked_sub(1) else { return };
        self.room = room;
        match term.view() {
            View::Float(x) if x.is_nan() => self.word(format_args!("NaN:{:x}", x.to_bits())),
            View::Float32(x) if x.is_nan() => self.word(format_args!("NaN:{:x}", x.to_bits())),
            View::Atom(_) => {
                let (number, _) = number(&mut self.atoms, term);
                self.word(format_args!("@{number}"));
            }
            View::Abstraction(body) => self.group("abstraction", [&body], true),
            View::Apply("scope", args) if in_code && is_map(args.clone().next()) => {
                self.group("scope-of-bindings", args.skip(1), true);
            }
            View::Apply("variable", mut args) if is_atom(args.clone().next()) => {
                let location = args.next().expect("an atom");
                let (number, is_new) = number(&mut self.locations, location);
                let content = self.store.get(location).filter(|_| is_new).cloned();
                let state = if self.store.contains(location) { "variable" } else { "freed" };
                self.group(&format!("{state}-{number}"), args.chain(&content), false);
            }
            View::Apply("list", _) if term.to::<String>().is_some() => self.word(term),
            View::Apply(name, args) => self.group(name, args, in_code),
            View::Sequence(args) => self.group("sequence", args, in_code),
            View::Set(set) => self.group("a-set", set.iter(), in_code),
            View::Map(map) => {
                let none = Term::sequence([]);
                let parts = map.iter().flat_map(|(key, value)| [key, value.unwrap_or(&none)]);
                self.group("a-map", parts, in_code);
            }
            _ => self.word(term),
        }
    }

    fn word(&mut self, word: impl std::fmt::Display) {
        write!(self.text, "{word}").expect("a string takes any text");
    }
}

fn is_map(term: Option<&Term>) -> bool {
    term.is_some_and(|term| matches!(term.view(), View::Map(_)))
}

fn is_atom(term: Option<&Term>) -> bool {
    term.is_some_and(|term| matches!(term.view(), View::Atom(_)))
}

/// The number of an atom among those met so far, and whether it is new.
fn number(met: &mut Vec<Term>, atom: &Term) -> (usize, bool) {
    let known = met.iter().position(|other| other == atom);
    if known.is_none() {
        met.push(atom.clone());
    }
    (known.map_or(met.len(), |index| index + 1), known.is_none())
}
