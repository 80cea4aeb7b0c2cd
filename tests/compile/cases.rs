//! Each file under `fail/` must be rejected by `cargo check` with just the errors in its
//! `.stderr` file. `TRYBUILD=overwrite` rewrites those. The modules under `pass/` hold the
//! legal near misses, which are run as well as compiled.

mod pass;

#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("fail/*/*.rs");
}
