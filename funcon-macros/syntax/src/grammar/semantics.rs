//! Checking semantic functions and their rules against the grammar.

use std::collections::BTreeSet;

use super::analysis::Starts;
use super::ast::{self, Chapter, Use};
use super::derive::{self, MAX_PIECES, Piece, Reserved, Shape};
use super::desugarings::{Desugaring, Desugarings};
use super::model::{Atom, Grammar, Symbol};
use super::unknown;
use crate::ast::{Name, Repeat};
use crate::errors::Errors;
use crate::tokens::Extent;

pub struct Function {
    pub name: Name,
    pub chapter: usize,
    pub sort: usize,
    /// The variable of its declaration, and the sort of that variable's stem in its rules.
    parameter: Option<(Use, usize)>,
    pub rules: Vec<Translation>,
}

pub struct Translation {
    pub phrase: Shape,
    pub variables: usize,
    pub chapter: usize,
    /// Its number among the translations of the chapter, or the message of a `Reject`.
    pub target: Result<usize, String>,
    pub holes: Vec<Hole>,
    pub otherwise: bool,
    pub at: Extent,
}

pub enum Hole {
    Translate(usize, Shape),
    Text(usize),
    Quoted(usize),
    File,
    Line(Option<usize>),
    Column(Option<usize>),
}

/// What stands in the place of a right side that has a mistake, lest another rule be taken.
pub const SPOILED: &str = "the rule that translates this phrase has a mistake";

/// The symbols that semantic functions and desugarings are declared at, added to the grammar.
#[derive(Default)]
pub struct Declared {
    /// Without their rules.
    functions: Vec<Function>,
    /// The functions whose declarations have a mistake.
    spoiled: BTreeSet<String>,
    /// For each desugaring in turn.
    symbols: Vec<Option<Symbol>>,
}

impl Declared {
    pub fn new(grammar: &mut Grammar, chapters: &[&Chapter], errors: &mut Errors) -> Self {
        let mut declared = Self::default();
        for (number, chapter) in chapters.iter().enumerate() {
            for function in &chapter.functions {
                declared.function(grammar, function, number, errors);
            }
            let symbols =
                chapter.desugarings.iter().map(|it| grammar.symbol(&it.sort, false, errors));
            declared.symbols.extend(symbols);
        }
        declared
    }

    fn function(
        &mut self,
        grammar: &mut Grammar,
        written: &ast::Function,
        chapter: usize,
        errors: &mut Errors,
    ) {
        let ast::Function { name, argument, variable, .. } = written;
        if self.functions.iter().any(|earlier| earlier.name.text == name.text) {
            let message = format!("the semantic function `{}` is declared twice", name.text);
            return errors.add(name.at, message);
        }
        let sort = match (&argument.atom, argument.repeat) {
            (ast::Atom::Sort(sort), Repeat::One) => grammar.resolve(sort, errors),
            _ => grammar.sort_of(argument, false, errors),
        };
        let Some(sort) = sort else {
            self.spoiled.insert(name.text.clone());
            return;
        };
        // In `S*:stmt*` the stem is one element's, and in `S:stmt*` that of them all.
        let element = grammar.productions_of(sort).find_map(|it| it.symbols.first()?.atom.sort());
        let parameter = variable.clone().map(|used| {
            let repeats = used.variable.repeat != Repeat::One && argument.repeat != Repeat::One;
            (used, element.filter(|_| repeats).unwrap_or(sort))
        });
        let (name, rules) = (name.clone(), Vec::new());
        self.functions.push(Function { name, chapter, sort, parameter, rules });
    }
}

/// Checks rules one by one.
pub struct Checker<'a> {
    grammar: &'a Grammar,
    starts: &'a Starts,
    reserved: Reserved<'a>,
    declared: Declared,
    desugarings: Desugarings,
    /// A stem that the function of the present rule declares, with its sort.
    local: Option<(String, usize)>,
    errors: &'a mut Errors,
}

