//! An error in a user's file names its line and column and shows the source.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::Span;

/// A longer line is cut around the span.
const WIDTH: usize = 120;
/// A longer span is marked only at its start.
const MARKED: usize = 70;

/// An error with its place in a source.
///
/// `Display` gives the whole report, from `error:` to the last note.
///
/// ```
/// use funcon_core::{Diagnostic, Source};
///
/// let source = Source::new("sum.fct", "integer-add(1, two)");
/// let error = Diagnostic::new(source.span(15..18), "unknown name `two`");
/// assert_eq!(error.to_string(), "\
/// error: unknown name `two`
///  --> sum.fct:1:16
///   |
/// 1 | integer-add(1, two)
///   |                ^^^");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic(Box<Parts>);

#[derive(Clone, PartialEq, Eq)]
struct Parts {
    span: Option<Span>,
    message: String,
    notes: Vec<(Remark, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Remark {
    Note,
    Help,
}

impl Diagnostic {
    /// An error at `span`.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self::without_span(message).at(Some(span))
    }

    /// An error that has no place, such as a file that cannot be opened.
    pub fn without_span(message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Parts { span: None, message, notes: Vec::new() }))
    }

    pub(crate) fn at(mut self, span: Option<Span>) -> Self {
        self.0.span = span;
        self
    }

    /// Adds a fact that explains the error.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push((Remark::Note, note.into()));
        self
    }

    /// Adds what to do about the error.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.notes.push((Remark::Help, help.into()));
        self
    }

    /// What is wrong, without the place and the notes.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it is wrong.
    pub fn span(&self) -> Option<&Span> {
        self.0.span.as_ref()
    }

    pub(crate) fn render(&self, renderer: Renderer) -> String {
        self.render_as(Level::ERROR, renderer)
    }

    pub(crate) fn render_as(&self, level: Level<'static>, renderer: Renderer) -> String {
        let mut group = Group::with_title(level.primary_title(self.message()));
        if let Some(span) = self.span() {
            let (line, marked) = excerpt(span);
            let snippet = Snippet::source(line).path(span.source().name()).line_start(span.line());
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(marked)));
        }
        let notes = self.0.notes.iter().map(|(remark, text)| match remark {
            Remark::Note => Level::NOTE.message(text),
            Remark::Help => Level::HELP.message(text),
        });
        renderer.term_width(WIDTH).render(&[group.elements(notes)])
    }
}

/// The first line of a span, and the range in it to mark.
fn excerpt(span: &Span) -> (String, std::ops::Range<usize>) {
    let [mut line, marked, after] = span.first_line();
    let start = line.len();
    line.extend(marked.chars().take(MARKED));
    let end = line.len();
    line.extend(marked.chars().skip(MARKED).chain(after.chars()).take(2 * WIDTH));
    (line, start..end)
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Renderer::plain()))
    }
}

/// The report too, since that is what `unwrap` and a `main` that returns an error print.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostic {}
