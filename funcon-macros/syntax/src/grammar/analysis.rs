//! What follows from a grammar: how each sort can start, whether parsing it ends,
//! which operands a level bounds, and what its tokens and keywords are.

use std::collections::BTreeSet;

use super::ast::Associativity;
use super::model::{Atom, Grammar, Production, Symbol};
use crate::ast::Repeat;
use crate::errors::Errors;

/// The bytes with which something can start.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Start {
    pub bytes: [u64; 4],
    pub empty: bool,
}

impl Start {
    fn range(low: u8, high: u8) -> Self {
        let mut start = Self::default();
        for byte in low..=high {
            start.bytes[usize::from(byte >> 6)] |= 1 << (byte & 63);
        }
        start
    }

    /// Whether a match is worth trying at `byte`, which is `None` at the end of the text.
    pub fn admits(&self, byte: Option<u8>) -> bool {
        self.empty
            || byte.is_some_and(|byte| self.bytes[usize::from(byte >> 6)] >> (byte & 63) & 1 == 1)
    }

    fn or(self, other: Self) -> Self {
        Self {
            bytes: std::array::from_fn(|i| self.bytes[i] | other.bytes[i]),
            empty: self.empty || other.empty,
        }
    }
}

/// How each sort can start.
pub struct Starts(pub Vec<Start>);

impl Starts {
    pub fn new(grammar: &Grammar) -> Self {
        let mut starts = Self(vec![Start::default(); grammar.sorts.len()]);
        loop {
            let before = starts.0.clone();
            for production in &grammar.productions {
                starts.0[production.sort] =
                    starts.0[production.sort].or(starts.of(&production.symbols));
            }
            if before == starts.0 {
                return starts;
            }
        }
    }

    fn of_atom(&self, atom: &Atom) -> Start {
        let first = |character: char| character.encode_utf8(&mut [0; 4]).as_bytes()[0];
        match atom {
            Atom::Literal(text) => {
                text.bytes().next().map(|byte| Start::range(byte, byte)).unwrap_or_default()
            }
            Atom::Sort(sort) => self.0[*sort],
            Atom::Range(low, high) => Start::range(first(*low), first(*high)),
            Atom::Except(_) => Start { bytes: [u64::MAX; 4], empty: false },
            Atom::Ahead(..) => Start { bytes: [0; 4], empty: true },
        }
    }

    pub fn may_be_empty(&self, symbol: &Symbol) -> bool {
        symbol.repeat.allows_none() || self.of_atom(&symbol.atom).empty
    }

    /// The symbols that can come first.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let solid = symbols.iter().position(|symbol| !self.may_be_empty(symbol));
        &symbols[..solid.map_or(symbols.len(), |index| index + 1)]
    }

    pub fn of(&self, symbols: &[Symbol]) -> Start {
        let start = self
            .leading(symbols)
            .iter()
            .map(|symbol| self.of_atom(&symbol.atom))
            .fold(Start::default(), Start::or);
        Start { empty: symbols.iter().all(|symbol| self.may_be_empty(symbol)), ..start }
    }
}

/// Which sorts can be reached from some, through the symbols that `through` picks.
fn reachable<'a>(
    grammar: &'a Grammar,
    from: impl IntoIterator<Item = usize>,
    through: impl Fn(&'a Production) -> &'a [Symbol],
) -> Vec<bool> {
    let mut reached = vec![false; grammar.sorts.len()];
    let mut stack: Vec<_> = from.into_iter().collect();
    while let Some(sort) = stack.pop() {
        if !std::mem::replace(&mut reached[sort], true) {
            stack.extend(
                grammar
                    .productions_of(sort)
                    .flat_map(&through)
                    .filter_map(|symbol| symbol.atom.sort()),
            );
        }
    }
    reached
}

/// Whether a phrase of the sort can contain another.
pub fn is_recursive(grammar: &Grammar, sort: usize) -> bool {
    let inside = grammar.productions_of(sort).flat_map(|production| &production.symbols);
    reachable(grammar, inside.filter_map(|symbol| symbol.atom.sort()), |production| {
        &production.symbols
    })[sort]
}

