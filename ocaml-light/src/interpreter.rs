//! Running programs: whole, or item by item as a toplevel does.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, BufRead, Read, Write};
use std::rc::Rc;

use funcon_core::prelude::*;
use funcon_core::{Coverage, Diagnostic, Limits, Map, Program, Runner, Source, Term, View};

use crate::runtime::display::*;
use crate::runtime::strings::{from_bytes, to_bytes};
use crate::statics::{Origin, Resolved, Resolver, Scope};
use crate::{Error, OCAML_LIGHT, library};

/// The funcon term of a program, with the part of the library that it uses.
///
/// # Errors
///
/// On a syntax error, or a fault in the program's names.
pub fn translate(source: &Source, limits: &Limits) -> Result<Term, Error> {
    linked(&translation(source, "interpret", limits, None)?)
}

fn translation(
    source: &Source,
    function: &str,
    limits: &Limits,
    coverage: Option<&Coverage>,
) -> Result<Term, Error> {
    let phrase = OCAML_LIGHT.parse("unit-implementation", source, limits)?;
    if let Some(coverage) = coverage {
        coverage.count_translation(&phrase, function)?;
    }
    Ok(phrase.translate(function)?)
}

fn linked(term: &Term) -> Result<Term, Error> {
    let (resolved, follows_links) =
        Resolver::closed(Origin::Program, |resolver| resolver.whole_expression(term))?;
    library::link(resolved.term, resolved.free.keys(), follows_links)
}

/// Where standard output and standard error go.
struct Streams<'a> {
    output: Box<dyn Write + 'a>,
    errors: Box<dyn Write + 'a>,
}

impl Streams<'_> {
    fn write(&mut self, value: &Term) -> io::Result<()> {
        let bytes =
            |text: Option<&Term>| to_bytes(&text.and_then(Term::to::<String>).unwrap_or_default());
        match value.view() {
            View::Apply("standard-error", mut text) => {
                self.output.flush()?;
                self.errors.write_all(&bytes(text.next()))
            }
            _ => self.output.write_all(&bytes(Some(value))),
        }
    }
}

/// Runs OCaml Light programs.
///
/// OCaml's strings are bytes, so read a source with [`Encoding::Bytes`](funcon_core::Encoding).
///
/// ```
/// use funcon_core::Source;
/// use ocaml_light::Interpreter;
///
/// let mut output = Vec::new();
/// let source = Source::new("example.ml", "let squares = List.map (fun n -> n * n) [1; 2; 3]");
/// Interpreter::default().output(&mut output).toplevel(&source)?;
/// assert_eq!(output, b"squares = [1; 4; 9]\n");
/// # Ok::<(), ocaml_light::Error>(())
/// ```
#[must_use]
pub struct Interpreter<'a> {
    runner: Runner<'a>,
    limits: Limits,
    coverage: Option<Coverage>,
    streams: Rc<RefCell<Streams<'a>>>,
    /// Reports on an item. It is specialised once, not with each item.
    display: Program,
    /// What the items so far have defined, for the static pass and as values.
    scope: Scope,
    values: HashMap<String, Term>,
    /// The definitions of `stdlib/` that those items have used.
    library: HashMap<String, Term>,
}

impl Default for Interpreter<'_> {
    fn default() -> Self {
        Self::new(Runner::new(), Limits::default())
    }
}

impl<'a> Interpreter<'a> {
    /// An interpreter on this runner, which chooses the engine. It has no input, and writes to the
    /// standard streams. Recursion past [`Limits::depth`] raises `Stack_overflow`.
    pub fn new(runner: Runner<'a>, limits: Limits) -> Self {
        let streams = Streams { output: Box::new(io::stdout()), errors: Box::new(io::stderr()) };
        let streams = Rc::new(RefCell::new(streams));
        let shared = Rc::clone(&streams);
        let runner = runner
            .limits(limits)
            .input([])
            .on_output(move |value| shared.borrow_mut().write(value))
            .on_overflow(term!(thrown variant("Stack_overflow", tuple( ))));
        Self {
            runner,
            limits,
            coverage: None,
            streams,
            display: Program::new(&term!(display - item(given))),
            scope: Scope::new(),
            values: HashMap::new(),
            library: HashMap::new(),
        }
    }

    /// Counts each rule that translates or runs a program. The stepper then does the running.
    pub fn coverage(mut self, coverage: &Coverage) -> Self {
        self.runner = self.runner.coverage(coverage);
        self.coverage = Some(coverage.clone());
        self
    }

