//! The engine inside a Rust program: terms from Rust values, input, limits and outcomes.
//!
//! ```text
//! $ cargo run --example embedding
//! 10 / 2 = 5
//! 10 / 0 ends with abrupted(failed)
//! read and printed: 42
//! the run reached the limit of 1000 steps
//! ```

use funcon_core::prelude::*;
use funcon_core::{Limits, Outcome, Program, Runner, Term};

fn main() {
    // A program is prepared once, and takes its argument as `given`.
    let dividend = 10;
    let divide = Program::new(&term!(checked integer-divide(#dividend, given)));
    for divisor in [2, 0] {
        let run = Runner::new().run_program(&divide, Term::from(divisor));
        match (run.value::<i64>(), &run.outcome) {
            (Some(quotient), _) => println!("{dividend} / {divisor} = {quotient}"),
            (_, Outcome::Signal { entity, values, .. }) => {
                println!("{dividend} / {divisor} ends with {entity}({})", values[0]);
            }
            (_, other) => println!("{other:?}"),
        }
    }

    let run = Runner::new().input([Term::from(42)]).run(&term!(print read));
    println!("read and printed: {}", run.output[0]);

    let mut limits = Limits::default();
    limits.steps = Some(1000);
    let run = Runner::new().limits(limits).run(&term!(while-true(true, null-value)));
    if let Outcome::Limit(limit) = run.outcome {
        println!("{limit}");
    }
}
