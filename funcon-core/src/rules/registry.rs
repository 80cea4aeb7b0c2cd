//! Every declaration and rule that is linked into the program, or loaded on this thread.

use std::cell::Cell;
use std::sync::{LazyLock, Mutex, PoisonError};

use hashbrown::{HashMap, HashSet};

use super::data::{Decl, EntityKind, Entry, Kind, Place, Rule};
use crate::term::{Class, Symbol};

/// The declarations and rules of all crates, or those and a thread's own.
#[derive(Default)]
pub(crate) struct Registry {
    /// The linked registry, if this one is a thread's. The maps hold only what is not there.
    linked: Option<&'static Registry>,
    /// In source order.
    decls: Vec<&'static Decl>,
    aliases: Vec<(&'static str, &'static Decl, Place)>,
    entities: Vec<&'static Decl>,
    names: HashMap<&'static str, &'static Decl>,
    /// By the address of the declaration.
    symbols: HashMap<usize, Symbol>,
    by_symbol: HashMap<Symbol, (&'static Decl, Vec<&'static Rule>)>,
    library: HashMap<&'static str, &'static Decl>,
    /// The addresses of the recursive abbreviations.
    recursive: HashSet<usize>,
}

/// An entity, by its position in the registry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entity(pub(crate) u16);

static LINKED: LazyLock<Registry> = LazyLock::new(Registry::collect);

thread_local! {
    static EXTENDED: Cell<Option<&'static Registry>> = const { Cell::new(None) };
}

/// The registry of this thread.
pub(crate) fn registry() -> &'static Registry {
    EXTENDED.get().unwrap_or_else(|| &LINKED)
}

/// Adds to the registry of this thread. Says whether it did: the engines keep what they have
/// learnt of a symbol, so a thread's registry is extended only once.
pub(crate) fn extend(entries: &[Entry]) -> bool {
    if EXTENDED.get().is_some() {
        return false;
    }
    let mut extended = Registry {
        linked: Some(&LINKED),
        decls: LINKED.decls.clone(),
        aliases: LINKED.aliases.clone(),
        entities: LINKED.entities.clone(),
        ..Registry::default()
    };
    extended.add(entries);
    extended.decls.shrink_to_fit();
    EXTENDED.set(Some(Box::leak(Box::new(extended))));
    true
}

fn address(decl: &Decl) -> usize {
    std::ptr::from_ref(decl).addr()
}

/// The symbol of a loaded funcon or type. No term passes between threads, so they can all use
/// the same one for a name, and the table of symbols does not grow with each of them.
fn loaded_symbol(class: Class, name: &'static str) -> Symbol {
    static KNOWN: LazyLock<Mutex<HashMap<(bool, &str), Symbol>>> = LazyLock::new(Mutex::default);
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    *known.entry((class == Class::Type, name)).or_insert_with(|| Symbol::fresh(class, name))
}

