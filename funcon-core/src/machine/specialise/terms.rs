//! Specialising a term: its strict arguments from left to right, then its funcon.

use std::rc::Rc;

use smallvec::smallvec;

use super::{Context, Exit, Exits, Path, SMALL_TERM, Specialiser};
use crate::machine::ir::{DelayedId, EnclosingId};
use crate::machine::knowledge::{Delayed, Frame, Item, Items, Unfolding, each_binding};
use crate::machine::shape;
use crate::rules::Definition;
use crate::term::{Symbol, Term};

/// A term larger than `SMALL_TERM` is specialised at most so often; further uses share one function.
pub(super) const COPIES: u8 = 4;

impl Specialiser {
    /// The arguments of `term`, none of them evaluated.
    pub(super) fn arguments(&mut self, term: &Term, frame: Option<&Rc<Frame>>) -> Items {
        let mut items = Items::new();
        for arg in term.args() {
            match (arg.as_meta_variable(), frame) {
                (Some((index, _)), Some(frame)) => {
                    items.extend_from_slice(frame.bindings[index].as_deref().unwrap_or_default())
                }
                _ if arg.is_value() && !arg.may_hold_abstraction() => {
                    items.push(Item::One(self.code.constant(arg)))
                }
                _ => items
                    .push(Item::Lazy(self.code.delay(Delayed::Term(arg.clone(), frame.cloned())))),
            }
        }
        items
    }

    /// Specialises a term of the program, or of a rule if there is a `frame`.
    pub(super) fn eval(
        &mut self,
        term: &Term,
        frame: Option<&Rc<Frame>>,
        path: Path,
        cx: &Context,
    ) -> Exits {
        self.budgets.spend(cx.budget, 1);
        if self.has_trial_failed() || self.budgets.is_stopped() {
            return Exits::new();
        }
        let head = term.head();
        if let (Some((index, _)), Some(frame)) = (term.as_meta_variable(), frame) {
            return self.eval_items(frame.bindings[index].as_deref().unwrap_or_default(), path, cx);
        }
        // A value with a written abstraction in it is taken apart, so that the abstraction is known.
        let is_opened = head == Symbol::ABSTRACTION && term.as_closure().is_none()
            || head.is_constructor() && term.may_hold_abstraction() && term.arity() <= SMALL_TERM;
        if term.is_evaluated() && !term.is_open() && !is_opened {
            let constant = self.code.constant(term);
            let exits = self.code.spread(path, constant);
            return self.deliver(exits, cx);
        }
        let mut cx = cx.clone();
        if frame.is_none() {
            (cx.budget, cx.is_cold) = (self.budgets.open(), false);
            cx.span = term.shared_span().cloned().or(cx.span);
        }
        let args = self.arguments(term, frame);
        crate::deep(|| match head {
            Symbol::ABSTRACTION => {
                let items = smallvec![Item::One(self.abstraction(args, None, path))];
                vec![Exit { path, items }]
            }
            Symbol::SEQUENCE => self.eval_items(&args, path, &cx),
            _ if head.is_funcon() => {
                self.apply(head, args, frame.and_then(|f| f.history.as_ref()), path, &cx)
            }
            _ => {
                let inner = self.inside(head, &cx);
                let mut exits = self.strict_arguments(None, args, path, &inner);
                exits = self.code.join_alike(exits);
                for exit in &mut exits {
                    exit.items = smallvec![Item::One(self.code.data(exit.path, head, &exit.items))];
                }
                exits
            }
        })
    }

    /// Specialises a sequence of values and computations, from left to right.
    pub(super) fn eval_items(&mut self, items: &[Item], path: Path, cx: &Context) -> Exits {
        if let [Item::Lazy(id)] = items {
            return self.force(*id, path, cx);
        }
        let exits = self.strict_arguments(None, items.into(), path, cx);
        self.deliver(exits, cx)
    }

    /// Specialises a computation that was put off.
    pub(super) fn force(&mut self, id: DelayedId, path: Path, cx: &Context) -> Exits {
        match &self.code.out.knowledge.delayed[id] {
            &Delayed::Body(abstraction) => self.enact(abstraction, path, cx),
            &Delayed::Thunk(thunk) => self.call_thunk(thunk, None, path, cx),
            Delayed::Rest(..) => {
                unreachable!("only a sequence variable matches the rest of a list")
            }
            Delayed::Term(term, frame) => {
                let (term, frame) = (term.clone(), frame.clone());
                if term.size() > SMALL_TERM
                    && !term.is_open()
                    && !cx.only_rewrites
                    && !self.curried.leaves_no_code()
                {
                    let (copies, _) = self.functions.copies.entry(term.word()).or_default();
                    if frame.is_none() && *copies >= COPIES {
                        return self.call_shared(&term, id, path, cx);
                    }
                    *copies = copies.saturating_add(1);
                }
                self.eval(&term, frame.as_ref(), path, cx)
            }
        }
    }

    /// The context of an argument of `head`.
    pub(super) fn inside(&mut self, head: Symbol, cx: &Context) -> Context {
        let enclosing =
            EnclosingId::push(&mut self.code.out.knowledge.enclosing, (head, cx.enclosing));
        Context { enclosing: Some(enclosing), ..cx.clone() }
    }

