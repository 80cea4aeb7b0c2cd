//! Grammars, desugarings and translations.
//!
//! A rule can be checked only against the whole grammar, but a macro sees one block, and the
//! funcons of a rule must be found from the rule's own module. So the work is split. A chapter
//! emits the right sides of its translations, and a `macro_rules!` that hands its tokens on.
//! The block that lists the chapters calls those in a chain, whose last link is [`language`]:
//! it checks everything once and emits the tables. Spans survive the chain.

mod analysis;
mod ast;
mod derive;
mod emit;
mod model;
mod parse;
mod semantics;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::quote;

use crate::ast::Name;
use crate::errors::{Errors, nearest};
use crate::parse::items::{self, Item};
use crate::parse::term::Dialect;
use crate::template::template;
use crate::tokens::{self, Extent};
use ast::Chapter;
use model::{Atom, Grammar};

/// The keywords, other than `Rule`, that begin an item of a language.
pub const KEYWORDS: &[&str] = &[
    "Language",
    "Chapter",
    "Chapters",
    "Syntax",
    "Lexis",
    "Precedence",
    "Layout",
    "Keywords",
    "Semantics",
    "Otherwise",
];

/// The names that, in a translation, ask about a phrase instead of applying a funcon.
pub const QUERIES: &[&str] = &["text", "phrase-file", "phrase-line", "phrase-column"];

