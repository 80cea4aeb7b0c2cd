//! The parse itself: all the stacks of an LR parser at once, in one graph (Tomita's).
//!
//! Each edge is a token or a phrase, and keeps every reading of it. No edge is empty, so once the
//! parse has passed a place, the nodes there never change.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use smallvec::{SmallVec, smallvec};

use super::automaton::{Automaton, Item, Label, Skipped, StateId};
use super::lexis::Lexis;
use super::rules::{Rules, Token};
use crate::grammar::data::Mark;

pub type EdgeId = u32;
type NodeId = u32;

/// How many nodes of one place are searched for nothing, and how many more for one unit of work.
const FREE_NODES: usize = 1024;
const NODES_PER_WORK: usize = 16;

struct Node {
    state: StateId,
    edges: SmallVec<[EdgeId; 2]>,
}

pub struct Edge {
    to: NodeId,
    /// Where its first token starts, and its last ends.
    pub start: u32,
    pub end: u32,
    pub content: Content,
}

pub enum Content {
    Token(Token),
    Phrase(SmallVec<[Reading; 1]>),
}

/// One way to read a phrase.
pub struct Reading {
    pub rule: u32,
    pub skipped: Skipped,
    /// One for each slot that was not skipped.
    pub children: SmallVec<[EdgeId; 4]>,
}

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The sorts, with their starts and ends, that a `{reject}` production has matched.
    pub rejected: HashSet<(u32, u32, u32)>,
}

/// How the text goes on, as far as it tells which tokens may come next.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sight {
    End,
    Byte(u8),
    /// The longest literal that stands there.
    Literal(u16),
}

/// The sights directly after the last token, and after its layout.
type Ahead = [Sight; 2];

pub struct Parser<'r> {
    pub rules: &'r Rules,
    pub lexis: Lexis<'r>,
    automaton: Automaton<'r>,
    pub graph: Graph,
    /// The nodes at the places still to come.
    later: BTreeMap<u32, SmallVec<[NodeId; 4]>>,
    /// The place that the parse has come to, and the nodes there.
    pub at: u32,
    here: SmallVec<[NodeId; 4]>,
    /// For each byte, the literals that start with it, longest first.
    literals: Vec<Vec<u16>>,
    leads_on: HashMap<(NodeId, Label, Ahead), bool>,
}

impl<'r> Parser<'r> {
    pub fn new(rules: &'r Rules, text: &'r str, nesting: usize) -> Self {
        let mut literals = vec![Vec::new(); 256];
        for (index, literal) in (0..).zip(rules.grammar.literals) {
            literal.bytes().take(1).for_each(|byte| literals[usize::from(byte)].push(index));
        }
        for list in &mut literals {
            list.sort_by_key(|&literal| std::cmp::Reverse(rules.grammar.literal(literal).len()));
        }
        let bottom = Node { state: 0, edges: SmallVec::new() };
        Self {
            rules,
            lexis: Lexis::new(rules, text, nesting),
            automaton: Automaton::new(rules),
            graph: Graph { nodes: vec![bottom], ..Graph::default() },
            later: [(0, smallvec![0])].into(),
            at: 0,
            here: SmallVec::new(),
            literals,
            leads_on: HashMap::new(),
        }
    }

    /// Parses as far as the text allows. Gives the edges that are the whole of it.
    pub fn run(&mut self) -> Vec<EdgeId> {
        let mut roots = Vec::new();
        while let Some(place) = self.later.pop_first().filter(|_| self.lexis.halt.is_none()) {
            (self.at, self.here) = place;
            let spaced = self.lexis.skip(self.at);
            let ahead = [self.at, spaced].map(|at| self.sight(at));
            let whole = self.reduce(Some(ahead));
            roots.extend(whole.into_iter().filter(|_| ahead[1] == Sight::End));
            self.shift([self.at, spaced], ahead);
        }
        roots
    }

    /// The items that the parse could have gone on with where it stopped, and whether it could
    /// have ended there.
    pub fn expected(&mut self) -> (Vec<Item>, bool) {
        let may_end = !self.reduce(None).is_empty();
        let states = self.here.iter().map(|&node| self.automaton.state(self.node(node).state));
        let is_begun = |item: &&Item| item.len() > 0 || item.rule == self.rules.start;
        (states.flat_map(|state| state.items.iter().filter(is_begun).cloned()).collect(), may_end)
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.graph.nodes[id as usize]
    }

