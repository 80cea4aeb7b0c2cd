//! `import`: prints a specification as a Rust program.

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use super::{Error, spec, stdout};
use crate::limits::Limits;

pub(super) fn run(
    folder: &Path,
    function: Option<&str>,
    limits: &Limits,
) -> Result<ExitCode, Error> {
    let imported = spec::read(folder, limits)?.import(function, limits)?;
    imported.warnings.iter().for_each(spec::warn);
    write!(stdout(), "{}", imported.program?)?;
    Ok(ExitCode::SUCCESS)
}
