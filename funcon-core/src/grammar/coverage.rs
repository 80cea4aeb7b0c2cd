//! Finding the phrases that no rule of a semantic function covers.
//!
//! This is the exhaustiveness check of a `match`, with productions for constructors. The rules
//! form rows; a column is split by production only where some rule looks inside it, and there
//! whatever a desugaring removes counts as covered.

use std::fmt;

use super::data::{Atom, Desugaring, Function, Grammar, Shape, Symbol};
use crate::deep;
use crate::rules::data::{Place, Repeat};

/// More gaps than this in one function would tell its author nothing new.
const MOST_GAPS: usize = 32;

/// A form of phrase that a semantic function has no rule for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Uncovered {
    function: &'static str,
    phrase: String,
    place: Place,
}

impl Uncovered {
    /// The name of the semantic function.
    pub fn function(&self) -> &str {
        self.function
    }

    /// The phrase, in the notation of productions.
    pub fn phrase(&self) -> &str {
        &self.phrase
    }

    /// Where the semantic function is declared.
    pub(crate) fn place(&self) -> Place {
        self.place
    }
}

impl fmt::Display for Uncovered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no rule covers `{}[[ {} ]]`", self.function, self.phrase)
    }
}

/// A part of a phrase that is still to be looked at.
#[derive(Clone, Copy)]
struct Column {
    atom: Atom,
    repeat: Repeat,
}

impl From<&Symbol> for Column {
    fn from(symbol: &Symbol) -> Self {
        Self { atom: symbol.atom, repeat: symbol.repeat }
    }
}

/// What a rule asks of a column.
#[derive(Clone)]
enum Cell {
    Any,
    Shape(&'static Shape),
    List(Vec<&'static Shape>),
    /// At least one element.
    Filled,
}

impl From<&'static Shape> for Cell {
    fn from(shape: &'static Shape) -> Self {
        match shape {
            Shape::Variable(_) | Shape::Literal(_) => Self::Any,
            Shape::List(parts) => {
                // Only the length of a list is followed past a run, so the runs may go last.
                let mut parts: Vec<_> = parts.iter().collect();
                parts.sort_by_key(|part| matches!(part, Shape::Run(..)));
                Self::list(&parts)
            }
            _ => Self::Shape(shape),
        }
    }
}

impl Cell {
    fn list(parts: &[&'static Shape]) -> Self {
        match parts.first() {
            Some(Shape::Run(_, Repeat::Plus)) => Self::Filled,
            Some(Shape::Run(..)) => Self::Any,
            _ => Self::List(parts.to_vec()),
        }
    }
}

/// The cells of a rule, the first column last.
#[derive(Clone)]
struct Row {
    cells: Vec<Cell>,
    /// A desugaring brings in no others of a recursive sort, or it would split for ever.
    desugaring: bool,
}

struct Search {
    grammar: &'static Grammar,
    /// The symbols settled so far.
    prefix: Vec<String>,
    gaps: Vec<String>,
}

/// The gaps of one semantic function.
pub(super) fn uncovered(grammar: &'static Grammar, function: &Function) -> Vec<Uncovered> {
    let row = |shape| Row { cells: vec![Cell::from(shape)], desugaring: false };
    let rows: Vec<_> = function.rules.iter().map(|rule| row(&rule.phrase)).collect();
    let mut search = Search { grammar, prefix: Vec::new(), gaps: Vec::new() };
    search.columns(&[Column { atom: Atom::Sort(function.sort), repeat: Repeat::One }], &rows);
    let gap = |phrase| Uncovered { function: function.name, phrase, place: function.place };
    search.gaps.into_iter().map(gap).collect()
}

/// The rows that `split` lets through, with their first cell replaced by what it gives.
fn specialise(rows: &[Row], split: impl Fn(&Cell) -> Option<Vec<Cell>>) -> Vec<Row> {
    let specialised = |row: &Row| {
        let (first, others) = row.cells.split_last()?;
        let cells = others.iter().cloned().chain(split(first)?.into_iter().rev()).collect();
        Some(Row { cells, desugaring: row.desugaring })
    };
    rows.iter().filter_map(specialised).collect()
}

/// The rows, and one for each desugaring of the first column, after which there are `more`.
fn with_desugarings(rows: &[Row], desugarings: &'static [Desugaring], more: usize) -> Vec<Row> {
    let row = |rule: &'static Desugaring| {
        let mut cells = vec![Cell::Any; more];
        cells.push(Cell::from(&rule.from));
        Row { cells, desugaring: true }
    };
    rows.iter().cloned().chain(desugarings.iter().map(row)).collect()
}

impl Search {
    /// `columns` has the first column last, as rows do.
    fn columns(&mut self, columns: &[Column], rows: &[Row]) {
        let total = |row: &Row| row.cells.iter().all(|cell| matches!(cell, Cell::Any));
        if self.gaps.len() >= MOST_GAPS || rows.iter().any(total) {
            return;
        }
        let Some((&column, rest)) = columns.split_last() else {
            self.prefix.retain(|symbol| !symbol.is_empty());
            let gap = self.prefix.join(" ");
            if !self.gaps.contains(&gap) {
                self.gaps.push(gap);
            }
            return;
        };
        let inspects = |row: &Row| !matches!(row.cells.last(), Some(Cell::Any));
        let translated = rows.iter().any(|row| !row.desugaring && inspects(row));
        match column.atom {
            _ if !rows.iter().any(inspects) => {
                let rows = specialise(rows, |cell| matches!(cell, Cell::Any).then(Vec::new));
                self.settle(self.describe(column), rest, &rows);
            }
            Atom::Sort(sort) if column.repeat == Repeat::One && self.grammar.sort(sort).lexical => {
                self.token(sort, &[], rest, rows);
            }
            Atom::Sort(sort) if column.repeat == Repeat::One => {
                self.phrase(sort, rest, rows, translated)
            }
            Atom::Ahead(..) => self.columns(rest, &specialise(rows, |_| Some(Vec::new()))),
            _ => self.list(column, rest, rows, translated),
        }
    }

