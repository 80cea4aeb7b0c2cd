//! The static pass over a translated term.
//!
//! A translation rule sees one phrase, and so cannot know what a name refers to. This pass walks
//! the term with the definitions in scope. It reports what OCaml reports before a run: unbound
//! names, names bound twice, and literals out of range. It also puts in the funcons that depend
//! on a definition elsewhere:
//!
//! | Where | It puts |
//! |---|---|
//! | a record is built | its fields in the type's order, and `new-mutable-field` |
//! | a pattern names a mutable field | `pattern-field-content`, or `as-record` for `contents` |
//! | an exception is local, or hides another | `variant-id bound "E"` for its name |
//! | a value mentions itself | `bound-directly`, and `pattern-following` in every pattern |
//!
//! A pattern that needs none of these stays as chapter 6 made it.

mod definitions;
mod expressions;
mod patterns;
mod records;
mod scope;

use std::collections::{BTreeMap, HashSet};

use funcon_core::{Diagnostic, Span, Term, View};
pub(crate) use scope::Scope;
use scope::{Binding, Kind};

use crate::library;
use crate::runtime::display::spelled;

/// Whose code a term is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Program,
    /// A pattern or a value on its own, whose constructors and fields need no definition.
    Fragment,
    /// The standard library, which may name `Internal`.
    Library,
}

/// A term after the pass.
pub(crate) struct Resolved {
    pub(crate) term: Term,
    /// The names that it takes from outside, each with a place where it does.
    pub(crate) free: BTreeMap<String, Option<Span>>,
}

/// One walk, over one or more terms in turn.
pub(crate) struct Resolver {
    scope: Scope,
    origin: Origin,
    /// Whether patterns must allow for recursive values.
    follows_links: bool,
    /// How many times a recursive value was named inside its own definition.
    forward_references: usize,
    free: BTreeMap<String, Option<Span>>,
    /// How many names were in scope when the present term began.
    outer_names: usize,
    /// How many functions and `lazy`s enclose the present place.
    delays: usize,
    /// How many applications do.
    calls: usize,
    /// The nearest place around, for values, which have none of their own.
    place: Option<Span>,
}

type Result<T> = std::result::Result<T, Diagnostic>;

/// The names that a pattern or a definition binds.
type Names = BTreeMap<String, Kind>;

impl Resolver {
    pub(crate) fn new(scope: Scope, origin: Origin, follows_links: bool) -> Self {
        Self {
            scope,
            origin,
            follows_links,
            forward_references: 0,
            free: BTreeMap::new(),
            outer_names: 0,
            delays: 0,
            calls: 0,
            place: None,
        }
    }

