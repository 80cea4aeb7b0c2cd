//! Records: which type a set of fields belongs to, and so their order and mutability.

use std::rc::Rc;

use funcon_core::Term;
use funcon_core::prelude::*;

use super::scope::{Field, RecordType};
use super::{Origin, Resolver, Result, parts, text};
use crate::runtime::records::*;

/// A field of a record expression.
struct Given {
    name: String,
    /// `bind-value(name, value)`.
    binding: Term,
    value: Term,
}

impl Resolver {
    pub(super) fn declare_record(&mut self, declared: &[Term]) -> Result<()> {
        let field = |term: &Term| match parts(term) {
            ("mutable-field-name", id) => Field { name: text(&id[0]), is_mutable: true },
            _ => Field { name: text(term), is_mutable: false },
        };
        let fields: Vec<_> = declared.iter().map(field).collect();
        self.check_distinct(fields.iter().map(|field| &field.name))?;
        self.scope.add_record(RecordType { fields, is_reference: false });
        Ok(())
    }

    /// Checks that a field is defined, and says whether any type has it mutable.
    pub(super) fn check_field(&self, name: &str) -> Result<bool> {
        if self.origin != Origin::Fragment && self.scope.records_with(name).next().is_none() {
            return Err(self.error_at(name, format!("unbound record field `{name}`")));
        }
        Ok(self.scope.records_with(name).any(|record| record.is_mutable(name)))
    }

    pub(super) fn check_assignment(&self, name: &str) -> Result<()> {
        match self.check_field(name)? {
            true => Ok(()),
            false => Err(self.error(format!("the field `{name}` is not mutable"))),
        }
    }

    pub(super) fn record(&mut self, term: &Term, fields: &Term) -> Result<Term> {
        let mut given = self.given_fields(fields)?;
        let types = self.types_with(&given);
        let Some(record) = types.iter().find(|record| record.fields.len() == given.len()) else {
            return match self.origin {
                Origin::Fragment => Ok(term.with_arguments([field_values(fields, given)])),
                _ => Err(self.mismatch(&given, &types)),
            };
        };
        if record.is_reference {
            return Ok(term!(allocate-initialised-variable(values, #(&given[0].value))));
        }
        given.sort_by_cached_key(|field| record.position(&field.name));
        for (field, _) in
            given.iter_mut().zip(&record.fields).filter(|(_, declared)| declared.is_mutable)
        {
            field.value = term!(new-mutable-field(#(&field.value)));
        }
        Ok(term.with_arguments([field_values(fields, given)]))
    }

    pub(super) fn record_with(&mut self, term: &Term, base: &Term, fields: &Term) -> Result<Term> {
        let base = self.expression(base)?;
        let mut given = self.given_fields(fields)?;
        let types = self.types_with(&given);
        match types.first() {
            Some(latest) => given.sort_by_cached_key(|field| latest.position(&field.name)),
            None if self.origin == Origin::Fragment => {}
            None => return Err(self.mismatch(&given, &types)),
        }
        let fields = field_values(fields, given);
        if types.iter().flat_map(|record| &record.fields).any(|field| field.is_mutable) {
            return Ok(term!(mutable-record-with(#base, #fields)));
        }
        Ok(term.with_arguments([base, fields]))
    }

    fn given_fields(&mut self, fields: &Term) -> Result<Vec<Given>> {
        let mut given = Vec::new();
        for binding in parts(fields).1 {
            let args = parts(&binding).1;
            let name = text(&args[0]);
            self.at(&binding, |this| this.check_field(&name))?;
            given.push(Given { name, value: self.expression(&args[1])?, binding });
        }
        self.check_distinct(given.iter().map(|field| &field.name))?;
        Ok(given)
    }

    /// The types that have all of these fields, the latest first.
    fn types_with(&self, given: &[Given]) -> Vec<Rc<RecordType>> {
        let has_all = |record: &&Rc<RecordType>| {
            given.iter().all(|field| record.position(&field.name).is_some())
        };
        self.scope.records_with(&given[0].name).filter(has_all).cloned().collect()
    }

    fn mismatch(&self, given: &[Given], types: &[Rc<RecordType>]) -> funcon_core::Diagnostic {
        let mut declared = types.iter().flat_map(|record| &record.fields);
        self.error(
            match declared.find(|field| given.iter().all(|other| other.name != field.name)) {
                Some(missing) => format!("the field `{}` is missing", missing.name),
                None => "no record type has all of these fields".to_owned(),
            },
        )
    }
}

fn field_values(original: &Term, given: Vec<Given>) -> Term {
    let binding = |field: Given| field.binding.with_arguments([field.name.into(), field.value]);
    original.with_arguments(given.into_iter().map(binding))
}
