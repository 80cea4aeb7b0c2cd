//! The symbols and productions of SDF in the terms of the grammar.

use std::collections::{BTreeMap, BTreeSet};

use crate::ast::{Name, Repeat};
use crate::cbs::sdf::{self, Attribute, Class, Form, Level};
use crate::errors::Errors;
use crate::grammar::model::{Atom, Grammar, Symbol};
use crate::grammar::{ast, unknown};
use crate::tokens::Extent;

const LAYOUT: &str = "LAYOUT";

/// What the IDE puts before the name of a sort of `Lexis`.
const LEXICAL: &str = "LEX-";

/// Unless it is declared, this stands for every literal of `Syntax` that is a word, as in SDF3.
const KEYWORD: &str = "keyword";

pub struct Resolver<'a> {
    pub grammar: &'a mut Grammar,
    errors: &'a mut Errors,
    /// The sorts that CBS does not declare.
    own: BTreeMap<String, usize>,
    /// Where a production is named that the grammar lacks.
    pub missing: Vec<Extent>,
}

pub fn is_layout(symbol: &sdf::Symbol) -> bool {
    match symbol {
        sdf::Symbol::Sort(name) => name.text == LAYOUT,
        sdf::Symbol::Repeat(inner, _) => is_layout(inner),
        _ => false,
    }
}

/// The name of a symbol that is just a sort.
fn name(symbol: &sdf::Symbol) -> Option<&Name> {
    match symbol {
        sdf::Symbol::Sort(name)
        | sdf::Symbol::Cbs(ast::Symbol {
            atom: ast::Atom::Sort(name), repeat: Repeat::One, ..
        }) => Some(name),
        _ => None,
    }
}

