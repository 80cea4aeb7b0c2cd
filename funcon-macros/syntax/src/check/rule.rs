//! The flow of values through a rule: from its left side, through its premises in
//! order, to its right side.

use super::scope::{Scope, collect_variables};
use crate::ast::{EntityKind, Form, Formula, Labels, Mention, Relation, Rule, Term};
use crate::errors::Errors;
use crate::parse::entity_in_rewrite;

/// How many premises one may be moved past.
const MOST_PASSED: usize = 32;

/// `defines_type` is for the rule of a `Type t ~> ...`, whose right side is a type.
pub fn rule(rule: &mut Rule, defines_type: bool, mut scope: Scope) {
    let known_errors = scope.errors.count();
    // A misspelt arrow may have been misread.
    if !rule.faulty {
        entities(rule, scope.errors);
    }
    let mut no_labels = Labels::default();
    let Labels { context, before, arrow, after } = rule.step.as_mut().unwrap_or(&mut no_labels);
    let (received, sent): (Vec<_>, Vec<_>) = arrow.iter_mut().partition(|label| {
        is_received(label, &rule.premises, &rule.args, [context, before], &rule.target)
    });

    let mut patterns: Vec<_> = rule.args.iter_mut().collect();
    patterns.extend(args(context).chain(args(before)).chain(args(received)));
    patterns.iter().for_each(|pattern| collect_variables(pattern, &mut scope.bound_later));
    for premise in &mut rule.premises {
        outputs(premise).for_each(|pattern| collect_variables(pattern, &mut scope.bound_later));
    }

    patterns.into_iter().for_each(|pattern| scope.pattern(pattern));
    rule.premises.iter_mut().for_each(|formula| premise(formula, &mut scope));
    args(sent).chain(args(after)).for_each(|term| scope.term(term));
    rule.can_match = !rule.faulty && scope.errors.count() == known_errors;
    if defines_type {
        scope.ty(&mut rule.target);
    } else {
        scope.term(&mut rule.target);
    }
    rule.faulty |= scope.errors.count() > known_errors;
    rule.variables = scope.variables;
}

/// The premises of CBS have no order. This puts each after those that bind what it uses, and
/// otherwise moves none; nor does a step pass another, since steps compose.
pub fn order_premises(rule: &mut Rule) {
    let mut bound = Vec::new();
    let labels = rule.step.iter().flat_map(|step| {
        let input = step.arrow.iter().filter(|label| label.flow == EntityKind::Input);
        step.context.iter().chain(&step.before).chain(input)
    });
    let left = rule.args.iter().chain(labels.flat_map(|mention| &mention.args));
    left.for_each(|pattern| collect_variables(pattern, &mut bound));
    for settled in 0..rule.premises.len() {
        let rest = &mut rule.premises[settled..];
        let first_step = rest.iter().position(|premise| premise.relation == Relation::Steps);
        let is_ready = |(index, premise): (usize, &Formula)| {
            let Formula { left, relation, labels, right, .. } = premise;
            let given = labels.context.iter().chain(&labels.before).flat_map(|given| &given.args);
            let compared = matches!(relation, Relation::Equal | Relation::Unequal).then_some(right);
            let mut used = Vec::new();
            given.chain([left]).chain(compared).for_each(|term| collect_variables(term, &mut used));
            (*relation != Relation::Steps || first_step == Some(index))
                && used.iter().all(|variable| bound.contains(variable))
        };
        let Some(ready) = rest.iter().enumerate().take(MOST_PASSED).position(is_ready) else {
            return;
        };
        rest[..=ready].rotate_right(1);
        outputs(&mut rest[0]).for_each(|pattern| collect_variables(pattern, &mut bound));
    }
}

fn args<'a>(
    mentions: impl IntoIterator<Item = &'a mut Mention>,
) -> impl Iterator<Item = &'a mut Term> {
    mentions.into_iter().flat_map(|mention| &mut mention.args)
}

/// Whether a label on a conclusion's arrow is matched rather than built. Input is. So is
/// the signal of an axiom like `hole --plug-signal(V)-> V`, which a premise further out
/// supplies: nothing else binds its meta-variable, and the right side uses it.
fn is_received(
    label: &Mention,
    premises: &[Formula],
    args: &[Term],
    entities: [&[Mention]; 2],
    target: &Term,
) -> bool {
    let (mut own, mut bound) = (Vec::new(), Vec::new());
    label.args.iter().for_each(|arg| collect_variables(arg, &mut own));
    let left = args.iter().chain(entities.into_iter().flatten().flat_map(|mention| &mention.args));
    left.for_each(|arg| collect_variables(arg, &mut bound));
    let is_used = |stem: &str| {
        target.contains(&|term| matches!(&term.form, Form::Variable(used) if used.stem == stem))
    };
    let is_supplied = own.iter().any(|variable| {
        bound.iter().all(|other| other.stem != variable.stem) && is_used(&variable.stem)
    });
    label.flow == EntityKind::Input
        || label.flow == EntityKind::Control && premises.is_empty() && is_supplied
}

/// The patterns of a premise.
fn outputs(premise: &mut Formula) -> impl Iterator<Item = &mut Term> {
    let matches = matches!(premise.relation, Relation::Rewrites | Relation::Steps);
    args(&mut premise.labels.arrow)
        .chain(matches.then_some(&mut premise.right))
        .chain(args(&mut premise.labels.after))
}

fn premise(premise: &mut Formula, scope: &mut Scope) {
    args(&mut premise.labels.context).for_each(|term| scope.term(term));
    scope.term(&mut premise.left);
    args(&mut premise.labels.before).for_each(|term| scope.term(term));
    match premise.relation {
        Relation::Equal | Relation::Unequal => scope.term(&mut premise.right),
        Relation::HasType => scope.ty(&mut premise.right),
        Relation::Rewrites | Relation::Steps => {}
    }
    outputs(premise).for_each(|pattern| scope.pattern(pattern));
}

/// Only steps touch entities, and a step names each once in a place.
fn entities(rule: &Rule, errors: &mut Errors) {
    let step = rule.premises.iter().find(|premise| premise.relation == Relation::Steps);
    if let (None, Some(step)) = (&rule.step, step) {
        errors.add(
            step.sign,
            "a rewrite cannot depend on a step; write `--->` in the conclusion, or `~>` here",
        );
    }
    for premise in rule.premises.iter().filter(|premise| premise.relation != Relation::Steps) {
        if let Some(mention) = premise.labels.all().next() {
            errors.keep::<()>(Err(entity_in_rewrite(&mention.entity)));
        }
    }
    let labels = rule.premises.iter().map(|premise| &premise.labels).chain(&rule.step);
    for group in labels.flat_map(Labels::groups) {
        for (index, Mention { entity, .. }) in group.iter().enumerate() {
            if group[..index].iter().any(|earlier| earlier.entity.text == entity.text) {
                errors.add(
                    entity.at,
                    format!("`{}` is mentioned twice here; remove one", entity.text),
                );
            }
        }
    }
}
