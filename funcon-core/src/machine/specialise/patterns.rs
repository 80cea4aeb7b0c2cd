//! Matching a rule's patterns against values that are known only in part.

use std::rc::Rc;

use smallvec::smallvec;

use super::{Context, Exits, Path, Specialiser};
use crate::limits::ahead;
use crate::machine::builder::{Ways, ways};
use crate::machine::ir::{DelayedId, OpKind, Var};
use crate::machine::knowledge::{Blame, Delayed, Frame, Item, Items, Known, Unfolding};
use crate::machine::primitive::{Primitive, Test};
use crate::rules::data::Repeat;
use crate::rules::{Operand, Pattern};
use crate::stepper::types::is_top_sequence;
use crate::term::Symbol;

/// A rule that has matched so far, on one path.
#[derive(Clone)]
pub(super) struct Attempt {
    pub(super) path: Path,
    pub(super) bindings: Vec<Option<Items>>,
}

/// What matching one rule against one application shares.
pub(super) struct Matching<'a> {
    pub(super) cx: &'a Context,
    pub(super) history: Option<&'a Rc<Unfolding>>,
    /// Whether the funcon steps any of its computation arguments.
    pub(super) steps: bool,
    /// The paths on which the rule does not apply.
    pub(super) failed: Vec<Path>,
    /// The paths on which only the stepper can tell.
    pub(super) undecided: Vec<Path>,
    pub(super) doubts: &'a mut Vec<Doubt>,
}

/// An argument that a pattern took for a computation, and an unknown abstraction in it whose body
/// would have to be evaluated for that to be wrong.
pub(super) type Doubt = (DelayedId, Var);

pub(super) type Attempts = smallvec::SmallVec<[Attempt; 1]>;

impl Attempt {
    pub(super) fn frame(&self, history: Option<&Rc<Unfolding>>) -> Rc<Frame> {
        Rc::new(Frame { bindings: self.bindings.clone(), history: history.cloned() })
    }

    /// Goes on along each path of `yes`.
    pub(super) fn along(self, (mut yes, no): Ways, matching: &mut Matching) -> Attempts {
        matching.failed.extend(no);
        let last = yes.pop();
        let mut attempts: Attempts =
            yes.into_iter().map(|path| Self { path, ..self.clone() }).collect();
        attempts.extend(last.map(|path| Self { path, ..self }));
        attempts
    }

    pub(super) fn at(&self, path: Path) -> Self {
        Self { path, bindings: self.bindings.clone() }
    }
}

impl Specialiser {
    /// Applies `next` to each attempt.
    pub(super) fn each(
        &mut self,
        mut attempts: Attempts,
        mut next: impl FnMut(&mut Self, Attempt) -> Attempts,
    ) -> Attempts {
        if attempts.len() <= 1 {
            return attempts.pop().map(|only| next(self, only)).unwrap_or_default();
        }
        attempts.into_iter().flat_map(|attempt| next(self, attempt)).collect()
    }

    /// The values that an operand rewrites to. Where it is stuck, the rule fails.
    pub(super) fn operand(
        &mut self,
        operand: &Operand,
        attempt: &Attempt,
        matching: &mut Matching,
    ) -> Exits {
        let template = &operand.template;
        let bound =
            template.as_meta_variable().and_then(|(index, _)| attempt.bindings[index].as_ref());
        if let Some(items) = bound.filter(|items| items.iter().all(|item| item.var().is_some())) {
            return vec![super::Exit { path: attempt.path, items: items.clone() }];
        }
        let handler = self.open_handler(None, None);
        let cx = Context {
            handler: Some(handler),
            only_rewrites: true,
            catches_stuck: true,
            single: false,
            ..matching.cx.clone()
        };
        let exits = self.eval(template, Some(&attempt.frame(matching.history)), attempt.path, &cx);
        matching
            .failed
            .extend(self.close_handler(handler, attempt.path).into_iter().map(|exit| exit.path));
        self.code.bound_ways(exits, false)
    }

    /// As `operand`, for a type or a literal, which comes as one variable.
    pub(super) fn operand_value(
        &mut self,
        operand: &Operand,
        attempt: &Attempt,
        matching: &mut Matching,
    ) -> Option<(Path, Var)> {
        if let Some(value) = closed_value(operand) {
            return Some((attempt.path, self.code.constant(&value)));
        }
        let exits = self.operand(operand, attempt, matching);
        self.code.join(exits).map(|exit| (exit.path, self.code.gather(exit.path, &exit.items)))
    }

