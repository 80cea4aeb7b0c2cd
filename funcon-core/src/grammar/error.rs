//! Saying why a source could not be parsed or translated.

use std::fmt;
use std::ops::Range;

use super::data::Grammar;
use super::parse::{Expected, Parser, Watch};
use super::rewrite::Refusal;
use super::scan::Halt;
use crate::limits::Limits;
use crate::source::{Diagnostic, Source};

/// How many characters of an unexpected token a message shows.
const SHOWN: usize = 24;

/// Why a source could not be parsed, or a phrase translated. It prints as its [`Diagnostic`].
#[derive(Clone, PartialEq, Eq)]
pub struct PhraseError {
    diagnostic: Diagnostic,
    incomplete: bool,
    ambiguous: bool,
}

impl PhraseError {
    /// The message and its place.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// Whether the source ended too early, so that more text could mend it.
    pub fn is_incomplete(&self) -> bool {
        self.incomplete
    }

    pub(super) fn new(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, incomplete: false, ambiguous: false }
    }

    pub(super) fn ambiguity(diagnostic: Diagnostic) -> Self {
        Self { ambiguous: true, ..Self::new(diagnostic) }
    }

    /// Whether the source is a phrase in several ways.
    #[cfg(feature = "cli")]
    pub(crate) fn is_ambiguity(&self) -> bool {
        self.ambiguous
    }

    /// A name that the caller gave is none of the `known` ones.
    pub(super) fn unknown<'a>(message: String, known: impl Iterator<Item = &'a str>) -> Self {
        let known: Vec<_> = known.map(|name| format!("`{name}`")).collect();
        let diagnostic = Diagnostic::without_span(message);
        Self::new(if known.is_empty() {
            diagnostic
        } else {
            diagnostic.with_help(format!("use {}", or_list(&known)))
        })
    }

    pub(super) fn refused(source: &Source, Refusal { extent, message }: Refusal) -> Self {
        Self::new(Diagnostic::new(source.span(extent.0 as usize..extent.1 as usize), message))
    }

    /// The text ends inside the token or comment that `opener` starts.
    pub(super) fn unclosed(source: &Source, opener: Range<usize>, name: &str) -> Self {
        let message = format!("this {name} is never closed");
        Self { incomplete: true, ..Self::new(Diagnostic::new(source.span(opener), message)) }
    }

    /// The text at `token` is none of the `expected` things.
    pub(super) fn unexpected(source: &Source, token: Range<u32>, expected: &[String]) -> Self {
        let (text, token) = (source.text(), token.start as usize..token.end as usize);
        let incomplete = token.start == text.len();
        let found =
            if incomplete { "end of input".to_owned() } else { quote(&text[token.clone()]) };
        let message = match expected {
            [] => format!("unexpected {found}"),
            expected => format!("expected {}, found {found}", or_list(expected)),
        };
        // The end of the last line is a better place to show than the empty line after it.
        let end = text.trim_end().len();
        let span = source.span(if incomplete { end..end } else { token });
        Self { incomplete, ..Self::new(Diagnostic::new(span, message)) }
    }

    /// Explains why `parser` failed to read the source as a sort.
    pub(super) fn syntax(
        mut parser: Parser<'_>,
        grammar: &Grammar,
        sort: u16,
        source: &Source,
        limits: &Limits,
    ) -> Self {
        let text = source.text();
        let character_at =
            |at: u32| at + text[at as usize..].chars().next().map_or(0, char::len_utf8) as u32;
        let report = |start: u32, end: u32, message: String| {
            Diagnostic::new(source.span(start as usize..end as usize), message)
        };
        if let Some((at, halt)) = parser.scanner.halt {
            let message = match halt {
                Halt::TooDeep => format!("nesting passes the limit of {}", limits.nesting),
                Halt::FalseStarts => {
                    "this token is never finished, nor are many before it".to_owned()
                }
            };
            return Self::new(report(at, character_at(at), message));
        }
        let at = parser.furthest;
        if let Some(rejection) =
            parser.rejection.filter(|rejection| parser.skip(rejection.end) >= at)
        {
            return Self::new(report(rejection.start, rejection.end, rejection.message.to_owned()));
        }
        let token = parser.scanner.sort(grammar.tokens, at).filter(|&end| end > at);
        let comment = parser.scanner.unfinished(grammar.layout, at).map(|name| (name, "comment"));
        let unfinished =
            || parser.scanner.unfinished(grammar.tokens, at).map(|name| (name, "token"));
        if let Some((name, fallback)) = comment.or_else(|| token.is_none().then(unfinished)?) {
            let opener = at as usize..token.unwrap_or(character_at(at)) as usize;
            return Self::unclosed(source, opener, if name.is_empty() { fallback } else { name });
        }
        drop(parser);

        let mut parser = Parser::new(grammar, text, limits.nesting);
        parser.watch = Some(Watch { at, ..Watch::default() });
        parser.whole(sort);
        let watch = parser.watch.unwrap_or_default();
        let end = token.unwrap_or(character_at(at));
        let Self { mut diagnostic, incomplete, .. } =
            Self::unexpected(source, at..end, &expectations(&watch));
        if let Some((opener, start)) = watch.opener {
            let span = source.span(start as usize..start as usize);
            diagnostic = diagnostic.with_note(format!(
                "the {} at {}:{} is still open",
                quote(opener),
                span.line(),
                span.column()
            ));
        }
        Self { incomplete, ..Self::new(diagnostic) }
    }
}

/// What was expected, less the ways to lengthen the last token if anything else would do.
fn expectations(watch: &Watch) -> Vec<String> {
    let inside_token = watch.expected.iter().all(|&(_, glued)| glued);
    let shown = watch.expected.iter().filter(|&&(_, glued)| glued == inside_token);
    let describe = |&(expected, _): &(Expected, bool)| match expected {
        Expected::Literal(text) => quote(text),
        Expected::Sort(name) => name.to_owned(),
        Expected::End => "end of input".to_owned(),
    };
    shown.map(describe).collect()
}

pub(super) fn quote(token: &str) -> String {
    let mut quoted = String::from("`");
    for character in token.chars().take(SHOWN) {
        if character.is_control() {
            quoted.extend(character.escape_debug())
        } else {
            quoted.push(character)
        }
    }
    quoted + if token.chars().nth(SHOWN).is_some() { "...`" } else { "`" }
}

fn or_list(items: &[String]) -> String {
    match items {
        [front @ .., last] if !front.is_empty() => format!("{} or {last}", front.join(", ")),
        _ => items.concat(),
    }
}

impl From<PhraseError> for Diagnostic {
    fn from(error: PhraseError) -> Self {
        error.diagnostic
    }
}

impl fmt::Display for PhraseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.diagnostic, f)
    }
}

impl fmt::Debug for PhraseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.diagnostic, f)
    }
}

impl std::error::Error for PhraseError {}
