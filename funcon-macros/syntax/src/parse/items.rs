//! Cuts a block into items at its keywords, so that a mistake in one spoils no other.

use super::cursor::{Cursor, is_name, is_variable, starts_with};
use crate::ast::Listing;
use crate::errors::{Errors, nearest};
use crate::grammar;
use crate::tokens::Delimiter;
use crate::tokens::{self, Extent, Token, Value};

const KEYWORDS: &[&str] =
    &["Funcon", "Datatype", "Type", "Alias", "Entity", "Meta-variables", "Rule", "Assert"];
pub const MODIFIERS: &[&str] = &["Auxiliary", "Built-in"];

/// Where an item was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    /// In a macro, where a premise ends with `;` and a built-in has a body.
    Rust,
    /// In a `.cbs` file.
    Cbs,
}

/// A keyword and all up to the next one.
pub struct Item<'a> {
    pub notation: Notation,
    pub doc: String,
    pub auxiliary: bool,
    pub built_in: bool,
    pub keyword: &'static str,
    /// The keyword, with its modifiers.
    pub at: Extent,
    /// The tokens after the keyword.
    pub body: &'a [Token],
    /// The modifiers, the keyword and the body.
    pub tokens: &'a [Token],
}

impl<'a> Item<'a> {
    pub fn cursor(&self) -> Cursor<'a> {
        Cursor::new(self.body, self.at)
    }

    pub fn listing(&self) -> Listing {
        Listing { doc: self.doc.clone(), source: tokens::layout(self.tokens) }
    }

    /// Whether it describes a language: a grammar, a desugaring or a translation.
    pub fn is_grammar(&self) -> bool {
        let equals =
            |rest| starts_with(rest, "=") && !starts_with(rest, "==") && !starts_with(rest, "=/=");
        match (self.keyword, self.body) {
            ("Rule", [first, ..]) if first.phrase().is_some() => true,
            ("Rule", [_, second, rest @ ..]) => second.phrase().is_some() && equals(rest),
            ("Otherwise", body) if self.notation == Notation::Cbs => {
                body.get(1).is_some_and(|second| second.phrase().is_some())
            }
            (keyword, _) => grammar::KEYWORDS.contains(&keyword),
        }
    }
}

/// The items of a block. Tokens before the first keyword are an item of kind `implied`.
pub fn split<'a>(
    tokens: &'a [Token],
    implied: Option<&'static str>,
    errors: &mut Errors,
) -> Vec<Item<'a>> {
    let mut input = Cursor::new(tokens, Extent::default());
    let mut items = Vec::new();
    while !input.is_empty() {
        let start = input.position();
        let doc = doc_comment(&mut input, errors);
        if input.is_empty() {
            if !doc.is_empty() {
                errors.add(
                    input.extent_since(start),
                    "this doc comment documents nothing; it goes before its declaration",
                );
            }
            break;
        }
        let start = input.position();
        let (mut auxiliary, mut built_in) = (false, false);
        // Where `Rule` may be left out, a name that resembles a keyword is a name.
        let may_be_keyword = implied.is_none() || is_capitalised(input.rest());
        while let Some(modifier) =
            keyword(input.rest(), errors, |word| may_be_keyword && MODIFIERS.contains(&word))
        {
            *(if modifier == "Auxiliary" { &mut auxiliary } else { &mut built_in }) = true;
            input.take(1);
        }
        let mut keyword = keyword(input.rest(), errors, |_| may_be_keyword);
        if keyword.is_some() {
            input.take(1);
        } else if implied.is_some() && input.position() == start {
            keyword = implied;
        } else if auxiliary && !built_in && lists_names(input.rest()) {
            (keyword, auxiliary) = (Some("Auxiliary"), false);
        } else {
            let what = if auxiliary || built_in {
                "`Funcon`, `Datatype` or `Type`"
            } else {
                "a keyword such as `Funcon`, `Datatype` or `Rule`"
            };
            errors.keep::<()>(Err(input.expected(what)));
        }
        let at = input.extent_since(start);
        let body = input.take(body_length(input.rest(), input.since(start).last()));
        if let Some(keyword) = keyword {
            items.push(Item {
                notation: Notation::Rust,
                doc,
                auxiliary,
                built_in,
                keyword,
                at,
                body,
                tokens: input.since(start),
            });
        }
    }
    items
}

