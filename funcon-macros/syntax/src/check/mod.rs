//! The checks. They differ in how complete the table of signatures has to be.
//!
//! | Module | Needs | In a macro | In loaded text |
//! |---|---|---|---|
//! | this one | one block | on expansion | on loading |
//! | `signature`, at each of `uses` | the declarations that the block names | in rustc's constants | on loading |
//! | `gaps` | every declaration and rule | when the program asks | on loading |

mod dead;
pub mod gaps;
mod names;
mod repeats;
mod rule;
mod scope;
pub mod signature;
mod undefined_types;
pub mod uses;

use std::collections::HashMap;

use crate::ast::{Block, Bound, Declaration, Form, Kind, Repeat, Term};
use crate::cbs::File;
use crate::errors::Errors;
use names::Declared;
use scope::Scope;

/// How many terms the bounds of other meta-variables may add to a bound in a file.
const MAX_GROWTH: usize = 256;

/// Resolves every meta-variable, and leaves a block that can be emitted.
pub fn block(block: &mut Block, errors: &mut Errors) {
    Declared::default().drop_duplicates(block, errors);
    resolve(block, None, errors);
}

/// The same for the files of a specification, which share their names. `paths` are theirs.
pub fn files(files: &mut [File], paths: &[&str], errors: &mut Errors) {
    undefined_types::widen(files);
    let mut declared = Declared::in_files(paths);
    for File { block, chapter, .. } in files {
        declared.drop_duplicates(block, errors);
        block.rules.sort_by_key(|rule| rule.otherwise);
        block.rules.iter_mut().for_each(rule::order_premises);
        resolve(block, Some(MAX_GROWTH), errors);
        for function in &mut chapter.functions {
            Scope::new(&block.bounds, errors).ty(&mut function.result);
        }
        for target in chapter.translations.iter_mut().flat_map(|rule| &mut rule.target) {
            closed(target, "a phrase becomes a term through `f[[ X ]]` or `\\\"X\\\"`", errors);
        }
    }
}

fn resolve(block: &mut Block, growth: Option<usize>, errors: &mut Errors) {
    names::break_alias_cycles(&mut block.aliases, errors);
    for index in 0..block.bounds.len() {
        let (earlier, rest) = block.bounds.split_at_mut(index);
        let (size, ty) = (rest[0].ty.size(), &mut rest[0].ty);
        Scope::new(earlier, errors).ty(ty);
        if growth.is_some_and(|most| ty.size() > size + most) {
            errors.add(ty.at, "this bound is too large; name a part of it with a `Type`");
            *ty = Term::leaf(Form::Any(Repeat::One), ty.at);
        }
    }
    for declaration in &mut block.declarations {
        signature(declaration, &block.bounds, errors);
    }
    let declared: HashMap<_, _> = block
        .declarations
        .iter()
        .filter(|own| !own.is_entity())
        .map(|own| (&own.name.text, own))
        .collect();
    for rule in &mut block.rules {
        let own = declared.get(&rule.funcon.text).filter(|_| rule.listing.is_none());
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
