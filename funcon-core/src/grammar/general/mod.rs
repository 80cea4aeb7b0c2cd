//! Parsing by a context-free grammar, with the disambiguation of SDF.
//!
//! ```text
//! tables --> rules --> automaton --+
//!                                  +--> stack (every reading) --> choice (one) --> build
//! text ----> lexis ----------------+
//! ```
//!
//! It is a generalised LR parser with no scanner: a token is whatever literal or lexical sort the
//! parse can take next, of any length that fits. Priorities are part of the automaton, and a phrase
//! is completed only if what follows can continue it. So a grammar that needs no more than one
//! token of lookahead is parsed in linear time, and one that is ambiguous costs only where it is.

mod automaton;
mod build;
mod choice;
mod lexis;
mod report;
mod rules;
mod stack;
#[cfg(test)]
mod tests;

use self::choice::Choices;
use self::lexis::Lexis;
use self::rules::Rules;
use self::stack::Parser;
use super::PhraseError;
use super::data::{Disambiguation, Grammar};
use super::tree::{Forest, Id};
use crate::limits::Limits;
use crate::source::Source;

/// Why a parse has stopped early, and at which offset.
#[derive(Clone, Copy)]
enum Halt {
    TooDeep(u32),
    /// It has done far more work than a text of this length can need, unless it is ambiguous.
    TooLong(u32),
    /// Both of these productions give the empty phrase there.
    TwoEmpty(u32, [u16; 2]),
    /// The empty phrase of this sort has too many parts.
    HugeEmpty(u32, u16),
}

/// Parses the whole of a source as a sort.
pub(super) fn parse(
    (grammar, sdf): (&'static Grammar, &'static Disambiguation),
    sort: u16,
    source: &Source,
    limits: &Limits,
) -> Result<(Forest, Id), PhraseError> {
    let rules = Rules::of(grammar, sdf, sort);
    let mut parser = Parser::new(&rules, source.text(), limits.nesting);
    let roots = parser.run();
    let choices = Choices::new(&rules, &parser.graph, parser.lexis.halt.is_some());
    if let Some(halt) = parser.lexis.halt {
        return Err(report::halted(halt, &choices, source, limits));
    }
    let root = match choices.among(&roots) {
        Some(Ok(root)) => Some(root),
        Some(Err(ambiguity)) => return Err(report::ambiguous(ambiguity, &choices, source)),
        None if parser.lexis.skip(0) as usize == source.text().len()
            && rules.may_be_empty(sort) =>
        {
            None
        }
        None => {
            let rejected = roots.first().and_then(|&root| report::rejected(&choices, root, source));
            return Err(rejected.unwrap_or_else(|| report::unexpected(&mut parser, source)));
        }
    };
    build::tree(&choices, sort, root, limits.nesting)
        .map_err(|halt| report::halted(halt, &choices, source, limits))
}

/// Whether the whole of `text` is a token of a lexical sort.
pub(super) fn spells(
    grammar: &'static Grammar,
    sdf: &'static Disambiguation,
    sort: u16,
    text: &str,
) -> bool {
    let rules = Rules::of(grammar, sdf, sort);
    Lexis::new(&rules, text, usize::MAX)
        .ends(rules::Token::Lexical(sort), 0)
        .contains(&(text.len() as u32))
}
