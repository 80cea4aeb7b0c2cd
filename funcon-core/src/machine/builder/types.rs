//! `V : T` where the type is known: mostly a test of the head, or no test at all.

use super::{Builder, Path};
use crate::machine::ir::Var;
use crate::machine::knowledge::{Item, Known};
use crate::machine::primitive::Test;
use crate::stepper::types::{instance, is_sequence_type, is_top, is_top_sequence};
use crate::term::{Symbol, Term};

/// The paths on which something holds, and those on which it does not.
pub type Ways = (Vec<Path>, Vec<Path>);

pub fn ways((yes, no): super::facts::Split) -> Ways {
    (yes.into_iter().collect(), no.into_iter().collect())
}

/// Whether `ty` holds just the integers between two bounds.
fn is_range(ty: &Term) -> bool {
    match ty.head() {
        Symbol::INTEGERS_FROM | Symbol::INTEGERS_UP_TO => true,
        Symbol::INTERSECTION => {
            let is_bound = |part: &Term| part.head() != Symbol::INTERSECTION && is_range(part);
            ty.arity() > 0 && ty.args().all(is_bound)
        }
        _ => false,
    }
}

/// Whether a type is small enough to be tested part by part. It may share its parts.
fn is_small(ty: &Term) -> bool {
    let mut pending = vec![ty];
    (0..64).any(|_| {
        pending.pop().into_iter().for_each(|ty| pending.extend(ty.args().take(64)));
        pending.is_empty()
    })
}

impl Builder {
    /// Tests whether the values have the type, as a sequence.
    pub fn have_type(&mut self, path: Path, items: &[Item], ty: Var) -> Ways {
        let Some(known) = self.constant_of(ty).cloned() else {
            return ways(match *items {
                [Item::One(value)] => self.compare(path, Test::HasTypeOf, &[value, ty], None),
                _ => {
                    let holder = self.hold(path, items);
                    self.compare(path, Test::AllHaveType, &[holder, ty], None)
                }
            });
        };
        if is_top_sequence(&known) {
            return (vec![path], Vec::new());
        }
        let items = self.expand(path, items);
        let ones = items.iter().filter(|item| matches!(item, Item::One(_))).count();
        let (element, fits) = match (known.head(), known.arg(0)) {
            (Symbol::STAR, Some(element)) => (element, true),
            (Symbol::PLUS, Some(element)) => (element, ones >= 1),
            (Symbol::OPTIONAL, Some(element)) => (element, items.len() <= 1 && ones == items.len()),
            _ => (&known, items.len() == 1 && ones == 1),
        };
        let is_simple = |ty: &Term| crate::limits::ahead(|| is_sequence_type(ty)) == Some(false);
        let is_each = fits && is_simple(element) && (is_simple(&known) || known.arity() == 1);
        // In a sequence, unlike alone, any value has a computation type.
        let is_each = is_each && element.head() != Symbol::COMPUTES;
        if !is_each || ones < items.len() && !is_top(element) {
            let holder = self.hold(path, &items);
            return ways(self.compare(path, Test::AllHaveType, &[holder, ty], None));
        }
        let (mut yes, mut no) = (vec![path], Vec::new());
        for value in items.iter().filter_map(|item| item.var()) {
            let Some(path) = self.join_paths(&yes) else {
                break;
            };
            let (holds, fails) = self.has_type(path, value, element);
            yes = holds;
            no.extend(fails);
        }
        (yes, no)
    }

