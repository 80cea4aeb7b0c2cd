//! Patterns and values on their own, outside any program.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use funcon_core::prelude::*;
use funcon_core::{Encoding, Limits, Map, Program, Runner, Sequence, Source, Term};

use crate::error::reason;
use crate::runtime::control::*;
use crate::runtime::declarations::*;
use crate::runtime::display::*;
use crate::runtime::strings::{from_bytes, string_value, to_bytes};
use crate::statics::{Origin, Resolved, Resolver, Scope, is_constructor};
use crate::{Error, OCAML_LIGHT, library};

/// A pattern that is compiled once, to be matched many times. Its constructors and fields need
/// no definition.
///
/// ```
/// use ocaml_light::{Pattern, Value};
///
/// let pattern = Pattern::new("x :: (1 | 2) :: rest")?;
/// let bindings = pattern.matches(&Value::new("[5; 2; 7]")?)?.expect("it matches");
/// assert_eq!(bindings.to_string(), "rest = [7]\nx = 5\n");
/// assert_eq!(bindings.get("x").and_then(|x| x.term().to::<i64>()), Some(5));
/// assert!(pattern.matches(&Value::new("[5; 3]")?)?.is_none());
/// # Ok::<(), ocaml_light::Error>(())
/// ```
#[derive(Clone)]
pub struct Pattern {
    term: Term,
    plain: Matcher,
    /// For a value that may be recursive.
    following: Matcher,
}

/// A computation that matches the given value.
#[derive(Clone)]
struct Matcher {
    term: Term,
    program: Program,
}

impl Pattern {
    /// Compiles a pattern, within the default limits.
    ///
    /// # Errors
    ///
    /// On a syntax error, a name bound twice, or alternatives that bind different names.
    pub fn new(text: &str) -> Result<Self, Error> {
        Self::read(
            &Source::from_bytes("<pattern>", text.as_bytes(), Encoding::Bytes)?,
            &Limits::default(),
        )
    }

