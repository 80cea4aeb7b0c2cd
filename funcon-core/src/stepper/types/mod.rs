//! `V : T`, the run-time test of a value against a type.
//!
//! A constructor does not check its arguments, so a type with no parameters asks only for one
//! of its constructors. A parameter is checked where it narrows the type, as in
//! `lists(integers)`.

mod cycles;
mod instances;
mod sequences;

use cycles::Cycle;
use hashbrown::HashMap;
pub(crate) use instances::{Instance, alternatives, instance};

use crate::limits::{self, Effort, Limit};
use crate::rules::data::Kind;
use crate::rules::registry;
use crate::term::{Class, STRIDE, Symbol, Term};

/// Whether every value has this type.
pub(crate) fn is_top(ty: &Term) -> bool {
    matches!(ty.head(), Symbol::VALUES | Symbol::WILDCARD | Symbol::COMPUTES)
}

/// Whether every sequence of values has this type.
pub(crate) fn is_top_sequence(ty: &Term) -> bool {
    ty.head() == Symbol::STAR && ty.args().all(is_top)
}

/// Whether `ty` is a type of sequences.
pub(crate) fn is_sequence_type(ty: &Term) -> bool {
    is_sequence_operator(ty) || instances::unfolded_sequence(ty).is_some()
}

fn is_sequence_operator(ty: &Term) -> bool {
    use Symbol as S;
    matches!(ty.head(), S::STAR | S::PLUS | S::OPTIONAL | S::POWER | S::SEQUENCE)
}

/// Whether the arguments of `holder`, which are values, have the type `ty` as a sequence.
pub(crate) fn sequence_has_type(holder: &Term, ty: &Term) -> bool {
    let mut test = Test::default();
    test.sequence(holder, ty) && !test.is_refused
}

impl Term {
    /// Whether this value, or sequence of values, is of the type `ty`, which must be a value
    /// too. `V : T` in a rule is this test.
    ///
    /// It is false if the type [has no end](crate::Limit::EndlessType), or if the test reaches
    /// a limit of the run that it is part of. That run then stops.
    pub fn has_type(&self, ty: &Term) -> bool {
        self.is_evaluated()
            && at_a_glance(self, ty).unwrap_or_else(|| {
                let mut test = Test::default();
                test.looking_inside(self, ty) && !test.is_refused
            })
    }
}

/// The answer, if it needs no other test.
#[inline(always)]
fn at_a_glance(value: &Term, ty: &Term) -> Option<bool> {
    let head = value.head();
    let is_integer = |term: &Term| term.head() == Symbol::INTEGER;
    let bound = |holds: fn(&Term, &Term) -> bool| {
        let is_within = |bound| is_top(bound) || is_integer(bound) && holds(value, bound);
        is_integer(value) && ty.arg(0).is_none_or(is_within)
    };
    Some(match ty.head() {
        _ if head == Symbol::SEQUENCE => return None,
        Symbol::VALUES | Symbol::WILDCARD => true,
        Symbol::EMPTY_TYPE => false,
        Symbol::GROUND_VALUES => value.is_ground(),
        Symbol::VALUE_TYPES if head != Symbol::MAP_VALUE => {
            value.is_type() && head != Symbol::COMPUTES
        }
        Symbol::COMPUTATION_TYPES => value.is_type(),
        Symbol::DATATYPE_VALUES => head.is_constructor() || head == Symbol::CHARACTER,
        Symbol::ABSTRACTIONS => head == Symbol::ABSTRACTION,
        Symbol::INTEGERS => is_integer(value),
        Symbol::INTEGERS_FROM => bound(Term::ge),
        Symbol::INTEGERS_UP_TO => bound(Term::le),
        Symbol::CHARACTERS => head == Symbol::CHARACTER,
        Symbol::ATOMS => head == Symbol::ATOM,
        Symbol::LISTS if ty.arity() == 1 => {
            head == Symbol::LIST && all_at_a_glance(value, ty.arg(0)?)?
        }
        Symbol::IDENTIFIERS => value.is_string() || head == Symbol::IDENTIFIER_TAGGED,
        _ => return None,
    })
}

