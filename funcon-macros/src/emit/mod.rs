//! A checked block as the static data of `funcon-core`'s `rules::data`. Nothing here fails.
//!
//! Each declared name becomes a public static. All else sits in one anonymous constant,
//! where `__f` is the hidden module of `funcon-core`.

mod docs;
mod expr;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::tokens::{raw, span};
pub use docs::fenced;
use expr::{checks, expr, exprs, flow, mentions, reference, variant};
pub use expr::{ident, repeat};
use funcon_syntax::ast::{
    Alias, Assertion, Block, Declaration, Form, Formula, Kind, Labels, Name, Relation, Repeat,
    Rule, Term, Variable,
};
use funcon_syntax::check::uses::Uses;
use funcon_syntax::errors::{Error, Errors};
use funcon_syntax::tokens::{self, Extent, Token};

/// `krate` is the path of `funcon-core`, and `expansion` is from `expansion::fields`.
pub fn block(krate: &TokenStream, block: &Block, expansion: &TokenStream) -> TokenStream {
    let mut emitter = Emitter {
        krate,
        block,
        public: quote!(),
        private: quote!(),
        entries: Vec::new(),
        uses: Uses::sparing(&block.borrowed),
    };
    for declaration in &block.declarations {
        emitter.declaration(declaration, None);
        declaration
            .constructors()
            .iter()
            .for_each(|constructor| emitter.declaration(constructor, Some(declaration)));
    }
    block.aliases.iter().for_each(|alias| emitter.alias(alias));
    block.rules.iter().enumerate().for_each(|(index, rule)| emitter.rule(index, rule));
    block.assertions.iter().for_each(|assertion| emitter.assertion(assertion));
    let bounds = block.bounds.iter().map(|bound| template(krate, &bound.ty, &block.borrowed));
    let Emitter { public, private, entries, .. } = emitter;
    quote! {
        #public
        const _: () = {
            use #krate::__private as __f;
            #private
            #(let _ = #bounds;)*
            static __ENTRIES: &[__f::Entry] = &[#(#entries),*];
            __f::submit! {
                __f::Block {
                    entries: __ENTRIES,
                    call: __f::Place {
                        module: ::core::module_path!(),
                        file: ::core::file!(),
                        line: ::core::line!(),
                        column: ::core::column!(),
                    },
                    #expansion
                }
            }
        };
    }
}

/// An expression of type `&'static Expr` for a term without meta-variables.
pub fn template(krate: &TokenStream, term: &Term, borrowed: &[String]) -> TokenStream {
    let checks = checks("Template", "__TEMPLATE", Uses::sparing(borrowed).in_template(term));
    let expr = expr(term);
    quote!({
        use #krate::__private as __f;
        static __TEMPLATE: __f::Template = __f::Template { expr: #expr, module: ::core::module_path!() };
        #checks
        &__TEMPLATE.expr
    })
}

/// One `compile_error!` for each mistake, in source order.
pub fn errors(errors: Errors, span: impl Fn(tokens::Span) -> Span) -> TokenStream {
    let report = |Error { at, message }| {
        let start = quote_spanned!(span(at.first)=> ::core::compile_error!);
        let end = quote_spanned!(span(at.last)=> { #message });
        // Directly in a module, it would make rustc keep quiet about unknown names there.
        quote!(const _: () = { #start #end };)
    };
    errors.into_sorted().into_iter().map(report).collect()
}

/// The `Place` of some tokens, where `__f` is in scope.
pub fn place(at: Extent) -> TokenStream {
    let start = at.first.start;
    let (line, column) =
        (Literal::usize_unsuffixed(start.line), Literal::usize_unsuffixed(start.column + 1));
    quote!(__f::Place { module: ::core::module_path!(), file: ::core::file!(), line: #line, column: #column })
}

struct Emitter<'a> {
    krate: &'a TokenStream,
    block: &'a Block,
    /// The items that stand where the macro was called.
    public: TokenStream,
    /// The items within the anonymous constant.
    private: TokenStream,
    entries: Vec<TokenStream>,
    uses: Uses,
}

impl Emitter<'_> {
    fn declaration(&mut self, declaration: &Declaration, datatype: Option<&Declaration>) {
        let Declaration { name, auxiliary, signature, listing, .. } = declaration;
        let params = declaration.params.iter().map(|param| {
            let ty = expr(&param.ty);
            let (count, computes) =
                (repeat(param.ty.count()), option(param.ty.computes().map(repeat)));
            quote!(__f::Param { ty: #ty, repeat: #count, computes: #computes })
        });
        let unknown = Term::leaf(Form::Any(Repeat::Star), name.at);
        let bound = expr(declaration.bound.as_ref().unwrap_or(&unknown));
        let (result, kind) = (repeat(declaration.result()), kind(&declaration.kind));
        let (krate, text, doc, place) = (self.krate, &name.text, &listing.doc, place(name.at));
        let page = docs::page(declaration, datatype, self.block);
        let item = ident(&name.item(), span(name.at.first));
        let value = quote!({
            use #krate::__private as __f;
            __f::Decl {
                name: #text,
                kind: #kind,
                params: &[#(#params),*],
                result: #result,
                bound: #bound,
                auxiliary: #auxiliary,
                signature: #signature,
                doc: #doc,
                place: #place,
            }
        });
        self.private.extend(checks("Decl", &name.item(), self.uses.in_declaration(declaration)));
        self.export(name, &page, krate, &value);
        self.entries.push(quote!(__f::Entry::Decl(&#item)));
    }

    /// The static of a name. Its type is `Decl` in the crate `path`, or a reference to one.
    fn export(&mut self, name: &Name, page: &str, path: &TokenStream, value: &TokenStream) {
        let item = ident(&name.item(), span(name.at.first));
        // rustc points at an item from its first token to its type or to its end.
        let start = quote_spanned!(span(name.at.first)=> pub static #item:);
        let (ty, end) =
            (quote_spanned!(span(name.at.last)=> Decl), quote_spanned!(span(name.at.last)=> ;));
        self.public.extend(quote! {
            #[doc = #page]
            #[allow(unreachable_pub)]
            #start #path::__private::#ty = #value #end
        });
    }

    fn alias(&mut self, Alias { name, target, doc }: &Alias) {
        let Some(target) = target else {
            return self.declaration(&Declaration::new(name.clone(), Kind::Funcon), None);
        };
        let (krate, original) = (self.krate, reference(target));
        let page = format!("{doc}\n\nAn alias of `{}`.", target.text);
        let item = ident(&name.item(), span(name.at.first));
        let import = target.text.contains('-').then(|| quote!(use #krate::__private as __f;));
        let value = quote!({ #import #original });
        // Not a `pub use`: rustc stops at an import that fails, before the other mistakes.
        self.export(name, page.trim_start(), &quote!(&#krate), &value);
        let (text, place) = (&name.text, place(name.at));
        self.entries.push(quote!(__f::Entry::Alias(#text, &#item, #place)));
    }

    fn rule(&mut self, index: usize, rule: &Rule) {
        let item = format!("__RULE{index}");
        let checks = checks("Rule", &item, self.uses.in_rule(self.block, index));
        let (args, target) = (exprs(&rule.args), expr(&rule.target));
        let step = option(rule.step.as_ref().map(labels));
        let premises = rule.premises.iter().map(premise);
        let (funcon, variables, text, place) =
            (reference(&rule.funcon), variables(&rule.variables), &rule.text, place(rule.at));
        let item = ident(&item, Span::call_site());
        self.private.extend(quote! {
            static #item: __f::Rule = __f::Rule {
                funcon: #funcon,
                args: #args,
                premises: &[#(#premises),*],
                step: #step,
                target: #target,
                variables: #variables,
                text: #text,
                place: #place,
            };
            #checks
        });
        self.entries.push(quote!(__f::Entry::Rule(&#item)));
    }

    /// A test, which outside `cargo test` is a function that only rustc looks at.
    fn assertion(&mut self, assertion: &Assertion) {
        let Assertion { formula, variables: bound } = assertion;
        let checks = checks("Assertion", "__ASSERTION", self.uses.in_assertion(assertion));
        let (left, right) = (expr(&formula.left), expr(&formula.right));
        let subject = match &formula.left.form {
            Form::Apply(name) => format!("{}_", name.item().to_ascii_lowercase()),
            _ => String::new(),
        };
        let start = formula.at.first.start;
        let test = ident(
            &format!("assert_{subject}at_{}_{}", start.line, start.column + 1),
            Span::call_site(),
        );
        let (krate, equal) = (self.krate, formula.relation == Relation::Equal);
        let (variables, text, place) = (variables(bound), &formula.text, place(formula.at));
        self.private.extend(quote!(let _ = #test;));
        self.public.extend(quote! {
            #[cfg_attr(test, ::core::prelude::v1::test)]
            fn #test() {
                use #krate::__private as __f;
                static __ASSERTION: __f::Assertion = __f::Assertion {
                    left: #left,
                    right: #right,
                    equal: #equal,
                    variables: #variables,
                    text: #text,
                    place: #place,
                };
                #checks
                #[cfg(test)]
                __f::check_assertion(&__ASSERTION);
            }
        });
    }
}

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__f::None), |value| quote!(__f::Some(#value)))
}

fn kind(kind: &Kind) -> TokenStream {
    let native = |body: &Option<Vec<Token>>| {
        option(body.as_deref().map(raw).map(|body| quote!(__f::native!(#body))))
    };
    let kind = match kind {
        Kind::Funcon => quote!(Funcon),
        Kind::Constructor => quote!(Constructor),
        Kind::Abbreviation => quote!(Abbreviation),
        Kind::Builtin(body) => {
            let body = native(body);
            quote!(Builtin(#body))
        }
        Kind::Type(test) => {
            let test = native(test);
            quote!(Type(#test))
        }
        Kind::Entity(kind) => {
            let kind = flow(*kind);
            quote!(Entity(#kind))
        }
        Kind::Datatype { constructors, includes } => {
            let constructors =
                constructors.iter().map(|own| ident(&own.name.item(), span(own.name.at.first)));
            let includes = exprs(includes);
            quote!(Datatype { constructors: &[#(&#constructors),*], includes: #includes })
        }
    };
    quote!(__f::Kind::<__f::Core>::#kind)
}

fn labels(labels: &Labels) -> TokenStream {
    let [context, before, arrow, after] = labels.groups().map(mentions);
    quote!(__f::Labels { context: #context, before: #before, arrow: #arrow, after: #after })
}

fn premise(formula: &Formula) -> TokenStream {
    let (left, right) = (expr(&formula.left), expr(&formula.right));
    let labels = (formula.relation == Relation::Steps).then(|| labels(&formula.labels)).into_iter();
    let (relation, text) = (variant(formula.relation), &formula.text);
    quote!(__f::Premise { condition: __f::Condition::#relation(#left, #(#labels,)* #right), text: #text })
}

fn variables(variables: &[Variable]) -> TokenStream {
    let variables = variables.iter().map(|variable| {
        let (name, repeat) = (variable.to_string(), repeat(variable.repeat));
        quote!(__f::Variable { name: #name, repeat: #repeat })
    });
    quote!(&[#(#variables),*])
}
