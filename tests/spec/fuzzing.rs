//! No text makes the loader panic, and what it accepts can be run.

use std::thread;

use funcon_core::__private::load;
use funcon_core::{Limits, Runner, Term};

const SAMPLE: &str = include_str!("../../funcon-macros/syntax/tests/tally.cbs");

/// Drops, copies or replaces a few characters.
fn mutate(text: &mut Vec<char>, rng: &mut fastrand::Rng) {
    let mut stretch = || {
        let start = rng.usize(..text.len());
        start..text.len().min(start + rng.usize(..12))
    };
    let (here, elsewhere) = (stretch(), stretch());
    let new = match rng.u8(..4) {
        0 => Vec::new(),
        1 => rng.choice("\\'\"`[](){}_#/*\n-é".chars().collect::<Vec<_>>()).into_iter().collect(),
        2 => vec![rng.char(..)],
        _ => text[elsewhere].to_vec(),
    };
    text.splice(here, new);
}

/// Whether the text loads.
fn try_out(text: &str) -> bool {
    let loaded = load(text).is_ok();
    if let Ok(term) = "[bump 1, twice up 2, gate(stroke, stroke)]".parse::<Term>() {
        let mut limits = Limits::default();
        limits.steps = Some(1000);
        Runner::new().limits(limits).run(&term);
    }
    loaded
}

/// `FUZZ_CASES` and `FUZZ_SEED` make for a longer or another run.
#[test]
fn mutated_text_gives_mistakes_or_rules_and_never_a_panic() {
    let setting = |name, default| {
        std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
    };
    let (cases, mut rng) =
        (setting("FUZZ_CASES", 400), fastrand::Rng::with_seed(setting("FUZZ_SEED", 5)));
    let sample = format!("{SAMPLE}Funcon text : =>strings ~> \"\"");
    let mut loaded = 0;
    for case in 0..=cases {
        let mut mutant: Vec<_> = sample.chars().collect();
        (0..case % 4).for_each(|_| mutate(&mut mutant, &mut rng));
        let text = String::from_iter(mutant);
        let verdict = thread::scope(|scope| scope.spawn(|| try_out(&text)).join());
        let loads = verdict.unwrap_or_else(|_| panic!("this text makes the loader panic:\n{text}"));
        assert!(loads || case % 4 > 0, "the sample itself is sound");
        loaded += u64::from(loads);
    }
    assert!(cases / 4 < loaded && loaded < cases / 2, "{loaded} of {cases} texts loaded");
}
