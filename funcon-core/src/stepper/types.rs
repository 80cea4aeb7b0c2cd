//! `V : T`, the run-time test of a value against a type.
//!
//! A constructor does not check its arguments, so a type with no parameters asks only for one
//! of its constructors. A parameter is checked where it narrows the type, as in
//! `lists(integers)`.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashMap;

use crate::rules::data::{Expr, Kind};
use crate::rules::{instantiate, registry, template};
use crate::term::{Class, Symbol, Term};

/// A datatype with its parameters filled in.
pub(crate) struct Instance {
    /// Each constructor, with the types of its arguments where they need a check.
    pub(crate) constructors: Vec<(Symbol, Option<Term>)>,
    pub(crate) includes: Vec<Term>,
}

thread_local! {
    static INSTANCES: RefCell<HashMap<Term, Rc<Instance>>> = RefCell::new(HashMap::new());
}

/// More instances than a program's text names: the rest were computed, and may go.
const INSTANCES_KEPT: usize = 4096;

/// Whether every value has this type.
pub(crate) fn is_top(ty: &Term) -> bool {
    matches!(ty.head(), Symbol::VALUES | Symbol::WILDCARD | Symbol::COMPUTES)
}

/// Whether every sequence of values has this type.
pub(crate) fn is_top_sequence(ty: &Term) -> bool {
    ty.head() == Symbol::STAR && ty.args().all(is_top)
}

/// The constructors and included types of `ty`, if it is a datatype.
pub(crate) fn instance(ty: &Term) -> Option<Rc<Instance>> {
    let decl = registry().decl(ty.head())?;
    let Kind::Datatype { constructors, includes } = decl.kind else {
        return None;
    };
    if let Some(known) = INSTANCES.with_borrow(|known| known.get(ty).cloned()) {
        return Some(known);
    }
    let is_variadic = decl.params.iter().any(|p| p.repeat != crate::rules::data::Repeat::One);
    let fill = |expr: &Expr| {
        let mut binding = |index| match ty.arg(index) {
            _ if is_variadic => ty.trimmed(index.min(ty.arity()), 0).unheld(),
            Some(arg) => arg.clone(),
            None => Term::constant(Symbol::WILDCARD),
        };
        let filled = instantiate(&template(expr, &[]), &mut binding, None);
        super::rewrite(&filled).unwrap_or(Term::constant(Symbol::EMPTY_TYPE))
    };
    let narrows = match ty.arg(0) {
        Some(only) if is_variadic && ty.arity() == 1 => {
            !is_top_sequence(only) && only.head() != Symbol::WILDCARD
        }
        _ => is_variadic || !ty.args().all(is_top),
    };
    let constructor = |decl: &&crate::rules::data::Decl| {
        let types: Vec<Term> =
            decl.params.iter().filter(|_| narrows).map(|param| fill(&param.ty)).collect();
        // The type of what an abstraction computes cannot be tested.
        let is_tested = types.iter().any(|ty| ty.head() != Symbol::ABSTRACTIONS);
        (decl.symbol(), is_tested.then(|| Term::sequence(types).held()))
    };
    let instance = Rc::new(Instance {
        constructors: constructors.iter().map(constructor).collect(),
        includes: includes.iter().map(fill).collect(),
    });
    INSTANCES.with_borrow_mut(|known| {
        if known.len() >= INSTANCES_KEPT {
            known.clear();
        }
        known.insert(ty.clone(), Rc::clone(&instance));
    });
    Some(instance)
}

/// Whether `ty` is a type of sequences.
fn is_sequence_type(ty: &Term) -> bool {
    use Symbol as S;
    matches!(ty.head(), S::STAR | S::PLUS | S::OPTIONAL | S::POWER | S::SEQUENCE)
}

/// The least and the greatest length of a sequence of type `ty`.
fn lengths(ty: &Term) -> (usize, usize) {
    let group = |types: &mut dyn Iterator<Item = &Term>| {
        let add = |(a, b): (usize, usize), (c, d)| (a.saturating_add(c), b.saturating_add(d));
        types.map(|ty| crate::deep(|| lengths(ty))).fold((0, 0), add)
    };
    match ty.head() {
        Symbol::SEQUENCE => group(&mut ty.args()),
        Symbol::STAR => (0, usize::MAX),
        Symbol::PLUS => (group(&mut ty.args()).0, usize::MAX),
        Symbol::OPTIONAL => (0, group(&mut ty.args()).1),
        Symbol::POWER => {
            let (least, most) = group(&mut ty.args().take(ty.arity().saturating_sub(1)));
            match ty.args().last().and_then(Term::to::<usize>) {
                Some(count) => (least.saturating_mul(count), most.saturating_mul(count)),
                None => (0, usize::MAX),
            }
        }
        _ => (1, 1),
    }
}

