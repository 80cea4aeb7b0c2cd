//! `list`, `show` and `check`: what is declared, with no term to run.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::ExitCode;

use super::{Error, stdout};
use crate::rules::data::{Decl, Kind};
use crate::rules::{Entity, registry};
use crate::source::Span;
use crate::spec::Spec;
use crate::text::unknown_name;

/// Every name that a user may write, with what it stands for.
pub(super) fn names() -> BTreeMap<&'static str, &'static Decl> {
    let is_offered =
        |decl: &&&Decl| !decl.auxiliary && !decl.place.module.starts_with("funcon_core::config");
    let declared = registry().decls().iter().filter(is_offered).map(|decl| decl.name);
    let names = declared.chain(registry().aliases().iter().map(|alias| alias.0));
    names.filter_map(|name| Some((name, registry().lookup(name)?))).collect()
}

pub(super) fn list(text: &str, spec: Option<&Spec>) -> Result<ExitCode, Error> {
    let mut rows = Vec::new();
    for (name, decl) in names() {
        let doc = one_line(decl.doc);
        let sentence = doc.split_inclusive(". ").next().unwrap_or_default().to_owned();
        rows.push(match decl.kind {
            _ if decl.name != name => (name, "alias", format!("of {}", decl.name)),
            Kind::Funcon | Kind::Builtin(_) => (name, "funcon", sentence),
            Kind::Constructor => (name, "constructor", sentence),
            Kind::Datatype { .. } | Kind::Type(_) | Kind::Abbreviation => (name, "type", sentence),
            Kind::Entity(_) => (name, "entity", sentence),
        });
    }
    for own in spec.map(Spec::listing).unwrap_or_default() {
        let written = one_line(own.text.text());
        rows.push(match own.keyword {
            "Semantics" => (own.name, "semantics", written.split(" = ").take(1).collect()),
            _ => (own.name, "sort", String::new()),
        });
    }
    rows.retain(|(name, ..)| name.contains(text));
    rows.sort();
    rows.dedup();
    for (name, kind, about) in &rows {
        writeln!(stdout(), "{}", format!("{name:<32} {kind:<12} {about}").trim_end())?;
    }
    Ok(if rows.is_empty() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn show(name: &str, spec: Option<&Spec>) -> Result<ExitCode, Error> {
    let written = spec.map(|spec| passages(spec, name)).unwrap_or_default();
    if !written.is_empty() {
        writeln!(stdout(), "{}", written.join("\n\n"))?;
    }
    let decl = match (registry().lookup(name), written.is_empty()) {
        (None, true) => return Err(unknown_name(name).into()),
        (None, false) => return Ok(ExitCode::SUCCESS),
        (Some(decl), true) => decl,
        (Some(decl), false) => writeln!(stdout()).map(|()| decl)?,
    };
    describe(decl)?;
    // Entities have names of their own.
    if let Some(entity) = Entity::named(name).filter(|entity| !std::ptr::eq(entity.decl(), decl)) {
        writeln!(stdout())?;
        describe(entity.decl())?;
    }
    Ok(ExitCode::SUCCESS)
}

/// The sort and the semantic function of a name, each followed by its rules.
fn passages(spec: &Spec, name: &str) -> Vec<String> {
    let place = |span: &Span| format!("{}:{}", span.source().name(), span.line());
    let text = |span: &Span| span.text().replace('\r', "");
    let (listing, mut passages) = (spec.listing(), Vec::new());
    for (is_function, rules) in [false, true].into_iter().zip(spec.rules_of(name)) {
        let declarations = listing
            .iter()
            .filter(|it| it.name == name && (it.keyword == "Semantics") == is_function);
        passages.extend(declarations.map(|own| {
            format!("{} {}\n  declared at {}", own.keyword, text(&own.text), place(&own.text))
        }));
        passages.extend(rules.iter().map(|rule| {
            let text = text(rule);
            let (keyword, rest) =
                text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(0));
            format!("{keyword} at {}\n  {}", place(rule), rest.trim_start())
        }));
    }
    passages
}

fn describe(decl: &'static Decl) -> Result<(), Error> {
    let mut out = stdout();
    writeln!(out, "{}\n  declared at {}", decl.signature, decl.place)?;
    for (alias, ..) in registry().aliases().iter().filter(|alias| std::ptr::eq(alias.1, decl)) {
        writeln!(out, "  alias {alias}")?;
    }
    if !decl.doc.trim().is_empty() {
        let lines: Vec<_> =
            decl.doc.lines().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
        writeln!(out, "\n{}", lines.join("\n").trim())?;
    }
    for rule in registry().rules(decl.symbol()) {
        writeln!(out, "\nRule at {}\n  {}", rule.place, rule.text.replace('\n', "\n  "))?;
    }
    Ok(())
}

pub(super) fn check() -> Result<ExitCode, Error> {
    let gaps = crate::check();
    if gaps.is_empty() {
        writeln!(stdout(), "every funcon has rules, and every production is covered")?;
        return Ok(ExitCode::SUCCESS);
    }
    gaps.iter().try_for_each(|gap| writeln!(stdout(), "{gap}"))?;
    Ok(ExitCode::FAILURE)
}
