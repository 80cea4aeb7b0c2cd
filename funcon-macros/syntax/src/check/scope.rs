//! Meta-variables: which occurrences bind, which use, and what a type variable stands for.

use crate::ast::{Bound, Form, Operator, Param, Repeat, Role, Term, Variable};
use crate::errors::{Errors, nearest};
use crate::tokens::Extent;

/// The meta-variables of one rule, assertion or signature, as its terms are walked in
/// the order in which an engine meets them.
pub struct Scope<'a> {
    bounds: &'a [Bound],
    pub errors: &'a mut Errors,
    pub variables: Vec<Variable>,
    /// Those that a pattern further on binds, which makes for a better message.
    pub bound_later: Vec<Variable>,
    /// Those that stand for any type: the parameters of a funcon, within its signature.
    pub opaque: Vec<Variable>,
    /// In an assertion every meta-variable is quantified, and may have a type.
    pub quantifies: bool,
    /// What to advise about a meta-variable that nothing binds.
    pub advice: &'static str,
    reported: Vec<Variable>,
}

impl<'a> Scope<'a> {
    pub fn new(bounds: &'a [Bound], errors: &'a mut Errors) -> Self {
        Self {
            bounds,
            errors,
            variables: Vec::new(),
            bound_later: Vec::new(),
            opaque: Vec::new(),
            quantifies: false,
            advice: "bind it on the left side or in a premise",
            reported: Vec::new(),
        }
    }

    /// Numbers the parameters of a type, for the types that are written in terms of them.
    pub fn bind_params(&mut self, params: &[Param]) {
        let unnamed = Variable { stem: "_".to_owned(), repeat: Repeat::One };
        self.variables =
            params.iter().map(|param| param.variable.clone().unwrap_or(unnamed.clone())).collect();
    }

    fn slot(&self, variable: &Variable) -> Option<Form> {
        let index = self.variables.iter().position(|bound| bound == variable)?;
        Some(Form::Slot(index, variable.repeat))
    }

    fn bind(&mut self, variable: Variable, at: Extent) -> Form {
        self.slot(&variable).unwrap_or_else(|| {
            if self.variables.len() == usize::from(u16::MAX) {
                self.errors.add(at, "this rule has too many meta-variables");
            }
            let slot = Form::Slot(self.variables.len(), variable.repeat);
            self.variables.push(variable);
            slot
        })
    }

    pub fn pattern(&mut self, term: &mut Term) {
        term.role = Role::Pattern;
        match (&term.form, term.parts.as_mut_slice()) {
            (Form::Variable(variable), _) => term.form = self.bind(variable.clone(), term.at),
            (Form::Typed, [pattern, ty]) => {
                self.pattern(pattern);
                self.ty(ty);
                if let Form::Any(repeat @ Repeat::One) = &mut pattern.form {
                    *repeat = ty.count();
                }
                // Nothing can be tested of a computation.
                if ty.computes().is_some() {
                    *term = term.parts.remove(0);
                }
            }
            (Form::Operator(_), _) => {
                self.errors.add(
                    term.at,
                    "a type operator cannot be matched; write `_: T` to match the values of a type",
                );
                self.excuse(term);
            }
            (Form::Set | Form::Map, [_, ..]) => {
                let message = "only an empty set or map can be matched; bind it, and look into it in a premise";
                self.errors.add(term.at, message);
                self.excuse(term);
            }
            (_, parts) => parts.iter_mut().for_each(|part| self.pattern(part)),
        }
    }

    /// Binds the meta-variables of a term that has been reported, and drops it.
    fn excuse(&mut self, term: &mut Term) {
        let mut variables = Vec::new();
        collect_variables(term, &mut variables);
        self.reported.extend(variables);
        *term = unknown(term.at);
    }

    /// A term that is built and run.
    pub fn term(&mut self, term: &mut Term) {
        self.operand(term, false);
    }

    /// `_` can stand only `in_type`, or where only rustc knows whether it is in one.
    fn operand(&mut self, term: &mut Term, in_type: bool) {
        match (&term.form, term.parts.as_mut_slice()) {
            (Form::Variable(variable), _) if self.quantifies => {
                term.form = self.bind(variable.clone(), term.at)
            }
            (Form::Variable(variable), _) => match self.slot(variable) {
                Some(slot) => term.form = slot,
                None => self.unbound(&variable.clone(), term, self.advice),
            },
            (Form::Typed, [inner, ty]) if self.quantifies => {
                self.ty(ty);
                match inner.form {
                    Form::Any(repeat) => {
                        let stem = format!("_{}", self.variables.len() + 1);
                        inner.form =
                            self.bind(Variable { stem, repeat: repeat.or(ty.count()) }, inner.at);
                    }
                    _ => self.term(inner),
                }
            }
            (Form::Typed, [_, ty]) => {
                self.errors.add(ty.at, "only a pattern can have a type; remove this one, or test it in a premise `V : T`");
                *term = term.parts.remove(0);
                self.operand(term, true);
            }
            (Form::Any(_), _) if !in_type => {
                self.errors.add(
                    term.at,
                    "`_` matches a term but does not stand for one; name it with a meta-variable",
                );
                *term = unknown(term.at);
            }
            (form, parts) => {
                let in_type = matches!(form, Form::Apply(_) | Form::Operator(_))
                    || in_type && matches!(form, Form::Sequence);
                parts.iter_mut().for_each(|part| self.operand(part, in_type));
            }
        }
    }

