//! Whether a literal in a rule spells a token of a lexical sort.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::model::{Atom, Grammar, Symbol};

/// A match that nests deeper than this is not looked for.
const MAX_DEPTH: usize = 400;

pub fn spells(grammar: &Grammar, sort: usize, text: &str) -> bool {
    if !grammar.context_free {
        return scan(grammar, sort, text) == Some("");
    }
    let (ends, visited) = Default::default();
    let mut matcher = Matcher { grammar, text, ends, visited, depth: 0, grew: true };
    // A sort that reaches itself sees what the round before has found.
    let mut ends = Ends::new();
    while std::mem::take(&mut matcher.grew) {
        matcher.visited.clear();
        ends = matcher.sort(sort, 0);
    }
    ends.contains(&text.len())
}

/// Offsets in the text.
type Ends = BTreeSet<usize>;

/// Finds every match, and not just the longest.
struct Matcher<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    ends: HashMap<(usize, usize), Ends>,
    visited: HashSet<(usize, usize)>,
    depth: usize,
    grew: bool,
}

impl Matcher<'_> {
    fn sort(&mut self, sort: usize, at: usize) -> Ends {
        if self.depth < MAX_DEPTH && self.visited.insert((sort, at)) {
            self.depth += 1;
            let own = &self.grammar.sorts[sort];
            let found = &self.any(&own.productions, at) - &self.any(&own.rejects, at);
            self.depth -= 1;
            let known = self.ends.entry((sort, at)).or_default();
            found.into_iter().for_each(|end| self.grew |= known.insert(end));
        }
        self.ends.get(&(sort, at)).cloned().unwrap_or_default()
    }

    fn any(&mut self, productions: &[usize], at: usize) -> Ends {
        let mut ends = Ends::new();
        for &production in productions {
            let symbols = self.grammar.productions[production].symbols.iter();
            ends.extend(symbols.fold(Ends::from([at]), |starts, it| self.symbol(it, starts)));
        }
        ends
    }

    fn symbol(&mut self, symbol: &Symbol, starts: Ends) -> Ends {
        let mut pending = Vec::from_iter(starts.iter().copied());
        let mut ends = if symbol.repeat.allows_none() { starts } else { Ends::new() };
        while let Some(start) = pending.pop() {
            for end in self.atom(&symbol.atom, start) {
                pending.extend((ends.insert(end) && symbol.repeat.allows_many()).then_some(end));
            }
        }
        ends
    }

    fn atom(&mut self, atom: &Atom, at: usize) -> Ends {
        let rest = &self.text[at..];
        let next = rest.chars().next();
        let length = match *atom {
            Atom::Sort(sort) => return self.sort(sort, at),
            Atom::Literal(ref text) => rest.starts_with(text).then_some(text.len()),
            Atom::Range(low, high) => next.filter(|c| (low..=high).contains(c)).map(char::len_utf8),
            Atom::Except(sort) => {
                next.filter(|_| self.sort(sort, at).is_empty()).map(char::len_utf8)
            }
            Atom::Ahead(sort, wanted) => (self.sort(sort, at).is_empty() != wanted).then_some(0),
        };
        length.map(|length| at + length).into_iter().collect()
    }
}

/// What is left of `text` after the longest match of a lexical sort, as at run time.
fn scan<'a>(grammar: &Grammar, sort: usize, text: &'a str) -> Option<&'a str> {
    let atom = |atom: &Atom, text: &'a str| match atom {
        Atom::Literal(literal) => text.strip_prefix(literal.as_str()),
        Atom::Sort(sort) => scan(grammar, *sort, text),
        Atom::Range(low, high) => text.strip_prefix(|c| (*low..=*high).contains(&c)),
        Atom::Except(sort) => text.strip_prefix(|_| scan(grammar, *sort, text).is_none()),
        Atom::Ahead(sort, wanted) => {
            (scan(grammar, *sort, text).is_some() == *wanted).then_some(text)
        }
    };
    let symbol = |text: &'a str, symbol: &Symbol| match atom(&symbol.atom, text) {
        Some(rest) if symbol.repeat.allows_many() => {
            std::iter::successors(Some(rest), |rest| atom(&symbol.atom, rest)).last()
        }
        None if symbol.repeat.allows_none() => Some(text),
        once => once,
    };
    let rests = grammar
        .productions_of(sort)
        .filter_map(|production| production.symbols.iter().try_fold(text, symbol));
    rests.min_by_key(|rest| rest.len())
}
