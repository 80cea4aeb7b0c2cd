//! The tutorial and the headers of the examples say what the code does.

use std::path::{Path, PathBuf};
use std::process::Command;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
const IMP: &str = include_str!("../../examples/imp.rs");

/// The code blocks of a page that are marked as `kind`.
fn blocks<'a>(page: &'a str, kind: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(kind)?.strip_prefix('\n'))
}

#[test]
fn the_code_of_the_tutorial_is_the_whole_example() {
    // Its first `main` is replaced further down.
    let kept = blocks(TUTORIAL, "rust").filter(|block| !block.contains("cli::main()"));
    let shown: Vec<_> = kept.flat_map(str::lines).filter(|line| !line.is_empty()).collect();
    let compiled: Vec<_> = IMP.lines().skip(1).filter(|line| !line.is_empty()).collect();
    assert_eq!(shown, compiled);
    assert!(IMP.lines().count() < 150);
}

/// Builds the examples, and gives their folder.
fn built_examples() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--examples"]);
    if !cfg!(debug_assertions) {
        cargo.arg("--release");
    }
    assert!(cargo.status().unwrap().success());
    let test = std::env::current_exe().unwrap();
    test.ancestors().nth(2).unwrap().join("examples")
}

/// Runs each `$ cargo run ... -- ARGUMENTS` of a transcript, and compares what it prints.
fn replay(program: &Path, transcript: &str) {
    assert!(transcript.starts_with("$ cargo run"));
    for exchange in transcript.split("$ cargo run").skip(1) {
        let (command, expected) = exchange.split_once('\n').unwrap();
        let (_, arguments) = command.split_once(" -- ").unwrap_or_default();
        let arguments = arguments.split('\'').enumerate().flat_map(|(index, part)| {
            if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
        });
        let output = Command::new(program).args(arguments).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        match expected.strip_suffix("...\n") {
            Some(start) => assert!(printed.starts_with(start), "{command}\n{printed}"),
            None => assert_eq!(printed.trim_end(), expected.trim_end(), "{command}"),
        }
    }
}

#[test]
fn the_transcripts_hold() {
    let examples = built_examples();
    // The first is of the program as it is before it has a language.
    for transcript in blocks(TUTORIAL, "console").skip(1) {
        replay(&examples.join("imp"), transcript);
    }
    for (name, code) in [
        ("built_in", include_str!("../../examples/built_in.rs")),
        ("dino", include_str!("../../examples/dino/main.rs")),
        ("embedding", include_str!("../../examples/embedding.rs")),
        ("entity", include_str!("../../examples/entity.rs")),
    ] {
        let header = code.replace("//! ", "");
        replay(&examples.join(name), blocks(&header, "text").next().unwrap());
    }
}
