//! The checks. They differ in how complete the table of signatures has to be.
//!
//! | Module | Needs | In a macro | In loaded text |
//! |---|---|---|---|
//! | this one | one block | on expansion | on loading |
//! | `signature`, at each of `uses` | the declarations that the block names | in rustc's constants | on loading |
//! | `gaps` | every declaration and rule | when the program asks | on loading |

mod dead;
pub mod gaps;
mod repeats;
mod rule;
mod scope;
pub mod signature;
pub mod uses;

use std::collections::HashMap;

use crate::ast::{Alias, Block, Bound, Declaration, Kind, Name, Repeat, Term};
use crate::errors::Errors;
use scope::Scope;

/// Resolves every meta-variable, and leaves a block that can be emitted.
pub fn block(block: &mut Block, errors: &mut Errors) {
    drop_duplicates(block, errors);
    break_alias_cycles(&mut block.aliases, errors);
    for index in 0..block.bounds.len() {
        let (earlier, rest) = block.bounds.split_at_mut(index);
        Scope::new(earlier, errors).ty(&mut rest[0].ty);
    }
    for declaration in &mut block.declarations {
        signature(declaration, &block.bounds, errors);
    }
    for rule in &mut block.rules {
        let own = block
            .declarations
            .iter()
            .find(|own| rule.listing.is_none() && own.name.text == rule.funcon.text);
        let mut scope = Scope::new(&block.bounds, errors);
        if let Some(own) = own {
            scope.advice = "name a parameter after it";
            named_params(own, scope.errors);
        }
        rule::rule(rule, own.is_some_and(|own| matches!(own.kind, Kind::Abbreviation)), scope);
    }
    dead::rules(block, errors);
    for assertion in &mut block.assertions {
        let mut scope = Scope::new(&block.bounds, errors);
        scope.quantifies = true;
        scope.term(&mut assertion.formula.left);
        scope.term(&mut assertion.formula.right);
        assertion.variables = scope.variables;
    }
}

/// Checks a term that stands outside any rule, and so has no meta-variables.
pub fn closed(term: &mut Term, advice: &'static str, errors: &mut Errors) {
    let mut scope = Scope::new(&[], errors);
    scope.advice = advice;
    scope.term(term);
}

fn signature(declaration: &mut Declaration, bounds: &[Bound], errors: &mut Errors) {
    let Declaration { params, bound, kind, .. } = declaration;
    let mut scope = Scope::new(bounds, errors);
    scope.opaque = params.iter().filter_map(|param| param.variable.clone()).collect();
    params.iter_mut().for_each(|param| scope.ty(&mut param.ty));
    if matches!(kind, Kind::Datatype { .. } | Kind::Type(_) | Kind::Abbreviation) {
        scope.bind_params(params);
    }
    bound.iter_mut().for_each(|bound| scope.ty(bound));
    if let Kind::Datatype { constructors, includes } = kind {
        includes.iter_mut().for_each(|ty| scope.ty(ty));
        for constructor in constructors {
            scope.opaque =
                constructor.params.iter().filter_map(|param| param.variable.clone()).collect();
            constructor.params.iter_mut().for_each(|param| scope.ty(&mut param.ty));
        }
    }
}

/// The parameters of a declaration with a `~>` are its patterns, so each must match all
/// that its type allows.
fn named_params(declaration: &Declaration, errors: &mut Errors) {
    for (index, param) in declaration.params.iter().enumerate() {
        let Some(variable) = &param.variable else {
            continue;
        };
        let count = param.ty.count();
        if variable.repeat == Repeat::One && count != Repeat::One {
            let message = format!(
                "`{variable}` stands for one term, but its type for a sequence; write `{variable}{}`",
                count.suffix()
            );
            errors.add(param.at, message);
        } else if declaration.params[..index]
            .iter()
            .any(|earlier| earlier.variable == param.variable)
        {
            errors.add(param.at, format!("two parameters are named `{variable}`; rename one"));
        }
    }
}

/// Keeps the first declaration of each name, so that rustc does not report the second too.
fn drop_duplicates(block: &mut Block, errors: &mut Errors) {
    let mut seen = HashMap::<String, Name>::new();
    let mut is_first = |name: &Name| {
        let Some(first) = seen.get(&name.item()) else {
            return seen.insert(name.item(), name.clone()).is_none();
        };
        let (early, late) =
            if first.at.first.start <= name.at.first.start { (first, name) } else { (name, first) };
        let line = early.at.first.start.line;
        errors.add(
            late.at,
            if first.text == name.text {
                format!("`{}` is already declared, on line {line}", name.text)
            } else {
                format!(
                    "`{}` and `{}` on line {line} would both be the Rust item `{}`; rename one",
                    late.text,
                    early.text,
                    name.item()
                )
            },
        );
        false
    };
    let mut dropped = Vec::new();
    block.declarations.retain_mut(|declaration| {
        let keep = is_first(&declaration.name);
        if !keep {
            dropped.push(declaration.name.at.first.start);
        } else if let Kind::Datatype { constructors, .. } = &mut declaration.kind {
            constructors.retain(|constructor| is_first(&constructor.name));
        }
        keep
    });
    block.aliases.retain(|alias| is_first(&alias.name));
    block.rules.retain(|rule| rule.listing.is_some() || !dropped.contains(&rule.at.first.start));
}

fn break_alias_cycles(aliases: &mut [Alias], errors: &mut Errors) {
    for index in 0..aliases.len() {
        let target_of =
            |name: &Name| aliases.iter().find(|alias| alias.name == *name)?.target.as_ref();
        let Alias { name, target, .. } = &aliases[index];
        let mut chain =
            std::iter::successors(target.as_ref(), |name| target_of(name)).take(aliases.len());
        if chain.any(|reached| reached == name) {
            errors.add(
                name.at,
                format!(
                    "the alias `{}` stands for itself; end it at a funcon, type or entity",
                    name.text
                ),
            );
            aliases[index].target = None;
        }
    }
}