impl Registry {
    fn collect() -> Self {
        let mut this = Self::default();
        let entries = super::order::linked().into_iter().flat_map(|block| block.entries);
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|entry| matches!(entry, Entry::Rule(rule) if rule.is_elsewhere()));
        this.add(entries);
        this
    }

    /// The rules are tried in the order of `entries`.
    fn add<'a>(&mut self, entries: impl IntoIterator<Item = &'a Entry>) {
        let entries: Vec<_> = entries.into_iter().collect();
        let decls = entries.iter().filter_map(|entry| match entry {
            Entry::Decl(decl) => Some(*decl),
            _ => None,
        });
        self.recursive.extend(super::abbreviations::recursive(decls).into_iter().map(address));
        let mut rules = Vec::new();
        for entry in entries {
            match *entry {
                Entry::Decl(decl) => self.declare(decl),
                Entry::Rule(rule) => rules.push(rule),
                Entry::Alias(name, decl, place) => {
                    self.aliases.push((name, decl, place));
                    self.names.insert(name, decl);
                }
            }
        }
        for rule in rules {
            let symbol = self.symbol(rule.funcon);
            self.by_symbol.entry(symbol).and_modify(|(_, rules)| rules.push(rule));
        }
    }

    fn declare(&mut self, decl: &'static Decl) {
        let symbol = self.new_symbol(decl);
        self.by_symbol.entry(symbol).or_insert((decl, Vec::new()));
        self.symbols.insert(address(decl), symbol);
        self.decls.push(decl);
        if decl.is_in_library() {
            self.library.insert(decl.name, decl);
        }
        if let Kind::Entity(_) = decl.kind {
            self.entities.push(decl);
            if self.lookup(decl.name).is_some() {
                return;
            }
        }
        self.names.insert(decl.name, decl);
    }

    fn new_symbol(&self, decl: &'static Decl) -> Symbol {
        let hidden = self.library(decl.name).filter(|_| !decl.is_in_library());
        let hides_constructor = hidden.is_some_and(|decl| matches!(decl.kind, Kind::Constructor));
        let class = match decl.kind {
            Kind::Constructor if hides_constructor => return Symbol::hiding(decl.name),
            Kind::Constructor => return Symbol::constructor(decl.name),
            Kind::Datatype { .. } | Kind::Type(_) => Class::Type,
            Kind::Abbreviation if self.recursive.contains(&address(decl)) => Class::Type,
            _ => Class::Funcon,
        };
        if self.linked.is_some() {
            return loaded_symbol(class, decl.name);
        }
        let reserved = Symbol::reserved(decl.name).filter(|_| decl.is_in_library());
        reserved.unwrap_or_else(|| Symbol::fresh(class, decl.name))
    }

    /// What `look` finds here, or else in the linked registry.
    fn find<'a, T>(&'a self, look: impl Fn(&'a Self) -> Option<T>) -> Option<T> {
        look(self).or_else(|| look(self.linked?))
    }

    pub(super) fn symbol(&self, decl: &Decl) -> Symbol {
        let symbol = self.find(|this| this.symbols.get(&address(decl)));
        *symbol.expect("every declaration is registered")
    }

    /// Whether `symbol` is an abbreviation that has itself as a part.
    #[inline]
    pub(crate) fn is_recursive(&self, symbol: Symbol) -> bool {
        self.find(|this| (!this.recursive.is_empty()).then_some(())).is_some()
            && !symbol.is_funcon()
            && self.decl(symbol).is_some_and(|decl| matches!(decl.kind, Kind::Abbreviation))
    }

    /// Every declaration: the library's first, then in source order.
    pub(crate) fn decls(&self) -> &[&'static Decl] {
        &self.decls
    }

    pub(crate) fn aliases(&self) -> &[(&'static str, &'static Decl, Place)] {
        &self.aliases
    }

    /// What a name or an alias stands for in a text.
    pub(crate) fn lookup(&self, name: &str) -> Option<&'static Decl> {
        self.find(|this| this.names.get(name)).copied()
    }

    /// The library's own declaration of this name.
    pub(crate) fn library(&self, name: &str) -> Option<&'static Decl> {
        self.linked.unwrap_or(self).library.get(name).copied()
    }

    pub(crate) fn decl(&self, symbol: Symbol) -> Option<&'static Decl> {
        Some(self.find(|this| this.by_symbol.get(&symbol))?.0)
    }

    /// The rules of a funcon, in the order in which they are tried.
    pub(crate) fn rules(&self, symbol: Symbol) -> &[&'static Rule] {
        self.find(|this| this.by_symbol.get(&symbol)).map_or(&[], |entry| &entry.1)
    }

    pub(crate) fn all_rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.decls.iter().flat_map(|decl| self.rules(self.symbol(decl))).copied()
    }

    pub(crate) fn entities(&self) -> impl ExactSizeIterator<Item = Entity> + use<> {
        (0..self.entities.len() as u16).map(Entity)
    }
}

impl Entity {
    pub(crate) fn of(decl: &Decl) -> Option<Self> {
        let position = registry().entities.iter().position(|&other| std::ptr::eq(other, decl))?;
        Some(Self(position as u16))
    }

    /// The entity of this name or alias. A user's hides the library's.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let declared = registry().entities.iter().rfind(|decl| decl.name == name).copied();
        Self::of(declared.or_else(|| registry().lookup(name))?)
    }

    /// The library's entity of this name.
    pub(crate) fn of_library(name: &str) -> Option<Self> {
        Self::of(registry().library(name)?)
    }

    pub(crate) fn index(self) -> usize {
        usize::from(self.0)
    }

    pub(crate) fn decl(self) -> &'static Decl {
        registry().entities[self.index()]
    }

    pub(crate) fn name(self) -> &'static str {
        self.decl().name
    }

    pub(crate) fn kind(self) -> EntityKind {
        match self.decl().kind {
            Kind::Entity(kind) => kind,
            _ => unreachable!("only entities are listed"),
        }
    }
}
