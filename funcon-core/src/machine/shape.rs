//! The shapes of rules that the machine runs directly.
//!
//! A congruence rule becomes "run this argument, then try the rules again". A rule that catches
//! a signal and drops the rest of the computation becomes a handler. A funcon with a rule of
//! any other shape is left to the stepper.

use crate::rules::data::{self, Condition, EntityKind};
use crate::rules::{
    Definition, Entity, Pattern, Premise, Rule, Transition, is_dead_end, registry, template,
};
use crate::stepper::{constant, types};
use crate::term::{Symbol, Term};

/// What one rule does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It has no step premise.
    Leaf,
    Congruence,
    /// It catches this signal, and drops the computation that sent it.
    Catches(Entity),
    /// It passes this signal on.
    Passes(Entity),
}

/// How the machine runs a funcon.
pub(super) struct Shape {
    /// One for each rule.
    pub(super) roles: Vec<Role>,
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

/// Whether every rule that sends this signal leaves a term that cannot go on. Only then may a
/// handler unwind to catch it.
pub(super) fn is_abortive(entity: Entity) -> bool {
    let sends = |labels: &data::Labels| {
        labels.arrow.iter().any(|m| std::ptr::eq(m.entity, entity.decl()) && !m.args.is_empty())
    };
    let relays = |rule: &data::Rule| {
        rule.premises
            .iter()
            .any(|p| matches!(&p.condition, Condition::Steps(_, labels, _) if sends(labels)))
    };
    entity.kind() == EntityKind::Control
        && registry()
            .all_rules()
            .filter(|rule| rule.step.as_ref().is_some_and(sends))
            .all(|rule| relays(rule) || is_dead_end(&template(&rule.target, rule.variables)))
}

impl Shape {
    /// `None` for a funcon that needs general stepping.
    pub(super) fn of(
        funcon: &Definition,
        is_abortive: &mut dyn FnMut(Entity) -> bool,
    ) -> Option<Self> {
        let roles: Vec<Role> =
            funcon.rules.iter().map(|rule| role(rule, is_abortive)).collect::<Option<_>>()?;
        let with = |wanted: Role| {
            funcon.rules.iter().zip(&roles).filter(move |r| *r.1 == wanted).map(|r| r.0)
        };
        let congruences = with(Role::Congruence).count();
        let handles =
            funcon.rules.iter().flat_map(Rule::transitions).any(|t| !t.expects.is_empty());
        // Such a rule could fire between two steps of an argument.
        let interrupts = |rule: &Rule| {
            rule.reads.iter().any(|(entity, _)| entity.kind() != EntityKind::Contextual)
                && rule.args.iter().any(Pattern::is_plain)
        };
        if handles && congruences != 1 || congruences > 0 && with(Role::Leaf).any(interrupts) {
            return None;
        }
        let changes_context = |rule: &Rule| rule.transitions().any(|t| !t.gives.is_empty());
        if handles && funcon.rules.iter().any(changes_context) && !share_context(funcon) {
            return None;
        }
        let is_transparent = congruences == 1
            && with(Role::Congruence)
                .all(|congruence| is_transparent(congruence, with(Role::Leaf)));
        let size = funcon.rules.iter().map(|rule| 2 + rule.target.size()).sum();
        let invariant = invariant(funcon, with(Role::Leaf));
        Some(Self { roles, is_transparent, invariant, walks: walks(funcon), size })
    }
}

/// Whether all step premises give their step the same entities, as written.
fn share_context(funcon: &Definition) -> bool {
    let written = |rule: &Rule| {
        let text =
            rule.source.premises.iter().find(|p| matches!(p.condition, Condition::Steps(..)))?.text;
        Some(text.rsplit_once("|-").map(|(context, _)| context))
    };
    let mut contexts = funcon.rules.iter().filter_map(written);
    contexts.next().is_none_or(|first| contexts.all(|other| other == first))
}

fn role(rule: &Rule, is_abortive: &mut dyn FnMut(Entity) -> bool) -> Option<Role> {
    let signals = rule
        .writes
        .iter()
        .filter(|(e, v)| e.kind() == EntityKind::Control && v.template != Term::NONE);
    let mut transitions = rule.transitions();
    let Some(step) = transitions.next() else {
        return (signals.count() <= 1).then_some(Role::Leaf);
    };
    let from = step.source.as_meta_variable()?.0;
    let is_expected = |entity: Entity| step.expects.iter().any(|(other, _)| *other == entity);
    if transitions.next().is_some()
        || !rule.args.iter().any(|arg| arg.is_plain() && arg.variable() == Some(from))
        || !step.expects.iter().all(|(entity, _)| is_abortive(*entity))
        || !step.gives.iter().all(|(entity, _)| entity.kind() == EntityKind::Contextual)
    {
        return None;
    }
    if rule.is_congruence() {
        let is_last = matches!(rule.premises.last(), Some(Premise::Steps(_)));
        return (is_last && rule.writes.iter().all(|(e, _)| is_expected(*e)))
            .then_some(Role::Congruence);
    }
    let mut caught = step.expects.iter().filter(|(_, patterns)| !patterns.is_empty());
    let ((entity, patterns), None) = (caught.next()?, caught.next()) else {
        return None;
    };
    let [rest] = &*step.target else { return None };
    if Pattern::bounds(patterns).0 == 0 || !rest.is_plain() {
        return None;
    }
    let signals: Vec<_> = signals.collect();
    let uses_rest = |term: &Term| rest.variable().is_some_and(|rest| mentions(term, rest));
    if operands(rule).any(uses_rest) {
        None
    } else if !uses_rest(&rule.target) {
        (signals.len() <= 1).then_some(Role::Catches(*entity))
    } else {
        let keeps = rule.target.head() == rule.source.funcon.symbol() && rule.writes.len() == 1;
        (keeps && matches!(&*signals, [(sent, _)] if sent == entity))
            .then_some(Role::Passes(*entity))
    }
}

/// The terms that a rule's premises and entities evaluate.
fn operands(rule: &Rule) -> impl Iterator<Item = &Term> {
    let premises = rule.premises.iter().flat_map(|premise| match premise {
        Premise::Rewrites(term, _) => [Some(term), None],
        Premise::Equal(left, right, _) | Premise::HasType(left, right) => [Some(left), Some(right)],
        Premise::Steps(_) => [None, None],
    });
    premises
        .flatten()
        .chain(rule.writes.iter().map(|(_, value)| value))
        .map(|operand| &operand.template)
}

fn mentions(term: &Term, variable: usize) -> bool {
    match term.as_meta_variable() {
        Some((index, _)) => index == variable,
        None => term.is_open() && term.args().any(|arg| mentions(arg, variable)),
    }
}

/// The meta-variable that a step premise steps.
pub(super) fn stepped(transition: &Transition) -> Option<usize> {
    transition.source.as_meta_variable().map(|(index, _)| index)
}

fn is_transparent<'a>(congruence: &Rule, leaves: impl Iterator<Item = &'a Rule>) -> bool {
    let stepped = congruence.transitions().next().and_then(stepped);
    let (least, most) = Pattern::bounds(&congruence.args);
    let mut leaves = leaves.filter(|leaf| {
        let (min, max) = Pattern::bounds(&leaf.args);
        min <= most && least <= max
    });
    let (Some(leaf), None) = (leaves.next(), leaves.next()) else {
        return false;
    };
    let accepts = |(own, other): (&Pattern, &Pattern)| {
        let Pattern::Bind { variable, ty, .. } = own else {
            return false;
        };
        let is_same = |ty: &Term| matches!(other, Pattern::Bind { ty: Some(other), .. } if other.template == *ty);
        let is_result =
            variable.is_some() && *variable == leaf.target.as_meta_variable().map(|v| v.0);
        is_result == (other.variable() == stepped)
            && ty.as_ref().is_none_or(|ty| {
                !ty.template.is_open()
                    && (is_same(&ty.template) || constant(ty).is_some_and(|ty| types::is_top(&ty)))
            })
    };
    least == most
        && Pattern::bounds(&leaf.args) == (least, most)
        && leaf.is_rewrite()
        && leaf.premises.is_empty()
        && leaf.args.iter().zip(&congruence.args).all(accepts)
}

