//! The specialiser: runs the rules on what is known of a term, and writes code for the rest.
//!
//! It evaluates as an interpreter would, but its values are variables of the code that it is
//! writing. Where a rule asks something that is known, it takes the answer. Where not, it
//! writes a branch and goes on along both ways. Building a value costs nothing until something
//! needs it (`demand`), so environments, patterns and argument tuples mostly vanish.

mod abstractions;
mod budget;
mod builder;
mod conclusions;
mod demand;
mod exits;
mod facts;
mod functions;
mod joins;
mod kernel;
mod loops;
mod patterns;
mod premises;
mod rules;
mod sequences;
mod types;
mod unfolding;

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use smallvec::{SmallVec, smallvec};

use self::budget::Budgets;
use self::demand::Demand;
pub(super) use self::demand::needs_of;
use self::facts::Fact;
use self::functions::Body;
use self::kernel::Kernel;
use super::ir::{BlockId, DelayedId, EnclosingId, FunctionId, HandlerId, Residual, Var};
use super::knowledge::{Delayed, Frame, Item, Items, Unfolding};
use super::shape::Shape;
use super::{Needs, shape};
use crate::limits::Limit;
use crate::rules::data::EntityKind;
use crate::rules::{Definition, Entity, registry};
use crate::term::{Symbol, Term};

/// A point in the code being written, with what the tests on the way there have shown.
#[derive(Clone, Copy)]
struct Path {
    block: BlockId,
    facts: Option<u32>,
}

/// One way in which a computation ends normally, with its values.
struct Exit {
    path: Path,
    items: Items,
}

type Exits = Vec<Exit>;

/// What surrounds the term being specialised.
#[derive(Clone)]
struct Context {
    /// The value of each of `Specialiser::contextual`.
    entities: SmallVec<[Var; 4]>,
    handler: Option<HandlerId>,
    /// In a premise, where only rewrites apply.
    only_rewrites: bool,
    /// Whether anything but one value would be stuck.
    single: bool,
    span: Option<Term>,
    enclosing: Option<EnclosingId>,
    /// What pays for unfolding here.
    budget: budget::BudgetId,
    /// Whether an earlier rule of a strict funcon is likelier, so that little should be unfolded.
    is_cold: bool,
    inlining: Option<Rc<abstractions::Inlining>>,
}

/// What is taken on trust. Where that proves wrong, specialising starts again with less.
#[derive(Clone, Default, PartialEq)]
struct Assumptions {
    needs: Needs,
    /// The funcons whose functions gave sequences, though their signatures promise one value.
    sequences: HashSet<Symbol>,
    thunks_give_sequences: bool,
    is_currying_off: bool,
}

/// A funcon, with all that the specialiser asks about it.
struct Funcon {
    definition: Rc<Definition>,
    /// `None` if it needs general stepping.
    shape: Option<Shape>,
    kernel: Option<Kernel>,
}

struct Specialiser {
    out: Residual,
    assumed: Assumptions,
    /// What has been learnt. If it differs from `assumed`, this attempt is void.
    learnt: Assumptions,
    /// The function being written.
    function: FunctionId,
    /// `environment`, `given-value`, then the other contextual entities.
    contextual: Vec<Entity>,
    funcons: HashMap<Symbol, Option<Rc<Funcon>>>,
    abortive: HashMap<Entity, bool>,
    constants: HashMap<usize, Var>,
    strings: HashMap<Term, Var>,
    facts: Vec<Fact>,
    /// For each handler, whether a call can reach it, and the ways that reach it directly.
    caught: Vec<(bool, Exits)>,
    bodies: Vec<Option<Body>>,
    generic: HashMap<unfolding::Signature, FunctionId>,
    loops: HashMap<FunctionId, loops::Loop>,
    curried: abstractions::Curried,

    /// The abstractions that `recursive` bound.
    recursive: HashSet<Var>,
    /// How often each large term of the program has been specialised, and its shared function.
    copies: HashMap<usize, (u8, Option<FunctionId>)>,
    demand: Demand,
    budgets: Budgets,
}

/// A term larger than this is specialised at most `COPIES` times; further uses share one function.
const SMALL_TERM: usize = 40;
const COPIES: u8 = 4;

/// Specialises `term`, whose contextual entities are constants or else arrive with the call.
pub(super) fn specialise(
    term: &Term,
    entry: &super::Entry,
    needs: Needs,
    memory: usize,
) -> Result<(Residual, Needs), Limit> {
    let mut assumed = Assumptions { needs, ..Assumptions::default() };
    loop {
        let mut this = Specialiser::new(assumed, term, memory);
        this.start(term, entry);
        let needs = this.satisfy_demand();
        if this.budgets.is_out_of_memory() {
            return Err(Limit::Memory(memory));
        }
        if this.learnt == this.assumed {
            return Ok((this.out, needs));
        }
        assumed = this.learnt;
    }
}

