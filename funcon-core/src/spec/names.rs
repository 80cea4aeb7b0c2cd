//! What the names of a specification stand for. All its files share them, and they hide the
//! names that are linked.

use funcon_syntax::ast::{Alias, Declaration, Name};
use funcon_syntax::errors::Errors;
use hashbrown::HashMap;

use crate::rules::data::Decl;
use crate::rules::{Entity, registry};
use crate::text::nearest;

/// After this many mistakes, an unknown name is not worth the search for a near one.
const MOST_ADVISED: usize = 100;

pub(super) struct Names<'a> {
    /// The index of each declaration, by whether it is an entity, and its name.
    declared: HashMap<(bool, &'a str), usize>,
    aliases: HashMap<&'a str, &'a str>,
}

impl<'a> Names<'a> {
    pub(super) fn new(
        declarations: impl Iterator<Item = &'a Declaration>,
        aliases: impl Iterator<Item = &'a Alias>,
    ) -> Self {
        let key = |own: &'a Declaration| (own.is_entity(), own.name.text.as_str());
        let alias = |alias: &'a Alias| Some((&*alias.name.text, &*alias.target.as_ref()?.text));
        Self {
            declared: declarations.map(key).zip(0..).collect(),
            aliases: aliases.filter_map(alias).collect(),
        }
    }

    /// `decls` are the specification's own. Entities have names of their own, but a name of the
    /// wrong kind is found too, for the checks to say what it is.
    pub(super) fn resolve(
        &self,
        name: &str,
        is_entity: bool,
        decls: &[&'static Decl],
    ) -> Option<&'static Decl> {
        let own = |is_entity, name| Some(decls[*self.declared.get(&(is_entity, name))?]);
        let chain = std::iter::successors(Some(name), |name| self.aliases.get(name).copied());
        let name = chain.take(self.aliases.len() + 1).last()?;
        let linked = || match is_entity {
            true => Entity::named(name).map(Entity::decl),
            false => registry().lookup(name),
        };
        (own(is_entity, name).or_else(linked))
            .or_else(|| own(!is_entity, name))
            .or_else(|| registry().lookup(name))
    }

    pub(super) fn report(&self, unknown: &Name, errors: &mut Errors) {
        let linked = registry().decls().iter().map(|decl| decl.name);
        let linked = linked.chain(registry().aliases().iter().map(|alias| alias.0));
        let own = self.declared.keys().map(|key| key.1).chain(self.aliases.keys().copied());
        let known = own.chain(linked.map(|name| -> &str { name }));
        let near = (errors.count() < MOST_ADVISED).then(|| nearest(&unknown.text, known)).flatten();
        let advice = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
        errors.add(unknown.at, format!("unknown name `{:.60}`{advice}", unknown.text));
    }
}
