//! Takes a specification's mistakes out of its text, since the macros accept none.
//!
//! What is cut becomes spaces, so all else keeps its line and column. The text is then read
//! again, which shows what depended on the cut.

use std::collections::BTreeMap;
use std::ops::Range;

use funcon_syntax::ast::Relation;
use funcon_syntax::cbs::sdf::Sdf;
use funcon_syntax::cbs::{File, Part, Passage};
use funcon_syntax::errors::Error;
use funcon_syntax::parse::cursor::starts_with;
use funcon_syntax::tokens::{Delimiter, Extent, Position, Token};

use super::{Spec, begins_sdf, between, flattened, holds, keyword, parts};
use crate::limits::Limits;
use crate::source::{Diagnostic, Source};
use crate::spec::languages::has_grammar;

/// How often a cut may show a further mistake.
const MOST_ROUNDS: usize = 100;

/// Something that is left out, wholly or in part.
pub(super) struct Omission {
    pub(super) origin: usize,
    pub(super) start: Position,
    /// As it was written.
    pub(super) text: String,
    pub(super) mistakes: Vec<Error>,
    /// Whether a translation has lost its right side. It stays, lest another rule be taken.
    pub(super) rejects: bool,
}

struct Cut {
    /// What is kept as a comment.
    shown: Range<Position>,
    removed: Range<Position>,
    /// What stands at the start of the gap: `_` for any type, for one.
    filler: &'static str,
    /// Whether it is the right side of a translation.
    rejects: bool,
}

impl Cut {
    fn of(range: Range<Position>) -> Self {
        Self { shown: range.clone(), removed: range, filler: "", rejects: false }
    }
}

fn range(at: Extent) -> Range<Position> {
    at.first.start..at.last.end
}

/// The specification without its mistakes, if it has any, and the omissions in their order.
pub(super) fn repair(
    original: &Spec,
    function: &str,
    limits: &Limits,
) -> Result<(Option<Spec>, Vec<Omission>), Diagnostic> {
    let mut repaired = None;
    let mut omissions = BTreeMap::new();
    for round in 0.. {
        let spec: &Spec = repaired.as_ref().unwrap_or(original);
        let mut mistakes = of_other_languages(spec, function);
        mistakes.extend(
            spec.errors
                .iter()
                .chain(&spec.warnings)
                .chain(&spec.remarks)
                .cloned()
                .chain(untestable(spec)),
        );
        let Some(first) = mistakes.first() else { break };
        let mut sources = Vec::new();
        for (origin, (source, file)) in spec.sources.iter().zip(&spec.files).enumerate() {
            let parts = parts(source, origin);
            let mut cuts = BTreeMap::new();
            for mistake in mistakes.iter().filter(|it| it.at.first.origin == origin) {
                let cut = cut(mistake, &parts, file, source);
                // Two productions that share a `|` would leave another over, so one waits.
                let overlaps = |(_, other): (_, &Cut)| {
                    other.removed.end > cut.removed.start && other.shown != cut.shown
                };
                if cuts.range(..cut.removed.end).next_back().is_some_and(overlaps) {
                    continue;
                }
                let Range { start, end } = cut.shown;
                let omission = omissions.entry((origin, start)).or_insert_with(|| {
                    let text = between(&original.sources[origin], start, end).to_owned();
                    Omission { origin, start, text, mistakes: Vec::new(), rejects: false }
                });
                omission.rejects |= cut.rejects;
                if omission.mistakes.iter().all(|it| it.at.first.start != mistake.at.first.start) {
                    omission.mistakes.push(mistake.clone());
                }
                cuts.entry(cut.removed.start).or_insert(cut);
            }
            sources.push(without(source, cuts.into_values()));
        }
        let is_same = sources.iter().zip(&spec.sources).all(|(new, old)| new.text() == old.text());
        if is_same || round == MOST_ROUNDS {
            return Err(Diagnostic::new(original.span(first.at), &first.message));
        }
        repaired = Some(Spec::of_folder(sources, limits));
    }
    Ok((repaired, omissions.into_values().collect()))
}

/// A program has one language: that of `function`.
fn of_other_languages(spec: &Spec, function: &str) -> Vec<Error> {
    let chapters = || spec.files.iter().map(|file| &file.chapter);
    let with_grammar = chapters().filter(|it| has_grammar(it));
    let first = with_grammar.into_iter().find_map(|it| it.language.as_ref());
    let own = chapters().find(|it| it.functions.iter().any(|it| it.name.text == function));
    let Some(own) = own.and_then(|own| own.language.as_ref().or(first)) else { return Vec::new() };
    let others = spec.files.iter().filter(|it| it.chapter.language.as_ref().or(first) != Some(own));
    let grammar = others.flat_map(|file| &file.outline).filter_map(|passage| match passage {
        Passage::Item("Syntax" | "Lexis" | "Semantics", at) => Some(*at),
        Passage::Sdf(sdf) if !sdf.text.trim().is_empty() => Some(sdf.at),
        _ => None,
    });
    grammar
        .map(|at| Error::new(at, format!("this is not of the language {:?}", own.text)))
        .collect()
}

