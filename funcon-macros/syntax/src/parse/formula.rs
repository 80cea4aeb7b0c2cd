//! Formulas: the premises and conclusions of rules, assertions, and entity declarations.

use super::cursor::{Cursor, starts_with};
use super::term::{Terms, starts_term};
use crate::ast::{EntityKind, Form, Formula, Labels, Mention, Operator, Relation, Term};
use crate::errors::{Error, Errors, Result};
use crate::tokens::Delimiter;
use crate::tokens::{self, Extent, Token, Value};

/// Parses one formula. A misspelt arrow goes to `errors` and is read as what was meant.
pub fn formula(input: &mut Cursor, errors: &mut Errors) -> Result<Formula> {
    let start = input.position();
    let mut labels = Labels::default();
    let mut left = side(input, &mut labels.before)?;
    if labels.before.is_empty() && (input.sees(",") || input.sees("|-") && !input.sees("|->")) {
        labels.context.push(mention(left, EntityKind::Contextual)?);
        mentions(input, EntityKind::Contextual, &mut labels.context)?;
        input.expect("|-", "`|-`")?;
        left = side(input, &mut labels.before)?;
    }
    let sign_start = input.position();
    let relation = relation(input, &mut labels, errors)?;
    if relation == Some(Relation::Steps) {
        composition(input, &mut labels, errors)?;
    }
    let sign = input.extent_since(sign_start);
    let (left, relation, right) = match (relation, &left.form, left.parts.as_slice()) {
        (Some(relation), ..) => (left, relation, side(input, &mut labels.after)?),
        (None, Form::Typed, [term, ty]) => (term.clone(), Relation::HasType, ty.clone()),
        (None, Form::Operator(Operator::Computes), [term, result]) => {
            let passed = input.since(start);
            let arrow = (0..passed.len()).find(|&at| starts_with(&passed[at..], "=>"));
            let at = arrow.and_then(|at| Extent::of(&passed[at..at + 2])).unwrap_or(left.at);
            errors.add(at, "`=>` belongs in types; write `~>` for a rewrite, or `--->` for a step");
            let relation =
                if labels.all().next().is_some() { Relation::Steps } else { Relation::Rewrites };
            (term.clone(), relation, result.clone())
        }
        (None, ..) => return Err(input.expected("`~>`, `--->`, `==`, `=/=` or `:`")),
    };
    let (text, at) = (tokens::text(input.since(start)), input.extent_since(start));
    Ok(Formula { left, relation, sign, labels, right, text, at })
}

/// Passes the number that follows an arrow directly, as in `X --->1 Y`, and gives it.
fn step_number(input: &mut Cursor) -> Option<u32> {
    let (arrow, [number, rest @ ..]) = (input.since(0).last()?, input.rest()) else { return None };
    let Value::Integer(digits) = number.value()? else { return None };
    // Without a target after it, the number is the target.
    let composes =
        |after: &[Token]| starts_with(after, "--") && !sees_bar(&Cursor::new(after, number.at));
    let goes_on = starts_term(rest)
        || starts_with(rest, "<")
        || rest.first()?.is(';') && composes(&rest[1..]);
    let value = digits.parse().ok().filter(|_| goes_on && arrow.end() == number.start())?;
    input.take(1);
    Some(value)
}

/// Reads on after the first arrow of `--a(V)->1 ; --b(W)->2`. Step premises compose in the order
/// in which they stand, so the numbers say nothing more, and the labels are those of one arrow.
fn composition(input: &mut Cursor, labels: &mut Labels, errors: &mut Errors) -> Result<()> {
    let mut last = step_number(input);
    while last.is_some() && input.eat(";") {
        let (at, mut later) = (input.here(), Labels::default());
        if relation(input, &mut later, errors)? != Some(Relation::Steps) {
            return Err(Error::new(at, "expected another step to compose, as in `--->1 ; --->2`"));
        }
        let number = step_number(input);
        if number <= last {
            return Err(Error::new(at, "number the steps in the order in which they are composed"));
        }
        last = number;
        for mention in later.arrow {
            match labels.arrow.iter_mut().find(|earlier| earlier.entity == mention.entity) {
                Some(earlier) => earlier.args.extend(mention.args),
                None => labels.arrow.push(mention),
            }
        }
    }
    Ok(())
}

