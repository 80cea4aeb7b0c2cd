//! `test`: runs `.config` files, and counts.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::styling::AnsiColor;
use indicatif::{ProgressBar, ProgressStyle};

use super::files::{self, Dangling};
use super::subject::Reader;
use super::{Error, RunOptions};
use crate::config::Failure;

pub(super) fn is_config(path: &Path) -> bool {
    files::has_extension(path, "config")
}

pub(super) fn run(
    paths: &[PathBuf],
    options: &RunOptions,
    reader: Reader,
) -> Result<ExitCode, Error> {
    let files = files::find(paths, "config", Dangling::Refuse)?;
    // The bar draws itself only on a terminal.
    let progress = ProgressBar::new(files.len() as u64);
    if let Ok(style) = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {wide_msg}") {
        progress.set_style(style.progress_chars("=> "));
    }
    let (mut out, red) = (anstream::stdout(), AnsiColor::Red.on_default().bold());
    let mut failed = 0;
    for file in &files {
        progress.set_message(file.display().to_string());
        let test = reader.test(file, &options.limits()).map_err(Failure::from);
        if let Err(failure) = test.and_then(|test| test.run(options.test_runner())) {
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