impl Specialiser {
    fn new(assumed: Assumptions, term: &Term, memory: usize) -> Self {
        let first = ["environment", "given-value"].map(Entity::of_library);
        let others = registry()
            .entities()
            .filter(|e| e.kind() == EntityKind::Contextual && !first.contains(&Some(*e)));
        Self {
            out: Residual::default(),
            learnt: assumed.clone(),
            assumed,
            function: FunctionId(0),
            contextual: first.into_iter().flatten().chain(others).collect(),
            funcons: HashMap::new(),
            abortive: HashMap::new(),
            constants: HashMap::new(),
            strings: HashMap::new(),
            facts: Vec::new(),
            caught: Vec::new(),
            bodies: Vec::new(),
            generic: HashMap::new(),
            loops: HashMap::new(),
            curried: abstractions::Curried::default(),

            recursive: HashSet::new(),
            copies: HashMap::new(),
            demand: Demand::default(),
            budgets: Budgets::new(term.size(), memory),
        }
    }

    fn funcon(&mut self, symbol: Symbol) -> Option<Rc<Funcon>> {
        if let Some(known) = self.funcons.get(&symbol) {
            return known.clone();
        }
        let funcon = Definition::of(symbol).map(|definition| {
            let mut is_abortive =
                |e| *self.abortive.entry(e).or_insert_with(|| shape::is_abortive(e));
            let shape = Shape::of(&definition, &mut is_abortive);
            // The rules of a funcon are part of the program too.
            self.budgets.add_nodes(shape.as_ref().map_or(0, |shape| shape.size));
            Rc::new(Funcon { shape, kernel: Kernel::of(definition.decl), definition })
        });
        self.funcons.insert(symbol, funcon.clone());
        funcon
    }

    fn delay(&mut self, delayed: Delayed) -> DelayedId {
        DelayedId::push(&mut self.out.knowledge.delayed, delayed)
    }

    /// The arguments of `term`, none of them evaluated.
    fn arguments(&mut self, term: &Term, frame: Option<&Rc<Frame>>) -> Items {
        let mut items = Items::new();
        for arg in term.args() {
            match (arg.as_meta_variable(), frame) {
                (Some((index, _)), Some(frame)) => {
                    items.extend_from_slice(frame.bindings[index].as_deref().unwrap_or_default())
                }
                _ if arg.is_value() && !arg.may_hold_abstraction() => {
                    items.push(Item::One(self.constant(arg)))
                }
                _ => items.push(Item::Lazy(self.delay(Delayed::Term(arg.clone(), frame.cloned())))),
            }
        }
        items
    }

    /// Specialises a term of the program, or of a rule if there is a `frame`.
    fn eval(&mut self, term: &Term, frame: Option<&Rc<Frame>>, path: Path, cx: &Context) -> Exits {
        self.budgets.spend(cx.budget, 1);
        if self.curried.has_given_up(self.budgets.spent()) || self.budgets.is_out_of_memory() {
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
            let constant = self.constant(term);
            let exits = self.spread(path, constant);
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
                exits = self.join_alike(exits);
                for exit in &mut exits {
                    exit.items = smallvec![Item::One(self.data(exit.path, head, &exit.items))];
                }
                exits
            }
        })
    }

    /// Specialises a sequence of values and computations, from left to right.
    fn eval_items(&mut self, items: &[Item], path: Path, cx: &Context) -> Exits {
        if let [Item::Lazy(id)] = items {
            return self.force(*id, path, cx);
        }
        let exits = self.strict_arguments(None, items.into(), path, cx);
        self.deliver(exits, cx)
    }

    /// Specialises a computation that was put off.
    fn force(&mut self, id: DelayedId, path: Path, cx: &Context) -> Exits {
        match &self.out.knowledge.delayed[id] {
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
                    let (copies, _) = self.copies.entry(term.word()).or_default();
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
    fn inside(&mut self, head: Symbol, cx: &Context) -> Context {
        let enclosing = EnclosingId::push(&mut self.out.knowledge.enclosing, (head, cx.enclosing));
        Context { enclosing: Some(enclosing), ..cx.clone() }
    }

    /// Evaluates the strict arguments of `funcon`, or all of them if there is none.
    fn strict_arguments(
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
                self.join_alike(exits)
            } else {
                self.join(exits).into_iter().collect()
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
    fn delayed_size(&self, id: DelayedId) -> usize {
        let (mut size, mut pending) = (0, vec![id]);
        while let Some(id) = pending.pop().filter(|_| size <= 2 * SMALL_TERM) {
            let Delayed::Term(term, frame) = &self.out.knowledge.delayed[id] else {
                size += 1;
                continue;
            };
            size += term.size();
            super::knowledge::each_binding(term, frame.as_deref(), &mut |item| {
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
            args.push(Item::Lazy(self.delay(Delayed::Rest(all, end))));
        }
        args
    }

    /// The items that the last of `args` stands for, if it is the rest of a list.
    fn rest_of(&self, args: &[Item]) -> Option<(Rc<[Item]>, usize)> {
        let &Item::Lazy(last) = args.last()? else {
            return None;
        };
        let Delayed::Rest(all, start) = &self.out.knowledge.delayed[last] else {
            return None;
        };
        Some((Rc::clone(all), *start))
    }

    /// Specialises the application of a funcon.
    fn apply(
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
        for mut entry in self.bound_ways(entries, funcon.definition.native().is_some()) {
            entry.items = self.expand(entry.path, &entry.items);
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