    /// Resolves code that no other will join, and says whether it has recursive values. Only
    /// then is it walked again, for patterns that allow for them.
    pub(crate) fn closed<T>(
        origin: Origin,
        walk: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<(T, bool)> {
        let mut resolver = Self::new(Scope::new(), origin, false);
        let resolved = walk(&mut resolver)?;
        if resolver.forward_references == 0 {
            return Ok((resolved, false));
        }
        Ok((walk(&mut Self::new(Scope::new(), origin, true))?, true))
    }

    pub(crate) fn into_scope(self) -> Scope {
        self.scope
    }

    /// Resolves an expression or a whole program.
    pub(crate) fn whole_expression(&mut self, term: &Term) -> Result<Resolved> {
        self.whole(|this| this.expression(term))
    }

    /// Resolves a pattern.
    pub(crate) fn whole_pattern(&mut self, term: &Term, place: Span) -> Result<Resolved> {
        self.place = Some(place);
        self.whole(|this| this.pattern(term, &mut Names::new()))
    }

    /// Resolves a top-level item, whose names stay in scope.
    pub(crate) fn item(&mut self, term: &Term) -> Result<Resolved> {
        self.whole(|this| this.define(term))
    }

    fn whole(&mut self, walk: impl FnOnce(&mut Self) -> Result<Term>) -> Result<Resolved> {
        self.outer_names = self.scope.len();
        let term = walk(self)?;
        Ok(Resolved { term, free: std::mem::take(&mut self.free) })
    }

    /// Walks into a term, however deep it lies.
    fn at<T>(&mut self, term: &Term, walk: impl FnOnce(&mut Self) -> T) -> T {
        let outer = term.span().map(|span| self.place.replace(span.clone()));
        let result = stacker::maybe_grow(256 << 10, 4 << 20, || walk(self));
        if let Some(outer) = outer {
            self.place = outer;
        }
        result
    }

    /// What a name refers to, or `None` if that is in the library.
    fn refer(&mut self, name: &str) -> Result<Option<Binding>> {
        let binding = self.scope.find(name);
        let is_hidden =
            library::unqualified(name).starts_with("Internal.") && self.origin != Origin::Library;
        let needs_none =
            self.origin == Origin::Fragment && is_constructor(name) && !name.contains('.');
        if binding.is_none() && !needs_none && (is_hidden || !library::has(name)) {
            return Err(self.unbound(name));
        }
        let is_free = binding.is_none_or(|binding| binding.index < self.outer_names);
        if is_free && !self.free.contains_key(name) {
            self.free.insert(name.to_owned(), self.place.clone());
        }
        Ok(binding)
    }

    fn unbound(&self, name: &str) -> Diagnostic {
        let module = library::unqualified(name)
            .split_once('.')
            .map(|(module, _)| module)
            .filter(|module| !module.starts_with('('));
        if let Some(module) =
            module.filter(|module| !library::modules().any(|known| known == *module))
        {
            let known: Vec<_> = library::modules().collect();
            return self
                .error_at(module, format!("unbound module `{module}`"))
                .with_help(format!("the modules are {}", known.join(", ")));
        }
        let kind = if is_constructor(name) { "constructor" } else { "value" };
        let error = self.error_at(name, format!("unbound {kind} `{}`", spelled(name)));
        let known = self.scope.names().chain(library::names());
        let near = known
            // A name may be very long, and most others differ too much in length to be near.
            .filter(|known| known.len().abs_diff(name.len()) <= 2)
            .map(|known| (strsim::osa_distance(name, known), known))
            .min();
        match near.filter(|&(distance, _)| distance * 4 <= name.len() && distance <= 2) {
            Some((_, near)) => error.with_help(format!("did you mean `{}`?", spelled(near))),
            None => error,
        }
    }

    fn error(&self, message: String) -> Diagnostic {
        match &self.place {
            Some(place) => Diagnostic::new(place.clone(), message),
            None => Diagnostic::without_span(message),
        }
    }

    /// An error at the first `word` in the present place.
    fn error_at(&self, word: &str, message: String) -> Diagnostic {
        let Some(place) = &self.place else {
            return self.error(message);
        };
        let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        let text = place.text();
        let mut starts = text.match_indices(word).map(|(start, _)| start);
        let alone = |&start: &usize| {
            !text[..start].ends_with(in_word) && !text[start + word.len()..].starts_with(in_word)
        };
        let span = starts.find(alone).map_or(place.clone(), |offset| {
            let start = place.range().start + offset;
            place.source().span(start..start + word.len())
        });
        Diagnostic::new(span, message)
    }

    fn bind(&self, names: &mut Names, name: String, kind: Kind) -> Result<()> {
        if names.contains_key(&name) {
            return Err(self.error(format!("`{}` is bound twice here", spelled(&name))));
        }
        names.insert(name, kind);
        Ok(())
    }

    fn check_distinct<'a>(&self, fields: impl IntoIterator<Item = &'a String>) -> Result<()> {
        let mut seen = HashSet::new();
        match fields.into_iter().find(|field| !seen.insert(*field)) {
            Some(field) => Err(self.error(format!("the field `{field}` is given twice"))),
            None => Ok(()),
        }
    }
}

/// Whether a name, which may have a module, is that of a constructor.
pub(crate) fn is_constructor(name: &str) -> bool {
    name.rsplit('.').next().is_some_and(|last| last.starts_with(|c: char| c.is_ascii_uppercase()))
}

/// The funcon or constructor of a term, and its arguments.
fn parts(term: &Term) -> (&'static str, Vec<Term>) {
    match term.view() {
        View::Apply(name, args) => (name, args.cloned().collect()),
        _ => ("", Vec::new()),
    }
}

fn text(id: &Term) -> String {
    id.to().unwrap_or_default()
}

/// The term with each argument passed through `walk`.
fn rebuilt(term: &Term, args: &[Term], walk: impl FnMut(&Term) -> Result<Term>) -> Result<Term> {
    if args.is_empty() {
        return Ok(term.clone());
    }
    Ok(term.with_arguments(args.iter().map(walk).collect::<Result<Vec<_>>>()?))
}
