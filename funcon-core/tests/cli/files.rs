//! Files as people save them give the result of the clean file.

use crate::{Folder, funcon};

const TERM: &str = "// héllo\nsequential(\n  print \"é日\u{1F600}\", {- 日本 -}\n  1)\n";

fn forms(clean: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{clean}");
    let windows = marked.replace('\n', "\r\n");
    vec![
        ("clean", clean.into()),
        ("utf-8 mark", marked.clone().into()),
        ("utf-16 le", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("utf-16 be", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("crlf", clean.replace('\n', "\r\n").into()),
        ("cr", clean.replace('\n', "\r").into()),
        ("tabs", clean.replace(' ', "\t").into()),
        ("no final newline", clean.trim_end().into()),
        ("shebang", format!("#!/usr/bin/env -S funcon run\n{clean}").into()),
    ]
}

#[test]
fn every_form_of_a_term_file_runs() {
    let folder = Folder::new("term-forms");
    for (form, bytes) in forms(TERM) {
        let file = folder.write(&format!("{form}.fct"), bytes);
        assert_eq!(funcon(&["run", &file]).printed(), "é日\u{1F600}\n1\n", "{form}");
    }
}

#[test]
fn every_form_of_a_test_file_passes() {
    let folder = Folder::new("test-forms");
    let test = format!(
        "general {{ funcon-term:\n{TERM}; }}\ntests {{ standard-out: [\"\\233\\x65E5\\128512\"]; }}\n"
    );
    for (form, bytes) in forms(&test) {
        folder.write(&format!("{form}.config"), bytes);
    }
    assert_eq!(funcon(&["test", folder.path()]).printed(), "9 passed, 0 failed\n");
}

#[test]
fn every_form_has_its_error_at_the_same_place() {
    let folder = Folder::new("error-forms");
    for (form, bytes) in forms("[1,\n \"日本\", oops]\n") {
        let place = if form == "shebang" { ".fct:3:8\n" } else { ".fct:2:8\n" };
        let ran = funcon(&["run", &folder.write("a.fct", bytes)]);
        assert!(ran.err.contains(place), "{form}: {}", ran.err);
    }
}

#[test]
fn a_file_with_no_term_or_in_another_encoding_is_refused_with_the_cause() {
    let folder = Folder::new("refused-forms");
    let cases: [(&[u8], &str); 3] = [
        (b"", "expected a term, found the end of the input"),
        (b"\xEF\xBB\xBF// nothing", "expected a term, found the end of the input"),
        (
            b"print \"\xE9\"",
            "byte 0xE9 is not UTF-8: the file may be in Latin-1 or another code page",
        ),
    ];
    for (bytes, message) in cases {
        assert_eq!(funcon(&["run", &folder.write("a.fct", bytes)]).error(), message);
    }
    assert!(funcon(&["run", folder.path()]).error().starts_with("cannot read"));
}
