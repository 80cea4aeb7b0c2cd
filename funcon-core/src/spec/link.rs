//! Does for loaded files what rustc and the linker do for macros: finds the declaration of each
//! name, and checks each use against it.

use funcon_syntax::ast::{Block, Declaration, Kind as Written, Name};
use funcon_syntax::check::signature::{self, Node};
use funcon_syntax::check::uses::{Use, Uses};
use funcon_syntax::errors::Errors;
use hashbrown::HashMap;

use super::knot;
use super::lower::{Lowering, leak, stub};
use crate::rules::data::{Core, Decl, Entry};
use crate::rules::registry;
use crate::text::nearest;

/// A file's name, and what it holds.
pub(super) type File = (&'static str, Block);

/// What the names of a specification stand for. All its files share them.
#[derive(Default)]
struct Names<'a> {
    /// The index of each declaration.
    declared: HashMap<&'a str, usize>,
    aliases: HashMap<&'a str, &'a Name>,
}

impl Names<'_> {
    fn resolve<'n>(&'n self, mut name: &'n Name, decls: &[&'static Decl]) -> Option<&'static Decl> {
        for _ in 0..=self.aliases.len() {
            if let Some(&index) = self.declared.get(name.text.as_str()) {
                return Some(decls[index]);
            }
            match self.aliases.get(name.text.as_str()) {
                Some(target) => name = target,
                None => return registry().lookup(&name.text),
            }
        }
        None
    }

    fn report(&self, unknown: &[Name], errors: &mut Errors) {
        for name in unknown {
            let linked = registry().decls().iter().map(|decl| decl.name);
            let linked = linked.chain(registry().aliases().iter().map(|alias| alias.0));
            let own = self.declared.keys().chain(self.aliases.keys()).copied();
            let near = nearest(&name.text, own.chain(linked.map(|name| -> &str { name })));
            let advice = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            errors.add(name.at, format!("unknown name `{:.60}`{advice}", name.text));
        }
    }
}

/// A rule with a mistake is left out.
pub(super) fn link(files: &[File], errors: &mut Errors) -> Vec<Entry> {
    let mut names = Names::default();
    let mut written: Vec<(&'static str, &Declaration)> = Vec::new();
    for (file, block) in files {
        let all = block.declarations.iter();
        for own in all.flat_map(|own| std::iter::once(own).chain(own.constructors())) {
            if let Written::Builtin(Some(_)) | Written::Type(Some(_)) = own.kind {
                errors.add(own.name.at, "only a macro can give a built-in its body in Rust");
            }
            names.declared.insert(&own.name.text, written.len());
            written.push((file, own));
        }
        let aliases = block.aliases.iter();
        names.aliases.extend(aliases.filter_map(|a| Some((&*a.name.text, a.target.as_ref()?))));
    }

    let new_stub = |(_, own): &(_, &Declaration)| &*Box::leak(Box::new(stub(leak(&own.name.text))));
    let stubs: Vec<_> = written.iter().map(new_stub).collect();
    let resolve = |name: &Name| names.resolve(name, &stubs);
    let draft = |&(file, own): &(_, &Declaration)| {
        let mut lowering = Lowering { file, resolve: &resolve, unknown: Vec::new() };
        let draft = lowering.declaration(own);
        names.report(&lowering.unknown, errors);
        draft
    };
    let decls = knot::tie(&stubs, written.iter().map(draft).collect());
    for (&decl, (_, own)) in decls.iter().zip(&written) {
        check(Node::Decl(decl), Uses::default().in_declaration(own), errors);
    }

    let mut entries: Vec<_> = decls.iter().copied().map(Entry::Decl).collect();
    let resolve = |name: &Name| names.resolve(name, &decls);
    for (file, block) in files {
        let mut lowering = Lowering { file, resolve: &resolve, unknown: Vec::new() };
        for alias in &block.aliases {
            match alias.target.as_ref().map(|target| (target, resolve(target))) {
                Some((_, Some(decl))) => entries.push(Entry::Alias(
                    leak(&alias.name.text),
                    decl,
                    lowering.place(alias.name.at),
                )),
                Some((target, None)) => names.report(std::slice::from_ref(target), errors),
                None => {}
            }
        }
        for (index, written) in block.rules.iter().enumerate() {
            let known = errors.count();
            let rule = &*Box::leak(Box::new(lowering.rule(written)));
            names.report(&std::mem::take(&mut lowering.unknown), errors);
            check(Node::Rule(rule), Uses::default().in_rule(block, index), errors);
            if errors.count() == known && !written.faulty {
                entries.push(Entry::Rule(rule));
            }
        }
    }
    entries
}

fn check(root: Node<Core>, uses: Vec<Use>, errors: &mut Errors) {
    for used in uses {
        if let Some(message) = signature::mistake(root, &used) {
            errors.add(used.at, message);
        }
    }
}
