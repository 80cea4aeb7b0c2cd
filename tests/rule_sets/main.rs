//! The machine against the stepper, on generated rule sets.
//!
//! A seed gives a few funcons, each a schema or a copy of the library's with small changes, and
//! sessions that run terms over them. A session on which the engines differ is shrunk and printed.
//!
//! `SEED` and `CASES` in the environment choose the seeds. `KEEP_GOING=1` prints every distinct
//! failure, and not only the first. For a long run:
//!
//! ```sh
//! CASES=100000 KEEP_GOING=1 cargo test --release --test rule_sets -- --nocapture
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
use std::ops::Range;
use std::process::Command;

use case::Case;
use compare::{Failure, Kind, Verdict, compare};

/// The most seeds that one process runs.
const BATCH: u64 = 500;
const DISTINCT: &str = "distinct failures";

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

/// The failures so far.
#[derive(Default)]
struct Reports {
    distinct: BTreeSet<String>,
}

impl Reports {
    /// Prints a report unless an earlier one differs from it only in its numbers.
    fn add(&mut self, report: &str) {
        assert!(setting("KEEP_GOING").is_some_and(|value| value != 0), "\n{report}");
        let case = report.split("\nstepper: ").next().unwrap_or(report);
        if self.distinct.insert(case.replace(char::is_numeric, "")) {
            println!("\n{report}\n");
        }
    }
}

fn run(seeds: Range<u64>, reports: &mut Reports) {
    let mut tally = Tally::default();
    for seed in seeds.clone() {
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
                    let (small, Failure { stepper, machine, .. }) = shrink::shrink(alone, failure);
                    reports.add(&format!(
                        "seed {seed}\n{small}stepper: {stepper}\nmachine: {machine}"
                    ));
                }
            }
        }
    }
    println!("\n{seeds:?}: {tally:?}\n");
    // A few seeds say nothing about shares.
    if tally.sessions >= 1_000 {
        let agreed = tally.sessions - tally.failed;
        assert!(tally.worked * 100 >= agreed * 70, "too few sessions do any work");
        assert!(tally.refused_rules * 100 <= tally.rules * 6, "too many rules are refused");
    }
}

/// Runs the seeds in a process of their own, since a loaded rule set is never freed.
fn run_apart(seeds: Range<u64>, reports: &mut Reports) {
    let mut test = Command::new(std::env::current_exe().expect("the test's own path"));
    test.args(["--nocapture"]).env("SEED", seeds.start.to_string());
    let output = test.env("CASES", (seeds.end - seeds.start).to_string()).output().expect("a run");
    let [printed, errors] = [&output.stdout, &output.stderr].map(|b| String::from_utf8_lossy(b));
    for paragraph in printed.split("\n\n").map(str::trim) {
        if paragraph.starts_with("seed ") {
            reports.add(paragraph);
        } else if paragraph.contains("Tally") {
            println!("{paragraph}");
        }
    }
    if !output.status.success() && !errors.contains(DISTINCT) {
        reports.add(&format!("seeds {seeds:?} end with {}\n{}", output.status, errors.trim()));
    }
}

#[test]
fn the_engines_agree_on_generated_rule_sets() {
    let (first, count) = (setting("SEED").unwrap_or(0), setting("CASES").unwrap_or(150));
    let (end, mut reports) = (first + count, Reports::default());
    if count <= BATCH {
        run(first..end, &mut reports);
    } else {
        for start in (first..end).step_by(BATCH as usize) {
            run_apart(start..end.min(start + BATCH), &mut reports);
        }
    }
    assert!(reports.distinct.is_empty(), "{} {DISTINCT}", reports.distinct.len());
}
