//! Grammars, desugarings and translations: their tree, and the checks of a whole language.

pub mod analysis;
pub mod ast;
pub mod derive;
pub mod desugarings;
mod likeness;
pub mod model;
pub mod parse;
pub mod sdf;
pub mod semantics;
mod spelling;
pub mod tables;

use std::collections::BTreeSet;

use crate::ast::Name;
use crate::cbs::sdf::Sdf;
use crate::errors::{Errors, nearest};
use crate::tokens::Extent;
use ast::Chapter;
use model::{Atom, Grammar};

/// The keywords, other than `Rule`, that begin an item of a language.
pub const KEYWORDS: &[&str] = &[
    "Language",
    "Chapter",
    "Chapters",
    "Syntax",
    "Lexis",
    "Precedence",
    "Layout",
    "Keywords",
    "Semantics",
    "Otherwise",
];

/// The names that, in a translation, ask about a phrase instead of applying a funcon.
pub const QUERIES: &[&str] = &["text", "phrase-file", "phrase-line", "phrase-column"];

/// Some analyses of a grammar take time in the square of its size.
const MAX_PRODUCTIONS: usize = 10_000;

/// A language that is fit to emit.
pub struct Checked {
    pub grammar: Grammar,
    pub starts: analysis::Starts,
    /// The lexical sort of all tokens.
    pub tokens: usize,
    pub keywords: BTreeSet<String>,
    pub functions: Vec<semantics::Function>,
    pub desugarings: desugarings::Desugarings,
    /// Present if the grammar is context-free.
    pub disambiguation: Option<sdf::Disambiguation>,
    /// What a context-free language says to no effect: rules that are never taken, and SDF about
    /// productions that it does not have.
    pub remarks: Errors,
}

impl Checked {
    pub fn without_rules(mut grammar: Grammar, at: Extent, errors: &mut Errors) -> Self {
        let starts = analysis::Starts::new(&grammar);
        analysis::mark_symbols(&mut grammar, &starts);
        let tokens = analysis::tokens(&grammar, &starts);
        let keywords = analysis::keywords(&grammar, &tokens, errors);
        let tokens = grammar.choice(tokens, at);
        let starts = analysis::Starts::new(&grammar);
        Self {
            grammar,
            starts,
            tokens,
            keywords,
            functions: Vec::new(),
            desugarings: desugarings::Desugarings::default(),
            disambiguation: None,
            remarks: Errors::default(),
        }
    }

    fn add_rules(
        &mut self,
        chapters: &[&Chapter],
        declared: semantics::Declared,
        errors: &mut Errors,
    ) {
        let Self { ref grammar, ref starts, ref tokens, ref keywords, .. } = *self;
        let reserved = |sort: usize, text: &str| {
            keywords.contains(text)
                && grammar.units(*tokens).any(|token| *token == Atom::Sort(sort))
                && !analysis::listed(grammar, sort).contains(text)
        };
        let checker = semantics::Checker::new(grammar, starts, &reserved, declared, errors);
        (self.functions, self.desugarings) = checker.chapters(chapters, &mut self.remarks);
    }
}

/// Reports the chapters of other languages, and says whether every declaration could be read.
pub fn check_chapters(chapters: &[Chapter], name: &Name, errors: &mut Errors) -> bool {
    for other in chapters
        .iter()
        .filter_map(|chapter| chapter.language.as_ref())
        .filter(|other| other.text != name.text)
    {
        errors.add(other.at, format!("this chapter is listed by the language {:?}", name.text));
    }
    !chapters.iter().any(|chapter| chapter.damaged)
}

/// Each stage runs only on what the one before found sound, so one mistake gives one error.
pub fn check(chapters: &[Chapter], name: &Name, errors: &mut Errors) -> Option<Checked> {
    if !check_chapters(chapters, name, errors) {
        return None;
    }
    let (chapters, before) = (&Vec::from_iter(chapters), errors.count());
    let mut grammar = Grammar::new(chapters, false, name.at, errors);
    let sound = errors.count() == before;
    let declared = semantics::Declared::new(&mut grammar, chapters, errors);
    if sound {
        analysis::check_levels(&grammar, errors);
    }
    let before = errors.count();
    analysis::check_loops(&grammar, &analysis::Starts::new(&grammar), errors);
    if !sound || errors.count() > before {
        return None;
    }

    let mut checked = Checked::without_rules(grammar, name.at, errors);
    checked.add_rules(chapters, declared, errors);
    Some(checked)
}

/// Checks a language whose grammar is context-free, and disambiguated by SDF.
///
/// A production or rule that has a mistake is left out, and the rest is fit to use. The IDE does
/// not check SDF sections, so their mistakes are `warnings`.
pub fn check_context_free(
    chapters: &[&Chapter],
    sections: &[&Sdf],
    name: &Name,
    errors: &mut Errors,
    warnings: &mut Errors,
) -> Checked {
    let mut grammar = Grammar::new(chapters, true, name.at, errors);
    let declared = semantics::Declared::new(&mut grammar, chapters, errors);
    let written = sections.iter().map(|sdf| sdf.productions.len()).sum::<usize>();
    if grammar.productions.len() + written > MAX_PRODUCTIONS {
        errors.add(name.at, format!("this language has more than {MAX_PRODUCTIONS} productions"));
        return check_context_free(&[], &[], name, errors, warnings);
    }
    let mut remarks = Errors::default();
    let disambiguation = Some(sdf::disambiguate(&mut grammar, sections, warnings, &mut remarks));
    let tokens = grammar.choice([], name.at);
    let starts = analysis::Starts::new(&grammar);
    let (keywords, functions, desugarings) = Default::default();
    let mut checked = Checked {
        grammar,
        starts,
        tokens,
        keywords,
        functions,
        desugarings,
        disambiguation,
        remarks,
    };
    checked.add_rules(chapters, declared, errors);
    checked
}

/// Reports a name that is none of the `known` ones.
fn unknown<'a>(
    kind: &str,
    name: &Name,
    known: impl Iterator<Item = &'a String>,
    errors: &mut Errors,
) {
    let near = nearest(&name.text, known.map(String::as_str));
    let advice = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
    errors.add(name.at, format!("unknown {kind} `{}`{advice}", name.text));
}
