//! A search of every run that the rules allow, with repeated states merged. `explore` lists
//! its endings, and a `non-deterministic` test looks among them for the one that it expects.
//!
//! A state is a term, its mutable entities, and everything that was output on the way to it.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use hashbrown::HashMap;

use super::Coverage;
use super::fingerprint::Fingerprints;
use crate::limits::Limit;
use crate::rules::data::EntityKind;
use crate::rules::{Entity, registry};
use crate::stepper::{Branching, Reduction, State, Step, Stepper};
use crate::term::Term;
use crate::world::{Outcome, World};

/// Which state is looked at next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// The nearest to the start, so that no endless run hides a short one. One run is first
    /// followed to its end, so that a search too wide to finish still has an outcome.
    Breadth,
    /// The newest, which reaches some ending soonest.
    Depth,
}

/// Says whether an output entity may give this value at this position.
pub(crate) type Admits<'s> = &'s dyn Fn(Entity, usize, &Term) -> bool;

/// Is shown each step between two states, by their numbers.
pub(crate) type OnStep<'s> = &'s mut dyn FnMut(usize, &Step, usize);

pub(crate) struct Search<'s> {
    pub(crate) branching: Branching,
    pub(crate) order: Order,
    pub(crate) most_states: usize,
    /// Whether to leave out orders of arguments that cannot matter. An argument that loops then
    /// starves the others, so a search that finds a cycle is to be done again without this.
    pub(crate) reduces_arguments: bool,
    pub(crate) admits: Admits<'s>,
    pub(crate) coverage: Option<Coverage>,
    /// The steps that it is shown carry their derivations.
    pub(crate) on_step: Option<OnStep<'s>>,
}

/// How one of the runs ends.
pub(crate) struct Ending {
    /// The number of its last state.
    pub(crate) node: usize,
    pub(crate) outcome: Outcome,
    pub(crate) state: State,
    /// The values of the output entities, and the signals that reached the root on the way.
    pub(crate) emitted: Vec<(Entity, Term)>,
}

/// What a search covered.
pub(crate) struct Extent {
    pub(crate) states: usize,
    /// Whether it stopped at `most_states`.
    pub(crate) is_bounded: bool,
    /// The limit that stopped it, or that cut one of the runs short.
    pub(crate) limit: Option<Limit>,
    /// Whether a run can come back to a state, and so go on for ever.
    pub(crate) has_cycle: bool,
    /// Whether some order of arguments was left out.
    pub(crate) is_reduced: bool,
}

struct Node {
    number: usize,
    term: Term,
    state: State,
    history: usize,
    signal: Option<(Entity, Term)>,
}

/// Every history of output so far, as a tree. The empty one is number zero.
#[derive(Default)]
struct Histories {
    entries: Vec<Emission>,
    numbers: HashMap<(usize, Entity, Term), usize>,
}

struct Emission {
    earlier: usize,
    entity: Entity,
    value: Term,
    /// How many values its entity gave before.
    position: usize,
}

impl Histories {
    fn newest_first(&self, history: usize) -> impl Iterator<Item = &Emission> {
        let entry = |history: usize| self.entries.get(history.checked_sub(1)?);
        std::iter::successors(entry(history), move |emission| entry(emission.earlier))
    }

    /// The history after `step`, unless that is not admitted.
    fn after(&mut self, mut history: usize, step: &Step, admits: Admits) -> Option<usize> {
        let is_kept = |label: &&(Entity, Term)| {
            label.0.kind() != EntityKind::Input && step.uncaught() != Some(label)
        };
        for &(entity, ref values) in step.labels.iter().filter(is_kept) {
            for value in values.elements() {
                let last = self.newest_first(history).find(|emission| emission.entity == entity);
                let position = last.map_or(0, |emission| emission.position + 1);
                if entity.kind() == EntityKind::Output && !admits(entity, position, value) {
                    return None;
                }
                let earlier = history;
                history =
                    *self.numbers.entry((earlier, entity, value.clone())).or_insert_with(|| {
                        self.entries.push(Emission {
                            earlier,
                            entity,
                            value: value.clone(),
                            position,
                        });
                        self.entries.len()
                    });
            }
        }
        Some(history)
    }

    fn emitted(&self, history: usize) -> Vec<(Entity, Term)> {
        let pair = |emission: &Emission| (emission.entity, emission.value.clone());
        let mut emitted: Vec<_> = self.newest_first(history).map(pair).collect();
        emitted.reverse();
        emitted
    }
}

/// The states met so far, and the steps between them.
#[derive(Default)]
struct Graph {
    fingerprints: Fingerprints,
    numbers: HashMap<u128, usize>,
    edges: Vec<(usize, usize)>,
    histories: Histories,
    pending: VecDeque<Node>,
    reduction: Reduction,
}

