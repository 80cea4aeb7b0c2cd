//! A checked syntax tree as the static data that the macros would emit for it, leaked.

use funcon_syntax::ast::{self, Declaration, Form, Formula, Name, Relation, Role, Term};
use funcon_syntax::data::LOADED;
use funcon_syntax::errors::Errors;
use funcon_syntax::tokens::Extent;

use super::names::Names;
use crate::rules::data::{
    Assertion, Condition, Decl, Expr, Kind, Labels, Mention, Param, Place, Premise, Repeat, Rule,
    Variable,
};

/// Stands for a name that is not declared, in a rule that is left out. Having no
/// signature, it passes every check.
static UNKNOWN: Decl = stub("<unknown>");

/// A declaration of which nothing is known but its name.
pub(super) const fn stub(name: &'static str) -> Decl {
    Decl {
        name,
        kind: Kind::Funcon,
        params: &[],
        result: Repeat::Star,
        bound: Expr::Any(Repeat::Star),
        auxiliary: false,
        signature: "",
        doc: "",
        place: Place { module: "", file: "", line: 0, column: 0 },
    }
}

pub(super) fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

pub(super) fn place(file: &'static str, at: Extent) -> Place {
    let start = at.first.start;
    Place { module: LOADED, file, line: start.line as u32, column: start.column as u32 + 1 }
}

pub(super) fn slice<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(items.into_iter().collect())
}

fn variables(variables: &[ast::Variable]) -> &'static [Variable] {
    slice(
        variables
            .iter()
            .map(|each| Variable { name: each.to_string().leak(), repeat: each.repeat }),
    )
}

/// Lowers the items of one file.
pub(super) struct Lowering<'a> {
    file: &'static str,
    names: &'a Names<'a>,
    /// What the specification's own names stand for.
    decls: &'a [&'static Decl],
    pub(super) errors: &'a mut Errors,
    in_signature: bool,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(
        file: &'static str,
        names: &'a Names<'a>,
        decls: &'a [&'static Decl],
        errors: &'a mut Errors,
    ) -> Self {
        Self { file, names, decls, errors, in_signature: false }
    }

    pub(super) fn place(&self, at: Extent) -> Place {
        place(self.file, at)
    }

    /// What a name stands for. One that is unknown is reported.
    pub(super) fn name(&mut self, name: &Name, is_entity: bool) -> Option<&'static Decl> {
        let decl = self.names.resolve(&name.text, is_entity, self.decls);
        if decl.is_none() {
            self.names.report(name, self.errors);
        }
        decl
    }

    pub(super) fn declaration(mut self, declaration: &Declaration) -> Decl {
        self.in_signature = true;
        let param = |param: &ast::Param| Param {
            ty: self.expr(&param.ty),
            repeat: param.ty.count(),
            computes: param.ty.computes(),
        };
        Decl {
            name: leak(&declaration.name.text),
            params: slice(declaration.params.iter().map(param)),
            kind: self.kind(&declaration.kind),
            result: declaration.result(),
            bound: declaration.bound.as_ref().map_or(Expr::Any(Repeat::Star), |ty| self.expr(ty)),
            auxiliary: declaration.auxiliary,
            signature: leak(&declaration.signature),
            doc: leak(&declaration.listing.doc),
            place: self.place(declaration.name.at),
        }
    }

    fn kind(&mut self, kind: &ast::Kind) -> Kind {
        match kind {
            ast::Kind::Funcon | ast::Kind::Builtin(_) => Kind::Funcon,
            ast::Kind::Constructor => Kind::Constructor,
            ast::Kind::Abbreviation => Kind::Abbreviation,
            ast::Kind::Type(_) => Kind::Type(None),
            ast::Kind::Entity(kind) => Kind::Entity(*kind),
            ast::Kind::Datatype { constructors, includes } => Kind::Datatype {
                constructors: slice(
                    constructors.iter().filter_map(|own| self.name(&own.name, false)),
                ),
                includes: slice(includes.iter().map(|ty| self.expr(ty))),
            },
        }
    }

    pub(super) fn rule(&mut self, rule: &ast::Rule) -> Rule {
        Rule {
            funcon: self.name(&rule.funcon, false).unwrap_or(&UNKNOWN),
            args: self.exprs(&rule.args),
            premises: slice(rule.premises.iter().map(|formula| self.premise(formula))),
            step: rule.step.as_ref().map(|labels| self.labels(labels)),
            target: self.expr(&rule.target),
            variables: variables(&rule.variables),
            text: leak(&rule.text),
            place: self.place(rule.at),
        }
    }

    pub(super) fn assertion(&mut self, assertion: &ast::Assertion) -> Assertion {
        let formula = &assertion.formula;
        Assertion {
            left: self.expr(&formula.left),
            right: self.expr(&formula.right),
            equal: formula.relation != Relation::Unequal,
            variables: variables(&assertion.variables),
            text: leak(&formula.text),
            place: self.place(formula.at),
        }
    }

    fn premise(&mut self, formula: &Formula) -> Premise {
        let (left, right) = (self.expr(&formula.left), self.expr(&formula.right));
        let condition = match formula.relation {
            Relation::Rewrites => Condition::Rewrites(left, right),
            Relation::Steps => Condition::Steps(left, self.labels(&formula.labels), right),
            Relation::Equal => Condition::Equal(left, right),
            Relation::Unequal => Condition::Unequal(left, right),
            Relation::HasType => Condition::HasType(left, right),
        };
        Premise { condition, text: leak(&formula.text) }
    }

    fn labels(&mut self, labels: &ast::Labels) -> Labels {
        let [context, before, arrow, after] = labels.groups().map(|mentions| {
            slice(mentions.iter().map(|mention| Mention {
                entity: self.name(&mention.entity, true).unwrap_or(&UNKNOWN),
                args: self.exprs(&mention.args),
            }))
        });
        Labels { context, before, arrow, after }
    }

    fn exprs(&mut self, terms: &[Term]) -> &'static [Expr] {
        slice(terms.iter().map(|term| self.expr(term)))
    }

    pub(super) fn expr(&mut self, term: &Term) -> Expr {
        let parts = self.exprs(&term.parts);
        match &term.form {
            Form::Slot(slot, _) => Expr::Var(*slot as u16),
            Form::Hole(hole) => Expr::Hole(*hole as u16),
            // `check` leaves no `Variable`, and would have reported it.
            Form::Any(repeat) | Form::Variable(ast::Variable { repeat, .. }) => Expr::Any(*repeat),
            Form::Typed => Expr::Typed(&parts[0], &parts[1]),
            Form::Apply(name) => {
                // A copy is reported where it was written.
                let decl = match term.role {
                    Role::Copy => self.names.resolve(&name.text, false, self.decls),
                    _ => self.name(name, false),
                };
                match decl {
                    Some(decl) => Expr::Apply(decl, parts),
                    // What is kept in spite of the mistake has any type in its place.
                    None if self.in_signature || term.role == Role::Copy => Expr::Any(Repeat::One),
                    None => Expr::Apply(&UNKNOWN, parts),
                }
            }
            Form::Sequence => Expr::Sequence(parts),
            Form::List => Expr::List(parts),
            Form::Set => Expr::Set(parts),
            Form::Map => Expr::Map(slice(parts.chunks_exact(2).map(|pair| (pair[0], pair[1])))),
            Form::Operator(operator) => Expr::Operator(*operator, parts),
            Form::Integer(digits) => Expr::Integer(leak(digits)),
            Form::Float(value) => Expr::Float(*value),
            Form::Character(character) => Expr::Character(*character),
            Form::String(text) => Expr::String(leak(text)),
        }
    }
}