    /// Evaluates the strict arguments of `funcon`, or all of them if there is none.
    pub(super) fn strict_arguments(
        &mut self,
        funcon: Option<&Definition>,
        args: Items,
        path: Path,
        cx: &Context,
    ) -> Exits {
        let mode = |index| funcon.map(|funcon| funcon.mode(index, args.len()));
        let is_due = |index: usize| {
            matches!(args[index], Item::Lazy(_)) && mode(index).is_none_or(|m| m.strict)
        };
        let last_due = (0..args.len()).rfind(|&index| is_due(index));
        let mut exits = vec![Exit { path, items: Items::new() }];
        for (index, &arg) in args.iter().enumerate() {
            let (Item::Lazy(id), true) = (arg, is_due(index)) else {
                exits.iter_mut().for_each(|exit| exit.items.push(arg));
                continue;
            };
            // Ways that differ in length stay apart if the rest is small: most are soon stuck.
            let is_rest_small = Some(index) == last_due && self.delayed_size(id) <= SMALL_TERM;
            exits = if is_rest_small {
                self.code.join_alike(exits)
            } else {
                self.code.join(exits).into_iter().collect()
            };
            let cx =
                Context { single: mode(index).is_some_and(|mode| !mode.splices), ..cx.clone() };
            for Exit { path, items: before } in std::mem::take(&mut exits) {
                let mut results = self.force(id, path, &cx);
                let last = results.pop();
                let extended = |mut items: Items, result: Exit| {
                    items.extend(result.items);
                    Exit { path: result.path, items }
                };
                exits.extend(results.into_iter().map(|result| extended(before.clone(), result)));
                exits.extend(last.map(|result| extended(before, result)));
            }
        }
        exits
    }

    /// About how many nodes a computation has, with those that its meta-variables stand for.
    /// It stops counting soon after `SMALL_TERM * 2`.
    pub(super) fn delayed_size(&self, id: DelayedId) -> usize {
        let (mut size, mut pending) = (0, vec![id]);
        while let Some(id) = pending.pop().filter(|_| size <= 2 * SMALL_TERM) {
            let Delayed::Term(term, frame) = &self.code.out.knowledge.delayed[id] else {
                size += 1;
                continue;
            };
            size += term.size();
            each_binding(term, frame.as_deref(), &mut |item| {
                if let Item::Lazy(inner) = item {
                    pending.push(inner);
                }
            });
        }
        size
    }

    /// Keeps a long argument list short, with one item for most of it. A funcon that walks the
    /// list would otherwise copy it at each argument.
    fn shortened(&mut self, mut args: Items) -> Items {
        const SHOWN: usize = 4 * shape::WALKED;
        let (all, start) = match self.rest_of(&args) {
            Some(_) if args.len() > 2 * shape::WALKED => return args,
            Some(rest) => {
                args.pop();
                rest
            }
            None if args.len() > 2 * SHOWN
                && !args.iter().any(|item| matches!(item, Item::Many(_))) =>
            {
                (std::mem::take(&mut args)[..].into(), 0)
            }
            None => return args,
        };
        let end = all.len().min(start + SHOWN);
        args.extend_from_slice(&all[start..end]);
        if end < all.len() {
            args.push(Item::Lazy(self.code.delay(Delayed::Rest(all, end))));
        }
        args
    }

    /// The items that the last of `args` stands for, if it is the rest of a list.
    pub(super) fn rest_of(&self, args: &[Item]) -> Option<(Rc<[Item]>, usize)> {
        let &Item::Lazy(last) = args.last()? else {
            return None;
        };
        let Delayed::Rest(all, start) = &self.code.out.knowledge.delayed[last] else {
            return None;
        };
        Some((Rc::clone(all), *start))
    }

    /// Specialises the application of a funcon.
    pub(super) fn apply(
        &mut self,
        head: Symbol,
        args: Items,
        history: Option<&Rc<Unfolding>>,
        path: Path,
        cx: &Context,
    ) -> Exits {
        let Some(funcon) = self.funcon(head) else {
            self.stuck(head, &args, path, cx);
            return Exits::new();
        };
        let args =
            if funcon.kernel.is_none() && funcon.shape.as_ref().is_some_and(|shape| shape.walks) {
                self.shortened(args)
            } else {
                args
            };
        let inner = self.inside(head, cx);
        let entries = self.strict_arguments(Some(&funcon.definition), args, path, &inner);
        let (mut exits, mut left) = (Exits::new(), Exits::new());
        for mut entry in self.code.bound_ways(entries, funcon.definition.native().is_some()) {
            entry.items = self.code.expand(entry.path, &entry.items);
            match self.shortcut(&funcon, &entry, cx) {
                Some(results) if exits.is_empty() => exits = results,
                Some(results) => exits.extend(results),
                None => left.push(entry),
            }
        }
        if !left.is_empty() {
            let results = self.unfold_or_call(&funcon, left, history, cx);
            if exits.is_empty() { exits = results } else { exits.extend(results) }
        }
        exits
    }
}
