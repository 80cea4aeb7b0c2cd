//! Rules: premises, a bar and a conclusion.
//!
//! CBS separates premises by layout alone, and a macro by `;`. Since `true f(X)` is an
//! application, the end of a premise without one shows only at the next arrow, and the place
//! where it belongs has to be found again.

use super::cursor::Cursor;
use super::formula::{formula, hyphens, sees_bar};
use super::items::{Item, Notation};
use super::term::starts_term;
use crate::ast::{Form, Formula, Relation, Rule, Term};
use crate::errors::{Error, Errors, Result};
use crate::tokens::Extent;

/// How far before the point where a formula ends or fails the next may really have begun.
const MOST_SWALLOWED: usize = 64;

pub fn rule(item: &Item, errors: &mut Errors) -> Result<Rule> {
    let (mut input, notation) = (item.cursor(), item.notation);
    let known_errors = errors.count();
    let mut premises = Vec::new();
    let mut bar = None;
    let conclusion = loop {
        if bar.is_none() && sees_bar(&input) {
            bar = Extent::of(input.take(hyphens(&input)));
        }
        if let (Some(bar), true) = (bar, input.is_empty()) {
            return Err(Error::new(bar, "expected a conclusion under this bar"));
        }
        let formula = separate_formula(&mut input, notation, errors)?;
        let separated = input.eat(";");
        if input.is_empty() {
            break formula;
        }
        let another = starts_term(input.rest()) || input.sees("<");
        if bar.is_some() || !(separated || another || sees_bar(&input)) {
            return Err(trailing(&input, bar.is_some() && another));
        }
        if notation == Notation::Rust && !separated && !sees_bar(&input) && !is_conclusion(&input)?
        {
            errors.add(
                input.here(),
                "expected `;` before this premise; a line break does not separate premises",
            );
        }
        premises.push(formula);
    };
    if bar.is_none() && !premises.is_empty() {
        let message = "expected a bar before this conclusion; write `----` under the premises, or `Rule` to begin another rule";
        return Err(Error::new(conclusion.left.at, message));
    }
    let mut rule = conclude(premises, conclusion)?;
    rule.listing = Some(item.listing());
    rule.otherwise = item.keyword == "Otherwise";
    rule.faulty = errors.count() > known_errors;
    Ok(rule)
}

fn trailing(input: &Cursor, may_be_rule: bool) -> Error {
    if input.sees(",") {
        let message = "unexpected `,`; write `;` between premises, and a sequence as `(A, B)`";
        Error::new(input.here(), message)
    } else if may_be_rule {
        input.expected("`Rule` before another rule")
    } else {
        input.expected("`;`, a bar `----` or the end of the rule")
    }
}

/// Whether just one formula is left. Fails if what is left begins with none.
fn is_conclusion(input: &Cursor) -> Result<bool> {
    let mut ahead = input.clone();
    match separate_formula(&mut ahead, Notation::Rust, &mut Errors::default()) {
        Ok(_) => Ok(ahead.is_empty()),
        Err(_) => Err(trailing(input, false)),
    }
}

/// Parses a formula without running on into the one after it.
fn separate_formula(
    input: &mut Cursor,
    notation: Notation,
    errors: &mut Errors,
) -> Result<Formula> {
    match hidden_boundary(input, notation) {
        Some(at) => formula(&mut Cursor::new(input.take(at), input.here()), errors),
        None => formula(input, errors),
    }
}

/// Where the next formula ends, if it would swallow the start of another.
fn hidden_boundary(input: &Cursor, notation: Notation) -> Option<usize> {
    let (rest, mut ahead) = (input.rest(), input.clone());
    let whole = formula(&mut ahead, &mut Errors::default());
    // The `:` of a premise `V : T` can pass for the type of a pattern.
    let is_typed = |term: &Term| term.form == Form::Typed;
    let (ran_on, may_run_on) = match whole {
        Err(_) if notation == Notation::Rust => return None,
        Err(_) => (true, true),
        Ok(Formula { left, relation, right, .. }) => {
            let is_test = matches!(relation, Relation::Equal | Relation::Unequal);
            let ended = ahead.is_empty() || ahead.sees(";") || sees_bar(&ahead);
            (!ended || is_typed(&left) || is_test && is_typed(&right), is_typed(&right))
        }
    };

    let parses = |tokens, wholly: bool| {
        let mut part = Cursor::new(tokens, input.here());
        formula(&mut part, &mut Errors::default()).is_ok() && (part.is_empty() || !wholly)
    };
    let breaks_line = |at: usize| rest[at - 1].end().line < rest[at].start().line;
    let leaves_gap = |at: usize| {
        notation == Notation::Cbs && rest[at - 1].end().column + 1 < rest[at].start().column
    };
    let read = ahead.position() - input.position();
    (read.saturating_sub(MOST_SWALLOWED).max(1)..read)
        .filter(|&at| ran_on || may_run_on && (breaks_line(at) || leaves_gap(at)))
        .filter(|&at| parses(&rest[..at], true) && parses(&rest[at..], false))
        .min_by_key(|&at| (!breaks_line(at), !leaves_gap(at)))
}

fn conclude(premises: Vec<Formula>, conclusion: Formula) -> Result<Rule> {
    let Formula { left, relation, sign, labels, right, text, at } = conclusion;
    if !matches!(relation, Relation::Rewrites | Relation::Steps) {
        let at = if relation == Relation::HasType { at } else { sign };
        return Err(Error::new(
            at,
            "a rule concludes with `~>` or `--->`; a test belongs above the bar, or in an `Assert`",
        ));
    }
    let Form::Apply(funcon) = left.form else {
        return Err(Error::new(
            left.at,
            "the left side of a rule applies the funcon that it defines, as in `f(X)`",
        ));
    };
    if let (Relation::Rewrites, Some(mention)) = (relation, labels.all().next()) {
        return Err(entity_in_rewrite(&mention.entity));
    }
    let above: Vec<_> = premises.iter().map(|premise| premise.text.as_str()).collect();
    let text = match above.join(";  ") {
        above if above.is_empty() => text,
        above => format!("{above}\n{}\n{text}", "-".repeat(above.len().max(text.len()).min(80))),
    };
    Ok(Rule {
        premises,
        funcon,
        args: left.parts,
        step: (relation == Relation::Steps).then_some(labels),
        target: right,
        variables: Vec::new(),
        text,
        listing: None,
        at: left.at,
        otherwise: false,
        faulty: false,
        can_match: false,
    })
}

pub fn entity_in_rewrite(entity: &crate::ast::Name) -> Error {
    let message =
        format!("only a step can mention the entity `{}`; write `--->` for the arrow", entity.text);
    Error::new(entity.at, message)
}
