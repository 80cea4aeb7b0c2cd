//! The machine against the stepper, on generated rule sets.
//!
//! A seed gives a few funcons, each a schema or a copy of the library's with small changes, and
//! sessions that run terms over them. A session on which the engines differ is shrunk and printed.
//!
//! `SEED` and `CASES` in the environment choose the seeds. `KEEP_GOING=1` prints every distinct
//! failure, and not only the first. For a long run:
//!
//! ```sh
//! CASES=100000 KEEP_GOING=1 cargo test --release --test rule_sets -- --include-ignored --nocapture
//! ```

mod built_ins;
mod case;
mod compare;
mod generate;
mod grammar;
mod mutate;
mod observe;
mod rules;
mod shrink;
mod tree;

use std::collections::BTreeSet;

use case::Case;
use compare::{Kind, Verdict, compare};

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|text| text.parse().expect("a number"))
}

/// How the sessions went, and how many of the rules were legal.
#[derive(Debug, Default)]
struct Tally {
    rules: usize,
    refused_rules: usize,
    sessions: usize,
    unreadable: usize,
    skipped: usize,
    worked: usize,
    stuck: usize,
    failed: usize,
}

/// The verdicts on a case, once it has lost the rules that the loader refuses, such as dead ones.
fn verdicts(case: &mut Case, tally: &mut Tally) -> Vec<Verdict> {
    tally.rules += case.funcons().map(|funcon| funcon.rules.len()).sum::<usize>();
    loop {
        let error = match compare(case) {
            Ok(verdicts) => return verdicts,
            Err(error) => error,
        };
        let places = error.split("<rules>:").skip(1);
        let lines: BTreeSet<usize> =
            places.filter_map(|place| place.split(':').next()?.parse().ok()).collect();
        assert!(!lines.is_empty(), "the loader names no line: {error}\n{case}");
        lines.iter().rev().for_each(|line| case.drop_line(*line));
        tally.refused_rules += lines.len();
    }
}

#[test]
#[ignore = "the machine does not yet agree with the stepper"]
fn the_engines_agree_on_generated_rule_sets() {
    let first = setting("SEED").unwrap_or(0);
    let keeps_going = setting("KEEP_GOING").is_some_and(|value| value != 0);
    let (mut tally, mut distinct) = (Tally::default(), BTreeSet::new());
    for seed in first..first + setting("CASES").unwrap_or(150) {
        let mut case = generate::case(seed);
        for (index, verdict) in verdicts(&mut case, &mut tally).into_iter().enumerate() {
            tally.sessions += 1;
            match verdict {
                Verdict::Agreed { did_work, is_stuck } => {
                    tally.worked += usize::from(did_work);
                    tally.stuck += usize::from(is_stuck);
                }
                Verdict::Skipped => tally.skipped += 1,
                Verdict::Unreadable => tally.unreadable += 1,
                Verdict::Failed(failure) => {
                    tally.failed += 1;
                    let mut alone = case.clone();
                    if failure.kind != Kind::Hang {
                        alone.sessions = vec![case.sessions[index].clone()];
                    }
                    let (small, failure) = shrink::shrink(alone, failure);
                    let (stepper, machine) = (failure.stepper, failure.machine);
                    let report =
                        format!("seed {seed}\n{small}stepper: {stepper}\nmachine: {machine}");
                    assert!(keeps_going, "the engines differ at {report}");
                    // Cases that differ only in their numbers count as one.
                    if distinct.insert(small.to_string().replace(char::is_numeric, "")) {
                        println!("{report}\n");
                    }
                }
            }
        }
    }
    println!("{tally:?}");
    assert!(distinct.is_empty(), "{} failures, {} distinct", tally.failed, distinct.len());
    // A few seeds say nothing about shares.
    if tally.sessions >= 1_000 {
        assert!(tally.worked * 100 >= tally.sessions * 60, "too few sessions do any work");
        assert!(tally.refused_rules * 100 <= tally.rules * 5, "too many rules are refused");
    }
}
