//! Choosing among the readings of a phrase, from the inside out.
//!
//! Priorities have already ruled out a wrong phrase directly under another. What is left is
//! decided by these, in turn: a priority that is broken further down, `{prefer}` and `{avoid}` on
//! the outermost productions that differ, the same counted over the whole phrase,
//! `{longest-match}`, and a postfix form that the priorities leave out.

use std::cmp::Ordering;

use super::rules::{Part, Rules};
use super::stack::{Content, Edge, EdgeId, Graph, Reading};
use crate::grammar::data::Mark;

/// How far down the side of an operand a priority is looked for.
const SIDE: usize = 256;

/// A reading, by its edge and its index there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pick(pub EdgeId, usize);

/// Two readings of one phrase, neither better than the other.
pub type Ambiguity = [Pick; 2];

/// What the productions in a phrase add up to.
#[derive(Clone, Copy, Default)]
struct Score {
    broken_priorities: u32,
    preferred: u32,
    avoided: u32,
    longest_matches: u32,
    loose_postfixes: u32,
}

#[derive(Clone, Copy)]
struct Choice {
    reading: usize,
    score: Score,
    /// The first within it, if it has any.
    ambiguity: Option<Ambiguity>,
}

#[derive(Clone, Copy)]
enum Verdict {
    Open,
    /// It is rejected, or has no reading but through itself.
    Void,
    Chosen(Choice),
}

pub struct Choices<'a> {
    pub rules: &'a Rules,
    graph: &'a Graph,
    verdicts: Vec<Verdict>,
    /// The edges with no reading, perhaps only because one that they need is still being decided.
    voided: Vec<EdgeId>,
    /// The readings that were passed over for such an edge, where there was another.
    dropped: Vec<Pick>,
}

impl<'a> Choices<'a> {
    /// If the parse `is_cut` short, only its first ambiguity is wanted.
    pub fn new(rules: &'a Rules, graph: &'a Graph, is_cut: bool) -> Self {
        let verdicts = vec![Verdict::Open; graph.edges.len()];
        let mut this = Self { rules, graph, verdicts, voided: Vec::new(), dropped: Vec::new() };
        // Nearly every edge comes after its children, so this hardly recurses.
        for edge in 0..graph.edges.len() as EdgeId {
            this.decide(edge);
            this.weigh_dropped(edge);
            if is_cut && this.choice(edge).is_some_and(|choice| choice.ambiguity.is_some()) {
                break;
            }
        }
        this
    }

