//! Reads the comment of an SDF section. SDF has no separators: a production ends where the next
//! one's `=` comes into view.

use super::{
    ATTRIBUTES, Attribute, Class, Form, Group, Level, Link, Priorities, Production, Restriction,
    Sdf, Symbol,
};
use crate::ast::{Name, Repeat};
use crate::cbs::lexer::{self, Prose};
use crate::cbs::scanner::Scanner;
use crate::errors::{Error, Errors, Result};
use crate::grammar;
use crate::parse::cursor::Cursor;
use crate::tokens::{self, Extent, MAX_DEPTH, Position};

#[derive(Clone, Copy)]
enum Section {
    /// Productions and restrictions, which can be told apart as they are read.
    Rules(Level),
    Priorities(Level),
    /// `sorts` and `start-symbols`, which CBS settles itself.
    Names,
}

impl Sdf {
    /// Notes a comment that is not read, if it begins as SDF does.
    pub fn pass_over(&mut self, prose: &Prose) {
        let mut input = Input(Scanner::new(&prose.text, Position::default(), 0));
        if input.sees_cbs_production() || input.section().is_some() {
            self.ignored.push(prose.at);
        }
    }

    /// Adds what a comment says. After a mistake it goes on at the next line or section.
    pub fn read(&mut self, prose: &Prose, errors: &mut Errors) {
        let opened = prose.at.first;
        let start = Position { column: opened.start.column + 2, ..opened.start };
        let mut input = Input(Scanner::new(&prose.text, start, opened.origin));
        let mut section = None;
        while !input.is_empty() {
            if let Some(next) = input.section() {
                section = Some(next);
                continue;
            }
            let begun = input.clone();
            let read = match section {
                None => Err(input.expected("a section such as `context-free syntax`")),
                Some(Section::Rules(level)) => input.rule(level, self),
                Some(Section::Priorities(level)) => {
                    input.priorities(level).map(|chain| self.priorities.push(chain))
                }
                Some(Section::Names) => input.symbol(0).map(drop),
            };
            if errors.keep(read).is_none() {
                // What was read up to the mistake is passed, and at least the line that it began on.
                if input.0.position.line == begun.0.position.line {
                    input.0.eat_while(|c| c != '\n');
                }
                while !matches!(section, Some(Section::Rules(_))) && !input.ends_section() {
                    input.0.eat_while(|c| c != '\n');
                }
            }
        }
    }
}

#[derive(Clone)]
struct Input<'t>(Scanner<'t>);

impl<'t> Input<'t> {
    fn is_empty(&mut self) -> bool {
        self.0.skip_layout();
        self.0.rest.is_empty()
    }

    /// Where the next token starts.
    fn start(&self) -> Position {
        let mut ahead = self.0.clone();
        ahead.skip_layout();
        ahead.position
    }

    fn since(&self, start: Position) -> Extent {
        self.0.span_from(start).into()
    }

