//! Finding the names of the library, and linking a term with those that it uses.
//!
//! The core library is the rules of `core-value`. The rest is OCaml Light, in `stdlib/`. To keep
//! start-up short, a definition there is parsed only when a program names it. So each one starts
//! with `let` at the beginning of a line, defines one name, and names the others in full.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::LazyLock;

use funcon_core::prelude::*;
use funcon_core::{Engine, Limits, Outcome, Runner, Sequence, Source, Term};

use crate::chapters::core_library::*;
use crate::runtime::control::*;
use crate::statics::{Origin, Resolved, Resolver, Scope};
use crate::{Error, OCAML_LIGHT};

const MODULES: &[(&str, &str)] = &[
    ("Array", include_str!("stdlib/array.ml")),
    ("Buffer", include_str!("stdlib/buffer.ml")),
    ("Bytes", include_str!("stdlib/bytes.ml")),
    ("Char", include_str!("stdlib/char.ml")),
    ("Either", ""),
    ("Float", include_str!("stdlib/float.ml")),
    ("Fun", include_str!("stdlib/fun.ml")),
    ("Hashtbl", include_str!("stdlib/hashtbl.ml")),
    ("Int", include_str!("stdlib/int.ml")),
    ("Internal", include_str!("stdlib/internal.ml")),
    ("Lazy", include_str!("stdlib/lazy.ml")),
    ("List", include_str!("stdlib/list.ml")),
    ("Option", include_str!("stdlib/option.ml")),
    ("Printexc", ""),
    ("Printf", include_str!("stdlib/printf.ml")),
    ("Queue", include_str!("stdlib/queue.ml")),
    ("Random", include_str!("stdlib/random.ml")),
    ("Result", include_str!("stdlib/result.ml")),
    ("Seq", include_str!("stdlib/seq.ml")),
    ("Stack", include_str!("stdlib/stack.ml")),
    ("Stdlib", include_str!("stdlib/stdlib.ml")),
    ("String", include_str!("stdlib/string.ml")),
];

/// A definition in `stdlib/`.
struct Definition {
    /// The name that its text binds, without the module.
    own_name: String,
    text: &'static str,
}

static DEFINITIONS: LazyLock<BTreeMap<String, Definition>> = LazyLock::new(|| {
    let mut definitions = BTreeMap::new();
    for (module, source) in MODULES {
        let starts: Vec<_> = source.match_indices("\nlet ").map(|(start, _)| start + 1).collect();
        for (&start, end) in starts.iter().zip(starts.iter().copied().skip(1).chain([source.len()]))
        {
            let text = &source[start..end];
            let mut words = text.split_whitespace().skip(1).skip_while(|word| *word == "rec");
            let own_name = match words.next().unwrap_or_default() {
                "(" => format!("({})", words.next().unwrap_or_default()),
                name => name.to_owned(),
            };
            let name =
                if *module == "Stdlib" { own_name.clone() } else { format!("{module}.{own_name}") };
            definitions.insert(name, Definition { own_name, text });
        }
    }
    definitions
});

/// The modules that a program may name.
pub(crate) fn modules() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(module, _)| *module).filter(|module| *module != "Internal")
}

/// The names that are defined in OCaml Light, and that a program may use.
pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
    DEFINITIONS.keys().map(String::as_str).filter(|name| !name.starts_with("Internal."))
}

/// A name without the module that is always open, under its present or its old name.
pub(crate) fn unqualified(name: &str) -> &str {
    let short = ["Stdlib.", "Pervasives."].iter().find_map(|module| name.strip_prefix(module));
    short.unwrap_or(name)
}

pub(crate) fn has(name: &str) -> bool {
    let name = unqualified(name);
    DEFINITIONS.contains_key(name) || is_core(name)
}

/// Whether `core-value` has a rule for the name. Asking the rules saves keeping a list of them.
pub(crate) fn is_core(name: &str) -> bool {
    thread_local! {
        static ANSWERS: RefCell<HashMap<String, bool>> = RefCell::default();
    }
    let ask = || {
        let run = Runner::new().engine(Engine::Stepper).run(&term!(core-value(#name)));
        matches!(run.outcome, Outcome::Values(_))
    };
    !DEFINITIONS.contains_key(name)
        && ANSWERS.with_borrow_mut(|answers| *answers.entry(name.to_owned()).or_insert_with(ask))
}

/// The computation that binds a name of `stdlib/` or one that starts with `Stdlib`, or else `None`.
pub(crate) fn definition(name: &str, follows_links: bool) -> Result<Option<Resolved>, Error> {
    let short = unqualified(name);
    if short != name {
        let term = term!(bind-value(#name, bound(#short)));
        return Ok(Some(Resolved { term, free: [(short.to_owned(), None)].into() }));
    }
    let Some(Definition { own_name, text }) = DEFINITIONS.get(name) else {
        return Ok(None);
    };
    let phrase =
        OCAML_LIGHT.parse("let-definition", &Source::new(name, *text), &Limits::default())?;
    let term = phrase.translate_without_spans("define-values")?;
    let mut resolved = Resolver::new(Scope::new(), Origin::Library, follows_links).item(&term)?;
    if own_name != name {
        resolved.term =
            term!(bind-value(#name, scope(#(resolved.term), bound(#(own_name.as_str())))));
    }
    Ok(Some(resolved))
}

/// The library's part of a program: the core names, and the definitions in an order that works.
struct Linked {
    core: BTreeSet<String>,
    definitions: Vec<Term>,
    seen: HashSet<String>,
    follows_links: bool,
}

impl Linked {
    fn add(&mut self, name: &str) -> Result<(), Error> {
        if !self.seen.insert(name.to_owned()) {
            return Ok(());
        }
        match definition(name, self.follows_links)? {
            Some(Resolved { term, free }) => {
                free.keys().try_for_each(|name| self.add(name))?;
                self.definitions.push(term);
            }
            None => drop(self.core.insert(name.to_owned())),
        }
        Ok(())
    }
}

/// `term` in the scope of these names of the library.
pub(crate) fn link<'a>(
    term: Term,
    names: impl IntoIterator<Item = &'a String>,
    follows_links: bool,
) -> Result<Term, Error> {
    let mut linked = Linked {
        core: BTreeSet::new(),
        definitions: Vec::new(),
        seen: HashSet::new(),
        follows_links,
    };
    names.into_iter().try_for_each(|name| linked.add(name))?;
    if linked.seen.is_empty() {
        return Ok(term);
    }
    let core: Sequence<String> = linked.core.into_iter().collect();
    Ok(term!(scope-items(ocaml-light-core-library(#core), #(Sequence(linked.definitions)), #term)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_definition_uses_only_names_that_come_before_it_in_some_order() {
        fn depth(name: &str, above: usize) -> usize {
            assert!(above < 20, "{name} depends on itself");
            let resolved =
                definition(name, false).unwrap_or_else(|error| panic!("{name}: {error}"));
            let free = resolved.iter().flat_map(|resolved| resolved.free.keys());
            free.map(|name| depth(name, above + 1)).max().unwrap_or(above)
        }
        assert!(DEFINITIONS.keys().map(|name| depth(name, 0)).max() > Some(2));
    }
}
