//! The languages of a specification. As in the IDE, the files that name one language make it up.

use funcon_syntax::ast::Name;
use funcon_syntax::cbs::File;
use funcon_syntax::errors::Errors;
use funcon_syntax::grammar::ast::Chapter;
use funcon_syntax::grammar::check_context_free;
use funcon_syntax::grammar::tables::Tables;

use super::barren;
use super::tables::{Chapters, Targets};
use crate::grammar::Language;

/// `paths` and `targets` are the files'. A file that names no language belongs to the first.
pub(super) fn languages(
    files: &[File],
    paths: &[&'static str],
    targets: &[Targets],
    errors: &mut Errors,
    warnings: &mut Errors,
    remarks: &mut Errors,
) -> Vec<Language> {
    let unnamed = Name { text: "the language".into(), at: Default::default() };
    let with_grammar = files.iter().filter(|file| has_grammar(&file.chapter));
    let first = with_grammar.into_iter().find_map(|file| file.chapter.language.as_ref());
    let mut groups: Vec<(&Name, Vec<usize>)> = Vec::new();
    for (index, file) in files.iter().enumerate() {
        let name = file.chapter.language.as_ref().or(first).unwrap_or(&unnamed);
        match groups.iter_mut().find(|(known, _)| known.text == name.text) {
            Some((_, members)) => members.push(index),
            None => groups.push((name, vec![index])),
        }
    }
    let mut languages = Vec::new();
    for (name, members) in groups {
        let own = members.iter().map(|&index| (&files[index].chapter, &files[index].sdf));
        let (chapters, sections): (Vec<_>, Vec<_>) = own.unzip();
        let checked = check_context_free(&chapters, &sections, name, errors, warnings);
        barren::report(&checked.grammar, &chapters, errors);
        let tables = Tables::new(&checked, name.at, errors);
        remarks.append(checked.remarks);
        let chapters = Chapters(members.iter().map(|&it| (paths[it], &targets[it])).collect());
        languages.push(Language::from_tables(chapters.grammar(&name.text, tables)));
    }
    languages
}

/// Names that differ only in letter case are one language's, and all get the first spelling.
pub(super) fn spell_alike(files: &mut [File]) {
    let mut first = hashbrown::HashMap::new();
    for name in files.iter_mut().filter_map(|file| file.chapter.language.as_mut()) {
        let spelling = first.entry(name.text.to_lowercase()).or_insert_with(|| name.text.clone());
        name.text.clone_from(spelling);
    }
}

pub(super) fn has_grammar(chapter: &Chapter) -> bool {
    !chapter.definitions.is_empty() || !chapter.functions.is_empty()
}
