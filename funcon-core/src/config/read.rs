//! Reading a `.config` file: sections in any order, each of entries that end in `;`.

use std::path::Path;

use hashbrown::HashSet;

use super::{Entry, Test, definitions};
use crate::limits::Limits;
use crate::rules::data::EntityKind;
use crate::rules::{Entity, registry};
use crate::source::{Diagnostic, Encoding, Source, Span};
use crate::stepper::Branching;
use crate::term::Term;
use crate::text::{Token, Tokens, nearest, read_term, read_whole};

const SECTIONS: [&str; 4] = ["general", "inputs", "tests", "funcons"];
const CHOICES: [&str; 4] =
    ["rules", "pattern-matching", "interleaving-of-args", "value-operations"];

struct Reader<'s> {
    tokens: Tokens<'s>,
    limits: &'s Limits,
    defined: HashSet<&'s str>,
    /// The entries so far, by section.
    seen: HashSet<(&'s str, &'s str)>,
    term: Option<Term>,
    definitions: Vec<(&'s str, Term)>,
    test: Test,
}

/// Finds the term of a test that neither has one nor a `.fct` file.
pub(crate) type Resort<'a> = &'a dyn Fn() -> Result<Option<Term>, Diagnostic>;

pub(super) fn read(
    source: &Source,
    beside: Option<&Path>,
    resort: Resort,
    limits: &Limits,
) -> Result<Test, Diagnostic> {
    let (inputs, entities) = (Vec::new(), Vec::new());
    let mut reader = Reader {
        tokens: Tokens::new(source)?,
        limits,
        defined: defined_names(source)?,
        seen: HashSet::new(),
        term: None,
        definitions: Vec::new(),
        test: Test {
            term: Term::NONE,
            preamble: None,
            inputs,
            result: None,
            entities,
            branching: None,
        },
    };
    while *reader.tokens.peek() != Token::End {
        reader.section()?;
    }
    let term = match (reader.term, beside) {
        (Some(term), _) => term,
        (None, Some(path)) if path.exists() => {
            let source = Source::read(path, Encoding::Unicode, limits)?;
            read_whole(&source, limits, &|name| use_of(&reader.defined, name))?
        }
        (None, _) => resort()?.ok_or_else(|| {
            let message = format!("{} has no term to run", source.name());
            let help = "give a `funcon-term` in `general`, or a `.fct` file of the same name";
            Diagnostic::without_span(message).with_help(help)
        })?,
    };
    Ok(Test { term, preamble: definitions::preamble(reader.definitions), ..reader.test })
}

/// A definition may follow its uses. No term holds a `=`, so each one marks a definition.
fn defined_names(source: &Source) -> Result<HashSet<&str>, Diagnostic> {
    let mut tokens = Tokens::new(source)?;
    let mut names = HashSet::new();
    loop {
        match tokens.take()? {
            Token::Name(name) if tokens.is_at("=") => names.extend([name]),
            Token::End => return Ok(names),
            _ => {}
        }
    }
}

fn use_of(defined: &HashSet<&str>, name: &str) -> Option<Term> {
    defined.contains(name).then(|| definitions::use_of(name))
}

fn unknown<'a>(
    what: &str,
    name: &str,
    span: Span,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let error = Diagnostic::new(span, format!("unknown {what} `{name:.60}`"));
    match nearest(name, known) {
        Some(near) => error.with_help(format!("did you mean `{near}`?")),
        None => error,
    }
}

impl<'s> Reader<'s> {
    fn name(&mut self, wanted: &str) -> Result<(&'s str, Span), Diagnostic> {
        let &Token::Name(name) = self.tokens.peek() else {
            return Err(self.tokens.expected(wanted));
        };
        let span = self.tokens.span();
        self.tokens.take().map(|_| (name, span))
    }

    fn entry(&mut self) -> Result<Entry, Diagnostic> {
        let start = self.tokens.offset();
        let term = read_term(&mut self.tokens, self.limits, &|name| use_of(&self.defined, name))?;
        Ok(Entry { term, span: self.tokens.span_from(start) })
    }

    fn section(&mut self) -> Result<(), Diagnostic> {
        let (section, span) = self.name("`general`, `inputs`, `tests` or `funcons`")?;
        if !SECTIONS.contains(&section) {
            return Err(unknown("section", section, span, SECTIONS));
        }
        self.tokens.expect("{")?;
        while !self.tokens.eat("}")? {
            let (name, span) = self.name("an entry or `}`")?;
            if !self.seen.insert((section, name)) {
                return Err(Diagnostic::new(span, format!("`{name:.60}` is given twice")));
            }
            self.tokens.expect(if section == "funcons" { "=" } else { ":" })?;
            match (section, name) {
                ("general", _) => self.option(name, span)?,
                ("funcons", _) => {
                    self.entry().map(|body| self.definitions.push((name, body.term)))?
                }
                ("tests", "result-term") => self.test.result = Some(self.entry()?),
                _ => self.entity(section == "inputs", name, span)?,
            }
            self.tokens.expect(";")?;
        }
        Ok(())
    }

    fn option(&mut self, name: &str, span: Span) -> Result<(), Diagnostic> {
        let known = ["funcon-term", "non-deterministic"];
        match name {
            "funcon-term" => self.term = Some(self.entry()?.term),
            "non-deterministic" => self.test.branching = self.choices()?,
            _ if nearest(name, known).is_some() => {
                return Err(unknown("option", name, span, known));
            }
            // The other options tune `runfct` and what it displays, and change no result.
            _ => {
                while !matches!(self.tokens.peek(), Token::Mark(";" | ":" | "}") | Token::End) {
                    self.tokens.take()?;
                }
            }
        }
        Ok(())
    }

    fn choices(&mut self) -> Result<Option<Branching>, Diagnostic> {
        let Token::String(list) = self.tokens.peek() else {
            return Err(self.tokens.expected("a quoted list, such as \"rules,value-operations\""));
        };
        let listed: Vec<_> = list.split(',').map(str::trim).filter(|it| !it.is_empty()).collect();
        if let Some(choice) = listed.iter().find(|choice| !CHOICES.contains(choice)) {
            return Err(unknown("kind of choice", choice, self.tokens.span(), CHOICES));
        }
        // What `runfct` does by a value operation may be a rule here, so those kinds count as one.
        let arguments = listed.contains(&"interleaving-of-args");
        let branching = (!listed.is_empty()).then_some(Branching { arguments, ..Branching::ALL });
        self.tokens.take().map(|_| branching)
    }

    fn entity(&mut self, is_input: bool, name: &str, span: Span) -> Result<(), Diagnostic> {
        let Some(entity) = Entity::named(name) else {
            let known = registry().entities().map(Entity::name).chain(["result-term"]);
            return Err(unknown("entity", name, span, known));
        };
        let (entries, wanted) = match (is_input, entity.kind()) {
            (true, EntityKind::Input) => {
                return self.entry().map(|it| self.test.inputs.push((entity, it)));
            }
            (false, EntityKind::Mutable | EntityKind::Output | EntityKind::Control) => {
                return self.entry().map(|entry| self.test.entities.push((entity, entry)));
            }
            (true, _) => ("inputs", "an input"),
            (false, _) => ("tests", "a mutable, output or control"),
        };
        Err(Diagnostic::new(
            span,
            format!("`{entries}` needs {wanted} entity, and `{name}` is not one"),
        ))
    }
}
