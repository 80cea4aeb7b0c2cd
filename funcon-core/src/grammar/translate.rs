//! Applying semantic functions to phrases.
//!
//! Terms are pushed onto one vector and a last `f[[ ... ]]` is a jump, so a rule that
//! translates a list element by element takes linear time and no stack.

use funcon_syntax::cbs::unescape;
use hashbrown::HashMap;

use super::data::{Hole, Translation};
use super::rewrite::{Bindings, Refusal, Rewriter};
use super::tree::Id;
use crate::deep;
use crate::rules::Build;
use crate::rules::data::Expr;
use crate::source::{Source, Span};
use crate::term::Term;

type Terms = smallvec::SmallVec<[Term; 1]>;

/// One translation of one phrase.
pub(super) struct Translator<'a> {
    rewriter: Rewriter<'a>,
    source: &'a Source,
    spans: bool,
    /// A rule may translate a variable twice, which must not double the work at each level.
    /// Most phrases are translated once, so a term is kept only from the second time on.
    memo: HashMap<(u16, Id), Term>,
}

/// A rule that matches a phrase.
struct Match {
    rule: &'static Translation,
    phrase: Id,
    bindings: Bindings,
    depth: usize,
}

impl<'a> Translator<'a> {
    pub fn new(rewriter: Rewriter<'a>, source: &'a Source, spans: bool) -> Self {
        Self { rewriter, source, spans, memo: HashMap::new() }
    }

    /// The terms of a phrase as one, which is a sequence unless they are one.
    pub fn term(&mut self, function: u16, phrase: Id, depth: usize) -> Result<Term, Box<Refusal>> {
        let mut terms = Terms::new();
        deep(|| self.push_terms(function, phrase, depth, &mut terms))?;
        Ok(match terms.into_inner() {
            Ok([only]) => only,
            Err(terms) => Term::sequence(terms),
        })
    }

    fn push_terms(
        &mut self,
        mut function: u16,
        mut phrase: Id,
        mut depth: usize,
        terms: &mut Terms,
    ) -> Result<(), Box<Refusal>> {
        'phrases: loop {
            let again = self.rewriter.forest.was_translated(phrase);
            if again && let Some(term) = self.memo.get(&(function, phrase)) {
                terms.push(term.clone());
                return Ok(());
            }
            depth += 1;
            let found = self.find(function, phrase, depth)?;
            let parts = match found.rule.target {
                Ok(Expr::Sequence(parts)) => parts,
                Ok(target) => std::slice::from_ref(target),
                Err(message) => return Err(self.refuse(phrase, message.to_owned())),
            };
            for (index, part) in parts.iter().enumerate() {
                if let Expr::Hole(hole) = part
                    && let Hole::Translate(inner, shape) = &found.rule.holes[usize::from(*hole)]
                {
                    let argument = self.rewriter.build(
                        shape,
                        &found.bindings,
                        self.rewriter.extent(phrase),
                        false,
                        0,
                    )?;
                    if index + 1 == parts.len() {
                        (function, phrase) = (*inner, argument);
                        continue 'phrases;
                    }
                    deep(|| self.push_terms(*inner, argument, depth, terms))?;
                } else {
                    let term = self.instantiate(part, &found)?;
                    self.rewriter.forest.mark_translated(phrase);
                    if again && parts.len() == 1 {
                        self.memo.insert((function, phrase), term.clone());
                    }
                    terms.push(term);
                }
            }
            return Ok(());
        }
    }

    fn find(&mut self, function: u16, phrase: Id, depth: usize) -> Result<Match, Box<Refusal>> {
        let function = &self.rewriter.grammar.functions[usize::from(function)];
        for rule in function.rules {
            if let Some(bindings) = self.rewriter.bind(&rule.phrase, rule.variables, phrase) {
                self.rewriter.take(&rule.place, depth, phrase)?;
                return Ok(Match { rule, phrase, bindings, depth });
            }
        }
        Err(self.refuse(phrase, format!("no rule of `{}` translates this phrase", function.name)))
    }

    fn refuse(&self, phrase: Id, message: String) -> Box<Refusal> {
        Box::new(Refusal { extent: self.rewriter.extent(phrase), message })
    }

    fn span(&self, phrase: Id) -> Span {
        let (start, end) = self.rewriter.extent(phrase);
        self.source.span(start as usize..end as usize)
    }

    fn instantiate(&mut self, template: &Expr, found: &Match) -> Result<Term, Box<Refusal>> {
        let span = self.spans.then(|| self.span(found.phrase));
        let mut refusal = None;
        let mut fill = |hole: usize| {
            let filled =
                refusal.take().map_or_else(|| self.fill(&found.rule.holes[hole], found), Err);
            filled.unwrap_or_else(|first| {
                refusal = Some(first);
                Term::null()
            })
        };
        let term = template.build(&mut fill, span.as_ref());
        refusal.map_or(Ok(term), Err)
    }

    fn fill(&mut self, hole: &Hole, found: &Match) -> Result<Term, Box<Refusal>> {
        let phrase = |variable: Option<u16>| {
            variable.map_or(found.phrase, |index| found.bindings[usize::from(index)])
        };
        let rewriter = &mut self.rewriter;
        Ok(match *hole {
            Hole::Translate(function, ref shape) => {
                let argument = rewriter.build(
                    shape,
                    &found.bindings,
                    rewriter.extent(found.phrase),
                    false,
                    0,
                )?;
                self.term(function, argument, found.depth)?
            }
            Hole::Text(variable) => rewriter.text_of(phrase(Some(variable))).as_str().into(),
            Hole::Quoted(variable) => {
                unescape(&rewriter.text_of(phrase(Some(variable)))).as_str().into()
            }
            Hole::File => self.source.name().into(),
            Hole::Line(variable) => (self.span(phrase(variable)).line() as i64).into(),
            Hole::Column(variable) => (self.span(phrase(variable)).column() as i64 - 1).into(),
        })
    }
}
