//! The Rust file: a module for each file of the specification, the language, and `main`.

use std::collections::BTreeSet;
use std::path::Path;

use super::chapter::{self, Chapter, Entry, Reader};
use super::layout::INDENT;
use super::names::{self, Names, item, numbered};
use super::repair::Omission;
use super::{Spec, order, parts, prose};
use crate::rules::registry;
use crate::source::Diagnostic;

/// rustfmt's limit.
const WIDTH: usize = 100;
/// What is left of it within a module and a macro.
const ROOM: usize = WIDTH - 2 * INDENT.len();

/// The names that a module cannot have: Rust's keywords, and the crates in scope.
const RESERVED: &str = "abstract as async await become box break const continue core crate do \
    dyn else enum extern false final fn for funcon_core gen if impl in let loop macro match mod \
    move mut override priv pub ref return self static std struct super trait true try type typeof \
    unsafe unsized use virtual where while yield";

struct Program {
    language: String,
    modules: Vec<String>,
    names: Names,
    chapters: Vec<Chapter>,
    lines: Vec<String>,
}

pub(super) fn program(
    spec: &Spec,
    omissions: &[Omission],
    function: Option<&str>,
) -> Result<String, Diagnostic> {
    let function = entry_point(spec, function)?;
    let (language, modules) = (language(spec), modules(spec));
    let parts: Vec<_> =
        spec.sources.iter().zip(0..).map(|(it, origin)| parts(it, origin)).collect();
    let items = modules.iter().map(|module| format!("{module}_chapter"));
    let items = items.chain([language.clone(), format!("{language}_rules")]);
    let items = items.filter(|_| function.is_some()).map(|name| item(&name));
    let names = Names::new(spec, &parts, items.collect());
    let postponed = order::postponed(spec);
    let read = |origin: usize| {
        let [start, end] = [0, 1].map(|on| omissions.partition_point(|it| it.origin < origin + on));
        let (source, file, omissions) =
            (&spec.sources[origin], &spec.files[origin], &omissions[start..end]);
        let (names, postponed) = (&names, &postponed[..]);
        Reader { source, file, names, postponed, omissions, room: ROOM }.chapter(&parts[origin])
    };
    let chapters = (0..parts.len()).map(read).collect();

    let mut program = Program { language, modules, names, chapters, lines: Vec::new() };
    program.heading(function.is_some());
    if function.is_some() {
        program.language();
    }
    (0..parts.len()).for_each(|origin| program.module(origin));
    postponed.chunk_by(|rule, next| rule.0 == next.0).for_each(|rules| program.postponed(rules));
    program.main(function);
    Ok(program.lines.join("\n") + "\n")
}

/// The semantic function that translates a program, unless there is no grammar.
fn entry_point<'a>(spec: &Spec, asked: Option<&'a str>) -> Result<Option<&'a str>, Diagnostic> {
    let chapters = || spec.files.iter().map(|file| &file.chapter);
    let functions: Vec<_> =
        chapters().flat_map(|it| &it.functions).map(|it| &*it.name.text).collect();
    let name = asked.unwrap_or(super::START);
    if asked.is_none() && chapters().all(|it| it.definitions.is_empty()) {
        return Ok(None);
    } else if functions.contains(&name) {
        return Ok(Some(name));
    }
    let advice = match functions.join("`, `") {
        known if known.is_empty() => known,
        known => format!("; give `--function` one of `{known:.400}`"),
    };
    let message = format!("the specification has no semantic function `{name}`{advice}");
    Err(Diagnostic::without_span(message))
}

fn language(spec: &Spec) -> String {
    let grammars = spec.files.iter().filter(|file| !file.chapter.definitions.is_empty());
    let name = grammars.chain(&spec.files).find_map(|file| file.chapter.language.as_ref());
    let aliases = registry().aliases().iter().map(|alias| alias.0);
    let mut library = registry().decls().iter().map(|decl| decl.name).chain(aliases);
    match name.map_or("", |name| name.text.trim()) {
        // Its static would hide the library's, as `WHILE` does.
        name if library.any(|other| item(other) == item(name)) => format!("{name} language"),
        name if name.starts_with(|c: char| c.is_ascii_alphabetic()) => name.to_owned(),
        name => format!("Language {name}").trim_end().to_owned(),
    }
}