/// A term, or `< term, entity(...), ... >`.
fn side(input: &mut Cursor, mutable: &mut Vec<Mention>) -> Result<Term> {
    let bracketed = input.eat("<");
    let term = Terms::default().term(input)?;
    if bracketed {
        mentions(input, EntityKind::Mutable, mutable)?;
        input.expect(">", "`,` or `>`")?;
    }
    Ok(term)
}

/// Entities, each after a comma.
fn mentions(input: &mut Cursor, flow: EntityKind, found: &mut Vec<Mention>) -> Result<()> {
    while input.eat(",") {
        found.push(mention(Terms::default().primary(input)?, flow)?);
    }
    Ok(())
}

fn mention(term: Term, flow: EntityKind) -> Result<Mention> {
    match term.form {
        Form::Apply(entity) => Ok(Mention { entity, flow, args: term.parts }),
        _ => Err(Error::new(term.at, "expected an entity with its arguments, as in `store(S)`")),
    }
}

/// How many hyphens come next, with no space between them.
pub fn hyphens(input: &Cursor) -> usize {
    let rest = input.rest();
    let joint = rest.iter().take_while(|token| token.is('-') && token.is_joint()).count();
    joint + usize::from(rest.get(joint).is_some_and(|token| token.is('-')))
}

/// Whether the line between premises and conclusion comes next.
pub fn sees_bar(input: &Cursor) -> bool {
    let length = hyphens(input);
    length >= 3 && !input.sees(&format!("{}>", "-".repeat(length)))
}

fn relation(
    input: &mut Cursor,
    labels: &mut Labels,
    errors: &mut Errors,
) -> Result<Option<Relation>> {
    let signs = [
        ("~>", Relation::Rewrites),
        ("--->", Relation::Steps),
        ("==", Relation::Equal),
        ("=/=", Relation::Unequal),
    ];
    if let Some((_, relation)) = signs.into_iter().find(|(sign, _)| input.eat(sign)) {
        return Ok(Some(relation));
    }
    let start = input.position();
    let arrow = format!("{}>", "-".repeat(hyphens(input).max(1)));
    let has_entities = labels.all().next().is_some();
    let (relation, advice) = if input.eat(&arrow) {
        match arrow.as_str() {
            "->" if !has_entities => (None, "`~>` for a rewrite, or `--->` for a step"),
            _ => (Some(Relation::Steps), "`--->` for a step"),
        }
    } else if input.eat("!=") {
        (Some(Relation::Unequal), "`=/=`")
    } else if input.eat("=") || input.eat("|->") || input.eat("~~>") {
        (None, "`~>` for a rewrite, or `==` for a test")
    } else if hyphens(input) == 2 {
        input.take(2);
        labelled_arrow(input, &mut labels.arrow)?;
        return Ok(Some(Relation::Steps));
    } else {
        return Ok(None);
    };
    let found = tokens::text(input.since(start));
    errors.add(
        input.extent_since(start),
        format!("`{found}` is not part of the notation; write {advice}"),
    );
    Ok(Some(relation.unwrap_or(Relation::Rewrites)))
}

/// What follows the `--` of `--signal(V), output!(W), input?(X)->`.
fn labelled_arrow(input: &mut Cursor, found: &mut Vec<Mention>) -> Result<()> {
    loop {
        let entity = input.name("an entity")?;
        let marks = [("!", EntityKind::Output), ("?", EntityKind::Input)];
        let flow = marks
            .into_iter()
            .find(|(mark, _)| input.eat(mark))
            .map_or(EntityKind::Control, |(_, flow)| flow);
        let args = match input.group(Delimiter::Parenthesis) {
            Some(inside) => Terms::default().list(inside)?,
            None if starts_term(input.rest()) => {
                vec![Terms::default().primary(input)?]
            }
            None => {
                return Err(
                    input.expected(&format!("the arguments of `{}`, or `( )`", entity.text))
                );
            }
        };
        found.push(Mention { entity, flow, args });
        if !input.eat(",") {
            return input.expect("->", "`,` or `->`");
        }
    }
}
