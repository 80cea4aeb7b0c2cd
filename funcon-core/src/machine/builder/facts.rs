//! Tests, and what a path has learnt from the tests that it passed or failed.
//!
//! A test whose answer follows from that is not written. This is what turns the general rules
//! of `match` into a few checks of constructors.

use std::rc::Rc;

use smallvec::smallvec;

use super::{Builder, Exit, Path};
use crate::machine::ir::{End, SiteId, Var};
use crate::machine::knowledge::{Item, Items, Known};
use crate::machine::primitive::{Primitive, Test, is_datatype};
use crate::term::{Symbol, Term};

/// One link in the list of what a path knows. Paths share the tails of their lists.
pub struct Fact {
    var: Var,
    about: About,
    earlier: Option<u32>,
    depth: u32,
}

enum About {
    Answer(Test, bool),
    /// The arguments of a holder.
    Arguments(Rc<[Item]>),
}

/// How far back a path's facts are consulted. It keeps specialising linear in a long function.
const MEMORY: usize = 160;

/// The paths on which a test holds and on which it does not.
pub type Split = (Option<Path>, Option<Path>);

/// The head of every datatype value that has this identifier, if they all have the same.
pub fn only_constructor(id: &Term) -> Option<Symbol> {
    let name = id.as_text().filter(|name| crate::rules::namesakes(name).is_none())?;
    Some(Symbol::constructor(&name)).filter(|&head| head != Symbol::UNICODE_CHARACTER)
}

/// The answer to a test of constants, unless it is for the run to find.
fn settle(test: &Test, values: &[Term]) -> Option<bool> {
    Some(crate::limits::ahead(|| test.answer(values))?.ok()?.is_some())
}

impl Builder {
    fn facts_of(&self, path: Path, var: Var) -> impl Iterator<Item = &About> {
        let chain = std::iter::successors(path.facts, |&id| self.facts[id as usize].earlier);
        chain
            .take(if self.info(var).is_tested { MEMORY } else { 0 })
            .map(|id| &self.facts[id as usize])
            .filter(move |fact| fact.var == var)
            .map(|fact| &fact.about)
    }

    fn with_fact(&mut self, path: Path, var: Var, about: About) -> Path {
        self.info_mut(var).is_tested = true;
        let depth = path.facts.map_or(0, |id| self.facts[id as usize].depth + 1);
        self.facts.push(Fact { var, about, earlier: path.facts, depth });
        Path { facts: Some(self.facts.len() as u32 - 1), ..path }
    }

    /// Records that `var` has this head, as an operation that checked it has shown.
    pub fn with_head(&mut self, path: Path, var: Var, head: Symbol) -> Path {
        match self.head(path, var) {
            Some(_) => path,
            None => self.with_fact(path, var, About::Answer(Test::Head(head), true)),
        }
    }

    /// What two paths both know.
    pub fn common_facts(&self, left: Option<u32>, right: Option<u32>) -> Option<u32> {
        let (mut left, mut right) = (left?, right?);
        // What lies further back than this would not be consulted anyway.
        for _ in 0..4 * MEMORY {
            if left == right {
                return Some(left);
            }
            let deeper = if self.facts[left as usize].depth >= self.facts[right as usize].depth {
                &mut left
            } else {
                &mut right
            };
            *deeper = self.facts[*deeper as usize].earlier?;
        }
        None
    }

    pub fn head(&self, path: Path, var: Var) -> Option<Symbol> {
        self.info(var).head.or_else(|| {
            self.facts_of(path, var).find_map(|about| match about {
                About::Answer(Test::Head(head) | Test::Shape(head, _), true) => Some(*head),
                About::Answer(Test::Is(value), true) => Some(value.head()),
                _ => None,
            })
        })
    }

    /// The datatype value itself in place of a holder of its elements, where the two are one.
    pub fn holder(&self, path: Path, holder: Var) -> Var {
        match self.info(holder).known {
            Known::ElementsOf(value)
                if self
                    .head(path, value)
                    .is_some_and(|h| h.is_constructor() && h != Symbol::TAGGED) =>
            {
                value
            }
            _ => holder,
        }
    }

    pub fn arguments_of(&self, path: Path, holder: Var) -> Option<Rc<[Item]>> {
        if let Known::Data(_, items) = &self.info(holder).known {
            return Some(Rc::clone(items));
        }
        self.facts_of(path, holder).find_map(|about| match about {
            About::Arguments(items) => Some(Rc::clone(items)),
            About::Answer(Test::Is(value), true) if value.arity() == 0 => Some(Rc::from([])),
            _ => None,
        })
    }

    /// The answer to a test of `var`, if what is known settles it.
    fn implied(&self, path: Path, test: &Test, var: Var) -> Option<bool> {
        if let Some(value) = self.constant_of(var) {
            return settle(test, std::slice::from_ref(value));
        }
        let head = self.head(path, var);
        let by_head = |head: Symbol| match test {
            Test::Head(wanted) => Some(head == *wanted),
            Test::Heads(wanted) => Some(wanted.contains(&head)),
            Test::Datatype => Some(is_datatype(head)),
            Test::Is(value) if value.head() != head => Some(false),
            _ => None,
        };
        if let Some(answer) = head.and_then(by_head) {
            return Some(answer);
        }
        let is_empty = |value: &Term| Some(value.head()) == head && value.arity() == 0;
        self.facts_of(path, var).find_map(|about| match (about, test) {
            (About::Answer(earlier, answer), _) if earlier == test => Some(*answer),
            (About::Answer(Test::Is(value), true), _) => settle(test, std::slice::from_ref(value)),
            (About::Answer(Test::Heads(heads), true), _) => {
                let mut answers = heads.iter().map(|&head| by_head(head));
                answers.next()?.filter(|&first| answers.all(|answer| answer == Some(first)))
            }
            (About::Answer(Test::Datatype, answer), Test::Head(head))
                if is_datatype(*head) != *answer =>
            {
                Some(false)
            }
            (About::Answer(Test::Head(other), false), Test::Is(value))
                if value.head() == *other =>
            {
                Some(false)
            }
            (About::Answer(Test::Is(value), false), Test::AtLeast(1)) if is_empty(value) => {
                Some(true)
            }
            (About::Answer(Test::Is(value), false), Test::Length(0)) if is_empty(value) => {
                Some(false)
            }
            (About::Answer(Test::AtLeast(1), false), Test::Length(len)) => Some(*len == 0),
            (About::Answer(Test::Length(0), false), Test::AtLeast(1)) => Some(true),
            (About::Arguments(items), Test::Is(value)) if value.arity() == 0 => {
                items.iter().any(|item| matches!(item, Item::One(_))).then_some(false)
            }
            _ => None,
        })
    }

