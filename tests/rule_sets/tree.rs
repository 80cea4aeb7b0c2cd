//! Terms and patterns as trees, with a reader for as much of the notation as the generator needs.

use std::fmt;

/// A term, a pattern, or the mention of an entity.
#[derive(Clone, PartialEq)]
pub struct Tree {
    pub form: Form,
    pub parts: Vec<Tree>,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    /// A name. That of an entity on an arrow has its `!` or `?`.
    Apply(String),
    /// A meta-variable or `_`, with its `?`, `*` or `+`.
    Variable(String),
    Literal(String),
    Brackets(char, char),
    /// `K |-> V`
    Entry,
    /// `P: T`, with the text of the type.
    Typed(String),
}

impl Tree {
    pub fn read(text: &str) -> Self {
        let mut reader = Reader::new(text);
        let tree = reader.tree();
        reader.finish();
        tree
    }

    pub fn name(&self) -> Option<&str> {
        if let Form::Apply(name) = &self.form { Some(name) } else { None }
    }

    pub fn variable(&self) -> Option<&str> {
        if let Form::Variable(name) = &self.form { Some(name) } else { None }
    }

    pub fn typed(self, ty: &str) -> Self {
        Self { form: Form::Typed(ty.to_owned()), parts: vec![self] }
    }

    pub fn size(&self) -> usize {
        1 + self.parts.iter().map(Self::size).sum::<usize>()
    }

    /// Visits each node after its parts.
    pub fn each(&mut self, visit: &mut impl FnMut(&mut Self)) {
        self.parts.iter_mut().for_each(|part| part.each(visit));
        visit(self);
    }

    /// The node at `index` in preorder, counting through all of `trees`.
    pub fn node<'a>(
        trees: impl IntoIterator<Item = &'a mut Self>,
        mut index: usize,
    ) -> Option<&'a mut Self> {
        for tree in trees {
            match index.checked_sub(tree.size()) {
                Some(further) => index = further,
                None if index == 0 => return Some(tree),
                None => return Self::node(tree.parts.iter_mut(), index - 1),
            }
        }
        None
    }
}

pub fn joined(items: &[impl ToString], separator: &str) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = joined(&self.parts, if self.form == Form::Entry { " |-> " } else { ", " });
        match &self.form {
            Form::Apply(name) if !parts.is_empty() => write!(f, "{name}({parts})"),
            Form::Apply(text) | Form::Variable(text) | Form::Literal(text) => f.write_str(text),
            Form::Brackets(open, close) if parts.is_empty() => write!(f, "{open} {close}"),
            Form::Brackets(open, close) => write!(f, "{open}{parts}{close}"),
            Form::Entry => f.write_str(&parts),
            Form::Typed(ty) => write!(f, "{parts}: {ty}"),
        }
    }
}

/// Reads the generator's own texts and the library's, so a mistake is a panic.
pub struct Reader<'a> {
    whole: &'a str,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { whole: text, rest: text.trim_start() }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        self.rest.starts_with(mark) && !self.take(mark.len()).is_empty()
    }

    pub fn expect(&mut self, mark: &str) {
        assert!(self.eat(mark), "expected `{mark}` at `{}` in `{}`", self.rest, self.whole);
    }

    pub fn finish(self) {
        assert!(self.rest.is_empty(), "`{}` is left over in `{}`", self.rest, self.whole);
    }

    /// One tree or more, between commas.
    pub fn list(&mut self) -> Vec<Tree> {
        let mut trees = vec![self.tree()];
        while self.eat(",") {
            trees.push(self.tree());
        }
        trees
    }

    pub fn tree(&mut self) -> Tree {
        let tree = self.primary();
        if self.eat("|->") {
            Tree { form: Form::Entry, parts: vec![tree, self.tree()] }
        } else if self.eat(":") {
            tree.typed(self.ty())
        } else {
            tree
        }
    }

    fn ty(&mut self) -> &'a str {
        let mut depth = 0;
        let end = self.rest.char_indices().find(|&(at, c)| {
            depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
            depth < 0 || depth == 0 && (",;".contains(c) || self.rest[at..].starts_with("~>"))
        });
        self.take(end.map_or(self.rest.len(), |(at, _)| at)).trim_end()
    }

    fn inside(&mut self, close: &str) -> Vec<Tree> {
        let parts = if self.rest.starts_with(close) { Vec::new() } else { self.list() };
        self.expect(close);
        parts
    }

    fn primary(&mut self) -> Tree {
        for (open, close) in [('(', ')'), ('[', ']'), ('{', '}')] {
            if self.eat(&open.to_string()) {
                let mut parts = self.inside(&close.to_string());
                if open == '(' && parts.len() == 1 {
                    return parts.remove(0);
                }
                return Tree { form: Form::Brackets(open, close), parts };
            }
        }
        let word = self.word().to_owned();
        if word.starts_with(|c: char| c.is_ascii_uppercase() || c == '_') {
            return Tree { form: Form::Variable(word), parts: Vec::new() };
        }
        if !word.starts_with(|c: char| c.is_ascii_lowercase()) {
            return Tree { form: Form::Literal(word), parts: Vec::new() };
        }
        let parts = if self.eat("(") {
            self.inside(")")
        } else if self.rest.starts_with(|c: char| c.is_alphanumeric() || "\"'[{_".contains(c)) {
            vec![self.primary()]
        } else {
            Vec::new()
        };
        Tree { form: Form::Apply(word), parts }
    }

    fn word(&mut self) -> &'a str {
        let length = match self.rest.chars().next() {
            Some(quote @ ('"' | '\'')) => self.rest[1..].find(quote).map(|at| at + 2),
            _ => self.rest.find(|c: char| !c.is_alphanumeric() && !"-_.?!*+".contains(c)),
        };
        assert!(length != Some(0), "expected a term at `{}` in `{}`", self.rest, self.whole);
        self.take(length.unwrap_or(self.rest.len()))
    }
}