/// Whether every token of a lexical sort is one ASCII character.
pub fn is_class(grammar: &Grammar, sort: usize) -> bool {
    let single = |atom: &&Atom| match atom {
        Atom::Literal(text) => text.len() == 1,
        Atom::Range(_, high) => high.is_ascii(),
        Atom::Sort(inner) => is_class(grammar, *inner),
        Atom::Except(_) | Atom::Ahead(..) => false,
    };
    grammar.units(sort).filter(single).count() == grammar.sorts[sort].productions.len()
}

/// Reports each way in which the parser could go round without reading anything.
pub fn check_loops<'a>(grammar: &'a Grammar, starts: &Starts, errors: &mut Errors) {
    let tried_first = |production: &'a Production| match production.operator {
        true if starts.0[production.sort].empty => starts.leading(&production.symbols[1..]),
        true => &[],
        false => starts.leading(&production.symbols),
    };
    let mut reported = vec![false; grammar.sorts.len()];
    for production in &grammar.productions {
        for symbol in &production.symbols {
            if symbol.repeat.allows_many() && starts.of_atom(&symbol.atom).empty {
                errors.add(
                    symbol.at,
                    "this can repeat without consuming input, since what it repeats can be empty",
                );
            }
        }
        let sort = &grammar.sorts[production.sort];
        if production.operator && starts.of(&production.symbols[1..]).empty {
            errors.add(production.at, format!(
                "this production can loop without consuming input: nothing need follow its first `{}`",
                sort.name
            ));
            continue;
        }
        if sort.name.is_empty() || reported[production.sort] {
            continue;
        }
        for symbol in tried_first(production) {
            let reached = reachable(grammar, symbol.atom.sort(), tried_first);
            if reached[production.sort] {
                let fix = if sort.lexical {
                    "use `*` or `+`".to_owned()
                } else {
                    format!("a production of `{0}` may start with `{0}` only directly", sort.name)
                };
                let message =
                    format!("`{}` can reach itself here without consuming input; {fix}", sort.name);
                errors.add(symbol.at, message);
                reported =
                    reported.iter().zip(reached).map(|(before, now)| *before || now).collect();
                break;
            }
        }
    }
}

/// Reports the productions whose grouping nothing settles.
pub fn check_levels(grammar: &Grammar, errors: &mut Errors) {
    for production in grammar.productions.iter().filter(|production| production.operator) {
        if let [first, .., last] = &production.symbols[..] {
            if first.bound.is_some() {
                errors.add(
                    first.at,
                    "a left operand takes no bound; the level of its production settles it",
                );
            }
            let open = last.atom == first.atom && last.bound.is_none();
            if open && production.level.is_none() && production.reject.is_none() {
                let message = "this operator has no precedence; end it with `@level`, and declare the level in `Precedence`";
                errors.add(production.at, message);
            }
        }
    }
}

/// Changes the symbols that can end `production.symbols[range]`, looking inside groups.
fn mark_ends(
    grammar: &mut Grammar,
    starts: &Starts,
    production: usize,
    range: std::ops::Range<usize>,
    mark: &impl Fn(&mut Symbol),
) {
    for index in range.rev() {
        let symbol = &mut grammar.productions[production].symbols[index];
        mark(symbol);
        let (atom, empty) = (symbol.atom.clone(), starts.may_be_empty(symbol));
        if let Atom::Sort(group) = atom
            && grammar.sorts[group].name.is_empty()
        {
            for inner in grammar.sorts[group].productions.clone() {
                mark_ends(
                    grammar,
                    starts,
                    inner,
                    0..grammar.productions[inner].symbols.len(),
                    mark,
                );
            }
        }
        if !empty {
            return;
        }
    }
}