    pub fn has_type(&mut self, path: Path, var: Var, ty: &Term) -> Ways {
        let known = |answer: bool| {
            if answer { (vec![path], Vec::new()) } else { (Vec::new(), vec![path]) }
        };
        if is_top(ty) && ty.head() != Symbol::COMPUTES {
            return known(true);
        } else if self.constant_of(var).is_some() || !is_small(ty) {
            return ways(self.test(path, Test::HasType(ty.clone()), var));
        }
        let takes_any =
            |types: &Term| types.args().all(|ty| is_top(ty) || ty.head() == Symbol::GROUND_VALUES);
        let head = match ty.head() {
            Symbol::EMPTY_TYPE => return known(false),
            Symbol::DATATYPE_VALUES => return ways(self.test(path, Test::Datatype, var)),
            Symbol::IDENTIFIERS if matches!(self.info(var).known, Known::IdentifierOf(_)) => {
                return known(true);
            }
            Symbol::COMPLEMENT | Symbol::UNION => {
                let (yes, no) = self.has_any_type(path, var, ty);
                return if ty.head() == Symbol::UNION { (yes, no) } else { (no, yes) };
            }
            Symbol::INTERSECTION if !is_range(ty) => {
                let complements =
                    ty.args().map(|part| Term::apply(Symbol::COMPLEMENT, [part.clone()]));
                let (no, yes) =
                    self.has_any_type(path, var, &Term::apply(Symbol::UNION, complements));
                return (yes, no);
            }
            Symbol::INTEGERS => Symbol::INTEGER,
            Symbol::FLOATS if ty.arg(0).map(Term::head) == Some(Symbol::BINARY64) => Symbol::FLOAT,
            Symbol::CHARACTERS => Symbol::CHARACTER,
            Symbol::ATOMS => Symbol::ATOM,
            Symbol::ABSTRACTIONS => Symbol::ABSTRACTION,
            Symbol::SETS if takes_any(ty) => Symbol::SET_VALUE,
            Symbol::MAPS if self.is_map_enough(var, ty) => Symbol::MAP_VALUE,
            _ => return self.has_other_type(path, var, ty),
        };
        ways(self.test(path, Test::Head(head), var))
    }

    fn has_any_type(&mut self, path: Path, var: Var, types: &Term) -> Ways {
        let (mut yes, mut no) = (Vec::new(), vec![path]);
        for ty in types.args() {
            let Some(path) = self.join_paths(&no) else {
                break;
            };
            let (holds, fails) = crate::deep(|| self.has_type(path, var, ty));
            yes.extend(holds);
            no = fails;
        }
        (yes, no)
    }

    /// Whether `var` has the type `maps(K, V)` as soon as it is a map.
    fn is_map_enough(&self, var: Var, ty: &Term) -> bool {
        let (Some(keys), Some(values), 2) = (ty.arg(0), ty.arg(1), ty.arity()) else {
            return false;
        };
        let any_value = values.head() == Symbol::WILDCARD
            || values.head() == Symbol::OPTIONAL && values.args().all(is_top);
        let has_string_keys = match &self.info(var).known {
            Known::Map(map) => {
                let is_text = |rest| self.constant_of(rest).is_some_and(Term::has_only_string_keys);
                !map.has_other_keys_than_strings && map.rest.is_none_or(is_text)
            }
            _ => false,
        };
        any_value && (is_top(keys) || keys.head() == Symbol::IDENTIFIERS && has_string_keys)
    }

    fn has_other_type(&mut self, path: Path, var: Var, ty: &Term) -> Ways {
        let mut heads = None;
        let datatype = crate::limits::ahead(|| instance(ty)).flatten();
        if let Some(datatype) = datatype.filter(|datatype| datatype.includes.is_empty()) {
            let all: Vec<Symbol> = datatype.constructors.iter().map(|&(head, _)| head).collect();
            if datatype.constructors.iter().all(|(_, types)| types.is_none()) {
                let test =
                    if let [only] = *all { Test::Head(only) } else { Test::Heads(all.into()) };
                return ways(self.test(path, test, var));
            }
            heads = Some(all);
        } else if is_range(ty) {
            heads = Some(vec![Symbol::INTEGER]);
        } else if ty.head() == Symbol::MAPS {
            heads = Some(vec![Symbol::MAP_VALUE]);
        }
        if heads
            .as_ref()
            .zip(self.head(path, var))
            .is_some_and(|(heads, head)| !heads.contains(&head))
        {
            return (Vec::new(), vec![path]);
        }
        let (mut yes, no) = self.test(path, Test::HasType(ty.clone()), var);
        if let (Some(path), Some(&[head])) = (yes, heads.as_deref()) {
            yes = Some(self.with_head(path, var, head));
        }
        ways((yes, no))
    }
}
