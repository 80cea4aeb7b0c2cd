//! The operations on values that specialised code is made of. The specialiser applies them
//! to constants, and the machine to everything else.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::convert::{Cause, Fault};
use crate::rules::data::{Native, Repeat};
use crate::rules::{Definition, Entity, run_builtin};
use crate::term::{Symbol, Term};

/// A function of values. A *holder* is a node seen only as its arguments.
#[derive(Clone, Debug)]
pub(super) enum Primitive {
    /// The argument of a holder at this index.
    Field(u32),
    /// The same, counted from the last.
    FieldFromEnd(u32),
    /// A holder less so many arguments at each end.
    Trim(u32, u32),
    /// A constructor or a type, applied to single values.
    Build(Symbol),
    /// The same, where the operands marked `true` are holders to splice.
    Splice(Symbol, Rc<[bool]>),
    /// A holder's arguments as one value, or else as a sequence.
    Unheld,
    /// The other way.
    Held,
    /// A map, from ascending keys and their values in turn.
    Table,
    /// The identifier of a datatype value.
    Identifier,
    /// A holder of the elements of a datatype value.
    Elements,
    Length,
    Reverse,
    /// From a number and a holder.
    Index,
    /// A holder of so many copies of a value.
    Copies,
    /// The least element of a set.
    Least,
    Add,
    Subtract,
    Multiply,
    /// The body of a built-in, on single values.
    Native(Native, Repeat, Option<Quick>),
    /// The body of a built-in, on the arguments of a holder.
    NativeOnHolder(Native, Repeat),
    /// As `Native`, on constants. The body runs when it is first reached, and only then.
    NativeOnce(Native, Repeat, OnceCell<Term>),
    /// The value of a pattern's type, which could not be found ahead of the run.
    TypeOnce(Term, OnceCell<Term>),
}

/// An operation on its last two operands that is done inline when they are of the usual kind.
#[derive(Clone, Copy, Debug)]
pub(super) enum Quick {
    Divide,
    Modulo,
    FloatAdd,
    FloatSubtract,
    FloatMultiply,
    FloatDivide,
    FloatEqual,
    FloatLess,
    FloatLessOrEqual,
    Index,
}

impl Quick {
    pub(super) fn gives_float(self) -> bool {
        matches!(
            self,
            Self::FloatAdd | Self::FloatSubtract | Self::FloatMultiply | Self::FloatDivide
        )
    }

    /// `None` leaves the operands to the general form.
    #[inline(always)]
    pub(super) fn apply(self, left: &Term, right: &Term) -> Option<Term> {
        let naturals = || {
            Some((
                usize::try_from(left.as_small()?).ok()?,
                usize::try_from(right.as_small()?).ok()?,
            ))
        };
        let floats = || left.as_float().zip(right.as_float());
        // Which NaN a processor makes is its own affair, so the built-in decides.
        let number = |value: f64| (!value.is_nan()).then(|| value.into());
        match self {
            Self::Divide => {
                naturals().and_then(|(left, right)| left.checked_div(right)).map(Term::index)
            }
            Self::Modulo => {
                naturals().and_then(|(left, right)| left.checked_rem(right)).map(Term::index)
            }
            Self::FloatAdd => floats().and_then(|(left, right)| number(left + right)),
            Self::FloatSubtract => floats().and_then(|(left, right)| number(left - right)),
            Self::FloatMultiply => floats().and_then(|(left, right)| number(left * right)),
            Self::FloatDivide => floats().and_then(|(left, right)| number(left / right)),
            Self::FloatEqual => floats().map(|(left, right)| (left == right).into()),
            Self::FloatLess => floats().map(|(left, right)| (left < right).into()),
            Self::FloatLessOrEqual => floats().map(|(left, right)| (left <= right).into()),
            Self::Index => right.arg(usize::try_from(left.as_small()? - 1).ok()?).cloned(),
        }
    }
}

/// What a rule's conclusion does to an entity. The operand is the entity's values.
#[derive(Clone, Copy, Debug)]
pub(super) enum Write {
    Set(Entity),
    /// Passes so many values of an input entity.
    Consume(Entity, u32),
    Emit(Entity),
}

/// An operation on the entities.
#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Get(Entity),
    Now(Write),
    /// The same, in a step that sends a final signal. A step happens whole or not at all, and
    /// the rules around have yet to take this one, so it waits for `Commit`.
    Later(Write),
    Commit,
    /// Sends a signal from a computation that goes on.
    Notify(Entity),
    /// The next values of an input entity, which stay unread.
    Peek(Entity, u32),
    FreshAtom,
    ClearStore,
    /// A variable of the given type, with the given value or none.
    Allocate,
    /// The value of a variable that is known to have one.
    Read,
    /// The value of a link, or else the operand itself.
    Follow,
    /// Runs this recipe on the stepper: to values, or only as far as it rewrites.
    Step {
        recipe: u32,
        only_rewrites: bool,
        single: bool,
    },
}