/// The variables of the left side of a rule.
type Scope<'a> = Vec<&'a Use>;

/// A meta-variable's name without its primes, and then with ever fewer of its last digits.
fn stems(name: &str) -> impl Iterator<Item = &str> {
    let name = name.trim_end_matches('\'');
    let bare = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let shorter = (bare.len()..=name.len()).rev().map(move |length| &name[..length]);
    shorter.chain(bare.strip_suffix(['-', '_']))
}

impl<'c> Checker<'c> {
    pub fn new(
        grammar: &'c Grammar,
        starts: &'c Starts,
        reserved: Reserved<'c>,
        declared: Declared,
        errors: &'c mut Errors,
    ) -> Self {
        let desugarings = Desugarings::default();
        Self { grammar, starts, reserved, declared, desugarings, local: None, errors }
    }

    pub fn chapters(
        mut self,
        chapters: &[&Chapter],
        remarks: &mut Errors,
    ) -> (Vec<Function>, Desugarings) {
        let mut symbols = std::mem::take(&mut self.declared.symbols).into_iter();
        for (number, chapter) in chapters.iter().enumerate() {
            self.local = None;
            for (rule, symbol) in chapter.desugarings.iter().zip(&mut symbols) {
                symbol.and_then(|symbol| self.desugaring(rule, &symbol, number));
            }
            let mut targets = 0..;
            for rule in &chapter.translations {
                let target = rule.target.as_ref().map(|_| targets.next().unwrap_or_default());
                self.translation(rule, number, target.map_err(String::clone), remarks);
            }
        }
        for function in &mut self.declared.functions {
            function.rules.sort_by_key(|rule| rule.otherwise);
        }
        (self.declared.functions, self.desugarings)
    }

    fn desugaring(&mut self, rule: &ast::Desugaring, at: &Symbol, chapter: usize) -> Option<()> {
        let Atom::Sort(sort) = at.atom else {
            self.errors.add(at.at, "a desugaring is at a sort, a repetition of one, or a group");
            return None;
        };
        let mut scope = Scope::new();
        let from = self.pieces(&rule.from.pieces, &mut scope, true)?;
        let to = self.pieces(&rule.to.pieces, &mut scope, false);
        for sort in self.grammar.sorts_like(sort) {
            let symbol = Symbol { atom: Atom::Sort(sort), ..at.clone() };
            let from = self.shape(&rule.from, &from, &symbol, None);
            let (to, from) = (self.shape(&rule.to, to.as_ref()?, &symbol, None)?, from?);
            let desugaring = Desugaring { from, to, variables: scope.len(), chapter, at: rule.at };
            if let Err(problem) = self.desugarings.add(self.grammar, sort, at.repeat, desugaring) {
                self.errors.add(rule.from.at, problem);
                return None;
            }
        }
        Some(())
    }

    /// The stem that a function declares holds in its rules, unless the language has that stem.
    /// In `Semantics f[[ X:sort ]] = term` it also does if the language's is no phrase of the sort.
    fn local_stem(&self, rule: &ast::Translation) -> Option<(String, usize)> {
        let function =
            self.declared.functions.iter().find(|it| it.name.text == rule.function.text)?;
        let (Use { variable, at }, own) = function.parameter.as_ref()?;
        let is_declaration = at.first.start == rule.phrase.at.first.start;
        let fits = |&sort: &usize| {
            let phrase = [Piece::Variable { index: 0, sort, repeat: variable.repeat }];
            self.derive(&Symbol::once(Atom::Sort(function.sort), *at), &phrase).is_some()
        };
        let global = stems(&variable.stem).find_map(|stem| self.grammar.stems.get(stem));
        let stem = stems(&variable.stem).last()?.to_owned();
        global.is_none_or(|sort| is_declaration && !fits(sort)).then_some((stem, *own))
    }

