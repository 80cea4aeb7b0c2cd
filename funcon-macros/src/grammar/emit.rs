//! A checked language as the tables of `funcon-core`'s `grammar::data`. Nothing here fails.
//!
//! In the emitted code, `__g` is that module and `__f` the hidden module around it.

use std::collections::BTreeMap;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::emit::{option, repeat};
use funcon_syntax::grammar::Checked;
use funcon_syntax::grammar::analysis;
use funcon_syntax::grammar::ast::Associativity;
use funcon_syntax::grammar::derive::Shape;
use funcon_syntax::grammar::model::{Atom, Production, Symbol};
use funcon_syntax::grammar::semantics::{Desugaring, Function, Hole, Translation};
use funcon_syntax::tokens::Extent;

struct Emitter<'a> {
    language: &'a Checked,
    /// The path of each chapter's static.
    chapters: &'a [TokenStream],
    literals: BTreeMap<String, usize>,
}

/// An expression of type `Grammar`.
pub fn grammar(name: &str, language: &Checked, chapters: &[TokenStream]) -> TokenStream {
    let mut emitter = Emitter { language, chapters, literals: BTreeMap::new() };
    let grammar = &language.grammar;
    let sorts: Vec<_> = (0..grammar.sorts.len()).map(|sort| emitter.sort(sort)).collect();
    let productions: Vec<_> = grammar
        .productions
        .iter()
        .enumerate()
        .map(|(index, it)| emitter.production(index, it))
        .collect();
    let functions: Vec<_> =
        language.functions.iter().map(|function| emitter.function(function)).collect();
    let mut literals: Vec<_> = emitter.literals.keys().collect();
    literals.sort_by_key(|literal| emitter.literals[*literal]);
    let (tokens, layout, keywords) =
        (number(language.tokens), number(grammar.layout), &language.keywords);
    quote!(__g::Grammar {
        name: #name,
        sorts: &[#(#sorts),*],
        productions: &[#(#productions),*],
        literals: &[#(#literals),*],
        tokens: #tokens,
        layout: #layout,
        keywords: &[#(#keywords),*],
        functions: &[#(#functions),*],
        disambiguation: ::core::option::Option::None,
    })
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

impl Emitter<'_> {
    fn literal(&mut self, text: &str) -> Literal {
        let next = self.literals.len();
        number(*self.literals.entry(text.to_owned()).or_insert(next))
    }

    fn place(&self, chapter: usize, at: Extent) -> TokenStream {
        let (chapter, start) = (&self.chapters[chapter], at.first.start);
        let (line, column) = (number(start.line), number(start.column + 1));
        quote!(#chapter.place(#line, #column))
    }

    fn sort(&self, index: usize) -> TokenStream {
        let Checked { grammar, starts, keywords, .. } = self.language;
        let sort = &grammar.sorts[index];
        let (openers, operators) = (self.choices(index, false), self.choices(index, true));
        let (name, lexical, optional) = (&sort.name, sort.lexical, starts.0[index].empty);
        let recursive = analysis::is_recursive(grammar, index);
        let class = lexical && analysis::is_class(grammar, index);
        let listed =
            if lexical && !name.is_empty() { analysis::listed(grammar, index) } else { [].into() };
        let spells = listed.intersection(keywords);
        quote!(__g::Sort {
            name: #name,
            lexical: #lexical,
            recursive: #recursive,
            optional: #optional,
            class: #class,
            openers: #openers,
            operators: #operators,
            spells: &[#(#spells),*],
        })
    }

    /// The openers or the operators of a sort.
    fn choices(&self, sort: usize, operators: bool) -> TokenStream {
        let Checked { grammar, starts, .. } = self.language;
        let mut all = Vec::new();
        for &index in &grammar.sorts[sort].productions {
            let Production { symbols, operator, .. } = &grammar.productions[index];
            if *operator == operators {
                let first = &symbols[usize::from(operators)..];
                let mut start = starts.of(first);
                // The parser tests the byte after the layout, and a glued operator starts before it.
                start.empty |= operators && starts.leading(first).iter().any(|symbol| symbol.glued);
                all.push((index, start));
            }
        }
        if all.is_empty() {
            return quote!(__g::Choices::NONE);
        }
        let mut lists = Vec::new();
        let by_byte: Vec<_> = (0..=u8::MAX)
            .map(Some)
            .chain([None])
            .map(|byte| {
                let list: Vec<_> = all
                    .iter()
                    .filter(|(_, start)| start.admits(byte))
                    .map(|(index, _)| *index)
                    .collect();
                let known = lists.iter().position(|known| *known == list);
                // Fewer than 256 bytes occur in UTF-8, so there are fewer lists than that.
                known.unwrap_or_else(|| {
                    lists.push(list);
                    lists.len() - 1
                }) as u8
            })
            .collect();
        let slice = |list: &Vec<usize>| {
            let list = list.iter().copied().map(number);
            quote!(&[#(#list),*])
        };
        let all = slice(&all.iter().map(|(index, _)| *index).collect());
        let (by_byte, lists) = (Literal::byte_string(&by_byte), lists.iter().map(slice));
        quote!(__g::Choices { all: #all, by_byte: #by_byte, lists: &[#(#lists),*] })
    }

    fn production(&mut self, index: usize, production: &Production) -> TokenStream {
        let desugarings = &self.language.desugarings;
        let symbols: Vec<_> = production.symbols.iter().map(|symbol| self.symbol(symbol)).collect();
        let desugarings =
            desugarings.get(&index).into_iter().flatten().map(|rule| self.desugaring(rule));
        let level = number(production.level.map_or(u16::MAX.into(), |level| level.rank));
        let chains =
            production.level.is_none_or(|level| level.associativity != Associativity::Neither);
        let (sort, reject) = (number(production.sort), option(production.reject.as_ref()));
        quote!(__g::Production {
            sort: #sort,
            symbols: &[#(#symbols),*],
            level: #level,
            chains: #chains,
            reject: #reject,
            desugarings: &[#(#desugarings),*],
        })
    }

    fn symbol(&mut self, symbol: &Symbol) -> TokenStream {
        let sort = symbol.atom.sort().map(number);
        let atom = match &symbol.atom {
            Atom::Literal(text) => {
                let literal = self.literal(text);
                quote!(Literal(#literal))
            }
            Atom::Sort(_) => quote!(Sort(#sort)),
            Atom::Range(low, high) => quote!(Range(#low, #high)),
            Atom::Except(_) => quote!(Except(#sort)),
            Atom::Ahead(_, wanted) => quote!(Ahead(#sort, #wanted)),
        };
        // A bound that excludes nothing would only keep the parser from reusing its results.
        let grammar = &self.language.grammar;
        let has_operators = symbol
            .atom
            .sort()
            .is_some_and(|sort| grammar.productions_of(sort).any(|it| it.operator));
        let (level, only) =
            symbol.bound.filter(|(_, only)| *only || has_operators).unwrap_or_default();
        let (level, repeat, glued, partial) =
            (number(level), repeat(symbol.repeat), symbol.glued, symbol.partial);
        quote!(__g::Symbol {
            atom: __g::Atom::#atom,
            repeat: #repeat,
            glued: #glued,
            partial: #partial,
            bound: __g::Bound { level: #level, only: #only },
        })
    }

    fn desugaring(&mut self, rule: &Desugaring) -> TokenStream {
        let (from, to) = (self.shape(&rule.from), self.shape(&rule.to));
        let (variables, place) = (number(rule.variables), self.place(rule.chapter, rule.at));
        quote!(__g::Desugaring { from: #from, to: #to, variables: #variables, place: #place })
    }

    fn function(&mut self, function: &Function) -> TokenStream {
        let (name, sort) = (&function.name.text, number(function.sort.unwrap_or_default()));
        let place = self.place(function.chapter, function.name.at);
        let rules = function.rules.iter().map(|rule| self.translation(rule));
        quote!(__g::Function { name: #name, sort: #sort, rules: &[#(#rules),*], place: #place })
    }

    fn translation(&mut self, rule: &Translation) -> TokenStream {
        let target = match &rule.target {
            Ok(index) => {
                let (chapter, index) = (&self.chapters[rule.chapter], number(*index));
                quote!(::core::result::Result::Ok(#chapter.targets[#index]))
            }
            Err(message) => quote!(::core::result::Result::Err(#message)),
        };
        let (phrase, variables, place) =
            (self.shape(&rule.phrase), number(rule.variables), self.place(rule.chapter, rule.at));
        let holes = rule.holes.iter().map(|hole| self.hole(hole));
        quote!(__g::Translation {
            phrase: #phrase,
            variables: #variables,
            target: #target,
            holes: &[#(#holes),*],
            place: #place,
        })
    }

    fn hole(&mut self, hole: &Hole) -> TokenStream {
        let (name, parts) = match hole {
            Hole::Translate(function, shape) => {
                let (function, shape) = (number(*function), self.shape(shape));
                (quote!(Translate), quote!(#function, #shape))
            }
            // Only text has `\"X\"`, which Rust's lexer refuses.
            Hole::Text(variable) | Hole::Quoted(variable) => {
                (quote!(Text), quote::ToTokens::into_token_stream(number(*variable)))
            }
            Hole::Line(variable) => (quote!(Line), option(variable.map(number))),
            Hole::Column(variable) => (quote!(Column), option(variable.map(number))),
            Hole::File => return quote!(__g::Hole::File),
        };
        quote!(__g::Hole::#name(#parts))
    }

    fn shape(&mut self, shape: &Shape) -> TokenStream {
        let shape = match shape {
            Shape::Variable(variable) => {
                let variable = number(*variable);
                quote!(Variable(#variable))
            }
            Shape::Literal(text) => {
                let literal = self.literal(text);
                quote!(Literal(#literal))
            }
            Shape::Spelled(sort, text) => {
                let (sort, literal) = (number(*sort), self.literal(text));
                quote!(Spelled { sort: #sort, literal: #literal })
            }
            Shape::Narrowed { inner, variable } => {
                let (inner, variable) = (number(*inner), number(*variable));
                quote!(Narrowed { inner: #inner, variable: #variable })
            }
            Shape::Tree(production, parts) => {
                let (production, parts) =
                    (number(*production), parts.iter().map(|part| self.shape(part)));
                quote!(Tree(#production, &[#(#parts),*]))
            }
            Shape::List(parts) => {
                let parts = parts.iter().map(|part| self.shape(part));
                quote!(List(&[#(#parts),*]))
            }
            Shape::Run(variable, count) => {
                let (variable, count) = (number(*variable), repeat(*count));
                quote!(Run(#variable, #count))
            }
        };
        quote!(__g::Shape::#shape)
    }
}