/// Whether every argument of `holder` has type `ty`, if its facts tell.
#[inline]
fn all_at_a_glance(holder: &Term, ty: &Term) -> Option<bool> {
    match ty.head() {
        _ if is_top(ty) => Some(true),
        Symbol::CHARACTERS => Some(holder.has_only_characters()),
        Symbol::INTEGERS if holder.has_only_small_integers() => Some(true),
        Symbol::GROUND_VALUES if !holder.may_hold_abstraction() => Some(true),
        _ => None,
    }
}

/// Answers by value, type and round. Holding the terms keeps their addresses from being reused.
type Answers = HashMap<(usize, usize, usize), (bool, [Term; 2])>;

/// One test, with all the tests of parts that it leads to.
#[derive(Default)]
struct Test {
    effort: Effort,
    /// Once this is set every test is false at once, and no answer means anything.
    is_refused: bool,
    /// The answers that took `STRIDE` work or more, which shared values and types ask for again.
    known: Option<Box<Answers>>,
    /// The work done so far, less that which `known` saves next time.
    work: usize,
    cycle: Option<Box<Cycle>>,
    rounds: usize,
    /// A value, and how many cycles about it wait for an answer to be settled.
    waiting: (usize, usize),
    /// A position in a sequence with its value, and how many types are being unfolded there.
    unfolding: ((usize, usize), usize),
    /// Whether a parameter was used as more than a set of values.
    has_computed: bool,
}

impl Test {
    #[cold]
    fn refuse(&mut self, limit: Limit) -> bool {
        limits::refuse(limit);
        self.is_refused = true;
        false
    }

    /// Counts work, and says whether to go on.
    #[inline]
    fn spend(&mut self, work: usize) -> bool {
        self.work += work;
        self.is_refused |= self.effort.spend(work).is_err();
        !self.is_refused
    }

    /// Counts one pass over so many parts. That is no search, so the step limit lets it be.
    #[inline]
    fn pass(&mut self, parts: usize) -> bool {
        self.work += parts;
        self.spend(parts / STRIDE)
    }

    fn has(&mut self, value: &Term, ty: &Term) -> bool {
        at_a_glance(value, ty).unwrap_or_else(|| {
            let key = (value.word(), ty.word(), self.round_of(value));
            if let Some(&(answer, _)) = self.known.as_ref().and_then(|known| known.get(&key)) {
                return answer;
            }
            let before = self.work;
            let answer = self.pass(1) && crate::deep(|| self.looking_inside(value, ty));
            if self.work - before >= STRIDE && self.spend(STRIDE / 8) {
                let known = self.known.get_or_insert_default();
                known.insert(key, (answer, [value.clone(), ty.clone()]));
                self.work = before + 1;
            }
            answer
        })
    }

    /// Whether every argument of `holder` has type `ty`.
    fn all(&mut self, holder: &Term, ty: &Term) -> bool {
        all_at_a_glance(holder, ty).unwrap_or_else(|| {
            self.pass(holder.arity()) && holder.args().all(|value| self.has(value, ty))
        })
    }

