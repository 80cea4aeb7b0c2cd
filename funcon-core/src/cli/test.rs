//! `test`: finds `.config` files, runs them, and counts.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::styling::AnsiColor;
use indicatif::{ProgressBar, ProgressStyle};
use walkdir::WalkDir;

use super::{Error, RunOptions};
use crate::config::{Failure, Test};
use crate::run::Runner;
use crate::source::Diagnostic;

pub(super) fn is_config(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("config"))
}

pub(super) fn run(paths: &[PathBuf], options: &RunOptions) -> Result<ExitCode, Error> {
    let files = find(paths)?;
    // The bar draws itself only on a terminal.
    let progress = ProgressBar::new(files.len() as u64);
    if let Ok(style) = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {wide_msg}") {
        progress.set_style(style.progress_chars("=> "));
    }
    let (mut out, red) = (anstream::stdout(), AnsiColor::Red.on_default().bold());
    let mut failed = 0;
    for file in &files {
        progress.set_message(file.display().to_string());
        let test = Test::open(file, &options.limits()).map_err(Failure::from);
        if let Err(failure) = test.and_then(|test| test.run(options.configure(Runner::new()))) {
            failed += 1;
            let failure = failure.to_string().replace('\n', "\n  ");
            // A reader that has gone away must not turn a failure into exit code 0.
            progress
                .suspend(|| writeln!(out, "{red}FAIL{red:#} {}\n  {failure}\n", file.display()))
                .ok();
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    options.report_coverage();
    let written = writeln!(out, "{} passed, {failed} failed", files.len() - failed);
    if failed > 0 { Ok(ExitCode::FAILURE) } else { Ok(written.map(|()| ExitCode::SUCCESS)?) }
}

/// The files named, and the `.config` files in the folders named, each once and in order.
fn find(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Diagnostic> {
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
            entry.depth() == 0 || entry.file_type().is_dir() || is_config(entry.path())
        };
        for entry in walk.filter_entry(|entry| is_wanted(entry) && is_new(entry.path())) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => files.push(entry.into_path()),
                Err(error) => {
                    let path = error.path().unwrap_or(root);
                    // A link that loops or leads nowhere hides no test, unless it is named as one.
                    if error.depth() == 0 || !path.is_symlink() || is_config(path) {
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
        return Err(Diagnostic::without_span("found no `.config` files"));
    }
    Ok(files)
}
