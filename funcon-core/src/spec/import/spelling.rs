//! The tokens of an item as a macro has them, each with the gap before it.

use std::collections::{BTreeMap, BTreeSet};

use funcon_syntax::ast::Rule;
use funcon_syntax::parse::cursor::is_name;
use funcon_syntax::tokens::{Delimiter, Literal, Position, Token, TokenKind, Value};

use super::names::{self, Names};
use super::{between, keyword};
use crate::source::Source;

/// A token or a bracket.
#[derive(Clone)]
pub(super) struct Atom {
    pub(super) gap: Gap,
    pub(super) text: String,
    /// How many brackets are around it.
    pub(super) depth: usize,
    start: Position,
}

impl Atom {
    /// Text that the source does not have, after a space.
    pub(super) fn spaced(text: &str) -> Self {
        let gap = Gap { is_space: true, ..Gap::default() };
        Self { gap, text: text.to_owned(), depth: 0, start: Position::default() }
    }
}

#[derive(Clone, Default)]
pub(super) struct Gap {
    pub(super) is_space: bool,
    /// The author's indentation, if the atom begins a line.
    pub(super) indent: Option<usize>,
    pub(super) has_blank_line: bool,
    /// The `//` comment that ends the line before.
    pub(super) trailing: Option<String>,
    /// Those with lines of their own.
    pub(super) comments: Vec<String>,
}

impl Gap {
    /// `text` holds only layout and comments.
    pub(super) fn read(text: &str) -> Self {
        let mut gap = Self { is_space: !text.is_empty(), ..Self::default() };
        let (mut rest, mut is_blank) = (text, false);
        loop {
            let line = rest;
            rest = rest.trim_start_matches(|c| c != '\n' && c != '/');
            if let Some(indent) = gap.indent.as_mut().filter(|_| is_blank) {
                let spaces = line[..line.len() - rest.len()].chars();
                *indent = spaces.map(|c| if c == '\t' { 4 } else { 1 }).sum();
            }
            if let Some(comment) = rest.strip_prefix("//") {
                let (comment, _) = comment.split_once('\n').unwrap_or((comment, ""));
                rest = &rest[2 + comment.len()..];
                match gap.indent {
                    Some(_) => gap.comments.push(super::prose::comment(comment)),
                    None => gap.trailing = Some(super::prose::comment(comment)),
                }
                is_blank = false;
            } else if let Some(prose) = rest.strip_prefix("/*") {
                (rest, is_blank) = (prose.split_once("*/").map_or("", |it| it.1), false);
            } else if let Some(first) = rest.chars().next() {
                gap.has_blank_line |= is_blank;
                (rest, is_blank, gap.indent) = (&rest[first.len_utf8()..], true, Some(0));
            } else {
                return gap;
            }
        }
    }
}

/// What the words and literals of some tokens are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Term,
    /// Sorts and terminals: a production of `Syntax`, or a phrase.
    Syntax,
    Lexis,
}

/// The names that are used and not declared, each after whether it is an entity's.
pub(super) type Borrowed = BTreeSet<(bool, String)>;

struct Speller<'a> {
    source: &'a Source,
    names: &'a Names,
    borrowed: &'a mut Borrowed,
    keyword: &'a str,
    /// Whether `[[ ]]` after a name holds a phrase, and not a list of a list.
    has_phrases: bool,
    variables: BTreeMap<&'a str, String>,
    entities: BTreeSet<Position>,
    atoms: Vec<Atom>,
    end: Position,
    depth: usize,
}

