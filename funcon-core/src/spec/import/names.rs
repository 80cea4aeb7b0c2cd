//! New names for those that a macro cannot have: primed meta-variables, the macros' own keywords
//! and queries, and names that would be the same Rust item.

use std::collections::{BTreeMap, BTreeSet};

use funcon_syntax::ast::{Form, Name, Term};
use funcon_syntax::cbs::Part;
use funcon_syntax::grammar::QUERIES;
use funcon_syntax::parse::cursor::is_variable;
use funcon_syntax::parse::items::keywords;
use funcon_syntax::tokens::{Token, Value};

use super::{Spec, flattened, keyword};
use crate::rules::data::{Decl, Kind};
use crate::rules::{Entity, registry};

/// A name, after whether it is an entity's.
type Key = (bool, String);

pub(super) struct Names {
    /// What each of the specification's own names becomes, and its file.
    own: BTreeMap<Key, (String, usize)>,
    aliases: BTreeSet<String>,
    /// The meta-variables that several items share: stems, and those with bounds.
    shared: BTreeMap<String, String>,
    /// The library's names, by their Rust items.
    library: BTreeMap<String, Key>,
}

/// The Rust item of a name.
pub(super) fn item(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_alphanumeric(), "_").to_ascii_uppercase()
}

/// The first of `name`, `name-2`, `name-3` and so on that `is_free`.
pub(super) fn numbered(name: &str, hyphen: &str, mut is_free: impl FnMut(&str) -> bool) -> String {
    let later = (2..).map(|number| format!("{name}{hyphen}{number}"));
    [name.to_owned()].into_iter().chain(later).find(|it| is_free(it)).unwrap_or_default()
}

/// A word without the hyphens after which Rust would see a malformed number, as in `x-2e`.
pub(super) fn lexable(word: &str) -> String {
    let mut segments = word.split('-');
    let mut lexable = segments.next().unwrap_or_default().to_owned();
    for segment in segments {
        let suffix = segment.trim_start_matches(|c: char| c.is_ascii_digit());
        if suffix == segment || !suffix.starts_with(['b', 'e', 'E', 'o', 'x']) {
            lexable.push('-');
        }
        lexable += segment;
    }
    lexable
}

/// The meta-variables of some tokens.
fn variables(tokens: &[Token]) -> BTreeSet<&str> {
    let words = flattened(tokens).into_iter().filter_map(|token| match token.value() {
        Some(Value::Quoted(variable)) => Some(variable.trim_end_matches(['?', '*', '+'])),
        _ => token.word(),
    });
    words.filter(|word| is_variable(word)).collect()
}

/// What a meta-variable becomes: a number takes the place of its primes, and a stem that is a
/// keyword gets an ending.
fn variable(written: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let unprimed = written.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_keyword = stem == "Reject" || keywords().any(|keyword| keyword == stem);
    let name = if is_keyword {
        unprimed.replacen(stem, &format!("{stem}Var"), 1)
    } else {
        lexable(unprimed)
    };
    if name == written || unprimed == written && !is_taken(&name) {
        return name;
    }
    (1..).map(|number| format!("{name}{number}")).find(|it| !is_taken(it)).unwrap_or(name)
}

/// Only there can a name be taken for a query.
fn is_in_translation(spec: &Spec, name: &Name) -> bool {
    let translations = spec.files.iter().flat_map(|file| &file.chapter.translations);
    let is_use = |term: &Term| matches!(&term.form, Form::Apply(head) if head == name);
    translations.filter_map(|rule| rule.target.as_ref().ok()).any(|term| term.contains(&is_use))
}

impl Names {
    /// `reserved` are the other Rust items of the program.
    pub(super) fn new(spec: &Spec, parts: &[Vec<Part>], reserved: BTreeSet<String>) -> Self {
        let decls = registry().decls().iter().map(|decl| (decl.name, *decl));
        let aliases = registry().aliases().iter().map(|&(name, decl, _)| (name, decl));
        let library = decls.chain(aliases).filter(|(_, decl)| decl.is_in_library());
        let library = library.map(|(name, decl)| {
            (item(name), (matches!(decl.kind, Kind::Entity(_)), name.to_owned()))
        });
        let aliases = spec.files.iter().flat_map(|file| &file.block.aliases);
        let aliases = aliases.map(|alias| alias.name.text.clone()).collect();
        let mut names = Self {
            own: BTreeMap::new(),
            aliases,
            shared: BTreeMap::new(),
            library: library.collect(),
        };
        names.declare(spec, reserved);
        names.share(spec, parts);
        names
    }

