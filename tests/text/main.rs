//! Terms and `.config` tests as text: reading, printing, and errors in what is read.

mod config;
mod diagnostics;
mod fuzzing;
mod printing;
mod reading;
