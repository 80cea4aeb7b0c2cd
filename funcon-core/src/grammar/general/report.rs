//! Saying why a text has no reading, or more than one.

use super::Halt;
use super::build::elements;
use super::choice::{Ambiguity, Choices, Pick};
use super::rules::{Part, Rules, Token};
use super::stack::{EdgeId, Parser};
use crate::grammar::PhraseError;
use crate::grammar::data::{Atom, Symbol};
use crate::grammar::error::quote;
use crate::limits::Limits;
use crate::source::{Diagnostic, Source, Span};

/// The most characters of one part that a reading shows, and the most parts.
const SHOWN: usize = 40;
const PARTS: usize = 8;

pub(super) fn halted(
    halt: Halt,
    choices: &Choices,
    source: &Source,
    limits: &Limits,
) -> PhraseError {
    let (at, message) = match halt {
        Halt::TooDeep(at) => (at, format!("nesting passes the limit of {}", limits.nesting)),
        Halt::TwoEmpty(at, productions) => {
            let sort = choices.rules.grammar.production(productions[0]).sort;
            let readings =
                productions.map(|it| format!("empty, by {}", production(choices.rules, it)));
            return two_readings(
                source.span(at as usize..at as usize),
                choices.rules.name(sort.into()),
                readings,
            );
        }
        Halt::HugeEmpty(at, sort) => {
            (at, format!("the empty {} here has too many parts", choices.rules.name(sort.into())))
        }
        Halt::TooLong(at) => match choices.first_ambiguity() {
            Some(ambiguity) => return ambiguous(ambiguity, choices, source),
            None => (at, "the grammar has too many ways to read the text up to here".to_owned()),
        },
    };
    PhraseError::new(Diagnostic::new(source.span(at as usize..at as usize), message))
}

/// A phrase that `{reject}` has ruled out, and `root` with it.
pub(super) fn rejected(choices: &Choices, root: EdgeId, source: &Source) -> Option<PhraseError> {
    let (sort, start, end) = choices.rejected_within(root)?;
    let message = format!("`{{reject}}` rules out this {}", choices.rules.name(sort));
    Some(PhraseError::new(Diagnostic::new(source.span(start as usize..end as usize), message)))
}

pub(super) fn unexpected(parser: &mut Parser, source: &Source) -> PhraseError {
    let (items, may_end) = parser.expected();
    // The ways to lengthen the last token matter only if nothing else would do.
    let is_in_token = !may_end && items.iter().all(|item| item.glued);
    let mut expected = Vec::new();
    for item in items.iter().filter(|item| item.glued == is_in_token) {
        let part = parser.rules.rules[item.rule as usize].slots[usize::from(item.dot)].part;
        describe(parser.rules, part, &mut expected);
    }
    expected.extend(may_end.then(|| "end of input".to_owned()));
    let start = if is_in_token { parser.at } else { parser.lexis.skip(parser.at) };
    // Its first character may have passed for an operator.
    let before = source.text().floor_char_boundary((start as usize).saturating_sub(1));
    for at in [start as usize, before] {
        if let Some(opener) = comment_opener(parser.rules, &source.text()[at..])
            && parser.lexis.skip(at as u32) as usize == at
        {
            return PhraseError::unclosed(source, at..at + opener.len(), "comment");
        }
    }
    let rest = &source.text()[start as usize..];
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let length = word.max(rest.chars().next().map_or(0, char::len_utf8));
    PhraseError::unexpected(source, start..start + length as u32, &expected)
}

/// The literal of several characters with which both `text` and some layout start.
fn comment_opener(rules: &Rules, text: &str) -> Option<&'static str> {
    let mut sorts = vec![rules.grammar.layout];
    let mut next = 0;
    while let Some(&sort) = sorts.get(next) {
        next += 1;
        for &rule in &rules.of[usize::from(sort)] {
            match rules.grammar.production(rule as u16).symbols.first().map(|first| first.atom) {
                Some(Atom::Sort(inner)) if !sorts.contains(&inner) => sorts.push(inner),
                Some(Atom::Literal(literal)) => {
                    let opener = rules.grammar.literal(literal);
                    if opener.len() > 1 && text.starts_with(opener) {
                        return Some(opener);
                    }
                }
                _ => {}
            }
        }
    }
    None
}

