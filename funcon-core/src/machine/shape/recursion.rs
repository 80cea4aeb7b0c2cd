//! How a funcon applies itself. This decides only how quickly it is specialised and run.

use crate::rules::{Definition, Pattern, Rule, data};
use crate::term::{Symbol, Term};

/// For a loop, the arguments that it passes on unchanged.
pub(super) fn invariant<'a>(
    funcon: &Definition,
    leaves: impl Iterator<Item = &'a Rule>,
) -> Option<Vec<bool>> {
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
pub const WALKED: usize = 8;

/// Whether a funcon looks only at its first few arguments, and hands the rest to itself.
pub(super) fn walks(funcon: &Definition) -> bool {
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
