//! A checked language as plain tables, which the macros emit and the loader leaks.
//!
//! Each type here is the owned form of the one with its name in `funcon-core`'s `grammar::data`,
//! where the fields are described. Those that own nothing are shared.

use std::collections::HashMap;

use super::ast::Associativity;
use super::{Checked, analysis, derive, desugarings, model, semantics};
use crate::ast::Repeat;
use crate::errors::Errors;
use crate::tokens::Extent;

/// The level of a production that has none. It is tighter than every bound.
pub const NO_LEVEL: u16 = u16::MAX;

#[derive(Default)]
pub struct Tables {
    pub sorts: Vec<Sort>,
    pub productions: Vec<Production>,
    pub literals: Vec<String>,
    pub tokens: u16,
    pub layout: u16,
    pub keywords: Vec<String>,
    pub functions: Vec<Function>,
    pub disambiguation: Option<Disambiguation>,
}

pub struct Disambiguation {
    pub conflicts: Vec<(u16, u16, u16)>,
    pub marks: Vec<(u16, Mark)>,
    pub restrictions: Vec<Restriction>,
}

/// What is said of one production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Prefer,
    Avoid,
    LongestMatch,
    /// It makes no phrase: what it matches is no phrase of its sort.
    Reject,
}

pub struct Restriction {
    pub atom: Atom,
    pub lookahead: Vec<Vec<(u32, u32)>>,
}

pub struct Choices {
    pub all: Vec<u16>,
    pub by_byte: [u8; 257],
    pub lists: Vec<Vec<u16>>,
}

pub struct Sort {
    pub name: String,
    pub lexical: bool,
    pub recursive: bool,
    pub optional: bool,
    pub class: bool,
    pub openers: Choices,
    pub operators: Choices,
    pub spells: Vec<String>,
    pub desugarings: Vec<Desugaring>,
}

pub struct Production {
    pub sort: u16,
    pub symbols: Vec<Symbol>,
    pub level: u16,
    pub chains: bool,
    pub glues_next: bool,
    pub reject: Option<String>,
    pub desugarings: Vec<Desugaring>,
}

/// One element of a production. Each gives its phrase one child.
#[derive(Clone, Copy)]
pub struct Symbol {
    pub atom: Atom,
    pub repeat: Repeat,
    /// No layout comes before it.
    pub glued: bool,
    /// No layout comes after it, so it is only the start of a token.
    pub partial: bool,
    pub bound: Bound,
}

/// Which productions an operand may use.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Bound {
    /// The loosest level of an operator.
    pub level: u16,
    /// The level holds for the other productions too.
    pub only: bool,
}

/// What a symbol matches once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Literal(u16),
    Sort(u16),
    Range(char, char),
    /// `~a`
    Except(u16),
    /// `&a` with `true`, `!a` with `false`.
    Ahead(u16, bool),
}

pub enum Shape {
    Variable(u16),
    Literal(u16),
    Spelled { sort: u16, literal: u16 },
    Narrowed { inner: u16, variable: u16 },
    Tree(u16, Vec<Shape>),
    List(Vec<Shape>),
    Run(u16, Repeat),
}

/// Where something was written, and in which chapter.
#[derive(Clone, Copy)]
pub struct Place {
    pub chapter: usize,
    pub at: Extent,
}

pub struct Desugaring {
    pub from: Shape,
    pub to: Shape,
    pub variables: u16,
    pub place: Place,
}

pub struct Function {
    pub name: String,
    pub sort: u16,
    pub rules: Vec<Translation>,
    pub place: Place,
}

pub struct Translation {
    pub phrase: Shape,
    pub variables: u16,
    /// The number of the term among the right sides of its chapter, or the message of a `Reject`.
    pub target: Result<usize, String>,
    pub holes: Vec<Hole>,
    pub place: Place,
}

pub enum Hole {
    Translate(u16, Shape),
    Text(u16),
    Quoted(u16),
    File,
    Line(Option<u16>),
    Column(Option<u16>),
}

