//! Definitions: the funcons that compute environments.

use funcon_core::Term;
use funcon_core::prelude::*;

use super::{Kind, Names, Resolver, Result, parts, rebuilt, text};
use crate::library;
use crate::runtime::declarations::*;

impl Resolver {
    /// Resolves a top-level definition, and brings its names into scope.
    pub(super) fn define(&mut self, term: &Term) -> Result<Term> {
        self.define_at(term, true)
    }

    /// As `define`, inside an expression.
    pub(super) fn define_locally(&mut self, term: &Term) -> Result<Term> {
        self.define_at(term, false)
    }

    fn define_at(&mut self, term: &Term, is_top_level: bool) -> Result<Term> {
        let mut names = Names::new();
        let resolved = self.definition(term, is_top_level, &mut names)?;
        self.scope.extend(names);
        Ok(resolved)
    }

    fn definition(&mut self, term: &Term, is_top_level: bool, names: &mut Names) -> Result<Term> {
        self.at(term, |this| this.definition_here(term, is_top_level, names))
    }

    fn definition_here(
        &mut self,
        term: &Term,
        is_top_level: bool,
        names: &mut Names,
    ) -> Result<Term> {
        let (name, args) = parts(term);
        match (name, &args[..]) {
            ("bind-value", [id, value]) => {
                self.bind(names, text(id), Kind::Plain)?;
                Ok(term.with_arguments([id.clone(), self.expression(value)?]))
            }
            ("match-or-throw", [value, pattern, failure]) => {
                let pattern = self.pattern(pattern, names)?;
                Ok(term.with_arguments([self.expression(value)?, pattern, failure.clone()]))
            }
            ("no-bindings" | "evaluated-item", [value]) => {
                Ok(term.with_arguments([self.expression(value)?]))
            }
            ("recursive", [ids, definitions]) => {
                let outer = self.scope.len();
                let pending = Kind::Pending { delays: self.delays, calls: self.calls };
                self.scope.extend(parts(ids).1.iter().map(|id| (text(id), pending)));
                let definitions = self.definition(definitions, is_top_level, names)?;
                self.scope.truncate(outer);
                Ok(term.with_arguments([ids.clone(), definitions]))
            }
            ("map-override", _) => rebuilt(term, &args, |part| {
                // The parts may share names, and the first one's win.
                let mut own = Names::new();
                let part = self.definition(part, is_top_level, &mut own)?;
                own.retain(|name, _| !names.contains_key(name));
                names.append(&mut own);
                Ok(part)
            }),
            ("record-type", fields) => self.declare_record(fields).map(|()| term.clone()),
            ("new-constructor", [id]) => {
                self.bind(names, text(id), Kind::Plain).map(|()| term.clone())
            }
            ("new-exception", [id]) => {
                // The first exception of a name is told apart by that name. It is then the same
                // as a constructor of the name, which OCaml would choose between by type.
                let name = text(id);
                let is_first =
                    is_top_level && self.scope.add_exception(&name) && !library::has(&name);
                self.bind(names, name, if is_first { Kind::Plain } else { Kind::UniqueException })?;
                Ok(if is_first { term!(new-constructor(#id)) } else { term.clone() })
            }
            ("renamed-exception", [id, other]) => {
                self.bind(names, text(id), Kind::UniqueException)?;
                Ok(term.with_arguments([id.clone(), self.expression(other)?]))
            }
            _ => rebuilt(term, &args, |part| self.definition(part, is_top_level, names)),
        }
    }
}