fn invariant<'a>(funcon: &Definition, leaves: impl Iterator<Item = &'a Rule>) -> Option<Vec<bool>> {
    let params = funcon.decl.params;
    let fixed = params.iter().take_while(|param| param.repeat == data::Repeat::One).count();
    let mut invariant = vec![true; fixed];
    let mut is_recursive = false;
    for rule in leaves {
        let mut pending = vec![&rule.target];
        while let Some(term) = pending.pop() {
            if term.head() == funcon.symbol {
                is_recursive = true;
                for (index, kept) in invariant.iter_mut().enumerate() {
                    let passed = term.arg(index).and_then(Term::as_meta_variable).filter(|v| !v.1);
                    *kept &= passed.is_some_and(|v| {
                        Some(v.0) == rule.args.get(index).and_then(Pattern::variable)
                    });
                }
            }
            if term.head() != Symbol::META_VARIABLE && term.is_open() {
                pending.extend(term.args());
            }
        }
    }
    let is_kept = |(index, param): (usize, &data::Param)| {
        param.computes.is_none() || invariant.get(index) == Some(&true)
    };
    (is_recursive && !funcon.is_strict() && params.iter().enumerate().all(is_kept))
        .then_some(invariant)
}

/// The most arguments that a funcon which walks its list may look at.
pub(super) const WALKED: usize = 8;

fn walks(funcon: &Definition) -> bool {
    fn is_only_handed_on(term: &Term, rest: usize, funcon: Symbol) -> bool {
        let is_handed = |index: usize| term.head() == funcon && index + 1 == term.arity();
        !term.is_open()
            || (0..).zip(term.args()).all(|(index, arg)| match arg.as_meta_variable() {
                Some((variable, _)) => variable != rest || is_handed(index),
                None => is_only_handed_on(arg, rest, funcon),
            })
    }
    let is_walking = |rule: &Rule| {
        let (least, most) = Pattern::bounds(&rule.args);
        let Some((last, first)) = rule.args.split_last().filter(|_| most > WALKED) else {
            return most <= WALKED;
        };
        least <= WALKED
            && Pattern::bounds(first).1 <= WALKED
            && last.is_plain()
            && rule.premises.is_empty()
            && rule.is_rewrite()
            && last.variable().is_none_or(|rest| {
                rule.target.as_meta_variable().is_none_or(|(variable, _)| variable != rest)
                    && is_only_handed_on(&rule.target, rest, funcon.symbol)
            })
    };
    let last = funcon.decl.params.last();
    last.is_some_and(|last| last.computes.is_some() && last.repeat.bounds().1 > 1)
        && funcon.rules.iter().all(is_walking)
}