impl Tables {
    /// Tables without a sort, and an error, if there is more of something than 16 bits can number.
    pub fn new(language: &Checked, at: Extent, errors: &mut Errors) -> Self {
        let Checked { grammar, functions, .. } = language;
        let mut lowering = Lowering { language, literals: HashMap::new(), overflows: false };
        let lowering = &mut lowering;
        let mut tables = Self {
            sorts: (0..grammar.sorts.len()).map(|sort| lowering.sort(sort)).collect(),
            productions: (0..grammar.productions.len()).map(|it| lowering.production(it)).collect(),
            literals: Vec::new(),
            tokens: lowering.number(language.tokens),
            layout: lowering.number(grammar.layout),
            keywords: language.keywords.iter().cloned().collect(),
            functions: functions.iter().map(|function| lowering.function(function)).collect(),
            disambiguation: language.disambiguation.as_ref().map(|it| lowering.disambiguation(it)),
        };
        let mut literals: Vec<_> = lowering.literals.drain().collect();
        literals.sort_by_key(|(_, index)| *index);
        tables.literals = literals.into_iter().map(|(text, _)| text.to_owned()).collect();
        for count in [tables.sorts.len(), tables.productions.len(), tables.functions.len()] {
            lowering.number(count);
        }
        if lowering.overflows {
            errors.add(at, "this language has more than 65534 sorts, productions or literals");
            return Self::default();
        }
        tables
    }
}

struct Lowering<'a> {
    language: &'a Checked,
    literals: HashMap<&'a str, usize>,
    overflows: bool,
}

impl<'a> Lowering<'a> {
    fn number(&mut self, value: usize) -> u16 {
        self.overflows |= value >= usize::from(u16::MAX);
        value as u16
    }

    fn literal(&mut self, text: &'a str) -> u16 {
        let next = self.literals.len();
        let index = *self.literals.entry(text).or_insert(next);
        self.number(index)
    }

    fn sort(&mut self, index: usize) -> Sort {
        let Checked { grammar, starts, keywords, desugarings, .. } = self.language;
        let model::Sort { name, lexical, .. } = &grammar.sorts[index];
        let is_scanned = *lexical && !grammar.context_free;
        let listed = if is_scanned && !name.is_empty() {
            analysis::listed(grammar, index)
        } else {
            [].into()
        };
        Sort {
            name: name.clone(),
            lexical: *lexical,
            recursive: analysis::is_recursive(grammar, index),
            optional: starts.0[index].empty,
            class: is_scanned && analysis::is_class(grammar, index),
            openers: self.choices(index, false),
            operators: self.choices(index, true),
            spells: listed.intersection(keywords).cloned().collect(),
            desugarings: self.desugarings(desugarings.of_lists.get(&index)),
        }
    }

    /// The openers or the operators of a sort.
    fn choices(&self, sort: usize, operators: bool) -> Choices {
        let Checked { grammar, starts, .. } = self.language;
        let mut productions = Vec::new();
        for &index in &grammar.sorts[sort].productions {
            let model::Production { symbols, operator, .. } = &grammar.productions[index];
            if *operator == operators {
                let first = &symbols[usize::from(operators)..];
                let mut start = starts.of(first);
                // The parser tests the byte after the layout, and a glued operator starts before it.
                start.empty |= operators && starts.leading(first).iter().any(|symbol| symbol.glued);
                productions.push((index as u16, start));
            }
        }
        let all: Vec<_> = productions.iter().map(|(index, _)| *index).collect();
        if grammar.context_free || all.is_empty() {
            return Choices { lists: vec![all.clone()], by_byte: [0; 257], all };
        }
        let mut lists = Vec::new();
        let by_byte = std::array::from_fn(|byte| {
            let admitted = productions.iter().filter(|it| it.1.admits(byte.try_into().ok()));
            let list: Vec<_> = admitted.map(|(index, _)| *index).collect();
            let known = lists.iter().position(|known| *known == list);
            // Fewer than 256 bytes occur in UTF-8, so there are fewer lists than that.
            known.unwrap_or_else(|| {
                lists.push(list);
                lists.len() - 1
            }) as u8
        });
        Choices { all, by_byte, lists }
    }

    fn production(&mut self, index: usize) -> Production {
        let Checked { grammar, desugarings, .. } = self.language;
        let model::Production { sort, symbols, level, reject, glues_next, .. } =
            &grammar.productions[index];
        Production {
            sort: self.number(*sort),
            symbols: symbols.iter().map(|symbol| self.symbol(symbol)).collect(),
            level: level.map_or(NO_LEVEL, |level| self.number(level.rank)),
            chains: level.is_none_or(|level| level.associativity != Associativity::Neither),
            glues_next: *glues_next,
            reject: reject.clone(),
            desugarings: self.desugarings(desugarings.of_trees.get(&index)),
        }
    }