impl Graph {
    /// The number of a state. A new one is left pending.
    fn reach(
        &mut self,
        term: &Term,
        state: &State,
        history: usize,
        signal: Option<&(Entity, Term)>,
    ) -> usize {
        // What is left of a term after its last signal is of no account.
        let (shown, ended) =
            signal.map_or((term, 0), |(entity, values)| (values, entity.index() + 1));
        let terms = std::iter::once(shown).chain(state.values());
        let fingerprint = self.fingerprints.of(terms, history << 16 | ended);
        let number = self.numbers.len();
        *self.numbers.entry(fingerprint).or_insert_with(|| {
            let (term, state, signal) = (term.clone(), state.clone(), signal.cloned());
            self.pending.push_back(Node { number, term, state, history, signal });
            number
        })
    }

    /// Takes away the states that nothing leads to, until none is left or only cycles are.
    fn has_cycle(&mut self) -> bool {
        self.edges.sort_unstable();
        let mut incoming = vec![0_usize; self.numbers.len()];
        self.edges.iter().for_each(|&(_, to)| incoming[to] += 1);
        let mut free: Vec<_> = (0..incoming.len()).filter(|&node| incoming[node] == 0).collect();
        while let Some(node) = free.pop() {
            let first = self.edges.partition_point(|edge| edge.0 < node);
            for &(_, to) in self.edges[first..].iter().take_while(|edge| edge.0 == node) {
                incoming[to] -= 1;
                free.extend((incoming[to] == 0).then_some(to));
            }
        }
        incoming.iter().any(|&count| count > 0)
    }
}

impl Search<'_> {
    /// Enough for a few threads, and a search that reaches it still ends within seconds.
    pub(crate) const MOST_STATES: usize = 200_000;

    pub(crate) fn new(order: Order) -> Self {
        Self {
            branching: Branching::ALL,
            order,
            most_states: Self::MOST_STATES,
            reduces_arguments: true,
            admits: &|_, _, _| true,
            coverage: None,
            on_step: None,
        }
    }

    /// Gives `on_ending` each ending of `term`, until it breaks. The start is state zero.
    pub(crate) fn run(
        &mut self,
        world: &mut World,
        term: &Term,
        on_ending: &mut dyn FnMut(Ending) -> ControlFlow<()>,
    ) -> Extent {
        let mut graph = Graph::default();
        graph.reduction.arguments = self.reduces_arguments;
        graph.reduction.scheduler = registry().library("thread-step").map(|decl| decl.symbol());
        graph.reach(term, &world.state, 0, None);
        let (mut is_bounded, mut limit) = (false, None);
        world.meter.restart();
        let mut order = Order::Depth;
        while let Some(node) = match order {
            Order::Breadth => graph.pending.pop_front(),
            Order::Depth => graph.pending.pop_back(),
        } {
            if graph.numbers.len() > self.most_states {
                is_bounded = true;
                break;
            } else if graph.numbers.len() > self.most_states / 2 {
                order = self.order;
            }
            match world.meter.watch().over(|| self.expand(&node, &mut graph, world)) {
                Ok(None) => {}
                Ok(Some(outcome)) => {
                    order = self.order;
                    let emitted = graph.histories.emitted(node.history);
                    let ending = Ending { node: node.number, outcome, state: node.state, emitted };
                    if on_ending(ending).is_break() {
                        break;
                    }
                }
                Err(reached @ (Limit::Depth(_) | Limit::ValueSize(_) | Limit::EndlessType(_))) => {
                    limit = Some(reached)
                }
                Err(reached) => {
                    limit = Some(reached);
                    break;
                }
            }
        }
        Extent {
            states: graph.numbers.len(),
            is_bounded,
            limit,
            has_cycle: graph.has_cycle(),
            is_reduced: graph.reduction.has_left_out,
        }
    }

    /// Reaches the states that follow `node`, or gives its outcome if none does.
    fn expand(
        &mut self,
        node: &Node,
        graph: &mut Graph,
        world: &mut World,
    ) -> Result<Option<Outcome>, Limit> {
        if let Some((entity, values)) = &node.signal {
            return Ok(Some(Outcome::signal(*entity, values)));
        } else if node.term.is_evaluated() {
            return Ok(Some(Outcome::values(&node.term)));
        }
        let mut stepper = Stepper::new(&node.state, &mut world.inputs, &mut world.meter);
        stepper.branching = self.branching;
        stepper.records = self.coverage.is_some() || self.on_step.is_some();
        stepper.reduction = std::mem::take(&mut graph.reduction).renewed();
        let steps = stepper.steps(&node.term, &node.state);
        graph.reduction = std::mem::take(&mut stepper.reduction);
        let mut steps = crate::limits::refusal().and(steps)?;
        if steps.is_empty() {
            return stepper
                .explain(&node.term, &node.state)
                .map(|stuck| Some(Outcome::Stuck(stuck)));
        }
        // The first step is that of an ordinary run, and is left as the newest.
        steps.reverse();
        for step in steps {
            let Some(history) = graph.histories.after(node.history, &step, self.admits) else {
                continue;
            };
            let next = graph.reach(&step.term, &step.state, history, step.uncaught());
            graph.edges.push((node.number, next));
            if let (Some(coverage), Some(derivation)) = (&self.coverage, &step.derivation) {
                coverage.count_step(derivation);
            }
            if let Some(on_step) = &mut self.on_step {
                on_step(node.number, &step, next);
            }
        }
        Ok(None)
    }
}
