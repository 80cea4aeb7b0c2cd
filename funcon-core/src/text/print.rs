//! The three ways to print a term: on one line, laid out, and shortened.

use std::fmt::{self, Write};

use super::shape::{Group, Role, Shape};
use crate::term::Term;

/// The width of a laid-out term.
const WIDTH: usize = 100;
/// Indentation stops here, which keeps the text linear in the size of the term.
const DEEPEST_INDENT: usize = 50;
/// Less room than this shows nothing of a term.
const LEAST_ROOM: usize = 12;

/// Prints in the notation that [`FromStr`](std::str::FromStr) reads.
///
/// `{:#}` lays a large term out over indented lines. `{:.40}` shortens it to about forty
/// characters, with `...` for what is left out.
///
/// ```
/// use funcon_core::Term;
///
/// let pair = Term::tuple([Term::from((1..100).collect::<Vec<i64>>()), Term::from("end")]);
/// assert_eq!(format!("{pair:.40}"), r#"tuple([1, 2, 3, 4, 5, 6, 7, ...], "end")"#);
/// assert_eq!(format!("{pair:#}").parse(), Ok(pair));
/// ```
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.precision() {
            Some(room) => f.write_str(&shortened(self, Role::Free, room)),
            None if f.alternate() => laid_out(self, f),
            None => flat(self, Role::Free, usize::MAX, f),
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Term {
    /// The term in full if it has at most `most` characters, and otherwise much shortened.
    /// Closures share their environments, so a term in full can be exponentially long.
    #[cfg(feature = "cli")]
    pub(crate) fn whole_or_short(&self, most: usize) -> String {
        fitted(self, Role::Free, most).unwrap_or_else(|| format!("{self:.200}"))
    }
}

/// Steps through the parts of nested groups, with no recursion.
#[derive(Default)]
struct Walk(Vec<(Group, usize)>);

impl Walk {
    /// Closes the groups that are done, and gives the next part with what goes before it.
    fn next(
        &mut self,
        out: &mut impl Write,
    ) -> Result<Option<(&'static str, Term, Role)>, fmt::Error> {
        while let Some((group, done)) = self.0.last_mut() {
            if let Some(part) = group.parts.get(*done) {
                let separator = if *done == 0 { "" } else { group.separator };
                *done += 1;
                return Ok(Some((separator, part.clone(), group.role)));
            }
            out.write_str(&group.close)?;
            self.0.pop();
        }
        Ok(None)
    }

    fn enter(&mut self, shape: Shape, out: &mut impl Write) -> fmt::Result {
        match shape {
            Shape::Word(word) => out.write_str(&word),
            Shape::Omitted(_) => Err(fmt::Error),
            Shape::Group(group) => {
                out.write_str(&group.open)?;
                self.0.push((group, 0));
                Ok(())
            }
        }
    }
}

fn flat(term: &Term, role: Role, most: usize, out: &mut impl Write) -> fmt::Result {
    let mut walk = Walk::default();
    walk.enter(Shape::of(term, role, most), out)?;
    while let Some((separator, part, role)) = walk.next(out)? {
        out.write_str(separator)?;
        walk.enter(Shape::of(&part, role, most), out)?;
    }
    Ok(())
}

/// A line that refuses text past its room.
struct Line {
    text: String,
    room: usize,
}

impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.room = self.room.checked_sub(text.chars().count()).ok_or(fmt::Error)?;
        self.text.push_str(text);
        Ok(())
    }
}

/// The term on one line, if that fits. The cost is bounded by the room.
fn fitted(term: &Term, role: Role, room: usize) -> Option<String> {
    let mut line = Line { text: String::new(), room };
    flat(term, role, room + 1, &mut line).ok().map(|()| line.text)
}

/// A group that does not fit has each part on a line of its own.
fn laid_out(term: &Term, out: &mut impl Write) -> fmt::Result {
    let mut walk = Walk::default();
    let mut next = Some(("", term.clone(), Role::Free));
    while let Some((separator, part, role)) = next {
        let indent = (2 * walk.0.len()).min(DEEPEST_INDENT);
        let follows_bracket = walk.0.last().is_some_and(|(group, _)| !group.open.is_empty());
        if follows_bracket || !separator.is_empty() {
            write!(out, "{}\n{:indent$}", separator.trim_end(), "")?;
        }
        match fitted(&part, role, WIDTH - indent) {
            Some(line) => out.write_str(&line)?,
            None => walk.enter(Shape::of(&part, role, usize::MAX), out)?,
        }
        next = walk.next(out)?;
    }
    Ok(())
}

/// Shares the room among the parts, so that the outer layers of a term all show, and not
/// just its first argument. Each level uses some room, which bounds the recursion.
fn shortened(term: &Term, role: Role, room: usize) -> String {
    if let Some(line) = fitted(term, role, room) {
        return line;
    }
    let group = match Shape::of(term, role, room.max(LEAST_ROOM) + 1) {
        Shape::Word(word) => return shortened_word(&word, room.max(LEAST_ROOM)),
        Shape::Omitted(description) => return description,
        Shape::Group(group) => group,
    };
    let brackets = group.open.len() + group.close.len();
    let mut room = room.saturating_sub(brackets.max(1));
    let mut shown = Vec::new();
    for (index, part) in group.parts.iter().enumerate() {
        let later = &group.parts[index + 1..];
        // A few later parts each keep a share, or what they need if that is less.
        let share = room / (later.len() + 1);
        let need = |part| fitted(part, group.role, share).map_or(share, |line| line.len() + 2);
        let kept = if later.len() < 4 { later.iter().map(need).sum() } else { (room / 2).max(5) };
        let own = room.saturating_sub(kept);
        let text = match fitted(part, group.role, own) {
            Some(line) => line,
            None if own >= LEAST_ROOM => crate::deep(|| shortened(part, group.role, own)),
            None => "...".to_owned(),
        };
        room = room.saturating_sub(text.chars().count() + group.separator.len());
        let is_last = text == "..." && later.len() >= 4;
        if text != "..." || shown.last() != Some(&text) {
            shown.push(text);
        }
        if is_last {
            break;
        }
    }
    format!("{}{}{}", group.open, shown.join(group.separator), group.close)
}

/// Only strings and numerals are cut: half a name says nothing.
fn shortened_word(word: &str, room: usize) -> String {
    let is_string = word.starts_with('"');
    let is_numeral = word.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    if word.chars().count() <= room || !(is_string || is_numeral) {
        return word.to_owned();
    }
    let start: String = word.chars().take(room - 4).collect();
    format!("{start}...{}", if is_string { "\"" } else { "" })
}
