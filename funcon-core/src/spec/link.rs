//! Does for loaded files what rustc and the linker do for macros: finds the declaration of each
//! name, and checks each use against it.

use funcon_syntax::ast::{Declaration, Kind as Written, Term};
use funcon_syntax::cbs::File;
use funcon_syntax::check::signature::{self, Node, Template};
use funcon_syntax::check::uses::{Use, Uses};
use funcon_syntax::data::LOADED;
use funcon_syntax::errors::Errors;

use super::knot;
use super::lower::{Lowering, leak, stub};
use super::names::Names;
use super::tables::Targets;
use crate::rules::data::{Core, Decl, Entry, Expr, Kind, Rule};

/// An entity is known by a 16-bit number.
const MAX_ENTITIES: usize = 10_000;

/// The entries for the registry, less the rules that a mistake keeps from matching, and the right
/// sides of each file's translations. `paths` are the files'.
pub(super) fn link(
    files: &[File],
    paths: &[&'static str],
    errors: &mut Errors,
) -> (Vec<Entry>, Vec<Targets>) {
    let written = declarations(files, errors);
    let names =
        Names::new(written.iter().copied(), files.iter().flat_map(|file| &file.block.aliases));
    let decls = declare(&written, &names, paths, errors);

    let mut entries: Vec<_> = decls.iter().copied().map(Entry::Decl).collect();
    let (mut rules, mut targets) = (Vec::new(), Vec::new());
    for (File { block, chapter, .. }, path) in files.iter().zip(paths) {
        let lowering = &mut Lowering::new(path, &names, &decls, errors);
        for alias in &block.aliases {
            let decl = alias.target.as_ref().and_then(|target| lowering.name(target, false));
            let (name, place) = (leak(&alias.name.text), lowering.place(alias.name.at));
            entries.extend(decl.map(|decl| Entry::Alias(name, decl, place)));
        }
        for (index, written) in block.rules.iter().enumerate() {
            let known = lowering.errors.count();
            let rule: &Rule = Box::leak(Box::new(lowering.rule(written)));
            check(Node::Rule(rule), Uses::default().in_rule(block, index), lowering.errors);
            if lowering.errors.count() == known && !written.faulty {
                rules.push((written.otherwise, rule));
            } else if written.can_match
                && matches!(rule.funcon.kind, Kind::Funcon)
                && lowering.errors.are_all_in(known, written.target.at)
            {
                // It stays, lest a later rule be taken. Its target is a funcon with no rules.
                let name = format!("<mistake in the rule at {}>", rule.place).leak();
                let stuck = Decl { auxiliary: true, place: rule.place, ..stub(name) };
                let stuck = &*Box::leak(Box::new(stuck));
                entries.push(Entry::Decl(stuck));
                let again =
                    Lowering::new(path, &names, &decls, &mut Errors::default()).rule(written);
                let rule = Rule { target: Expr::Apply(stuck, &[]), ..again };
                rules.push((written.otherwise, Box::leak(Box::new(rule))));
            }
        }
        for written in &block.assertions {
            let root = Node::Assertion(Box::leak(Box::new(lowering.assertion(written))));
            check(root, Uses::default().in_assertion(written), lowering.errors);
        }
        let bounds = block.bounds.iter().map(|bound| &bound.ty);
        let results = chapter.functions.iter().map(|function| &function.result);
        bounds.chain(results).for_each(|term| _ = template(term, lowering));
        let target = |term: &Term| {
            let expr = &template(term, lowering).expr;
            (!lowering.errors.has_any_in(term.at)).then_some(expr)
        };
        targets.push(chapter.translations.iter().flat_map(|it| &it.target).map(target).collect());
    }
    rules.sort_by_key(|&(otherwise, rule)| (otherwise, rule.is_elsewhere()));
    entries.extend(rules.into_iter().map(|(_, rule)| Entry::Rule(rule)));
    (entries, targets)
}

/// Every declaration, with each constructor after its datatype.
fn declarations<'a>(files: &'a [File], errors: &mut Errors) -> Vec<&'a Declaration> {
    let all = files.iter().flat_map(|file| &file.block.declarations);
    let all = all.flat_map(|own| std::iter::once(own).chain(own.constructors()));
    let mut entities = 0;
    let is_kept = |own: &&Declaration| {
        entities += usize::from(own.is_entity());
        let name = &own.name.text;
        let message = match own.kind {
            Written::Entity(_) if entities > MAX_ENTITIES => {
                errors.add(own.name.at, format!("there are more than {MAX_ENTITIES} entities"));
                return false;
            }
            Written::Builtin(Some(_)) | Written::Type(Some(_)) => {
                format!("only a macro can give `{name}` a body in Rust")
            }
            Written::Builtin(None) => {
                format!("the library has no built-in `{name}`; define it by rules, or in Rust")
            }
            _ => return true,
        };
        errors.add(own.name.at, message);
        true
    };
    all.filter(is_kept).collect()
}

fn declare(
    written: &[&Declaration],
    names: &Names,
    paths: &[&'static str],
    errors: &mut Errors,
) -> Vec<&'static Decl> {
    let new_stub = |own: &&Declaration| &*Box::leak(Box::new(stub(leak(&own.name.text))));
    let stubs: Vec<_> = written.iter().map(new_stub).collect();
    let draft = |own: &&Declaration| {
        Lowering::new(paths[own.name.at.first.origin], names, &stubs, errors).declaration(own)
    };
    let decls = knot::tie(&stubs, written.iter().map(draft).collect());
    for (&decl, own) in decls.iter().zip(written) {
        check(Node::Decl(decl), Uses::default().in_declaration(own), errors);
    }
    decls
}

/// A term outside any rule, lowered and checked.
fn template(term: &Term, lowering: &mut Lowering) -> &'static Template<Core> {
    let template = Box::leak(Box::new(Template { expr: lowering.expr(term), module: LOADED }));
    check(Node::Template(template), Uses::default().in_template(term), lowering.errors);
    template
}

fn check(root: Node<Core>, uses: Vec<Use>, errors: &mut Errors) {
    for used in uses {
        if let Some(message) = signature::mistake(root, &used) {
            errors.add(used.at, message);
        }
    }
}