    fn translation(
        &mut self,
        rule: &ast::Translation,
        chapter: usize,
        target: Result<usize, String>,
        remarks: &mut Errors,
    ) -> Option<()> {
        self.local = self.local_stem(rule);
        let mut scope = Scope::new();
        let pieces = self.pieces(&rule.phrase.pieces, &mut scope, true);
        let phrase = self.argument(&rule.function, &rule.phrase, pieces.as_deref());
        pieces.as_ref()?;
        let holes: Vec<_> = rule.holes.iter().map(|hole| self.hole(hole, &mut scope)).collect();
        let (function, phrase) = phrase?;
        let (target, holes) = match holes.into_iter().collect() {
            Some(holes) => (target, holes),
            None if self.grammar.context_free => (Err(SPOILED.to_owned()), Vec::new()),
            None => return None,
        };
        let rules = &mut self.declared.functions[function].rules;
        let hides = |earlier: &Translation| {
            earlier.chapter == chapter
                && earlier.otherwise <= rule.otherwise
                && earlier.phrase.subsumes(&phrase)
        };
        if rules.iter().any(hides) {
            let message = format!(
                "this rule is never taken: an earlier rule of `{}` matches all of its phrases; put this one first",
                rule.function.text
            );
            let reports = if self.grammar.context_free { remarks } else { &mut *self.errors };
            reports.add(rule.phrase.at, message);
        }
        let (otherwise, at) = (rule.otherwise, rule.at);
        rules.push(Translation {
            phrase,
            variables: scope.len(),
            chapter,
            target,
            holes,
            otherwise,
            at,
        });
        Some(())
    }

