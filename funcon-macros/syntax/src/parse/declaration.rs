//! Declarations of funcons, types, datatypes and entities.
//!
//! Once its name is read a declaration is always produced, however broken the rest,
//! so that its uses do not become errors too.

use super::cursor::{Cursor, is_name, is_variable, starts_with};
use super::formula::formula;
use super::items::{Item, Notation, doc_comment};
use super::term::{Terms, starts_term};
use crate::ast::{
    ABSTRACTION, Declaration, EntityKind, Form, Kind, Listing, Name, Param, Relation, Repeat, Rule,
    Term,
};
use crate::errors::{Error, Errors, Result};
use crate::tokens::{self, Delimiter, Extent, Token};

/// Parses a `Funcon`, `Type` or `Datatype`. The rule of a `~>` goes to `rules`.
pub fn declaration(item: &Item, rules: &mut Vec<Rule>, errors: &mut Errors) -> Option<Declaration> {
    let mut input = item.cursor();
    let name = declared_name(&mut input, errors)?;
    let mut declaration = Declaration::new(name, Kind::Funcon);
    declaration.auxiliary = item.auxiliary;
    declaration.listing = item.listing();
    let mut parser = Parser { item, input, declaration: &mut declaration, errors };
    let result = match item.keyword {
        "Funcon" => parser.funcon(),
        "Datatype" if !item.built_in => parser.datatype().map(|()| None),
        _ if !item.built_in
            && (0..item.body.len()).any(|at| starts_with(&item.body[at..], "::=")) =>
        {
            parser.errors.add(item.at, "a type with constructors is a `Datatype`");
            parser.datatype().map(|()| None)
        }
        _ => parser.ty(),
    };
    rules.extend(errors.keep(result).flatten());
    Some(declaration)
}

/// The name being declared. A capitalised one is reported, and read in lower case.
pub fn declared_name(input: &mut Cursor, errors: &mut Errors) -> Option<Name> {
    if let Some(word) = input.peek().and_then(Token::word).filter(|word| is_variable(word)) {
        let name = Name { text: word.to_ascii_lowercase().replace('_', "-"), at: input.here() };
        if is_name(&name.text) {
            errors.add(
                name.at,
                format!("a capital begins a meta-variable, not a name; write `{}`", name.text),
            );
            input.take(1);
            return Some(name);
        }
    }
    errors.keep(input.name("a name"))
}

struct Parser<'a, 'b> {
    item: &'b Item<'a>,
    input: Cursor<'a>,
    declaration: &'b mut Declaration,
    errors: &'b mut Errors,
}

impl Parser<'_, '_> {
    fn funcon(&mut self) -> Result<Option<Rule>> {
        self.declaration.params = params(&mut self.input)?;
        self.input.expect(":", "`:` and the result type, as in `: =>values`")?;
        self.declaration.bound = Some(self.result_type()?);
        self.end_signature();
        if !self.item.built_in {
            return self.definition();
        }
        let body = self.rust_body();
        self.declaration.kind = Kind::Builtin(body.clone().ok().flatten());
        let Declaration { name, params, .. } = &self.declaration;
        match (body?, params.iter().find(|param| param.ty.computes().is_some())) {
            (None, _) if name.text == ABSTRACTION || self.item.notation == Notation::Cbs => {
                Ok(None)
            }
            (None, _) => Err(Error::new(
                name.at,
                format!(
                    "the built-in `{}` has no body; end it with `= path::to::function;` or `= |x: i64| ...;`",
                    name.text
                ),
            )),
            (_, Some(lazy)) => Err(Error::new(
                lazy.ty.at,
                "a built-in takes values, not computations; remove the `=>`, or define the funcon by rules",
            )),
            (_, None) => Ok(None),
        }
    }

    /// A rule that lacks its keyword would read as the argument of the type before it, so
    /// a result type does not go on to a line that begins a term.
    fn result_type(&mut self) -> Result<Term> {
        const MOST_TOKENS: usize = 256;
        let rest = self.input.rest();
        let begins_rule = |at: usize| {
            let is_whole = || Terms::default().list(Cursor::new(&rest[..at], rest[at].at)).is_ok();
            rest[at - 1].end().line < rest[at].start().line
                && starts_term(&rest[at..])
                && is_whole()
        };
        let mut before_definition =
            (1..rest.len().min(MOST_TOKENS)).take_while(|&at| !starts_with(&rest[at - 1..], "~>"));
        let length = before_definition.find(|&at| begins_rule(at)).unwrap_or(rest.len());
        let mut part = Cursor::new(&rest[..length], self.input.here());
        let ty = Terms::default().computation(&mut part)?;
        self.input.take(part.position());
        Ok(ty)
    }

    fn ty(&mut self) -> Result<Option<Rule>> {
        self.declaration.kind = Kind::Type(None);
        self.declaration.params = params(&mut self.input)?;
        if self.input.eat("<:") {
            self.declaration.bound = Some(Terms::default().computation(&mut self.input)?);
        }
        self.end_signature();
        if self.item.built_in {
            self.declaration.kind = Kind::Type(self.rust_body()?);
            return Ok(None);
        }
        let rule = self.definition()?;
        if let Some(rule) = &rule {
            self.declaration.kind = Kind::Abbreviation;
            self.declaration.signature = tokens::text(self.item.tokens);
            self.declaration.bound.get_or_insert_with(|| rule.target.copy());
        }
        Ok(rule)
    }

