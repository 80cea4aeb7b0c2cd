//! The funcon library, one module a topic. [`prelude`](crate::prelude) has all of it.
//!
//! The names, signatures and rules are those of Funcons-beta, by the
//! [PLanCompS project](https://plancomps.github.io/CBS-beta/). They are written with the same
//! macros as any user's funcons. `docs/library.md` lists the differences.

// A rule that recurs on the rest of a sequence gives that rest the type `values*`. Each element
// is tested when its turn comes, and to test them all at every turn would be quadratic.

pub mod abrupting;
pub mod abstractions;
pub mod binding;
pub mod bits;
pub mod booleans;
pub mod breaking;
pub mod characters;
pub mod classes;
pub mod continuing;
pub mod controlling;
pub mod datatypes;
pub mod failing;
pub mod floats;
pub mod flowing;
pub mod functions;
pub mod generating;
pub mod giving;
pub mod graphs;
pub mod integers;
pub mod interacting;
pub mod linking;
pub mod lists;
pub mod maps;
pub mod multisets;
pub mod null;
pub mod objects;
pub mod patterns;
pub mod records;
pub mod references;
pub mod returning;
pub mod sequences;
pub mod sets;
pub mod storing;
pub mod strings;
pub mod throwing;
pub mod thunks;
pub mod trees;
pub mod tuples;
pub mod types;
pub mod variants;
pub mod vectors;

mod arguments;
mod ieee;
pub(crate) mod inhabitants;
#[cfg(test)]
mod tests;