    fn hole<'a>(&mut self, hole: &'a ast::Hole, scope: &mut Scope<'a>) -> Option<Hole> {
        let mut optional = |variable: &Option<Use>| match variable {
            Some(variable) => self.bound(variable, scope).map(Some),
            None => Some(None),
        };
        Some(match hole {
            ast::Hole::File => Hole::File,
            ast::Hole::Line(variable) => Hole::Line(optional(variable)?),
            ast::Hole::Column(variable) => Hole::Column(optional(variable)?),
            ast::Hole::Text(variable) => Hole::Text(self.bound(variable, scope)?),
            ast::Hole::Quoted(variable) => Hole::Quoted(self.bound(variable, scope)?),
            ast::Hole::Translate(function, phrase) => {
                let pieces = self.pieces(&phrase.pieces, scope, false);
                let (function, shape) = self.argument(function, phrase, pieces.as_deref())?;
                Hole::Translate(function, shape)
            }
        })
    }

    /// Resolves `name[[ phrase ]]`.
    fn argument(
        &mut self,
        name: &Name,
        phrase: &ast::Phrase,
        pieces: Option<&[Piece]>,
    ) -> Option<(usize, Shape)> {
        let Some(function) =
            self.declared.functions.iter().position(|function| function.name.text == name.text)
        else {
            if self.declared.spoiled.contains(&name.text) {
                return None;
            }
            unknown(
                "semantic function",
                name,
                self.declared.functions.iter().map(|function| &function.name.text),
                self.errors,
            );
            return None;
        };
        let symbol = Symbol::once(Atom::Sort(self.declared.functions[function].sort), name.at);
        Some((function, self.shape(phrase, pieces?, &symbol, Some(name))?))
    }

    fn derive(&self, symbol: &Symbol, pieces: &[Piece]) -> Option<Shape> {
        derive::derive(self.grammar, self.starts, self.reserved, symbol, pieces)
    }

    fn shape(
        &mut self,
        phrase: &ast::Phrase,
        pieces: &[Piece],
        symbol: &Symbol,
        function: Option<&Name>,
    ) -> Option<Shape> {
        if self.grammar.context_free && derive::size(pieces) > MAX_PIECES {
            self.errors.add(phrase.at, format!("a phrase has at most {MAX_PIECES} parts"));
            return None;
        }
        let shape = self.derive(symbol, pieces);
        if shape.is_none() {
            let wanted = self.grammar.describe(symbol.atom.sort()?) + symbol.repeat.suffix();
            let message = match (function, pieces, &phrase.pieces[..]) {
                (
                    Some(function),
                    [Piece::Variable { sort, repeat, .. }],
                    [ast::Piece::Variable(Use { variable, .. })],
                ) => format!(
                    "`{}` translates `{wanted}`, but `{variable}` stands for `{}{}`",
                    function.text,
                    self.grammar.describe(*sort),
                    repeat.suffix()
                ),
                (Some(function), ..) => {
                    format!(
                        "`{}` translates `{wanted}`, which cannot derive this phrase",
                        function.text
                    )
                }
                (None, ..) => format!("`{wanted}` cannot derive this phrase"),
            };
            self.errors.add(phrase.at, message);
        }
        shape
    }

    /// Resolves the variables of a phrase, which are new if it `binds` them.
    fn pieces<'a>(
        &mut self,
        pieces: &'a [ast::Piece],
        scope: &mut Scope<'a>,
        binds: bool,
    ) -> Option<Vec<Piece>> {
        let resolved = pieces.iter().map(|piece| match piece {
            ast::Piece::Literal(text) => Some(Piece::Literal(text.clone())),
            ast::Piece::Group(inside) => self.pieces(inside, scope, binds).map(Piece::Group),
            ast::Piece::Variable(variable) => {
                let sort = self.stem(variable)?;
                let index =
                    if binds { self.bind(variable, scope) } else { self.bound(variable, scope) }?;
                Some(Piece::Variable { index, sort, repeat: variable.variable.repeat })
            }
        });
        resolved.collect::<Vec<_>>().into_iter().collect()
    }

    fn stem(&mut self, Use { variable, at }: &Use) -> Option<usize> {
        let local = |stem| self.local.as_ref().filter(|local| local.0 == stem).map(|local| local.1);
        // A stem may itself end in digits, so the longest is taken.
        let sort = stems(&variable.stem)
            .find_map(|stem| local(stem).or_else(|| self.grammar.stems.get(stem).copied()));
        let (bare, stems) = (stems(&variable.stem).last()?, &self.grammar.stems);
        if sort.is_none() {
            let text = &variable.stem;
            let fix = match self
                .grammar
                .names
                .get(text)
                .map(|sort| stems.iter().find(|(_, own)| *own == sort))
            {
                Some(Some((stem, _))) => {
                    format!("`{text}` is a sort; write its meta-variable, `{stem}`")
                }
                Some(None) => format!(
                    "`{text}` is a sort; give it a stem, as in `X : {text} ::= ...`, and write that"
                ),
                None if text.starts_with(char::is_lowercase) => {
                    format!("a literal needs quotes: `\"{text}\"`")
                }
                None => format!(
                    "`{text}` has no declared stem; declare one, as in `{bare} : sort ::= ...`"
                ),
            };
            self.errors.add(*at, fix);
        }
        sort
    }

    fn bind<'a>(&mut self, new: &'a Use, scope: &mut Scope<'a>) -> Option<usize> {
        let Use { variable, at } = new;
        if scope.iter().any(|other| other.variable == *variable) {
            let message = format!(
                "`{variable}` stands twice on the left side; give each a number of its own"
            );
            self.errors.add(*at, message);
            return None;
        }
        scope.push(new);
        Some(scope.len() - 1)
    }

    fn bound(&mut self, Use { variable, at }: &Use, scope: &Scope<'_>) -> Option<usize> {
        let index = scope.iter().position(|other| other.variable == *variable);
        if index.is_none() {
            let message = match scope.iter().find(|other| other.variable.stem == variable.stem) {
                Some(other) => {
                    format!("the left side binds `{}`, not `{variable}`", other.variable)
                }
                None => format!("`{variable}` is missing from the left side of the rule"),
            };
            self.errors.add(*at, message);
        }
        index
    }
}