    /// Keeps what `read` passes only if it finds something.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = self.clone();
        ahead.0.skip_layout();
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.attempt(|input| input.0.eat(sign).then_some(())).is_some()
    }

    fn sees(&self, sign: &str) -> bool {
        self.clone().eat(sign)
    }

    fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn expected(&self, what: &str) -> Error {
        let (start, mut ahead) = (self.start(), self.clone());
        ahead.0.skip_layout();
        let message = match ahead.0.eat_while(|c| !c.is_whitespace()) {
            "" => format!("expected {what}, but the SDF ends"),
            found => format!("expected {what}, found `{found:.40}`"),
        };
        Error::new(ahead.since(start), message)
    }

    fn word(&mut self) -> Option<&'t str> {
        self.attempt(|input| {
            input.0.peek().filter(|c| c.is_alphabetic()).map(|_| input.0.word(true))
        })
    }

    fn section(&mut self) -> Option<Section> {
        self.attempt(|input| {
            let (level, noun) = match input.word()? {
                "lexical" | "template" => (Level::Lexical, input.word()?),
                "context-free" => (Level::ContextFree, input.word()?),
                noun => (Level::Kernel, noun),
            };
            match noun {
                "syntax" | "restrictions" | "options" => Some(Section::Rules(level)),
                "priorities" => Some(Section::Priorities(level)),
                "sorts" | "start-symbols" => Some(Section::Names),
                _ => None,
            }
        })
    }

    fn ends_section(&mut self) -> bool {
        self.is_empty() || self.clone().section().is_some()
    }

    fn rule(&mut self, level: Level, sdf: &mut Sdf) -> Result<()> {
        if self.sees_production() {
            return self.production().map(|production| sdf.productions.push((level, production)));
        }
        let start = self.start();
        let mut symbols = vec![self.symbol(0)?];
        while !self.eat("-/-") {
            if !self.sees_symbol() || self.sees_production() {
                return Err(self.expected("`=` or `-/-`"));
            }
            symbols.push(self.symbol(0)?);
        }
        let mut lookaheads = vec![vec![self.class(0)?]];
        loop {
            if self.eat("|") {
                lookaheads.push(Vec::new());
            } else if !self.eat(".") {
                break;
            }
            let last = lookaheads.len() - 1;
            lookaheads[last].push(self.class(0)?);
        }
        sdf.restrictions.push(Restriction { level, symbols, lookaheads, at: self.since(start) });
        Ok(())
    }

    fn sees_production(&self) -> bool {
        let mut ahead = self.clone();
        ahead.sees_cbs_production() || ahead.head().is_ok()
    }

    fn sees_cbs_production(&self) -> bool {
        let mut ahead = self.clone();
        ahead.eat("``") && ahead.word().is_some() && ahead.eat("::=")
    }

    /// `Sort =` or `Sort.Constructor =`
    fn head(&mut self) -> Result<Symbol> {
        let sort = self.symbol(0)?;
        self.attempt(|input| input.eat(".").then(|| input.word())?);
        self.expect("=").map(|()| sort)
    }

    fn production(&mut self) -> Result<Production> {
        let start = self.start();
        let form = if self.sees_cbs_production() {
            let (sort, alternative) = self.embedded(grammar::parse::production)?;
            Form::Cbs(sort, alternative)
        } else if self.sees("``") && !self.sees_production() {
            Form::Group(self.embedded(grammar::parse::symbol)?)
        } else {
            let (sort, mut symbols) = (self.head()?, Vec::new());
            while self.sees_symbol() && !self.sees_production() {
                symbols.push(self.symbol(0)?);
            }
            Form::Sdf(sort, symbols)
        };
        let attributes = self.attributes().unwrap_or_default();
        Ok(Production { form, attributes, at: self.since(start) })
    }

    /// `{left, prefer}`
    fn attributes(&mut self) -> Option<Vec<Attribute>> {
        self.attempt(|input| {
            let mut attributes = Vec::new();
            input.eat("{").then_some(())?;
            while !input.eat("}") {
                (attributes.is_empty() || input.eat(",")).then_some(())?;
                attributes.push(attribute(input.word()?));
                if input.0.eat("(") {
                    input.0.eat_while(|c| c != '}' && c != '\n');
                }
            }
            Some(attributes)
        })
    }

    fn priorities(&mut self, level: Level) -> Result<Priorities> {
        let (mut groups, mut links) = (vec![self.group()?], Vec::new());
        while ["<", ".", ">"].into_iter().any(|sign| self.sees(sign)) {
            links.push(self.link()?);
            groups.push(self.group()?);
        }
        self.eat(",");
        Ok(Priorities { level, groups, links })
    }

    fn group(&mut self) -> Result<Group> {
        if !self.eat("{") {
            return Ok(Group { associativity: None, productions: vec![self.production()?] });
        }
        let associativity =
            self.attempt(|input| input.word().filter(|_| input.eat(":")).map(attribute));
        let mut productions = Vec::new();
        while !self.eat("}") {
            productions.push(self.production()?);
        }
        Ok(Group { associativity, productions })
    }

    fn link(&mut self) -> Result<Link> {
        let mut arguments = Vec::new();
        if self.eat("<") {
            while arguments.is_empty() || self.eat(",") {
                let number = self.attempt(|it| it.0.eat_while(|c| c.is_ascii_digit()).parse().ok());
                arguments.push(number.ok_or_else(|| self.expected("the number of a symbol"))?);
            }
            self.expect(">")?;
        }
        let transitive = !self.eat(".");
        self.expect(">").map(|()| Link { arguments, transitive })
    }

    /// Reads the CBS between two pairs of backquotes.
    fn embedded<T>(&mut self, parse: impl FnOnce(&mut Cursor) -> Result<T>) -> Result<T> {
        let start = self.start();
        self.expect("``")?;
        let opened = self.since(start);
        let unclosed = || Error::new(opened, "these backquotes are never closed");
        let (length, position) = (self.0.rest.find("``").ok_or_else(unclosed)?, self.0.position);
        let inside = Scanner::new(self.0.pass(length), position, opened.first.origin);
        self.0.pass(2);
        let tokens = lexer::symbols(inside)?;
        let mut input = Cursor::new(&tokens, opened);
        let parsed = parse(&mut input)?;
        input.finish("the closing backquotes").map(|()| parsed)
    }

    fn sees_symbol(&self) -> bool {
        let mut ahead = self.clone();
        !ahead.ends_section()
            && ahead.attributes().is_none()
            && (ahead.word().is_some()
                || ["``", "\"", "'", "[", "~", "(", "{"].into_iter().any(|sign| self.sees(sign)))
    }

    fn symbol(&mut self, depth: usize) -> Result<Symbol> {
        let mut choices = vec![self.repeated(depth)?];
        while self.eat("|") {
            choices.push(self.repeated(depth)?);
        }
        Ok(if choices.len() == 1 { choices.remove(0) } else { Symbol::Choice(choices) })
    }

    fn repeat(&mut self) -> Option<Repeat> {
        let repeats = [Repeat::Optional, Repeat::Star, Repeat::Plus];
        repeats.into_iter().find(|repeat| self.eat(repeat.suffix()))
    }

    fn repeated(&mut self, depth: usize) -> Result<Symbol> {
        let symbol = self.atom(depth)?;
        Ok(match std::iter::from_fn(|| self.repeat()).reduce(Repeat::or) {
            Some(repeat) => Symbol::Repeat(Box::new(symbol), repeat),
            None => symbol,
        })
    }

    fn atom(&mut self, depth: usize) -> Result<Symbol> {
        let start = self.start();
        if depth == MAX_DEPTH {
            Err(tokens::too_deep(self.since(start)))
        } else if self.sees("``") {
            self.embedded(grammar::parse::symbol).map(Symbol::Cbs)
        } else if let Some(text) = self.quoted('"') {
            Ok(Symbol::Literal(text))
        } else if let Some(text) = self.quoted('\'') {
            Ok(Symbol::Caseless(text))
        } else if self.sees("[") || self.sees("~") {
            self.class(depth).map(Symbol::Class)
        } else if self.eat("(") {
            let mut symbols = Vec::new();
            while !self.eat(")") {
                symbols.push(self.symbol(depth + 1)?);
            }
            Ok(if symbols.len() == 1 { symbols.remove(0) } else { Symbol::Sequence(symbols) })
        } else if self.eat("{") {
            let parts = Box::new([self.symbol(depth + 1)?, self.symbol(depth + 1)?]);
            self.expect("}")?;
            let repeat = self.repeat().ok_or_else(|| self.expected("`*` or `+`"))?;
            Ok(Symbol::Separated(parts, repeat))
        } else {
            let text = self.word().ok_or_else(|| self.expected("a symbol"))?.to_owned();
            Ok(Symbol::Sort(Name { text, at: self.since(start) }))
        }
    }

    fn quoted(&mut self, quote: char) -> Option<String> {
        self.attempt(|input| (input.0.peek()? == quote).then(|| input.0.quoted(quote))?)
    }

    fn class(&mut self, depth: usize) -> Result<Class> {
        let mut class = self.simple_class(depth)?;
        loop {
            class = if self.eat("\\/") {
                class.union(&self.simple_class(depth)?)
            } else if self.eat("/\\") {
                class.complement().union(&self.simple_class(depth)?.complement()).complement()
            } else if self.eat("/") {
                class.complement().union(&self.simple_class(depth)?).complement()
            } else {
                return Ok(class);
            };
        }
    }

    fn simple_class(&mut self, depth: usize) -> Result<Class> {
        let complements = std::iter::from_fn(|| self.eat("~").then_some(())).count();
        let class = if depth < MAX_DEPTH && self.eat("(") {
            let class = self.class(depth + 1)?;
            self.expect(")").map(|()| class)?
        } else if self.eat("[") {
            let mut ranges = Vec::new();
            while !self.class_sign("]") {
                let low = self.character()?;
                let high = if self.class_sign("-") { self.character()? } else { low };
                ranges.extend((low <= high).then_some((low, high)));
            }
            Class::of(ranges)
        } else {
            return Err(self.expected("a class of characters, such as `[a-z]`"));
        };
        Ok(if complements % 2 == 1 { class.complement() } else { class })
    }

    /// Within a class `//` begins no comment, and a `-` before the `]` is a character.
    fn class_sign(&mut self, sign: &str) -> bool {
        self.0.eat_while(|c| c == ' ' || c == '\t');
        !self.0.rest.starts_with("-]") && self.0.eat(sign)
    }

    /// A character of a class. A backslash and digits give its code in decimal.
    fn character(&mut self) -> Result<u32> {
        self.0.eat_while(|c| c == ' ' || c == '\t');
        let start = self.0.position;
        let code = if !self.0.eat("\\") {
            self.0.peek().filter(|c| *c != '\n').and_then(|_| self.0.bump()).map(u32::from)
        } else if self.0.rest.starts_with(|c: char| c.is_ascii_digit()) {
            self.0
                .eat_while(|c| c.is_ascii_digit())
                .parse()
                .ok()
                .filter(|code| *code <= Class::LAST)
        } else {
            let control = |c| (9..).zip("tnvfr".chars()).find(|e| e.1 == c).map(|e| e.0);
            self.0.bump().map(|c| control(c).unwrap_or(c.into()))
        };
        code.ok_or_else(|| Error::new(self.since(start), "expected a character or `]`"))
    }
}

fn attribute(word: &str) -> Attribute {
    let known = ATTRIBUTES.into_iter().find(|(name, _)| *name == word);
    known.map_or_else(|| Attribute::Other(word.to_owned()), |(_, attribute)| attribute)
}
