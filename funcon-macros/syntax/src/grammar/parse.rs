//! Reading the items of a language.

use super::ast::{
    Alternative, Associativity, Atom, Bound, Chapter, Definition, Desugaring, Function, Hole,
    Level, Phrase, Piece, Symbol, Translation, Use,
};
use crate::ast::{self, Name, Repeat, Variable};
use crate::errors::{Error, Errors, Result};
use crate::parse::cursor::Cursor;
use crate::parse::items::{Item, Notation};
use crate::parse::term::{Dialect, Terms};
use crate::tokens::{Delimiter, Extent, Token, Value};

/// Adds an item of a language to its chapter.
pub fn item(item: &Item, chapter: &mut Chapter, errors: &mut Errors) {
    let input = &mut item.cursor();
    let result = match item.keyword {
        "Language" => {
            language(input, item.notation).and_then(|name| set(&mut chapter.language, name, item))
        }
        "Chapter" => module(input).and_then(|name| set(&mut chapter.name, name, item)),
        "Chapters" => paths(input).map(|paths| chapter.chapters.extend(paths)),
        "Syntax" | "Lexis" => return definitions(input, item.keyword == "Lexis", chapter, errors),
        "Precedence" => levels(input).map(|levels| chapter.levels.extend(levels)),
        "Layout" => all_alternatives(input).map(|layout| chapter.layout.extend(layout)),
        "Keywords" => all_alternatives(input).map(|keywords| chapter.keywords.extend(keywords)),
        "Semantics" => function(input, item, chapter),
        "Rule" if input.peek().and_then(Token::phrase).is_some() => {
            desugaring(input, item).map(|rule| chapter.desugarings.push(rule))
        }
        _ => translation(input, item).map(|rule| chapter.translations.push(rule)),
    };
    chapter.damaged |=
        errors.keep(result).is_none() && !matches!(item.keyword, "Rule" | "Otherwise");
}

fn set(slot: &mut Option<Name>, name: Name, item: &Item) -> Result<()> {
    if slot.is_some() {
        return Err(Error::new(item.at, format!("a block has only one `{}`", item.keyword)));
    }
    *slot = Some(name);
    Ok(())
}

/// Passes the next token if `read` makes something of it.
fn next<'a, T>(input: &mut Cursor<'a>, read: impl FnOnce(&'a Token) -> Option<T>) -> Option<T> {
    let found = read(input.peek()?)?;
    input.take(1);
    Some(found)
}

fn eat_word(input: &mut Cursor, word: &str) -> bool {
    next(input, |token| token.word().filter(|found| *found == word)).is_some()
}

fn word(input: &mut Cursor, what: &str) -> Result<Name> {
    next(input, |token| Some(Name { text: token.word()?.to_owned(), at: token.at }))
        .ok_or_else(|| input.expected(what))
}

/// The value of a string or character literal.
fn text(input: &mut Cursor) -> Option<String> {
    next(input, |token| match token.value()? {
        Value::String(text) | Value::Terminal(text) => Some(text.clone()),
        Value::Character(character) => Some(character.to_string()),
        _ => None,
    })
}

/// A word that is one Rust token.
fn ident(input: &mut Cursor, what: &str) -> Result<Name> {
    match input.peek() {
        Some(token) if token.raw.len() == 1 => word(input, what),
        _ => Err(input.expected(what)),
    }
}

fn repeat(input: &mut Cursor) -> Repeat {
    [Repeat::Optional, Repeat::Star, Repeat::Plus]
        .into_iter()
        .find(|repeat| input.eat(repeat.suffix()))
        .unwrap_or(Repeat::One)
}

fn language(input: &mut Cursor, notation: Notation) -> Result<Name> {
    let (at, wrong) = (
        input.here(),
        input.expected("a name in quotes that begins with a letter, as in `Language \"Imp\"`"),
    );
    let text = text(input)
        .filter(|text| {
            notation == Notation::Cbs || text.starts_with(|c: char| c.is_ascii_alphabetic())
        })
        .ok_or(wrong)?;
    input.finish("a keyword such as `Syntax`")?;
    Ok(Name { text, at })
}

fn module(input: &mut Cursor) -> Result<Name> {
    let module = ident(input, "the name of this module")?;
    input.finish("a keyword such as `Syntax`")?;
    Ok(module)
}