/// `rule` is the item as it was checked, if it is a rule of a funcon.
pub(super) fn spell(
    tokens: &[Token],
    rule: Option<&Rule>,
    source: &Source,
    names: &Names,
    borrowed: &mut Borrowed,
) -> Vec<Atom> {
    let (keyword, body) = keyword(tokens);
    let labels = rule.iter().flat_map(|it| it.premises.iter().map(|it| &it.labels).chain(&it.step));
    let mut speller = Speller {
        source,
        names,
        borrowed,
        keyword,
        has_phrases: rule.is_none() && matches!(keyword, "Rule" | "Otherwise" | "Semantics"),
        variables: names.variables(body),
        entities: labels.flat_map(|it| it.all()).map(|it| it.entity.at.first.start).collect(),
        atoms: Vec::new(),
        end: tokens[0].start(),
        depth: 0,
    };
    for token in &tokens[..tokens.len() - body.len()] {
        let word = token.word().filter(|_| rule.is_none()).unwrap_or("Rule");
        speller.push(word, token.start(), token.end(), Some(true));
    }
    let is_desugaring = body.first().and_then(Token::phrase).is_some();
    let context = match keyword {
        "Lexis" => Context::Lexis,
        _ if keyword == "Syntax" || is_desugaring => Context::Syntax,
        _ => Context::Term,
    };
    speller.tokens(body, context);
    match rule {
        Some(rule) => with_premises(speller.atoms, rule),
        None => speller.atoms,
    }
}

/// `Type t <: u` as the datatype that it is loaded as: `Datatype t ::= { _: u }`.
pub(super) fn as_datatype(mut atoms: Vec<Atom>) -> Vec<Atom> {
    let sign = atoms.iter().position(|atom| atom.depth == 0 && atom.text == "<");
    let bound = sign.map(|at| atoms.split_off(at).split_off(2));
    atoms.iter_mut().filter(|it| it.text == "Type").for_each(|it| it.text = "Datatype".into());
    atoms.push(Atom::spaced("::= { _:"));
    atoms.extend(bound.unwrap_or_else(|| vec![Atom::spaced("values")]));
    atoms.push(Atom::spaced("}"));
    atoms
}

/// Puts the premises in the order in which they run, with `;` between them.
fn with_premises(atoms: Vec<Atom>, rule: &Rule) -> Vec<Atom> {
    let index = |at: Position| atoms.partition_point(|atom| atom.start < at);
    let ranges = rule.premises.iter().map(|it| index(it.at.first.start)..index(it.at.last.end));
    let mut places: Vec<_> = ranges.clone().collect();
    places.sort_by_key(|place| place.start);
    let (mut ordered, mut done) = (Vec::new(), 0);
    for (number, (place, premise)) in places.iter().zip(ranges).enumerate() {
        if number == 0 {
            ordered.extend_from_slice(&atoms[..place.start]);
        } else {
            ordered.push(Atom { gap: Gap::default(), ..Atom::spaced(";") });
        }
        let gap = Gap { is_space: true, ..atoms[place.start].gap.clone() };
        ordered.push(Atom { gap, ..atoms[premise.start].clone() });
        ordered.extend_from_slice(&atoms[premise.start + 1..premise.end]);
        done = place.end;
    }
    ordered.extend_from_slice(&atoms[done..]);
    ordered
}

