//! A checked block as the static data of `funcon-core`'s `rules::data`. Nothing here fails.
//!
//! Each declared name becomes a public static. All else sits in one anonymous constant,
//! where `__f` is the hidden module of `funcon-core`.

mod docs;
mod expr;
mod repeats;

use proc_macro2::{Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::ast::{
    Alias, Assertion, Block, Declaration, Form, Formula, Kind, Labels, Name, Param, Relation,
    Repeat, Rule, Term, Variable,
};
use crate::tokens::Extent;
pub use docs::fenced;
use expr::{Exprs, flow, reference, variant};
pub use expr::{ident, repeat};
use repeats::Repeats;

/// `krate` is the path of `funcon-core`.
pub fn block(krate: &TokenStream, block: &Block) -> TokenStream {
    let mut emitter = Emitter {
        krate,
        block,
        public: quote!(),
        private: quote!(),
        entries: Vec::new(),
        repeats: Repeats::default(),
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
    let bounds = block.bounds.iter().map(|bound| template(krate, &bound.ty));
    let Emitter { public, private, entries, .. } = emitter;
    quote! {
        #public
        const _: () = {
            use #krate::__private as __f;
            #private
            #(let _ = #bounds;)*
            static __ENTRIES: &[__f::Entry] = &[#(#entries),*];
            __f::submit! { __f::Block(__ENTRIES) }
        };
    }
}

/// An expression of type `&'static Expr` for a term without meta-variables.
pub fn template(krate: &TokenStream, term: &Term) -> TokenStream {
    let mut repeats = Repeats::default();
    let mut exprs = Exprs::new("Template", "__TEMPLATE", &mut repeats);
    let expr = exprs.expr(0, term);
    let checks = exprs.checks;
    quote!({
        use #krate::__private as __f;
        static __TEMPLATE: __f::Template = __f::Template { expr: #expr, module: ::core::module_path!() };
        #checks
        &__TEMPLATE.expr
    })
}

/// The `Place` of some tokens, where `__f` is in scope.
pub fn place(at: Extent) -> TokenStream {
    let start = at.first.start();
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
    repeats: Repeats,
}

impl Emitter<'_> {
    fn declaration(&mut self, declaration: &Declaration, datatype: Option<&Declaration>) {
        let Declaration { name, auxiliary, signature, listing, .. } = declaration;
        let mut exprs = Exprs::new("Decl", &name.item(), &mut self.repeats);
        let types = exprs.child(0, |exprs| {
            let types = declaration
                .params
                .iter()
                .enumerate()
                .map(|(index, param)| exprs.expr(index, &param.ty));
            types.collect::<Vec<_>>()
        });
        let params = declaration.params.iter().zip(types).map(|(param, ty)| {
            let (count, computes) =
                (repeat(param.ty.count()), option(param.ty.computes().map(repeat)));
            quote!(__f::Param { ty: #ty, repeat: #count, computes: #computes })
        });
        let unknown = Term::leaf(Form::Any(Repeat::Star), name.at);
        let bound = exprs.expr(1, declaration.bound.as_ref().unwrap_or(&unknown));
        let result = repeat(match (&declaration.kind, &declaration.bound) {
            _ if signature.is_empty() => Repeat::Star,
            (Kind::Funcon | Kind::Builtin(_), Some(result)) => result.value_count(),
            _ => Repeat::One,
        });
        let kind = kind(&declaration.kind, &mut exprs);
        let (krate, text, doc, place) = (self.krate, &name.text, &listing.doc, place(name.at));
        let page = docs::page(declaration, datatype, self.block);
        let item = ident(&name.item(), name.at.first);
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
        self.private.extend(exprs.checks);
        self.export(name, &page, krate, &value);
        self.entries.push(quote!(__f::Entry::Decl(&#item)));
    }

    /// The static of a name. Its type is `Decl` in the crate `path`, or a reference to one.
    fn export(&mut self, name: &Name, page: &str, path: &TokenStream, value: &TokenStream) {
        let item = ident(&name.item(), name.at.first);
        // rustc points at an item from its first token to its type or to its end.
        let start = quote_spanned!(name.at.first=> pub static #item:);
        let (ty, end) = (quote_spanned!(name.at.last=> Decl), quote_spanned!(name.at.last=> ;));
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
        let item = ident(&name.item(), name.at.first);
        let import = target.text.contains('-').then(|| quote!(use #krate::__private as __f;));
        let value = quote!({ #import #original });
        // Not a `pub use`: rustc stops at an import that fails, before the other mistakes.
        self.export(name, page.trim_start(), &quote!(&#krate), &value);
        let (text, place) = (&name.text, place(name.at));
        self.entries.push(quote!(__f::Entry::Alias(#text, &#item, #place)));
    }

    fn rule(&mut self, index: usize, rule: &Rule) {
        let item = format!("__RULE{index}");
        let own = self.block.declarations.iter().find(|own| own.name == rule.funcon);
        let gives_one = |param: &Param| matches!(param.ty.computes(), None | Some(Repeat::One));
        let is_plain = own.is_some_and(|own| own.params.iter().all(gives_one));
        self.repeats.lenient_for = (!is_plain).then(|| rule.funcon.text.clone());
        let mut exprs = Exprs::new("Rule", &item, &mut self.repeats);
        if rule.listing.is_some() {
            exprs.check("rule_at", rule.funcon.at, &quote!());
        }
        for (_, message) in self.block.dead_if_strict.iter().filter(|(dead, _)| *dead == index) {
            exprs.check("dead_if_strict", rule.at, &quote!(, #message));
        }
        let args = exprs.child(0, |exprs| exprs.slice(Some(&rule.funcon), &rule.args));
        let target = exprs.expr(1, &rule.target);
        let step = option(rule.step.as_ref().map(|step| labels(step, &mut exprs)));
        let premises: Vec<_> = (3..)
            .zip(&rule.premises)
            .map(|(index, formula)| exprs.child(index, |exprs| premise(formula, exprs)))
            .collect();
        let (funcon, variables, text, place) =
            (reference(&rule.funcon), variables(&rule.variables), &rule.text, place(rule.at));
        let (item, checks) = (ident(&item, Span::call_site()), exprs.checks);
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
    fn assertion(&mut self, Assertion { formula, variables: bound }: &Assertion) {
        self.repeats.lenient_for = None;
        let mut exprs = Exprs::new("Assertion", "__ASSERTION", &mut self.repeats);
        let (left, right) = (exprs.expr(0, &formula.left), exprs.expr(1, &formula.right));
        let subject = match &formula.left.form {
            Form::Apply(name) => format!("{}_", name.item().to_ascii_lowercase()),
            _ => String::new(),
        };
        let start = formula.at.first.start();
        let test = ident(
            &format!("assert_{subject}at_{}_{}", start.line, start.column + 1),
            Span::call_site(),
        );
        let (krate, checks, equal) =
            (self.krate, exprs.checks, formula.relation == Relation::Equal);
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

fn kind(kind: &Kind, exprs: &mut Exprs) -> TokenStream {
    let native =
        |body: &Option<TokenStream>| option(body.as_ref().map(|body| quote!(__f::native!(#body))));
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
                constructors.iter().map(|own| ident(&own.name.item(), own.name.at.first));
            let includes = exprs.child(2, |exprs| exprs.slice(None, includes));
            quote!(Datatype { constructors: &[#(&#constructors),*], includes: #includes })
        }
    };
    quote!(__f::Kind::#kind)
}

fn labels(labels: &Labels, exprs: &mut Exprs) -> TokenStream {
    let groups = labels.groups();
    let [context, before, arrow, after] = exprs.child(2, |exprs| {
        std::array::from_fn(|index| exprs.child(index, |exprs| exprs.mentions(groups[index])))
    });
    quote!(__f::Labels { context: #context, before: #before, arrow: #arrow, after: #after })
}

fn premise(formula: &Formula, exprs: &mut Exprs) -> TokenStream {
    let (left, right) = (exprs.expr(0, &formula.left), exprs.expr(1, &formula.right));
    let labels =
        (formula.relation == Relation::Steps).then(|| labels(&formula.labels, exprs)).into_iter();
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