    /// A type: after `:`, or in a signature.
    pub fn ty(&mut self, term: &mut Term) {
        self.type_part(term, Role::Type);
    }

    /// The arguments of a type, as in `bit-vectors(8)`, have the role of terms.
    fn type_part(&mut self, term: &mut Term, role: Role) {
        if term.role != Role::Copy {
            term.role = role;
        }
        match (&term.form, term.parts.as_mut_slice()) {
            (Form::Variable(variable), _) => self.type_variable(&variable.clone(), term),
            (Form::Typed, _)
            | (Form::Integer(_) | Form::Float(_) | Form::Character(_) | Form::String(_), _)
                if role == Role::Type || matches!(term.form, Form::Typed) =>
            {
                if term.role != Role::Copy {
                    self.errors.add(term.at, "expected a type, such as `integers` or `lists(T)`");
                }
                *term = unknown(term.at);
            }
            (Form::Operator(Operator::Power), [base, exponent]) => {
                self.type_part(base, role);
                self.type_part(exponent, Role::Term);
            }
            (form, parts) => {
                let role = if matches!(form, Form::Operator(_) | Form::Sequence) {
                    role
                } else {
                    Role::Term
                };
                parts.iter_mut().for_each(|part| self.type_part(part, role));
            }
        }
    }

    fn type_variable(&mut self, variable: &Variable, term: &mut Term) {
        let at = term.at;
        let single = Variable { stem: variable.stem.clone(), repeat: Repeat::One };
        let meaning = |variable: &Variable| {
            let bound = || self.bounds.iter().find(|bound| bound.variables.contains(variable));
            self.slot(variable)
                .map(|slot| Term::leaf(slot, at))
                .or_else(|| Some(bound()?.ty.copy()))
        };
        let repeated = |ty| match variable.repeat.operator() {
            Some(operator) => Term::new(Form::Operator(operator), vec![ty], at),
            None => ty,
        };
        let mut letters = variable.stem.chars().skip(1);
        let is_implicit = letters.all(|c| c.is_ascii_digit())
            || self.opaque.contains(variable)
            || self.opaque.contains(&single);
        if self.slot(variable).is_none() && self.bound_later.contains(variable) {
            self.unbound(variable, term, "");
        } else if let Some(ty) = meaning(variable).or_else(|| meaning(&single).map(repeated)) {
            *term = ty;
        } else if is_implicit {
            *term = Term::leaf(Form::Any(variable.repeat), at).copy();
        } else if term.role == Role::Copy {
            *term = unknown(at);
        } else {
            let advice = format!("declare it with `Meta-variables {} <: values`", variable.stem);
            self.unbound(variable, term, &advice);
            *term = Term::leaf(Form::Any(variable.repeat), at).copy();
        }
    }

    fn unbound(&mut self, variable: &Variable, term: &mut Term, advice: &str) {
        *term = unknown(term.at);
        if self.reported.contains(variable) {
            return;
        }
        self.reported.push(variable.clone());
        let stems = self.variables.iter().map(|bound| bound.stem.as_str());
        let message = if self.bound_later.contains(variable) {
            format!(
                "`{variable}` is used before anything binds it; premises run in order, after the left side has matched"
            )
        } else if let Some(bound) = self.variables.iter().find(|bound| bound.stem == variable.stem)
        {
            format!("`{bound}` is used here as `{variable}`; write `{bound}`, as where it is bound")
        } else if variable.stem.len() > 3 && !variable.stem.contains(char::is_lowercase) {
            let name = variable.stem.to_lowercase().replace('_', "-");
            format!("`{variable}` is never bound; if you mean a funcon or type, write `{name}`")
        } else if let Some(near) = nearest(&variable.stem, stems) {
            format!(
                "`{variable}` is never bound; did you mean `{near}{}`?",
                variable.repeat.suffix()
            )
        } else {
            format!("`{variable}` is never bound; {advice}")
        };
        self.errors.add(term.at, message);
    }
}

/// Stands in for a term that has been reported. It fits anywhere.
fn unknown(at: Extent) -> Term {
    Term::leaf(Form::Any(Repeat::Star), at).copy()
}

/// The meta-variables of a term, but for those in its types.
pub fn collect_variables(term: &Term, found: &mut Vec<Variable>) {
    match &term.form {
        Form::Variable(variable) => found.push(variable.clone()),
        Form::Typed => term.parts.iter().take(1).for_each(|part| collect_variables(part, found)),
        _ => term.parts.iter().for_each(|part| collect_variables(part, found)),
    }
}
