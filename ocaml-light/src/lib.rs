//! OCaml Light, defined by its translation to funcons.
//!
//! [`Pattern`] and [`Value`] match outside any program. [`Interpreter`] runs programs, and
//! [`translate`] gives their funcon terms.
//!
//! ```
//! use ocaml_light::{Pattern, Value};
//!
//! let pattern = Pattern::new("Some (a, _) as b")?;
//! assert_eq!(
//!     pattern.term().to_string(),
//!     r#"pattern-unite(variant("Some", tuple(pattern-bind("a"), pattern-any)), pattern-bind("b"))"#,
//! );
//! let bindings = pattern.matches(&Value::new("Some (1, 2)")?)?.expect("it matches");
//! assert_eq!(bindings.to_string(), "a = 1\nb = Some (1, 2)\n");
//! # Ok::<(), ocaml_light::Error>(())
//! ```
//!
//! The chapters follow the definition of OCaml Light by the PLanCompS project, in
//! `plancomps/CBS-beta`.

#![forbid(unsafe_code)]

mod chapters;
mod error;
mod extensions;
mod interpreter;
mod library;
mod matching;
mod runtime;
mod statics;

pub use error::Error;
use funcon_core::funcon;
pub use interpreter::{Interpreter, translate};
pub use matching::{Bindings, Pattern, Value};

funcon! {
    /// The grammar and the semantic functions of OCaml Light.
    Language "OCaml Light"
    // `tags` is first, as its rule for a constant is a special case of one in chapter 5.
    Chapters extensions::tags,
        chapters::lexical, chapters::names, chapters::type_expressions, chapters::constants,
        chapters::patterns, chapters::expressions, chapters::definitions, chapters::items,
        chapters::disambiguation,
        extensions::annotations, extensions::exceptions, extensions::laziness,
        extensions::literals, extensions::more_patterns, extensions::paths, extensions::records,
        extensions::unsupported
}
