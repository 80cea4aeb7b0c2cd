//! The lines of an item. They break where its author broke them, and where they are too long.

use super::spelling::Atom;

/// One level of indentation.
pub(super) const INDENT: &str = "    ";

struct Line<'a> {
    level: usize,
    atoms: &'a [Atom],
}

fn text(atoms: &[Atom]) -> String {
    let spaced = atoms.iter().map(|atom| [if atom.gap.is_space { " " } else { "" }, &atom.text]);
    spaced.flatten().skip(1).collect()
}

fn width(atoms: &[Atom]) -> usize {
    atoms.iter().map(|atom| usize::from(atom.gap.is_space) + atom.text.chars().count()).sum()
}

fn sees(atoms: &[Atom], sign: &str) -> bool {
    atoms.len() >= sign.len() && text(&atoms[..sign.len()]) == sign
}

/// The lines, which are at most `room` long where that can be done.
pub(super) fn lines(atoms: &[Atom], room: usize) -> Vec<String> {
    let written = written(atoms, room);
    let fits = |line: &Line| line.level * INDENT.len() + width(line.atoms) <= room;
    // Deep terms make do with half the indentation.
    let is_deep = written.iter().any(|line| line.level > 4 && !fits(line));
    let step = if is_deep { INDENT.len() / 2 } else { INDENT.len() };
    let mut lines: Vec<String> = Vec::new();
    for Line { level, mut atoms } in written {
        let (gap, mut margin) = (&atoms[0].gap, (level * step).min(room / 2));
        if let (Some(last), Some(comment)) = (lines.last_mut(), &gap.trailing) {
            if last.chars().count() + comment.chars().count() < room {
                *last += &format!(" {comment}");
            } else {
                let margin = last.len() - last.trim_start().len();
                lines.insert(lines.len() - 1, " ".repeat(margin) + comment);
            }
        }
        lines.extend(gap.comments.iter().map(|comment| " ".repeat(margin) + comment));
        if atoms.iter().all(|atom| atom.text == "-") {
            atoms = &atoms[..atoms.len().min(room - margin)];
        }
        let continued = if sees(atoms, "|") { margin } else { margin + step };
        while !atoms.is_empty() {
            let (line, rest) = atoms.split_at(first_break(atoms, room - margin));
            lines.push(" ".repeat(margin) + &text(line));
            (atoms, margin) = (rest, continued);
        }
    }
    lines
}

/// The author's lines, with the heading of the item on one.
fn written(atoms: &[Atom], room: usize) -> Vec<Line<'_>> {
    let count = |sign| (0..atoms.len()).filter(|&at| sees(&atoms[at..], sign)).count();
    let is_production = matches!(&*atoms[0].text, "Syntax" | "Lexis");
    let is_bar = |at: usize| {
        let length = atoms[at..].iter().take(4).take_while(|atom| atom.text == "-").count();
        length == 4 || length == 3 && !sees(&atoms[at..], "--->")
    };
    let stands_alone = is_production && count("::=") > 1 || (0..atoms.len()).any(is_bar);
    let body = atoms.iter().position(|it| !matches!(&*it.text, "Auxiliary" | "Built-in"));
    let body = body.unwrap_or_default() + 1;

    let mut lines: Vec<Line> = Vec::new();
    // The indentation that the author gave to each open level.
    let mut indents: Vec<usize> = Vec::new();
    let mut start = 0;
    for chunk in atoms.chunk_by(|_, next| next.gap.indent.is_none()) {
        let (gap, end) = (&chunk[0].gap, start + chunk.len());
        let is_heading = start <= body && !stands_alone
            || is_production && start > 0 && (sees(chunk, "::=") || atoms[start - 1].text == ":");
        match lines.last_mut() {
            Some(last)
                if is_heading
                    && (gap.trailing.is_none() && gap.comments.is_empty())
                    && (start <= body
                        || width(last.atoms) + width(chunk) + INDENT.len() <= room) =>
            {
                last.atoms = &atoms[start - last.atoms.len()..end];
            }
            Some(_) => {
                let indent = gap.indent.unwrap_or_default();
                let closed = indents.iter().position(|&open| open >= indent);
                indents.truncate(closed.unwrap_or(indents.len()));
                indents.push(indent);
                lines.push(Line { level: indents.len(), atoms: chunk });
            }
            None => lines.push(Line { level: 0, atoms: chunk }),
        }
        start = end;
    }
    lines
}

/// How many atoms go on the first line: up to the last of the outermost breaks that fit.
fn first_break(atoms: &[Atom], room: usize) -> usize {
    let mut length = 0;
    let fitting = atoms.iter().enumerate().take_while(|(index, atom)| {
        length += usize::from(atom.gap.is_space && *index > 0) + atom.text.chars().count();
        length <= room
    });
    let fitting = fitting.count();
    if fitting == atoms.len() {
        return fitting;
    }
    let cost = |at: usize| {
        let (last, next) = (&*atoms[at - 1].text, &atoms[at..]);
        let is_joint = matches!(last, "," | ";")
            || last == "=" && atoms[at - 1].gap.is_space && next[0].gap.is_space
            || next[0].gap.is_space && ["|", "~>", ":", "--->"].iter().any(|sign| sees(next, sign));
        // Outside brackets, a term at the start of a line may be taken for a new rule.
        let is_gap = last == "(" || next[0].gap.is_space && next[0].depth > 0;
        (is_joint || is_gap).then_some((at < fitting / 3, !is_joint, next[0].depth))
    };
    let best = (1..=fitting).rev().filter_map(|at| Some((cost(at)?, at))).min_by_key(|it| it.0);
    let first_possible = || (fitting + 1..atoms.len()).find(|&at| cost(at).is_some());
    best.map(|(_, at)| at).or_else(first_possible).unwrap_or(atoms.len())
}