    fn declare(&mut self, spec: &Spec, mut taken: BTreeSet<String>) {
        let blocks = || spec.files.iter().map(|file| &file.block);
        let declarations = blocks().flat_map(|block| &block.declarations);
        let mut own: Vec<(bool, &Name)> = declarations
            .clone()
            .flat_map(|own| own.constructors())
            .chain(declarations)
            .map(|own| (own.is_entity(), &own.name))
            .chain(blocks().flat_map(|block| &block.aliases).map(|alias| (false, &alias.name)))
            .collect();
        // A constructor's name shows in its values and an entity's nowhere, so that gives way.
        own.sort_by_key(|(is_entity, _)| *is_entity);
        let written: BTreeSet<_> = own.iter().map(|(_, name)| item(&name.text)).collect();
        for (is_entity, name) in own {
            let key = (is_entity, name.text.clone());
            let keeps = lexable(&name.text) == name.text
                && !(QUERIES.contains(&&*name.text) && is_in_translation(spec, name))
                && self.library.get(&item(&name.text)).is_none_or(|hidden| *hidden == key)
                && taken.insert(item(&name.text));
            let is_free = |new: &str| {
                let item = item(new);
                !written.contains(&item) && !self.library.contains_key(&item) && taken.insert(item)
            };
            let new = match (keeps, lexable(&name.text)) {
                (true, name) => name,
                (_, name) if is_entity => numbered(&format!("{name}-entity"), "-", is_free),
                (_, name) => numbered(&name, "-", is_free),
            };
            self.own.insert(key, (new, name.at.first.origin));
        }
    }

    fn share(&mut self, spec: &Spec, parts: &[Vec<Part>]) {
        let items = parts.iter().flatten().filter_map(|part| match part {
            Part::Item { tokens, .. } => Some(keyword(tokens)),
            _ => None,
        });
        let all: BTreeSet<_> = items.clone().flat_map(|(_, body)| variables(body)).collect();
        let bounded =
            items.filter(|item| item.0 == "Meta-variables").flat_map(|it| variables(it.1));
        let definitions = spec.files.iter().flat_map(|file| &file.chapter.definitions);
        let stems = definitions.filter_map(|it| Some(it.stem.as_ref()?.text.as_str()));
        for written in bounded.chain(stems).collect::<BTreeSet<_>>() {
            let is_taken =
                |new: &str| all.contains(new) || self.shared.values().any(|it| it == new);
            self.shared.insert(written.to_owned(), variable(written, is_taken));
        }
    }

    /// What each meta-variable of an item becomes.
    pub(super) fn variables<'a>(&self, body: &'a [Token]) -> BTreeMap<&'a str, String> {
        let all = variables(body);
        let mut taken: BTreeSet<_> = self.shared.values().cloned().collect();
        let rename = |written: &&'a str| {
            let fresh = || variable(written, |new| all.contains(new) || taken.contains(new));
            let new = self.shared.get(*written).cloned().unwrap_or_else(fresh);
            taken.insert(new.clone());
            (*written, new)
        };
        all.iter().map(rename).collect()
    }

    /// What a name of the specification's own becomes.
    pub(super) fn own(&self, is_entity: bool, name: &str) -> Option<&str> {
        self.own.get(&(is_entity, name.to_owned())).map(|(new, _)| new.as_str())
    }

    pub(super) fn is_alias(&self, name: &str) -> bool {
        self.aliases.contains(name)
    }

    /// The Rust items that a file declares.
    pub(super) fn items(&self, origin: usize) -> impl Iterator<Item = String> {
        let own = self.own.values().filter(move |(_, file)| *file == origin);
        own.map(|(name, _)| item(name))
    }

    pub(super) fn is_in_library(&self, item: &str) -> bool {
        self.library.contains_key(item)
    }
}

/// The library's declaration of a name.
pub(super) fn in_library(is_entity: bool, name: &str) -> Option<&'static Decl> {
    let linked = if is_entity { Entity::named(name).map(Entity::decl) } else { None };
    linked.or_else(|| registry().lookup(name))
}
