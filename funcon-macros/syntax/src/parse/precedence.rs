//! The grammar of terms, patterns and types: the one term parser.
//!
//! It works by operator precedence over explicit stacks, so a term may be as deep as its
//! [`Reader`] allows. The reader has the tokens, and builds what it likes from them: a syntax tree
//! for a rule, or for a `.fct` file the term itself, with no tree in between.

use crate::data::Operator;
use crate::tokens::Delimiter;

/// How tightly a construct holds its last operand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grip {
    Entry,
    Typed,
    Computes,
    Union,
    Intersection,
    /// `~T` and `f T` where `f T*` is `f(T*)`.
    LoosePrefix,
    /// `T^N`, and the postfix operators.
    Power,
    /// `~T` and `f T` where `f T*` is `(f T)*`.
    TightPrefix,
    /// Tighter than any operator.
    Primary,
}

/// What the next token means to the parser.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Open(Delimiter),
    Operator(Operator),
    /// The `:` before a type.
    Colon,
    MapsTo,
    Comma,
    Other,
}

/// What is made of some operands.
#[derive(Clone, Copy)]
pub enum Construct<Name> {
    Apply(Name),
    Sequence,
    List,
    Set,
    /// Its operands are entries.
    Map,
    Entry,
    Typed,
    Operator(Operator),
}

/// Where a construct starts, in the tokens and on the reader's stack of operands.
#[derive(Clone, Copy)]
pub struct Start {
    pub position: usize,
    pub height: usize,
}

/// A source of tokens, with a stack of the operands that have been read.
pub trait Reader {
    type Name: Copy;
    type Error;

    /// How tightly `~` and application by juxtaposition hold.
    const PREFIX: Grip;
    /// Whether `A | B | C` is `A | (B | C)`, and likewise for `&`.
    const GROUPS_RIGHT: bool;
    const ALLOWS_LAST_COMMA: bool;

    fn here(&self) -> Start;
    fn next(&self) -> Next;
    /// Passes what `next` has seen.
    fn pass(&mut self) -> Result<(), Self::Error>;
    /// Passes the closing bracket, if it comes next.
    fn close(&mut self, delimiter: Delimiter) -> Result<bool, Self::Error>;
    /// Passes a name and gives it, or else pushes a term that has no parts.
    fn leaf(&mut self) -> Result<Option<Self::Name>, Self::Error>;
    /// Whether what comes next is the argument of the name before it.
    fn sees_argument(&self) -> bool;
    /// Is told of each construct that is opened, and of how many are open already.
    fn deepen(&self, depth: usize) -> Result<(), Self::Error>;
    /// Replaces the operands from `start` by the construct.
    fn reduce(&mut self, made: Construct<Self::Name>, start: Start) -> Result<(), Self::Error>;
    /// The error that `|->` does not come next.
    fn missing_value(&self) -> Self::Error;
    /// The error that neither a comma nor the end of a bracket comes next. The bracket
    /// is at `opened`.
    fn unclosed(&self, delimiter: Delimiter, opened: Start) -> Self::Error;
}

/// Reads one term onto the reader's stack, up to the first token that cannot go on it. Outside
/// brackets it takes no operator that is looser than `floor`.
pub fn term<R: Reader>(reader: &mut R, floor: Grip) -> Result<(), R::Error> {
    let mut parser = Parser { reader, floor, open: Vec::new(), brackets: 0 };
    loop {
        if let Some(operand) = parser.operand()?
            && parser.after(operand)?
        {
            return Ok(());
        }
    }
}

/// What a construct waits for.
#[derive(Clone, Copy)]
enum Awaits {
    Operand(Grip),
    Close { delimiter: Delimiter, opened: Start },
}

struct Parser<'r, R: Reader> {
    reader: &'r mut R,
    floor: Grip,
    open: Vec<(Construct<R::Name>, Awaits, Start)>,
    /// How many of the open constructs are brackets.
    brackets: usize,
}

