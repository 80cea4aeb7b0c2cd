//! The LR(0) automaton, built only as far as a text needs it.
//!
//! As in SDF, a state moves on the rule of a phrase and not on its sort, so that a priority can
//! leave that move out.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::rules::{Part, Rules, Token};

pub type StateId = u32;
/// The slots of a rule that were left out, ascending.
pub type Skipped = SmallVec<[u16; 4]>;

/// What a state moves on. The flag says that no layout comes before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Label {
    Token(Token, bool),
    Rule(u32, bool),
}

/// A rule that has been read up to `dot`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: u32,
    pub dot: u16,
    pub skipped: Skipped,
    /// Whether no layout came before the rule, and whether none may come now.
    began_glued: bool,
    pub glued: bool,
}

impl Item {
    pub fn label(&self) -> Label {
        Label::Rule(self.rule, self.began_glued)
    }

    /// How many slots it has read.
    pub fn len(&self) -> usize {
        usize::from(self.dot) - self.skipped.len()
    }
}

#[derive(Default)]
pub struct State {
    /// The items that wait for a slot.
    pub items: Vec<Item>,
    pub shifts: Vec<(Token, bool)>,
    /// The items that are complete.
    pub reductions: Vec<Item>,
}

pub struct Automaton<'r> {
    rules: &'r Rules,
    states: Vec<Rc<State>>,
    by_kernel: HashMap<Vec<Item>, StateId>,
    moves: HashMap<(StateId, Label), Option<StateId>>,
}

impl<'r> Automaton<'r> {
    /// State 0 is the start.
    pub fn new(rules: &'r Rules) -> Self {
        let mut this =
            Self { rules, states: Vec::new(), by_kernel: HashMap::new(), moves: HashMap::new() };
        this.state_of(vec![begin(rules.start, false)]);
        this
    }

    pub fn state(&self, id: StateId) -> &Rc<State> {
        &self.states[id as usize]
    }

    pub fn next(&mut self, from: StateId, label: Label) -> Option<StateId> {
        if let Some(&known) = self.moves.get(&(from, label)) {
            return known;
        }
        let rules = self.rules;
        let takes = |item: &&Item| {
            let part = rules.rules[item.rule as usize].slots[usize::from(item.dot)].part;
            match label {
                Label::Token(token, glued) => (part, item.glued) == (Part::Token(token), glued),
                Label::Rule(rule, glued) => {
                    (part, item.glued) == (Part::Phrase(rules.rules[rule as usize].phrase), glued)
                        && !rules.forbids(item.rule, item.dot.into(), rule)
                }
            }
        };
        let advanced = |item: &Item| Item { dot: item.dot + 1, glued: true, ..item.clone() };
        let mut kernel: Vec<Item> =
            self.state(from).items.iter().filter(takes).map(advanced).collect();
        kernel.sort_unstable();
        kernel.dedup();
        // Items that differ only in which slots they skipped will tie, and two show that.
        let mut alike = HashMap::new();
        kernel.retain(|item| {
            let count = alike.entry((item.label(), item.dot, item.len())).or_insert(0);
            *count += 1;
            *count <= 2
        });
        let next = (!kernel.is_empty()).then(|| self.state_of(kernel));
        self.moves.insert((from, label), next);
        next
    }

    /// The state of these items, whose `glued` does not yet allow for the gap before their slots.
    fn state_of(&mut self, kernel: Vec<Item>) -> StateId {
        if let Some(&id) = self.by_kernel.get(&kernel) {
            return id;
        }
        let (mut state, mut predicted) = (State::default(), HashSet::new());
        let mut pending: Vec<Item> = kernel.iter().rev().cloned().collect();
        while let Some(mut item) = pending.pop() {
            let Some(slot) = self.rules.rules[item.rule as usize].slots.get(usize::from(item.dot))
            else {
                state.reductions.extend((item.len() > 0).then_some(item));
                continue;
            };
            item.glued =
                if item.dot == 0 { item.glued || slot.glued } else { item.glued && slot.glued };
            if slot.may_skip {
                let mut past = Item { dot: item.dot + 1, ..item.clone() };
                past.skipped.push(item.dot);
                pending.push(past);
            }
            match slot.part {
                Part::Token(token) => state.shifts.push((token, item.glued)),
                Part::Phrase(phrase) => {
                    let allowed = self.rules.of[phrase as usize].iter().filter(|&&rule| {
                        !self.rules.forbids(item.rule, item.dot.into(), rule)
                            && predicted.insert((rule, item.glued))
                    });
                    pending.extend(allowed.map(|&rule| begin(rule, item.glued)));
                }
            }
            state.items.push(item);
        }
        state.shifts.sort_unstable();
        state.shifts.dedup();
        self.states.push(Rc::new(state));
        self.by_kernel.insert(kernel, self.states.len() as StateId - 1);
        self.states.len() as StateId - 1
    }
}

fn begin(rule: u32, glued: bool) -> Item {
    Item { rule, dot: 0, skipped: Skipped::new(), began_glued: glued, glued }
}
