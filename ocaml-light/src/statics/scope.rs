//! What is defined at a place in a program.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// What a name stands for, where that changes the code that uses it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Plain,
    /// An exception whose identifier is not just its name.
    UniqueException,
    /// A name of a `let rec` inside its own definition, which stands this deep in functions and
    /// in applications.
    Pending {
        delays: usize,
        calls: usize,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Binding {
    /// How many names were in scope before it.
    pub(super) index: usize,
    pub(super) kind: Kind,
}

pub(super) struct Field {
    pub(super) name: String,
    pub(super) is_mutable: bool,
}

pub(super) struct RecordType {
    pub(super) fields: Vec<Field>,
    /// Whether it is `'a ref`, whose values are bare variables.
    pub(super) is_reference: bool,
}

/// The names, exceptions and record types that a program has defined so far.
#[derive(Clone)]
pub(crate) struct Scope {
    bindings: HashMap<String, Vec<Binding>>,
    order: Vec<String>,
    exceptions: HashSet<String>,
    /// The types that have each field, the latest last.
    records: HashMap<String, Vec<Rc<RecordType>>>,
}

impl Scope {
    pub(crate) fn new() -> Self {
        let mut scope = Self {
            bindings: HashMap::new(),
            order: Vec::new(),
            exceptions: HashSet::new(),
            records: HashMap::new(),
        };
        let contents = Field { name: "contents".to_owned(), is_mutable: true };
        scope.add_record(RecordType { fields: vec![contents], is_reference: true });
        scope
    }

    pub(super) fn len(&self) -> usize {
        self.order.len()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.order.iter().map(String::as_str)
    }

    pub(super) fn find(&self, name: &str) -> Option<Binding> {
        self.bindings.get(name)?.last().copied()
    }

    pub(super) fn extend(&mut self, names: impl IntoIterator<Item = (String, Kind)>) {
        for (name, kind) in names {
            let binding = Binding { index: self.len(), kind };
            self.bindings.entry(name.clone()).or_default().push(binding);
            self.order.push(name);
        }
    }

    /// Forgets all but the first `len` names.
    pub(super) fn truncate(&mut self, len: usize) {
        for name in self.order.drain(len..) {
            self.bindings.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// Notes an exception, and says whether it is the first of its name.
    pub(super) fn add_exception(&mut self, name: &str) -> bool {
        self.exceptions.insert(name.to_owned())
    }

    pub(super) fn add_record(&mut self, record: RecordType) {
        let record = Rc::new(record);
        for field in &record.fields {
            self.records.entry(field.name.clone()).or_default().push(Rc::clone(&record));
        }
    }

    /// The record types that have a field, the latest first.
    pub(super) fn records_with(&self, field: &str) -> impl Iterator<Item = &Rc<RecordType>> {
        self.records.get(field).into_iter().flatten().rev()
    }
}

impl RecordType {
    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|field| field.name == name)
    }

    pub(super) fn is_mutable(&self, name: &str) -> bool {
        self.fields.iter().any(|field| field.name == name && field.is_mutable)
    }
}
