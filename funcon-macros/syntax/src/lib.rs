//! The front end of `funcon-core`, for its macros and for `.cbs` text alike. None of it is a
//! promise: depend on `funcon-core`.
//!
//! ```text
//! Rust tokens (funcon-macros) --+
//!                               +--> tokens --parse--> ast --check--> data
//! text (cbs) -------------------+
//! ```

#![forbid(unsafe_code)]

pub mod ast;
pub mod cbs;
pub mod check;
pub mod data;
pub mod errors;
pub mod grammar;
pub mod parse;
pub mod tokens;