/// In a macro an assertion is a test.
fn untestable(spec: &Spec) -> impl Iterator<Item = Error> {
    let assertions = spec.files.iter().flat_map(|file| &file.block.assertions);
    let formulas = assertions.map(|assertion| &assertion.formula).filter(|formula| {
        !matches!(formula.relation, Relation::Equal | Relation::Unequal)
            || formula.labels.all().next().is_some()
    });
    formulas.map(|it| Error::new(it.at, "in a macro, an assertion is `A == B` or `A =/= B`"))
}

/// `cuts` are in the order of their starts.
fn without(source: &Source, cuts: impl Iterator<Item = Cut>) -> Source {
    let (mut text, mut done) = (String::new(), 0);
    for Cut { removed, filler, .. } in cuts {
        let mut filler = filler.chars();
        let [start, end] = [removed.start, removed.end].map(|at| source.offset(at.line, at.column));
        text += &source.text()[done..start.max(done)];
        done = start.max(done);
        let blank = |c| if c == '\n' { c } else { filler.next().unwrap_or(' ') };
        text.extend(source.text()[done..end.max(done)].chars().map(blank));
        done = end.max(done);
    }
    Source::new(source.name(), text + &source.text()[done..])
}

/// The least that has to go with a mistake.
fn cut(mistake: &Error, parts: &[Part], file: &File, source: &Source) -> Cut {
    let Range { start, end } = range(mistake.at);
    if between(source, start, end) == "/*" {
        return Cut::of(start..Position { line: source.text().lines().count() + 1, column: 0 });
    }
    for (index, part) in parts.iter().enumerate().rev() {
        match (part, parts.get(index + 1)) {
            // What follows a broken index would otherwise join the item before it.
            (Part::Index(_, at), Some(Part::Item { tokens, intact: false }))
                if holds(*at, mistake.at) =>
            {
                return Cut::of(range(at.to(Extent::of(tokens).unwrap_or(*at))));
            }
            (Part::Index(_, at), _) if holds(*at, mistake.at) => return Cut::of(range(*at)),
            (Part::Item { tokens, .. }, Some(Part::Prose(sdf)))
                if begins_sdf(tokens) && holds(sdf.at, mistake.at) =>
            {
                return in_sdf(mistake.at, sdf.at, &file.sdf, source);
            }
            (Part::Item { tokens, intact }, _) => {
                let Some(whole) = Extent::of(tokens).filter(|it| it.first.start <= start) else {
                    continue;
                };
                if *intact && !holds(whole, mistake.at) {
                    break;
                }
                let whole = whole.first.start..whole.last.end.max(end);
                let partial = intact.then(|| within(mistake.at, tokens, &whole));
                return partial.flatten().unwrap_or(Cut::of(whole));
            }
            _ => {}
        }
    }
    Cut::of(start..end)
}

/// The production or restriction with the mistake, or else what could not be read.
fn in_sdf(mistake: Extent, comment: Extent, sdf: &Sdf, source: &Source) -> Cut {
    let before = |at: Extent| between(source, comment.first.start, at.first.start).trim_end();
    for group in sdf.priorities.iter().flat_map(|chain| &chain.groups) {
        if let Some(wrong) = group.productions.iter().find(|it| holds(it.at, mistake)) {
            // An empty group keeps the chain together.
            let has_braces = before(group.productions[0].at).ends_with(['{', ':']);
            return Cut { filler: if has_braces { "" } else { "{}" }, ..Cut::of(range(wrong.at)) };
        }
    }
    let Range { mut start, mut end } = range(mistake);
    if sdf.restrictions.iter().any(|it| it.symbols.len() > 1 && holds(it.at, mistake)) {
        if before(mistake).ends_with("``") {
            (start.column, end.column) = (start.column.saturating_sub(2), end.column + 2);
        }
        return Cut::of(start..end);
    }
    let ranked = sdf.priorities.iter().flat_map(|it| &it.groups).flat_map(|it| &it.productions);
    let productions = sdf.productions.iter().map(|(_, production)| production).chain(ranked);
    let restrictions = sdf.restrictions.iter().map(|restriction| restriction.at);
    let read: Vec<_> = productions.map(|production| production.at).chain(restrictions).collect();
    let Range { start, end } = match read.iter().find(|at| holds(**at, mistake)) {
        Some(rule) => range(*rule),
        None => unread_lines(mistake, comment, &read, source),
    };
    let Range { start: opened, end: closed } = range(comment);
    let (first, last) = (opened.column + 2, closed.column - 2);
    Cut::of(
        start.max(Position { column: first, ..opened })
            ..end.min(Position { column: last, ..closed }),
    )
}

