//! Where an item has to be checked against a signature.
//!
//! A use finds its term by a path from the static form of the item. So in an expansion a name is
//! written once, and an unknown one is one error.

use super::repeats::Repeats;
use crate::ast::{
    Assertion, Block, Declaration, EntityKind, Form, Kind, Labels, Name, Param, Relation, Repeat,
    Role, Term,
};
use crate::tokens::Extent;

/// What to ask of `signature`.
pub enum Check {
    Term,
    Pattern,
    Type,
    /// An entity that is written where one of this kind belongs.
    Entity(EntityKind),
    LeftSide,
    DeadIfStrict(String),
}

pub struct Use {
    pub check: Check,
    /// As `signature::Node` follows it.
    pub path: Vec<u8>,
    /// What to underline.
    pub at: Extent,
}

/// Finds the uses in the items of one block. By default it finds all.
#[derive(Default)]
pub struct Uses {
    repeats: Option<Repeats>,
    /// The names whose own uses are not checked.
    borrowed: Vec<String>,
    path: Vec<usize>,
    found: Vec<Use>,
}

impl Uses {
    /// Leaves out a use that would only repeat the verdict on several earlier ones.
    pub fn sparing(borrowed: &[String]) -> Self {
        Self { repeats: Some(Repeats::default()), borrowed: borrowed.to_vec(), ..Self::default() }
    }

    pub fn in_declaration(&mut self, declaration: &Declaration) -> Vec<Use> {
        for (index, param) in declaration.params.iter().enumerate() {
            self.child(0, |uses| uses.term(index, &param.ty, None));
        }
        declaration.bound.iter().for_each(|bound| self.term(1, bound, None));
        if let Kind::Datatype { includes, .. } = &declaration.kind {
            self.child(2, |uses| uses.terms(None, includes));
        }
        std::mem::take(&mut self.found)
    }

    pub fn in_rule(&mut self, block: &Block, index: usize) -> Vec<Use> {
        let rule = &block.rules[index];
        if let Some(repeats) = &mut self.repeats {
            let own = block.declarations.iter().find(|own| own.name == rule.funcon);
            let gives_one = |param: &Param| matches!(param.ty.computes(), None | Some(Repeat::One));
            let is_plain = own.is_some_and(|own| own.params.iter().all(gives_one));
            repeats.lenient_for = (!is_plain).then(|| rule.funcon.text.clone());
        }
        if rule.listing.is_some() {
            self.add(Check::LeftSide, rule.funcon.at);
        }
        if let Some(message) = block.dead_if_strict.get(&index) {
            self.add(Check::DeadIfStrict(message.clone()), rule.at);
        }
        self.child(0, |uses| uses.terms(Some(&rule.funcon), &rule.args));
        self.term(1, &rule.target, None);
        rule.step.iter().for_each(|labels| self.labels(labels));
        for (index, premise) in (3..).zip(&rule.premises) {
            self.child(index, |uses| {
                uses.term(0, &premise.left, None);
                uses.term(1, &premise.right, None);
                if premise.relation == Relation::Steps {
                    uses.labels(&premise.labels);
                }
            });
        }
        std::mem::take(&mut self.found)
    }

    pub fn in_assertion(&mut self, assertion: &Assertion) -> Vec<Use> {
        self.repeats.iter_mut().for_each(|repeats| repeats.lenient_for = None);
        self.term(0, &assertion.formula.left, None);
        self.term(1, &assertion.formula.right, None);
        std::mem::take(&mut self.found)
    }

    pub fn in_template(&mut self, term: &Term) -> Vec<Use> {
        self.term(0, term, None);
        std::mem::take(&mut self.found)
    }

    fn child(&mut self, index: usize, visit: impl FnOnce(&mut Self)) {
        self.path.push(index);
        visit(self);
        self.path.pop();
    }

    fn add(&mut self, check: Check, at: Extent) {
        let mut path = Vec::new();
        for index in &self.path {
            path.extend(std::iter::repeat_n(u8::MAX, index / 255));
            path.extend(u8::try_from(index % 255));
        }
        self.found.push(Use { check, path, at });
    }

    /// Adds a use, unless enough with the same `key` have been.
    fn ask(&mut self, check: Check, at: Extent, key: impl FnOnce(&Repeats) -> String) {
        if self.repeats.as_mut().is_none_or(|repeats| repeats.admit(key(repeats))) {
            self.add(check, at);
        }
    }

    fn labels(&mut self, labels: &Labels) {
        self.path.push(2);
        for (group, mentions) in labels.groups().into_iter().enumerate() {
            self.path.push(group);
            for (index, mention) in mentions.iter().enumerate() {
                let (entity, flow) = (&mention.entity, mention.flow);
                self.child(index, |uses| {
                    uses.ask(Check::Entity(flow), entity.at, |repeats| {
                        format!("{flow:?} {}", repeats.key(&entity.text, &mention.args))
                    });
                    uses.terms(Some(entity), &mention.args);
                });
            }
            self.path.pop();
        }
        self.path.pop();
    }

    /// The children of the current node. If they are arguments, `callee` is the funcon or entity
    /// against whose parameters they are checked.
    fn terms(&mut self, callee: Option<&Name>, terms: &[Term]) {
        let call = callee.map(|callee| {
            self.repeats.as_mut().map_or(0, |repeats| repeats.call(&callee.text, terms))
        });
        terms.iter().enumerate().for_each(|(index, term)| self.term(index, term, call));
    }

    /// The child with this index. An argument has the number of its `call`.
    fn term(&mut self, index: usize, term: &Term, call: Option<usize>) {
        self.path.push(index);
        let check = match term.role {
            Role::Term => Some(Check::Term),
            Role::Pattern => Some(Check::Pattern),
            Role::Type => Some(Check::Type),
            Role::Copy => None,
        };
        let role = term.role;
        let fit = || call.map(|call| format!("at {index} of {call}")).unwrap_or_default();
        match (check, &term.form) {
            (_, Form::Apply(name)) if self.borrowed.contains(&name.text) => {}
            (Some(check), Form::Apply(name)) => self.ask(check, name.at, |repeats| {
                // A name without arguments may be a constant, which must fit its parameter.
                let fit = if term.parts.is_empty() { fit() } else { String::new() };
                format!("{role:?} {}{fit}", repeats.key(&name.text, &term.parts))
            }),
            (_, Form::Any(_)) if role != Role::Term => {}
            (_, Form::Variable(_) | Form::Slot(..) | Form::Hole(_)) => {}
            (_, Form::Typed | Form::Sequence | Form::Operator(_)) => {}
            (Some(check), literal) if call.is_some() => self.ask(check, term.at, |_| {
                format!("{role:?} {literal:?} of {} {}", term.parts.len(), fit())
            }),
            _ => {}
        }
        let callee = if let Form::Apply(name) = &term.form { Some(name) } else { None };
        self.terms(callee, &term.parts);
        self.path.pop();
    }
}