/// Whether every argument of `holder` has type `ty`.
fn all_have_type(holder: &Term, ty: &Term) -> bool {
    match ty.head() {
        _ if is_top(ty) => true,
        Symbol::CHARACTERS => holder.has_only_characters(),
        Symbol::INTEGERS if holder.has_only_small_integers() => true,
        Symbol::GROUND_VALUES if !holder.may_hold_abstraction() => true,
        _ => holder.args().all(|value| value.has_type(ty)),
    }
}

/// Whether the arguments of `holder`, which are values, have the type `ty` as a sequence.
pub(crate) fn sequence_has_type(holder: &Term, ty: &Term) -> bool {
    let (least, most) = lengths(ty);
    if !(least..=most).contains(&holder.arity()) {
        return false;
    }
    if !is_sequence_type(ty) {
        return all_have_type(holder, ty);
    }
    let group = ty.trimmed(0, usize::from(ty.head() == Symbol::POWER));
    match group.arg(0) {
        Some(only) if group.arity() == 1 && !is_sequence_type(only) => all_have_type(holder, only),
        _ if ty.head() == Symbol::SEQUENCE => in_turn(holder, &group),
        _ if holder.arity() == 0 => true,
        _ if ty.head() == Symbol::OPTIONAL => in_turn(holder, &group),
        _ => {
            let again = Term::apply(Symbol::STAR, group.args().cloned());
            (1..=holder.arity().min(lengths(&group.unheld()).1)).any(|taken| {
                in_turn(&holder.trimmed(0, holder.arity() - taken), &group)
                    && crate::deep(|| sequence_has_type(&holder.trimmed(taken, 0), &again))
            })
        }
    }
}

/// Whether the arguments of `holder` split into runs that have each of `types` in turn.
fn in_turn(holder: &Term, types: &Term) -> bool {
    if !types.args().any(is_sequence_type) {
        return holder.arity() == types.arity()
            && holder.args().zip(types.args()).all(|(value, ty)| value.has_type(ty));
    }
    let (Some(first), rest) = (types.arg(0), types.trimmed(1, 0)) else {
        return false;
    };
    let (least, most) = lengths(first);
    let least = least.max(holder.arity().saturating_sub(lengths(&rest.unheld()).1));
    (least..=most.min(holder.arity())).any(|taken| {
        crate::deep(|| {
            sequence_has_type(&holder.trimmed(0, holder.arity() - taken), first)
                && in_turn(&holder.trimmed(taken, 0), &rest)
        })
    })
}

fn map_has_type(map: &crate::Map, term: &Term, ty: &Term) -> bool {
    let (Some(keys), values) = (ty.arg(0), ty.trimmed(ty.arity().min(1), 0).unheld()) else {
        return true;
    };
    let any_key = is_top(keys)
        || keys.head() == Symbol::GROUND_VALUES
        || keys.head() == Symbol::IDENTIFIERS && term.has_only_string_keys()
        // Keys are in order, so two atoms have only atoms between them.
        || keys.head() == Symbol::ATOMS
            && [map.iter().next(), map.iter().next_back()].iter().flatten().all(|e| e.0.has_type(keys));
    let any_value = values.head() == Symbol::WILDCARD
        || matches!(values.head(), Symbol::OPTIONAL | Symbol::STAR) && values.args().all(is_top);
    any_key && any_value
        || map.iter().all(|(key, value)| {
            (any_key || key.has_type(keys)) && (any_value || Term::from(value).has_type(&values))
        })
}