    fn sight(&self, at: u32) -> Sight {
        let rest = &self.lexis.text[at as usize..];
        let Some(byte) = rest.bytes().next() else {
            return Sight::End;
        };
        let mut literals = self.literals[usize::from(byte)].iter().copied();
        let found = literals.find(|&literal| rest.starts_with(self.rules.grammar.literal(literal)));
        found.map_or(Sight::Byte(byte), Sight::Literal)
    }

    /// False only if the token cannot come next.
    fn may_come(&self, (token, glued): (Token, bool), ahead: Ahead) -> bool {
        let text = |literal| self.rules.grammar.literal(literal);
        let starts = |sort: u16, byte| self.rules.first[usize::from(sort)].contains(byte);
        match (token, ahead[usize::from(!glued)]) {
            (Token::Literal(literal), Sight::Literal(seen)) => {
                text(seen).starts_with(text(literal))
            }
            (Token::Lexical(sort), Sight::Literal(seen)) => starts(sort, text(seen).as_bytes()[0]),
            (Token::Lexical(sort), Sight::Byte(byte)) => starts(sort, byte),
            _ => false,
        }
    }

    /// The node of `state` among `nodes`, which are at one place. It is added if need be.
    fn node_among(graph: &mut Graph, nodes: &mut SmallVec<[NodeId; 4]>, state: StateId) -> NodeId {
        let known = nodes.iter().copied().find(|&node| graph.nodes[node as usize].state == state);
        known.unwrap_or_else(|| {
            nodes.push(graph.nodes.len() as NodeId);
            graph.nodes.push(Node { state, edges: SmallVec::new() });
            graph.nodes.len() as NodeId - 1
        })
    }

    /// Counts a search among the nodes of a place, and says whether the parse may go on.
    fn pay_for_search(&mut self) -> bool {
        self.lexis.spend(self.here.len().saturating_sub(FREE_NODES) / NODES_PER_WORK, self.at)
    }

    fn link(&mut self, from: NodeId, edge: Edge) -> EdgeId {
        let id = self.graph.edges.len() as EdgeId;
        self.graph.edges.push(edge);
        self.graph.nodes[from as usize].edges.push(id);
        id
    }

    /// Takes every token that can come next. `starts` are the places of the two sights.
    fn shift(&mut self, starts: [u32; 2], ahead: Ahead) {
        let mut matches = HashMap::new();
        for to in self.here.clone() {
            if !self.pay_for_search() {
                return;
            }
            let from = self.node(to).state;
            for &(token, glued) in &Rc::clone(self.automaton.state(from)).shifts {
                if !self.may_come((token, glued), ahead) {
                    continue;
                }
                let start = starts[usize::from(!glued)];
                let ends =
                    matches.entry((token, start)).or_insert_with(|| self.lexis.ends(token, start));
                self.lexis.spend(ends.len(), start);
                for &end in ends.iter().filter(|&&end| end > start) {
                    let Some(state) = self.automaton.next(from, Label::Token(token, glued)) else {
                        continue;
                    };
                    let node = Self::node_among(
                        &mut self.graph,
                        self.later.entry(end).or_default(),
                        state,
                    );
                    self.link(node, Edge { to, start, end, content: Content::Token(token) });
                }
            }
        }
    }