/// A question about values, which decides a branch.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Test {
    Head(Symbol),
    /// One of several heads.
    Heads(Rc<[Symbol]>),
    /// A head, with this many arguments.
    Shape(Symbol, u32),
    /// A holder has this many arguments.
    Length(u32),
    AtLeast(u32),
    /// A datatype value.
    Datatype,
    /// Values, and no computation.
    Evaluated,
    /// An abstraction whose body is evaluated already.
    EvaluatedBody,
    /// Equal to a ground value.
    Is(Term),
    HasType(Term),
    /// The second operand is the type.
    HasTypeOf,
    /// A holder's arguments have the type that is the second operand.
    AllHaveType,
    /// `==` in a premise.
    Identical,
    /// `is-equal`
    Equal,
    Less,
    LessOrEqual,
    /// A map or a set has this key.
    Contains,
    /// A map has a value for this key, which is the branch's result.
    Lookup,
    /// A variable has a value, which is the branch's result.
    Assigned,
    /// These four act on a variable, and say whether they could.
    Assign,
    Initialise,
    Unassign,
    Recycle,
}

fn wrong(index: usize) -> Fault {
    Cause::Argument(index).into()
}

fn integers(args: &[Term]) -> Result<(crate::Integer, crate::Integer), Fault> {
    Ok((
        args[0].as_integer().ok_or_else(|| wrong(0))?,
        args[1].as_integer().ok_or_else(|| wrong(1))?,
    ))
}

/// A natural number as a count. One too large for that is more than any length.
fn count(term: &Term) -> Result<usize, Fault> {
    let natural = term.as_integer().filter(|n| *n >= 0.into()).ok_or_else(|| wrong(0))?;
    Ok(natural.to_i64().map_or(usize::MAX, |n| n as usize))
}

fn splice(head: Symbol, is_holder: &[bool], args: &[Term]) -> Result<Term, Fault> {
    let length = |(arg, &is_holder): (&Term, &bool)| if is_holder { arg.arity() } else { 1 };
    Fault::check_size(args.iter().zip(is_holder).map(length).sum())?;
    let (rest, before) = match (args.split_last(), is_holder.last()) {
        (Some((last, before)), Some(true)) => (last.clone(), before),
        _ => (Term::NONE, args),
    };
    let mut front = SmallVec::<[Term; 8]>::new();
    for (arg, &is_holder) in before.iter().zip(is_holder) {
        if is_holder { front.extend(arg.args().cloned()) } else { front.push(arg.clone()) }
    }
    Ok(Term::prepend(head, &front, &rest))
}

fn call(body: Native, results: Repeat, args: &[Term]) -> Result<Term, Fault> {
    run_builtin(body, results, args).map(|result| settled(result, results))
}

/// A built-in may give a computation, as `term!({1})` is. One that has only the library's
/// built-ins in it means the same anywhere, so this gives its values. Any other stays as it is.
pub(super) fn settled(result: Term, results: Repeat) -> Term {
    if result.is_evaluated() {
        return result;
    }
    let mut is_plain = true;
    result.walk(|part| {
        let is_built_in =
            |funcon: Rc<Definition>| funcon.native().is_some() && funcon.decl.is_in_library();
        is_plain &=
            !part.head().is_funcon() || Definition::of(part.head()).is_some_and(is_built_in);
        is_plain && !part.is_evaluated()
    });
    let (least, most) = results.bounds();
    let values = is_plain
        .then(|| crate::limits::attempt(|| crate::stepper::rewrite(&result)))
        .flatten()
        .flatten();
    values.filter(|values| (least..=most).contains(&values.elements().len())).unwrap_or(result)
}

