//! Specifications: `.cbs` files that are read when the program runs.
//!
//! The front end parses and checks them as it does a macro's input. Then `link` resolves the
//! names, and `lower` and `tables` make the static data that the macros would have emitted, so the engines
//! cannot tell a loaded rule from a compiled one.

mod barren;
#[cfg(feature = "cli")]
mod copies;
#[cfg(feature = "cli")]
mod import;
#[allow(unsafe_code)]
mod knot;
mod languages;
mod link;
#[cfg(feature = "cli")]
mod listing;
mod lower;
mod names;
mod tables;

use funcon_syntax::cbs::{self, File};
use funcon_syntax::check;
use funcon_syntax::errors::{Error, Errors};
use funcon_syntax::tokens::Extent;

use crate::grammar::Language;
use crate::limits::Limits;
use crate::rules::{self, data::Entry};
use crate::source::{Diagnostic, Source, Span};

/// More mistakes than this are counted, and not shown.
const MOST_SHOWN: usize = 500;

/// Room for the front end to derive a phrase as deeply as it will.
const GRAMMAR_STACK: usize = 32 << 20;

/// A specification that has been read and checked.
pub(crate) struct Spec {
    /// A span's origin is an index of these.
    sources: Vec<Source>,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    files: Vec<File>,
    entries: Vec<Entry>,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    languages: Vec<Language>,
    errors: Vec<Error>,
    /// The mistakes in SDF sections, which the IDE does not check.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    warnings: Vec<Error>,
    /// What is said to no effect, and so does no harm.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    remarks: Vec<Error>,
    /// The indices of the files that gave way to the library.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    copies: Vec<usize>,
}

impl Spec {
    /// The files of a folder, among which may be a copy of the library.
    #[cfg(feature = "cli")]
    pub(crate) fn of_folder(sources: Vec<Source>, limits: &Limits) -> Self {
        Self::new(sources, limits, copies::give_way)
    }

    /// One text, all of whose declarations are its own.
    pub(crate) fn of_text(source: Source) -> Self {
        Self::new(vec![source], &Limits::default(), |_| Vec::new())
    }

    /// `prune` may take declarations out of the files, and says which are copies of the library.
    fn new(sources: Vec<Source>, limits: &Limits, prune: fn(&mut [File]) -> Vec<usize>) -> Self {
        let mut errors = Errors::default();
        let read = |(origin, source): (usize, &Source)| {
            let mut own = Errors::default();
            (cbs::read(source.text(), origin, limits.nesting, &mut own), own)
        };
        let (mut files, mut own): (Vec<_>, Vec<_>) = sources.iter().enumerate().map(read).unzip();
        let copies = prune(&mut files);
        // The mistakes of a copy go with the last of its declarations.
        for &copy in copies.iter().filter(|&&copy| files[copy].block.declarations.is_empty()) {
            own[copy] = Errors::default();
        }
        own.into_iter().for_each(|own| errors.append(own));
        languages::spell_alike(&mut files);
        let paths: Vec<_> = sources.iter().map(|source| lower::leak(source.name())).collect();
        check::files(&mut files, &paths, &mut errors);
        let (entries, targets) = link::link(&files, &paths, &mut errors);
        let (mut warnings, mut remarks) = (Errors::default(), Errors::default());
        files.iter_mut().for_each(|file| warnings.append(std::mem::take(&mut file.warnings)));
        let languages = stacker::grow(GRAMMAR_STACK, || {
            languages::languages(&files, &paths, &targets, &mut errors, &mut warnings, &mut remarks)
        });
        let [errors, warnings, remarks] = [errors, warnings, remarks].map(|all| {
            let mut all = all.into_sorted();
            all.sort_by_key(|error| error.at.first.origin);
            all
        });
        Self { sources, files, entries, languages, errors, warnings, remarks, copies }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn languages(&self) -> &[Language] {
        &self.languages
    }

    /// The report of each mistake. It spoils only its own item, and the rest can be run.
    pub(crate) fn mistakes(&self) -> Vec<Diagnostic> {
        self.reports(&self.errors)
    }

    /// The report of each line of SDF that is left out, or that seems meant otherwise.
    #[cfg(feature = "cli")]
    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        let doubts = self.files.iter().flat_map(|file| file.sdf.doubts());
        self.reports(&Vec::from_iter(self.warnings.iter().cloned().chain(doubts)))
    }

    /// The paths of the files that gave way to the library.
    #[cfg(feature = "cli")]
    pub(crate) fn copies(&self) -> impl Iterator<Item = &str> {
        self.copies.iter().map(|&copy| self.sources[copy].name())
    }

    #[cfg(feature = "cli")]
    pub(crate) fn remarks(&self) -> Vec<Diagnostic> {
        self.reports(&self.remarks)
    }

    fn reports(&self, errors: &[Error]) -> Vec<Diagnostic> {
        let report = |error: &Error| Diagnostic::new(self.span(error.at), &error.message);
        let shown = errors.iter().take(MOST_SHOWN).map(report);
        let more = errors.len().saturating_sub(MOST_SHOWN);
        let rest = (more > 0).then(|| Diagnostic::without_span(format!("{more} more mistakes")));
        shown.chain(rest).collect()
    }

    /// The funcons for which no rule was written, and the phrases that no rule translates.
    #[cfg(feature = "cli")]
    pub(crate) fn gaps(&self) -> check::gaps::Gaps {
        let mut decls = Vec::new();
        let rules = self.files.iter().flat_map(|file| &file.block.rules);
        let mut defined: hashbrown::HashSet<_> = rules.map(|rule| &*rule.funcon.text).collect();
        for entry in &self.entries {
            match *entry {
                // One without a signature has been reported, and so has a built-in.
                Entry::Decl(decl) if decl.signature.starts_with("Built-in") => {}
                Entry::Decl(decl) if !decl.signature.is_empty() => decls.push(decl),
                Entry::Rule(rule) => _ = defined.insert(rule.funcon.name),
                _ => {}
            }
        }
        let mut gaps = check::gaps::undefined(&decls, |decl| defined.contains(decl.name));
        let uncovered = self.languages.iter().flat_map(Language::uncovered);
        gaps.extend(uncovered.map(|gap| (gap.place(), gap.to_string())));
        gaps
    }

    fn span(&self, at: Extent) -> Span {
        let source = &self.sources[at.first.origin];
        let [start, end] =
            [at.first.start, at.last.end].map(|at| source.offset(at.line, at.column));
        source.span(start..end)
    }

    /// Adds it to the rules of this thread.
    pub(crate) fn install(&self) -> Result<(), Diagnostic> {
        let refusal = || Diagnostic::without_span("this thread has loaded a specification already");
        rules::extend(&self.entries).then_some(()).ok_or_else(refusal)
    }
}
