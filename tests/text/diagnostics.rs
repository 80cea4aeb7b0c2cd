use funcon_core::{Diagnostic, Encoding, Source};

/// The report of an error at the last `x` of a file.
fn report(bytes: &[u8], encoding: Encoding) -> Vec<String> {
    let source = Source::from_bytes("f", bytes, encoding).unwrap();
    let at = source.text().rfind('x').unwrap();
    let report = Diagnostic::new(source.span(at..at + 1), "here").to_string();
    report.lines().map(str::to_owned).collect()
}

#[test]
fn the_column_counts_characters_and_the_caret_stands_under_the_place() {
    for encoding in [Encoding::Unicode, Encoding::Bytes] {
        let expected = ["error: here", " --> f:2:6", "  |", "2 |     日本é x", "  |           ^"];
        assert_eq!(report("a\r\n\t日本é x".as_bytes(), encoding), expected);
    }
}

#[test]
fn a_latin_1_line_is_shown_as_its_characters() {
    assert_eq!(
        report(b"\xE9 x", Encoding::Bytes)[1..],
        [" --> f:1:3", "  |", "1 | é x", "  |   ^"]
    );
}

#[test]
fn a_long_line_is_cut_around_the_place() {
    let lines = report(format!("{0}x{0}", "a".repeat(5000)).as_bytes(), Encoding::Unicode);
    assert_eq!(lines[1], " --> f:1:5001");
    assert!(lines[3].len() <= 120);
    assert_eq!(lines[3].find('x'), lines[4].find('^'));
}

#[test]
fn a_source_of_bytes_keeps_the_bytes_of_the_file() {
    let cases: [(&[u8], &str); 4] = [
        (b"\xE9", "\u{E9}"),
        (b"\xC3\xA9", "\u{C3}\u{A9}"),
        (b"\xEF\xBB\xBF\xC3\xA9", "\u{C3}\u{A9}"),
        (b"\xFF\xFE\xE9\x00", "\u{C3}\u{A9}"),
    ];
    for (bytes, text) in cases {
        assert_eq!(Source::from_bytes("f", bytes, Encoding::Bytes).unwrap().text(), text);
    }
}

#[test]
fn what_cannot_be_decoded_is_refused_with_its_cause() {
    let cases: [(&[u8], Option<&str>, &str); 5] = [
        (b"1,\n \"\xE9\"", Some("f:2:3"), "byte 0xE9 is not UTF-8"),
        (b"1\x002\x00", None, "f is binary, or is UTF-16 or UTF-32 without a byte-order mark"),
        (b"\xFF\xFE\0\x001\0\0\0", None, "f is encoded as UTF-32"),
        (b"\xFF\xFE1\x002", Some("f:1:2"), "the file ends in the middle of a UTF-16 character"),
        (b"\xFE\xFF\xD8\x00\x001", Some("f:1:1"), "0xD800 is only half of a UTF-16 character"),
    ];
    for (bytes, place, message) in cases {
        let error = Source::from_bytes("f", bytes, Encoding::Unicode).unwrap_err();
        assert!(error.message().starts_with(message), "{error}");
        assert_eq!(error.span().map(ToString::to_string).as_deref(), place);
    }
}
