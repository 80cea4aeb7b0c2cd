//! Executable programming-language semantics.
