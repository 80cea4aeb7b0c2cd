//! From tokens to declarations and rules. Each item is parsed on its own.

pub mod cursor;
mod declaration;
mod formula;
pub mod items;
pub mod precedence;
mod rule;
pub mod term;

use crate::ast::{Alias, Assertion, Block, Bound, Form, Relation, Repeat, Term, Variable};
use crate::errors::{Error, Errors, Result};
use crate::tokens::Token;
use cursor::{Cursor, is_variable, starts_with};
use items::{Item, Notation};
pub use rule::entity_in_rewrite;
use term::Terms;

/// Parses every item that is not part of a grammar.
pub fn block(items: &[Item], errors: &mut Errors) -> Block {
    let mut block = Block::default();
    items.iter().for_each(|each| item(each, &mut block, errors));
    block
}

/// Adds an item that is not part of a grammar to its block.
pub fn item(item: &Item, block: &mut Block, errors: &mut Errors) {
    let declares = matches!(item.keyword, "Funcon" | "Type" | "Datatype");
    if item.built_in && !declares || item.auxiliary && !declares && item.keyword != "Entity" {
        errors.add(
            item.at,
            format!("`{}` takes no modifier; only funcons and types do", item.keyword),
        );
    }
    match item.keyword {
        "Rule" | "Otherwise" => {
            let rule = rule::rule(item, errors);
            block.rules.extend(errors.keep(rule));
        }
        "Assert" => {
            let assertion = assertion(item, errors);
            block.assertions.extend(errors.keep(assertion));
        }
        "Auxiliary" => {
            block.borrowed.extend(item.body.iter().filter_map(Token::word).map(str::to_owned))
        }
        "Meta-variables" => bounds(item.cursor(), &mut block.bounds, errors),
        "Alias" => block.aliases.extend(alias(item, errors)),
        "Entity" => block.declarations.extend(declaration::entity(item, errors)),
        _ => block.declarations.extend(declaration::declaration(item, &mut block.rules, errors)),
    }
}

/// In a macro an assertion becomes a test, so it has to be one that can be run.
fn assertion(item: &Item, errors: &mut Errors) -> Result<Assertion> {
    let mut input = item.cursor();
    let known_errors = errors.count();
    let formula = formula::formula(&mut input, errors)?;
    input.eat(";");
    input.finish("the end of the assertion")?;
    let is_test = matches!(formula.relation, Relation::Equal | Relation::Unequal);
    if item.notation == Notation::Rust
        && errors.count() == known_errors
        && (!is_test || formula.labels.all().next().is_some())
    {
        return Err(Error::new(formula.at, "an assertion is `A == B` or `A =/= B`"));
    }
    Ok(Assertion { formula, variables: Vec::new() })
}

fn alias(item: &Item, errors: &mut Errors) -> Option<Alias> {
    let mut input = item.cursor();
    let name = declaration::declared_name(&mut input, errors)?;
    let mut target = || {
        input.expect("=", "`=` and the name that it stands for")?;
        let target = input.name("a name")?;
        input.eat(";");
        input.finish("the next declaration, since an alias is for a name alone")?;
        Ok(target)
    };
    Some(Alias { name, target: errors.keep(target()), doc: item.doc.clone() })
}

/// `T, T1 <: values  T* <: values*`, with or without `;` between the groups.
fn bounds(mut input: Cursor, found: &mut Vec<Bound>, errors: &mut Errors) {
    loop {
        let mut variables = Vec::new();
        let at = input.here();
        let ty = bound(&mut input, &mut variables);
        let ty = errors.keep(ty);
        let failed = ty.is_none();
        found.push(Bound { variables, ty: ty.unwrap_or(Term::leaf(Form::Any(Repeat::One), at)) });
        if failed || input.is_empty() {
            return;
        }
    }
}

fn bound(input: &mut Cursor, variables: &mut Vec<Variable>) -> Result<Term> {
    loop {
        let not_variable = input.expected("a meta-variable such as `T`");
        match Terms::default().primary(input).map(|term| term.form) {
            Ok(Form::Variable(variable)) => variables.push(variable),
            _ => return Err(not_variable),
        }
        if !input.eat(",") {
            break;
        }
    }
    input.expect("<:", "`<:` and a type")?;
    let rest = input.rest();
    let length = (0..rest.len()).find(|&index| begins_bound(&rest[index..])).unwrap_or(rest.len());
    let before = input.here();
    let mut part = Cursor::new(input.take(length), before);
    let ty = Terms::default().computation(&mut part)?;
    let _ = part.eat(";") || part.eat(",");
    part.finish("the next meta-variable")?;
    Ok(ty)
}

/// Whether `tokens` begin with meta-variables and a `<:`.
fn begins_bound(mut tokens: &[Token]) -> bool {
    while let [first, rest @ ..] = tokens
        && first.word().is_some_and(is_variable)
    {
        let suffixed =
            rest.first().is_some_and(|token| "*+?".chars().any(|suffix| token.is(suffix)));
        match &rest[usize::from(suffixed)..] {
            [comma, more @ ..] if comma.is(',') => tokens = more,
            rest => return starts_with(rest, "<:"),
        }
    }
    false
}
