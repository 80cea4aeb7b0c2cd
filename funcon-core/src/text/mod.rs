//! Terms as text: the notation of `.fct` files, read and printed.
//!
//! Whatever is printed in full reads back. Neither direction recurses on the Rust stack,
//! so a term may be as deep as memory allows.

mod lexer;
mod names;
mod non_finite;
mod print;
mod reader;
mod shape;
mod tokens;

pub(crate) use lexer::Token;
pub(crate) use names::nearest;
pub(crate) use reader::read_term;
pub(crate) use tokens::Tokens;
#[cfg(feature = "cli")]
pub(crate) use {
    names::unknown_name,
    shape::{Role, Shape},
};

use crate::limits::Limits;
use crate::source::{Diagnostic, Source};
use crate::term::Term;

impl Term {
    /// Reads the one term of a source. Its computations remember their places.
    ///
    /// ```
    /// use funcon_core::{Limits, Source, Term};
    ///
    /// let source = Source::new("sum.fct", "integer-add(1, 0x10) // seventeen");
    /// let term = Term::read(&source, &Limits::default())?;
    /// assert_eq!(term.to_string(), "integer-add(1, 16)");
    /// # Ok::<(), funcon_core::Diagnostic>(())
    /// ```
    ///
    /// # Errors
    ///
    /// On a syntax error, an unknown name, a wrong number of arguments, or nesting past
    /// [`Limits::nesting`].
    pub fn read(source: &Source, limits: &Limits) -> Result<Self, Diagnostic> {
        read_whole(source, limits, &|_| None)
    }
}

/// As `read_term`, for a source that holds nothing else.
pub(crate) fn read_whole(
    source: &Source,
    limits: &Limits,
    defined: &dyn Fn(&str) -> Option<Term>,
) -> Result<Term, Diagnostic> {
    let mut tokens = Tokens::new(source)?;
    let term = read_term(&mut tokens, limits, defined)?;
    match tokens.peek() {
        Token::End => Ok(term),
        Token::Mark(",") => Err(tokens
            .expected("the end of the term")
            .with_help("put a sequence of terms in parentheses")),
        _ => Err(tokens.expected("the end of the term")),
    }
}

/// As [`Term::read`], with the default limits.
impl std::str::FromStr for Term {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::read(&Source::new("<term>", text), &Limits::default())
    }
}
