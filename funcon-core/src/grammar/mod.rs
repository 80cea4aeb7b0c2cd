//! Languages: from a source, by a declared grammar, to phrases, and from those to funcon terms.
//!
//! A [`Language`] is declared in `funcon!`, which checks its grammar and rules and emits them
//! as tables. This module reads those tables.
//!
//! ```
//! use funcon_core::prelude::*;
//! use funcon_core::{Limits, Source};
//!
//! funcon! {
//!     Language "Sums"
//!     Syntax E : expr ::= number | expr "+" expr @sum
//!     Lexis N : number ::= ('0'-'9')+
//!     Precedence left sum
//!
//!     Semantics value[[ _:expr ]] : =>integers
//!     Rule value[[ N ]] = decimal-natural(text(N))
//!     Rule value[[ E1 "+" E2 ]] = integer-add(value[[ E1 ]], value[[ E2 ]])
//! }
//!
//! # fn main() -> Result<(), funcon_core::grammar::PhraseError> {
//! let phrase = SUMS.parse("expr", &Source::new("sum", "1 + 2"), &Limits::default())?;
//! assert_eq!(
//!     phrase.translate("value")?.to_string(),
//!     r#"integer-add(decimal-natural("1"), decimal-natural("2"))"#,
//! );
//! # Ok(())
//! # }
//! ```

mod coverage;
pub(crate) mod data;
mod error;
mod general;
mod memo;
mod parse;
mod phrase;
mod rewrite;
mod scan;
mod translate;
mod tree;

use std::collections::BTreeMap;
use std::fmt;

pub use coverage::Uncovered;
pub use error::PhraseError;
pub use phrase::Phrase;

use crate::limits::Limits;
use crate::rules::data::Place;
use crate::source::{Diagnostic, Source};
use crate::term::Term;

/// The most bytes in a source. Offsets and the numbers of nodes have 32 bits.
const LONGEST_SOURCE: usize = 1 << 28;

