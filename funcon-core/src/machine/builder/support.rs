//! What a closure must capture to be turned back into the whole of its term.
//!
//! That term has the environment in it, which the code never builds. The *support* of a variable
//! is a few variables from which, with what is known, its value can be rebuilt.

use std::rc::Rc;

use super::{Builder, Path};
use crate::machine::ir::{OpKind, Var};
use crate::machine::knowledge::{Abstraction, Item, Known};
use crate::machine::primitive::Primitive;
use crate::term::Symbol;

/// A value with a larger support is built, and supports itself.
const FOR_A_VALUE: usize = 4;
/// An environment with a larger support has it bundled in one node, so that the closures of a
/// long chain of scopes take linear space.
const FOR_AN_ENVIRONMENT: usize = 12;

impl Builder {
    /// The support of an abstraction's environment and body.
    pub fn support_of_parts(&mut self, abstraction: &Abstraction) -> Vec<Var> {
        let mut parts = Vec::from_iter(abstraction.environment);
        self.out.knowledge.each_variable(Item::Lazy(abstraction.body), &mut |var| parts.push(var));
        self.support_of_all(parts)
    }

    fn support_of_all(&mut self, parts: impl IntoIterator<Item = Var>) -> Vec<Var> {
        let mut all = Vec::new();
        for part in parts {
            all.extend(crate::deep(|| self.support(part)).iter());
        }
        all.sort_unstable();
        all.dedup();
        all
    }

    fn support(&mut self, var: Var) -> Rc<[Var]> {
        if let Some(known) = self.supports.as_ref().and_then(|supports| supports.get(&var)) {
            return Rc::clone(known);
        }
        let or_itself = |all: Vec<Var>| if all.len() > FOR_A_VALUE { vec![var] } else { all };
        let support: Rc<[Var]> = match self.info(var).known.clone() {
            Known::Constant(_) => Vec::new(),
            Known::Forward(forward) => vec![forward.variable],
            Known::Map(map) => {
                self.support_of_all(map.entries.values().flatten().copied().chain(map.rest))
            }
            Known::Data(_, items) => {
                or_itself(self.support_of_all(items.iter().filter_map(|item| item.var())))
            }
            Known::Abstraction(abstraction) => or_itself(self.support_of_parts(&abstraction)),
            _ => vec![var],
        }
        .into();
        self.supports.iter_mut().for_each(|all| drop(all.insert(var, Rc::clone(&support))));
        support
    }

    /// Gives the result of `map-override` the support of its operands, if supports are wanted.
    pub(super) fn support_override(&mut self, path: Path, result: Var, operands: [Var; 2]) {
        if self.supports.is_none() {
            return;
        }
        let mut support = self.support_of_all(operands);
        if support.len() > FOR_AN_ENVIRONMENT {
            let build = OpKind::Primitive(Primitive::Build(Symbol::INTERNAL));
            let bundle = self.op(path, build, &support, None);
            support = vec![self.learn(bundle, Known::Bundle(support.into()))];
        }
        self.supports.iter_mut().for_each(|all| drop(all.insert(result, support[..].into())));
    }
}