/// Bounds the operands that end a production by its level, and marks what stands before a `_`.
pub fn mark_symbols(grammar: &mut Grammar, starts: &Starts) {
    for index in 0..grammar.productions.len() {
        let Production { level, operator, .. } = grammar.productions[index];
        let len = grammar.productions[index].symbols.len();
        if let Some(level) = level {
            let bound =
                (level.rank + usize::from(level.associativity != Associativity::Right), false);
            mark_ends(grammar, starts, index, usize::from(operator)..len, &|symbol| {
                symbol.bound.get_or_insert(bound);
            });
        }
        if grammar.productions[index].glues_next {
            mark_ends(grammar, starts, index, 0..len, &|symbol| symbol.partial = true);
        }
        for next in 1..len {
            if grammar.productions[index].symbols[next].glued {
                mark_ends(grammar, starts, index, next - 1..next, &|symbol| symbol.partial = true);
            }
        }
    }
}

/// The literals and lexical sorts that can stand alone between layout.
pub fn tokens(grammar: &Grammar, starts: &Starts) -> BTreeSet<Atom> {
    // The argument of a semantic function is a sort too, but one that is never parsed.
    let parsed =
        reachable(grammar, grammar.names.values().copied(), |production| &production.symbols);
    let syntax = || {
        grammar.productions.iter().filter(|it| parsed[it.sort] && !grammar.sorts[it.sort].lexical)
    };
    // A sort that comes after a `_` starts a token only if it is also used without one.
    let glued = syntax().flat_map(|production| &production.symbols).filter(|symbol| symbol.glued);
    let inner = reachable(grammar, glued.filter_map(|symbol| symbol.atom.sort()), |production| {
        starts.leading(&production.symbols)
    });
    let mut free: Vec<_> = grammar
        .sorts
        .iter()
        .zip(inner)
        .map(|(sort, inner)| !inner && !sort.name.is_empty())
        .collect();
    let mut tokens = BTreeSet::new();
    loop {
        let before = free.clone();
        for production in syntax() {
            for (index, symbol) in production.symbols.iter().enumerate() {
                let later = index > 0
                    && !production.symbols[..index]
                        .iter()
                        .all(|symbol| starts.may_be_empty(symbol));
                if symbol.glued || !(later || free[production.sort] || symbol.repeat.allows_many())
                {
                    continue;
                }
                match symbol.atom.sort().filter(|&sort| !grammar.sorts[sort].lexical) {
                    Some(sort) => free[sort] = true,
                    None if symbol.partial => {}
                    None => drop(tokens.insert(symbol.atom.clone())),
                }
            }
        }
        if before == free {
            return tokens;
        }
    }
}

/// The literals that a lexical sort has as whole alternatives.
pub fn listed(grammar: &Grammar, sort: usize) -> BTreeSet<String> {
    let literals = grammar.units(sort).flat_map(|atom| match atom {
        Atom::Literal(text) => BTreeSet::from([text.clone()]),
        Atom::Sort(inner) => listed(grammar, *inner),
        _ => BTreeSet::new(),
    });
    literals.collect()
}

/// The reserved texts.
pub fn keywords(
    grammar: &Grammar,
    tokens: &BTreeSet<Atom>,
    errors: &mut Errors,
) -> BTreeSet<String> {
    let Some(sort) = grammar.keywords else {
        let words = tokens.iter().filter_map(|token| match token {
            Atom::Literal(text) if text.starts_with(char::is_alphabetic) => Some(text.clone()),
            _ => None,
        });
        return words.collect();
    };
    let is_listed = |production: &&Production| {
        matches!(
            &production.symbols[..],
            [Symbol { atom: Atom::Literal(_) | Atom::Sort(_), repeat: Repeat::One, .. }]
        )
    };
    let reached = reachable(grammar, [sort], |production| &production.symbols);
    let others = grammar
        .productions
        .iter()
        .filter(|production| reached[production.sort] && !is_listed(production));
    others.for_each(|production| errors.add(production.at, "a keyword must be one literal"));
    listed(grammar, sort)
}