    /// Supplies standard input. Output is flushed before each line is read.
    pub fn input(mut self, mut input: impl BufRead + 'a) -> Self {
        let (streams, longest) = (Rc::clone(&self.streams), self.limits.file_size as u64);
        self.runner = self.runner.input(std::iter::from_fn(move || {
            // A failure to flush shows again at the next write.
            streams.borrow_mut().output.flush().ok();
            let mut line = Vec::new();
            input
                .by_ref()
                .take(longest)
                .read_until(b'\n', &mut line)
                .ok()
                .filter(|&length| length > 0)?;
            Some(from_bytes(line.strip_suffix(b"\n").unwrap_or(&line)).into())
        }));
        self
    }

    /// Sends standard output here.
    pub fn output(self, output: impl Write + 'a) -> Self {
        self.streams.borrow_mut().output = Box::new(output);
        self
    }

    /// Sends standard error here.
    pub fn errors(self, errors: impl Write + 'a) -> Self {
        self.streams.borrow_mut().errors = Box::new(errors);
        self
    }

    /// Runs a program as `ocaml FILE` does.
    ///
    /// # Errors
    ///
    /// As [`translate`], or if the run stops early. An uncaught exception is written to standard
    /// error, and is then [`Error::Exit`] with status 2.
    pub fn run(mut self, source: &Source) -> Result<(), Error> {
        let program =
            linked(&translation(source, "interpret", &self.limits, self.coverage.as_ref())?)?;
        Error::unless_value(self.runner.run(&program).outcome).map(drop)
    }

    /// Runs a program and reports on each item: the names that it binds, its value, or the
    /// exception that it raises. The next item runs in any case.
    ///
    /// # Errors
    ///
    /// As [`translate`], before any item runs, or if an item stops the run.
    pub fn toplevel(mut self, source: &Source) -> Result<(), Error> {
        let items = self.items(source)?;
        let resolve =
            |resolver: &mut Resolver| items.iter().map(|item| resolver.item(item)).collect();
        let (items, follows_links): (Vec<_>, _) = Resolver::closed(Origin::Program, resolve)?;
        items.into_iter().try_for_each(|item| self.run_item(item, follows_links))
    }

    /// As [`toplevel`](Self::toplevel), for one input of a conversation: its definitions stay for
    /// the next.
    ///
    /// # Errors
    ///
    /// As `toplevel`. The interpreter is still usable.
    pub fn enter(&mut self, source: &Source) -> Result<(), Error> {
        for item in self.items(source)? {
            // A later input may hand a recursive value to any function of this one.
            let mut resolver = Resolver::new(self.scope.clone(), Origin::Program, true);
            let item = resolver.item(&item)?;
            self.run_item(item, true)?;
            self.scope = resolver.into_scope();
        }
        Ok(())
    }

    fn items(&self, source: &Source) -> Result<Vec<Term>, Error> {
        let items = translation(source, "item-outcomes", &self.limits, self.coverage.as_ref())?;
        Ok(match items.view() {
            View::Sequence(items) => items.cloned().collect(),
            _ => vec![items.clone()],
        })
    }

    fn run_item(&mut self, item: Resolved, follows_links: bool) -> Result<(), Error> {
        let outcome = self.run_definition(item, true, follows_links)?;
        let bindings = self.runner.run_program(&self.display, outcome).outcome;
        self.values.extend(entries(&Error::unless_value(bindings)?));
        Ok(())
    }

    /// Runs a definition with just the values that it names, so that its cost does not grow with
    /// the items before it.
    fn run_definition(
        &mut self,
        definition: Resolved,
        sees_items: bool,
        follows_links: bool,
    ) -> Result<Term, Error> {
        let (mut known, mut core) = (Map::default(), Vec::new());
        for (name, place) in &definition.free {
            let own = self.values.get(name).filter(|_| sees_items).cloned();
            if own.is_none() && library::is_core(name) {
                core.push(name);
                continue;
            }
            let value = if own.is_some() { own } else { self.library_value(name, follows_links)? };
            if value.is_none() {
                let message = format!(
                    "`{}` has no value, as its definition raised an exception",
                    spelled(name)
                );
                return Err(match place {
                    Some(place) => Diagnostic::new(place.clone(), message).into(),
                    None => Diagnostic::without_span(message).into(),
                });
            }
            known.insert(name.as_str().into(), value);
        }
        let term = library::link(term!(scope(#known, #(&definition.term))), core, follows_links)?;
        Error::unless_value(self.runner.run(&term).outcome)
    }

    fn library_value(&mut self, name: &str, follows_links: bool) -> Result<Option<Term>, Error> {
        if !self.library.contains_key(name)
            && let Some(definition) = library::definition(name, follows_links)?
        {
            let bindings = self.run_definition(definition, false, follows_links)?;
            self.library.extend(entries(&bindings));
        }
        Ok(self.library.get(name).cloned())
    }
}

/// The names and values of an environment.
fn entries(bindings: &Term) -> Vec<(String, Term)> {
    let bindings = bindings.to::<Map>().unwrap_or_default();
    bindings.iter().filter_map(|(name, value)| Some((name.to()?, value?.clone()))).collect()
}
