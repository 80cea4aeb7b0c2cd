//! One file as the inside of a `funcon!`: its items, among its headings, prose and comments.

use std::collections::BTreeMap;

use funcon_syntax::ast::Kind;
use funcon_syntax::cbs::{File, Part, Prose};
use funcon_syntax::grammar::semantics::SPOILED;
use funcon_syntax::parse::cursor::{is_name, is_variable};
use funcon_syntax::tokens::{Extent, Position, Token};

use super::names::Names;
use super::order::Place;
use super::repair::Omission;
use super::spelling::{Atom, Borrowed, Gap, as_datatype, spell};
use super::{begins_sdf, between, holds, keyword, layout, prose};
use crate::source::Source;

/// An item, or plain comments.
#[derive(Clone, Default)]
pub(super) struct Entry {
    /// Empty for comments.
    keyword: String,
    /// The plain comments that lead up to it.
    comments: Vec<String>,
    doc: Vec<String>,
    lines: Vec<String>,
    /// The lines of a string literal after `lines`, which no margin may change.
    literal: Vec<String>,
    follows_blank_line: bool,
}

#[derive(Default)]
pub(super) struct Chapter {
    /// The prose and headings before the first item.
    pub(super) introduction: Vec<String>,
    pub(super) entries: Vec<Entry>,
    pub(super) postponed: BTreeMap<Position, Entry>,
    pub(super) borrowed: Borrowed,
    pub(super) has_grammar: bool,
    pub(super) has_sdf: bool,
}

impl Chapter {
    pub(super) fn has_items(&self) -> bool {
        self.entries.iter().any(|entry| !entry.keyword.is_empty())
    }

    pub(super) fn bounds(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.keyword == "Meta-variables")
    }
}

impl Entry {
    pub(super) fn of(lines: Vec<String>) -> Self {
        Self { lines, follows_blank_line: true, ..Self::default() }
    }

    /// Its words of this kind.
    fn words(&self, is_wanted: fn(&str) -> bool) -> impl Iterator<Item = &str> {
        let words =
            self.lines.iter().flat_map(|it| it.split(|c: char| !c.is_alphanumeric() && c != '-'));
        words.filter(move |word| is_wanted(word))
    }

    /// Whether it declares a meta-variable, or lists a name, that one of `rules` has.
    pub(super) fn concerns(&self, rules: &[Self]) -> bool {
        let kind = if self.keyword == "Meta-variables" { is_variable } else { is_name };
        self.words(kind).any(|own| rules.iter().any(|rule| rule.words(kind).any(|it| it == own)))
    }

    /// Rules follow their declaration and one another closely, unless they are long.
    fn stands_apart(&self, previous: &Self) -> bool {
        let continues = matches!(&*self.keyword, "Rule" | "Otherwise" | "Alias" | "Assert");
        self.follows_blank_line
            || !continues
            || !self.doc.is_empty()
            || previous.keyword.is_empty()
            || self.lines.first().is_some_and(|first| first == "Rule")
    }
}

/// Appends the entries, each line after `margin`.
pub(super) fn write(entries: &[Entry], margin: &str, room: usize, out: &mut Vec<String>) {
    for (index, entry) in entries.iter().enumerate() {
        if index > 0 && entry.stands_apart(&entries[index - 1]) {
            out.push(String::new());
        }
        let doc = prose::marked("///", &entry.doc.join("\n\n"), room);
        let lines = entry.comments.iter().chain(&doc).chain(&entry.lines);
        out.extend(lines.map(|line| format!("{margin}{line}")));
        let indented = |line: &String| format!("{margin}{line}").trim_end().to_owned();
        out.extend(entry.literal.iter().map(indented));
    }
}

/// Reads a file from top to bottom.
pub(super) struct Reader<'a> {
    pub(super) source: &'a Source,
    pub(super) file: &'a File,
    pub(super) names: &'a Names,
    pub(super) postponed: &'a [Place],
    pub(super) omissions: &'a [Omission],
    /// How long a line may be.
    pub(super) room: usize,
}

#[derive(Default)]
struct Draft {
    chapter: Chapter,
    /// The comments and prose that wait for the next item.
    next: Entry,
    /// Whether the last item was the library's, whose prose goes with it.
    is_skipping: bool,
    has_prose: bool,
    /// Whether the file has any of the library's items, or is an index outside a language.
    is_library: bool,
}

