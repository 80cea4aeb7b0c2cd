//! Every declaration and rule that is linked into the program.

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::data::{Block, Decl, EntityKind, Entry, Kind, Place, Rule};
use crate::term::{Class, Symbol};

/// The declarations and rules of all crates.
#[derive(Default)]
pub(crate) struct Registry {
    /// In source order.
    decls: Vec<&'static Decl>,
    aliases: Vec<(&'static str, &'static Decl, Place)>,
    names: HashMap<&'static str, &'static Decl>,
    /// By the address of the declaration.
    symbols: HashMap<usize, Symbol>,
    /// By the index of the symbol.
    by_symbol: Vec<(Option<&'static Decl>, Vec<&'static Rule>)>,
    entities: Vec<&'static Decl>,
    library: HashMap<&'static str, &'static Decl>,
}

/// An entity, by its position in the registry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Entity(pub(crate) u16);

/// The registry, which is built on first use.
pub(crate) fn registry() -> &'static Registry {
    static REGISTRY: OnceLock<Registry> = OnceLock::new();
    REGISTRY.get_or_init(Registry::collect)
}

fn address(decl: &Decl) -> usize {
    std::ptr::from_ref(decl).addr()
}

impl Decl {
    /// Whether the funcon library declares it.
    pub(crate) fn is_in_library(&self) -> bool {
        self.place.krate() == env!("CARGO_CRATE_NAME")
    }

    /// The head of its applications.
    pub(crate) fn symbol(&self) -> Symbol {
        registry().symbols[&address(self)]
    }

    /// `hidden` is the library's declaration of the same name, if this one is not the library's.
    fn new_symbol(&'static self, hidden: Option<&Decl>) -> Symbol {
        let hides_constructor = hidden.is_some_and(|decl| matches!(decl.kind, Kind::Constructor));
        let class = match self.kind {
            Kind::Constructor if hides_constructor => return Symbol::hiding(self.name),
            Kind::Constructor => return Symbol::constructor(self.name),
            Kind::Datatype { .. } | Kind::Type(_) => Class::Type,
            _ => Class::Funcon,
        };
        let reserved = Symbol::reserved(self.name).filter(|_| self.is_in_library());
        reserved.unwrap_or_else(|| Symbol::fresh(class, self.name))
    }
}

impl Registry {
    fn collect() -> Self {
        let mut this = Self::default();
        let mut rules = Vec::new();
        let mut blocks: Vec<_> = inventory::iter::<Block>.into_iter().collect();
        // The library comes first, so that a user's name hides the library's.
        blocks.sort_by_cached_key(|block| {
            let place = block.0.first().map(|entry| match entry {
                Entry::Decl(decl) => decl.place,
                Entry::Alias(_, _, place) => *place,
                Entry::Rule(rule) => rule.place,
            });
            place.map(|at| (at.krate() != env!("CARGO_CRATE_NAME"), at.file, at.line, at.column))
        });
        for entry in blocks.iter().flat_map(|block| block.0) {
            match *entry {
                Entry::Decl(decl) => this.declare(decl),
                Entry::Rule(rule) => rules.push(rule),
                Entry::Alias(name, decl, place) => {
                    this.aliases.push((name, decl, place));
                    this.names.insert(name, decl);
                }
            }
        }
        // A funcon's rules in its own file come before those elsewhere.
        rules.sort_by_key(|rule| rule.place.file != rule.funcon.place.file);
        for rule in rules {
            this.by_symbol[this.symbols[&address(rule.funcon)].index()].1.push(rule);
        }
        this
    }

    fn declare(&mut self, decl: &'static Decl) {
        let symbol = decl.new_symbol(self.library(decl.name).filter(|_| !decl.is_in_library()));
        if self.by_symbol.len() <= symbol.index() {
            self.by_symbol.resize(symbol.index() + 1, (None, Vec::new()));
        }
        self.by_symbol[symbol.index()].0.get_or_insert(decl);
        self.symbols.insert(address(decl), symbol);
        self.decls.push(decl);
        if decl.is_in_library() {
            self.library.insert(decl.name, decl);
        }
        if let Kind::Entity(_) = decl.kind {
            self.entities.push(decl);
            self.names.entry(decl.name).or_insert(decl);
        } else {
            self.names.insert(decl.name, decl);
        }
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
        self.names.get(name).copied()
    }

    /// The library's own declaration of this name.
    pub(crate) fn library(&self, name: &str) -> Option<&'static Decl> {
        self.library.get(name).copied()
    }

    pub(crate) fn decl(&self, symbol: Symbol) -> Option<&'static Decl> {
        self.by_symbol.get(symbol.index())?.0
    }

    /// The rules of a funcon, in the order in which they are tried.
    pub(crate) fn rules(&self, symbol: Symbol) -> &[&'static Rule] {
        self.by_symbol.get(symbol.index()).map_or(&[], |entry| &entry.1)
    }

    pub(crate) fn all_rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.by_symbol.iter().flat_map(|entry| &entry.1).copied()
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