    /// Completes every phrase that ends here and, if `ahead` is given, leads on. Gives the edges
    /// that reach back to the start.
    fn reduce(&mut self, ahead: Option<Ahead>) -> Vec<EdgeId> {
        let edges_of = |&node: &NodeId| self.node(node).edges.iter().map(move |&edge| (node, edge));
        let mut pending: Vec<(NodeId, EdgeId)> = self.here.iter().flat_map(edges_of).collect();
        let (mut made, mut whole) = (HashMap::new(), Vec::new());
        while let Some((top, last)) = pending.pop()
            && self.pay_for_search()
        {
            for item in &Rc::clone(self.automaton.state(self.node(top).state)).reductions {
                let phrase = self.rules.rules[item.rule as usize].phrase;
                let rest = &self.lexis.text[self.at as usize..];
                if item.rule == self.rules.start {
                    whole.push(last);
                    continue;
                } else if item.rule < self.rules.start
                    && !self.rules.may_follow(Token::Lexical(phrase as u16), rest)
                {
                    continue;
                }
                for children in self.paths(last, item.len()) {
                    let Edge { to, start, .. } = self.graph.edges[children[0] as usize];
                    if self.rules.is(item.rule, Mark::Reject) {
                        self.graph.rejected.insert((phrase, start, self.at));
                        continue;
                    }
                    let next = self.automaton.next(self.node(to).state, item.label());
                    let Some(state) = next.filter(|_| {
                        ahead.is_none_or(|ahead| self.leads_on(to, item.label(), ahead))
                    }) else {
                        continue;
                    };
                    let node = Self::node_among(&mut self.graph, &mut self.here, state);
                    // A phrase that may be glued can start before the layout or after it.
                    let edge = *made.entry((node, to, start)).or_insert_with(|| {
                        let content = Content::Phrase(SmallVec::new());
                        let edge = self.link(node, Edge { to, start, end: self.at, content });
                        pending.push((node, edge));
                        edge
                    });
                    if let Content::Phrase(readings) = &mut self.graph.edges[edge as usize].content
                    {
                        readings.push(Reading {
                            rule: item.rule,
                            skipped: item.skipped.clone(),
                            children,
                        });
                    }
                }
            }
        }
        whole
    }

    /// The series of `len` edges that end with `last`.
    fn paths(&mut self, last: EdgeId, len: usize) -> SmallVec<[SmallVec<[EdgeId; 4]>; 1]> {
        let (mut paths, mut pending) =
            (SmallVec::new(), SmallVec::<[_; 4]>::from_elem((len - 1, last), 1));
        let mut path: SmallVec<[EdgeId; 4]> = smallvec![last; len];
        while let Some((index, edge)) = pending.pop().filter(|_| self.lexis.spend(1, self.at)) {
            path[index] = edge;
            match index.checked_sub(1) {
                None => paths.push(path.clone()),
                Some(before) => {
                    let earlier = &self.node(self.graph.edges[edge as usize].to).edges;
                    pending.extend(earlier.iter().map(|&edge| (before, edge)));
                }
            }
        }
        paths
    }

    /// Whether a phrase on top of `below` can be followed by what is ahead, once any further
    /// phrases are completed. Without this, each element of a list that nests to the right would
    /// complete the whole list.
    fn leads_on(&mut self, below: NodeId, label: Label, ahead: Ahead) -> bool {
        let mut labels: SmallVec<[Label; 4]> = smallvec![label];
        let mut longer: SmallVec<[(Label, usize); 4]> = SmallVec::new();
        let mut next = 0;
        while let Some(&label) = labels.get(next) {
            next += 1;
            let Some(state) = self.automaton.next(self.node(below).state, label) else {
                continue;
            };
            let state = self.automaton.state(state);
            if state.shifts.iter().any(|&shift| self.may_come(shift, ahead)) {
                return true;
            }
            for item in &state.reductions {
                if item.rule == self.rules.start && ahead[1] == Sight::End
                    || self.rules.is(item.rule, Mark::Reject)
                {
                    return true;
                } else if item.len() > 1 {
                    longer.push((item.label(), item.len() - 1));
                } else if !labels.contains(&item.label()) {
                    labels.push(item.label());
                }
            }
        }
        if let Some(&known) = self.leads_on.get(&(below, label, ahead)) {
            return known;
        }
        let answer = longer.into_iter().any(|(label, back)| {
            self.before(below, back)
                .into_iter()
                .any(|node| crate::deep(|| self.leads_on(node, label, ahead)))
        });
        self.leads_on.insert((below, label, ahead), answer);
        answer
    }

    /// The nodes that lie `count` edges before `node`.
    fn before(&mut self, node: NodeId, count: usize) -> SmallVec<[NodeId; 4]> {
        let mut nodes: SmallVec<[NodeId; 4]> = smallvec![node];
        for _ in 0..count {
            let edges = nodes.iter().flat_map(|&node| &self.node(node).edges);
            nodes = edges.map(|&edge| self.graph.edges[edge as usize].to).collect();
            self.lexis.spend(nodes.len(), self.at);
            nodes.sort_unstable();
            nodes.dedup();
        }
        nodes
    }
}