    fn settle(&mut self, symbol: String, rest: &[Column], rows: &[Row]) {
        let prefix = self.prefix.clone();
        self.prefix.push(symbol);
        self.columns(rest, rows);
        self.prefix = prefix;
    }

    fn phrase(&mut self, sort: u16, rest: &[Column], rows: &[Row], translated: bool) {
        let sort = self.grammar.sort(sort);
        for &index in sort.openers.all.iter().chain(sort.operators.all) {
            let production = self.grammar.production(index);
            if production.reject.is_some() {
                continue;
            }
            let desugarings =
                if translated || !sort.recursive { production.desugarings } else { &[] };
            let rows = with_desugarings(rows, desugarings, rest.len());
            let rows = specialise(&rows, |cell| match cell {
                Cell::Shape(Shape::Tree(wanted, parts)) => {
                    (*wanted == index).then(|| parts.iter().map(Cell::from).collect())
                }
                _ => Some(vec![Cell::Any; production.symbols.len()]),
            });
            let parts = production.symbols.iter().rev().map(Column::from);
            deep(|| self.columns(&rest.iter().copied().chain(parts).collect::<Vec<_>>(), &rows));
        }
    }

    fn list(&mut self, column: Column, rest: &[Column], rows: &[Row], translated: bool) {
        let desugarings = match column.atom {
            Atom::Sort(sort) if translated && column.repeat.allows_many() => {
                self.grammar.sort(sort).desugarings
            }
            _ => &[],
        };
        let rows = &with_desugarings(rows, desugarings, rest.len());
        if column.repeat != Repeat::Plus {
            let rows = specialise(rows, |cell| match cell {
                Cell::List(parts) if !parts.is_empty() => None,
                Cell::Filled => None,
                _ => Some(Vec::new()),
            });
            self.columns(rest, &rows);
        }
        let width = if column.repeat == Repeat::Optional { 1 } else { 2 };
        let rows = specialise(rows, |cell| {
            let mut cells = match cell {
                Cell::List(parts) => vec![Cell::from(*parts.first()?), Cell::list(&parts[1..])],
                _ => vec![Cell::Any; 2],
            };
            cells.truncate(width);
            Some(cells)
        });
        let parts = [Repeat::One, Repeat::Star][..width]
            .iter()
            .rev()
            .map(|&repeat| Column { repeat, ..column });
        self.columns(&rest.iter().copied().chain(parts).collect::<Vec<_>>(), &rows);
    }

    /// Splits a lexical sort into its alternatives, as far as they are single symbols.
    /// `around` are the sorts that led here, which a context-free grammar may lead back to.
    fn token(&mut self, sort: u16, around: &[u16], rest: &[Column], rows: &[Row]) {
        let (grammar, around) = (self.grammar, &[around, &[sort]].concat());
        let rows: Vec<_> = specialise(rows, |cell| match cell {
            Cell::Shape(Shape::Narrowed { inner, .. }) if *inner == sort => Some(vec![Cell::Any]),
            _ => Some(vec![cell.clone()]),
        });
        for &production in grammar.sort(sort).openers.all {
            let (symbol, text) = match grammar.production(production).symbols {
                [Symbol { atom: Atom::Sort(inner), repeat: Repeat::One, .. }] => {
                    if !around.contains(inner) {
                        deep(|| self.token(*inner, around, rest, &rows));
                    }
                    continue;
                }
                [symbol @ Symbol { atom: Atom::Literal(literal), repeat: Repeat::One, .. }] => {
                    (Column::from(symbol), Some(grammar.literal(*literal)))
                }
                _ => (Column { atom: Atom::Sort(sort), repeat: Repeat::One }, None),
            };
            let covers = |cell: &Cell| match cell {
                Cell::Shape(Shape::Spelled { literal, .. }) => {
                    text == Some(grammar.literal(*literal))
                }
                Cell::Shape(Shape::Narrowed { inner, .. }) => {
                    text.is_some_and(|text| grammar.spells(*inner, text))
                }
                _ => true,
            };
            self.settle(
                self.describe(symbol),
                rest,
                &specialise(&rows, |cell| covers(cell).then(Vec::new)),
            );
        }
    }

    fn describe(&self, column: Column) -> String {
        let atom = match column.atom {
            Atom::Literal(literal) => format!("{:?}", self.grammar.literal(literal)),
            Atom::Range(low, high) => format!("{low:?}-{high:?}"),
            Atom::Except(sort) => {
                format!("~{}", self.describe(Column { atom: Atom::Sort(sort), ..column }))
            }
            Atom::Ahead(..) => return String::new(),
            Atom::Sort(sort) if !self.grammar.sort(sort).name.is_empty() => {
                self.grammar.sort(sort).name.to_owned()
            }
            Atom::Sort(sort) => {
                let alternatives = self.grammar.sort(sort).openers.all.iter().map(|&production| {
                    let symbols = self.grammar.production(production).symbols.iter();
                    symbols.map(|symbol| self.describe(symbol.into())).collect::<Vec<_>>().join(" ")
                });
                format!("({})", alternatives.collect::<Vec<_>>().join(" | "))
            }
        };
        atom + match column.repeat {
            Repeat::One => "",
            Repeat::Optional => "?",
            Repeat::Star => "*",
            Repeat::Plus => "+",
        }
    }
}
