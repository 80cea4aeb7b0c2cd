//! The sorts and semantic functions of a specification, as they are written.

use funcon_syntax::cbs::Passage;
use funcon_syntax::grammar::ast::Atom;
use funcon_syntax::tokens::Extent;

use super::Spec;
use crate::source::Span;

/// The declaration of a sort or of a semantic function. A sort may have several.
pub(crate) struct Listed<'a> {
    pub name: &'a str,
    /// `Syntax`, `Lexis` or `Semantics`.
    pub keyword: &'static str,
    pub text: Span,
}

impl Spec {
    pub(crate) fn listing(&self) -> Vec<Listed<'_>> {
        let mut all = Vec::new();
        for chapter in self.files.iter().map(|file| &file.chapter) {
            for own in &chapter.definitions {
                let first = own.stem.as_ref().unwrap_or(&own.sort).at;
                let text =
                    self.span(first.to(own.alternatives.last().map_or(own.sort.at, |it| it.at)));
                let keyword = if own.lexical { "Lexis" } else { "Syntax" };
                all.push(Listed { name: &own.sort.text, keyword, text });
            }
            for own in &chapter.functions {
                let text = self.span(own.name.at.to(self.item(own.name.at)));
                all.push(Listed { name: &own.name.text, keyword: "Semantics", text });
            }
        }
        all
    }

    /// The desugarings at the sort, and the rules of the semantic function, that has this name.
    pub(crate) fn rules_of(&self, name: &str) -> [Vec<Span>; 2] {
        let chapters = || self.files.iter().map(|file| &file.chapter);
        let desugarings = chapters().flat_map(|chapter| &chapter.desugarings);
        let desugarings = desugarings
            .filter(|rule| matches!(&rule.sort.atom, Atom::Sort(sort) if sort.text == name));
        let translations = chapters().flat_map(|chapter| &chapter.translations);
        let translations = translations.filter(|rule| rule.function.text == name);
        let rules = translations.map(|rule| self.span(self.item(rule.at)));
        [
            desugarings.map(|rule| self.span(self.item(rule.at))).collect(),
            rules.filter(|rule| !rule.text().starts_with("Semantics")).collect(),
        ]
    }

    /// The whole item in which something starts.
    fn item(&self, at: Extent) -> Extent {
        let mut outline = self.files[at.first.origin].outline.iter().rev();
        let around = outline.find_map(|passage| match passage {
            Passage::Item(_, item) if item.first.start <= at.first.start => Some(*item),
            _ => None,
        });
        around.unwrap_or(at)
    }
}