    pub fn edge(&self, id: EdgeId) -> &'a Edge {
        &self.graph.edges[id as usize]
    }

    fn readings(&self, id: EdgeId) -> &'a [Reading] {
        match &self.edge(id).content {
            Content::Token(_) => &[],
            Content::Phrase(readings) => readings,
        }
    }

    pub fn reading(&self, Pick(edge, index): Pick) -> &'a Reading {
        &self.readings(edge)[index]
    }

    fn choice(&self, id: EdgeId) -> Option<Choice> {
        match self.verdicts[id as usize] {
            Verdict::Chosen(choice) => Some(choice),
            _ => None,
        }
    }

    fn pick(&self, id: EdgeId) -> Option<Pick> {
        Some(Pick(id, self.choice(id)?.reading)).filter(|_| !self.readings(id).is_empty())
    }

    /// The reading of an edge that was chosen. A token has none.
    pub fn chosen(&self, id: EdgeId) -> Option<&'a Reading> {
        self.pick(id).map(|pick| self.reading(pick))
    }

    /// The best of some edges for the same text, unless none has a reading.
    pub fn among(&self, edges: &[EdgeId]) -> Option<Result<EdgeId, Ambiguity>> {
        if let [token] = *edges
            && self.readings(token).is_empty()
        {
            return Some(Ok(token));
        }
        let picks: Vec<Pick> = edges.iter().filter_map(|&edge| self.pick(edge)).collect();
        let (best, tie) = self.best(&picks)?;
        Some(self.choice(best.0)?.ambiguity.or(tie).map_or(Ok(best.0), Err))
    }

    /// The first ambiguity in the text, whether or not it is part of a whole parse.
    pub fn first_ambiguity(&self) -> Option<Ambiguity> {
        (0..self.verdicts.len() as EdgeId).find_map(|edge| self.choice(edge)?.ambiguity)
    }

    /// The sort and extent of a rejected phrase for want of which `root` has no reading.
    pub fn rejected_within(&self, root: EdgeId) -> Option<(u32, u32, u32)> {
        let (mut pending, mut seen) = (vec![root], hashbrown::HashSet::new());
        while let Some(id) = pending.pop() {
            let (edge, readings) = (self.edge(id), self.readings(id));
            let sort = self.rules.rules[readings.first()?.rule as usize].phrase;
            if let Some(&phrase) = self.graph.rejected.get(&(sort, edge.start, edge.end)) {
                return Some(phrase);
            }
            let children = readings.iter().flat_map(|it| it.children.iter().rev().copied());
            pending.extend(children.filter(|&it| self.choice(it).is_none() && seen.insert(it)));
        }
        None
    }

    fn decide(&mut self, id: EdgeId) {
        if !matches!(self.verdicts[id as usize], Verdict::Open) {
            return;
        }
        let (edge, readings) = (self.edge(id), self.readings(id));
        let Some(first) = readings.first() else {
            let token = Choice { reading: 0, score: Score::default(), ambiguity: None };
            return self.verdicts[id as usize] = Verdict::Chosen(token);
        };
        self.verdicts[id as usize] = Verdict::Void;
        let phrase = self.rules.rules[first.rule as usize].phrase;
        if self.graph.rejected.contains(&(phrase, edge.start, edge.end)) {
            return;
        }
        let voided_before = self.voided.len();
        for &child in readings.iter().flat_map(|reading| &reading.children) {
            crate::deep(|| self.decide(child));
        }
        let (picks, dropped): (smallvec::SmallVec<[Pick; 2]>, _) =
            (0..readings.len()).map(|index| Pick(id, index)).partition(|&it| self.is_whole(it));
        if let Some((best, tie)) = self.best(&picks) {
            let inner =
                self.reading(best).children.iter().find_map(|&it| self.choice(it)?.ambiguity);
            let choice =
                Choice { reading: best.1, score: self.score(best), ambiguity: inner.or(tie) };
            self.verdicts[id as usize] = Verdict::Chosen(choice);
            self.dropped.extend(dropped);
            for inner in self.voided.drain(voided_before..) {
                self.verdicts[inner as usize] = Verdict::Open;
            }
        } else {
            self.voided.push(id);
        }
    }

    fn is_whole(&self, pick: Pick) -> bool {
        self.reading(pick).children.iter().all(|&it| self.choice(it).is_some())
    }

    /// Where sorts derive each other, the edges within `outer` were decided without it. A reading
    /// through it is not taken now, which could close a loop, but it makes an ambiguity.
    fn weigh_dropped(&mut self, outer: EdgeId) {
        while let Some(dropped @ Pick(id, _)) = self.dropped.pop() {
            let reading = self.reading(dropped);
            if id == outer || reading.children.contains(&id) {
                continue;
            }
            reading.children.iter().for_each(|&child| self.decide(child));
            let chosen = self.pick(id).expect("it had another reading");
            if self.is_whole(dropped)
                && self.rules.preference(reading.rule)
                    >= self.rules.preference(self.reading(chosen).rule)
                && let Verdict::Chosen(choice) = &mut self.verdicts[id as usize]
            {
                choice.ambiguity.get_or_insert([chosen, dropped]);
            }
        }
    }

    /// The best reading, and a tie with it if there is one.
    fn best(&self, picks: &[Pick]) -> Option<(Pick, Option<Ambiguity>)> {
        let better = |best, other| if self.compare(other, best).is_gt() { other } else { best };
        let best = picks.iter().copied().reduce(better)?;
        let mut others = picks.iter().copied().filter(|&other| other != best);
        Some((
            best,
            others
                .find(|&other| self.compare(best, other).is_le())
                .map(|it| self.parting(best, it)),
        ))
    }

    /// The outermost phrases in which two readings differ by their rules or by their parts' extents.
    fn parting(&self, mut left: Pick, mut right: Pick) -> Ambiguity {
        loop {
            let (one, other) = (self.reading(left), self.reading(right));
            let pairs = || one.children.iter().copied().zip(other.children.iter().copied());
            let is_alike = (one.rule, &one.skipped) == (other.rule, &other.skipped)
                && pairs().all(|(a, b)| self.edge(a).end == self.edge(b).end);
            let differing = pairs().filter(|(a, b)| is_alike && a != b);
            let inner = differing.filter_map(|(a, b)| self.pick(a).zip(self.pick(b)));
            let Some(inner) =
                inner.max_by_key(|&(a, b)| self.reading(a).rule != self.reading(b).rule)
            else {
                return [left, right];
            };
            (left, right) = inner;
        }
    }

    /// Greater is better.
    fn compare(&self, left: Pick, right: Pick) -> Ordering {
        let (one, other) = (self.score(left), self.score(right));
        let parted = self.parting(left, right).map(|pick| self.reading(pick));
        let [rank, other_rank] = parted.map(|reading| self.rules.preference(reading.rule));
        let by_length = || {
            let [ends, other_ends] = parted.map(|it| it.children.iter().map(|&c| self.edge(c).end));
            // A part that reaches further has taken in more, unless it is an operator's left operand.
            other.longest_matches.cmp(&one.longest_matches).then_with(|| {
                let [count, other_count] = parted.map(|reading| self.ends_early(reading));
                other_count.cmp(&count).then_with(|| ends.cmp(other_ends))
            })
        };
        other
            .broken_priorities
            .cmp(&one.broken_priorities)
            .then(rank.cmp(&other_rank))
            .then(one.preferred.cmp(&other.preferred))
            .then(other.avoided.cmp(&one.avoided))
            .then_with(|| {
                if one.longest_matches + other.longest_matches > 0 {
                    by_length()
                } else {
                    Ordering::Equal
                }
            })
            .then(other.loose_postfixes.cmp(&one.loose_postfixes))
    }

    /// How many parts of a reading end in a `{longest-match}` phrase that a further part cuts off.
    fn ends_early(&self, reading: &Reading) -> usize {
        let is_cut = |&&child: &&EdgeId| {
            self.side(child, true).any(|it| self.rules.is(it.rule, Mark::LongestMatch))
        };
        reading.children.iter().rev().skip(1).filter(is_cut).count()
    }

    /// The phrases that end, or else start, where an edge does, outermost first.
    fn side(&self, edge: EdgeId, is_right: bool) -> impl Iterator<Item = &'a Reading> {
        let inner = move |reading: &&Reading| {
            self.chosen(*if is_right { reading.children.last() } else { reading.children.first() }?)
        };
        std::iter::successors(self.chosen(edge), inner).take(SIDE)
    }

    fn score(&self, pick: Pick) -> Score {
        let reading = self.reading(pick);
        let count = |mark| u32::from(self.rules.is(reading.rule, mark));
        let own = Score {
            broken_priorities: self.broken_priorities(reading),
            preferred: count(Mark::Prefer),
            avoided: count(Mark::Avoid),
            longest_matches: count(Mark::LongestMatch),
            loose_postfixes: self.is_loose_postfix(reading).into(),
        };
        let parts = reading.children.iter().filter_map(|&child| self.choice(child));
        parts.fold(own, |sum, Choice { score, .. }| Score {
            broken_priorities: sum.broken_priorities + score.broken_priorities,
            preferred: sum.preferred + score.preferred,
            avoided: sum.avoided + score.avoided,
            longest_matches: sum.longest_matches + score.longest_matches,
            loose_postfixes: sum.loose_postfixes + score.loose_postfixes,
        })
    }

    /// Whether a reading has a phrase of its own sort at its right end, or else at its left.
    fn is_open(&self, reading: &Reading, is_right: bool) -> bool {
        let rule = &self.rules.rules[reading.rule as usize];
        let slot = if is_right { rule.slots.last() } else { rule.slots.first() };
        slot.is_some_and(|slot| slot.part == Part::Phrase(rule.phrase))
    }

    /// Whether it is like `(a + b).c`, where the priorities rank `+` and say nothing of `.c`.
    fn is_loose_postfix(&self, reading: &Reading) -> bool {
        let is_operator =
            |operand: &Reading| self.is_open(operand, true) && self.rules.is_ranked(operand.rule);
        self.is_open(reading, false)
            && !self.is_open(reading, true)
            && !self.rules.is_ranked(reading.rule)
            && reading.children.first().and_then(|&it| self.chosen(it)).is_some_and(is_operator)
    }

    /// In `(a + if b then c) + d` the second `+` has a looser prefix form at the end of its left
    /// operand, which should have taken `c + d`. The same goes for a postfix form on the right.
    fn broken_priorities(&self, reading: &Reading) -> u32 {
        let (&[first, .., last], rule) =
            (&*reading.children, &self.rules.rules[reading.rule as usize])
        else {
            return 0;
        };
        let breaks = |operand: EdgeId, slot: usize, is_right: bool| {
            self.rules.is_ranked(reading.rule)
                && !reading.skipped.contains(&(slot as u16))
                && self.side(operand, is_right).any(|inner| {
                    self.rules.forbids(reading.rule, slot, inner.rule)
                        && !self.is_open(inner, !is_right)
                })
        };
        u32::from(breaks(first, 0, true)) + u32::from(breaks(last, rule.slots.len() - 1, false))
    }
}