    pub(super) fn match_items(
        &mut self,
        patterns: &[Pattern],
        items: &[Item],
        attempt: Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        let mut attempt = attempt;
        let items = match (patterns, items) {
            ([first @ .., rest], &[Item::Many(list)])
                if rest.repeat() == Repeat::Star
                    && self.code.head(attempt.path, list) == Some(Symbol::LIST) =>
            {
                self.code.expand_front(attempt.path, list, first.len())
            }
            _ => self.code.expand(attempt.path, items),
        };
        let (least, most) = Pattern::bounds(patterns);
        let is_many = |item: &Item| matches!(item, Item::Many(_));
        let known = items.iter().filter(|item| !is_many(item)).count();
        if known > most || known < least && known == items.len() {
            matching.failed.push(attempt.path);
            return Attempts::new();
        }
        let is_one = |pattern: &&Pattern| pattern.repeat() == Repeat::One;
        let (front, back) = (
            patterns.iter().take_while(is_one).count(),
            patterns.iter().rev().take_while(is_one).count(),
        );
        let has_middle = front < patterns.len();
        if front + back + 1 < patterns.len() {
            // Several sequence variables call for a search, which `rules` does only at the top.
            matching.undecided.push(attempt.path);
            return Attempts::new();
        }
        let Some((path, items)) =
            self.align(attempt.path, items, patterns, (front, back), matching)
        else {
            return Attempts::new();
        };
        attempt.path = path;
        let mut attempts = smallvec![attempt];
        for (index, pattern) in patterns.iter().enumerate() {
            let matched = match index.cmp(&front) {
                std::cmp::Ordering::Equal if has_middle => &items[front..items.len() - back],
                std::cmp::Ordering::Less => &items[index..=index],
                _ => std::slice::from_ref(&items[items.len() - (patterns.len() - index)]),
            };
            attempts = self.each(attempts, |this, attempt| {
                this.match_pattern(pattern, matched, attempt, matching)
            });
        }
        attempts
    }

    /// Tests the number of items, and takes holders apart until each single pattern has an item.
    fn align(
        &mut self,
        path: Path,
        items: Items,
        patterns: &[Pattern],
        ends: (usize, usize),
        matching: &mut Matching,
    ) -> Option<(Path, Items)> {
        let is_single = |item: &&Item| !matches!(item, Item::Many(_));
        let start = items.iter().take_while(is_single).count();
        if start == items.len() {
            return Some((path, items));
        }
        let end = items.len() - items.iter().rev().take_while(is_single).count();
        if items[start..end].iter().any(|item| item.var().is_none()) {
            matching.undecided.push(path);
            return None;
        }
        let (least, most) = Pattern::bounds(patterns);
        if least == most {
            let (exit, other) = self.code.exactly(path, &items, least);
            matching.failed.extend(other);
            return exit.map(|exit| (exit.path, exit.items));
        }
        let outside = start + items.len() - end;
        let (front, back) =
            (ends.0.saturating_sub(start), ends.1.saturating_sub(items.len() - end));
        let needed = least.saturating_sub(outside);
        if needed == 0 && front + back == 0 && most == usize::MAX {
            return Some((path, items));
        } else if front + back > needed {
            // A known item may fall to a pattern at the other end.
            return match items.iter().all(|item| item.var().is_some()) {
                true => {
                    let holder = self.code.hold(path, &items);
                    let hidden = self.code.op(path, OpKind::Move, &[holder], None);
                    self.align(path, smallvec![Item::Many(hidden)], patterns, ends, matching)
                }
                false => {
                    matching.undecided.push(path);
                    None
                }
            };
        }
        let holder = self.code.hold(path, &items[start..end]);
        let mut path = path;
        for (test, wanted) in
            [(needed, true), (most.saturating_sub(outside).saturating_add(1), false)]
        {
            if (1..u32::MAX as usize / 2).contains(&test) {
                let (yes, no) = self.code.test(path, Test::AtLeast(test as u32), holder);
                matching.failed.extend(if wanted { no } else { yes });
                path = if wanted { yes } else { no }?;
            }
        }
        if front + back == 0 {
            return Some((path, items));
        }
        let (path, parts) = self.code.take_apart(path, holder, front, true, back);
        Some((path, items[..start].iter().chain(&parts).chain(&items[end..]).copied().collect()))
    }

    /// Matches one pattern against the items that fall to it.
    pub(super) fn match_pattern(
        &mut self,
        pattern: &Pattern,
        items: &[Item],
        attempt: Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        let mut attempt = attempt;
        let mut items: Items = items.into();
        for item in items.iter_mut().filter(|_| !pattern.is_plain()) {
            let Item::Lazy(id) = *item else { continue };
            if !self.is_written_value(id) {
                matching
                    .doubts
                    .extend(self.valueness(id).into_iter().flatten().map(|var| (id, var)));
                if matching.steps { &mut matching.failed } else { &mut matching.undecided }
                    .push(attempt.path);
                return Attempts::new();
            }
            let cx = Context { single: true, ..matching.cx.clone() };
            let exits = self.force(id, attempt.path, &cx);
            let Some(exit) = self.code.join(exits) else {
                return Attempts::new();
            };
            (attempt.path, *item) = (exit.path, exit.items[0]);
        }
        let value = items.first().and_then(|item| item.var());
        match (pattern, value) {
            (Pattern::Bind { variable, ty, .. }, _) => {
                let attempts = match ty {
                    Some(ty) if !takes_any(ty, pattern.repeat()) => {
                        self.match_type(ty, &items, attempt, matching)
                    }
                    _ => smallvec![attempt],
                };
                self.each(attempts, |this, attempt| this.bind(*variable, &items, attempt, matching))
            }
            (Pattern::Typed(inner, ty), _) => {
                let attempts = self.match_type(ty, &items, attempt, matching);
                self.each(attempts, |this, attempt| {
                    this.match_pattern(inner, &items, attempt, matching)
                })
            }
            (_, Some(value)) => self.match_value(pattern, value, attempt, matching),
            (_, None) => unreachable!("a structured pattern is given one value"),
        }
    }

