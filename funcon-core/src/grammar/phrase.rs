//! A parsed phrase, as its user sees it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use super::data::Grammar;
use super::error::PhraseError;
use super::rewrite::Rewriter;
use super::translate::Translator;
use super::tree::{Forest, Id, Kind};
use crate::rules::data::Place;
use crate::source::{Source, Span};
use crate::term::Term;

/// What all phrases of one source share.
pub(super) struct Parsed {
    pub grammar: &'static Grammar,
    pub source: Source,
    /// A translation adds the phrases that its rules build, and takes them off again.
    pub forest: RefCell<Forest>,
    pub desugarings: BTreeMap<Place, u64>,
}

/// A part of a source that belongs to a sort, after desugaring. It is cheap to clone.
#[derive(Clone)]
pub struct Phrase {
    parsed: Rc<Parsed>,
    id: Id,
}

impl Phrase {
    pub(super) fn new(parsed: Parsed, id: Id) -> Self {
        Self { parsed: Rc::new(parsed), id }
    }

    fn sort_of(&self, id: Id) -> Option<&'static str> {
        let grammar = self.parsed.grammar;
        let sort = self.parsed.forest.borrow().sort(grammar, id)?;
        Some(grammar.sort(sort).name).filter(|name| !name.is_empty())
    }

    /// The name of its sort.
    pub fn sort(&self) -> &'static str {
        self.sort_of(self.id).unwrap_or_default()
    }

    /// Where it stands. What a desugaring built stands where the original did.
    pub fn span(&self) -> Span {
        let node = self.parsed.forest.borrow()[self.id];
        self.parsed.source.span(node.start as usize..node.end as usize)
    }

    /// Its tokens, with nothing between them.
    pub fn text(&self) -> String {
        self.parsed.forest.borrow().text(self.parsed.grammar, self.parsed.source.text(), self.id)
    }

    /// The phrases and literals directly inside it, seen through groups and repetitions.
    fn parts(&self) -> Vec<Id> {
        let forest = self.parsed.forest.borrow();
        let (mut stack, mut parts) = (Vec::new(), Vec::new());
        forest.push_parts(self.parsed.grammar, self.id, &mut stack);
        while let Some(id) = stack.pop() {
            if matches!(forest[id].kind, Kind::Literal(_)) || self.sort_of(id).is_some() {
                parts.push(id);
            } else {
                forest.push_parts(self.parsed.grammar, id, &mut stack);
            }
        }
        parts
    }

    /// The phrases directly inside it, in order. A token has none.
    pub fn children(&self) -> Vec<Phrase> {
        let phrases = self.parts().into_iter().filter(|&id| self.sort_of(id).is_some());
        phrases.map(|id| Self { parsed: Rc::clone(&self.parsed), id }).collect()
    }

    /// The literals directly inside it, in order.
    pub fn literals(&self) -> Vec<&'static str> {
        let literal = |id| match self.parsed.forest.borrow()[id].kind {
            Kind::Literal(literal) => Some(self.parsed.grammar.literal(literal)),
            _ => None,
        };
        self.parts().into_iter().filter_map(literal).collect()
    }

    /// Applies a semantic function. Several terms, or none, come as a sequence.
    ///
    /// # Errors
    ///
    /// If the language has no such function on this sort, no rule covers some part of
    /// the phrase, or a rule rejects it.
    pub fn translate(&self, function: &str) -> Result<Term, PhraseError> {
        self.apply(function, true, None)
    }

    /// As [`translate`](Self::translate), but the funcons carry no spans. A report then names
    /// the place of the code that called this one.
    ///
    /// # Errors
    ///
    /// As for `translate`.
    pub fn translate_without_spans(&self, function: &str) -> Result<Term, PhraseError> {
        self.apply(function, false, None)
    }

    /// How often each rule was taken to desugar its source, and is to translate it.
    pub(crate) fn rule_counts(
        &self,
        function: &str,
    ) -> (BTreeMap<Place, u64>, Result<(), PhraseError>) {
        let mut used = self.parsed.desugarings.clone();
        let result = self.apply(function, false, Some(&mut used)).map(drop);
        (used, result)
    }

    fn apply(
        &self,
        name: &str,
        spans: bool,
        used: Option<&mut BTreeMap<Place, u64>>,
    ) -> Result<Term, PhraseError> {
        let Parsed { grammar, source, forest, .. } = &*self.parsed;
        let (sort, index) = (self.sort(), forest.borrow().sort(grammar, self.id));
        let fitting = || (0..).zip(grammar.functions).filter(|(_, it)| Some(it.sort) == index);
        let Some((function, _)) = fitting().find(|(_, function)| function.name == name) else {
            let message =
                format!("{} has no semantic function `{name}` on the sort `{sort}`", grammar.name);
            return Err(PhraseError::unknown(
                message,
                fitting().map(|(_, function)| function.name),
            ));
        };
        let mut forest = forest.borrow_mut();
        let (nodes, children) = (forest.nodes.len(), forest.children.len());
        let mut rewriter = Rewriter::new(grammar, source.text(), &mut forest);
        rewriter.used = used;
        let term = Translator::new(rewriter, source, spans).term(function, self.id, 0);
        forest.nodes.truncate(nodes);
        forest.children.truncate(children);
        term.map_err(|refusal| PhraseError::refused(source, *refusal))
    }
}

impl fmt::Debug for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.sort(), self.span())
    }
}
