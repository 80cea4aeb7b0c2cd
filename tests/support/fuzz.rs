//! A seeded mutation fuzzer for readers of text.
//!
//! As a test it tries a fixed number of inputs, always the same ones. With `FUZZ_SECONDS`
//! set it goes on for that long, and `FUZZ_SEED` picks other inputs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;

/// Bytes that readers tend to mishandle, whatever their language.
const AWKWARD: [&[u8]; 14] = [
    b"\0",
    b"\t",
    b"\r",
    b"\n",
    b"\r\n",
    b"\\",
    b"\xE9",
    b"\xFF\xFE",
    b"\xEF\xBB\xBF",
    "日本".as_bytes(),
    "e\u{301}".as_bytes(),
    "\u{1F600}".as_bytes(),
    b"#!",
    b"99999999999999999999999",
];

const LONGEST_INPUT: usize = 1 << 14;
const LARGEST_CORPUS: usize = 2000;

/// Gives `read` mutations of `samples`, into which it splices `tokens`.
///
/// `read` says whether it accepted the input. Accepted inputs are mutated further, which
/// leads the search away from the samples without leaving the language.
///
/// # Panics
///
/// With the input, if `read` panics or, in a timed run, takes over two seconds. Also if
/// `read` accepts every input or none, since the run then shows little.
pub fn fuzz(samples: &[&str], tokens: &[&str], cases: u64, mut read: impl FnMut(&[u8]) -> bool) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse().expect("a number"));
    let deadline = setting("FUZZ_SECONDS").map(|s| Instant::now() + Duration::from_secs(s));
    let mut rng = Rng::with_seed(setting("FUZZ_SEED").unwrap_or(1));
    let mut corpus: Vec<Vec<u8>> = samples.iter().map(|s| s.as_bytes().to_vec()).collect();
    let (mut tried, mut accepted) = (0, 0);
    while deadline.map_or(tried < cases, |deadline| Instant::now() < deadline) {
        let parents = if rng.bool() { samples.len() } else { corpus.len() };
        let mut input = corpus[rng.usize(..parents)].clone();
        for _ in 0..rng.usize(1..=4) {
            mutate(&mut input, &corpus, tokens, &mut rng);
        }
        input.truncate(LONGEST_INPUT);
        let started = Instant::now();
        let verdict = catch_unwind(AssertUnwindSafe(|| read(&input)));
        let is_accepted = verdict.unwrap_or_else(|_| panic!("on b\"{}\"", input.escape_ascii()));
        let is_slow = deadline.is_some() && started.elapsed() > Duration::from_secs(2);
        assert!(!is_slow, "slow on b\"{}\"", input.escape_ascii());
        tried += 1;
        if is_accepted {
            accepted += 1;
            if corpus.len() < LARGEST_CORPUS {
                corpus.push(input);
            } else {
                corpus[rng.usize(samples.len()..LARGEST_CORPUS)] = input;
            }
        }
    }
    println!("{tried} inputs, {accepted} accepted");
    assert!(0 < accepted && accepted < tried, "{accepted} of {tried} inputs were accepted");
}

fn mutate(input: &mut Vec<u8>, corpus: &[Vec<u8>], tokens: &[&str], rng: &mut Rng) {
    let range = short_range(input.len(), rng);
    let gap = range.start..range.start;
    let token = rng.choice(tokens).map_or(&[][..], |token| token.as_bytes());
    let (range, replacement) = match rng.u8(..9) {
        0 => (range, Vec::new()),
        1 => (range, token.to_vec()),
        2 | 3 => (gap, token.to_vec()),
        4 => (gap, AWKWARD[rng.usize(..AWKWARD.len())].to_vec()),
        5 => (gap, vec![rng.u8(..)]),
        6 => (gap, input[range].repeat(1 << rng.u8(..10))),
        7 => (range.start..input.len(), Vec::new()),
        _ => {
            let donor = &corpus[rng.usize(..corpus.len())];
            (range, donor[short_range(donor.len(), rng)].to_vec())
        }
    };
    input.splice(range, replacement);
}

fn short_range(length: usize, rng: &mut Rng) -> std::ops::Range<usize> {
    let start = rng.usize(..=length);
    let longest = 1 << rng.u8(..6);
    start..length.min(start + rng.usize(1..=longest))
}