/// A name for each file, without the language's name and the section's number that its own has.
fn modules(spec: &Spec) -> Vec<String> {
    let stems = spec.sources.iter().map(|it| Path::new(it.name()).file_stem().unwrap_or_default());
    let stems: Vec<_> = stems.map(|it| item(&it.to_string_lossy()).to_ascii_lowercase()).collect();
    let words: Vec<Vec<_>> =
        stems.iter().map(|stem| stem.split('_').filter(|it| !it.is_empty()).collect()).collect();
    let has_language = |origin: &usize| spec.files[*origin].chapter.language.is_some();
    let own: Vec<_> = (0..words.len()).filter(has_language).map(|origin| &words[origin]).collect();
    let is_shared = |at: &usize| own.iter().all(|it| it.len() > at + 1 && it[*at] == own[0][*at]);
    let shared = if own.len() > 1 { (0..).take_while(is_shared).count() } else { 0 };
    let mut taken: BTreeSet<_> = RESERVED.split_whitespace().map(str::to_owned).collect();
    let mut modules = vec![String::new(); words.len()];
    let (first, later): (Vec<_>, Vec<_>) = (0..words.len()).partition(has_language);
    for origin in first.into_iter().chain(later) {
        let words = &words[origin][if has_language(&origin) { shared } else { 0 }..];
        let is_number = |it: &str| it.len() == 1 || it.starts_with(|c: char| c.is_ascii_digit());
        let name = match words.iter().position(|word| !is_number(word)) {
            Some(first) => words[first..].join("_"),
            None => [&["chapter"], words].concat().join("_"),
        };
        modules[origin] = numbered(&name, "_", |name| taken.insert(name.to_owned()));
    }
    modules
}

/// `keyword a, b`, on as many lines as that takes.
fn list(keyword: &str, names: &[&str]) -> Vec<String> {
    let mut lines = vec![keyword.to_owned()];
    for (index, name) in names.iter().enumerate() {
        let name = format!("{name}{}", if index + 1 < names.len() { "," } else { "" });
        match lines.last_mut().filter(|last| last.len() + name.len() < ROOM) {
            Some(last) => *last += &format!(" {name}"),
            None => lines.push(format!("{INDENT}{name}")),
        }
    }
    lines
}

/// Compares as rustfmt does: `_` first, and numbers by their values.
fn import_order(item: &str) -> Vec<(u8, usize, &[u8])> {
    let chunks = item.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    chunks
        .map(|it| (u8::from(it != b"_") + u8::from(it[0].is_ascii_alphabetic()), it.len(), it))
        .collect()
}

impl Program {
    fn say(&mut self, text: &str) {
        self.lines.extend(text.split('\n').map(str::to_owned));
    }

    fn heading(&mut self, has_grammar: bool) {
        let title = match has_grammar {
            true => format!("The semantics of {}, in CBS.", self.language),
            false => "Funcons, in CBS.".to_owned(),
        };
        self.lines.extend(prose::marked("//!", &title, WIDTH));
        if has_grammar || self.chapters.iter().any(Chapter::has_items) {
            self.say("\nuse funcon_core::prelude::*;");
        }
        let borrowed = self.chapters.iter().flat_map(|chapter| &chapter.borrowed);
        let mut decls =
            borrowed.filter_map(|(is_entity, name)| names::in_library(*is_entity, name));
        if decls.any(|decl| decl.place.module.starts_with("funcon_core::unstable")) {
            self.say("use funcon_core::unstable::*;");
        }
    }