impl Term {
    /// Whether this value, or sequence of values, is of the type `ty`, which must be a value
    /// too. `V : T` in a rule is this test.
    pub fn has_type(&self, ty: &Term) -> bool {
        if !self.is_evaluated() {
            return false;
        }
        if self.is_sequence() || is_sequence_type(ty) {
            return crate::deep(|| sequence_has_type(&self.held(), ty));
        }
        let head = self.head();
        let operand = |test: &dyn Fn(&Term) -> bool| ty.arg(0).is_none_or(|t| is_top(t) || test(t));
        let is_integer = |term: &Term| term.head() == Symbol::INTEGER;
        match ty.head() {
            Symbol::VALUES | Symbol::WILDCARD => true,
            Symbol::EMPTY_TYPE => false,
            Symbol::GROUND_VALUES => self.is_ground(),
            Symbol::VALUE_TYPES if head != Symbol::MAP_VALUE => {
                self.is_type() && head != Symbol::COMPUTES
            }
            Symbol::COMPUTATION_TYPES => self.is_type(),
            Symbol::DATATYPE_VALUES => head.is_constructor() || head == Symbol::CHARACTER,
            Symbol::ABSTRACTIONS => head == Symbol::ABSTRACTION,
            Symbol::INTEGERS => is_integer(self),
            Symbol::INTEGERS_FROM => {
                is_integer(self) && operand(&|low| is_integer(low) && self >= low)
            }
            Symbol::INTEGERS_UP_TO => {
                is_integer(self) && operand(&|top| is_integer(top) && self <= top)
            }
            Symbol::CHARACTERS => head == Symbol::CHARACTER,
            Symbol::ATOMS => head == Symbol::ATOM,
            Symbol::LISTS if ty.arity() == 1 => {
                head == Symbol::LIST
                    && operand(&|element| crate::deep(|| all_have_type(self, element)))
            }
            Symbol::IDENTIFIERS => self.is_string() || head == Symbol::IDENTIFIER_TAGGED,
            _ => crate::deep(|| self.has_compound_type(ty)),
        }
    }

    fn has_compound_type(&self, ty: &Term) -> bool {
        let element = ty.arg(0).filter(|t| !is_top(t) && t.head() != Symbol::GROUND_VALUES);
        match ty.head() {
            Symbol::UNION => ty.args().any(|part| self.has_type(part)),
            Symbol::INTERSECTION => ty.args().all(|part| self.has_type(part)),
            Symbol::COMPLEMENT => !ty.args().any(|part| self.has_type(part)),
            Symbol::COMPUTES => ty.args().last().is_some_and(|result| self.has_type(result)),
            Symbol::MAPS => self.as_map().is_some_and(|map| map_has_type(&map, self, ty)),
            // A map of types is a type: of the maps with some of its keys, each with its type.
            Symbol::VALUE_TYPES => self.as_map().is_some_and(|map| {
                map.iter().all(|(_, part)| part.is_none_or(|part| part.has_type(ty)))
            }),
            Symbol::MAP_VALUE => self.as_map().is_some_and(|map| {
                map.iter().all(|(key, value)| {
                    ty.entry(key).is_some_and(|part| Term::from(value).has_type(part))
                })
            }),
            Symbol::SETS => self.as_set().is_some_and(|set| match element {
                Some(atoms) if atoms.head() == Symbol::ATOMS => {
                    [set.iter().next(), set.iter().next_back()]
                        .iter()
                        .flatten()
                        .all(|e| e.has_type(atoms))
                }
                Some(element) => set.iter().all(|value| value.has_type(element)),
                None => true,
            }),
            Symbol::MULTISETS => self.as_multiset().is_some_and(|multiset| {
                element.is_none_or(|element| multiset.iter().all(|(v, _)| v.has_type(element)))
            }),
            head if head.class() != Class::Type => false,
            head => match registry().decl(head).map(|decl| &decl.kind) {
                Some(Kind::Type(Some(test))) => {
                    let args: smallvec::SmallVec<[Term; 3]> =
                        std::iter::once(self).chain(ty.args()).cloned().collect();
                    test(&args).is_ok_and(|answer| answer.as_bool() == Some(true))
                }
                _ => instance(ty).is_some_and(|instance| self.is_in(&instance)),
            },
        }
    }

    fn is_in(&self, instance: &Instance) -> bool {
        match instance.constructors.iter().find(|(symbol, _)| *symbol == self.head()) {
            Some((_, Some(types))) => sequence_has_type(self, &types.unheld()),
            Some((_, None)) => true,
            None => instance.includes.iter().any(|included| self.has_type(included)),
        }
    }
}