/// The lines of a syntax error, and those around it of which nothing was `read` either.
fn unread_lines(
    mistake: Extent,
    comment: Extent,
    read: &[Extent],
    source: &Source,
) -> Range<Position> {
    const SECTIONS: [&str; 5] = ["context-free", "lexical", "syntax", "priorities", "restrictions"];
    let at = |line| Position { line, column: 0 };
    let lines = |at: Extent| at.first.start.line..=at.last.end.line;
    let text = |line| between(source, at(line), at(line + 1)).trim_start_matches(['/', '*']).trim();
    let was_read = |line| read.iter().any(|rule| lines(*rule).contains(&line));
    let is_unread = |line: &usize| {
        let closes_group = text(*line).starts_with('}') && was_read(line - 1);
        let is_heading = SECTIONS.iter().any(|word| text(*line).starts_with(word));
        lines(comment).contains(line) && !(was_read(*line) || closes_group || is_heading)
    };
    let (first, last) = lines(mistake).into_inner();
    let first = (1..first).rev().take_while(is_unread).last().unwrap_or(first);
    let last = (last + 1..).take_while(is_unread).last().unwrap_or(last);
    let ends = read.iter().map(|rule| rule.last.end).filter(|end| *end <= mistake.first.start);
    let previous = ends.max().unwrap_or_default();
    // A rule that is never finished is reported at the end of the comment.
    let is_blank = between(source, at(first), mistake.last.end).trim().is_empty();
    (if is_blank { previous } else { at(first).max(previous) })..at(last + 1)
}

/// A cut that leaves the item's names declared, as a mistake does when it is loaded.
fn within(mistake: Extent, tokens: &[Token], whole: &Range<Position>) -> Option<Cut> {
    let part =
        |removed, filler| Some(Cut { shown: whole.clone(), removed, filler, rejects: false });
    let (keyword, body) = keyword(tokens);
    let mut constructors = body.iter().skip_while(|token| !token.is('='));
    let is_constructor = constructors.any(|token| token.start() == mistake.first.start);
    match keyword {
        "Datatype" if is_constructor && body.iter().any(|token| token.is('|')) => {
            return production(mistake, body);
        }
        "Syntax" | "Lexis" => return production(mistake, body),
        "Funcon" | "Type" | "Datatype" | "Entity" | "Semantics" | "Meta-variables" => {}
        "Rule" | "Otherwise" if body.get(1).and_then(Token::phrase).is_some() => {}
        _ => return None,
    }
    let translates = matches!(keyword, "Semantics" | "Rule" | "Otherwise");
    let sign = if translates { "=" } else { "~>" };
    let defines = |at: &usize| starts_with(&body[*at..], sign) && !starts_with(&body[*at..], "=>");
    let (signature, definition) =
        body.split_at((0..body.len()).find(defines).unwrap_or(body.len()));
    let right = definition.get(1..).and_then(Extent::of).filter(|it| holds(*it, mistake));
    if let Some(right) = right.filter(|_| translates) {
        return Some(Cut { rejects: true, ..part(range(right), "")? });
    }
    let name = signature.first()?.at;
    if let Some(modifier) = tokens.iter().find(|token| token.word() == Some("Built-in"))
        && holds(name, mistake)
    {
        return part(range(modifier.at), "");
    }
    let all = flattened(signature);
    let is_wrong = |token: &&Token| {
        token.start() == mistake.first.start && token.word().is_some_and(|word| word != "_")
    };
    let is_in_phrase = |token: &Token| token.phrase().is_some() && holds(token.at, mistake);
    match all.iter().position(is_wrong) {
        Some(index) if index > 0 && !signature.iter().any(is_in_phrase) => {
            let args = all.get(index + 1).filter(|it| it.group(Delimiter::Parenthesis).is_some());
            part(mistake.first.start..args.unwrap_or(&all[index]).end(), "_")
        }
        _ if translates => None,
        _ => part(range(Extent::of(definition)?), ""),
    }
}

/// The production with the mistake and a `|` beside it, or its definition if it is the only one.
fn production(mistake: Extent, body: &[Token]) -> Option<Cut> {
    let sign = |at: &usize| starts_with(&body[*at..], "::=");
    let heading = |sign: usize| sign - if sign >= 3 && body[sign - 2].is(':') { 3 } else { 1 };
    let signs: Vec<_> = (1..body.len()).filter(sign).collect();
    let is_passed = |sign: &usize| body[heading(*sign)].start() <= mistake.first.start;
    let index = signs.iter().rposition(is_passed)?;
    let end = signs.get(index + 1).map_or(body.len(), |&next| heading(next));
    let whole = range(Extent::of(body.get(heading(signs[index])..end)?)?);
    let all = body.get(signs[index] + "::=".len()..end)?.split(|token| token.is('|'));
    let all: Vec<_> = all.filter_map(Extent::of).collect();
    let Some(index) = all.iter().position(|it| holds(*it, mistake)).filter(|_| all.len() > 1)
    else {
        return Some(Cut::of(whole));
    };
    let shown = range(all[index]);
    let removed = match index.checked_sub(1) {
        Some(before) => all[before].last.end..shown.end,
        None => shown.start..all[1].first.start,
    };
    Some(Cut { shown, ..Cut::of(removed) })
}
