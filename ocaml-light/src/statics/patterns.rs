//! Patterns: the names that they bind, and the few that depend on a definition.

use funcon_core::prelude::*;
use funcon_core::{Sequence, Term};

use super::{Kind, Names, Resolver, Result, parts, rebuilt, text};
use crate::runtime::cycles::*;
use crate::runtime::display::spelled;
use crate::runtime::records::*;

impl Resolver {
    pub(super) fn pattern(&mut self, term: &Term, names: &mut Names) -> Result<Term> {
        let resolved = self.at(term, |this| this.pattern_here(term, names))?;
        let looks_at_value =
            !matches!(parts(term).0, "pattern-any" | "pattern-else" | "pattern-unite");
        Ok(if self.follows_links && looks_at_value {
            term!(pattern-following(#resolved))
        } else {
            resolved
        })
    }

    fn pattern_here(&mut self, term: &Term, names: &mut Names) -> Result<Term> {
        let (name, args) = parts(term);
        match (name, &args[..]) {
            ("pattern-bind", [id]) => {
                self.bind(names, text(id), Kind::Plain).map(|()| term.clone())
            }
            ("pattern-else", [left, right]) => {
                Ok(term.with_arguments(self.alternatives(left, right, names)?))
            }
            ("variant", [id, argument]) => {
                Ok(term.with_arguments([self.constructor(id)?, self.pattern(argument, names)?]))
            }
            ("list", _) if self.follows_links => {
                let elements = args.iter().map(|element| self.pattern(element, names));
                let elements: Sequence<Term> = elements.collect::<Result<_>>()?;
                Ok(term!(pattern-elements(#elements)))
            }
            (
                "tuple" | "list" | "pattern-unite" | "pattern-array" | "pattern-lazy"
                | "normal-outcome" | "raised-outcome",
                _,
            ) => rebuilt(term, &args, |part| self.pattern(part, names)),
            ("pattern", _) => self.pattern_body(term, names),
            _ => {
                let constant = self.expression(term)?;
                // Terms tell the two zeros apart, and OCaml's patterns do not.
                Ok(match constant.to::<f64>() {
                    Some(0.0) => term!(pattern-else(#(0.0), #(-0.0))),
                    _ => constant,
                })
            }
        }
    }

    fn alternatives(&mut self, left: &Term, right: &Term, names: &mut Names) -> Result<[Term; 2]> {
        let (mut on_left, mut on_right) = (Names::new(), Names::new());
        let sides = [self.pattern(left, &mut on_left)?, self.pattern(right, &mut on_right)?];
        let on_one_side =
            |name: &&String| on_left.contains_key(*name) != on_right.contains_key(*name);
        if let Some(name) = on_left.keys().chain(on_right.keys()).find(on_one_side) {
            let message =
                format!("`{}` must be bound on both sides of this `|` pattern", spelled(name));
            return Err(self.error(message));
        }
        on_left.into_iter().try_for_each(|(name, kind)| self.bind(names, name, kind))?;
        Ok(sides)
    }

    /// The computation of a `::` or record pattern, in which the smaller patterns stand.
    fn pattern_body(&mut self, term: &Term, names: &mut Names) -> Result<Term> {
        let (name, args) = parts(term);
        match (name, &args[..]) {
            ("match", [part, pattern]) => {
                Ok(term.with_arguments([part.clone(), self.pattern(pattern, names)?]))
            }
            ("match-loosely", [value, record]) => {
                let entries = parts(&parts(record).1[0]).1;
                let fields: Vec<_> =
                    entries.iter().map(|entry| text(&entry_parts(entry)[0])).collect();
                self.check_distinct(&fields)?;
                let value =
                    if fields == ["contents"] { term!(as-record(#value)) } else { value.clone() };
                Ok(term.with_arguments([value, self.pattern_body(record, names)?]))
            }
            ("map", [pair]) => {
                let [id, pattern] = entry_parts(term);
                let is_mutable = self.check_field(&text(&id))?;
                let pattern = self.pattern(&pattern, names)?;
                let pattern =
                    if is_mutable { term!(pattern-field-content(#pattern)) } else { pattern };
                Ok(term.with_arguments([pair.with_arguments([id, pattern])]))
            }
            _ => rebuilt(term, &args, |part| self.pattern_body(part, names)),
        }
    }
}

/// The key and the value of `{K |-> V}`.
fn entry_parts(entry: &Term) -> [Term; 2] {
    let pair = parts(&parts(entry).1[0]).1;
    [pair[0].clone(), pair[1].clone()]
}
