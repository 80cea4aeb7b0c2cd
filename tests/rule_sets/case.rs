//! A rule set, and what a host does with it.

use std::fmt;

use crate::rules::{Declaration, Funcon};
use crate::tree::{Tree, joined};

#[derive(Clone, PartialEq)]
pub struct Case {
    pub declarations: Vec<Declaration>,
    /// Each has a `Runner` of its own.
    pub sessions: Vec<Vec<Action>>,
}

/// In its terms, `host-result` stands for the last value that a run gave, and `host-kept` for the
/// last that `Keep` took.
#[derive(Clone, PartialEq)]
pub enum Action {
    /// Replaces what is left of an input entity.
    Input(&'static str, Vec<Tree>),
    /// Runs one `Program` with each given value, or once with none.
    Run(Tree, Vec<Tree>),
    /// Takes the value of a mutable entity.
    Keep(&'static str),
    /// Allocates enough unreachable variables for a collection.
    Churn,
}

impl Case {
    /// The text to load.
    pub fn rules(&self) -> String {
        joined(&self.declarations, "")
    }

    pub fn funcons(&mut self) -> impl Iterator<Item = &mut Funcon> {
        self.declarations.iter_mut().filter_map(Declaration::funcon)
    }

    /// The trees of the sessions, and then those of the rules.
    pub fn trees(&mut self) -> impl Iterator<Item = &mut Tree> {
        let actions = self.sessions.iter_mut().flatten().flat_map(|action| match action {
            Action::Input(_, values) => values.iter_mut().collect(),
            Action::Run(term, givens) => [term].into_iter().chain(givens).collect(),
            Action::Keep(_) | Action::Churn => Vec::new(),
        });
        let funcons = self.declarations.iter_mut().filter_map(Declaration::funcon);
        actions.chain(funcons.flat_map(Funcon::trees))
    }

    /// Drops what stands on a line of `rules`, counting from 1.
    pub fn drop_line(&mut self, mut line: usize) {
        for (index, declaration) in self.declarations.iter_mut().enumerate() {
            let rules = declaration.funcon().map(|funcon| &mut funcon.rules);
            match rules {
                _ if line <= 1 => return drop(self.declarations.remove(index)),
                Some(rules) if line - 2 < rules.len() => return drop(rules.remove(line - 2)),
                _ => line -= 1 + rules.map_or(0, |rules| rules.len()),
            }
        }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rules())?;
        self.sessions.iter().flatten().try_for_each(|action| writeln!(f, "> {action}"))
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(entity, values) => write!(f, "{entity}: {}", joined(values, ", ")),
            Self::Run(term, givens) if givens.is_empty() => write!(f, "run {term}"),
            Self::Run(term, givens) => write!(f, "run {term}  given {}", joined(givens, ", then ")),
            Self::Keep(entity) => write!(f, "keep the value of {entity}"),
            Self::Churn => f.write_str("allocate until a collection"),
        }
    }
}
