//! Phrases in memory.
//!
//! All nodes of a source lie in one vector, so dropping them cannot overflow the stack.
//! A repetition is a slice with any number of nodes put in front, so a rule can take
//! off or add a first element, or take off a last one, in constant time.

use super::data::Grammar;

/// The index of a node.
pub(super) type Id = u32;

/// The empty list.
pub(super) const NIL: Id = 0;

/// What a node is.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Literal(u16),
    /// A token of a lexical sort, with its extent in the source.
    Lexeme(u16),
    /// A token that a rule wrote.
    Spelled {
        sort: u16,
        literal: u16,
    },
    /// Has one child for each symbol of the production.
    Tree {
        production: u16,
        children: u32,
        /// Whether a rule has made a term of it before.
        translated: bool,
    },
    Slice {
        first: u32,
        len: u32,
    },
    Cons {
        head: Id,
        tail: Id,
    },
}

/// A phrase, token or list, between two byte offsets.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

/// The nodes of one source.
pub(super) struct Forest {
    pub nodes: Vec<Node>,
    pub children: Vec<Id>,
}

impl std::ops::Index<Id> for Forest {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id as usize]
    }
}

impl Forest {
    pub fn new() -> Self {
        let mut forest = Self { nodes: Vec::new(), children: Vec::new() };
        forest.add(Kind::Slice { first: 0, len: 0 }, 0, 0);
        forest
    }

    pub fn add(&mut self, kind: Kind, start: u32, end: u32) -> Id {
        self.nodes.push(Node { kind, start, end });
        (self.nodes.len() - 1) as Id
    }

    pub fn tree(&mut self, production: u16, children: &[Id], start: u32, end: u32) -> Id {
        let kind =
            Kind::Tree { production, children: self.children.len() as u32, translated: false };
        self.children.extend_from_slice(children);
        self.add(kind, start, end)
    }

    pub fn list(&mut self, elements: &[Id]) -> Id {
        let first = self.children.len() as u32;
        self.children.extend_from_slice(elements);
        self.slice(first, elements.len() as u32)
    }

    pub fn slice(&mut self, first: u32, len: u32) -> Id {
        if len == 0 {
            return NIL;
        }
        let start = self[self.child(first, 0)].start;
        let end = self[self.child(first, len - 1)].end;
        self.add(Kind::Slice { first, len }, start, end.max(start))
    }

    pub fn cons(&mut self, head: Id, tail: Id) -> Id {
        let end = self[head].end.max(self[tail].end);
        self.add(Kind::Cons { head, tail }, self[head].start, end)
    }

    pub fn child(&self, first: u32, index: u32) -> Id {
        self.children[(first + index) as usize]
    }

    /// The first element of a list and the others.
    pub fn uncons(&mut self, list: Id) -> Option<(Id, Id)> {
        match self[list].kind {
            Kind::Cons { head, tail } => Some((head, tail)),
            Kind::Slice { first, len } if len > 0 => {
                Some((self.child(first, 0), self.slice(first + 1, len - 1)))
            }
            _ => None,
        }
    }

    /// Where the elements of a list lie side by side, and how many they are.
    pub fn flatten(&mut self, list: Id) -> (u32, u32) {
        if let Kind::Slice { first, len } = self[list].kind {
            return (first, len);
        }
        let first = self.children.len();
        let mut rest = list;
        while let Some((head, tail)) = self.uncons(rest) {
            self.children.push(head);
            rest = tail;
        }
        (first as u32, (self.children.len() - first) as u32)
    }

    /// Pushes the nodes directly inside `id`, so that the first is popped first.
    pub fn push_parts(&self, grammar: &Grammar, id: Id, stack: &mut Vec<Id>) {
        let (first, len) = match self[id].kind {
            Kind::Tree { production, children, .. } => {
                (children as usize, grammar.production(production).symbols.len())
            }
            Kind::Slice { first, len } => (first as usize, len as usize),
            Kind::Cons { head, tail } => return stack.extend([tail, head]),
            Kind::Literal(_) | Kind::Lexeme(_) | Kind::Spelled { .. } => return,
        };
        stack.extend(self.children[first..first + len].iter().rev());
    }

    /// Whether a rule has made a term of this phrase before.
    pub fn was_translated(&self, id: Id) -> bool {
        matches!(self[id].kind, Kind::Tree { translated: true, .. })
    }

    pub fn mark_translated(&mut self, id: Id) {
        if let Kind::Tree { translated, .. } = &mut self.nodes[id as usize].kind {
            *translated = true;
        }
    }

    /// The sort of a phrase or token.
    pub fn sort(&self, grammar: &Grammar, id: Id) -> Option<u16> {
        match self[id].kind {
            Kind::Lexeme(sort) | Kind::Spelled { sort, .. } => Some(sort),
            Kind::Tree { production, .. } => Some(grammar.production(production).sort),
            Kind::Literal(_) | Kind::Slice { .. } | Kind::Cons { .. } => None,
        }
    }

    /// The text of a token, which is empty for any other node.
    pub fn token<'a>(&self, grammar: &Grammar, source: &'a str, id: Id) -> &'a str {
        let node = self[id];
        match node.kind {
            Kind::Literal(literal) | Kind::Spelled { literal, .. } => grammar.literal(literal),
            Kind::Lexeme(_) => &source[node.start as usize..node.end as usize],
            Kind::Tree { .. } | Kind::Slice { .. } | Kind::Cons { .. } => "",
        }
    }

    /// All tokens under a node, joined.
    pub fn text(&self, grammar: &Grammar, source: &str, id: Id) -> String {
        let mut text = String::new();
        let mut stack = Vec::new();
        let mut next = Some(id);
        while let Some(id) = next {
            text.push_str(self.token(grammar, source, id));
            self.push_parts(grammar, id, &mut stack);
            next = stack.pop();
        }
        text
    }
}
