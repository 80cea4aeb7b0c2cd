//! `Assert`s as tests: each meta-variable takes sample values of its type, in every combination.

use crate::library::inhabitants::{product, samples};
use crate::rules::Build;
use crate::rules::data::{Assertion, Expr, Operator, Repeat};
use crate::term::Symbol;
use crate::{Engine, Limits, Outcome, Runner, Term, stepper};

/// About how many instances of one assertion are tried.
const INSTANCES: f64 = 256.0;

/// The most values that one meta-variable takes.
const SAMPLES: usize = 24;

/// An instance that takes more steps than this is taken not to end.
const STEPS: u64 = 10_000_000;

/// Runs both sides of each instance of `assertion`, on both engines.
///
/// # Panics
///
/// If an instance does not hold, or if there is no instance.
#[track_caller]
pub fn check_assertion(assertion: &Assertion) {
    if let Err(reason) = check(assertion) {
        panic!("{}: `{}` {reason}", assertion.place, assertion.text);
    }
}

fn check(assertion: &Assertion) -> Result<(), String> {
    let count = INSTANCES.powf(1.0 / assertion.variables.len() as f64) as usize;
    let mut ranges = Vec::new();
    for (index, variable) in assertion.variables.iter().enumerate() {
        let sides = [&assertion.left, &assertion.right];
        let ty = sides.into_iter().find_map(|side| declared_type(side, index));
        let range = range(ty, variable.repeat, count.clamp(2, SAMPLES));
        if range.is_empty() {
            return Err(format!("has no instance: no value was found for {}", variable.name));
        }
        ranges.push(range);
    }
    for values in product(&ranges) {
        for engine in [Engine::Stepper, Engine::Machine] {
            check_instance(assertion, &values, engine).map_err(|reason| {
                let names = assertion.variables.iter().map(|variable| variable.name);
                let bindings =
                    names.zip(&values).map(|(name, value)| format!("\n  {name} = {value}"));
                format!("does not hold ({engine:?}): {reason}{}", bindings.collect::<String>())
            })?;
        }
    }
    Ok(())
}

fn check_instance(assertion: &Assertion, values: &[Term], engine: Engine) -> Result<(), String> {
    let evaluate = |side: &Expr| {
        let term = side.build(&mut |index| values[index].clone(), None);
        let limits = Limits { steps: Some(STEPS), ..Limits::default() };
        match Runner::new().engine(engine).limits(limits).run(&term).outcome {
            Outcome::Values(values) => Ok(Term::sequence(values)),
            Outcome::Signal { entity, values } => {
                Err(format!("{term} signals {entity}({})", Term::sequence(values)))
            }
            Outcome::Stuck(stuck) => Err(format!("{term} is stuck at {}", stuck.term())),
            Outcome::Limit(limit) => Err(format!("{term} was stopped: {limit}")),
        }
    };
    let (left, right) = (evaluate(&assertion.left)?, evaluate(&assertion.right)?);
    if (left == right) == assertion.equal {
        Ok(())
    } else {
        Err(format!("the left gives {left} and the right gives {right}"))
    }
}

/// Sample values for a meta-variable. One with no type ranges over all values.
fn range(ty: Option<&Expr>, repeat: Repeat, count: usize) -> Vec<Term> {
    let any = || Term::constant(Symbol::VALUES);
    let repeated = |operator: Operator| Term::apply(operator.into(), [any()]);
    let ty = match (ty, repeat) {
        (Some(ty), _) => stepper::rewrite(&ty.build(&mut |_| any(), None)),
        (None, Repeat::One) => Some(any()),
        (None, Repeat::Optional) => Some(repeated(Operator::Optional)),
        (None, Repeat::Star) => Some(repeated(Operator::Star)),
        (None, Repeat::Plus) => Some(repeated(Operator::Plus)),
    };
    ty.map_or_else(Vec::new, |ty| samples(&ty, count))
}

/// The `T` of the first `V: T` in `expr`.
fn declared_type(expr: &'_ Expr, variable: usize) -> Option<&'_ Expr> {
    let within = |expr| declared_type(expr, variable);
    match *expr {
        Expr::Typed(&Expr::Var(index), ty) if usize::from(index) == variable => Some(ty),
        Expr::Typed(inner, _) => within(inner),
        Expr::Apply(_, args)
        | Expr::Sequence(args)
        | Expr::List(args)
        | Expr::Set(args)
        | Expr::Operator(_, args) => args.iter().find_map(within),
        Expr::Map(entries) => entries.iter().find_map(|(key, value)| within(key).or(within(value))),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::prelude::*;
    use crate::rules::data::{Place, Variable};

    /// `Assert (N: ty) == right`, or `=/=`. Written with `Assert`, it would be a failing test.
    fn verdict(ty: &'static Expr, right: Expr, equal: bool) -> Result<(), String> {
        check(&Assertion {
            left: Expr::Typed(&Expr::Var(0), ty),
            right,
            equal,
            variables: &[Variable { name: "N", repeat: Repeat::One }],
            text: "",
            place: Place { module: "", file: "", line: 0, column: 0 },
        })
    }

    static ANY_INTEGER: Expr = Expr::Apply(&INTEGERS, &[]);
    static ANY_NATURAL: Expr = Expr::Apply(&NATURAL_NUMBERS, &[]);
    static NOTHING: Expr = Expr::Apply(&EMPTY_TYPE, &[]);

    fn absolute() -> Expr {
        Expr::Apply(&INTEGER_ABSOLUTE_VALUE, &[Expr::Var(0)])
    }

    #[test]
    fn a_variable_ranges_over_its_type_alone() {
        assert_eq!(verdict(&ANY_NATURAL, absolute(), true), Ok(()));
        assert!(verdict(&ANY_INTEGER, absolute(), true).unwrap_err().ends_with("N = -1"));
    }

    #[test]
    fn an_inequality_must_hold_in_every_instance() {
        assert_eq!(verdict(&ANY_NATURAL, Expr::Integer("-1"), false), Ok(()));
        assert!(verdict(&ANY_NATURAL, Expr::Integer("3"), false).unwrap_err().ends_with("N = 3"));
    }

    #[test]
    fn a_stuck_side_or_an_empty_type_fails() {
        let stuck = verdict(&ANY_INTEGER, Expr::Apply(&NOT, &[Expr::Var(0)]), false);
        assert!(stuck.unwrap_err().contains("is stuck at not(0)"));
        assert!(verdict(&NOTHING, absolute(), true).unwrap_err().contains("has no instance"));
    }
}
