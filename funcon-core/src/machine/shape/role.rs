//! What one rule does, and the conditions that concern it alone.

use super::condition::{Condition as C, require};
use super::variables::{is_examined, may_be_computation, mentions};
use crate::rules::data::{EntityKind, Repeat};
use crate::rules::{Definition, Entity, Pattern, Premise, Rule, Transition};
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It has no step premise.
    Leaf,
    /// It steps an argument in place, perhaps under other contextual entities.
    Congruence,
    /// It applies when an argument sends `signal`. If it `keeps` the argument in its target, it
    /// can only be passing a signal on.
    Handler { signal: Entity, keeps: bool },
}

/// The meta-variable that a step premise steps.
pub fn stepped(transition: &Transition) -> Option<usize> {
    transition.source.as_meta_variable().map(|(index, _)| index)
}

/// The position among a rule's patterns of the argument that it steps.
pub(super) fn stepped_pattern(rule: &Rule) -> Option<usize> {
    let from = rule.transitions().next().and_then(stepped)?;
    rule.args.iter().position(|arg| arg.variable() == Some(from) && is_any_term(arg))
}

fn is_any_term(pattern: &Pattern) -> bool {
    pattern.is_plain() && pattern.repeat() == Repeat::One
}

impl Role {
    pub(super) fn of(rule: &Rule, funcon: &Definition) -> Result<Self, C> {
        let is_signal = |entity: &Entity| entity.kind() == EntityKind::Control;
        let sent = rule.writes.iter().filter(|(e, v)| is_signal(e) && v.template != Term::NONE);
        let signals = sent.count();
        require(signals <= 1, C::OneSignal)?;
        let mut transitions = rule.transitions();
        let Some(step) = transitions.next() else {
            let is_given = |part: &Term| {
                part.as_meta_variable().is_some_and(|(v, _)| may_be_computation(rule, funcon, v))
            };
            // A sequence comes to one term if its other parts are empty.
            let is_open = rule.target.elements().any(is_given)
                || rule.target.is_sequence() && rule.target.args().any(crate::rules::is_dead_end);
            return require(signals == 0 || !is_open, C::TargetIsKnown).map(|()| Self::Leaf);
        };
        require(transitions.next().is_none(), C::OneStep)?;
        let from = stepped(step).filter(|_| stepped_pattern(rule).is_some());
        let from = from.ok_or(C::StepsAnArgument)?;
        let is_context = |entity: &Entity| entity.kind() == EntityKind::Contextual;
        require(step.gives.iter().all(|(entity, _)| is_context(entity)), C::GivesOnlyContext)?;
        require(step.expects.iter().all(|(entity, _)| is_signal(entity)), C::WatchesOnlySignals)?;
        let terms = match &*step.target {
            [rest] if is_any_term(rest) => [Some(from), rest.variable()].into_iter().flatten(),
            _ => return Err(C::NeverLooksInside),
        };
        require(!terms.clone().any(|term| is_examined(rule, term)), C::NeverLooksInside)?;

        let mut caught = step.expects.iter().filter(|(_, patterns)| !patterns.is_empty());
        let Some((signal, patterns)) = caught.next() else {
            require(rule.is_congruence(), C::PutsArgumentBack)?;
            require(matches!(rule.premises.last(), Some(Premise::Steps(_))), C::StepComesLast)?;
            let is_watched = |entity| step.expects.iter().any(|(other, _)| *other == entity);
            require(rule.writes.iter().all(|write| is_watched(write.0)), C::HidesNothing)?;
            return Ok(Self::Congruence);
        };
        require(caught.next().is_none() && Pattern::bounds(patterns).0 > 0, C::CatchesOneSignal)?;
        let is_state = |entity: &Entity| is_context(entity) || entity.kind() == EntityKind::Mutable;
        require(rule.reads.iter().all(|(entity, _)| is_state(entity)), C::ReadsOnlyState)?;
        let keeps = terms.into_iter().any(|term| mentions(&rule.target, term));
        require(!keeps || signals == 1, C::DropsTheRest)?;
        Ok(Self::Handler { signal: *signal, keeps })
    }
}
