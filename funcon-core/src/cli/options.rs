//! The options that every command which runs something has: what to read, and the limits.

use std::ffi::OsString;
use std::path::PathBuf;

use super::reading::{Chosen, Values};
use crate::limits::Limits;
use crate::run::Runner;
use crate::source::{Diagnostic, Encoding, Source};

/// `FILE`, `-` or `-e TEXT`.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
#[command(about = None, long_about = None)]
pub struct Input {
    /// The file to read, or `-` for standard input
    pub(super) file: Option<PathBuf>,
    /// Read this text in place of a file
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<OsString>,
}

impl Input {
    /// Reads and decodes the file or the text.
    ///
    /// # Errors
    ///
    /// As [`Source::read`].
    pub fn read(&self, encoding: Encoding, limits: &Limits) -> Result<Source, Diagnostic> {
        match &self.text {
            Some(text) => Source::from_bytes("<command line>", text.as_encoded_bytes(), encoding),
            None => Source::read(self.file.clone().unwrap_or_default(), encoding, limits),
        }
    }
}

/// A flag for each of the [`Limits`].
#[derive(clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Limits")]
pub struct LimitOptions {
    /// Stop after this many steps [default: no limit]
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// The most computations that may wait for a result at once
    #[arg(long, value_name = "N", default_value_t = Limits::default().depth)]
    max_depth: usize,
    /// The most elements in a value, or 64-bit words in an integer
    #[arg(long, value_name = "N", default_value_t = Limits::default().value_size)]
    max_value_size: usize,
    /// The most memory that a run may use: bytes, or with K, M or G
    #[arg(long, value_name = "BYTES", value_parser = bytes, default_value = mebibytes(Limits::default().memory))]
    max_memory: usize,
    /// The deepest nesting in a source text
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting)]
    max_nesting: usize,
    /// The largest source file: bytes, or with K, M or G
    #[arg(long, value_name = "BYTES", value_parser = bytes, default_value = mebibytes(Limits::default().file_size))]
    max_file_size: usize,
    #[command(flatten)]
    unit: Chosen,
}

impl LimitOptions {
    /// The limits that the flags set.
    pub fn limits(&self) -> Limits {
        Limits {
            steps: self.max_steps,
            depth: self.max_depth,
            value_size: self.max_value_size,
            memory: self.max_memory,
            nesting: self.max_nesting,
            file_size: self.max_file_size,
        }
    }

    /// A runner with these limits that reads the real standard input.
    pub(super) fn runner<'a>(&self) -> Runner<'a> {
        let input = Values::new(self.unit.0.unwrap_or_default(), self.limits());
        Runner::new().limits(self.limits()).input(input)
    }

    /// As [`Self::runner`], but with no input unless `--input` asks for it.
    pub(super) fn test_runner<'a>(&self) -> Runner<'a> {
        if self.unit.0.is_some() { self.runner() } else { Runner::new() }
    }
}

fn mebibytes(bytes: usize) -> String {
    format!("{}M", bytes >> 20)
}

fn bytes(text: &str) -> Result<usize, String> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let scale = match unit.to_uppercase().trim_end_matches("IB").trim_end_matches('B') {
        "" => Some(1_usize),
        "K" => Some(1 << 10),
        "M" => Some(1 << 20),
        "G" => Some(1 << 30),
        _ => None,
    };
    let size = scale.zip(digits.parse().ok()).map(|(scale, count)| scale.saturating_mul(count));
    size.ok_or_else(|| "expected a number of bytes, such as 65536, 64K, 500M or 2G".to_owned())
}
