//! The macros of `funcon-core`.