    fn match_type(
        &mut self,
        ty: &Operand,
        items: &[Item],
        attempt: Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        let value = if ty.template.is_open() || closed_value(ty).is_some() {
            self.operand_value(ty, &attempt, matching)
        } else {
            let once = Primitive::TypeOnce(ty.template.clone(), Default::default());
            let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, matching.cx);
            Some((
                attempt.path,
                self.code.op(attempt.path, OpKind::Primitive(once), &[], Some(site)),
            ))
        };
        let Some((path, ty)) = value else {
            return Attempts::new();
        };
        let (yes, no) = self.code.have_type(path, items, ty);
        let yes = self.code.join_paths(&yes);
        attempt.along((yes.into_iter().collect(), no), matching)
    }

    fn match_value(
        &mut self,
        pattern: &Pattern,
        value: Var,
        attempt: Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        let split = match pattern {
            Pattern::Equal(literal) => match self.operand_value(literal, &attempt, matching) {
                Some((path, literal)) => self.code.equal(path, Test::Identical, value, literal),
                None => (None, None),
            },
            Pattern::Apply(head, args) if args.is_empty() => {
                self.code.test(attempt.path, Test::Is(crate::Term::constant(*head)), value)
            }
            Pattern::Apply(head, _) => self.code.test(attempt.path, Test::Head(*head), value),
            Pattern::Datatype(..) => self.code.test(attempt.path, Test::Datatype, value),
            _ => self.code.test(attempt.path, Test::Head(Symbol::ABSTRACTION), value),
        };
        let Some(attempt) = attempt.along(ways(split), matching).pop() else {
            return Attempts::new();
        };
        match pattern {
            Pattern::Apply(_, args) if !args.is_empty() => {
                self.match_items(args, &[Item::Many(value)], attempt, matching)
            }
            Pattern::Abstraction(body) => {
                let body_item = Item::Lazy(self.code.delay(Delayed::Body(value)));
                if body.is_plain() {
                    return self.match_pattern(body, &[body_item], attempt, matching);
                }
                matching.undecided.push(attempt.path);
                Attempts::new()
            }
            Pattern::Datatype(id, args) => {
                let path = attempt.path;
                let (name, elements) = match self.code.head(path, value) {
                    Some(head)
                        if head.is_constructor()
                            && head != Symbol::TAGGED
                            && crate::rules::namesakes(head.name()).is_none() =>
                    {
                        (self.code.constant(&head.name().into()), value)
                    }
                    _ => (
                        self.code.pure(
                            path,
                            Primitive::Identifier,
                            &[value],
                            Known::IdentifierOf(value),
                        ),
                        self.code.pure(
                            path,
                            Primitive::Elements,
                            &[value],
                            Known::ElementsOf(value),
                        ),
                    ),
                };
                let attempts = self.match_pattern(id, &[Item::One(name)], attempt, matching);
                self.each(attempts, |this, attempt| {
                    this.match_items(args, &[Item::Many(elements)], attempt, matching)
                })
            }
            _ => smallvec![attempt],
        }
    }

    fn bind(
        &mut self,
        variable: Option<usize>,
        items: &Items,
        mut attempt: Attempt,
        matching: &mut Matching,
    ) -> Attempts {
        let Some(variable) = variable else {
            return smallvec![attempt];
        };
        let Some(earlier) = attempt.bindings[variable].clone() else {
            attempt.bindings[variable] = Some(items.clone());
            return smallvec![attempt];
        };
        if earlier.iter().chain(items).any(|item| item.var().is_none()) {
            matching.undecided.push(attempt.path);
            return Attempts::new();
        }
        let (left, right) =
            (self.code.gather(attempt.path, &earlier), self.code.gather(attempt.path, items));
        let split = self.code.equal(attempt.path, Test::Identical, left, right);
        attempt.along(ways(split), matching)
    }
}

/// The value of an operand that has no meta-variable, if it can be found before the run.
pub(super) fn closed_value(operand: &Operand) -> Option<crate::Term> {
    match operand.value.get() {
        Some(known) => known.clone(),
        None if operand.template.is_open() => None,
        None => ahead(|| crate::stepper::constant(operand))?,
    }
}

/// Whether all the values that a variable can match have the type.
fn takes_any(ty: &Operand, repeat: Repeat) -> bool {
    is_top_sequence(&ty.template) || repeat == Repeat::One && ty.template.head() == Symbol::VALUES
}
