//! The tables of a language as the static data that the macros would emit for them, leaked.

use funcon_syntax::grammar::semantics::SPOILED;
use funcon_syntax::grammar::tables::{self, Tables};

use super::lower::{leak, place, slice};
use crate::grammar::data::{
    Choices, Desugaring, Disambiguation, Function, Grammar, Hole, Production, Restriction, Shape,
    Sort, Translation,
};
use crate::rules::data::{Expr, Place};

/// The right sides of the translations of one file. One that has a mistake is `None`.
pub(super) type Targets = Vec<Option<&'static Expr>>;

/// Holds the path and the right sides of each chapter.
pub(super) struct Chapters<'a>(pub Vec<(&'static str, &'a Targets)>);

impl Chapters<'_> {
    pub(super) fn grammar(&self, name: &str, tables: Tables) -> &'static Grammar {
        Box::leak(Box::new(Grammar {
            name: leak(name),
            sorts: each(tables.sorts, |it| self.sort(it)),
            productions: each(tables.productions, |it| self.production(it)),
            literals: each(tables.literals, text),
            tokens: tables.tokens,
            layout: tables.layout,
            keywords: each(tables.keywords, text),
            functions: each(tables.functions, |it| self.function(it)),
            disambiguation: tables.disambiguation.map(disambiguation),
        }))
    }

    fn place(&self, tables::Place { chapter, at }: tables::Place) -> Place {
        place(self.0[chapter].0, at)
    }

    fn sort(&self, sort: tables::Sort) -> Sort {
        Sort {
            name: text(sort.name),
            lexical: sort.lexical,
            recursive: sort.recursive,
            optional: sort.optional,
            class: sort.class,
            openers: choices(sort.openers),
            operators: choices(sort.operators),
            spells: each(sort.spells, text),
            desugarings: each(sort.desugarings, |it| self.desugaring(it)),
        }
    }

    fn production(&self, production: tables::Production) -> Production {
        Production {
            sort: production.sort,
            symbols: production.symbols.leak(),
            level: production.level,
            chains: production.chains,
            glues_next: production.glues_next,
            reject: production.reject.map(text),
            desugarings: each(production.desugarings, |it| self.desugaring(it)),
        }
    }

    fn desugaring(&self, rule: tables::Desugaring) -> Desugaring {
        let (from, to) = (shape(rule.from), shape(rule.to));
        Desugaring { from, to, variables: rule.variables, place: self.place(rule.place) }
    }

    fn function(&self, function: tables::Function) -> Function {
        Function {
            name: text(function.name),
            sort: function.sort,
            rules: each(function.rules, |it| self.translation(it)),
            place: self.place(function.place),
        }
    }

    fn translation(&self, rule: tables::Translation) -> Translation {
        let targets = self.0[rule.place.chapter].1;
        Translation {
            phrase: shape(rule.phrase),
            variables: rule.variables,
            target: rule.target.map_err(text).and_then(|index| targets[index].ok_or(SPOILED)),
            holes: each(rule.holes, hole),
            place: self.place(rule.place),
        }
    }
}

fn each<T, U>(items: Vec<T>, convert: impl FnMut(T) -> U) -> &'static [U] {
    slice(items.into_iter().map(convert))
}

fn text(text: String) -> &'static str {
    text.leak()
}

fn disambiguation(said: tables::Disambiguation) -> &'static Disambiguation {
    let restriction = |tables::Restriction { atom, lookahead }| Restriction {
        atom,
        lookahead: each(lookahead, slice),
    };
    Box::leak(Box::new(Disambiguation {
        conflicts: said.conflicts.leak(),
        marks: said.marks.leak(),
        restrictions: each(said.restrictions, restriction),
    }))
}

fn choices(tables::Choices { all, by_byte, lists }: tables::Choices) -> Choices {
    Choices { all: all.leak(), by_byte: Box::leak(Box::new(by_byte)), lists: each(lists, slice) }
}

fn hole(hole: tables::Hole) -> Hole {
    match hole {
        tables::Hole::Translate(function, phrase) => Hole::Translate(function, shape(phrase)),
        tables::Hole::Text(variable) => Hole::Text(variable),
        tables::Hole::Quoted(variable) => Hole::Quoted(variable),
        tables::Hole::File => Hole::File,
        tables::Hole::Line(variable) => Hole::Line(variable),
        tables::Hole::Column(variable) => Hole::Column(variable),
    }
}

fn shape(phrase: tables::Shape) -> Shape {
    match phrase {
        tables::Shape::Variable(variable) => Shape::Variable(variable),
        tables::Shape::Literal(literal) => Shape::Literal(literal),
        tables::Shape::Spelled { sort, literal } => Shape::Spelled { sort, literal },
        tables::Shape::Narrowed { inner, variable } => Shape::Narrowed { inner, variable },
        tables::Shape::Tree(production, parts) => Shape::Tree(production, each(parts, shape)),
        tables::Shape::List(parts) => Shape::List(each(parts, shape)),
        tables::Shape::Run(variable, repeat) => Shape::Run(variable, repeat),
    }
}