/// Adds the names of what a part can start with.
fn describe(rules: &Rules, part: Part, names: &mut Vec<String>) {
    let name = match part {
        Part::Token(Token::Literal(literal)) => quote(rules.grammar.literal(literal)),
        Part::Token(Token::Lexical(sort)) => Some(rules.name(sort.into()))
            .filter(|name| !name.is_empty())
            .unwrap_or("a character")
            .to_owned(),
        Part::Phrase(phrase) if rules.name(phrase).is_empty() => {
            for &rule in &rules.of[phrase as usize] {
                let slots = &rules.rules[rule as usize].slots;
                let count = slots.iter().take_while(|slot| slot.may_skip).count() + 1;
                let first = slots.iter().take(count).filter(|slot| slot.part != part);
                first.for_each(|slot| describe(rules, slot.part, names));
            }
            return;
        }
        Part::Phrase(phrase) => rules.name(phrase).to_owned(),
    };
    if !names.contains(&name) {
        names.push(name);
    }
}

pub(super) fn ambiguous(ambiguity: Ambiguity, choices: &Choices, source: &Source) -> PhraseError {
    let (rules, edge) = (choices.rules, choices.edge(ambiguity[0].0));
    let name = rules.name(rules.rules[choices.reading(ambiguity[0]).rule as usize].phrase);
    let readings = ambiguity.map(|pick| reading(pick, choices, source));
    two_readings(source.span(edge.start as usize..edge.end as usize), name, readings)
}

fn two_readings(span: Span, name: &str, [one, other]: [String; 2]) -> PhraseError {
    let message = format!("this {} is ambiguous", if name.is_empty() { "text" } else { name });
    PhraseError::ambiguity(
        Diagnostic::new(span, message)
            .with_note(format!("it can be {one}"))
            .with_note(format!("or {other}"))
            .with_help("say which in a `Syntax SDF` section, by a priority, an associativity or `{prefer}`"),
    )
}

/// The text with a bracket around each part of several tokens, and the production.
fn reading(pick: Pick, choices: &Choices, source: &Source) -> String {
    let (rules, reading) = (choices.rules, choices.reading(pick));
    let is_list = |&child: &EdgeId| choices.chosen(child).is_some_and(|it| it.rule > rules.start);
    let spread =
        |child: &EdgeId| if is_list(child) { elements(choices, *child) } else { vec![*child] };
    let parts: Vec<EdgeId> = reading.children.iter().flat_map(spread).collect();
    let show = |&part: &EdgeId| {
        let edge = choices.edge(part);
        let words: Vec<&str> =
            source.text()[edge.start as usize..edge.end as usize].split_whitespace().collect();
        let text: Vec<char> = words.join(" ").chars().collect();
        let text: String = match text.len() {
            ..=SHOWN => text.iter().collect(),
            len => {
                text[..SHOWN / 2].iter().chain(&['.'; 3]).chain(&text[len - SHOWN / 2..]).collect()
            }
        };
        let mut inner =
            std::iter::successors(choices.chosen(part), |it| choices.chosen(it.children[0]));
        if inner.any(|it| it.children.len() > 1) { format!("⟨{text}⟩") } else { text }
    };
    let hidden = parts.len().saturating_sub(PARTS);
    let shown: Vec<String> = parts[hidden..].iter().map(show).collect();
    let text = format!("`{}{}`", if hidden > 0 { "... " } else { "" }, shown.join(" "));
    if reading.rule >= rules.start {
        return text;
    }
    let absent = reading.skipped.iter().map(|index| format!(", with symbol {} empty", index + 1));
    let absent: String = absent.collect();
    format!("{text}, by {}{absent}", production(rules, reading.rule as u16))
}

fn production(rules: &Rules, index: u16) -> String {
    let production = rules.grammar.production(index);
    let sort = rules.name(production.sort.into());
    let sign = if sort.is_empty() { "" } else { " ::= " };
    format!("{sort}{sign}{}", symbols(rules, production.symbols))
}

fn symbols(rules: &Rules, symbols: &[Symbol]) -> String {
    let show = |symbol: &Symbol| {
        let atom = match symbol.atom {
            Atom::Literal(literal) => {
                format!("'{}'", rules.grammar.literal(literal).escape_debug())
            }
            Atom::Sort(sort) if !rules.name(sort.into()).is_empty() => {
                rules.name(sort.into()).to_owned()
            }
            _ => "(...)".to_owned(),
        };
        atom + symbol.repeat.suffix()
    };
    symbols.iter().map(show).collect::<Vec<_>>().join(" ")
}
