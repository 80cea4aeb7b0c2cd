//! What comes close to a mistake but is legal, and what it then means.

mod borrowed;
mod near_misses;
mod notation;
mod order;

use funcon_core::{Outcome, Runner, Term};

/// Runs each term, and compares its values with the text beside it.
#[track_caller]
fn assert_results(table: &[(Term, &str)]) {
    for (term, expected) in table {
        match Runner::new().run(term).outcome {
            Outcome::Values(values) => {
                assert_eq!(Term::sequence(values).to_string(), *expected, "{term}")
            }
            other => panic!("{term} ended with {other:?}"),
        }
    }
}