    fn datatype(&mut self) -> Result<()> {
        let mut constructors = Vec::new();
        let mut includes = Vec::new();
        let heading = params(&mut self.input).and_then(|params| {
            self.declaration.params = params;
            self.input.expect("::=", "`::=` and the constructors")
        });
        if heading.is_ok() {
            self.declaration.signature = tokens::text(&without_docs(self.item.tokens));
            self.declaration.listing.source = tokens::layout(&without_docs(self.item.tokens));
        } else {
            let rest = self.input.rest();
            self.input
                .take(rest.iter().position(|token| token.is('=')).map_or(0, |index| index + 1));
        }
        // After a broken heading the constructors are still wanted, but not their mistakes.
        let mut unreported = Errors::default();
        let errors = if heading.is_ok() { &mut *self.errors } else { &mut unreported };
        let mut doc = doc_comment(&mut self.input, errors);
        self.input.eat("|");
        loop {
            doc += &doc_comment(&mut self.input, errors);
            let length = self
                .input
                .rest()
                .iter()
                .take_while(|token| !token.is('|') && !token.is('#'))
                .count();
            let before = self.input.here();
            let mut alternative = Cursor::new(self.input.take(length), before);
            match alternative.group(Delimiter::Brace) {
                Some(inside) => includes.extend(errors.keep(inclusion(inside, &alternative))),
                None => {
                    constructors.extend(constructor(alternative, doc, self.declaration, errors))
                }
            }
            doc = doc_comment(&mut self.input, errors);
            if !self.input.eat("|") {
                break;
            }
        }
        errors.keep(self.input.finish("`|`"));
        self.declaration.kind = Kind::Datatype { constructors, includes };
        heading
    }

    /// Takes all that has been read as the signature.
    fn end_signature(&mut self) {
        let read = &self.item.tokens[..self.item.tokens.len() - self.input.rest().len()];
        self.declaration.signature = tokens::text(read);
        if self.item.built_in {
            self.declaration.listing.source = tokens::layout(read);
        }
    }

    /// `= function;`
    fn rust_body(&mut self) -> Result<Option<Vec<Token>>> {
        if self.input.sees("~>") {
            return Err(Error::new(
                self.item.at,
                "a built-in is defined in Rust, not by `~>`; remove `Built-in`",
            ));
        }
        self.input.eat(";");
        if self.input.is_empty() {
            return Ok(None);
        }
        self.input.expect("=", "`=` and a Rust function")?;
        let length = self.input.rest().iter().take_while(|token| !token.is(';')).count();
        if length == 0 {
            return Err(self.input.expected("a Rust function or closure"));
        }
        let body = self.input.take(length).to_vec();
        self.input.eat(";");
        self.input.finish("the next declaration")?;
        Ok(Some(body))
    }

    /// `~> term`, as a rule whose patterns are the parameters.
    fn definition(&mut self) -> Result<Option<Rule>> {
        self.input.eat(";");
        if self.input.is_empty() {
            return Ok(None);
        }
        let start = self.input.position();
        if ["->", "--->", "="].into_iter().any(|sign| self.input.eat(sign)) {
            let found = tokens::text(self.input.since(start));
            return Err(Error::new(
                self.input.extent_since(start),
                match found.as_str() {
                    "--->" => {
                        "a declaration can only rewrite; write `~>`, or give the step as a `Rule`"
                    }
                    "=" if self.item.keyword == "Funcon" => {
                        "write `~>` to define a funcon by a term, or `Built-in Funcon` to define it in Rust"
                    }
                    _ => "write `~>` for a definition",
                },
            ));
        }
        self.input.expect("~>", "`~>`, or a keyword such as `Rule`")?;
        let target = Terms::default().term(&mut self.input)?;
        self.input.eat(";");
        self.input.finish("the next declaration")?;
        let Declaration { name, params, .. } = &self.declaration;
        let head = self
            .item
            .body
            .iter()
            .take(1 + usize::from(!params.is_empty()))
            .cloned()
            .collect::<Vec<_>>();
        Ok(Some(Rule {
            premises: Vec::new(),
            funcon: name.clone(),
            args: params.iter().map(pattern).collect(),
            step: None,
            target,
            variables: Vec::new(),
            text: format!("{} {}", tokens::text(&head), tokens::text(self.input.since(start))),
            listing: None,
            at: name.at,
            otherwise: false,
            faulty: false,
            can_match: false,
        }))
    }
}

fn without_docs(tokens: &[Token]) -> Vec<Token> {
    let in_doc = |index: usize| tokens[index].is('#') || index > 0 && tokens[index - 1].is('#');
    (0..tokens.len()).filter(|&index| !in_doc(index)).map(|index| tokens[index].clone()).collect()
}

