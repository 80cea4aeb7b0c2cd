//! `import`: a specification as one Rust file.
//!
//! `repair` takes out what the macros would refuse. Each item that is left keeps its tokens and
//! its author's line breaks: `spelling` changes the tokens where Rust's lexer or `names` forces it,
//! and `layout` indents them. `chapter` puts the items of a file among their `prose`, and
//! `program` makes a module of each file.

mod chapter;
mod layout;
mod names;
mod order;
mod program;
mod prose;
mod repair;
mod spelling;

use funcon_syntax::cbs::{self, Part};
use funcon_syntax::errors::Errors;
use funcon_syntax::parse::items::MODIFIERS;
use funcon_syntax::tokens::{Extent, MAX_DEPTH, Position, Token, TokenKind};

use super::Spec;
use crate::limits::Limits;
use crate::source::{Diagnostic, Source};

/// The semantic function that translates a program, unless another is asked for.
const START: &str = "start";

/// A Rust program, and what had to be left out of it.
pub(crate) struct Imported {
    /// The warnings may explain a failure.
    pub(crate) program: Result<String, Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Spec {
    /// `function` translates programs. With no grammar and none asked for, the program runs terms.
    pub(crate) fn import(
        &self,
        function: Option<&str>,
        limits: &Limits,
    ) -> Result<Imported, Diagnostic> {
        let (sound, omissions) = repair::repair(self, function.unwrap_or(START), limits)?;
        let program = program::program(sound.as_ref().unwrap_or(self), &omissions, function);
        let mistakes = omissions.iter().flat_map(|omission| &omission.mistakes);
        let warnings = self.reports(&Vec::from_iter(mistakes.cloned()));
        Ok(Imported { program, warnings })
    }
}

/// The parts of a file that has been read once, and whose mistakes are known.
fn parts(source: &Source, origin: usize) -> Vec<Part> {
    cbs::parts(source.text(), origin, MAX_DEPTH, &mut Errors::default())
}

fn between(source: &Source, start: Position, end: Position) -> &str {
    let [start, end] = [start, end].map(|at| source.offset(at.line, at.column));
    &source.text()[start..end.max(start)]
}

fn holds(outer: Extent, inner: Extent) -> bool {
    (outer.first.start..outer.last.end).contains(&inner.first.start)
}

/// The keyword of an item, and the tokens after it.
fn keyword(tokens: &[Token]) -> (&str, &[Token]) {
    let is_modifier = |token: &Token| token.word().is_some_and(|word| MODIFIERS.contains(&word));
    match &tokens[tokens.iter().take_while(|token| is_modifier(token)).count()..] {
        [keyword, body @ ..] => (keyword.word().unwrap_or_default(), body),
        [] => ("", &[]),
    }
}

fn begins_sdf(tokens: &[Token]) -> bool {
    matches!(keyword(tokens), ("Syntax" | "Lexis", [sdf]) if sdf.word() == Some("SDF"))
}

/// The tokens at any depth, each group before its inside.
fn flattened(tokens: &[Token]) -> Vec<&Token> {
    let (mut all, mut pending) = (Vec::new(), tokens.iter().rev().collect::<Vec<_>>());
    while let Some(token) = pending.pop() {
        all.push(token);
        if let TokenKind::Group(_, inside, _) = &token.kind {
            pending.extend(inside.iter().rev());
        }
    }
    all
}
