//! The heads of terms.
//!
//! A symbol is four bytes and carries its class, so the engines tell a value from a
//! computation without a table. Constructors are interned by name, because CBS makes
//! `f(V)` the same value as `datatype-value("f", V)`; but one that hides a constructor of the
//! library has a second symbol of that name. Funcons and types get one symbol for each
//! declaration, so two modules may use the same name.

use std::sync::{LazyLock, PoisonError, RwLock};

use hashbrown::HashMap;

/// The head of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub(super) u32);

/// What applying a symbol makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    /// A datatype value.
    Constructor,
    /// A type, which is a value too.
    Type,
    /// A built-in value, an abstraction or a sequence.
    Primitive,
    /// A computation.
    Funcon,
}

const CLASS_SHIFT: u32 = 30;

macro_rules! fixed_symbols {
    ($($class:ident { $($constant:ident = $name:literal,)* })*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($($constant,)*)* }

        impl Symbol {
            $($(pub(crate) const $constant: Self =
                Self::new(Class::$class, Position::$constant as u32);)*)*
        }

        const FIXED: &[(Symbol, &str)] = &[$($((Symbol::$constant, $name),)*)*];
    };
}

fixed_symbols! {
    Constructor {
        FALSE = "false",
        TRUE = "true",
        NULL = "null-value",
        LIST = "list",
        TUPLE = "tuple",
        VARIABLE = "variable",
        LINK = "link",
        FAILED = "failed",
        // Heads a datatype value whose identifier is not a string, and is its first argument.
        TAGGED = "datatype-value",
        UNICODE_CHARACTER = "unicode-character",
        BINARY64 = "binary64",
        IDENTIFIER_TAGGED = "identifier-tagged",
    }
    Type {
        STAR = "*",
        PLUS = "+",
        OPTIONAL = "?",
        POWER = "^",
        COMPLEMENT = "~",
        UNION = "|",
        INTERSECTION = "&",
        COMPUTES = "=>",
        WILDCARD = "_",
        VALUES = "values",
        EMPTY_TYPE = "empty-type",
        VALUE_TYPES = "value-types",
        GROUND_VALUES = "ground-values",
        COMPUTATION_TYPES = "computation-types",
        DATATYPE_VALUES = "datatype-values",
        ABSTRACTIONS = "abstractions",
        INTEGERS = "integers",
        INTEGERS_FROM = "integers-from",
        INTEGERS_UP_TO = "integers-up-to",
        FLOATS = "floats",
        CHARACTERS = "characters",
        ATOMS = "atoms",
        LISTS = "lists",
        MAPS = "maps",
        SETS = "sets",
        MULTISETS = "multisets",
        IDENTIFIERS = "identifiers",
    }
    Primitive {
        SEQUENCE = "( )",
        ABSTRACTION = "abstraction",
        INTEGER = "<integer>",
        FLOAT = "<binary64>",
        FLOAT32 = "<binary32>",
        CHARACTER = "<character>",
        ATOM = "<atom>",
        MAP_VALUE = "<map>",
        SET_VALUE = "<set>",
        MULTISET_VALUE = "<multiset>",
        INTERNAL = "<internal>",
    }
    Funcon {
        MAP = "map",
        SET = "set",
        DATATYPE_VALUE = "datatype-value",
        STUCK = "stuck",
        META_VARIABLE = "<meta-variable>",
    }
}

struct Table {
    names: Vec<&'static str>,
    constructors: HashMap<&'static str, Symbol>,
    hiding: HashMap<&'static str, Symbol>,
}

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(|| {
    let constructors =
        FIXED.iter().filter(|(symbol, _)| symbol.is_constructor() && *symbol != Symbol::TAGGED);
    RwLock::new(Table {
        names: FIXED.iter().map(|&(_, name)| name).collect(),
        constructors: constructors.map(|&(symbol, name)| (name, symbol)).collect(),
        hiding: HashMap::new(),
    })
});

impl Table {
    fn add(&mut self, class: Class, name: &'static str) -> Symbol {
        self.names.push(name);
        Symbol::new(class, self.names.len() as u32 - 1)
    }
}

impl Symbol {
    const fn new(class: Class, index: u32) -> Self {
        Self((class as u32) << CLASS_SHIFT | index)
    }

    /// The constructor of this name, declared or not.
    pub(crate) fn constructor(name: &str) -> Self {
        let mut table = TABLE.write().unwrap_or_else(PoisonError::into_inner);
        if let Some(&symbol) = table.constructors.get(name) {
            return symbol;
        }
        let name = &*String::from(name).leak();
        let symbol = table.add(Class::Constructor, name);
        table.constructors.insert(name, symbol);
        symbol
    }

    /// The constructor that has the name of one in the library, and is not that one.
    pub(crate) fn hiding(name: &'static str) -> Self {
        let mut table = TABLE.write().unwrap_or_else(PoisonError::into_inner);
        let known = table.hiding.get(name).copied();
        let symbol = known.unwrap_or_else(|| table.add(Class::Constructor, name));
        table.hiding.insert(name, symbol);
        symbol
    }

    /// A symbol for a newly declared funcon or type.
    pub(crate) fn fresh(class: Class, name: &'static str) -> Self {
        let mut table = TABLE.write().unwrap_or_else(PoisonError::into_inner);
        table.add(class, name)
    }

    /// The symbol reserved for the library's type or funcon of this name.
    pub(crate) fn reserved(name: &str) -> Option<Self> {
        let mut others = FIXED.iter().filter(|(symbol, _)| !symbol.is_constructor());
        others.find(|&&(_, fixed)| fixed == name).map(|&(symbol, _)| symbol)
    }

    pub(crate) fn name(self) -> &'static str {
        TABLE.read().unwrap_or_else(PoisonError::into_inner).names[self.index()]
    }

    /// A dense number, for tables.
    pub(crate) fn index(self) -> usize {
        (self.0 & ((1 << CLASS_SHIFT) - 1)) as usize
    }

    #[inline]
    pub(crate) fn class(self) -> Class {
        match self.0 >> CLASS_SHIFT {
            0 => Class::Constructor,
            1 => Class::Type,
            2 => Class::Primitive,
            _ => Class::Funcon,
        }
    }

    #[inline]
    pub(crate) fn is_constructor(self) -> bool {
        self.class() == Class::Constructor
    }

    #[inline]
    pub(crate) fn is_funcon(self) -> bool {
        self.class() == Class::Funcon
    }
}

impl std::fmt::Debug for Symbol {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}
