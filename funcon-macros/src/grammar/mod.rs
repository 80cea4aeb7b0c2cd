//! Grammars, desugarings and translations.
//!
//! A rule can be checked only against the whole grammar, but a macro sees one block, and the
//! funcons of a rule must be found from the rule's own module. So the work is split. A chapter
//! emits the right sides of its translations, and a `macro_rules!` that hands its tokens on.
//! The block that lists the chapters calls those in a chain, whose last link is [`language`]:
//! it checks everything once and emits the tables. Spans survive the chain.

mod emit;
mod sdf;

use funcon_syntax::ast::{Name, Term};
use funcon_syntax::check::closed;
use funcon_syntax::errors::Errors;
use funcon_syntax::grammar::ast::Chapter;
use funcon_syntax::grammar::model::Grammar;
use funcon_syntax::grammar::tables::Tables;
use funcon_syntax::grammar::{Checked, check};
use funcon_syntax::parse::items::{self, Item};
use funcon_syntax::tokens::Delimiter;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::tokens::{self, span};

/// Expands the language items of one invocation. `krate` is the path of `funcon-core`.
pub fn expand(
    krate: &TokenStream,
    items: &[Item],
    borrowed: &[String],
    errors: &mut Errors,
) -> TokenStream {
    let chapter = sdf::chapter(items, errors);
    let forwarded = items.iter().map(|item| {
        let (doc, keyword, body) =
            (&item.doc, Ident::new(item.keyword, span(item.at.first)), tokens::raw(item.body));
        quote!(#[doc = #doc] #keyword #body)
    });
    match (&chapter.name, &chapter.language) {
        (Some(name), _) => {
            if let Some(path) = chapter.chapters.first() {
                errors.add(
                    path[0].at,
                    "a chapter has no chapters; list them all in the block of the language",
                );
            }
            let item = item_name(name, "_CHAPTER");
            let (data, relay) = (
                chapter_data(krate, &item, &chapter, borrowed, errors),
                item_name(name, "_IN_CHAPTERS"),
            );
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
            let data = chapter_data(krate, &item_name(name, "_RULES"), &chapter, borrowed, errors);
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
    let text = name.text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    Ident::new(&(text.to_ascii_uppercase() + suffix), span(name.at.first))
}

/// The path of both the static and the macro of the chapter in a module.
fn chapter_path(module: &[Name]) -> TokenStream {
    let item = module.last().map(|last| item_name(last, "_CHAPTER"));
    let module = module.iter().map(|segment| tokens::tree(segment.at.first));
    quote!(#(#module::)* #item)
}

/// What must be emitted in the chapter's own module: all that names a funcon.
fn chapter_data(
    krate: &TokenStream,
    item: &Ident,
    chapter: &Chapter,
    borrowed: &[String],
    errors: &mut Errors,
) -> TokenStream {
    let mut template = |term: &Term| {
        let mut term = term.clone();
        closed(&mut term, "a phrase becomes a term through `f[[ X ]]` or `text(X)`", errors);
        crate::emit::template(krate, &term, borrowed)
    };
    let targets = chapter.translations.iter().filter_map(|rule| rule.target.as_ref().ok());
    let targets: Vec<_> = targets.map(&mut template).collect();
    let types = chapter.functions.iter().map(|function| template(&function.result));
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
    let chapters: Vec<_> = blocks.iter().map(|items| sdf::chapter(items, reported)).collect();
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
    let checked = match sdf::is_context_free(&blocks) {
        true => sdf::check(&blocks, &chapters, name, &mut errors),
        false => check(&chapters, name, &mut errors),
    };
    let checked =
        checked.unwrap_or_else(|| Checked::without_rules(Grammar::default(), name.at, &mut errors));
    let (item, page, tables) = (
        item_name(name, ""),
        page(&name.text, &blocks),
        emit::grammar(&name.text, &Tables::new(&checked, name.at, &mut errors), &paths),
    );
    // Otherwise rustc would show the chain of macros under each error in a chapter.
    let context = span(name.at.first);
    let errors = crate::emit::errors(errors, |at| span(at).resolved_at(context));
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
