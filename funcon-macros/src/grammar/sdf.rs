//! `Syntax SDF "..."`: the sections that make a grammar context-free, and disambiguate it.

use funcon_syntax::ast::Name;
use funcon_syntax::cbs::Prose;
use funcon_syntax::cbs::sdf::Sdf;
use funcon_syntax::errors::{Error, Errors};
use funcon_syntax::grammar::ast::{Alternative, Atom, Chapter, Symbol};
use funcon_syntax::grammar::{Checked, check_chapters, check_context_free, parse};
use funcon_syntax::parse::items::Item;
use funcon_syntax::tokens::Value;

/// The text of an item, if it is an SDF section.
fn section(item: &Item) -> Option<Prose> {
    match (item.keyword, item.body) {
        ("Syntax" | "Lexis", [sdf, literal]) if sdf.word() == Some("SDF") => {
            match literal.value()? {
                Value::String(text) => Some(Prose { text: text.clone(), at: literal.at }),
                _ => None,
            }
        }
        _ => None,
    }
}

/// The items of a block, but for its SDF sections.
pub fn chapter(items: &[Item], errors: &mut Errors) -> Chapter {
    let mut chapter = Chapter::default();
    for item in items.iter().filter(|item| section(item).is_none()) {
        if let ("Syntax" | "Lexis", [sdf]) = (item.keyword, item.body)
            && sdf.word() == Some("SDF")
        {
            errors.add(sdf.at, "Rust drops a comment; put the SDF in a raw string, `r#\"...\"#`");
            chapter.damaged = true;
        } else {
            parse::item(item, &mut chapter, errors);
        }
    }
    chapter
}

pub fn is_context_free(blocks: &[Vec<Item>]) -> bool {
    blocks.iter().flatten().any(|item| section(item).is_some())
}

/// Checks a language that has a section. Unlike the IDE, a macro refuses a mistake in one.
pub fn check(
    blocks: &[Vec<Item>],
    chapters: &[Chapter],
    name: &Name,
    errors: &mut Errors,
) -> Option<Checked> {
    let before = errors.count();
    refuse_ordered_forms(blocks, chapters, errors);
    if errors.count() > before || !check_chapters(chapters, name, errors) {
        return None;
    }
    let (mut sdf, mut mistakes) = (Sdf::default(), Errors::default());
    let sections: Vec<_> = blocks.iter().flatten().filter_map(section).collect();
    sections.iter().for_each(|section| sdf.read(section, &mut mistakes));
    let mut checked =
        check_context_free(&Vec::from_iter(chapters), &[&sdf], name, errors, &mut mistakes);
    mistakes.append(std::mem::take(&mut checked.remarks));
    // rustc can underline only the whole literal.
    for Error { at, message } in mistakes.into_sorted() {
        let own = sections.iter().find(|section| section.at.first.origin == at.first.origin);
        let line = own.and_then(|own| {
            own.text.lines().nth(at.first.start.line.checked_sub(own.at.first.start.line)?)
        });
        let place = line.map(|line| format!("\non line {}: {}", at.first.start.line, line.trim()));
        errors.add(at, message + &place.unwrap_or_default());
    }
    Some(checked)
}

/// The forms that steer the parser of ordered choice mean nothing to the context-free one.
fn refuse_ordered_forms(blocks: &[Vec<Item>], chapters: &[Chapter], errors: &mut Errors) {
    for item in blocks.iter().flatten() {
        match item.keyword {
            "Precedence" => errors.add(item.at, mixed("`Precedence`", "give priorities there")),
            "Keywords" => errors.add(item.at, mixed("`Keywords`", "use `{reject}` there")),
            _ => {}
        }
    }
    let has_levels = chapters.iter().any(|chapter| !chapter.levels.is_empty());
    let definitions = chapters.iter().flat_map(|chapter| &chapter.definitions);
    for alternative in definitions.filter(|it| !it.lexical).flat_map(|it| &it.alternatives) {
        refuse_within(alternative, has_levels, errors);
    }
}

/// Where `Precedence` has been reported, the uses of its levels are not.
fn refuse_within(alternative: &Alternative, has_levels: bool, errors: &mut Errors) {
    if alternative.reject.is_some() {
        errors.add(
            alternative.at,
            mixed("`Reject` productions", "put the `Reject` in a translation"),
        );
    }
    let bounds =
        alternative.symbols.iter().filter_map(|symbol| Some(&symbol.bound.as_ref()?.level));
    for level in bounds.chain(&alternative.level).filter(|_| !has_levels) {
        errors.add(level.at, mixed("levels", "give priorities there"));
    }
    for Symbol { atom, at, .. } in &alternative.symbols {
        match atom {
            Atom::Ahead(..) => errors.add(*at, mixed("lookahead in `Syntax`", "use `-/-` there")),
            Atom::Group(all) => all.iter().for_each(|it| refuse_within(it, has_levels, errors)),
            _ => {}
        }
    }
}

fn mixed(form: &str, fix: &str) -> String {
    format!("a language with an SDF section has no {form}; {fix}")
}