impl Primitive {
    pub(super) fn apply(&self, args: &[Term]) -> Result<Term, Fault> {
        let arithmetic = |operation: fn(crate::Integer, crate::Integer) -> crate::Integer,
                          words: fn(u64, u64) -> u64| {
            let (left, right) = integers(args)?;
            Fault::check_size((words(left.bits(), right.bits()) / 64) as usize)?;
            Ok(operation(left, right).into())
        };
        Ok(match self {
            Self::Field(index) => args[0].arg(*index as usize).into(),
            Self::FieldFromEnd(index) => args[0].arg(args[0].arity() - 1 - *index as usize).into(),
            Self::Trim(front, back) => args[0].trimmed(*front as usize, *back as usize),
            Self::Build(head) => Term::value(*head, args.len(), |index| args[index].clone()),
            Self::Splice(head, is_holder) => return splice(*head, is_holder, args),
            Self::Unheld => args[0].unheld(),
            Self::Held => args[0].held(),
            Self::Table => {
                Term::table(Symbol::MAP_VALUE, args.len() / 2, |index| args[index].clone())
            }
            Self::Identifier => args[0].datatype_parts().map(|(id, _)| id).into(),
            Self::Elements => match args[0].head() {
                Symbol::TAGGED | Symbol::CHARACTER => {
                    args[0].datatype_parts().map(|parts| parts.1).into()
                }
                _ => args[0].clone(),
            },
            Self::Length => Term::index(args[0].arity()),
            Self::Reverse => {
                let mut elements: Vec<&Term> = args[0].args().collect();
                Term::value(Symbol::SEQUENCE, elements.len(), |_| elements.pop().into())
            }
            Self::Index => {
                count(&args[0])?.checked_sub(1).and_then(|index| args[1].arg(index)).into()
            }
            Self::Copies => {
                let count = count(&args[0])?;
                Fault::check_size(count)?;
                Term::value(Symbol::SEQUENCE, count, |_| args[1].clone())
            }
            Self::Least => args[0].as_set().ok_or_else(|| wrong(0))?.iter().next().into(),
            Self::Add => return arithmetic(std::ops::Add::add, u64::max),
            Self::Subtract => return arithmetic(std::ops::Sub::sub, u64::max),
            Self::Multiply => return arithmetic(std::ops::Mul::mul, std::ops::Add::add),
            Self::Native(body, results, _) => return call(*body, *results, args),
            Self::NativeOnHolder(body, results) => {
                return match args[0].contiguous() {
                    Some(args) => call(*body, *results, args),
                    None => call(*body, *results, &args[0].args().cloned().collect::<Vec<_>>()),
                };
            }
            Self::TypeOnce(ty, result) => {
                let value = result.get().cloned().or_else(|| crate::stepper::rewrite(ty));
                crate::limits::refusal().map_err(Fault::of_limit)?;
                // A stuck type matches nothing, and nor does a value that is no type.
                result.get_or_init(|| value.unwrap_or(Term::null())).clone()
            }
            Self::NativeOnce(body, results, result) => match result.get() {
                Some(value) => value.clone(),
                None => {
                    let value = call(*body, *results, args)?;
                    result.get_or_init(|| value).clone()
                }
            },
        })
    }
}

impl Test {
    /// Whether it reads or changes the store.
    pub(super) fn needs_store(&self) -> bool {
        matches!(
            self,
            Self::Assigned | Self::Assign | Self::Initialise | Self::Unassign | Self::Recycle
        )
    }

    /// The answer to a test that needs no store: the branch's result if it holds.
    pub(super) fn answer(&self, args: &[Term]) -> Result<Option<Term>, Fault> {
        let value = &args[0];
        let holds = match self {
            Self::Head(head) => value.head() == *head,
            Self::Heads(heads) => heads.contains(&value.head()),
            Self::Shape(head, len) => value.head() == *head && value.arity() == *len as usize,
            Self::Length(len) => value.arity() == *len as usize,
            Self::AtLeast(len) => value.arity() >= *len as usize,
            Self::Datatype => is_datatype(value.head()),
            Self::Evaluated => value.is_evaluated(),
            Self::EvaluatedBody => value.has_evaluated_body(),
            Self::Is(other) => value == other,
            Self::HasType(ty) => value.has_type(ty),
            Self::HasTypeOf => value.has_type(&args[1]),
            Self::AllHaveType => crate::stepper::types::sequence_has_type(value, &args[1]),
            Self::Identical => *value == args[1],
            Self::Equal => value.is_ground() && *value == args[1],
            Self::Less => integers(args).map(|(left, right)| left < right)?,
            Self::LessOrEqual => integers(args).map(|(left, right)| left <= right)?,
            Self::Contains | Self::Lookup => {
                if value.head() != Symbol::MAP_VALUE {
                    return Err(wrong(0));
                } else if !args[1].is_ground() {
                    return Err(wrong(1));
                }
                let is_wanted =
                    |entry: &&Term| matches!(self, Self::Contains) || !entry.is_sequence();
                return Ok(value.entry(&args[1]).filter(is_wanted).cloned());
            }
            _ => unreachable!("the store answers its own tests"),
        };
        Ok(holds.then_some(Term::NONE))
    }
}

pub(super) fn is_datatype(head: Symbol) -> bool {
    head.is_constructor() || head == Symbol::CHARACTER
}
