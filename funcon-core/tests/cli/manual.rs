//! The commands in the manual print what it says that they print.

use std::path::Path;
use std::process::Command;

use crate::{FUNCON, Folder, finish};

/// The commands of a page's `console` blocks, each with its output.
fn examples(page: &str) -> Vec<(String, &str)> {
    let blocks = page.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next());
    let example = |text| {
        let end = if str::contains(text, "<<'END'") { "\nEND" } else { "\n" };
        let (command, output) = str::split_once(text, end).unwrap_or((text, ""));
        (format!("{command}{end}"), output)
    };
    blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(example).collect()
}

/// Without the numbers of the library's lines, which move with every edit.
fn settled(text: &str) -> String {
    let pieces = text.trim().split(".rs:").enumerate();
    let is_digit = |c: char| c.is_ascii_digit();
    pieces
        .map(|(index, piece)| if index == 0 { piece } else { piece.trim_start_matches(is_digit) })
        .collect()
}

#[test]
fn the_examples_of_the_command_line_run_as_written() {
    let folder = Folder::new("manual");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    std::os::unix::fs::symlink(root.join("examples"), folder.0.join("examples")).unwrap();
    for name in ["README.md", "docs/cbs.md", "docs/cli.md", "docs/debugging.md"] {
        let page = std::fs::read_to_string(root.join(name)).unwrap();
        let mut examples = examples(&page);
        examples.retain(|(command, _)| name != "README.md" || command.starts_with("funcon "));
        assert!(!examples.is_empty());
        for (command, output) in examples {
            let script = format!("funcon() {{ \"$0\" \"$@\"; }}; exec 2>&1; {command}");
            let mut shell = Command::new("sh");
            shell
                .args(["-c", &script, FUNCON])
                .current_dir(&folder.0)
                .env("NO_COLOR", "1")
                .env("TERM", "xterm");
            assert_eq!(settled(&finish(&mut shell, b"").out), settled(output), "{name}: {command}");
        }
    }
}
