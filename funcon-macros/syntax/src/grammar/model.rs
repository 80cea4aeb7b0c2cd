//! The grammar of a whole language, with its names resolved.
//!
//! A group in parentheses becomes a sort without a name, so that every production
//! is a flat list of symbols.

use std::collections::BTreeMap;

use super::ast::{self, Associativity, Chapter};
use super::unknown;
use crate::ast::{Name, Repeat};
use crate::errors::Errors;
use crate::tokens::Extent;

pub struct Sort {
    /// Empty for a group.
    pub name: String,
    pub lexical: bool,
    pub productions: Vec<usize>,
    /// The productions that SDF marks `{reject}`, which are not among the others.
    pub rejects: Vec<usize>,
}

pub struct Production {
    pub sort: usize,
    pub symbols: Vec<Symbol>,
    pub level: Option<Level>,
    pub reject: Option<String>,
    /// It starts with its own sort, which is not lexical.
    pub operator: bool,
    /// It ends with `_`, so no layout comes between its repetitions.
    pub glues_next: bool,
    pub at: Extent,
}

#[derive(Clone)]
pub struct Symbol {
    pub atom: Atom,
    pub repeat: Repeat,
    pub glued: bool,
    pub partial: bool,
    /// The loosest level that it takes, and whether that holds beyond operators.
    pub bound: Option<(usize, bool)>,
    pub at: Extent,
}

