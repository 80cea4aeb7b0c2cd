//! Programs, commands and texts of release 553e3cb, which must keep working.
//!
//! All that is beside this file is frozen: `programs` follow that release's manual, and
//! `commands.txt` and `stored` hold what its commands printed. If a test here fails, it is the
//! product that must change.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs};

const HERE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(Path::new(HERE).join(folder)).unwrap().map(|entry| entry.unwrap().path())
}

/// A folder with the stored texts, the two commands, and the programs, each built with one crate
/// as its only dependency.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("released");
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    fs::create_dir_all(&folder).unwrap();

    // With a test among the targets, Cargo picks the features that it has already built.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--bins", "--test", "released", "--message-format=json"]);
    let built = cargo.args((!cfg!(debug_assertions)).then_some("--release")).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let messages = String::from_utf8(built.stdout).unwrap();
    let artifact = |start: &str, extension: Option<&str>| {
        let is_wanted = |path: &&Path| {
            path.is_file()
                && path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(start))
                && path.extension().and_then(|own| own.to_str()) == extension
        };
        messages.split('"').map(Path::new).find(is_wanted).unwrap().to_owned()
    };

    let commands = ["funcon", "ocaml-light"].map(|name| artifact(name, None));
    for file in files("stored").chain(commands) {
        fs::copy(&file, folder.join(file.file_name().unwrap())).unwrap();
    }
    let dependencies = env::current_exe().unwrap().with_file_name("");
    for program in files("programs") {
        let uses_ocaml = fs::read_to_string(&program).unwrap().contains("use ocaml_light");
        let name = if uses_ocaml { "ocaml_light" } else { "funcon_core" };
        let library = artifact(&format!("lib{name}"), Some("rlib"));
        let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args(["--edition=2024", "--extern", &format!("{name}={}", library.display())]);
        rustc.arg("-L").arg(&dependencies).arg("--out-dir").arg(&folder).arg(&program);
        assert!(rustc.status().unwrap().success(), "{} does not build", program.display());
    }
    folder
});

/// What a shell command prints, and then its exit code unless that is 0.
fn transcript(command: &str) -> String {
    let path = format!("{}:{}", FOLDER.display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", command]).current_dir(&*FOLDER).env("PATH", path).stdin(Stdio::null());
    let output = shell.output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    match output.status.code().unwrap() {
        0 => printed,
        code => format!("{}\n[exit {code}]", printed.trim_end()),
    }
}

/// The text without the line numbers of the library's rules, which may move.
fn without_rule_lines(text: &str) -> String {
    [".rs:", "\"line\":"].into_iter().fold(text.trim().to_owned(), |text, mark| {
        let mut parts = text.split(mark);
        let first = parts.next().into_iter();
        let rest = parts.map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit()));
        first.chain(rest).collect::<Vec<_>>().join(mark)
    })
}

#[test]
fn commands_print_and_exit_as_they_did() {
    let topics = include_str!("commands.txt").split("\n\n# ");
    let exchanges: Vec<_> = topics.flat_map(|topic| topic.split("\n$ ").skip(1)).collect();
    assert_eq!(exchanges.len(), include_str!("commands.txt").matches("\n$ ").count());
    for exchange in exchanges {
        let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
        let printed = transcript(command);
        assert_eq!(without_rule_lines(&printed), without_rule_lines(expected), "{command}");
    }
}

#[test]
fn a_json_trace_is_still_of_version_1() {
    let now = without_rule_lines(&transcript("echo 4 | funcon trace --format json traced.fct"));
    let stored = without_rule_lines(include_str!("stored/traced.json"));
    assert_eq!(now.lines().collect::<Vec<_>>(), stored.lines().collect::<Vec<_>>());
}
