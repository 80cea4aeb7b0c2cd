//! Rust's tokens, regrouped into those of CBS.
//!
//! Rust splits `if-true-else` into five tokens. Here such a name is one word. The front end
//! knows nothing of rustc, so each span is given a number, by which its Rust token is found again.

use std::cell::RefCell;

use funcon_syntax::errors::Result;
use funcon_syntax::tokens::{
    Delimiter, Literal, MAX_DEPTH, Position, Spacing, Span, Token, TokenKind, Value, too_deep,
};
use proc_macro2::{self as rust, TokenStream, TokenTree};
use syn::Lit;

thread_local! {
    /// The tokens of the current invocation. A span's origin is its index here, plus one.
    static TREES: RefCell<Vec<TokenTree>> = const { RefCell::new(Vec::new()) };
}

/// Runs a macro, and then lets go of its tokens, which rustc takes back when it returns.
pub fn invocation(expand: impl FnOnce() -> TokenStream) -> TokenStream {
    struct Release;
    impl Drop for Release {
        fn drop(&mut self) {
            TREES.take();
        }
    }
    let _release = Release;
    expand()
}

fn number(tree: TokenTree) -> Span {
    let position = |at: rust::LineColumn| Position { line: at.line, column: at.column };
    let (start, end) = (position(tree.span().start()), position(tree.span().end()));
    TREES.with_borrow_mut(|trees| {
        trees.push(tree);
        Span { start, end, origin: trees.len() }
    })
}

/// A token that only carries a span.
fn marker(span: rust::Span) -> TokenTree {
    let mut marker = rust::Punct::new('.', rust::Spacing::Alone);
    marker.set_span(span);
    marker.into()
}

/// The Rust token at a span.
pub fn tree(at: Span) -> TokenTree {
    match at.origin.checked_sub(1) {
        Some(index) => TREES.with_borrow(|trees| trees[index].clone()),
        None => marker(rust::Span::call_site()),
    }
}

pub fn span(at: Span) -> rust::Span {
    tree(at).span()
}

/// The Rust tokens that `tokens` were made from.
pub fn raw(tokens: &[Token]) -> TokenStream {
    tokens.iter().flat_map(|token| token.raw.iter().copied().map(tree)).collect()
}

/// Regroups a stream. Fails only on brackets nested too deeply.
pub fn lex(stream: TokenStream) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    lex_into(stream, 0, &mut tokens)?;
    Ok(tokens)
}

fn lex_into(stream: TokenStream, depth: usize, tokens: &mut Vec<Token>) -> Result<()> {
    for tree in stream {
        let span = number(tree.clone());
        let kind = match &tree {
            TokenTree::Group(_) if depth == MAX_DEPTH => return Err(too_deep(span.into())),
            // What a `macro_rules!` of the user's substituted for `$x:literal` and the like.
            TokenTree::Group(group)
                if group.delimiter() == rust::Delimiter::None
                    && !tokens.last().is_some_and(|token| token.is('#')) =>
            {
                lex_into(group.stream(), depth + 1, tokens)?;
                continue;
            }
            TokenTree::Group(group) => {
                let mut inside = Vec::new();
                lex_into(group.stream(), depth + 1, &mut inside)?;
                let delimiter = match group.delimiter() {
                    rust::Delimiter::Parenthesis => Delimiter::Parenthesis,
                    rust::Delimiter::Bracket => Delimiter::Bracket,
                    rust::Delimiter::Brace => Delimiter::Brace,
                    rust::Delimiter::None => Delimiter::None,
                };
                TokenKind::Group(delimiter, inside, number(marker(group.span_close())))
            }
            TokenTree::Ident(ident) => TokenKind::Word(ident.to_string().replace("r#", "")),
            TokenTree::Punct(punct) if punct.spacing() == rust::Spacing::Joint => {
                TokenKind::Punct(punct.as_char(), Spacing::Joint)
            }
            TokenTree::Punct(punct) => TokenKind::Punct(punct.as_char(), Spacing::Alone),
            TokenTree::Literal(literal) => {
                TokenKind::Literal(Literal { text: literal.to_string(), value: value(&tree) })
            }
        };
        // The body of a `macro_rules!` forgets which signs touch, but not where they stand.
        if let (TokenKind::Punct(..), Some(previous)) = (&kind, tokens.last_mut())
            && previous.end() == span.start
            && span.start != span.end
            && let TokenKind::Punct(_, spacing) = &mut previous.kind
        {
            *spacing = Spacing::Joint;
        }
        tokens.push(Token { kind, at: span.into(), raw: vec![span] });
        join_hyphenated(tokens);
    }
    Ok(())
}

fn value(literal: &TokenTree) -> Value {
    match syn::parse2::<Lit>(literal.clone().into()) {
        Err(_) => Value::Malformed,
        Ok(parsed) if !parsed.suffix().is_empty() => Value::Suffixed(parsed.suffix().to_owned()),
        Ok(Lit::Int(integer)) => Value::Integer(integer.base10_digits().to_owned()),
        Ok(Lit::Float(float)) => Value::Float(float.base10_digits().to_owned()),
        Ok(Lit::Str(string)) => Value::String(string.value()),
        Ok(Lit::Char(character)) => Value::Character(character.value()),
        Ok(_) => Value::Foreign,
    }
}

/// Joins the last three tokens if they are a word, a hyphen and a further segment.
fn join_hyphenated(tokens: &mut Vec<Token>) {
    let [.., head, hyphen, tail] = tokens.as_mut_slice() else {
        return;
    };
    let touches = head.end() == hyphen.start();
    let TokenKind::Word(word) = &mut head.kind else {
        return;
    };
    if !hyphen.is('-') || word == "_" {
        return;
    }
    let segment = match &tail.kind {
        TokenKind::Word(segment) => segment.clone(),
        // `f -1` applies `f` to a negative number. An editor may give no positions at all.
        TokenKind::Literal(_) if !touches && hyphen.start() != hyphen.end() => return,
        TokenKind::Literal(literal) => literal.text.clone(),
        _ => return,
    };
    if !segment.chars().all(|c| c.is_alphanumeric() || c == '_') {
        return;
    }
    word.push('-');
    word.push_str(&segment);
    head.at.last = tail.at.last;
    head.raw.append(&mut hyphen.raw);
    head.raw.append(&mut tail.raw);
    tokens.truncate(tokens.len() - 2);
}