fn paths(input: &mut Cursor) -> Result<Vec<Vec<Name>>> {
    let mut paths = Vec::new();
    loop {
        let mut path = vec![ident(input, "the name of a module")?];
        while input.eat("::") {
            path.push(ident(input, "the name of a module")?);
        }
        paths.push(path);
        if !input.eat(",") || input.is_empty() {
            return input.finish("`,` between chapters").map(|()| paths);
        }
    }
}

fn levels(input: &mut Cursor) -> Result<Vec<Level>> {
    let mut levels = Vec::new();
    loop {
        let associativity = if eat_word(input, "left") {
            Associativity::Left
        } else if eat_word(input, "right") {
            Associativity::Right
        } else {
            Associativity::Neither
        };
        levels.push(Level { name: input.name("the name of a level")?, associativity });
        if input.is_empty() {
            return Ok(levels);
        }
        input.expect(">", "`>` between levels, as in `left product > left sum`")?;
    }
}

/// `STEM : sort ::=` or `sort ::=`
fn heading(input: &mut Cursor) -> Result<(Option<Name>, Name)> {
    let first = word(input, "a definition, `STEM : sort ::= ...`")?;
    if input.eat("::=") {
        return Ok((None, first));
    }
    input.expect(":", "`::=`")?;
    let sort = input.name("a sort")?;
    input.expect("::=", "`::=`")?;
    Ok((Some(first), sort))
}

/// A mistake spoils the production that has it, or the definition if it is in the heading.
fn definitions(input: &mut Cursor, lexical: bool, chapter: &mut Chapter, errors: &mut Errors) {
    let before = errors.count();
    loop {
        match errors.keep(opening(input, lexical)) {
            Some(mut definition) => {
                loop {
                    definition.alternatives.extend(errors.keep(alternative(input)));
                    skip_until(input, ends_alternative);
                    if !input.eat("|") {
                        break;
                    }
                }
                chapter.definitions.push(definition);
            }
            None => skip_until(input, ends_definition),
        }
        if input.is_empty() {
            break;
        }
    }
    chapter.damaged |= errors.count() > before;
}

/// All of a definition that comes before its productions.
fn opening(input: &mut Cursor, lexical: bool) -> Result<Definition> {
    let (stem, sort) = heading(input)?;
    let extends = input.eat("...");
    if !input.eat("|") && extends {
        return Err(input.expected("`|` and the productions to add"));
    }
    Ok(Definition { stem, sort, lexical, extends, alternatives: Vec::new() })
}

fn skip_until(input: &mut Cursor, ends: fn(&Cursor) -> bool) {
    while !ends(input) {
        input.take(1);
    }
}

/// `sort ::= symbols`, as an SDF section names a production.
pub fn production(input: &mut Cursor) -> Result<(Name, Alternative)> {
    Ok((heading(input)?.1, alternative(input)?))
}

fn all_alternatives(input: &mut Cursor) -> Result<Vec<Alternative>> {
    let mut alternatives = vec![alternative(input)?];
    while input.eat("|") {
        alternatives.push(alternative(input)?);
    }
    input.finish("`|`")?;
    Ok(alternatives)
}

fn ends_definition(input: &Cursor) -> bool {
    input.is_empty() || heading(&mut input.clone()).is_ok()
}

fn ends_alternative(input: &Cursor) -> bool {
    input.sees("|") || ends_definition(input)
}

fn alternative(input: &mut Cursor) -> Result<Alternative> {
    let start = input.position();
    let mut symbols = vec![symbol(input)?];
    let mut glues_next = false;
    while !(ends_alternative(input) || input.sees("@") || eat_word(&mut input.clone(), "Reject")) {
        let mut ahead = input.clone();
        if eat_word(&mut ahead, "_") && ends_alternative(&ahead) {
            (*input, glues_next) = (ahead, true);
        } else {
            symbols.push(symbol(input)?);
        }
    }
    let at = input.extent_since(start);
    let level = input.eat("@").then(|| input.name("the name of a level")).transpose()?;
    let reject = rejection(input)?;
    if !ends_alternative(input) {
        return Err(input.expected("`|`, since `@level` and then `Reject` end a production"));
    }
    Ok(Alternative { symbols, glues_next, level, reject, at })
}

