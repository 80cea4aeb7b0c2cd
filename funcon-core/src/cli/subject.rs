//! What a command works on: a funcon term, or a program of a specification's language.

use std::path::{Path, PathBuf};

use super::language::{apply, translate};
use super::{Error, Input, RunOptions, files, test};
use crate::config::Test;
use crate::debug::Coverage;
use crate::grammar::{Language, PhraseError};
use crate::limits::Limits;
use crate::run::Runner;
use crate::source::{Diagnostic, Encoding, Source};
use crate::spec::Spec;
use crate::term::Term;

/// The semantic function of a program, unless `--function` names another.
const START: &str = "start";

/// Makes terms of files and texts.
#[derive(Clone, Copy, Default)]
pub(super) struct Reader<'a> {
    pub spec: Option<&'a Spec>,
    /// What `--function` says.
    pub function: Option<&'a str>,
    pub coverage: Option<&'a Coverage>,
}

impl<'a> Reader<'a> {
    /// Counts the rules of translations too, if `--coverage` was given.
    pub(super) fn counting(self, options: &'a RunOptions) -> Self {
        let coverage = options.coverage();
        if let Some(coverage) = coverage {
            self.languages().iter().for_each(|language| coverage.declare_language(language));
        }
        Self { coverage, ..self }
    }

    fn languages(self) -> &'a [Language] {
        self.spec.map_or(&[], Spec::languages)
    }

    /// The language that has the semantic function. It is an error if `--function` finds none.
    pub(super) fn language(self) -> Result<Option<&'a Language>, Diagnostic> {
        let function = self.function.unwrap_or(START);
        let languages = self.languages();
        let mut able = languages.iter().filter(|it| it.functions().any(|own| own == function));
        match (able.next(), able.next()) {
            (Some(one), Some(other)) => {
                let (one, other) = (one.name(), other.name());
                let message =
                    format!("both {one} and {other} have a semantic function `{function}`");
                Err(Diagnostic::without_span(message).with_help("name the folder of one language"))
            }
            (None, _) if self.function.is_some() => {
                let known = languages.iter().flat_map(Language::functions);
                let message =
                    format!("the specification has no semantic function `{function:.60}`");
                let error = Diagnostic::without_span(message);
                Err(match crate::text::nearest(function, known) {
                    Some(near) => error.with_help(format!("did you mean `{near}`?")),
                    None => error,
                })
            }
            (found, _) => Ok(found),
        }
    }

    fn program(
        self,
        language: &Language,
        source: &Source,
        limits: &Limits,
    ) -> Result<Term, PhraseError> {
        translate(language, self.function.unwrap_or(START), source, limits, self.coverage)
    }

    /// A term where no language has the semantic function.
    fn term(self, source: &Source, limits: &Limits) -> Result<Term, Diagnostic> {
        let languages = self.languages();
        let has_functions = languages.iter().any(|it| it.functions().next().is_some());
        Term::read(source, limits).map_err(|error| match has_functions {
            true => error.with_note(format!(
                "this is read as a funcon term, as there is no semantic function `{START}`; \
                 `--function` names another"
            )),
            false => error,
        })
    }

    /// A text with no file name to tell its kind: a program if it is one, and else a term.
    pub(super) fn text(self, source: &Source, limits: &Limits) -> Result<Term, Diagnostic> {
        let Some(language) = self.language()? else {
            return self.term(source, limits);
        };
        match language.parse_for(self.function.unwrap_or(START), source, limits) {
            Err(error) if !error.is_ambiguity() && self.function.is_none() => {
                Term::read(source, limits).map_err(|_| error.into())
            }
            parsed => Ok(apply(&parsed?, self.function.unwrap_or(START), self.coverage)?),
        }
    }

    /// The term of an input, and the runner with the inputs that a `.config` file gives.
    pub(super) fn input<'r>(
        self,
        input: &Input,
        limits: &Limits,
        runner: Runner<'r>,
    ) -> Result<(Runner<'r>, Term), Error> {
        let path = input.file.as_deref().filter(|path| *path != Path::new("-"));
        if let Some(path) = path.filter(|path| test::is_config(path)) {
            let test = self.test(path, limits)?;
            return Ok((test.supplied(runner)?, test.term()));
        }
        let term = match path {
            None => self.text(&input.read(Encoding::Unicode, limits)?, limits)?,
            Some(path) if files::has_extension(path, "fct") => {
                Term::read(&input.read(Encoding::Unicode, limits)?, limits)?
            }
            Some(path) => match self.language()? {
                Some(language) => self.program(language, &files::read(path, limits)?, limits)?,
                None => self.term(&input.read(Encoding::Unicode, limits)?, limits)?,
            },
        };
        Ok((runner, term))
    }

    /// A `.config` file. If it has no term, and no `.fct` file, it tests the program beside it.
    pub(super) fn test(self, path: &Path, limits: &Limits) -> Result<Test, Diagnostic> {
        Test::open_or(path, limits, &|| {
            let Some(language) = self.language()? else {
                return Ok(None);
            };
            let read =
                |path: PathBuf| Ok(self.program(language, &files::read(&path, limits)?, limits)?);
            // Files of expected output may have the same name too.
            let mut readings = namesakes(path).into_iter().map(read);
            match readings.next() {
                Some(Err(error)) => readings.find_map(Result::ok).map(Some).ok_or(error),
                first => first.transpose(),
            }
        })
    }
}

/// The files beside this one that differ from it only in their extensions.
fn namesakes(path: &Path) -> Vec<PathBuf> {
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let all = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_namesake = |it: &PathBuf| it.file_stem() == path.file_stem() && !test::is_config(it);
    let mut found: Vec<_> = all.filter(is_namesake).filter(|it| it.is_file()).collect();
    found.sort();
    found
}
