//! Prose as comments. In a doc comment, every block of code is marked as text, or rustdoc would
//! run it.

use super::layout::INDENT;

/// A line without what rustc refuses in a comment: carriage returns, and changes of direction.
fn printable(line: &str) -> String {
    let is_refused = |c| matches!(c, '\r' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    line.trim_end().replace(is_refused, " ").replace('\t', INDENT)
}

/// What follows a `//`, as a comment that is no doc comment.
pub(super) fn comment(text: &str) -> String {
    let text = printable(text.strip_prefix("/ ").unwrap_or(text));
    if text.is_empty() || text.starts_with(' ') {
        format!("//{text}")
    } else {
        format!("// {text}")
    }
}

/// The lines of a text, each after `mark` and within `room`.
pub(super) fn marked(mark: &str, text: &str, room: usize) -> Vec<String> {
    let lines = text.lines().flat_map(|line| wrapped(&printable(line), room - mark.len() - 1));
    lines.map(|line| format!("{mark} {line}").trim_end().to_owned()).collect()
}

fn wrapped(mut line: &str, room: usize) -> Vec<String> {
    let mut lines = Vec::new();
    while let Some((end, _)) = line.char_indices().nth(room) {
        // A line that began with a sign could be taken for Markdown.
        let spaces = line.match_indices(' ').map(|(at, _)| at).filter(|&at| {
            line[at + 1..].starts_with(char::is_alphabetic) && !line[..at].trim().is_empty()
        });
        let fitting = spaces.clone().take_while(|&at| at <= end).last();
        let Some(at) = fitting.or_else(|| spaces.clone().next()) else { break };
        lines.push(line[..at].to_owned());
        line = &line[at + 1..];
    }
    lines.push(line.to_owned());
    lines
}

/// Markdown in which nothing is a doctest.
pub(super) fn inert(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    // What closes the open block, and whether its author fenced it.
    let mut open: Option<(String, bool)> = None;
    let mut in_paragraph = false;
    for line in text.lines().map(printable) {
        let content = line.trim_start();
        let is_indented = line.starts_with(INDENT);
        let is_fence = content.starts_with("```") || content.starts_with("~~~");
        if let Some((fence, false)) = open.take_if(|it| !it.1 && !is_indented && !line.is_empty()) {
            let blank = lines.iter().rev().take_while(|line| line.is_empty()).count();
            lines.insert(lines.len() - blank, fence);
        }
        let marks = || content.chars().take_while(|c| content.starts_with(*c)).collect::<String>();
        match &open {
            Some((fence, true)) if is_fence && marks() == content && content.starts_with(fence) => {
                lines.extend(open.take().map(|(fence, _)| fence));
            }
            Some(_) => lines.push(line.clone()),
            None if is_fence && !content.trim_start_matches('`').contains('`') => {
                lines.push(marks() + "text");
                open = Some((marks(), true));
            }
            None if is_indented && !in_paragraph => {
                lines.extend(["```text".to_owned(), line.clone()]);
                open = Some(("```".to_owned(), false));
            }
            None => lines.push(outside_code(&line)),
        }
        in_paragraph = open.is_none()
            && !is_fence
            && !content.starts_with('#')
            && content.contains(char::is_alphanumeric);
    }
    lines.extend(open.map(|(fence, _)| fence));
    lines.join("\n")
}

/// Keeps a list item or a quotation from beginning with a block of code.
fn outside_code(line: &str) -> String {
    let content = line.trim_start_matches(|c: char| c.is_ascii_digit() || " >-+*.)".contains(c));
    let marks = &line[..line.len() - content.len()];
    let is_fence = content.starts_with("```") || content.starts_with("~~~");
    if marks.trim().is_empty() || !is_fence && !marks.trim_start().contains(INDENT) {
        return line.to_owned();
    }
    let marks = marks.split_whitespace().collect::<Vec<_>>().join(" ");
    format!("{marks} {}{content}", if is_fence { "\\" } else { "" })
}
