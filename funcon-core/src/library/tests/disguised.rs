//! The cases again, with their values hidden from the machine's specialiser.
//!
//! It folds most of a closed case into a constant, so the tables alone say little about the code
//! that it runs on values that are known only at run time.

use super::{TABLES, cases, read, runner};
use crate::prelude::*;
use crate::term::Symbol;
use crate::{Engine, Outcome, Term};

/// `term`, with each outermost value that `hides` picks fetched from the store.
fn disguise(term: &Term, hides: &mut dyn FnMut(&Term) -> bool) -> Term {
    if term.is_value() && hides(term) {
        term!(assigned allocate-initialised-variable(values, #term))
    } else if term.is_string() || term.arity() == 0 || term.head() == Symbol::CHARACTER {
        term.clone()
    } else {
        let args: Vec<_> = term.args().map(|arg| disguise(arg, hides)).collect();
        Term::apply(term.head(), args)
    }
}

fn behaviour(term: &Term, engine: Engine) -> String {
    let run = runner(engine).run(term);
    match run.outcome {
        Outcome::Stuck(_) => format!("stuck printing {:?}", run.output),
        outcome => format!("{outcome:?} printing {:?}", run.output),
    }
}

#[test]
fn the_engines_agree_on_values_known_only_at_run_time() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut failures = Vec::new();
    // Threads take the stepper's path on either engine.
    let all = TABLES.iter().flat_map(|table| cases(table));
    for case in all.filter(|case| !case.term.contains("multithread")) {
        let term = read(&case.term);
        for round in 0..2 {
            let term = disguise(&term, &mut |_| round == 0 || random.bool());
            let [stepper, machine] =
                [Engine::Stepper, Engine::Machine].map(|e| behaviour(&term, e));
            if stepper != machine {
                failures.push(format!("{term}\n  stepper: {stepper}\n  machine: {machine}"));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
