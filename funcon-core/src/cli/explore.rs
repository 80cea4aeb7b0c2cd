//! `explore`: every outcome of a term.

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::ControlFlow;
use std::process::ExitCode;

use super::dot::Drawing;
use super::{Error, LimitOptions, stdout};
use crate::debug::{Ending, Extent, Order, Search};
use crate::limits::Limits;
use crate::rules::data::EntityKind;
use crate::rules::registry;
use crate::run::Runner;
use crate::term::Term;
use crate::world::Outcome;

const LONGEST_VALUE: usize = 2000;

/// `--dot`, `--max-states` and the limits.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
// A step costs by the depth of its term, so endless recursion would take hours to reach the usual limit.
#[command(mut_arg("max_depth", |flag| flag.default_value("1000")))]
pub struct ExploreOptions {
    /// Print the graph of states for Graphviz, in place of the list
    #[arg(long)]
    dot: bool,
    /// Stop the search after this many states
    #[arg(long, value_name = "N", default_value_t = Search::MOST_STATES)]
    max_states: usize,
    #[command(flatten)]
    limits: LimitOptions,
}

/// The distinct outcomes, by their output and then their result, each with its line.
type Outcomes = BTreeMap<(Vec<Term>, &'static str, Term), String>;

impl ExploreOptions {
    /// The limits that the flags set.
    pub fn limits(&self) -> Limits {
        self.limits.limits()
    }

    pub(super) fn runner<'a>(&self) -> Runner<'a> {
        self.limits.runner()
    }

    /// Does what `funcon explore` does. The exit code is 1 if the search is incomplete.
    ///
    /// # Errors
    ///
    /// If the list cannot be written.
    pub fn explore(&self, term: &Term) -> Result<ExitCode, Error> {
        self.explore_on(self.runner(), term)
    }

    pub(super) fn explore_on(&self, mut runner: Runner, term: &Term) -> Result<ExitCode, Error> {
        let (mut outcomes, mut drawing, mut extent) = self.search(&mut runner, term, true);
        if extent.has_cycle && extent.is_reduced {
            let earlier = outcomes;
            (outcomes, drawing, extent) = self.search(&mut runner, term, false);
            outcomes.extend(earlier);
        }
        let summary = self.summary(outcomes.len(), &extent);
        if self.dot {
            drawing.write(&summary, &mut stdout())?;
        } else {
            outcomes.values().try_for_each(|line| writeln!(stdout(), "{line}"))?;
            writeln!(stdout(), "{summary}")?;
        }
        let is_complete = !extent.is_bounded && extent.limit.is_none();
        Ok(if is_complete { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    fn search(
        &self,
        runner: &mut Runner,
        term: &Term,
        reduces: bool,
    ) -> (Outcomes, Drawing, Extent) {
        let (mut outcomes, mut drawing, mut endings) =
            (Outcomes::new(), Drawing::new(term), Vec::new());
        let mut draw = |from, step: &_, to| drawing.step(from, step, to);
        let mut search = Search::new(Order::Breadth);
        (search.most_states, search.reduces_arguments) = (self.max_states, reduces);
        if self.dot {
            search.on_step = Some(&mut draw);
        }
        let extent = search.run(&mut runner.world, term, &mut |ending| {
            endings.extend(self.dot.then(|| (ending.node, ending.outcome.clone())));
            add(&mut outcomes, &ending);
            ControlFlow::Continue(())
        });
        endings.iter().for_each(|(node, outcome)| drawing.ending(*node, outcome));
        (outcomes, drawing, extent)
    }

    fn summary(&self, count: usize, extent: &Extent) -> String {
        let outcomes =
            if count == 1 { "1 outcome".to_owned() } else { format!("{count} outcomes") };
        let endless = if extent.has_cycle { ", and a run that never ends" } else { "" };
        let verdict = match extent.limit {
            _ if extent.is_bounded => {
                format!(
                    "incomplete: it stopped at the bound of {} states (--max-states)",
                    self.max_states
                )
            }
            Some(limit) => format!("incomplete: {limit}"),
            None if extent.states == 1 => "complete (1 state)".to_owned(),
            None => format!("complete ({} states)", extent.states),
        };
        format!("{outcomes}{endless}; the search is {verdict}")
    }
}

fn add(outcomes: &mut Outcomes, ending: &Ending) {
    let (kind, result, mut line) = match &ending.outcome {
        Outcome::Values(values) => {
            let result = Term::sequence(values.iter().cloned());
            ("", result.clone(), format!("result {}", result.whole_or_short(LONGEST_VALUE)))
        }
        Outcome::Signal { entity, values } => {
            (*entity, Term::sequence(values.clone()), ending.outcome.summary())
        }
        Outcome::Stuck(stuck) => (" stuck", stuck.term().clone(), ending.outcome.summary()),
        Outcome::Limit(_) => return,
    };
    let mut outputs = Vec::new();
    for entity in registry().entities().filter(|entity| entity.kind() == EntityKind::Output) {
        let values =
            Term::list(ending.emitted.iter().filter(|it| it.0 == entity).map(|it| it.1.clone()));
        if values.arity() > 0 {
            let name = if entity.name() == "standard-out" { "output" } else { entity.name() };
            let elements: Vec<_> =
                values.args().map(|value| value.whole_or_short(LONGEST_VALUE)).collect();
            line = format!("{name} [{}]  {line}", elements.join(", "));
        }
        outputs.push(values);
    }
    outcomes.entry((outputs, kind, result)).or_insert(line);
}