impl<R: Reader> Parser<'_, R> {
    /// Reads a whole operand, or else opens a construct.
    fn operand(&mut self) -> Result<Option<Start>, R::Error> {
        let start = self.reader.here();
        let (operator, grip) = match self.reader.next() {
            Next::Open(delimiter) => {
                let made = match delimiter {
                    Delimiter::Parenthesis | Delimiter::None => Construct::Sequence,
                    Delimiter::Bracket => Construct::List,
                    Delimiter::Brace => Construct::Set,
                };
                return self.bracket(made, delimiter, start);
            }
            Next::Operator(operator @ Operator::Complement) => (operator, R::PREFIX),
            Next::Operator(operator @ Operator::Computes) => (operator, Grip::Computes),
            _ => {
                let name = self.reader.leaf()?;
                return name.map_or(Ok(Some(start)), |name| self.application(name, start));
            }
        };
        self.push(Construct::Operator(operator), Awaits::Operand(grip), start)?;
        self.reader.pass().map(|()| None)
    }

    fn application(&mut self, name: R::Name, start: Start) -> Result<Option<Start>, R::Error> {
        let made = Construct::Apply(name);
        if self.reader.next() == Next::Open(Delimiter::Parenthesis) {
            self.bracket(made, Delimiter::Parenthesis, start)
        } else if self.reader.sees_argument() {
            self.push(made, Awaits::Operand(R::PREFIX), start).map(|()| None)
        } else {
            self.reader.reduce(made, start).map(|()| Some(start))
        }
    }

    fn bracket(
        &mut self,
        made: Construct<R::Name>,
        delimiter: Delimiter,
        start: Start,
    ) -> Result<Option<Start>, R::Error> {
        self.push(made, Awaits::Close { delimiter, opened: self.reader.here() }, start)?;
        self.brackets += 1;
        self.reader.pass()?;
        if self.reader.close(delimiter)? { self.finish().map(Some) } else { Ok(None) }
    }

    fn push(
        &mut self,
        made: Construct<R::Name>,
        awaits: Awaits,
        start: Start,
    ) -> Result<(), R::Error> {
        self.reader.deepen(self.open.len())?;
        self.open.push((made, awaits, start));
        Ok(())
    }

    /// Makes the innermost open construct, and gives where it starts.
    fn finish(&mut self) -> Result<Start, R::Error> {
        let (made, awaits, start) = self.open.pop().expect("a construct is open");
        self.brackets -= usize::from(matches!(awaits, Awaits::Close { .. }));
        self.reader.reduce(made, start).map(|()| start)
    }

    /// Makes the open operators whose grip is `tight`, and gives where the last of them starts.
    fn finish_while(
        &mut self,
        mut operand: Start,
        tight: impl Fn(Grip) -> bool,
    ) -> Result<Start, R::Error> {
        while let Some(&(_, Awaits::Operand(grip), _)) = self.open.last()
            && tight(grip)
        {
            operand = self.finish()?;
        }
        Ok(operand)
    }

    /// The infix or postfix operator that comes next.
    fn operator(&self) -> Option<(Construct<R::Name>, Grip)> {
        let (made, grip) = match self.reader.next() {
            Next::Colon => (Construct::Typed, Grip::Typed),
            Next::Operator(operator) => {
                let grip = match operator {
                    Operator::Complement => return None,
                    Operator::Computes => Grip::Computes,
                    Operator::Union => Grip::Union,
                    Operator::Intersection => Grip::Intersection,
                    _ => Grip::Power,
                };
                (Construct::Operator(operator), grip)
            }
            _ => return None,
        };
        (self.brackets > 0 || grip >= self.floor).then_some((made, grip))
    }

    /// Reads on from an operand to where another must follow, or to the end: then true.
    fn after(&mut self, mut operand: Start) -> Result<bool, R::Error> {
        loop {
            if let Some((made, grip)) = self.operator() {
                let groups_right = grip <= Grip::Computes || R::GROUPS_RIGHT && grip < Grip::Power;
                operand = self
                    .finish_while(operand, |open| open > grip || open == grip && !groups_right)?;
                match (made, self.open.last()) {
                    // A type has no type of its own.
                    (Construct::Typed, Some((Construct::Typed, ..))) => {}
                    (
                        Construct::Operator(Operator::Star | Operator::Plus | Operator::Optional),
                        _,
                    ) => {
                        self.reader.pass()?;
                        self.reader.reduce(made, operand)?;
                        continue;
                    }
                    _ => {
                        self.push(made, Awaits::Operand(grip), operand)?;
                        return self.reader.pass().map(|()| false);
                    }
                }
            }
            operand = self.finish_while(operand, |open| open > Grip::Entry)?;
            if self.start_entry(operand)? {
                return Ok(false);
            }
            self.finish_while(operand, |_| true)?;
            let Some(&(_, Awaits::Close { delimiter, opened }, _)) = self.open.last() else {
                return Ok(true);
            };
            if self.reader.next() == Next::Comma {
                self.reader.pass()?;
                if !(R::ALLOWS_LAST_COMMA && self.reader.close(delimiter)?) {
                    return Ok(false);
                }
            } else if !self.reader.close(delimiter)? {
                return Err(self.reader.unclosed(delimiter, opened));
            }
            operand = self.finish()?;
        }
    }

    /// Takes the `|->` after a key. The first element in braces decides between map and set.
    fn start_entry(&mut self, key: Start) -> Result<bool, R::Error> {
        let sees_arrow = self.reader.next() == Next::MapsTo;
        match self.open.last_mut() {
            Some((made @ Construct::Set, _, start)) if sees_arrow && start.height == key.height => {
                *made = Construct::Map;
            }
            Some((Construct::Map, ..)) if sees_arrow => {}
            Some((Construct::Map, ..)) => return Err(self.reader.missing_value()),
            _ => return Ok(false),
        }
        self.reader.pass()?;
        self.push(Construct::Entry, Awaits::Operand(Grip::Entry), key).map(|()| true)
    }
}