fn rejection(input: &mut Cursor) -> Result<Option<String>> {
    eat_word(input, "Reject")
        .then(|| text(input).ok_or_else(|| input.expected("a message in quotes")))
        .transpose()
}

pub fn symbol(input: &mut Cursor) -> Result<Symbol> {
    let glued = eat_word(input, "_");
    let start = input.position();
    let wrap = ["~", "!", "&"].into_iter().find(|sign| input.eat(sign));
    let mut symbol = atom(input)?;
    if let Some(sign) = wrap {
        let inner = Box::new(symbol);
        let atom = if sign == "~" { Atom::Except(inner) } else { Atom::Ahead(inner, sign == "&") };
        symbol = Symbol { atom, repeat: Repeat::One, glued, bound: None, at: input.here() };
    }
    Ok(Symbol { glued, repeat: repeat(input), at: input.extent_since(start), ..symbol })
}

fn atom(input: &mut Cursor) -> Result<Symbol> {
    let (start, at) = (input.position(), input.here());
    let mut bound = None;
    let atom = if let Some(first) = text(input) {
        match input.eat("-").then(|| (first.parse(), text(input).unwrap_or_default().parse())) {
            None => Atom::Literal(first),
            Some((Ok(low), Ok(high))) => Atom::Range(low, high),
            Some(_) => {
                return Err(Error::new(
                    input.extent_since(start),
                    "a range runs between two characters, as in `'a'-'z'`",
                ));
            }
        }
    } else if let Some(mut inside) = input.group(Delimiter::Parenthesis) {
        Atom::Group(if inside.is_empty() {
            vec![Alternative {
                symbols: Vec::new(),
                glues_next: false,
                level: None,
                reject: None,
                at,
            }]
        } else {
            all_alternatives(&mut inside)?
        })
    } else {
        let sort = word(input, "a literal in quotes, a sort, or a group such as `( )`")?;
        bound = input.group(Delimiter::Bracket).map(operand_bound).transpose()?;
        Atom::Sort(sort)
    };
    Ok(Symbol { atom, repeat: Repeat::One, glued: false, bound, at: input.extent_since(start) })
}

fn operand_bound(mut input: Cursor) -> Result<Bound> {
    let only = eat_word(&mut input, "only");
    input.expect(">", "a bound: `[> level]`, `[>= level]` or `[only > level]`")?;
    let inclusive = input.eat("=");
    let level = input.name("the name of a level")?;
    input.finish("`]`")?;
    Ok(Bound { level, inclusive, only })
}

fn double_brackets<'a>(input: &mut Cursor<'a>, what: &str) -> Result<Cursor<'a>> {
    next(input, |token| Some(Cursor::new(token.phrase()?, token.at)))
        .ok_or_else(|| input.expected(what))
}

fn function(input: &mut Cursor, item: &Item, chapter: &mut Chapter) -> Result<()> {
    let name = input.name("the name of a semantic function")?;
    let mut inside = double_brackets(input, "`[[ _:sort ]]`")?;
    let wrong = inside.expected("`_:` and a sort");
    let parameter = variable(&mut inside, "").ok().filter(|_| inside.eat(":")).ok_or(wrong)?;
    let argument = symbol(&mut inside)?;
    inside.finish("`]]`, since a series of symbols goes in parentheses")?;
    input.expect(":", "`:` and the type of the translation")?;
    let result = Terms::default().computation(input)?;
    let is_defined = input.eat("=");
    let variable = Some(parameter.clone()).filter(|used| is_defined || used.variable.stem != "_");
    if !is_defined {
        input.finish("a keyword such as `Rule`")?;
    }
    chapter.functions.push(Function { name: name.clone(), variable, argument, result });
    if is_defined {
        let phrase = Phrase { at: parameter.at, pieces: vec![Piece::Variable(parameter)] };
        chapter.translations.push(right_side(input, item, name, phrase)?);
    }
    Ok(())
}

fn desugaring(input: &mut Cursor, item: &Item) -> Result<Desugaring> {
    let from = phrase(input)?;
    input.expect(":", "`:` and a sort, as in `[[ ... ]] : expr = [[ ... ]]`")?;
    let sort = symbol(input)?;
    input.expect("=", "`=`")?;
    let to = phrase(input)?;
    input.finish("a keyword such as `Rule`")?;
    Ok(Desugaring { from, sort, to, at: item.at })
}