    /// Tests one variable, in a way that cannot fail.
    pub fn test(&mut self, path: Path, test: Test, var: Var) -> Split {
        match self.implied(path, &test, var) {
            Some(true) => (Some(path), None),
            Some(false) => (None, Some(path)),
            None => {
                let (yes, no) = self.branch(path, test.clone(), &[var], None, None);
                let yes = self.with_fact(yes, var, About::Answer(test.clone(), true));
                (Some(yes), Some(self.with_fact(no, var, About::Answer(test, false))))
            }
        }
    }

    /// A test of several variables. One that can fail needs a site.
    pub fn compare(&mut self, path: Path, test: Test, args: &[Var], site: Option<SiteId>) -> Split {
        let values: Option<Vec<Term>> =
            args.iter().map(|&arg| self.constant_of(arg).cloned()).collect();
        match values.filter(|_| !test.needs_store()).and_then(|values| settle(&test, &values)) {
            Some(true) => (Some(path), None),
            Some(false) => (None, Some(path)),
            None => {
                let (yes, no) = self.branch(path, test, args, None, site);
                (Some(yes), Some(no))
            }
        }
    }

    pub fn branch(
        &mut self,
        path: Path,
        test: Test,
        args: &[Var],
        dst: Option<Var>,
        site: Option<SiteId>,
    ) -> (Path, Path) {
        let (yes, no) = (self.new_path(path.facts), self.new_path(path.facts));
        self.end(
            path,
            End::Branch { test, args: args.into(), dst, yes: yes.block, no: no.block, site },
        );
        (yes, no)
    }

    /// Tests two values for equality. `test` is `Equal` or `Identical`, which differ on abstractions.
    pub fn equal(&mut self, path: Path, test: Test, left: Var, right: Var) -> Split {
        let ground = |var| self.constant_of(var).filter(|value| value.is_ground()).cloned();
        let (var, value) = match (ground(left), ground(right)) {
            (_, Some(value)) => (left, value),
            (Some(value), None) => (right, value),
            (None, None) => return self.compare(path, test, &[left, right], None),
        };
        match self.info(var).known {
            Known::IdentifierOf(whole) => {
                if let Some(head) = only_constructor(&value) {
                    return self.test(path, Test::Head(head), whole);
                }
            }
            Known::LengthOf(holder) => {
                if let Some(len) = value.to::<u32>().filter(|&len| len <= 4096) {
                    let (exit, other) = self.exactly(path, &[Item::Many(holder)], len as usize);
                    return (exit.map(|exit| exit.path), other);
                }
            }
            Known::Data(head, _) if value.word() == Term::constant(head).word() => {
                let (exit, other) = self.exactly(path, &[Item::Many(var)], 0);
                return (exit.map(|exit| exit.path), other);
            }
            _ => {}
        }
        self.test(path, Test::Is(value), var)
    }

    /// Splits on whether `items` are exactly `count` values, and names each of those.
    pub fn exactly(
        &mut self,
        path: Path,
        items: &[Item],
        count: usize,
    ) -> (Option<Exit>, Option<Path>) {
        let items = self.expand(path, items);
        let ones = items.iter().filter(|item| !matches!(item, Item::Many(_))).count();
        if ones == items.len() || ones > count {
            return if ones == count {
                (Some(Exit { path, items }), None)
            } else {
                (None, Some(path))
            };
        }
        let start = items.iter().take_while(|item| !matches!(item, Item::Many(_))).count();
        let end = items.len()
            - items.iter().rev().take_while(|item| !matches!(item, Item::Many(_))).count();
        let holder = self.hold(path, &items[start..end]);
        let len = count - start - (items.len() - end);
        let (yes, no) = self.test(path, Test::Length(len as u32), holder);
        let exit = yes.map(|path| {
            let (path, fields) = self.take_apart(path, holder, len, false, 0);
            Exit {
                path,
                items: items[..start].iter().chain(&fields).chain(&items[end..]).copied().collect(),
            }
        });
        (exit, no)
    }

    /// Names the first `front` and the last `back` arguments of a holder, and any between them.
    pub fn take_apart(
        &mut self,
        path: Path,
        holder: Var,
        front: usize,
        has_middle: bool,
        back: usize,
    ) -> (Path, Items) {
        let (front, back) = (front as u32, back as u32);
        let mut part = |primitive| self.pure(path, primitive, &[holder], Known::Nothing);
        let mut items: Items = smallvec![];
        items.extend((0..front).map(|index| Item::One(part(Primitive::Field(index)))));
        if has_middle {
            items.push(Item::Many(part(Primitive::Trim(front, back))));
        }
        items.extend((0..back).rev().map(|index| Item::One(part(Primitive::FieldFromEnd(index)))));
        (self.with_fact(path, holder, About::Arguments(items[..].into())), items)
    }
}