    fn language(&mut self) {
        let listed = self.modules.iter().zip(&self.chapters).filter(|(_, it)| it.has_grammar);
        let listed: Vec<_> = listed.map(|(module, _)| module.as_str()).collect();
        let mut lines = vec![format!("Language {:?}", self.language)];
        lines.extend(list("Chapters", &listed));
        let mut entries = vec![Entry::of(lines)];
        if !self.chapters.iter().any(|chapter| chapter.has_sdf) {
            let lines = ["// The grammar is context-free.", "Syntax SDF \"\""];
            entries.push(Entry::of(lines.map(str::to_owned).into()));
        }
        self.say("");
        self.block(&entries, "");
    }

    fn block(&mut self, entries: &[Entry], margin: &str) {
        self.say(&format!("{margin}funcon! {{"));
        chapter::write(entries, &format!("{margin}{INDENT}"), ROOM, &mut self.lines);
        self.say(&format!("{margin}}}"));
    }

    /// The item that lets a file use the library's auxiliary names, if it does.
    fn auxiliary(&self, origin: usize) -> Option<Entry> {
        let borrowed = self.chapters[origin].borrowed.iter().filter(|(is_entity, name)| {
            names::in_library(*is_entity, name).is_some_and(|decl| decl.auxiliary)
        });
        let names: Vec<_> = borrowed.map(|(_, name)| name.as_str()).collect();
        (!names.is_empty()).then(|| Entry::of(list("Auxiliary", &names)))
    }

    fn module(&mut self, origin: usize) {
        let (name, chapter) = (self.modules[origin].clone(), &self.chapters[origin]);
        if chapter.entries.is_empty() && chapter.introduction.is_empty() {
            return;
        }
        let mut entries = Vec::new();
        if chapter.has_grammar {
            let language = format!("Language {:?}", self.language);
            entries.push(Entry::of(vec![language, format!("Chapter {name}")]));
        }
        entries.extend(self.auxiliary(origin).into_iter().chain(chapter.entries.clone()));
        let (doc, has_items) = (chapter.introduction.join("\n\n"), chapter.has_items());
        self.say("");
        self.lines.extend(prose::marked("///", &doc, WIDTH));
        if has_items {
            self.say(&format!("pub mod {name} {{\n{INDENT}use super::*;\n"));
            self.block(&entries, INDENT);
            self.say("}");
        } else if entries.is_empty() {
            self.say(&format!("pub mod {name} {{}}"));
        } else {
            self.say(&format!("pub mod {name} {{"));
            chapter::write(&entries, INDENT, ROOM, &mut self.lines);
            self.say("}");
        }

        // Of two globs neither hides the other, so a name that hides the library's is spelt out.
        let (mut items, others): (Vec<_>, Vec<_>) =
            self.names.items(origin).partition(|item| self.names.is_in_library(item));
        items.sort_by(|a, b| import_order(a).cmp(&import_order(b)));
        items.extend((!others.is_empty()).then(|| "*".to_owned()));
        self.lines.extend(items.iter().map(|item| format!("pub use {name}::{item};")));
    }

    /// `rules` are of one file.
    fn postponed(&mut self, rules: &[order::Place]) {
        let (origin, chapter) = (rules[0].0, &self.chapters[rules[0].0]);
        let rules = rules.iter().filter_map(|(_, at)| chapter.postponed.get(at));
        let rules: Vec<_> = rules.cloned().collect();
        let mut entries: Vec<_> = chapter.bounds().cloned().collect();
        if !entries.iter().any(|bounds| bounds.concerns(&rules)) {
            entries.clear();
        }
        entries.extend(rules);
        if let Some(auxiliary) = self.auxiliary(origin).filter(|it| it.concerns(&entries)) {
            entries.insert(0, auxiliary);
        }
        let module = &self.modules[origin];
        self.say(&format!("\n// These rules of `{module}` are tried after those above."));
        self.block(&entries, "");
    }

    fn main(&mut self, function: Option<&str>) {
        self.say("\nfn main() -> std::process::ExitCode {");
        let call = function.map_or("main()".to_owned(), |function| {
            format!("language_main(&{}, {:?})", item(&self.language), names::lexable(function))
        });
        self.say(&format!("{INDENT}funcon_core::cli::{call}\n}}"));
    }
}
