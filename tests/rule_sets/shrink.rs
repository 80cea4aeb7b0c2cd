//! Making a failing case small.

use std::collections::BTreeSet;

use crate::case::{Action, Case};
use crate::compare::{Failure, Kind, Verdict, compare};
use crate::rules::{Declaration, Formula, Relation, Rule, names};
use crate::tree::{Form, Tree, joined};

/// Gives the smaller cases that differ from a case at one index, or `None` past the last index.
type Pass = fn(&Case, usize) -> Option<Vec<Case>>;

const PASSES: [Pass; 7] = [actions, trees, declarations, rules, premises, entities, parameters];

/// Shrinks a case of one session until no single change keeps the failure.
pub fn shrink(mut case: Case, mut failure: Failure) -> (Case, Failure) {
    let mut tried = BTreeSet::new();
    let mut attempt = |candidate: Case, failure: &mut Failure| {
        if failure.kind == Kind::Hang || !tried.insert(candidate.to_string()) {
            return None;
        }
        match compare(&candidate).ok()?.pop()? {
            Verdict::Failed(again) if again.kind.may_follow(failure.kind) => *failure = again,
            _ => return None,
        }
        Some(candidate)
    };
    loop {
        let before = case.clone();
        for pass in PASSES {
            case = attempt(without_unused(&case), &mut failure).unwrap_or(case);
            let mut index = 0;
            while let Some(candidates) = pass(&case, index) {
                match candidates.into_iter().find_map(|smaller| attempt(smaller, &mut failure)) {
                    Some(smaller) => case = smaller,
                    None => index += 1,
                }
            }
        }
        if case == before {
            return (case, failure);
        }
    }
}

fn without_unused(case: &Case) -> Case {
    let mut text = joined(&case.sessions.concat(), " ");
    let mut unused: Vec<_> = case.declarations.iter().collect();
    loop {
        let is_used = |d: &mut &Declaration| names(&text).any(|name| d.names().contains(&name));
        let used: Vec<_> = unused.extract_if(.., is_used).collect();
        if used.is_empty() {
            let mut smaller = case.clone();
            smaller.declarations.retain(|declaration| !unused.contains(&declaration));
            return smaller;
        }
        text = joined(&used, "");
    }
}

/// Removes the item at `index`, counting through all of `lists`.
fn remove<'a, T: 'a>(lists: impl Iterator<Item = &'a mut Vec<T>>, mut index: usize) -> Option<T> {
    for list in lists {
        match index.checked_sub(list.len()) {
            Some(further) => index = further,
            None => return Some(list.remove(index)),
        }
    }
    None
}

fn edited<T>(case: &Case, edit: impl FnOnce(&mut Case) -> Option<T>) -> Option<Vec<Case>> {
    let mut smaller = case.clone();
    edit(&mut smaller).map(|_| vec![smaller])
}

fn all_rules(case: &mut Case) -> impl Iterator<Item = &mut Rule> {
    case.funcons().flat_map(|funcon| &mut funcon.rules)
}

/// Drops an action, an input value or a given value.
fn actions(case: &Case, index: usize) -> Option<Vec<Case>> {
    edited(case, |case| {
        let Some(index) = index.checked_sub(case.sessions[0].len()) else {
            return remove(case.sessions.iter_mut(), index).map(drop);
        };
        let lists = case.sessions[0].iter_mut().filter_map(|action| match action {
            Action::Input(_, values) | Action::Run(_, values) => Some(values),
            _ => None,
        });
        remove(lists, index).map(drop)
    })
}

fn declarations(case: &Case, index: usize) -> Option<Vec<Case>> {
    edited(case, |case| remove([&mut case.declarations].into_iter(), index))
}

fn rules(case: &Case, index: usize) -> Option<Vec<Case>> {
    edited(case, |case| remove(case.funcons().map(|funcon| &mut funcon.rules), index))
}

fn premises(case: &Case, index: usize) -> Option<Vec<Case>> {
    edited(case, |case| remove(all_rules(case).map(|rule| &mut rule.premises), index))
}

fn entities(case: &Case, index: usize) -> Option<Vec<Case>> {
    edited(case, |case| {
        remove(all_rules(case).flat_map(Rule::formulas).flat_map(Formula::mentions), index)
    })
}

/// Drops one parameter of a funcon, and that argument of each application.
fn parameters(case: &Case, index: usize) -> Option<Vec<Case>> {
    edited(case, |case| {
        let places =
            case.funcons().flat_map(|f| (0..f.params.len()).map(|at| (f.name.clone(), at)));
        let (name, at) = { places }.nth(index)?;
        for tree in case.trees() {
            tree.each(&mut |node| {
                if node.name() == Some(&name) && at < node.parts.len() {
                    node.parts.remove(at);
                }
            });
        }
        remove(case.funcons().map(|funcon| &mut funcon.params), index)
    })
}

/// Replaces a node by a constant, by something inside it, or by itself with a part less.
fn trees(case: &Case, index: usize) -> Option<Vec<Case>> {
    let mut scratch = case.clone();
    let node = Tree::node(scratch.trees(), index)?.clone();
    let mut smaller = Vec::new();
    if !node.parts.is_empty() || node.name().is_some_and(|name| name != "null-value") {
        smaller.extend(["0", "null-value"].map(Tree::read));
    }
    if matches!(&node.form, Form::Literal(text) if text.parse::<u8>().is_ok_and(|n| n > 1)) {
        smaller.extend(["0", "1"].map(Tree::read));
    }
    smaller.extend(node.parts.iter().cloned());
    smaller.extend(node.parts.iter().flat_map(|part| part.parts.iter().cloned()));
    // An effect only replaces one of its kind, or it could bring a fault of its own.
    let text = node.to_string();
    let effects = [("fail", &["send-", "count-", "throw", "bound"][..]), ("print(0)", &["print("])];
    let fitting = effects.iter().filter(|(_, signs)| signs.iter().any(|sign| text.contains(sign)));
    smaller.extend(fitting.map(|(effect, _)| Tree::read(effect)));
    smaller.extend((node.size() > 1).then(|| Tree::read("true")));
    if matches!(node.form, Form::Apply(_) | Form::Brackets(..)) {
        smaller.extend((0..node.parts.len()).map(|at| {
            let mut shorter = node.clone();
            shorter.parts.remove(at);
            shorter
        }));
    }
    let replace = |tree| {
        let mut case = case.clone();
        *Tree::node(case.trees(), index)? = tree;
        keeps_its_frame(&mut case).then_some(case)
    };
    Some(smaller.into_iter().filter_map(replace).collect())
}

/// Whether each rule is still one of its own funcon, and each type test still has its type.
fn keeps_its_frame(case: &mut Case) -> bool {
    let has_type = |premise: &Formula| {
        premise.relation != Relation::HasType || matches!(premise.left.form, Form::Typed(_))
    };
    case.funcons().all(|funcon| {
        let is_own = |rule: &Rule| rule.conclusion.left.name() == Some(&funcon.name);
        funcon.rules.iter().all(|rule| is_own(rule) && rule.premises.iter().all(has_type))
    })
}
