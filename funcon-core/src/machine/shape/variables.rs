//! Where the meta-variables of a rule come from, and where they are used.

use std::collections::BTreeMap;

use crate::rules::{Definition, Entity, Operand, Pattern, Premise, Rule, instantiate};
use crate::term::{Symbol, Term};

pub(super) fn mentions(term: &Term, variable: usize) -> bool {
    match term.as_meta_variable() {
        Some((index, _)) => index == variable,
        None => term.is_open() && term.args().any(|arg| mentions(arg, variable)),
    }
}

/// The patterns directly inside a pattern.
fn parts(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Bind { .. } | Pattern::Equal(_) => Vec::new(),
        Pattern::Apply(_, args) => args.iter().collect(),
        Pattern::Datatype(id, args) => std::iter::once(&**id).chain(args).collect(),
        Pattern::Abstraction(inner) | Pattern::Typed(inner, _) => vec![inner],
    }
}

/// Every pattern of a rule, at any depth.
fn patterns(rule: &Rule) -> Vec<&Pattern> {
    let mut all: Vec<&Pattern> = rule.args.iter().collect();
    all.extend(rule.reads.iter().flat_map(|read| &read.1));
    for premise in &rule.premises {
        match premise {
            Premise::Rewrites(_, patterns) => all.extend(patterns),
            Premise::Steps(step) => {
                all.extend(step.expects.iter().flat_map(|e| &e.1).chain(&step.target))
            }
            Premise::Equal(..) | Premise::HasType(..) => {}
        }
    }
    let mut next = 0;
    while let Some(&pattern) = all.get(next) {
        all.extend(parts(pattern));
        next += 1;
    }
    all
}

/// Every term that a rule evaluates in order to apply.
fn operands(rule: &Rule) -> Vec<&Operand> {
    let mut all: Vec<&Operand> = rule.writes.iter().map(|write| &write.1).collect();
    for premise in &rule.premises {
        match premise {
            Premise::Rewrites(term, _) => all.push(term),
            Premise::Equal(left, right, _) | Premise::HasType(left, right) => {
                all.extend([left, right])
            }
            Premise::Steps(step) => all.extend(step.gives.iter().map(|given| &given.1)),
        }
    }
    all.extend(patterns(rule).into_iter().filter_map(|pattern| match pattern {
        Pattern::Bind { ty, .. } => ty.as_ref(),
        Pattern::Equal(operand) | Pattern::Typed(_, operand) => Some(operand),
        _ => None,
    }));
    all
}

/// Whether the rule's applying depends on what the meta-variable stands for, beyond its own pattern.
pub(super) fn is_examined(rule: &Rule, variable: usize) -> bool {
    patterns(rule).iter().filter(|pattern| pattern.variable() == Some(variable)).count() > 1
        || operands(rule).iter().any(|operand| mentions(&operand.template, variable))
}

/// False only if the meta-variable stands for values.
pub(super) fn may_be_computation(rule: &Rule, funcon: &Definition, variable: usize) -> bool {
    let is_it = |pattern: &Pattern| pattern.is_plain() && pattern.variable() == Some(variable);
    let is_body = |pattern: &&Pattern| matches!(pattern, Pattern::Abstraction(body) if is_it(body));
    !funcon.is_strict() && rule.args.iter().any(is_it) || patterns(rule).iter().any(is_body)
}

/// The contextual entities that a rule gives its step. Each meta-variable is replaced by a term
/// that says where it is bound, so two rules with equal results give equal values.
pub(super) fn context(rule: &Rule) -> BTreeMap<Entity, Term> {
    fn locate(patterns: &[&Pattern], within: &Term, origins: &mut [Option<Term>]) {
        let layout = Term::list(patterns.iter().map(|pattern| (pattern.repeat() as u8).into()));
        for (index, pattern) in patterns.iter().enumerate() {
            let here = Term::tuple([within.clone(), layout.clone(), index.into()]);
            let has_identifier = matches!(pattern, Pattern::Datatype(..));
            if let Some(variable) = pattern.variable() {
                origins[variable].get_or_insert_with(|| here.clone());
            }
            locate(&parts(pattern), &Term::tuple([here, has_identifier.into()]), origins);
        }
    }
    let located = |operand: &Operand, origins: &[Option<Term>]| {
        // No rule can write this head, so an origin equals nothing but an origin.
        let origin = &mut |variable: usize| Term::apply(Symbol::TAGGED, origins[variable].clone());
        instantiate(&operand.template, origin, None)
    };
    let mut origins = vec![None; rule.source.variables.len()];
    locate(&Vec::from_iter(&rule.args), &Term::null(), &mut origins);
    for (entity, patterns) in &rule.reads {
        locate(&Vec::from_iter(patterns), &entity.index().into(), &mut origins);
    }
    for premise in &rule.premises {
        if let Premise::Rewrites(term, patterns) = premise {
            let within = Term::list([located(term, &origins)]);
            locate(&Vec::from_iter(patterns), &within, &mut origins);
        }
    }
    let gives = rule.transitions().flat_map(|step| &step.gives);
    gives.map(|(entity, value)| (*entity, located(value, &origins))).collect()
}