/// The pattern that matches what a parameter accepts.
fn pattern(param: &Param) -> Term {
    let form = param.variable.clone().map_or(Form::Any(Repeat::One), Form::Variable);
    let parts = vec![Term::leaf(form, param.at), param.ty.copy()];
    Term::new(Form::Typed, parts, param.at.to(param.ty.at))
}

fn params(input: &mut Cursor) -> Result<Vec<Param>> {
    match input.group(Delimiter::Parenthesis) {
        Some(inside) => Terms::default().list(inside)?.into_iter().map(param).collect(),
        None => Ok(Vec::new()),
    }
}

fn param(mut term: Term) -> Result<Param> {
    let ty = if matches!(term.form, Form::Typed) { term.parts.pop() } else { None };
    let term = if ty.is_some() { term.parts.remove(0) } else { term };
    let ty_or_any = |repeat| ty.clone().unwrap_or_else(|| Term::leaf(Form::Any(repeat), term.at));
    match &term.form {
        Form::Variable(variable) => Ok(Param {
            ty: ty_or_any(variable.repeat),
            variable: Some(variable.clone()),
            at: term.at,
        }),
        Form::Any(repeat) => Ok(Param { ty: ty_or_any(*repeat), variable: None, at: term.at }),
        _ if ty.is_none() => Err(Error::new(
            term.at,
            "a parameter is written `_: type` or `X: type`; put `_:` before this type",
        )),
        _ => Err(Error::new(
            term.at,
            "a parameter is named by `_` or by a meta-variable, which begins with a capital",
        )),
    }
}

fn constructor(
    mut input: Cursor,
    doc: String,
    datatype: &Declaration,
    errors: &mut Errors,
) -> Option<Declaration> {
    let mut constructor = Declaration::new(declared_name(&mut input, errors)?, Kind::Constructor);
    constructor.auxiliary = datatype.auxiliary;
    let parsed = params(&mut input).and_then(|params| input.finish("`|`").map(|()| params));
    if let Some(params) = errors.keep(parsed).filter(|_| !datatype.signature.is_empty()) {
        if let Some(lazy) = params.iter().find(|param| param.ty.computes().is_some()) {
            errors.add(
                lazy.ty.at,
                "a constructor holds values, not computations; write `abstractions(=>T)`",
            );
        }
        constructor.params = params;
        constructor.signature = tokens::text(input.since(0));
    }
    constructor.listing = Listing { doc, source: datatype.listing.source.clone() };
    Some(constructor)
}

/// The type in `{ _: T }`.
fn inclusion(mut inside: Cursor, after: &Cursor) -> Result<Term> {
    let included = param(Terms::default().term(&mut inside)?)?;
    inside.finish("`}`")?;
    after.finish("`|`")?;
    Ok(included.ty)
}

/// Parses an `Entity`, whose kind is shown by where it stands in a step.
pub fn entity(item: &Item, errors: &mut Errors) -> Option<Declaration> {
    let mut declaration = errors.keep(entity_step(item)).or_else(|| {
        let token = item.body.iter().find(|token| token.word().is_some_and(is_name))?;
        let name = Name { text: token.word()?.to_owned(), at: token.at };
        Some(Declaration::new(name, Kind::Entity(EntityKind::Control)))
    })?;
    declaration.auxiliary = item.auxiliary;
    declaration.listing = item.listing();
    Some(declaration)
}

fn entity_step(item: &Item) -> Result<Declaration> {
    let malformed = || {
        let forms = "`e(_: T) |- _ ---> _`, `< _, e(_: T) > ---> < _, e(_: T) >`, `_ --e(_: T?)-> _`, `_ --e!(_: T*)-> _` or `_ --e?(_: T*)-> _`";
        Error::new(
            Extent::of(item.body).unwrap_or(item.at),
            format!("an entity is declared by one of the steps {forms}"),
        )
    };
    let (mut input, mut errors) = (item.cursor(), Errors::default());
    let step = formula(&mut input, &mut errors).map_err(|_| malformed())?;
    let blank = |term: &Term| matches!(term.form, Form::Any(Repeat::One));
    let complete = input.is_empty() || starts_with(input.rest(), ";") && input.rest().len() == 1;
    let mention = match step.labels.groups() {
        _ if !complete || errors.count() > 0 || step.relation != Relation::Steps => {
            return Err(malformed());
        }
        _ if !blank(&step.left) || !blank(&step.right) => return Err(malformed()),
        [[only], [], [], []] | [[], [], [only], []] => only,
        [[], [before], [], [after]] if before.entity.text == after.entity.text => before,
        [[], [before], [], [after]] => {
            let message = format!(
                "a mutable entity is the same on both sides; write `{}`",
                before.entity.text
            );
            return Err(Error::new(after.entity.at, message));
        }
        _ => return Err(malformed()),
    };
    let mut declaration = Declaration::new(mention.entity.clone(), Kind::Entity(mention.flow));
    declaration.params = mention.args.iter().cloned().map(param).collect::<Result<_>>()?;
    declaration.signature = tokens::text(item.tokens);
    Ok(declaration)
}