impl Draft {
    fn last_item(&mut self) -> Option<&mut Entry> {
        self.chapter.entries.last_mut().filter(|last| !last.keyword.is_empty())
    }

    /// Prose that no item follows in its section is about the one before.
    fn end_section(&mut self) {
        let Entry { comments, mut doc, .. } = std::mem::take(&mut self.next);
        if !self.chapter.has_items() {
            self.chapter.introduction.append(&mut doc);
        } else if let Some(last) = self.last_item() {
            last.doc.append(&mut doc);
        }
        self.next.doc = doc;
        self.comment(comments);
    }

    fn comment(&mut self, lines: Vec<String>) {
        if !lines.is_empty() {
            self.chapter.entries.push(Entry::of(lines));
        }
    }
}

fn extent(part: &Part) -> Extent {
    match part {
        Part::Heading(heading) => heading.at,
        Part::Prose(prose) => prose.at,
        Part::Index(_, at) => *at,
        Part::Item { tokens, .. } => Extent::of(tokens).unwrap_or_default(),
    }
}

impl Reader<'_> {
    pub(super) fn chapter(mut self, parts: &[Part]) -> Chapter {
        let mut draft = Draft::default();
        let mut end = Position { line: 1, column: 0 };
        let mut parts = parts.iter().peekable();
        while let Some(part) = parts.next() {
            let at = extent(part);
            let gap = self.pass(end, at.first.start, &mut draft);
            end = end.max(at.last.end);
            match part {
                Part::Index(..) => draft.is_library |= self.file.chapter.language.is_none(),
                Part::Heading(heading) => {
                    draft.end_section();
                    draft.is_skipping = false;
                    let title = format!("{} {}", "#".repeat(heading.level), heading.title);
                    draft.comment(prose::marked("//", &title, self.room));
                }
                Part::Prose(_) if draft.is_skipping => {}
                Part::Prose(prose)
                    if prose.text.trim().lines().all(|it| it.trim().starts_with("//")) =>
                {
                    let lines = prose.text.trim().lines();
                    draft.next.comments.extend(lines.map(|it| prose::comment(&it.trim()[2..])));
                }
                Part::Prose(prose) => {
                    draft.has_prose = true;
                    let text = Some(prose::inert(&prose.unindented())).filter(|it| !it.is_empty());
                    // In CBS a comment follows its subject.
                    let follows = !gap.has_blank_line && draft.next.doc.is_empty();
                    match draft.last_item().filter(|_| follows) {
                        Some(last) => last.doc.extend(text),
                        None => draft.next.doc.extend(text),
                    }
                }
                Part::Item { tokens, .. } if begins_sdf(tokens) => {
                    if let Some(Part::Prose(sdf)) = parts.next() {
                        end = sdf.at.last.end;
                        self.omit(end, &mut draft);
                        self.sdf(keyword(tokens).0, sdf, &mut draft);
                    }
                }
                Part::Item { tokens, .. } => {
                    draft.next.follows_blank_line = gap.has_blank_line;
                    let own = self.omissions.first().filter(|it| it.start == at.first.start);
                    let rejects = own.is_some_and(|omission| omission.rejects);
                    self.omit(end, &mut draft);
                    self.item(tokens, at, rejects, &mut draft);
                }
            }
        }
        let last = Position { line: self.source.text().lines().count() + 1, column: 0 };
        self.pass(end, last, &mut draft);
        draft.end_section();
        let Draft { mut chapter, mut next, has_prose, is_library, .. } = draft;
        let is_mute = (is_library || !has_prose) && !chapter.entries.iter().any(is_omission);
        match chapter.entries.iter_mut().rfind(|entry| !entry.keyword.is_empty()) {
            Some(last) => last.doc.append(&mut next.doc),
            // A copy of the library, or an index, says nothing that rustdoc does not.
            None if is_mute => return Chapter::default(),
            None => {}
        }
        chapter
    }

    /// Takes in the comments and omissions between two parts.
    fn pass(&mut self, start: Position, end: Position, draft: &mut Draft) -> Gap {
        let gap = Gap::read(between(self.source, start, end));
        let mut comments = Vec::from_iter(gap.trailing.clone());
        if let Some(last) = draft.last_item().and_then(|last| last.lines.last_mut())
            && comments.iter().any(|it| last.chars().count() + it.chars().count() < self.room)
        {
            *last += &format!(" {}", comments.remove(0));
        }
        if !draft.is_skipping {
            draft.next.comments.extend(comments.into_iter().chain(gap.comments.clone()));
        }
        self.omit(end, draft);
        gap
    }

    /// Takes in the omissions that start before `end`.
    fn omit(&mut self, end: Position, draft: &mut Draft) {
        while let [omission, rest @ ..] = self.omissions
            && omission.start < end
        {
            let reasons = omission.mistakes.iter().map(|it| format!("{OMITTED}{}\n", it.message));
            let text = reasons.collect::<String>() + omission.text.trim();
            draft.comment(prose::marked("//", &text, self.room));
            self.omissions = rest;
        }
    }

    fn item(&self, tokens: &[Token], at: Extent, rejects: bool, draft: &mut Draft) {
        let (keyword, block) = (keyword(tokens).0, &self.file.block);
        let rule = block.rules.iter().find(|rule| rule.listing.is_some() && holds(at, rule.at));
        let own = block.declarations.iter().find(|own| holds(at, own.name.at));
        let chapter = &self.file.chapter;
        let is_grammar = matches!(keyword, "Syntax" | "Lexis" | "Semantics")
            || chapter.translations.iter().any(|rule| holds(at, rule.at))
            || chapter.desugarings.iter().any(|rule| holds(at, rule.at));
        draft.is_skipping = match keyword {
            "Language" => return,
            "Alias" => !block.aliases.iter().any(|alias| holds(at, alias.name.at)),
            "Assert" => !block.assertions.iter().any(|it| holds(at, it.formula.at)),
            "Meta-variables" => block.bounds.is_empty(),
            _ if is_grammar || rule.is_some() => false,
            _ => own.is_none(),
        };
        let mut entry = Entry { keyword: keyword.to_owned(), ..std::mem::take(&mut draft.next) };
        if draft.is_skipping {
            draft.is_library = true;
            return;
        }
        let chapter = &mut draft.chapter;
        let mut atoms = spell(tokens, rule, self.source, self.names, &mut chapter.borrowed);
        if keyword == "Type" && own.is_some_and(|own| matches!(own.kind, Kind::Datatype { .. })) {
            atoms = as_datatype(atoms);
        }
        if rejects {
            atoms.push(Atom::spaced(&format!("Reject {SPOILED:?}")));
        }
        entry.lines = layout::lines(&atoms, self.room);
        chapter.has_grammar |= is_grammar;
        match rule.map(|rule| (rule.at.first.origin, rule.at.first.start)) {
            Some(place) if self.postponed.contains(&place) => {
                chapter.postponed.insert(place.1, entry);
            }
            _ => chapter.entries.push(entry),
        }
    }

    fn sdf(&self, keyword: &str, sdf: &Prose, draft: &mut Draft) {
        let text = sdf.unindented().replace('\r', " ").replace('\t', layout::INDENT);
        let mut hashes = String::new();
        while text.contains(&format!("\"{hashes}")) {
            hashes.push('#');
        }
        let lines = text.lines().map(|line| {
            let mut line = format!("{}{line}", layout::INDENT);
            // What was left out has become spaces.
            while let Some(at) = line.rfind(WIDE_GAP).filter(|_| line.chars().count() > self.room) {
                line.remove(at);
            }
            line
        });
        draft.chapter.entries.push(Entry {
            keyword: keyword.to_owned(),
            lines: vec![format!("{keyword} SDF r{hashes}\"")],
            literal: lines.chain([format!("\"{hashes}")]).collect(),
            ..std::mem::take(&mut draft.next)
        });
        (draft.chapter.has_grammar, draft.chapter.has_sdf) = (true, true);
    }
}

/// More spaces than a literal of a grammar has.
const WIDE_GAP: &str = "        ";
/// Introduces the reason for an omission.
const OMITTED: &str = "Left out: ";

fn is_omission(entry: &Entry) -> bool {
    entry.lines.first().is_some_and(|line| line.contains(OMITTED))
}