/// A grammar with its desugarings and semantic functions.
///
/// `Language "Some Name"` in `funcon!` declares one as the static `SOME_NAME`.
pub struct Language(&'static data::Grammar);

impl Language {
    #[doc(hidden)]
    pub const fn from_tables(grammar: &'static data::Grammar) -> Self {
        Self(grammar)
    }

    /// The name that it was declared with.
    pub fn name(&self) -> &'static str {
        self.0.name
    }

    /// Parses the whole of a source as a phrase of a sort, and desugars it.
    ///
    /// # Errors
    ///
    /// If the source is no such phrase or passes [`Limits::nesting`], or there is no such sort.
    pub fn parse(
        &self,
        sort: &str,
        source: &Source,
        limits: &Limits,
    ) -> Result<Phrase, PhraseError> {
        let grammar = self.0;
        let named = || (0..).zip(grammar.sorts).filter(|(_, sort)| !sort.name.is_empty());
        let Some((sort, _)) = named().find(|(_, known)| known.name == sort) else {
            let message = format!("{} has no sort `{sort}`", grammar.name);
            return Err(PhraseError::unknown(message, named().map(|(_, sort)| sort.name)));
        };
        self.parse_as(sort, source, limits)
    }

    /// Parses a source as what a semantic function translates, which may be a series of symbols.
    #[cfg(feature = "cli")]
    pub(crate) fn parse_for(
        &self,
        function: &str,
        source: &Source,
        limits: &Limits,
    ) -> Result<Phrase, PhraseError> {
        match self.0.functions.iter().find(|own| own.name == function) {
            Some(function) => self.parse_as(function.sort, source, limits),
            None => self.parse(self.sort_of(function)?, source, limits),
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn functions(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.0.functions.iter().map(|function| function.name)
    }

    fn parse_as(&self, sort: u16, source: &Source, limits: &Limits) -> Result<Phrase, PhraseError> {
        let grammar = self.0;
        if source.text().len() > LONGEST_SOURCE {
            let message = format!(
                "{} is too long to parse: the most is {LONGEST_SOURCE} bytes",
                source.name()
            );
            return Err(PhraseError::new(Diagnostic::without_span(message)));
        }
        let (mut forest, root) = if let Some(sdf) = grammar.disambiguation {
            general::parse((grammar, sdf), sort, source, limits)?
        } else {
            let mut parser = parse::Parser::new(grammar, source.text(), limits.nesting);
            let Some(root) = parser.whole(sort) else {
                return Err(PhraseError::syntax(parser, grammar, sort, source, limits));
            };
            (parser.into_forest(), root)
        };
        let mut desugarings = BTreeMap::new();
        let mut rewriter = rewrite::Rewriter::new(grammar, source.text(), &mut forest);
        rewriter.used = Some(&mut desugarings);
        rewriter.desugar_all(root).map_err(|refusal| PhraseError::refused(source, *refusal))?;
        let parsed =
            phrase::Parsed { grammar, source: source.clone(), forest: forest.into(), desugarings };
        Ok(Phrase::new(parsed, root))
    }

    /// Parses a source as the sort of a semantic function, and applies that function.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse) and [`Phrase::translate`].
    pub fn translate(
        &self,
        function: &str,
        source: &Source,
        limits: &Limits,
    ) -> Result<Term, PhraseError> {
        self.parse(self.sort_of(function)?, source, limits)?.translate(function)
    }

    /// The sort that a semantic function translates.
    pub(crate) fn sort_of(&self, function: &str) -> Result<&'static str, PhraseError> {
        let on_sorts = || {
            let named = self
                .0
                .functions
                .iter()
                .map(|function| (function.name, self.0.sort(function.sort).name));
            named.filter(|(_, sort)| !sort.is_empty())
        };
        let Some((_, sort)) = on_sorts().find(|(name, _)| *name == function) else {
            let message =
                format!("{} has no semantic function `{function}` on a sort", self.0.name);
            return Err(PhraseError::unknown(message, on_sorts().map(|(name, _)| name)));
        };
        Ok(sort)
    }

    /// Its rules, each with the name of its semantic function, or with that of its sort and `true`
    /// if it is a desugaring.
    pub(crate) fn rules(&self) -> Vec<(&'static str, bool, Place)> {
        let (grammar, mut all) = (self.0, Vec::new());
        let of_trees = grammar.productions.iter().map(|it| (grammar.sort(it.sort), it.desugarings));
        for (sort, rules) in of_trees.chain(grammar.sorts.iter().map(|it| (it, it.desugarings))) {
            all.extend(rules.iter().map(|rule| (sort.name, true, rule.place)));
        }
        for function in grammar.functions {
            all.extend(function.rules.iter().map(|rule| (function.name, false, rule.place)));
        }
        all
    }

    /// The forms of phrase that survive desugaring and that a semantic function has no rule for.
    pub fn uncovered(&self) -> Vec<Uncovered> {
        self.0.functions.iter().flat_map(|function| coverage::uncovered(self.0, function)).collect()
    }
}

impl data::Grammar {
    /// Whether the whole of `text` is a token of a lexical sort.
    fn spells(&'static self, sort: u16, text: &str) -> bool {
        match self.disambiguation {
            Some(sdf) => general::spells(self, sdf, sort, text),
            None => scan::spells(self, sort, text),
        }
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Language").field(&self.0.name).finish()
    }
}

/// Every language of the program.
pub(crate) fn linked() -> impl Iterator<Item = &'static Language> {
    inventory::iter::<data::Linked>().map(|linked| linked.0)
}

/// [`Language::uncovered`] for every language of the program.
pub(crate) fn uncovered() -> Vec<Uncovered> {
    let mut all: Vec<_> = linked().flat_map(Language::uncovered).collect();
    all.sort_by_key(Uncovered::place);
    all
}
