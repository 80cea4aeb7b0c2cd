//! The macros as functions on tokens: what rustdoc gets, and that no input makes them panic.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use crate::block::{self, Macro};
use crate::template;

const BLOCKS: &[&str] = &[
    "Meta-variables T, T1 <: values  T* <: values*
     /// Trees.
     Datatype trees(T) ::= /** A leaf. */ leaf | node(_: T, _: (trees(T))*) | { _: integers }
     Alias bushes = trees",
    "Auxiliary Funcon unless(B: booleans, X: T1 => null-type?) : =>T | null-type ~> if-else(B, null, X)
     Type small(N: integers) ~> from(-1) & ~up-to(N)  Type bits-8 <: booleans^8",
    "Built-in Funcon half(_: integers, _: values*) : =>integers = |n: i64| n / 2;
     Built-in Type evens <: integers = parity::is_even;
     Assert half(_: evens, V*: T*) =/= {1.5 |-> 'c', \"s\" |-> {2}}",
    "Entity depth(_: nats?) |- _ ---> _  Entity _ --out!(_: values*)-> _
     Entity < _, heap(_: maps(_, _)) > ---> < _, heap(_: maps(_, _)) >",
    "Rule f(N) ~> M;  M : ~T;  N == 1;  depth(M), env(E) |- < X, heap(H) > --sig(V?), out!(W*)-> < X1, heap(H1) >
          ------
          depth(N), env(E) |- < g(X), heap(H) > --sig( ), in?(_)-> < g X1, heap(H1) >",
    "Funcon f(_: values*) : =>values  Rule f[V: T, _*] ~> (V, V)  Rule f(V, V+) ~> head[V+]  Rule f( ) ---> ( )",
    r#"Language "L" Precedence left app > right sum
       Syntax E : e ::= n | "(" e? ")" | e a+ @app | e ("+" | "-") e @sum | "!" _ n Reject "no"
              A : a ::= !"-" e[only > app]
       Lexis N : n ::= ('0'-'9')+ | k  k ::= "x"  c ::= "{" (c | ~"}")* "}"  Layout ' ' | c  Keywords k
       Rule [[ E1 E2 A A* ]] : e = [[ ( E1 E2 ) A A* ]]
       Semantics f[[ _:e ]] : =>values  Semantics g[[ _:(e a*) ]] : values
       Rule f[[ E "+" "1" ]] = [g[[ E ]], phrase-line(E)]  Otherwise g[[ N A* ]] = text(N), 1"#,
];
const BARE_RULE: &str = "is-less(M, N) == true;  M =/= 0 ---- smaller(M: integers, N) ~> M";
const TERM: &str = "scope({ #name |-> #(1 + 2) }, print [bound \"x\", -3, is(1, lists(_)*)])";

fn tokens(source: &str) -> TokenStream {
    source.parse().expect("a sample lexes")
}

fn funcon(input: &TokenStream) -> TokenStream {
    block::expand(quote!(krate #input), Macro::Funcon)
}

fn rule(input: &TokenStream) -> TokenStream {
    block::expand(quote!(krate #input), Macro::Rule)
}

fn term(input: &TokenStream) -> TokenStream {
    let term = template::expand(quote!(krate #input));
    quote!(fn build() { #term })
}

/// Drops, repeats or swaps a token, at any depth. `spare` holds tokens to swap in.
fn mutate(input: &TokenStream, spare: &[TokenTree], rng: &mut fastrand::Rng) -> TokenStream {
    let mut trees: Vec<_> = input.clone().into_iter().collect();
    let Some(at) = rng.choice(0..trees.len()) else {
        return TokenStream::new();
    };
    match (&trees[at], rng.u8(..5)) {
        (TokenTree::Group(group), 0..3) => {
            let mut mutant = Group::new(group.delimiter(), mutate(&group.stream(), spare, rng));
            mutant.set_span(group.span());
            trees[at] = mutant.into();
        }
        _ => match rng.u8(..4) {
            0 => drop(trees.remove(at)),
            1 => trees.insert(at, trees[at].clone()),
            2 => trees[at] = spare[rng.usize(..spare.len())].clone(),
            _ => {
                let other = rng.usize(..trees.len());
                trees.swap(at, other);
            }
        },
    }
    trees.into_iter().collect()
}

/// Whether an expansion reports a mistake. With or without one, it must be Rust.
fn is_rejected(input: &TokenStream, output: TokenStream) -> bool {
    let rejected = output.to_string().contains("compile_error");
    if let Err(error) = syn::parse2::<syn::File>(output) {
        panic!("the expansion of `{input}` is not Rust: {error}");
    }
    rejected
}

/// `FUZZ_CASES` and `FUZZ_SEED` make for a longer or another run.
#[test]
fn mutated_notation_gives_errors_or_rust_and_never_a_panic() {
    let setting = |name, default| {
        std::env::var(name).map_or(default, |value| value.parse().expect("a number"))
    };
    let (cases, mut rng) =
        (setting("FUZZ_CASES", 2000), fastrand::Rng::with_seed(setting("FUZZ_SEED", 3)));
    type Expand = fn(&TokenStream) -> TokenStream;
    let mut samples: Vec<(_, Expand)> = vec![(tokens(BARE_RULE), rule), (tokens(TERM), term)];
    samples.extend(BLOCKS.iter().map(|block| (tokens(block), funcon as Expand)));
    for (sample, expand) in &samples {
        assert!(!is_rejected(sample, expand(sample)), "`{sample}` is valid: {}", expand(sample));
    }
    let spare: Vec<_> = samples.iter().flat_map(|(sample, _)| sample.clone()).collect();
    let mut rejected = 0;
    for _ in 0..cases {
        let (sample, expand) = &samples[rng.usize(..samples.len())];
        let mutant =
            (0..rng.u8(1..4)).fold(sample.clone(), |input, _| mutate(&input, &spare, &mut rng));
        let output = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| expand(&mutant)));
        let output = output.unwrap_or_else(|_| panic!("`{mutant}` makes the macro panic"));
        rejected += u64::from(is_rejected(&mutant, output));
    }
    assert!(
        cases / 2 < rejected && rejected < cases,
        "{rejected} of {cases} mutants were rejected"
    );
}

#[test]
fn deep_nesting_is_an_error() {
    let brackets = format!("{}1{}", "[".repeat(200), "]".repeat(200));
    let chains = ["not ", "~ ", "=> ", "a | ", "a & "].map(|link| link.repeat(5000) + "a");
    for source in chains.into_iter().chain([brackets, format!("a{}", "?".repeat(5000))]) {
        assert!(
            term(&tokens(&source)).to_string().contains("nested more than 128 deep"),
            "{source:.20}"
        );
    }
}

#[test]
fn rustdoc_shows_the_comment_the_signature_and_the_rules() {
    let source = r#"
        /// Runs `X` twice.
        Funcon twice(_: =>values) : =>values
        Alias again = twice
        Rule
            X ---> X1
            -----------------------
            twice(X) ---> twice(X1)
        /// A value is done.
        Rule twice(V: values) ~> "```"
    "#;
    let expected = r#"Runs `X` twice.

```text
Funcon twice(_: =>values) : =>values
Alias again = twice

Rule
    X ---> X1
    -----------------------
    twice(X) ---> twice(X1)
```

A value is done.

````text
Rule twice(V: values) ~> "```"
````"#;
    let output = funcon(&tokens(source)).to_string();
    assert!(output.contains(&quote!(#[doc = #expected]).to_string()), "{output}");
}
