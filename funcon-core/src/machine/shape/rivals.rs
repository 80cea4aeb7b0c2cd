//! Rules that match the same arguments as a congruence, while the one that it steps is running.
//!
//! The stepper tries an earlier one again after each step, and a later one once the argument is
//! stuck. Patterns are compared for every way to share a few more arguments than any rule has
//! patterns: further ones would only repeat a sequence pattern.

use super::condition::{Condition, require};
use super::role::{Role, stepped_pattern};
use super::variables::is_examined;
use crate::rules::data::EntityKind;
use crate::rules::{Definition, Pattern, Rule};

/// The most ways to share arguments among patterns that are listed.
const SPLITS: usize = 64;

/// Every way to share `count` arguments among `patterns`, shortest first, if there are few.
pub fn splits(patterns: &[Pattern], count: usize) -> Option<Vec<Vec<usize>>> {
    let Some((first, rest)) = patterns.split_first() else {
        return Some(Vec::from_iter((count == 0).then(Vec::new)));
    };
    let ((least, most), (rest_least, rest_most)) = (first.repeat().bounds(), Pattern::bounds(rest));
    let mut all = Vec::new();
    let Some(available) = count.checked_sub(rest_least) else {
        return Some(all);
    };
    for taken in least.max(count.saturating_sub(rest_most))..=most.min(available) {
        all.extend(
            splits(rest, count - taken)?.into_iter().map(|later| [vec![taken], later].concat()),
        );
        if all.len() > SPLITS {
            return None;
        }
    }
    Some(all)
}

/// For each way to share `count` arguments among a rule's patterns, the pattern of each.
fn layouts(rule: &Rule, count: usize) -> Result<Vec<Vec<usize>>, Condition> {
    let layout = |lengths: Vec<usize>| {
        (0..).zip(lengths).flat_map(|(index, len)| std::iter::repeat_n(index, len)).collect()
    };
    Ok(splits(&rule.args, count).ok_or(Condition::FewSplits)?.into_iter().map(layout).collect())
}

fn stepped_position(rule: &Rule, layout: &[usize]) -> Option<usize> {
    let pattern = stepped_pattern(rule)?;
    layout.iter().position(|&index| index == pattern)
}

/// Whether any congruence has a later rival. Fails if one has an earlier rival that matters.
pub(super) fn any(funcon: &Definition, roles: &[Role], watches: bool) -> Result<bool, Condition> {
    let steps = |role: &Role| *role != Role::Leaf;
    let (Some(first), Some(last)) = (roles.iter().position(steps), roles.iter().rposition(steps))
    else {
        return Ok(false);
    };
    let most = funcon.rules.iter().map(|rule| rule.args.len()).max().unwrap_or(0) + 2;
    let mut has_later = false;
    for count in 1..=most {
        let mut ways = Vec::new();
        for (index, rule) in funcon.rules.iter().enumerate() {
            ways.extend(layouts(rule, count)?.into_iter().map(|layout| (index, rule, layout)));
        }
        for (turn, (index, congruence, layout)) in ways.iter().enumerate() {
            let position = stepped_position(congruence, layout);
            let Some(position) = position.filter(|_| roles[*index] == Role::Congruence) else {
                continue;
            };
            for (other_turn, (other_index, other, other_layout)) in ways.iter().enumerate() {
                let pattern = &other.args[other_layout[position]];
                let steps_a_value = stepped_position(other, other_layout)
                    .is_some_and(|position| !congruence.args[layout[position]].is_plain());
                let is_handler = matches!(roles[*other_index], Role::Handler { .. });
                if other_turn == turn || is_handler || steps_a_value || !pattern.is_plain() {
                    continue;
                }
                let is_between = watches && (first..=last).contains(other_index);
                require(!is_between, Condition::HandlersStandTogether)?;
                has_later |= other_turn > turn;
                require(
                    other_turn > turn || stays_failed(other, pattern),
                    Condition::EarlierRulesStayFailed,
                )?;
            }
        }
    }
    Ok(has_later)
}

/// Whether no step of the argument that `pattern` takes can make the rule apply.
fn stays_failed(rule: &Rule, pattern: &Pattern) -> bool {
    rule.reads.iter().all(|(entity, _)| entity.kind() == EntityKind::Contextual)
        && pattern.variable().is_none_or(|variable| !is_examined(rule, variable))
}
