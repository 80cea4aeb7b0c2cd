//! OCaml Light, defined by its translation to funcons.