    fn atom(&mut self, atom: &'a model::Atom) -> Atom {
        match *atom {
            model::Atom::Literal(ref text) => Atom::Literal(self.literal(text)),
            model::Atom::Sort(sort) => Atom::Sort(self.number(sort)),
            model::Atom::Range(low, high) => Atom::Range(low, high),
            model::Atom::Except(sort) => Atom::Except(self.number(sort)),
            model::Atom::Ahead(sort, wanted) => Atom::Ahead(self.number(sort), wanted),
        }
    }

    fn symbol(&mut self, symbol: &'a model::Symbol) -> Symbol {
        let model::Symbol { ref atom, repeat, glued, partial, bound, .. } = *symbol;
        // A bound that excludes nothing would only keep the parser from reusing its results.
        let has_operators = |sort| self.language.grammar.productions_of(sort).any(|it| it.operator);
        let bound = bound.filter(|(_, only)| *only || atom.sort().is_some_and(has_operators));
        let (level, only) = bound.unwrap_or_default();
        let bound = Bound { level: self.number(level), only };
        Symbol { atom: self.atom(atom), repeat, glued, partial, bound }
    }

    fn disambiguation(&mut self, said: &'a super::sdf::Disambiguation) -> Disambiguation {
        let conflicts = said.conflicts.iter().map(|&(parent, symbol, child)| {
            (self.number(parent), self.number(symbol), self.number(child))
        });
        let conflicts = conflicts.collect();
        let marks = said.marks.iter().map(|&(it, mark)| (self.number(it), mark)).collect();
        let restrictions = said.restrictions.iter().map(|(atom, classes)| Restriction {
            atom: self.atom(atom),
            lookahead: classes.iter().map(|class| class.0.clone()).collect(),
        });
        Disambiguation { conflicts, marks, restrictions: restrictions.collect() }
    }

    fn desugarings(&mut self, rules: Option<&'a Vec<desugarings::Desugaring>>) -> Vec<Desugaring> {
        let lower = |rule: &'a desugarings::Desugaring| Desugaring {
            from: self.shape(&rule.from),
            to: self.shape(&rule.to),
            variables: self.number(rule.variables),
            place: Place { chapter: rule.chapter, at: rule.at },
        };
        rules.into_iter().flatten().map(lower).collect()
    }

    fn function(&mut self, function: &'a semantics::Function) -> Function {
        Function {
            name: function.name.text.clone(),
            sort: self.number(function.sort),
            rules: function.rules.iter().map(|rule| self.translation(rule)).collect(),
            place: Place { chapter: function.chapter, at: function.name.at },
        }
    }

    fn translation(&mut self, rule: &'a semantics::Translation) -> Translation {
        Translation {
            phrase: self.shape(&rule.phrase),
            variables: self.number(rule.variables),
            target: rule.target.clone(),
            holes: rule.holes.iter().map(|hole| self.hole(hole)).collect(),
            place: Place { chapter: rule.chapter, at: rule.at },
        }
    }

    fn hole(&mut self, hole: &'a semantics::Hole) -> Hole {
        match *hole {
            semantics::Hole::Translate(function, ref shape) => {
                Hole::Translate(self.number(function), self.shape(shape))
            }
            semantics::Hole::Text(variable) => Hole::Text(self.number(variable)),
            semantics::Hole::Quoted(variable) => Hole::Quoted(self.number(variable)),
            semantics::Hole::File => Hole::File,
            semantics::Hole::Line(variable) => Hole::Line(variable.map(|it| self.number(it))),
            semantics::Hole::Column(variable) => Hole::Column(variable.map(|it| self.number(it))),
        }
    }

    fn shape(&mut self, shape: &'a derive::Shape) -> Shape {
        match *shape {
            derive::Shape::Variable(variable) => Shape::Variable(self.number(variable)),
            derive::Shape::Literal(ref text) => Shape::Literal(self.literal(text)),
            derive::Shape::Spelled(sort, ref text) => {
                Shape::Spelled { sort: self.number(sort), literal: self.literal(text) }
            }
            derive::Shape::Narrowed { inner, variable } => {
                Shape::Narrowed { inner: self.number(inner), variable: self.number(variable) }
            }
            derive::Shape::Tree(production, ref parts) => {
                Shape::Tree(self.number(production), self.shapes(parts))
            }
            derive::Shape::List(ref parts) => Shape::List(self.shapes(parts)),
            derive::Shape::Run(variable, repeat) => Shape::Run(self.number(variable), repeat),
        }
    }

    fn shapes(&mut self, shapes: &'a [derive::Shape]) -> Vec<Shape> {
        shapes.iter().map(|shape| self.shape(shape)).collect()
    }
}