impl Speller<'_> {
    /// `is_space` overrules the author, on one line.
    fn push(&mut self, text: &str, start: Position, end: Position, is_space: Option<bool>) {
        let mut gap = Gap::read(between(self.source, self.end, start));
        let is_wordy = |c: char| c.is_alphanumeric() || "_'\"".contains(c);
        let last = self.atoms.last().map_or("", |last| &last.text);
        gap.is_space = match (last, text) {
            ("(" | "[" | "{", ")" | "]" | "}") | ("[[" | ",", _) | (_, "]]") => true,
            ("(", _) | (_, ")" | ",") => false,
            _ if last.ends_with(is_wordy) && text.starts_with(is_wordy) => true,
            _ => is_space.unwrap_or(gap.is_space),
        };
        self.atoms.push(Atom { gap, text: text.to_owned(), depth: self.depth, start });
        self.end = end;
    }

    fn tokens(&mut self, tokens: &[Token], context: Context) {
        for (index, token) in tokens.iter().enumerate() {
            let (before, after) = (&tokens[..index], &tokens[index + 1..]);
            let text = match &token.kind {
                TokenKind::Group(delimiter, inside, _) => {
                    self.group(token, *delimiter, inside, context, before);
                    continue;
                }
                TokenKind::Word(word) => self.word(word, token.start(), after, context),
                TokenKind::Punct(sign, _) => sign.to_string(),
                TokenKind::Literal(literal) => {
                    let is_bound =
                        before.last().into_iter().chain(after.first()).any(|it| it.is('-'));
                    self.literal(literal, context == Context::Syntax && !is_bound)
                }
            };
            let is_space = self.spacing(before, token, context);
            self.push(&text, token.start(), token.end(), is_space);
        }
    }

    /// The macros' habits: `STEM : sort`, `X: T` and `: =>T`.
    fn spacing(&self, before: &[Token], token: &Token, context: Context) -> Option<bool> {
        let is_colon =
            |token: &Token| token.is(':') && (context == Context::Term || !token.is_joint());
        let is_parameter = self.depth > 0 && context == Context::Term;
        let is_stem = self.depth == 0 && matches!(self.keyword, "Syntax" | "Lexis");
        let is_result = self.depth == 0 && matches!(self.keyword, "Funcon" | "Semantics");
        let is_spaced = is_parameter || is_stem || is_result;
        match before {
            [.., colon, equals, arrow] if colon.is(':') && equals.is('=') && arrow.is('>') => {
                Some(false)
            }
            [.., colon] if is_colon(colon) && is_spaced => Some(true),
            _ if is_colon(token) && is_spaced => Some(!is_parameter),
            _ => None,
        }
    }

    fn group(
        &mut self,
        token: &Token,
        delimiter: Delimiter,
        inside: &[Token],
        context: Context,
        before: &[Token],
    ) {
        let follows_name = before.last().and_then(Token::word).is_some_and(is_name);
        let phrase = token
            .phrase()
            .filter(|_| self.has_phrases && (follows_name || context == Context::Syntax));
        let (open, close, is_space) = match delimiter {
            _ if phrase.is_some() => ("[[", "]]", Some(!follows_name)),
            Delimiter::Bracket => ("[", "]", None),
            Delimiter::Brace => ("{", "}", None),
            _ => ("(", ")", (follows_name && context == Context::Term).then_some(false)),
        };
        let is_space = self.spacing(before, token, context).or(is_space);
        let opened = if phrase.is_some() { inside[0].start() } else { token.start() };
        self.push(open, token.start(), Position { column: opened.column + 1, ..opened }, is_space);
        self.depth += 1;
        self.tokens(phrase.unwrap_or(inside), phrase.map_or(context, |_| Context::Syntax));
        self.depth -= 1;
        let closed = if phrase.is_some() { &inside[0] } else { token }.close().first.start;
        self.push(close, closed, token.end(), None);
    }

    fn word(&mut self, word: &str, at: Position, after: &[Token], context: Context) -> String {
        if let Some(variable) = self.variables.get(word) {
            return variable.clone();
        }
        let is_function = self.has_phrases && after.first().and_then(Token::phrase).is_some();
        if context != Context::Term || is_function || !is_name(word) {
            return names::lexable(word);
        }
        let is_entity = self.entities.contains(&at) || self.keyword == "Entity" && self.depth == 0;
        // An alias is of either kind.
        let may_differ = self.keyword == "Alias" || is_entity && self.names.is_alias(word);
        let other = || self.names.own(!is_entity, word).filter(|_| may_differ);
        let own = self.names.own(is_entity, word).or_else(other);
        if own.is_none() {
            self.borrowed.insert((is_entity, word.to_owned()));
        }
        own.unwrap_or(word).to_owned()
    }

    /// Beside the longer terminals of a `Syntax`, a character `prefers_string`.
    fn literal(&self, Literal { text, value }: &Literal, prefers_string: bool) -> String {
        match value {
            Value::Character(c) if prefers_string && *c != '"' => format!("{:?}", c.to_string()),
            Value::Character(character) => format!("{character:?}"),
            Value::String(string) | Value::Terminal(string) => format!("{string:?}"),
            Value::Quoted(variable) => {
                let stem = variable.trim_end_matches(['?', '*', '+']);
                let renamed = self.variables.get(stem).map_or(stem, String::as_str);
                format!("unescaped({renamed}{})", &variable[stem.len()..])
            }
            _ => text.clone(),
        }
    }
}