impl Symbol {
    pub fn once(atom: Atom, at: Extent) -> Self {
        Self { atom, repeat: Repeat::One, glued: false, partial: false, bound: None, at }
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    Literal(String),
    Sort(usize),
    Range(char, char),
    Except(usize),
    Ahead(usize, bool),
}

impl Atom {
    /// The sort that matching this tries.
    pub fn sort(&self) -> Option<usize> {
        match *self {
            Self::Sort(sort) | Self::Except(sort) | Self::Ahead(sort, _) => Some(sort),
            Self::Literal(_) | Self::Range(..) => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Level {
    /// From 1; greater is tighter.
    pub rank: usize,
    pub associativity: Associativity,
}

#[derive(Default)]
pub struct Grammar {
    pub sorts: Vec<Sort>,
    pub productions: Vec<Production>,
    pub names: BTreeMap<String, usize>,
    pub stems: BTreeMap<String, usize>,
    levels: BTreeMap<String, Level>,
    /// For a sort of both `Syntax` and `Lexis`, the group of what `Lexis` says.
    tokens: BTreeMap<usize, usize>,
    pub layout: usize,
    pub declares_layout: bool,
    /// It is parsed as a context-free grammar, and not by longest match.
    pub context_free: bool,
    /// The sort of what `Keywords` lists, if anything.
    pub keywords: Option<usize>,
}

impl Grammar {
    pub fn new(chapters: &[&Chapter], context_free: bool, at: Extent, errors: &mut Errors) -> Self {
        let mut grammar = Self { context_free, ..Self::default() };
        let definitions = || chapters.iter().flat_map(|chapter| &chapter.definitions);
        for definition in definitions().filter(|definition| !definition.extends) {
            grammar.declare(definition);
        }
        let levels: Vec<_> = chapters.iter().flat_map(|chapter| &chapter.levels).collect();
        for (index, ast::Level { name, associativity }) in levels.iter().enumerate() {
            let level = Level { rank: levels.len() - index, associativity: *associativity };
            if grammar.levels.insert(name.text.clone(), level).is_some() {
                errors.add(name.at, format!("the level `{}` is declared twice", name.text));
            }
        }
        for definition in definitions() {
            grammar.define(definition, errors);
        }
        let layout: Vec<_> = chapters.iter().flat_map(|chapter| &chapter.layout).collect();
        grammar.declares_layout = !layout.is_empty();
        grammar.layout = if layout.is_empty() {
            grammar.choice([" ", "\t", "\r", "\n"].map(|space| Atom::Literal(space.into())), at)
        } else {
            grammar.group(layout, true, errors)
        };
        let keywords: Vec<_> = chapters.iter().flat_map(|chapter| &chapter.keywords).collect();
        grammar.keywords = (!keywords.is_empty()).then(|| grammar.group(keywords, true, errors));
        grammar
    }

    fn declare(&mut self, definition: &ast::Definition) {
        let Name { text, at } = &definition.sort;
        let Some(&sort) = self.names.get(text) else {
            let sort = self.add_sort(text, definition.lexical);
            self.names.insert(text.clone(), sort);
            return;
        };
        if self.sorts[sort].lexical != definition.lexical && !self.tokens.contains_key(&sort) {
            let token = self.add_sort("", true);
            self.sorts[sort].lexical = false;
            self.add_production(sort, vec![Symbol::once(Atom::Sort(token), *at)], *at);
            self.tokens.insert(sort, token);
        }
    }

    /// The lexical sort that has what `Lexis` says of a sort.
    pub fn token_of(&self, sort: usize) -> Option<usize> {
        self.sorts[sort].lexical.then_some(sort).or_else(|| self.tokens.get(&sort).copied())
    }

    /// What the name of a sort stands for in a production, which may be `lexical`.
    pub fn within(
        &self,
        sort: usize,
        lexical: bool,
        name: &Name,
        errors: &mut Errors,
    ) -> Option<usize> {
        let sort = if lexical { self.token_of(sort) } else { Some(sort) };
        if sort.is_none() {
            let message =
                format!("`{}` is declared in `Syntax`, so it cannot be part of a token", name.text);
            errors.add(name.at, message);
        }
        sort
    }

    fn define(&mut self, definition: &ast::Definition, errors: &mut Errors) {
        let Some(sort) = self.resolve(&definition.sort, errors) else {
            return;
        };
        let part = self.token_of(sort).filter(|_| definition.lexical).unwrap_or(sort);
        if self.sorts[part].lexical != definition.lexical {
            let keyword = if definition.lexical { "Syntax" } else { "Lexis" };
            let message =
                format!("`{}` is declared in `{keyword}`; add to it there", definition.sort.text);
            return errors.add(definition.sort.at, message);
        }
        if let Some(stem) = &definition.stem
            && let other = *self.stems.entry(stem.text.clone()).or_insert(sort)
            && other != sort
        {
            errors.add(
                stem.at,
                format!("the stem `{}` already stands for `{}`", stem.text, self.sorts[other].name),
            );
        }
        for alternative in &definition.alternatives {
            self.add_alternative(part, alternative, errors);
        }
    }

    pub fn resolve(&self, name: &Name, errors: &mut Errors) -> Option<usize> {
        let sort = self.names.get(&name.text).copied();
        if sort.is_none() {
            match self.stems.get(&name.text) {
                Some(&sort) => errors.add(
                    name.at,
                    format!(
                        "`{}` is a stem; write its sort, `{}`",
                        name.text, self.sorts[sort].name
                    ),
                ),
                None => unknown("sort", name, self.names.keys(), errors),
            }
        }
        sort
    }

    fn level(&self, name: &Name, errors: &mut Errors) -> Option<Level> {
        let level = self.levels.get(&name.text).copied();
        if level.is_none() {
            unknown("precedence level", name, self.levels.keys(), errors);
        }
        level
    }

    pub fn add_sort(&mut self, name: &str, lexical: bool) -> usize {
        let (productions, rejects) = Default::default();
        self.sorts.push(Sort { name: name.to_owned(), lexical, productions, rejects });
        self.sorts.len() - 1
    }

    pub fn add_production(&mut self, sort: usize, symbols: Vec<Symbol>, at: Extent) -> usize {
        let operator = !self.sorts[sort].lexical
            && symbols
                .first()
                .is_some_and(|first| first.atom == Atom::Sort(sort) && first.repeat == Repeat::One);
        let index = self.productions.len();
        self.sorts[sort].productions.push(index);
        self.productions.push(Production {
            sort,
            symbols,
            level: None,
            reject: None,
            operator,
            glues_next: false,
            at,
        });
        index
    }

    /// Makes a production say what is no phrase of its sort.
    pub fn reject(&mut self, production: usize) {
        let sort = &mut self.sorts[self.productions[production].sort];
        sort.productions.retain(|other| *other != production);
        sort.rejects.push(production);
    }

    /// A new lexical sort with each atom as an alternative.
    pub fn choice(&mut self, atoms: impl IntoIterator<Item = Atom>, at: Extent) -> usize {
        let sort = self.add_sort("", true);
        for atom in atoms {
            self.add_production(sort, vec![Symbol::once(atom, at)], at);
        }
        sort
    }

    fn group<'a>(
        &mut self,
        alternatives: impl IntoIterator<Item = &'a ast::Alternative>,
        lexical: bool,
        errors: &mut Errors,
    ) -> usize {
        let sort = self.add_sort("", lexical);
        for alternative in alternatives {
            self.add_alternative(sort, alternative, errors);
        }
        sort
    }

    /// The sort whose phrases are what one symbol matches.
    pub fn sort_of(
        &mut self,
        symbol: &ast::Symbol,
        lexical: bool,
        errors: &mut Errors,
    ) -> Option<usize> {
        let lowered = self.symbol(symbol, lexical, errors)?;
        if let (Atom::Sort(sort), Repeat::One, None) =
            (&lowered.atom, lowered.repeat, lowered.bound)
            && self.sorts[*sort].lexical == lexical
        {
            return Some(*sort);
        }
        let sort = self.add_sort("", lexical);
        self.add_production(sort, vec![lowered], symbol.at);
        Some(sort)
    }

    fn add_alternative(
        &mut self,
        sort: usize,
        alternative: &ast::Alternative,
        errors: &mut Errors,
    ) {
        let lexical = self.sorts[sort].lexical;
        if lexical && (alternative.level.is_some() || alternative.reject.is_some()) {
            errors.add(
                alternative.at,
                "a token has no level and no `Reject`; declare this in `Syntax`",
            );
        }
        let symbols = self.series(&alternative.symbols, lexical, errors);
        let level = alternative.level.as_ref().and_then(|name| self.level(name, errors));
        let Some(mut symbols) = symbols else {
            return;
        };
        let glues_next = alternative.glues_next && !lexical;
        if let Some(last) = symbols.last_mut() {
            last.partial = glues_next;
        }
        let key =
            |symbol: &Symbol| (symbol.atom.clone(), symbol.repeat, symbol.glued, symbol.bound);
        let same = |&other: &usize| {
            self.productions[other].symbols.iter().map(key).eq(symbols.iter().map(key))
        };
        if !lexical && self.sorts[sort].productions.iter().any(same) {
            // SDF takes the two for one.
            if !self.context_free {
                errors.add(alternative.at, "this production is declared twice");
            }
            return;
        }
        let index = self.add_production(sort, symbols, alternative.at);
        let production = &mut self.productions[index];
        production.glues_next = glues_next;
        production.level = level;
        production.reject.clone_from(&alternative.reject);
    }

    /// The symbols of an alternative, unless one has a mistake.
    pub fn series(
        &mut self,
        written: &[ast::Symbol],
        lexical: bool,
        errors: &mut Errors,
    ) -> Option<Vec<Symbol>> {
        let symbols: Vec<_> = written.iter().map(|it| self.symbol(it, lexical, errors)).collect();
        let mut symbols: Vec<_> = symbols.into_iter().collect::<Option<_>>()?;
        // The `_` that ends a group reaches the next symbol, unless it is for the group's next round.
        for (symbol, before) in symbols.iter_mut().skip(1).zip(written) {
            symbol.glued |= !lexical
                && !before.repeat.allows_many()
                && matches!(&before.atom, ast::Atom::Group(all) if all.iter().all(|it| it.glues_next));
        }
        Some(symbols)
    }

    pub fn symbol(
        &mut self,
        symbol: &ast::Symbol,
        lexical: bool,
        errors: &mut Errors,
    ) -> Option<Symbol> {
        let mut refuse = |message: &str| {
            errors.add(symbol.at, message);
            None
        };
        let atom = match &symbol.atom {
            ast::Atom::Literal(text) if text.is_empty() && self.context_free => {
                let nothing = self.add_sort("", lexical);
                self.add_production(nothing, Vec::new(), symbol.at);
                Atom::Sort(nothing)
            }
            ast::Atom::Literal(text) if text.is_empty() => {
                return refuse("a literal cannot be empty; write `( )`");
            }
            ast::Atom::Ahead(..) if self.context_free && !lexical => {
                return refuse(
                    "a context-free grammar looks ahead only in `Lexis`, or by a restriction in SDF",
                );
            }
            ast::Atom::Range(low, high) if low > high => {
                return refuse("this range is empty; swap its ends");
            }
            ast::Atom::Literal(text) => Atom::Literal(text.clone()),
            ast::Atom::Range(low, high) => Atom::Range(*low, *high),
            ast::Atom::Except(inner) => Atom::Except(self.sort_of(inner, true, errors)?),
            ast::Atom::Ahead(inner, wanted) => {
                Atom::Ahead(self.sort_of(inner, lexical, errors)?, *wanted)
            }
            ast::Atom::Group(alternatives) => Atom::Sort(self.group(alternatives, lexical, errors)),
            ast::Atom::Sort(name) => {
                let sort = self.resolve(name, errors)?;
                Atom::Sort(self.within(sort, lexical, name, errors)?)
            }
        };
        let atom = match atom {
            Atom::Range(..) | Atom::Except(_) if !lexical => {
                Atom::Sort(self.choice([atom], symbol.at))
            }
            _ => atom,
        };
        let bound = symbol.bound.as_ref().and_then(|bound| {
            Some((
                self.level(&bound.level, errors)?.rank + usize::from(!bound.inclusive),
                bound.only,
            ))
        });
        Some(Symbol {
            atom,
            repeat: symbol.repeat,
            glued: symbol.glued && !lexical,
            partial: false,
            bound,
            at: symbol.at,
        })
    }

    pub fn productions_of(&self, sort: usize) -> impl Iterator<Item = &Production> {
        self.sorts[sort].productions.iter().map(|&index| &self.productions[index])
    }

    /// The alternatives of a sort that are one symbol, once.
    pub fn units(&self, sort: usize) -> impl Iterator<Item = &Atom> {
        self.productions_of(sort).filter_map(|production| match &production.symbols[..] {
            [only] if only.repeat == Repeat::One => Some(&only.atom),
            _ => None,
        })
    }

    /// A sort in the notation of productions.
    pub fn describe(&self, sort: usize) -> String {
        if !self.sorts[sort].name.is_empty() {
            return self.sorts[sort].name.clone();
        }
        let symbol = |symbol: &Symbol| {
            let atom = match &symbol.atom {
                Atom::Literal(text) => format!("{text:?}"),
                Atom::Sort(sort) => self.describe(*sort),
                Atom::Range(low, high) => format!("{low:?}-{high:?}"),
                Atom::Except(sort) => format!("~{}", self.describe(*sort)),
                Atom::Ahead(sort, wanted) => {
                    format!("{}{}", if *wanted { '&' } else { '!' }, self.describe(*sort))
                }
            };
            atom + symbol.repeat.suffix()
        };
        let alternative = |production: &Production| {
            production.symbols.iter().map(symbol).collect::<Vec<_>>().join(" ")
        };
        format!("({})", self.productions_of(sort).map(alternative).collect::<Vec<_>>().join(" | "))
    }
}
