//! Checking semantic functions and their rules against the grammar.

use std::collections::BTreeMap;

use super::ast::{self, Chapter, Use};
use super::derive::{Piece, Reserved, Shape, derive};
use super::model::Grammar;
use super::unknown;
use crate::ast::{Name, Repeat};
use crate::errors::Errors;
use crate::tokens::Extent;

pub struct Function {
    pub name: Name,
    pub chapter: usize,
    /// `None` where its declaration is wrong.
    pub sort: Option<usize>,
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

pub struct Desugaring {
    pub from: Shape,
    pub to: Shape,
    pub variables: usize,
    pub chapter: usize,
    pub at: Extent,
}

/// The semantic functions, without their rules.
pub fn functions(
    grammar: &mut Grammar,
    chapters: &[Chapter],
    errors: &mut Errors,
) -> Vec<Function> {
    let mut functions: Vec<Function> = Vec::new();
    let declared = chapters.iter().enumerate().flat_map(|(number, chapter)| {
        chapter.functions.iter().map(move |function| (number, function))
    });
    for (chapter, ast::Function { name, argument, .. }) in declared {
        if functions.iter().any(|earlier| earlier.name.text == name.text) {
            errors.add(name.at, format!("the semantic function `{}` is declared twice", name.text));
            continue;
        }
        let sort = match (&argument.atom, argument.repeat) {
            (ast::Atom::Sort(sort), Repeat::One) => grammar.resolve(sort, errors),
            _ => grammar.sort_of(argument, false, errors),
        };
        functions.push(Function { name: name.clone(), chapter, sort, rules: Vec::new() });
    }
    functions
}

/// Checks rules one by one.
pub struct Checker<'a> {
    pub grammar: &'a Grammar,
    pub reserved: Reserved<'a>,
    pub functions: Vec<Function>,
    /// By the production that they start with.
    pub desugarings: BTreeMap<usize, Vec<Desugaring>>,
    pub errors: &'a mut Errors,
}

/// The variables of the left side of a rule.
type Scope<'a> = Vec<&'a Use>;

impl Checker<'_> {
    pub fn chapters(&mut self, chapters: &[Chapter]) {
        for (number, chapter) in chapters.iter().enumerate() {
            for rule in &chapter.desugarings {
                self.desugaring(rule, number);
            }
            let mut targets = 0..;
            for rule in &chapter.translations {
                let target = rule.target.as_ref().map(|_| targets.next().unwrap_or_default());
                self.translation(rule, number, target.map_err(String::clone));
            }
        }
        for function in &mut self.functions {
            function.rules.sort_by_key(|rule| rule.otherwise);
        }
    }

    fn desugaring(&mut self, rule: &ast::Desugaring, chapter: usize) -> Option<()> {
        let (ast::Atom::Sort(sort), Repeat::One) = (&rule.sort.atom, rule.sort.repeat) else {
            self.errors.add(rule.sort.at, "a desugaring is at one sort");
            return None;
        };
        let sort = self.grammar.resolve(sort, self.errors)?;
        let mut scope = Scope::new();
        let from = self.pieces(&rule.from.pieces, &mut scope, true)?;
        let to = self.pieces(&rule.to.pieces, &mut scope, false);
        let from = self.shape(&rule.from, &from, sort, None);
        let (to, from) = (self.shape(&rule.to, &to?, sort, None)?, from?);
        let problem = match from {
            Shape::Tree(..) if from.subsumes(&to) => {
                "this desugaring never ends: its right side matches its left"
            }
            Shape::Tree(production, _) => {
                let desugaring =
                    Desugaring { from, to, variables: scope.len(), chapter, at: rule.at };
                self.desugarings.entry(production).or_default().push(desugaring);
                return Some(());
            }
            Shape::Variable(_) => {
                "this desugaring never ends: its left side matches every phrase of the sort"
            }
            _ => "a token cannot be desugared; desugar a `Syntax` phrase that holds it",
        };
        self.errors.add(rule.from.at, problem);
        None
    }

    fn translation(
        &mut self,
        rule: &ast::Translation,
        chapter: usize,
        target: Result<usize, String>,
    ) -> Option<()> {
        let mut scope = Scope::new();
        let pieces = self.pieces(&rule.phrase.pieces, &mut scope, true);
        let phrase = self.argument(&rule.function, &rule.phrase, pieces.as_deref());
        pieces.as_ref()?;
        let holes: Vec<_> = rule.holes.iter().map(|hole| self.hole(hole, &mut scope)).collect();
        let ((function, phrase), holes) = (phrase?, holes.into_iter().collect::<Option<_>>()?);
        let rules = &mut self.functions[function].rules;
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
            self.errors.add(rule.phrase.at, message);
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
            self.functions.iter().position(|function| function.name.text == name.text)
        else {
            unknown(
                "semantic function",
                name,
                self.functions.iter().map(|function| &function.name.text),
                self.errors,
            );
            return None;
        };
        Some((function, self.shape(phrase, pieces?, self.functions[function].sort?, Some(name))?))
    }

    fn shape(
        &mut self,
        phrase: &ast::Phrase,
        pieces: &[Piece],
        sort: usize,
        function: Option<&Name>,
    ) -> Option<Shape> {
        let shape = derive(self.grammar, self.reserved, sort, pieces);
        if shape.is_none() {
            let wanted = self.grammar.describe(sort);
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
        let stems = &self.grammar.stems;
        let bare = variable.stem.trim_end_matches(|c: char| c.is_ascii_digit());
        // A stem may itself end in digits, so the longest is taken.
        let sort = (bare.len()..=variable.stem.len())
            .rev()
            .find_map(|len| stems.get(&variable.stem[..len]).copied());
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
