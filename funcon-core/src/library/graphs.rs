//! Directed graphs: maps from each vertex to the set of vertices that its edges lead to.

use std::collections::{BTreeMap, BTreeSet};

use crate::limits::Effort;
use crate::prelude::*;
use crate::{Fault, FromTerm, Map, Sequence, Set, Term};

funcon! {
    /// Graphs whose vertices have type `GT`. A vertex without edges need not be a key.
    Type directed-graphs(GT: types) ~> maps(GT, sets(GT))

    /// Whether some path leads from a vertex back to itself.
    Built-in Funcon is-cyclic(_: directed-graphs(ground-values)) : =>booleans
        = |graph: Graph| graph.sorted().is_none();

    /// The vertices of an acyclic graph, so that every edge leads forward. Where that leaves a
    /// choice, the least vertex comes first.
    Built-in Funcon topological-sort(_: directed-graphs(ground-values)) : =>ground-values*
        = |graph: Graph| graph.sorted().ok_or_else(|| Fault::new("the graph has a cycle"));
}

struct Graph(BTreeMap<Term, Set>);

impl FromTerm for Graph {
    fn from_term(term: &Term) -> Option<Self> {
        let map = term.to::<Map>()?;
        let edges = map.iter().map(|(vertex, targets)| Some((vertex.clone(), targets?.to()?)));
        edges.collect::<Option<_>>().map(Self)
    }
}

impl Graph {
    /// Kahn's algorithm. The vertices on a cycle never lose their last incoming edge.
    fn sorted(&self) -> Option<Sequence<Term>> {
        let mut incoming: BTreeMap<&Term, usize> = self.0.keys().map(|key| (key, 0)).collect();
        // Vertices can share one set of targets. After a refusal the result is not seen.
        let mut effort = Effort::default();
        for target in self.0.values().flat_map(Set::iter) {
            effort.spend(1).ok()?;
            *incoming.entry(target).or_default() += 1;
        }
        let sources = incoming.iter().filter(|(_, edges)| **edges == 0);
        let mut ready: BTreeSet<&Term> = sources.map(|(vertex, _)| *vertex).collect();
        let mut order = Vec::new();
        while let Some(vertex) = ready.pop_first() {
            order.push(vertex.clone());
            for target in self.0.get(vertex).into_iter().flat_map(Set::iter) {
                effort.spend(1).ok()?;
                let edges = incoming.get_mut(target)?;
                *edges -= 1;
                if *edges == 0 {
                    ready.insert(target);
                }
            }
        }
        (order.len() == incoming.len()).then_some(Sequence(order))
    }
}
