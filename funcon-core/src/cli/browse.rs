//! `list`, `show` and `check`: what is declared, with no term to run.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::ExitCode;

use super::{Error, stdout};
use crate::rules::data::{Decl, Kind};
use crate::rules::{Entity, registry};
use crate::text::unknown_name;

/// Every name that a user may write, with what it stands for.
pub(super) fn names() -> BTreeMap<&'static str, &'static Decl> {
    let is_offered =
        |decl: &&&Decl| !decl.auxiliary && !decl.place.module.starts_with("funcon_core::config");
    let declared = registry().decls().iter().filter(is_offered).map(|decl| decl.name);
    let names = declared.chain(registry().aliases().iter().map(|alias| alias.0));
    names.filter_map(|name| Some((name, registry().lookup(name)?))).collect()
}

pub(super) fn list(text: &str) -> Result<ExitCode, Error> {
    let mut names = names();
    names.retain(|name, _| name.contains(text));
    for (name, decl) in &names {
        let kind = match decl.kind {
            _ if decl.name != *name => {
                writeln!(stdout(), "{name:<32} alias        of {}", decl.name)?;
                continue;
            }
            Kind::Funcon | Kind::Builtin(_) => "funcon",
            Kind::Constructor => "constructor",
            Kind::Datatype { .. } | Kind::Type(_) | Kind::Abbreviation => "type",
            Kind::Entity(_) => "entity",
        };
        let doc = decl.doc.split_whitespace().collect::<Vec<_>>().join(" ");
        let sentence = doc.split_inclusive(". ").next().unwrap_or_default();
        writeln!(stdout(), "{}", format!("{name:<32} {kind:<12} {sentence}").trim_end())?;
    }
    Ok(if names.is_empty() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

pub(super) fn show(name: &str) -> Result<ExitCode, Error> {
    let decl = registry().lookup(name).ok_or_else(|| unknown_name(name))?;
    describe(decl)?;
    // Entities have names of their own.
    if let Some(entity) = Entity::named(name).filter(|entity| !std::ptr::eq(entity.decl(), decl)) {
        writeln!(stdout())?;
        describe(entity.decl())?;
    }
    Ok(ExitCode::SUCCESS)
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
