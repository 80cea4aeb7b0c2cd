//! The tables of a language as the statics of `funcon-core`'s `grammar::data`. Nothing here fails.
//!
//! In the emitted code, `__g` is that module and `__f` the hidden module around it.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::emit::{option, repeat};
use funcon_syntax::grammar::tables::{
    Atom, Bound, Choices, Desugaring, Disambiguation, Function, Hole, Place, Production,
    Restriction, Shape, Sort, Symbol, Tables, Translation,
};

/// Holds the path of each chapter's static.
struct Emitter<'a>(&'a [TokenStream]);

/// An expression of type `Grammar`.
pub fn grammar(name: &str, tables: &Tables, chapters: &[TokenStream]) -> TokenStream {
    let emitter = Emitter(chapters);
    let Tables { literals, tokens, layout, keywords, .. } = tables;
    let sorts = slice(&tables.sorts, |it| emitter.sort(it));
    let productions = slice(&tables.productions, |it| emitter.production(it));
    let functions = slice(&tables.functions, |it| emitter.function(it));
    let disambiguation = option(tables.disambiguation.as_ref().map(disambiguation));
    quote!(__g::Grammar {
        name: #name,
        sorts: #sorts,
        productions: #productions,
        literals: &[#(#literals),*],
        tokens: #tokens,
        layout: #layout,
        keywords: &[#(#keywords),*],
        functions: #functions,
        disambiguation: #disambiguation,
    })
}

fn slice<T>(items: &[T], emit: impl Fn(&T) -> TokenStream) -> TokenStream {
    let items = items.iter().map(emit);
    quote!(&[#(#items),*])
}

impl Emitter<'_> {
    fn place(&self, Place { chapter, at }: Place) -> TokenStream {
        let (chapter, start) = (&self.0[chapter], at.first.start);
        let [line, column] = [start.line, start.column + 1].map(Literal::usize_unsuffixed);
        quote!(#chapter.place(#line, #column))
    }

    fn sort(&self, sort: &Sort) -> TokenStream {
        let Sort { name, lexical, recursive, optional, class, spells, .. } = sort;
        let (openers, operators) = (choices(&sort.openers), choices(&sort.operators));
        let desugarings = slice(&sort.desugarings, |it| self.desugaring(it));
        quote!(__g::Sort {
            name: #name,
            lexical: #lexical,
            recursive: #recursive,
            optional: #optional,
            class: #class,
            openers: #openers,
            operators: #operators,
            spells: &[#(#spells),*],
            desugarings: #desugarings,
        })
    }

    fn production(&self, production: &Production) -> TokenStream {
        let Production { sort, level, chains, glues_next, .. } = production;
        let (symbols, reject) =
            (slice(&production.symbols, symbol), option(production.reject.as_ref()));
        let desugarings = slice(&production.desugarings, |it| self.desugaring(it));
        quote!(__g::Production {
            sort: #sort,
            symbols: #symbols,
            level: #level,
            chains: #chains,
            glues_next: #glues_next,
            reject: #reject,
            desugarings: #desugarings,
        })
    }

    fn desugaring(&self, Desugaring { from, to, variables, place }: &Desugaring) -> TokenStream {
        let (from, to, place) = (shape(from), shape(to), self.place(*place));
        quote!(__g::Desugaring { from: #from, to: #to, variables: #variables, place: #place })
    }

    fn function(&self, Function { name, sort, rules, place }: &Function) -> TokenStream {
        let (rules, place) = (slice(rules, |it| self.translation(it)), self.place(*place));
        quote!(__g::Function { name: #name, sort: #sort, rules: #rules, place: #place })
    }

    fn translation(&self, rule: &Translation) -> TokenStream {
        let target = match &rule.target {
            Ok(index) => {
                let chapter = &self.0[rule.place.chapter];
                quote!(::core::result::Result::Ok(#chapter.targets[#index]))
            }
            Err(message) => quote!(::core::result::Result::Err(#message)),
        };
        let (phrase, holes) = (shape(&rule.phrase), slice(&rule.holes, hole));
        let (variables, place) = (rule.variables, self.place(rule.place));
        quote!(__g::Translation {
            phrase: #phrase,
            variables: #variables,
            target: #target,
            holes: #holes,
            place: #place,
        })
    }
}

fn disambiguation(said: &Disambiguation) -> TokenStream {
    let conflicts = slice(&said.conflicts, |(parent, at, child)| quote!((#parent, #at, #child)));
    let marks = slice(&said.marks, |(production, mark)| {
        let mark = format_ident!("{}", format!("{mark:?}"));
        quote!((#production, __g::Mark::#mark))
    });
    let restrictions = slice(&said.restrictions, |Restriction { atom: restricted, lookahead }| {
        let class = |ranges: &Vec<_>| slice(ranges, |(low, high)| quote!((#low, #high)));
        let (atom, lookahead) = (atom(restricted), slice(lookahead, class));
        quote!(__g::Restriction { atom: #atom, lookahead: #lookahead })
    });
    quote!(&__g::Disambiguation { conflicts: #conflicts, marks: #marks, restrictions: #restrictions })
}

fn choices(Choices { all, by_byte, lists }: &Choices) -> TokenStream {
    if all.is_empty() {
        return quote!(__g::Choices::NONE);
    }
    let (by_byte, lists) = (Literal::byte_string(by_byte), slice(lists, |it| quote!(&[#(#it),*])));
    quote!(__g::Choices { all: &[#(#all),*], by_byte: #by_byte, lists: #lists })
}

fn atom(atom: &Atom) -> TokenStream {
    let atom = match atom {
        Atom::Literal(literal) => quote!(Literal(#literal)),
        Atom::Sort(sort) => quote!(Sort(#sort)),
        Atom::Range(low, high) => quote!(Range(#low, #high)),
        Atom::Except(sort) => quote!(Except(#sort)),
        Atom::Ahead(sort, wanted) => quote!(Ahead(#sort, #wanted)),
    };
    quote!(__g::Atom::#atom)
}

fn symbol(symbol: &Symbol) -> TokenStream {
    let Symbol { glued, partial, bound: Bound { level, only }, .. } = symbol;
    let (atom, repeat) = (atom(&symbol.atom), repeat(symbol.repeat));
    quote!(__g::Symbol {
        atom: #atom,
        repeat: #repeat,
        glued: #glued,
        partial: #partial,
        bound: __g::Bound { level: #level, only: #only },
    })
}

fn hole(hole: &Hole) -> TokenStream {
    let (name, parts) = match hole {
        Hole::Translate(function, phrase) => {
            let phrase = shape(phrase);
            (quote!(Translate), quote!(#function, #phrase))
        }
        Hole::Text(variable) => (quote!(Text), quote!(#variable)),
        Hole::Quoted(variable) => (quote!(Quoted), quote!(#variable)),
        Hole::Line(variable) => (quote!(Line), option(*variable)),
        Hole::Column(variable) => (quote!(Column), option(*variable)),
        Hole::File => return quote!(__g::Hole::File),
    };
    quote!(__g::Hole::#name(#parts))
}

fn shape(phrase: &Shape) -> TokenStream {
    let phrase = match phrase {
        Shape::Variable(variable) => quote!(Variable(#variable)),
        Shape::Literal(literal) => quote!(Literal(#literal)),
        Shape::Spelled { sort, literal } => quote!(Spelled { sort: #sort, literal: #literal }),
        Shape::Narrowed { inner, variable } => {
            quote!(Narrowed { inner: #inner, variable: #variable })
        }
        Shape::Tree(production, parts) => {
            let parts = slice(parts, shape);
            quote!(Tree(#production, #parts))
        }
        Shape::List(parts) => {
            let parts = slice(parts, shape);
            quote!(List(#parts))
        }
        Shape::Run(variable, count) => {
            let count = repeat(*count);
            quote!(Run(#variable, #count))
        }
    };
    quote!(__g::Shape::#phrase)
}