/// Expands the language items of one invocation. `krate` is the path of `funcon-core`.
pub fn expand(krate: &TokenStream, items: &[Item], errors: &mut Errors) -> TokenStream {
    let chapter = parse::chapter(items, errors);
    let forwarded = items.iter().map(|item| {
        let (doc, keyword, body) =
            (&item.doc, Ident::new(item.keyword, item.at.first), tokens::raw(item.body));
        quote!(#[doc = #doc] #keyword #body)
    });
    match (&chapter.name, &chapter.language) {
        (Some(name), _) => {
            if let Some(path) = chapter.chapters.first() {
                errors.add(
                    path[0].span().into(),
                    "a chapter has no chapters; list them all in the block of the language",
                );
            }
            let item = item_name(name, "_CHAPTER");
            let (data, relay) =
                (chapter_data(krate, &item, &chapter, errors), item_name(name, "_IN_CHAPTERS"));
            // rustc warns of this macro as unused where no language lists the chapter.
            quote! {
                #data
                macro_rules! #relay {
                    ([($($next:tt)*) $($later:tt)*] $($seen:tt)*) => {
                        $($next)*! { [$($later)*] $($seen)* { #(#forwarded)* } }
                    };
                }
                #[allow(unused_imports)]
                pub(crate) use #relay as #item;
            }
        }
        (None, Some(name)) => {
            let data = chapter_data(krate, &item_name(name, "_RULES"), &chapter, errors);
            let mut links = chapter
                .chapters
                .iter()
                .map(|path| chapter_path(path))
                .chain([quote!(#krate::__private::language)]);
            let (first, input) = (links.next(), quote!(#krate { #(#forwarded)* }));
            if chapter.chapters.is_empty() {
                let language = language(quote!([] #input));
                quote!(#data #language)
            } else {
                quote!(#data #first! { [#((#links))*] #input })
            }
        }
        (None, None) => {
            if let Some(item) = items.first().filter(|_| {
                items.iter().all(|item| !matches!(item.keyword, "Language" | "Chapter"))
            }) {
                let message = "this belongs to a language; begin the block with `Language \"Name\"`, or with `Chapter` and the name of this module";
                errors.add(item.at, message);
            }
            TokenStream::new()
        }
    }
}

/// The name in capitals, with `_` for all but letters and digits.
fn item_name(name: &Name, suffix: &str) -> Ident {
    let text =
        name.text.trim_start_matches("r#").replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    Ident::new(&(text.to_ascii_uppercase() + suffix), name.at.first)
}

/// The path of both the static and the macro of the chapter in a module.
fn chapter_path(module: &[Ident]) -> TokenStream {
    let item = module.last().map(|last| {
        item_name(&Name { text: last.to_string(), at: last.span().into() }, "_CHAPTER")
    });
    quote!(#(#module::)* #item)
}

/// What must be emitted in the chapter's own module: all that names a funcon.
fn chapter_data(
    krate: &TokenStream,
    item: &Ident,
    chapter: &Chapter,
    errors: &mut Errors,
) -> TokenStream {
    let targets: Vec<_> = (chapter.translations.iter())
        .filter_map(|rule| {
            Some(
                template(krate, rule.target.as_ref().ok()?, rule.at, Dialect::Translation, errors)
                    .code,
            )
        })
        .collect();
    let types = chapter.functions.iter().map(|function| {
        template(krate, &function.result, function.name.at, Dialect::Translation, errors).code
    });
    quote! {
        pub(crate) static #item: #krate::__private::grammar::Chapter = #krate::__private::grammar::Chapter {
            module: ::core::module_path!(),
            file: ::core::file!(),
            targets: &[#(#targets),*],
            types: &[#(#types),*],
        };
    }
}

/// Expands the last link of the chain: `[]`, the path of `funcon-core`, and the items of
/// the language's block and of each chapter in braces.
pub fn language(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter().skip(1);
    let krate: TokenStream = input.next().into_iter().collect();
    let blocks = tokens::lex(input.collect()).unwrap_or_default();
    // Each chapter has reported its own syntax errors.
    let reported = &mut Errors::default();
    let blocks = blocks.iter().filter_map(|block| block.group(Delimiter::Brace));
    let blocks: Vec<_> = blocks.map(|tokens| items::split(tokens, None, reported)).collect();
    let chapters: Vec<_> = blocks.iter().map(|items| parse::chapter(items, reported)).collect();
    let Some((root, name)) =
        chapters.first().and_then(|root| Some((root, root.language.as_ref()?)))
    else {
        return TokenStream::new();
    };

    let mut errors = Errors::default();
    let own = item_name(name, "_RULES");
    let paths: Vec<_> = [quote!(#own)]
        .into_iter()
        .chain(root.chapters.iter().map(|path| chapter_path(path)))
        .collect();
    let checked = check(&chapters, name, &mut errors)
        .unwrap_or_else(|| Checked::without_rules(Grammar::default(), name.at, &mut errors));
    let (item, page, tables) = (
        item_name(name, ""),
        page(&name.text, &blocks),
        emit::grammar(&name.text, &checked, &paths),
    );
    // Otherwise rustc would show the chain of macros under each error in a chapter.
    errors.resolve_at(name.at.first);
    let errors = errors.into_tokens();
    quote! {
        #errors
        #[doc = #page]
        #[allow(unreachable_pub)]
        pub static #item: #krate::grammar::Language = {
            use #krate::__private::{self as __f, grammar as __g};
            #(let _ = &#paths;)*
            static __TABLES: __g::Grammar = #tables;
            #krate::grammar::Language::from_tables(&__TABLES)
        };
        const _: () = {
            use #krate::__private as __f;
            __f::submit! { __f::grammar::Linked(&#item) }
        };
    }
}

/// A language that is fit to emit.
struct Checked {
    grammar: Grammar,
    starts: analysis::Starts,
    /// The lexical sort of all tokens.
    tokens: usize,
    keywords: BTreeSet<String>,
    functions: Vec<semantics::Function>,
    desugarings: BTreeMap<usize, Vec<semantics::Desugaring>>,
}

impl Checked {
    fn without_rules(mut grammar: Grammar, at: Extent, errors: &mut Errors) -> Self {
        let starts = analysis::Starts::new(&grammar);
        analysis::mark_symbols(&mut grammar, &starts);
        let tokens = analysis::tokens(&grammar, &starts);
        let keywords = analysis::keywords(&grammar, &tokens, errors);
        let tokens = grammar.choice(tokens, at);
        let starts = analysis::Starts::new(&grammar);
        Self {
            grammar,
            starts,
            tokens,
            keywords,
            functions: Vec::new(),
            desugarings: BTreeMap::new(),
        }
    }
}

/// Each stage runs only on what the one before found sound, so one mistake gives one error.
fn check(chapters: &[Chapter], name: &Name, errors: &mut Errors) -> Option<Checked> {
    for other in chapters
        .iter()
        .filter_map(|chapter| chapter.language.as_ref())
        .filter(|other| other.text != name.text)
    {
        errors.add(other.at, format!("this chapter is listed by the language {:?}", name.text));
    }
    if chapters.iter().any(|chapter| chapter.damaged) {
        return None;
    }
    let before = errors.count();
    let mut grammar = Grammar::new(chapters, name.at, errors);
    let sound = errors.count() == before;
    let functions = semantics::functions(&mut grammar, chapters, errors);
    if sound {
        analysis::check_levels(&grammar, errors);
    }
    let before = errors.count();
    analysis::check_loops(&grammar, &analysis::Starts::new(&grammar), errors);
    if !sound || errors.count() > before {
        return None;
    }

    let mut checked = Checked::without_rules(grammar, name.at, errors);
    let Checked { grammar, tokens, keywords, .. } = &checked;
    let reserved = |sort: usize, text: &str| {
        keywords.contains(text)
            && grammar.units(*tokens).any(|token| *token == Atom::Sort(sort))
            && !analysis::listed(grammar, sort).contains(text)
    };
    let mut checker = semantics::Checker {
        grammar,
        reserved: &reserved,
        functions,
        desugarings: BTreeMap::new(),
        errors,
    };
    checker.chapters(chapters);
    let semantics::Checker { functions, desugarings, .. } = checker;
    (checked.functions, checked.desugarings) = (functions, desugarings);
    Some(checked)
}

/// What rustdoc shows: every item as it was written, after its doc comment.
fn page(name: &str, blocks: &[Vec<Item>]) -> String {
    let documented = blocks.iter().flatten().next().is_some_and(|first| !first.doc.is_empty());
    let mut page = if documented { String::new() } else { format!("The language {name}.") };
    let mut listing = String::new();
    for item in blocks.iter().flatten() {
        if !listing.is_empty() && (!item.doc.is_empty() || item.keyword == "Language") {
            page += &crate::emit::fenced(&std::mem::take(&mut listing));
        }
        if !item.doc.is_empty() {
            page += &format!("\n\n{}", item.doc);
        }
        listing += &format!("\n{}", item.listing().source);
    }
    (page + &crate::emit::fenced(&listing)).trim_start().to_owned()
}

/// Reports a name that is none of the `known` ones.
fn unknown<'a>(
    kind: &str,
    name: &Name,
    known: impl Iterator<Item = &'a String>,
    errors: &mut Errors,
) {
    let near = nearest(&name.text, known.map(String::as_str));
    let advice = near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
    errors.add(name.at, format!("unknown {kind} `{}`{advice}", name.text));
}