    /// Compiles the pattern in a source.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn read(source: &Source, limits: &Limits) -> Result<Self, Error> {
        let phrase = OCAML_LIGHT.parse("pattern", source, limits)?;
        let term = phrase.translate("evaluate-pattern")?;
        let resolve = |follows_links| {
            Resolver::new(Scope::new(), Origin::Fragment, follows_links)
                .whole_pattern(&term, phrase.span())
        };
        let matcher = |Resolved { term, free }| {
            let term = closed(Resolved { term: term!(matching(#term)), free }, false)?;
            Ok::<_, Error>(Matcher { program: Program::new(&term), term })
        };
        let plain = resolve(false)?;
        Ok(Self {
            term: plain.term.clone(),
            plain: matcher(plain)?,
            following: matcher(resolve(true)?)?,
        })
    }

    /// The funcon term that the pattern translates to.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The whole computation of evaluating an expression and matching it, to trace or explore.
    /// It gives the bindings, or `null-value`.
    ///
    /// # Errors
    ///
    /// On a syntax error in the expression, or a fault in its names.
    pub fn match_term(&self, expression: &Source, limits: &Limits) -> Result<Term, Error> {
        let (value, is_recursive) = translate_expression(expression, limits)?;
        Ok(term!(give(#value, #(&self.matcher(is_recursive).term))))
    }

    fn matcher(&self, is_recursive: bool) -> &Matcher {
        if is_recursive { &self.following } else { &self.plain }
    }

    /// The bindings if the value matches, and `None` if it does not.
    ///
    /// # Errors
    ///
    /// If the pattern takes apart a value of another type, or the match reaches a limit.
    pub fn matches(&self, value: &Value) -> Result<Option<Bindings>, Error> {
        let found =
            value.home.run(&self.matcher(value.home.is_recursive).program, Some(&value.term))?;
        Ok(found.to::<Map>().map(|found| Bindings { found, home: Rc::clone(&value.home) }))
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.term).finish()
    }
}

/// A term in the scope of the constructors and the library's names that it uses.
fn closed(Resolved { term, free }: Resolved, follows_links: bool) -> Result<Term, Error> {
    let (constructors, others): (Vec<_>, Vec<_>) =
        free.keys().partition(|name| is_constructor(name) && !name.contains('.'));
    let mut items: Vec<_> =
        constructors.iter().map(|name| term!(new-constructor(#(name.as_str())))).collect();
    let term = if items.is_empty() {
        term
    } else {
        items.push(term);
        term!(scope-items(#(Sequence(items))))
    };
    library::link(term, others, follows_links)
}

fn translate_expression(source: &Source, limits: &Limits) -> Result<(Term, bool), Error> {
    let term = OCAML_LIGHT.parse("expr", source, limits)?.translate("evaluate")?;
    let (resolved, is_recursive) =
        Resolver::closed(Origin::Fragment, |resolver| resolver.whole_expression(&term))?;
    Ok((closed(resolved, is_recursive)?, is_recursive))
}

/// The runner whose store holds the mutable parts of a value, and of those matched out of it.
struct Home {
    runner: RefCell<Runner<'static>>,
    is_recursive: bool,
}

impl Home {
    fn run(&self, program: &Program, given: Option<&Term>) -> Result<Term, Error> {
        let outcome = self.runner.borrow_mut().run_program(program, given.cloned()).outcome;
        match reason(&outcome, "thrown") {
            Some(exception) => {
                Err(Error::Raised(String::from_utf8_lossy(&self.show(&exception)?).into()))
            }
            None => Error::unless_value(outcome),
        }
    }

    fn show(&self, value: &Term) -> Result<Vec<u8>, Error> {
        thread_local! {
            static SHOW: Program = Program::new(&term!(ocaml-light-to-string(given)));
        }
        let text = SHOW.with(|program| self.run(program, Some(value)))?;
        Ok(to_bytes(&text.to::<String>().unwrap_or_default()))
    }
}

/// An OCaml value. It displays as OCaml prints it.
///
/// ```
/// use funcon_core::Term;
/// use ocaml_light::Value;
///
/// assert_eq!(Value::new("Some (1 - 2), ref 0.5")?.to_string(), "(Some (-1), {contents = 0.5})");
/// assert_eq!(Value::from(Term::from(vec![1, 2])).to_string(), "[1; 2]");
/// assert_eq!(Value::from("ab").to_string(), r#""ab""#);
/// # Ok::<(), ocaml_light::Error>(())
/// ```
#[derive(Clone)]
pub struct Value {
    term: Term,
    home: Rc<Home>,
}

impl Value {
    /// Evaluates an expression, within the default limits. Its constructors and fields need no
    /// definition.
    ///
    /// # Errors
    ///
    /// On a syntax error or an unbound name, or if the expression has no value.
    pub fn new(expression: &str) -> Result<Self, Error> {
        let source = Source::from_bytes("<value>", expression.as_bytes(), Encoding::Bytes)?;
        Self::evaluate(&source, Runner::new(), Limits::default())
    }

    /// Evaluates the expression in a source. The runner also does each match against the value.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn evaluate(
        source: &Source,
        runner: Runner<'static>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let (term, is_recursive) = translate_expression(source, &limits)?;
        let home = Rc::new(Home { runner: RefCell::new(runner.limits(limits)), is_recursive });
        Ok(Self { term: home.run(&Program::new(&term), None)?, home })
    }

    /// The funcon value, which converts to Rust's numbers, booleans, tuples and vectors.
    pub fn term(&self) -> &Term {
        &self.term
    }
}

/// Integers, floats, booleans, `()`, tuples and lists are the same in both.
impl From<Term> for Value {
    fn from(term: Term) -> Self {
        Self { term, home: Rc::new(Home { runner: RefCell::default(), is_recursive: false }) }
    }
}

/// The OCaml string of these bytes.
impl From<&str> for Value {
    fn from(text: &str) -> Self {
        string_value(&from_bytes(text.as_bytes())).into()
    }
}

/// Bytes that are not UTF-8 show as U+FFFD, and a term that is no OCaml value as `<abstr>`.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(
            &self.home.show(&self.term).unwrap_or_else(|_| b"<abstr>".into()),
        ))
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// What a match binds. It displays as lines of `name = value`, in alphabetical order.
#[derive(Clone)]
pub struct Bindings {
    found: Map,
    home: Rc<Home>,
}

impl Bindings {
    /// The value of a name. That of an operator is written as in `(+)`.
    pub fn get(&self, name: &str) -> Option<Value> {
        Some(Value { term: self.found.get(&name.into())?.clone(), home: Rc::clone(&self.home) })
    }

    /// The names and their values, in alphabetical order.
    pub fn iter(&self) -> impl Iterator<Item = (String, Value)> {
        let names = names_in_order(self.found.clone()).into_iter();
        names.filter_map(|name| self.get(&name).map(|value| (name, value)))
    }

    /// The lines that it displays as, with each string's bytes as they are.
    ///
    /// # Errors
    ///
    /// If the text of a value would pass a limit.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let mut lines = Vec::new();
        for (name, value) in self.iter() {
            lines.extend(
                [spelled(&name).as_bytes(), b" = ", &self.home.show(&value.term)?, b"\n"].concat(),
            );
        }
        Ok(lines)
    }
}

impl fmt::Display for Bindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|(name, value)| writeln!(f, "{} = {value}", spelled(&name)))
    }
}

impl fmt::Debug for Bindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
