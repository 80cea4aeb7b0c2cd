//! Expressions: the funcons that use names, and those that bring them into scope.

use funcon_core::Term;
use funcon_core::prelude::*;

use super::{Kind, Names, Resolver, Result, parts, rebuilt, text};
use crate::extensions::literals;
use crate::library;
use crate::runtime::cycles::*;
use crate::runtime::display::spelled;
use crate::runtime::numbers;

impl Resolver {
    pub(super) fn expression(&mut self, term: &Term) -> Result<Term> {
        self.at(term, |this| this.expression_here(term))
    }

    fn expression_here(&mut self, term: &Term) -> Result<Term> {
        let (name, args) = parts(term);
        match (name, &args[..]) {
            ("implemented-string", _) if term.is_value() => Ok(term.clone()),
            // A string with escapes becomes a constant too, which a pattern compares at once.
            ("concatenation", pieces) if let Some(text) = joined(pieces) => Ok(text.into()),
            ("bound-value", [id]) => self.variable(term, id),
            ("variant", [id, argument]) => {
                Ok(term.with_arguments([self.constructor(id)?, self.expression(argument)?]))
            }
            ("scope" | "scope-items", [definitions @ .., body]) => {
                let outer = self.scope.len();
                let mut resolved = Vec::with_capacity(args.len());
                for definition in definitions {
                    resolved.push(match name {
                        "scope" => self.define_locally(definition)?,
                        _ => self.define(definition)?,
                    });
                }
                resolved.push(self.expression(body)?);
                self.scope.truncate(outer);
                Ok(term.with_arguments(resolved))
            }
            ("select-case", [cases @ .., default]) => {
                let mut resolved = Vec::with_capacity(args.len());
                for case in cases.chunks_exact(2) {
                    resolved.extend(self.case(&case[0], &case[1])?);
                }
                resolved.push(self.expression(default)?);
                Ok(term.with_arguments(resolved))
            }
            ("closure", _) => {
                self.delays += 1;
                let resolved = self.each_argument(term, &args);
                self.delays -= 1;
                resolved
            }
            ("apply", [operands]) => {
                // `ref` only stores its argument, so a recursive value may be given to it.
                let is_call = parts(operands).1.first() != Some(&term!(bound "ref"));
                self.calls += usize::from(is_call);
                let resolved = self.each_argument(term, &args);
                self.calls -= usize::from(is_call);
                resolved
            }
            ("list-cons", [operands]) => Ok(term.with_arguments([self.cons_operands(operands)?])),
            ("record", [fields]) => self.record(term, fields),
            ("record-with", [base, fields]) => self.record_with(term, base, fields),
            ("select-field", [_, field]) => {
                self.check_field(&text(field))?;
                self.each_argument(term, &args)
            }
            ("assign-field", [operands]) => {
                self.check_assignment(&parts(operands).1.get(1).map(text).unwrap_or_default())?;
                self.each_argument(term, &args)
            }
            _ => self.literal(name, &args).unwrap_or_else(|| self.each_argument(term, &args)),
        }
    }

    fn each_argument(&mut self, term: &Term, args: &[Term]) -> Result<Term> {
        rebuilt(term, args, |arg| self.expression(arg))
    }

    fn variable(&mut self, term: &Term, id: &Term) -> Result<Term> {
        let name = text(id);
        match self.refer(&name)?.map(|binding| binding.kind) {
            Some(Kind::Pending { delays, calls }) if delays == self.delays => {
                if calls < self.calls {
                    let name = spelled(&name);
                    return Err(
                        self.error(format!("`{name}` is used before `let rec` has defined it"))
                    );
                }
                self.forward_references += 1;
                Ok(term!(bound-directly(#id)))
            }
            _ => Ok(term.clone()),
        }
    }

    /// The identifier for a constructor that is applied to an argument.
    pub(super) fn constructor(&mut self, id: &Term) -> Result<Term> {
        let name = text(id);
        if name.starts_with('`') {
            return Ok(id.clone());
        }
        if self.refer(&name)?.is_some_and(|binding| binding.kind == Kind::UniqueException) {
            return Ok(term!(variant-id bound(#id)));
        }
        Ok(library::unqualified(&name).into())
    }

    fn case(&mut self, test: &Term, body: &Term) -> Result<[Term; 2]> {
        let outer = self.scope.len();
        let test = self.at(test, |this| {
            let mut args = parts(test).1;
            let mut names = Names::new();
            args[0] = this.pattern(&args[0], &mut names)?;
            this.scope.extend(names);
            if let Some(guard) = args.get_mut(1) {
                *guard = this.expression(guard)?;
            }
            Result::Ok(test.with_arguments(args))
        })?;
        let body = self.expression(body)?;
        self.scope.truncate(outer);
        Ok([test, body])
    }

    fn cons_operands(&mut self, operands: &Term) -> Result<Term> {
        let args = parts(operands).1;
        let first = self.expression(&args[0])?;
        let before = self.forward_references;
        let rest = self.expression(&args[1])?;
        let may_be_link = self.forward_references > before && parts(&rest).0 != "list-cons";
        Ok(operands
            .with_arguments([first, if may_be_link { term!(list-or-link(#rest)) } else { rest }]))
    }

    /// The value of a literal, which is read now so that a bad one is an error before the run.
    fn literal(&self, funcon: &str, args: &[Term]) -> Option<Result<Term>> {
        let (read, fault): (fn(&str) -> Option<Term>, _) = match funcon {
            "implemented-integer-literal" => {
                (read_integer_literal, "this integer is outside the range of `int`")
            }
            "sized-integer-literal" => {
                (literals::read_sized_integer, "this integer is outside the range of its type")
            }
            "implemented-float-literal" => {
                (|text| numbers::read_float(text).map(Term::from), "this exponent is too large")
            }
            "unicode-escape-bytes" => {
                (literals::read_unicode_escape, "this is not a Unicode character")
            }
            "quoted-text" => (literals::read_quoted, "this quoted string ends with another name"),
            _ => return None,
        };
        Some(read(&text(args.first()?)).ok_or_else(|| self.error(fault.to_owned())))
    }
}

fn joined(pieces: &[Term]) -> Option<String> {
    pieces.iter().map(Term::to::<String>).collect()
}

/// OCaml reads a literal as the negation of a negative one, so `max_int + 1` may be written out.
fn read_integer_literal(text: &str) -> Option<Term> {
    let negated = || numbers::read_integer(&format!("-{text}"), 63);
    numbers::read_integer(text, 63).or_else(negated).map(Term::from)
}