fn translation(input: &mut Cursor, item: &Item) -> Result<Translation> {
    let function = input.name("a semantic function")?;
    let phrase = phrase(input)?;
    input.expect("=", "`=`")?;
    right_side(input, item, function, phrase)
}

fn right_side(
    input: &mut Cursor,
    item: &Item,
    function: Name,
    phrase: Phrase,
) -> Result<Translation> {
    let mut terms = Terms::new(match item.notation {
        Notation::Rust => Dialect::Translation,
        Notation::Cbs => Dialect::CbsTranslation,
    });
    let target = match rejection(input)? {
        Some(message) => input.finish("a keyword such as `Rule`").map(|()| Err(message))?,
        None => Ok(terms.sequence(input.clone(), item.at)?),
    };
    let holes = terms
        .holes
        .into_iter()
        .filter_map(|written| hole(written).transpose())
        .collect::<Result<_>>()?;
    let otherwise = item.keyword == "Otherwise";
    Ok(Translation { function, phrase, otherwise, target, holes, at: item.at })
}

fn hole(written: ast::Hole) -> Result<Option<Hole>> {
    let argument = |group: Token| {
        let mut inside =
            Cursor::new(group.group(Delimiter::Parenthesis).unwrap_or_default(), group.at);
        let variable = variable(&mut inside, "a meta-variable of the phrase")?;
        inside.finish("`)` after the one meta-variable").map(|()| variable)
    };
    Ok(Some(match written {
        ast::Hole::Phrase(function, group) => Hole::Translate(
            function,
            phrase(&mut Cursor::new(std::slice::from_ref(&group), group.at))?,
        ),
        ast::Hole::Query(name, group) => {
            match (name.text.as_str(), group.map(argument).transpose()?) {
                ("text", Some(variable)) => Hole::Text(variable),
                ("text", None) => {
                    return Err(Error::new(
                        name.at,
                        "`text` takes a meta-variable, as in `text(X)`",
                    ));
                }
                ("phrase-line", variable) => Hole::Line(variable),
                ("phrase-column", variable) => Hole::Column(variable),
                (_, None) => Hole::File,
                (_, Some(variable)) => {
                    return Err(Error::new(variable.at, "`phrase-file` takes no argument"));
                }
            }
        }
        ast::Hole::Quoted(Name { text, at }) => {
            let stem = text.trim_end_matches(['?', '*', '+']);
            let repeats = [Repeat::Optional, Repeat::Star, Repeat::Plus];
            let repeat = repeats.into_iter().find(|repeat| text.ends_with(repeat.suffix()));
            let variable =
                Variable { stem: stem.to_owned(), repeat: repeat.unwrap_or(Repeat::One) };
            Hole::Quoted(Use { variable, at })
        }
        ast::Hole::Variable(_) | ast::Hole::Expression(_) => return Ok(None),
    }))
}

fn phrase(input: &mut Cursor) -> Result<Phrase> {
    let brackets = input.here();
    let inside = double_brackets(input, "a phrase in `[[ ]]`")?;
    Ok(Phrase { at: Extent::of(inside.rest()).unwrap_or(brackets), pieces: pieces(inside)? })
}

fn pieces(mut input: Cursor) -> Result<Vec<Piece>> {
    let mut all = Vec::new();
    while !input.is_empty() {
        // A phrase may repeat the `_` between two symbols of its production.
        if !all.is_empty() && input.rest().len() > 1 {
            eat_word(&mut input, "_");
        }
        all.push(if let Some(text) = text(&mut input) {
            Piece::Literal(text)
        } else if let Some(inside) = input.group(Delimiter::Parenthesis) {
            Piece::Group(pieces(inside)?)
        } else {
            Piece::Variable(variable(&mut input, "a meta-variable, or a literal in quotes")?)
        });
    }
    Ok(all)
}

fn variable(input: &mut Cursor, what: &str) -> Result<Use> {
    let start = input.position();
    let variable = Variable { stem: word(input, what)?.text, repeat: repeat(input) };
    Ok(Use { variable, at: input.extent_since(start) })
}
