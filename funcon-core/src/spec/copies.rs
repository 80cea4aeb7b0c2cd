//! A specification's folder often holds a copy of the library, which the IDE needs. Its
//! declarations give way to ours, which the engines know and whose built-ins have bodies.

use funcon_syntax::ast::{self, Block, Declaration, Form, Kind};
use funcon_syntax::cbs::File;
use hashbrown::HashSet;

use crate::rules::data::{Decl, Expr, Param};
use crate::rules::{Entity, registry};

/// Takes out of a file what the library has. Says whether that was all that it declared.
///
/// A file is a copy if it names no language, and most of its signatures are the library's. In any
/// other file a declaration hides the library's, unless it is native and so can mean no other.
pub(super) fn give_way(file: &mut File) -> bool {
    let Block { declarations, aliases, rules, assertions, bounds, .. } = &mut file.block;
    let same = declarations.iter().filter(|own| original(own).is_some_and(|it| is_like(own, it)));
    let is_copy = file.chapter.language.is_none() && 2 * same.count() > declarations.len();
    let gives_way = |own: &mut Declaration| (is_copy || is_native(own)) && original(own).is_some();
    declarations.retain_mut(|own| !gives_way(own));
    if !is_copy {
        return false;
    }
    let kept: HashSet<_> = declarations.iter().map(|own| own.name.text.as_str()).collect();
    let is_linked = |name: &str| registry().lookup(name).is_some() && !kept.contains(name);
    aliases.retain(|alias| !is_linked(&alias.name.text));
    rules.retain(|rule| !is_linked(&rule.funcon.text));
    assertions.clear();
    if declarations.is_empty() {
        bounds.clear();
    }
    declarations.is_empty()
}

/// Whether its meaning lies outside any rules: it is a built-in, or one of the standard streams.
fn is_native(own: &Declaration) -> bool {
    own.listing.source.starts_with("Built-in")
        || own.is_entity() && matches!(&*own.name.text, "standard-in" | "standard-out")
}

fn original(own: &Declaration) -> Option<&'static Decl> {
    let name = &own.name.text;
    let linked = match own.kind {
        Kind::Entity(_) => Entity::named(name).map(Entity::decl),
        _ => registry().lookup(name),
    };
    linked.filter(|decl| decl.is_in_library())
}

/// Whether the parameters agree in number, in strictness and in the types that they name.
fn is_like(own: &Declaration, original: &Decl) -> bool {
    let agrees = |(own, original): (&ast::Param, &Param)| {
        (own.ty.count(), own.ty.computes()) == (original.repeat, original.computes)
            && names_same(&own.ty, &original.ty)
    };
    own.params.len() == original.params.len() && own.params.iter().zip(original.params).all(agrees)
}

/// Looks no further than the first name. A meta-variable's bound is not known yet, so it passes.
fn names_same(own: &ast::Term, original: &Expr) -> bool {
    match (&own.form, &own.parts[..], original) {
        (Form::Operator(_), [.., own], Expr::Operator(_, [.., original])) => {
            names_same(own, original)
        }
        (Form::Apply(name), _, Expr::Apply(ty, _)) => {
            registry().lookup(&name.text).is_some_and(|named| std::ptr::eq(named, *ty))
        }
        (form, ..) => !matches!(form, Form::Apply(_)),
    }
}