    fn looking_inside(&mut self, value: &Term, ty: &Term) -> bool {
        if value.is_sequence() || is_sequence_type(ty) {
            return self.sequence(&value.held(), ty);
        }
        let element = || ty.arg(0).filter(|t| !is_top(t) && t.head() != Symbol::GROUND_VALUES);
        match ty.head() {
            Symbol::LISTS if ty.arity() == 1 => ty.args().all(|element| self.all(value, element)),
            Symbol::UNION => ty.args().any(|part| self.has(value, part)),
            Symbol::INTERSECTION => ty.args().all(|part| self.has(value, part)),
            Symbol::COMPLEMENT => {
                !self.settled(value, |this| ty.args().any(|part| this.has(value, part)))
            }
            Symbol::COMPUTES => ty.args().last().is_some_and(|result| self.has(value, result)),
            Symbol::MAPS => value.as_map().is_some_and(|map| self.is_map_of(&map, value, ty)),
            // A map of types is a type: of the maps with some of its keys, each with its type.
            Symbol::VALUE_TYPES => value.as_map().is_some_and(|map| {
                self.pass(map.len())
                    && map.iter().all(|(_, part)| part.is_none_or(|part| self.has(part, ty)))
            }),
            Symbol::MAP_VALUE => value.as_map().is_some_and(|map| {
                self.pass(map.len())
                    && map.iter().all(|(key, value)| {
                        ty.entry(key).is_some_and(|part| self.has(&value.into(), part))
                    })
            }),
            Symbol::SETS => value.as_set().is_some_and(|set| match element() {
                Some(atoms) if atoms.head() == Symbol::ATOMS => {
                    let ends = [set.iter().next(), set.iter().next_back()];
                    ends.iter().flatten().all(|end| self.has(end, atoms))
                }
                Some(ty) => self.pass(set.len()) && set.iter().all(|value| self.has(value, ty)),
                None => true,
            }),
            Symbol::MULTISETS => value.as_multiset().is_some_and(|all| {
                element().is_none_or(|ty| {
                    self.pass(all.len()) && all.iter().all(|(value, _)| self.has(value, ty))
                })
            }),
            head if head.class() != Class::Type => false,
            head => match registry().decl(head).map(|decl| (&decl.kind, decl)) {
                Some((Kind::Type(Some(test)), decl)) => {
                    if let Err(limit) = limits::before_calling(decl.is_in_library()) {
                        return self.refuse(limit);
                    }
                    self.has_computed |= ty.args().any(Term::is_type);
                    let args: smallvec::SmallVec<[Term; 3]> =
                        std::iter::once(value).chain(ty.args()).cloned().collect();
                    match test(&args) {
                        Ok(answer) => answer.as_bool() == Some(true),
                        Err(fault) => fault.limit().is_some_and(|limit| self.refuse(limit)),
                    }
                }
                _ => match instances::try_instance(ty) {
                    Ok(instance) => instance.is_some_and(|it| self.is_in(value, ty, &it)),
                    Err(limit) => self.refuse(limit),
                },
            },
        }
    }

    fn is_map_of(&mut self, map: &crate::Map, term: &Term, ty: &Term) -> bool {
        let (Some(keys), values) = (ty.arg(0), ty.trimmed(ty.arity().min(1), 0).unheld()) else {
            return true;
        };
        let any_key = is_top(keys)
            || keys.head() == Symbol::GROUND_VALUES
            || keys.head() == Symbol::IDENTIFIERS && term.has_only_string_keys()
            // Keys are in order, so two atoms have only atoms between them.
            || keys.head() == Symbol::ATOMS && {
                let ends = [map.iter().next(), map.iter().next_back()];
                ends.iter().flatten().all(|(key, _)| self.has(key, keys))
            };
        let any_value = values.head() == Symbol::WILDCARD
            || matches!(values.head(), Symbol::OPTIONAL | Symbol::STAR)
                && values.args().all(is_top);
        any_key && any_value
            || self.pass(map.len())
                && map.iter().all(|(key, value)| {
                    (any_key || self.has(key, keys))
                        && (any_value || self.has(&value.into(), &values))
                })
    }

    fn is_in(&mut self, value: &Term, ty: &Term, instance: &Instance) -> bool {
        self.has_computed |= instance.computes;
        match instance.constructors.iter().find(|(symbol, _)| *symbol == value.head()) {
            Some((_, Some(types))) => self.sequence(value, &types.unheld()),
            Some((_, None)) => true,
            None if instance.may_cycle => self.spend(1) && self.is_included(value, ty, instance),
            None => instance.includes.iter().any(|included| self.has(value, included)),
        }
    }
}
