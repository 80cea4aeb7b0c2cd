//! `--spec`: reads the `.cbs` files under a folder, and reports their mistakes.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use annotate_snippets::{Level, Renderer};

use super::files::{self, Dangling};
use super::{Error, stdout};
use crate::limits::Limits;
use crate::source::Diagnostic;
use crate::spec::Spec;

pub(super) fn read(folder: &Path, limits: &Limits) -> Result<Spec, Diagnostic> {
    // macOS leaves a `._name` of metadata beside each file of an archive.
    let is_text = |path: &&PathBuf| {
        !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"))
    };
    let paths = files::find(&[folder.to_owned()], "cbs", Dangling::Skip)?;
    let sources = paths.iter().filter(is_text).map(|path| files::read(path, limits));
    Ok(Spec::of_folder(sources.collect::<Result<_, _>>()?, limits))
}

/// Adds a specification to the rules of this thread, and warns of what it had to leave out.
pub(super) fn load(folder: &Path, limits: &Limits) -> Result<Spec, Error> {
    let spec = read(folder, limits)?;
    spec.mistakes().iter().chain(&spec.warnings()).for_each(warn);
    spec.install()?;
    Ok(spec)
}

pub(super) fn warn(mistake: &Diagnostic) {
    let warning = mistake.render_as(Level::WARNING, Renderer::styled());
    writeln!(anstream::stderr(), "{warning}\n").ok();
}

/// `check`: every mistake and every gap, of the specification and of what is linked.
pub(super) fn check(folder: &Path, limits: &Limits) -> Result<ExitCode, Error> {
    let spec = read(folder, limits)?;
    spec.warnings().iter().chain(&spec.remarks()).for_each(warn);
    for path in spec.copies() {
        let remark = "is taken for a copy of the library, and gives way to it";
        writeln!(anstream::stderr(), "note: {path} {remark}").ok();
    }
    let mistakes = spec.mistakes().into_iter().map(|mistake| format!("{mistake}\n"));
    let gaps = spec.gaps().into_iter().map(|(place, gap)| format!("{place}: {gap}"));
    let linked = crate::check().into_iter().map(|gap| gap.to_string());
    let reports: Vec<_> = mistakes.chain(gaps).chain(linked).collect();
    if reports.is_empty() {
        writeln!(stdout(), "found no mistake, and every funcon has rules")?;
        return Ok(ExitCode::SUCCESS);
    }
    // A reader that has gone away must not turn a mistake into exit code 0.
    reports.iter().try_for_each(|report| writeln!(stdout(), "{report}")).ok();
    Ok(ExitCode::FAILURE)
}