/// Whether the item that `tokens` are the body of has only names and commas.
fn lists_names(tokens: &[Token]) -> bool {
    let mut names = tokens[..body_length(tokens, None)].split(|token| token.is(','));
    names.all(|name| matches!(name, [name] if name.word().is_some_and(is_name)))
}

/// Every word that begins an item of a macro.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    KEYWORDS.iter().chain(MODIFIERS).chain(grammar::KEYWORDS).copied()
}

/// The keyword that `tokens` begin with, or that their first word is a misspelling of.
fn keyword(
    tokens: &[Token],
    errors: &mut Errors,
    wanted: impl Fn(&str) -> bool,
) -> Option<&'static str> {
    let word = tokens.first()?.word()?;
    let keyword = keywords().find(|keyword| *keyword == word).or_else(|| misspelt_keyword(tokens));
    let keyword = keyword.filter(|keyword| wanted(keyword))?;
    if keyword != word {
        errors.add(tokens[0].at, format!("unknown keyword `{word}`; write `{keyword}`"));
    }
    Some(keyword)
}

/// The keyword that `tokens` begin with a misspelling of, if a name follows it.
fn misspelt_keyword(tokens: &[Token]) -> Option<&'static str> {
    let [first, next, ..] = tokens else {
        return None;
    };
    let word = first.word().filter(|word| word.len() > 2)?;
    next.word().filter(|_| next.start().line == first.start().line)?;
    nearest(word, keywords())
}

/// How many tokens come before the next item.
fn body_length(tokens: &[Token], keyword: Option<&Token>) -> usize {
    let starts_item = |index: usize| {
        let mut rest = &tokens[index..];
        if attribute(rest).is_some() {
            // Otherwise it documents a constructor, or stands amid a rule.
            while let Some((length, _)) = attribute(rest) {
                rest = &rest[length..];
            }
            return rest.is_empty() || is_keyword(&rest[0]) || misspelt_keyword(rest).is_some();
        }
        // The Rust body of a built-in may hold a path such as `Type::of`.
        let in_path =
            starts_with(&rest[1..], "::") || index >= 2 && starts_with(&tokens[index - 2..], "::");
        let previous = index.checked_sub(1).map(|index| &tokens[index]).or(keyword);
        let begins_line =
            previous.is_some_and(|previous| previous.end().line < rest[0].start().line);
        // A meta-variable is never directly followed by a word.
        is_keyword(&rest[0]) && !in_path
            || begins_line && is_capitalised(rest) && misspelt_keyword(rest).is_some()
    };
    (0..tokens.len()).find(|&index| starts_item(index)).unwrap_or(tokens.len())
}

fn is_keyword(token: &Token) -> bool {
    token.word().is_some_and(|word| keywords().any(|keyword| keyword == word))
}

fn is_capitalised(tokens: &[Token]) -> bool {
    tokens.first().and_then(Token::word).is_some_and(is_variable)
}

/// The length and the inside of the `#[...]` or `#![...]` that `tokens` begin with.
fn attribute(tokens: &[Token]) -> Option<(usize, &[Token])> {
    match tokens {
        [hash, bang, group, ..] if hash.is('#') && bang.is('!') => {
            Some((3, group.group(Delimiter::Bracket)?))
        }
        [hash, group, ..] if hash.is('#') => Some((2, group.group(Delimiter::Bracket)?)),
        _ => None,
    }
}

/// Passes the `///` lines that come next, and gives their text.
pub fn doc_comment(input: &mut Cursor, errors: &mut Errors) -> String {
    let mut lines = Vec::new();
    while let Some((length, inside)) = attribute(input.rest()) {
        let start = input.position();
        input.take(length);
        let line = match inside {
            [doc, equals, text] if length == 2 && doc.word() == Some("doc") && equals.is('=') => {
                text.value()
            }
            _ => None,
        };
        match line {
            Some(Value::String(line)) => {
                lines.push(line.strip_prefix(' ').unwrap_or(line).to_owned())
            }
            _ => errors.add(
                input.extent_since(start),
                "only `///` comments can stand here; put this before the whole macro call",
            ),
        }
    }
    lines.join("\n")
}
