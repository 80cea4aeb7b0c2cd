//! Finds the files of one kind in folders.

use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::limits::Limits;
use crate::source::{Diagnostic, Encoding, Source};

/// What to do with a link that leads nowhere, and is named as a file of the kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dangling {
    Refuse,
    Skip,
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The IDE saves in the platform's encoding, so a file that is not UTF-8 is taken for Latin-1.
pub(super) fn read(path: &Path, limits: &Limits) -> Result<Source, Diagnostic> {
    let as_latin_1 = |error| Source::read(path, Encoding::Bytes, limits).map_err(|_| error);
    Source::read(path, Encoding::Unicode, limits).or_else(as_latin_1)
}

/// The files named, and those with the extension in the folders named, each once and in order.
pub(super) fn find(
    paths: &[PathBuf],
    extension: &str,
    dangling: Dangling,
) -> Result<Vec<PathBuf>, Diagnostic> {
    let mut seen = hashbrown::HashSet::new();
    let mut files = Vec::new();
    for root in paths {
        if root == Path::new("-") {
            files.push(root.clone());
            continue;
        }
        // Links are followed, but a file or folder that was reached already is not entered again.
        let mut is_new =
            |path: &Path| seen.insert(path.canonicalize().unwrap_or_else(|_| path.into()));
        let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        let is_wanted = |entry: &walkdir::DirEntry| {
            entry.depth() == 0
                || entry.file_type().is_dir()
                || has_extension(entry.path(), extension)
        };
        for entry in walk.filter_entry(|entry| is_wanted(entry) && is_new(entry.path())) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => files.push(entry.into_path()),
                Err(error) => {
                    let path = error.path().unwrap_or(root);
                    // A link that loops or leads nowhere hides no file, unless it is named as one.
                    let is_missed = dangling == Dangling::Refuse && has_extension(path, extension);
                    if error.depth() == 0 || !path.is_symlink() || is_missed {
                        let cause = error
                            .io_error()
                            .map_or("it links to itself".into(), ToString::to_string);
                        let message = format!("cannot read {}: {cause}", path.display());
                        return Err(Diagnostic::without_span(message));
                    }
                }
            }
        }
    }
    if files.is_empty() {
        return Err(Diagnostic::without_span(format!("found no `.{extension}` files")));
    }
    Ok(files)
}
