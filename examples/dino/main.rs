//! The patterns of the Dino language, after its manual by Vladimir Makarov: an example of
//! authoring new funcons.
//!
//! ```text
//! $ cargo run --example dino -- --declarations examples/dino/trees.d -- 'node (leaf (a), ...)' 'node (leaf (1), nil)'
//! a = 1
//! ```
//!
//! `patterns` has the new funcons, `values` the conversions that they rest on, and `syntax` and
//! `translation` the language. As in Dino, a variable that stands twice keeps its last value.
//! Unlike there, integers are unbounded, and a parameter's default is evaluated where its class
//! is declared.

mod patterns;
mod show;
mod syntax;
#[cfg(test)]
mod tests;
mod translation;
mod values;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use funcon_core::cli::{self, RunOptions, clap};
use funcon_core::prelude::*;
use funcon_core::{Diagnostic, Encoding, Limits, Map, Outcome, Runner, Source, Term, View};

funcon! {
    /// Dino's patterns, with enough of the language around them.
    Language "Dino"
    Chapters syntax, translation
}

/// Matches a Dino value against a pattern, and prints the bindings or `no match`.
#[derive(clap::Parser)]
#[command(name = "dino")]
struct Arguments {
    /// A file of `class` and `var` declarations that both may use
    #[arg(long, value_name = "FILE")]
    declarations: Option<PathBuf>,
    /// The pattern, such as '[a, 2 : _, ...]'
    pattern: String,
    /// An expression for the value
    value: String,
    #[command(flatten)]
    options: RunOptions,
}

fn main() -> ExitCode {
    let Arguments { declarations, pattern, value, options } = clap::Parser::parse();
    cli::exit(|| {
        let limits = options.limits();
        let declarations = match declarations {
            Some(path) => Source::read(path, Encoding::Unicode, &limits)?,
            None => Source::new("<declarations>", ""),
        };
        let term = translate(&declarations, &pattern, &value, &limits)?;
        let bindings = bindings(&term, options.runner());
        options.report_coverage();
        let Some(bindings) = bindings? else {
            writeln!(cli::stdout(), "no match")?;
            return Ok(ExitCode::FAILURE);
        };
        for (name, value) in bindings {
            writeln!(cli::stdout(), "{name} = {value}")?;
        }
        Ok(ExitCode::SUCCESS)
    })
}

/// The term that matches a value against a pattern.
fn translate(
    declarations: &Source,
    pattern: &str,
    value: &str,
    limits: &Limits,
) -> Result<Term, Diagnostic> {
    let declarations = DINO.translate("declare", declarations, limits)?;
    let pattern = DINO.translate("pattern", &Source::new("<pattern>", pattern), limits)?;
    let value = DINO.translate("value", &Source::new("<value>", value), limits)?;
    let term = term!(scope(#declarations, match(#value, #pattern)));
    check_names(&term)?;
    Ok(term)
}

/// Reports the first name that is used before anything declares it.
fn check_names(term: &Term) -> Result<(), Diagnostic> {
    let mut known = BTreeSet::new();
    let mut stack = vec![term.clone()];
    while let Some(term) = stack.pop() {
        let View::Apply(funcon, args) = term.view() else {
            continue;
        };
        let name = args.clone().next().and_then(Term::to::<String>);
        match (funcon, name, term.span()) {
            ("bind-value" | "pattern-bind", Some(name), _) => drop(known.insert(name)),
            ("declared", Some(name), Some(span)) if !known.contains(&name) => {
                return Err(Diagnostic::new(span.clone(), format!("`{name}` is not declared")));
            }
            _ => {}
        }
        stack.extend(Vec::from_iter(args.cloned()).into_iter().rev());
    }
    Ok(())
}

/// Runs a match, and gives each variable with its value as text, or `None` if it fails.
fn bindings(
    term: &Term,
    mut runner: Runner,
) -> Result<Option<BTreeMap<String, String>>, cli::Error> {
    let outcome = runner.run(term).outcome;
    if let Outcome::Signal { values, .. } = &outcome {
        match values.first().map(Term::view) {
            Some(View::Apply("failed", _)) => return Ok(None),
            Some(View::Apply("thrown", mut thrown)) => {
                let name: String = thrown.next().and_then(Term::to).unwrap_or_default();
                return Err(Diagnostic::without_span(format!("uncaught exception `{name}`")).into());
            }
            _ => {}
        }
    }
    let environment: Map = Term::sequence(outcome.into_values()?).to().unwrap_or_default();
    let binding = |(name, value): (&Term, Option<&Term>)| Some((name.to()?, show::show(value?)));
    Ok(Some(environment.iter().filter_map(binding).collect()))
}
