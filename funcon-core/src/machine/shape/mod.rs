//! Which funcons the machine may run, and how.
//!
//! The stepper tries all of a funcon's rules again after each step of an argument. The machine
//! picks a rule once, and runs the argument to its end. [`Shape::of`] says how to do that, or
//! names the [`Condition`] without which the two would differ. The funcon is then *declined*, and
//! each of its applications goes to the stepper.

mod condition;
mod recursion;
mod rivals;
mod role;
#[cfg(test)]
mod tests;
mod variables;

use self::condition::{Condition, require};
pub(super) use self::recursion::WALKED;
pub(super) use self::rivals::splits;
pub(super) use self::role::{Role, stepped};
use crate::rules::data::Repeat;
use crate::rules::{Definition, Entity, Pattern, Rule};
use crate::stepper::{constant, types};
use crate::term::{Symbol, Term};

/// How the machine runs a funcon.
pub(super) struct Shape {
    /// One for each rule.
    pub(super) roles: Vec<Role>,
    /// The signals that its step premises mention.
    pub(super) watched: Vec<Entity>,
    /// Whether a later rule could apply where a congruence rule's argument is stuck.
    pub(super) has_rival: bool,
    /// Whether the congruence is followed only by `f(.., V, ..) ~> V`, so that its argument is
    /// in tail position.
    pub(super) is_transparent: bool,
    /// For a loop, the arguments that it passes on unchanged. A loop is a funcon that applies
    /// itself to the computations that it was given.
    pub(super) invariant: Option<Vec<bool>>,
    /// Whether it looks only at its first few arguments, and hands the rest to itself.
    pub(super) walks: bool,
    /// The number of nodes in the targets of its rules.
    pub(super) size: usize,
}

impl Shape {
    pub(super) fn of(funcon: &Definition) -> Result<Self, Condition> {
        require(keeps_modes(funcon), Condition::ArgumentsKeepTheirModes)?;
        let roles = funcon.rules.iter().map(|rule| Role::of(rule, funcon));
        let roles = roles.collect::<Result<Vec<_>, _>>()?;
        let with = |wanted: Role| {
            funcon.rules.iter().zip(&roles).filter(move |r| *r.1 == wanted).map(|r| r.0)
        };
        let steps = || funcon.rules.iter().flat_map(Rule::transitions);
        let mut watched: Vec<Entity> =
            steps().flat_map(|step| &step.expects).map(|e| e.0).collect();
        watched.sort_unstable();
        watched.dedup();
        let mut congruences = with(Role::Congruence);
        let only_congruence = congruences.next().filter(|_| congruences.next().is_none());
        if !watched.is_empty() {
            check_handlers(funcon, only_congruence.ok_or(Condition::OneCongruence)?)?;
        }
        Ok(Self {
            has_rival: rivals::any(funcon, &roles, !watched.is_empty())?,
            is_transparent: only_congruence
                .is_some_and(|congruence| is_transparent(funcon, congruence, with(Role::Leaf))),
            invariant: recursion::invariant(funcon, with(Role::Leaf)),
            walks: recursion::walks(funcon),
            size: funcon.rules.iter().map(|rule| 2 + rule.target.size()).sum(),
            roles,
            watched,
        })
    }
}

fn keeps_modes(funcon: &Definition) -> bool {
    let varying = || funcon.decl.params.iter().skip_while(|param| param.repeat == Repeat::One);
    let mut from_lazy = varying().skip(1).skip_while(|param| param.computes.is_none());
    funcon.is_strict()
        || varying().skip(1).all(|param| param.repeat == Repeat::One)
            && from_lazy.all(|param| param.computes.is_some())
}

/// The machine runs the argument once, as the congruence says, for all the rules that step it.
fn check_handlers(funcon: &Definition, congruence: &Rule) -> Result<(), Condition> {
    let layout = |rule: &Rule| {
        let repeats: Vec<Repeat> = rule.args.iter().map(Pattern::repeat).collect();
        (repeats, role::stepped_pattern(rule))
    };
    let sequences = congruence.args.iter().filter(|arg| arg.repeat() != Repeat::One);
    require(sequences.count() <= 1, Condition::OneCongruence)?;
    for rule in funcon.rules.iter().filter(|rule| rule.transitions().next().is_some()) {
        require(layout(rule) == layout(congruence), Condition::OneCongruence)?;
        require(variables::context(rule) == variables::context(congruence), Condition::OneContext)?;
    }
    Ok(())
}

/// Whether the only leaf rule for so many arguments takes whatever the congruence did, and gives
/// the value of the argument that was stepped.
fn is_transparent<'a>(
    funcon: &Definition,
    congruence: &Rule,
    leaves: impl Iterator<Item = &'a Rule>,
) -> bool {
    let is_fixed = |rule: &Rule| rule.args.iter().all(|arg| arg.repeat() == Repeat::One);
    let count = congruence.args.len();
    let mut leaves = leaves.filter(|leaf| {
        let (least, most) = Pattern::bounds(&leaf.args);
        (least..=most).contains(&count)
    });
    let (Some(leaf), None, Some(position)) =
        (leaves.next(), leaves.next(), role::stepped_pattern(congruence))
    else {
        return false;
    };
    let accepts = |(index, (own, other)): (usize, (&Pattern, &Pattern))| {
        let Pattern::Bind { variable, ty, .. } = own else {
            return false;
        };
        let is_same = |ty: &Term| matches!(other, Pattern::Bind { ty: Some(other), .. } if other.template == *ty);
        let is_value = index == position || !other.is_plain() || funcon.mode(index, count).strict;
        let is_any = |ty: Term| is_value && types::is_top(&ty) && ty.head() != Symbol::COMPUTES;
        variable.is_none_or(|variable| !variables::is_examined(leaf, variable))
            && ty.as_ref().is_none_or(|ty| {
                let value = || crate::limits::ahead(|| constant(ty)).flatten();
                !ty.template.is_open() && (is_same(&ty.template) || value().is_some_and(is_any))
            })
    };
    let result = leaf.target.as_meta_variable().map(|(variable, _)| variable);
    is_fixed(congruence)
        && is_fixed(leaf)
        && !funcon.mode(position, count).splices
        && leaf.is_rewrite()
        && leaf.premises.is_empty()
        && result.is_some()
        && result == leaf.args[position].variable()
        && leaf.args.iter().zip(&congruence.args).enumerate().all(accepts)
}