impl<'a> Resolver<'a> {
    /// Declares the sorts that the productions define, and settles the layout.
    pub fn new<'p>(
        grammar: &'a mut Grammar,
        productions: impl Iterator<Item = &'p (Level, sdf::Production)>,
        errors: &'a mut Errors,
    ) -> Self {
        let own = BTreeMap::from([(LAYOUT.to_owned(), grammar.layout)]);
        let mut resolver = Self { grammar, errors, own, missing: Vec::new() };
        let mut has_layout = resolver.grammar.declares_layout;
        for (_, production) in productions {
            if let Form::Sdf(head, _) = &production.form
                && let Some(Name { text, .. }) = name(head)
                && !production.attributes.contains(&Attribute::Reject)
            {
                has_layout |= text == LAYOUT;
                if resolver.lookup(text).is_none() {
                    let sort = resolver.grammar.add_sort(text.trim_start_matches(LEXICAL), true);
                    resolver.own.insert(text.clone(), sort);
                }
            }
        }
        if !has_layout {
            resolver.add_comments();
        }
        resolver
    }

    /// `//` to the end of the line, and `/* */`.
    fn add_comments(&mut self) {
        let (grammar, at) = (&mut *self.grammar, Extent::default());
        let literal = |text: &str| Atom::Literal(text.into());
        let comment = grammar.add_sort("comment", true);
        for (opener, stops, closer) in
            [("//", &["\n", "\r"][..], None), ("/*", &["*/"], Some("*/"))]
        {
            let stops = grammar.choice(stops.iter().copied().map(literal), at);
            let inside = Symbol { repeat: Repeat::Star, ..Symbol::once(Atom::Except(stops), at) };
            let mut symbols = vec![Symbol::once(literal(opener), at), inside];
            symbols.extend(closer.map(|closer| Symbol::once(literal(closer), at)));
            grammar.add_production(comment, symbols, at);
        }
        grammar.add_production(grammar.layout, vec![Symbol::once(Atom::Sort(comment), at)], at);
    }

    fn lookup(&self, name: &str) -> Option<usize> {
        let declared = |name| self.grammar.names.get(name).copied();
        let token = || {
            let sort = declared(name.strip_prefix(LEXICAL)?)?;
            Some(self.grammar.token_of(sort).unwrap_or(sort))
        };
        self.own.get(name).copied().or_else(|| declared(name)).or_else(token)
    }

    fn sort(&mut self, name: &Name) -> Option<usize> {
        let sort = self.lookup(&name.text);
        if sort.is_none() && name.text.trim_start_matches(LEXICAL) == KEYWORD {
            let words = self.words();
            let sort = self.grammar.choice(words, name.at);
            self.grammar.sorts[sort].name = KEYWORD.to_owned();
            self.own.insert(name.text.clone(), sort);
            return Some(sort);
        }
        if sort.is_none() {
            unknown("sort", name, self.grammar.names.keys().chain(self.own.keys()), self.errors);
        }
        sort
    }

    fn words(&self) -> BTreeSet<Atom> {
        let Grammar { sorts, productions, .. } = &*self.grammar;
        let syntax = productions.iter().filter(|production| !sorts[production.sort].lexical);
        let is_word = |atom: &&Atom| {
            matches!(atom, Atom::Literal(text)
                if text.starts_with(char::is_alphabetic) && text.ends_with(char::is_alphanumeric))
        };
        syntax.flat_map(|it| &it.symbols).map(|it| &it.atom).filter(is_word).cloned().collect()
    }

    /// Adds a production of SDF's own, or finds one of the grammar.
    pub fn define(&mut self, written: &sdf::Production) -> Vec<usize> {
        let is_reject = written.attributes.contains(&Attribute::Reject);
        let found = match &written.form {
            Form::Sdf(head, body) => Vec::from_iter(self.add(head, body, written.at)),
            _ => self.find(written),
        };
        for &production in found.iter().filter(|_| is_reject) {
            self.grammar.reject(production);
        }
        found
    }

    fn add(&mut self, head: &sdf::Symbol, body: &[sdf::Symbol], at: Extent) -> Option<usize> {
        let (sort, symbols) = self.production(head, body, at)?;
        let known = self.grammar.productions_like(sort, &symbols).next();
        Some(known.unwrap_or_else(|| self.grammar.add_production(sort, symbols, at)))
    }

    fn production(
        &mut self,
        head: &sdf::Symbol,
        body: &[sdf::Symbol],
        at: Extent,
    ) -> Option<(usize, Vec<Symbol>)> {
        let Some(head) = name(head) else {
            self.errors.add(at, "a production defines one sort");
            return None;
        };
        let sort = self.sort(head)?;
        Some((sort, self.series(body, self.grammar.sorts[sort].lexical, at)?))
    }

    /// The productions that are written so. Several groups may be.
    pub fn find(&mut self, written: &sdf::Production) -> Vec<usize> {
        let found: Option<Vec<_>> = match &written.form {
            Form::Cbs(sort, alternative) => self.sort(sort).and_then(|sort| {
                let lexical = self.grammar.sorts[sort].lexical;
                let symbols = self.grammar.series(&alternative.symbols, lexical, self.errors)?;
                Some(self.grammar.productions_like(sort, &symbols).collect())
            }),
            Form::Sdf(head, body) => self
                .production(head, body, written.at)
                .map(|(sort, symbols)| self.grammar.productions_like(sort, &symbols).collect()),
            Form::Group(symbol) => self.grammar.sort_of(symbol, false, self.errors).map(|group| {
                let sorts = self.grammar.sorts_like(group).into_iter();
                sorts.flat_map(|sort| &self.grammar.sorts[sort].productions).copied().collect()
            }),
        };
        if found.as_ref().is_some_and(Vec::is_empty) {
            self.missing.push(written.at);
        }
        found.unwrap_or_default()
    }

    /// The symbol before a `-/-`.
    pub fn restricted(&mut self, written: &sdf::Symbol, at: Extent) -> Option<Symbol> {
        match name(written) {
            Some(name) => Some(Symbol::once(Atom::Sort(self.sort(name)?), at)),
            None => self.symbol(written, true, at),
        }
    }

    /// What a restriction on a literal or a sort holds for.
    pub fn members(&self, atom: Atom) -> Vec<Atom> {
        let is_keyword = atom.sort().is_some_and(|sort| self.lookup(KEYWORD) == Some(sort));
        let words = if is_keyword { self.words() } else { BTreeSet::new() };
        let listed = atom.sort().into_iter().flat_map(|sort| self.grammar.units(sort));
        listed.filter(|it| words.contains(it)).cloned().chain([atom.clone()]).collect()
    }

    /// Makes a sort of a class, group or repetition wherever a token has it, since only a sort can
    /// be restricted.
    pub fn isolate(&mut self, symbol: &Symbol) -> Vec<Atom> {
        let grammar = &mut *self.grammar;
        let mut uses = Vec::new();
        for (index, production) in grammar.productions.iter().enumerate() {
            let places = (0..production.symbols.len()).filter(|&place| {
                grammar.sorts[production.sort].lexical
                    && grammar.are_alike(&production.symbols[place], symbol)
            });
            uses.extend(places.map(|place| (index, place)));
        }
        if uses.is_empty() {
            self.errors.add(symbol.at, "no token has this symbol; restrict a literal or a sort");
        }
        let mut sorts = Vec::new();
        for (production, place) in uses {
            let inner = grammar.productions[production].symbols[place].clone();
            let sort = grammar.add_sort("", true);
            grammar.add_production(sort, vec![inner], symbol.at);
            grammar.productions[production].symbols[place] =
                Symbol::once(Atom::Sort(sort), symbol.at);
            sorts.push(Atom::Sort(sort));
        }
        sorts
    }

    fn series(
        &mut self,
        written: &[sdf::Symbol],
        lexical: bool,
        at: Extent,
    ) -> Option<Vec<Symbol>> {
        let is_empty = |it: &&sdf::Symbol| matches!(it, sdf::Symbol::Literal(it) if it.is_empty());
        written.iter().filter(|it| !is_empty(it)).map(|it| self.symbol(it, lexical, at)).collect()
    }

    fn group(&mut self, alternatives: Vec<Vec<Symbol>>, lexical: bool, at: Extent) -> Atom {
        let sort = self.grammar.add_sort("", lexical);
        for symbols in alternatives {
            self.grammar.add_production(sort, symbols, at);
        }
        Atom::Sort(sort)
    }

    fn symbol(&mut self, written: &sdf::Symbol, lexical: bool, at: Extent) -> Option<Symbol> {
        let once = |atom| Symbol::once(atom, at);
        let atom = match written {
            sdf::Symbol::Cbs(symbol) if name(written).is_none() => {
                return self.grammar.symbol(symbol, lexical, self.errors);
            }
            sdf::Symbol::Cbs(_) | sdf::Symbol::Sort(_) => {
                let name = name(written)?;
                let sort = self.sort(name)?;
                Atom::Sort(self.grammar.within(sort, lexical, name, self.errors)?)
            }
            sdf::Symbol::Literal(text) if text.is_empty() => self.group(vec![vec![]], lexical, at),
            sdf::Symbol::Literal(text) => Atom::Literal(text.clone()),
            sdf::Symbol::Caseless(text) => {
                let cases = |c: char| [c.to_ascii_lowercase(), c.to_ascii_uppercase()];
                let letter = |c| Class::of(cases(c).map(|c| (c.into(), c.into())).into());
                let letters = text.chars().map(|c| once(self.class(&letter(c), at))).collect();
                self.group(vec![letters], true, at)
            }
            sdf::Symbol::Class(class) => self.class(class, at),
            sdf::Symbol::Repeat(inner, repeat) => {
                let inner = self.symbol(inner, lexical, at)?;
                return Some(Symbol { repeat: inner.repeat.or(*repeat), ..inner });
            }
            sdf::Symbol::Separated(parts, repeat) => {
                let (item, separator) =
                    (self.symbol(&parts[0], lexical, at)?, self.symbol(&parts[1], lexical, at)?);
                let more = self.group(vec![vec![separator, item.clone()]], lexical, at);
                let items = vec![item, Symbol { repeat: Repeat::Star, ..once(more) }];
                let repeat = Repeat::allowing(repeat.allows_none(), false);
                return Some(Symbol { repeat, ..once(self.group(vec![items], lexical, at)) });
            }
            sdf::Symbol::Sequence(parts) => {
                let parts = self.series(parts, lexical, at)?;
                self.group(vec![parts], lexical, at)
            }
            sdf::Symbol::Choice(choices) => {
                let choices = choices.chunks(1).map(|choice| self.series(choice, lexical, at));
                let choices = choices.collect::<Option<_>>()?;
                self.group(choices, lexical, at)
            }
        };
        Some(once(atom))
    }

    fn class(&mut self, class: &Class, at: Extent) -> Atom {
        // An end that is a surrogate moves inwards to the next character.
        let range = |&(low, high): &(u32, u32)| {
            let low = char::from_u32(low).unwrap_or('\u{E000}');
            let high = char::from_u32(high).unwrap_or('\u{D7FF}');
            (low <= high).then_some(Atom::Range(low, high))
        };
        Atom::Sort(self.grammar.choice(class.0.iter().filter_map(range), at))
    }
}
