//! Matching tokens and layout. A lexical sort has no inner structure that a rule can see, so only
//! the places where it can end matter, and any ambiguity within it is harmless.

use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use super::Halt;
use super::rules::{Rules, Token};
use crate::grammar::data::{Atom, Mark, Symbol};

/// Offsets, ascending.
pub type Ends = SmallVec<[u32; 4]>;

/// The work that any text may take, and that each of its bytes adds.
const FREE_WORK: usize = 500_000;
const WORK_PER_BYTE: usize = 200;

/// What is known of a recursive sort at one place.
enum Match {
    /// It is being matched. If it has been `used` meanwhile, it is left-recursive.
    Open {
        so_far: Ends,
        used: bool,
    },
    Done(Ends),
}

pub struct Lexis<'r> {
    rules: &'r Rules,
    pub text: &'r str,
    matches: HashMap<(u16, u32), Match>,
    /// The keys of `matches`, in the order in which they were done.
    done: Vec<(u16, u32)>,
    depth_left: usize,
    work_left: usize,
    pub halt: Option<Halt>,
}

fn insert(ends: &mut Ends, end: u32) {
    if let Err(index) = ends.binary_search(&end) {
        ends.insert(index, end);
    }
}

impl<'r> Lexis<'r> {
    pub fn new(rules: &'r Rules, text: &'r str, nesting: usize) -> Self {
        Self {
            rules,
            text,

            matches: HashMap::new(),
            done: Vec::new(),
            depth_left: nesting,
            work_left: FREE_WORK + WORK_PER_BYTE * text.len(),
            halt: None,
        }
    }

    /// Counts work at an offset, and says whether the parse may go on.
    pub fn spend(&mut self, work: usize, at: u32) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        if self.work_left == 0 {
            self.halt.get_or_insert(Halt::TooLong(at));
        }
        self.halt.is_none()
    }

    /// The end of the layout at `at`.
    pub fn skip(&mut self, mut at: u32) -> u32 {
        while let Some(&end) =
            self.sort(self.rules.grammar.layout, at).last().filter(|&&end| end > at)
        {
            at = end;
        }
        at
    }

    pub fn ends(&mut self, token: Token, at: u32) -> Ends {
        match token {
            Token::Literal(literal) => self.atom(Atom::Literal(literal), at),
            Token::Lexical(sort) => self.sort(sort, at),
        }
    }

    fn atom(&mut self, atom: Atom, at: u32) -> Ends {
        let rest = &self.text[at as usize..];
        let next = rest.chars().next();
        let length = match atom {
            Atom::Sort(sort) => return self.sort(sort, at),
            Atom::Literal(literal) => {
                let text = self.rules.grammar.literal(literal);
                let after = rest.strip_prefix(text);
                after
                    .filter(|after| self.rules.may_follow(Token::Literal(literal), after))
                    .map(|_| text.len())
            }
            Atom::Range(low, high) => next.filter(|c| (low..=high).contains(c)).map(char::len_utf8),
            Atom::Except(sort) => {
                next.filter(|_| self.sort(sort, at).is_empty()).map(char::len_utf8)
            }
            Atom::Ahead(sort, wanted) => (self.sort(sort, at).is_empty() != wanted).then_some(0),
        };
        length.map(|length| at + length as u32).into_iter().collect()
    }

    fn sort(&mut self, sort: u16, at: u32) -> Ends {
        let first = self.rules.first[usize::from(sort)];
        let can_start = self.text.as_bytes().get(at as usize).is_some_and(|&b| first.contains(b));
        if !can_start && !self.rules.may_be_empty(sort) || !self.spend(1, at) {
            Ends::new()
        } else if self.rules.is_recursive[usize::from(sort)] {
            self.recursive(sort, at)
        } else {
            self.alternatives(sort, at)
        }
    }

    /// A left-recursive sort is matched again with the ends found so far, until it finds no more.
    fn recursive(&mut self, sort: u16, at: u32) -> Ends {
        match self.matches.get_mut(&(sort, at)) {
            Some(Match::Done(ends)) => return ends.clone(),
            Some(Match::Open { so_far, used }) => {
                *used = true;
                return so_far.clone();
            }
            None if self.depth_left == 0 => {
                self.halt.get_or_insert(Halt::TooDeep(at));
                return Ends::new();
            }
            None => self.depth_left -= 1,
        }
        let (mut ends, earlier) = (Ends::new(), self.done.len());
        loop {
            self.matches.insert((sort, at), Match::Open { so_far: ends.clone(), used: false });
            let before = ends.len();
            crate::deep(|| self.alternatives(sort, at))
                .into_iter()
                .for_each(|end| insert(&mut ends, end));
            let is_used = matches!(self.matches[&(sort, at)], Match::Open { used: true, .. });
            if !self.spend(ends.len(), at) || !is_used || ends.len() == before {
                break;
            }
            // What was matched at this place meanwhile may have relied on too few ends.
            for key in self.done.drain(earlier..).filter(|key| key.1 == at) {
                self.matches.remove(&key);
            }
        }
        self.depth_left += 1;
        self.done.push((sort, at));
        self.matches.insert((sort, at), Match::Done(ends.clone()));
        ends
    }

    fn alternatives(&mut self, sort: u16, at: u32) -> Ends {
        let rules = self.rules;
        let of_sort = &rules.of[usize::from(sort)];
        let mut ends = Ends::new();
        for &rule in of_sort.iter().filter(|&&rule| !rules.is(rule, Mark::Reject)) {
            self.production(rule, at).into_iter().for_each(|end| insert(&mut ends, end));
        }
        ends.retain(|end| rules.may_follow(Token::Lexical(sort), &self.text[*end as usize..]));
        for &rule in of_sort.iter().filter(|&&rule| rules.is(rule, Mark::Reject)) {
            if !ends.is_empty() {
                let rejected = self.production(rule, at);
                ends.retain(|end| rejected.binary_search(end).is_err());
            }
        }
        ends
    }

    fn production(&mut self, rule: u32, at: u32) -> Ends {
        let mut ends = smallvec![at];
        for symbol in self.rules.grammar.production(rule as u16).symbols {
            ends = self.symbol(symbol, &ends);
            if ends.is_empty() {
                break;
            }
        }
        ends
    }

    fn symbol(&mut self, symbol: &Symbol, starts: &[u32]) -> Ends {
        let (least, most) = symbol.repeat.bounds();
        let mut ends: Ends = if least == 0 { starts.into() } else { Ends::new() };
        if least > 0 || most == 1 {
            for &start in starts {
                self.atom(symbol.atom, start).into_iter().for_each(|end| insert(&mut ends, end));
            }
        }
        // No match ends before it starts, so each new end lands at or after `next`.
        let mut next = 0;
        while let Some(&start) = ends.get(next).filter(|_| most > 1) {
            self.atom(symbol.atom, start).into_iter().for_each(|end| insert(&mut ends, end));
            next += 1;
        }
        self.spend(ends.len(), starts[0]);
        ends
    }
}
