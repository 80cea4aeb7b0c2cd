//! A specification's folder often holds a copy of the library, which the IDE needs. Its
//! declarations give way to ours, which the engines know and whose built-ins have bodies.

use funcon_syntax::ast::{self, Block, Declaration, Form, Kind};
use funcon_syntax::cbs::File;
use hashbrown::HashSet;

use crate::rules::data::{Decl, Expr, Param};
use crate::rules::{Entity, registry};

/// Takes out of the files what the library has, and gives the indices of the copies.
///
/// A file is a copy if it names no language, most of its signatures are the library's, and it uses
/// no name that only the specification's own files declare.
pub(super) fn give_way(files: &mut [File]) -> Vec<usize> {
    let own = files.iter().filter(|file| !resembles_library(file)).flat_map(declared);
    let is_linked =
        |name: &&str| registry().lookup(name).is_some() || Entity::named(name).is_some();
    let own: HashSet<_> = own.filter(|name| !is_linked(name)).collect();
    let is_copy = |index: &usize| {
        let file = &files[*index];
        let is_foreign = |name: &str| own.contains(name) && declared(file).all(|it| it != name);
        resembles_library(file) && !uses(&file.block, &is_foreign)
    };
    let copies: Vec<_> = (0..files.len()).filter(is_copy).collect();
    drop(own);
    for (index, file) in files.iter_mut().enumerate() {
        prune(file, copies.binary_search(&index).is_ok());
    }
    copies
}

fn resembles_library(file: &File) -> bool {
    let all = &file.block.declarations;
    let same = all.iter().filter(|own| original(own).is_some_and(|it| is_like(own, it)));
    file.chapter.language.is_none() && 2 * same.count() > all.len()
}

fn declared(file: &File) -> impl Iterator<Item = &str> {
    let all = file.block.declarations.iter();
    let all = all.flat_map(|own| std::iter::once(own).chain(own.constructors()));
    let aliases = file.block.aliases.iter().map(|alias| &alias.name);
    all.map(|own| &own.name).chain(aliases).map(|name| name.text.as_str())
}

/// Whether a signature or a rule has a name that passes the `test`.
fn uses(block: &Block, test: &impl Fn(&str) -> bool) -> bool {
    let applies = |term: &ast::Term| matches!(&term.form, Form::Apply(name) if test(&name.text));
    let in_term = |term: &ast::Term| term.contains(&applies);
    let in_labels = |labels: &ast::Labels| {
        labels.all().any(|it| test(&it.entity.text) || it.args.iter().any(in_term))
    };
    let in_premise =
        |it: &ast::Formula| in_term(&it.left) || in_term(&it.right) || in_labels(&it.labels);
    let in_rule = |rule: &ast::Rule| {
        rule.args.iter().chain([&rule.target]).any(in_term)
            || rule.step.iter().any(in_labels)
            || rule.premises.iter().any(in_premise)
    };
    let in_signature =
        |own: &Declaration| own.params.iter().map(|it| &it.ty).chain(&own.bound).any(in_term);
    block.rules.iter().any(in_rule) || block.declarations.iter().any(in_signature)
}

/// Outside a copy a declaration hides the library's, unless it is native and so can mean no other.
fn prune(file: &mut File, is_copy: bool) {
    let Block { declarations, aliases, rules, assertions, bounds, .. } = &mut file.block;
    let gives_way = |own: &mut Declaration| (is_copy || is_native(own)) && original(own).is_some();
    declarations.retain_mut(|own| !gives_way(own));
    if !is_copy {
        return;
    }
    let kept: HashSet<_> = declarations.iter().map(|own| own.name.text.as_str()).collect();
    let is_linked = |name: &str| registry().lookup(name).is_some() && !kept.contains(name);
    aliases.retain(|alias| !is_linked(&alias.name.text));
    rules.retain(|rule| !is_linked(&rule.funcon.text));
    assertions.clear();
    if declarations.is_empty() {
        bounds.clear();
    }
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
