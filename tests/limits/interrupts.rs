//! The interrupt flag stops work that is done within one step.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use funcon_core::{Runner, Term};

use crate::{ENGINES, doubled, read, shown};

#[test]
fn an_interrupt_stops_each_long_operation() {
    let choices = doubled("given | given", "booleans");
    let cases = [
        "has-five-zeros(n-of(300, read))".to_owned(),
        "once-or-again(read)".to_owned(),
        format!("element-not-in({choices}, {{read}})"),
        "set-unite n-of(3000, give(set integer-sequence(1, 3000), set-insert(read, given)))"
            .to_owned(),
        "integer-power(read, 2000000)".to_owned(),
        "integer-add n-of(90000, int-add(read, integer-power(2, 999999)))".to_owned(),
        format!("to-string {}", doubled("tuple(given, given)", "read").replace("40", "22")),
        "is-in-type(tuple(n-of(20000, read)), tuples((ints, (ints*, booleans)?)*, atoms))"
            .to_owned(),
    ];
    for (text, engine) in cases.iter().flat_map(|text| ENGINES.map(|engine| (text, engine))) {
        let flag = Arc::new(AtomicBool::new(false));
        // The flag is set from outside, a moment after the run has read its input.
        let input = std::iter::once_with(|| {
            let flag = Arc::clone(&flag);
            std::thread::spawn(move || {
                std::thread::sleep(std::time::Duration::from_millis(50));
                flag.store(true, Ordering::Relaxed);
            });
            Term::from(99)
        });
        let mut runner = Runner::new().engine(engine).interrupt(Arc::clone(&flag)).input(input);
        let endless = format!("sequential(effect({text}), while-true(true, null))");
        let run = runner.run(&read(&endless));
        assert_eq!(shown(&run.outcome), "the run was interrupted", "{engine:?} on {text}");
        assert_eq!(runner.run(&read("not true")).value(), Some(false));
    }
}

#[test]
fn a_product_outside_a_run_is_exact_after_one_was_interrupted() {
    let mut runner = Runner::new().interrupt(Arc::new(AtomicBool::new(true)));
    assert!(runner.run(&read("while-true(true, null-value)")).outcome.into_values().is_err());
    let hex = |digits: String| funcon_core::Integer::from_digits(&digits, 16).unwrap();
    let (ones, zeros) = ("f".repeat(40_000), "0".repeat(40_000));
    let square = hex(format!("{ones}f")) * hex(format!("{ones}f"));
    assert!(square == hex(format!("{ones}e{zeros}1")));
}
