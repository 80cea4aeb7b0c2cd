//! Whether an application is unfolded or called.
//!
//! A recursion is unfolded while what is known of its arguments shrinks, and while the term it
//! came from has work left. Otherwise the funcon gets a function of its own, shared by all its
//! uses.

use std::rc::Rc;

use smallvec::SmallVec;

use super::entities::GIVEN;
use super::functions::Body;
use super::kernel::Kernel;
use super::rules::Application;
use super::{Context, Exit, Exits, Funcon, Specialiser};
use crate::machine::ir::{FunctionId, Var};
use crate::machine::knowledge::{Delayed, Item, Items, Known, Unfolding};
use crate::machine::shape::Shape;
use crate::rules::Definition;
use crate::rules::data::Repeat;
use crate::term::{Symbol, Term};

/// A funcon is called if the rules that its arguments leave open are larger than this.
const LARGE_RULES: usize = 60;
/// The same, in the target of a rule that is seldom reached.
const COLD_RULES: usize = 12;
/// How many funcons deep a loop is looked for.
const LOOKAHEAD: usize = 1;
/// A recursion on constants is followed this often though they do not shrink.
pub(super) const STALLS: u8 = 3;
/// Each turn of a recursion copies its arguments, so one over more than these is not unfolded.
const WIDEST: usize = 600;
/// Past these, a funcon that makes ever new shapes of application is left to the stepper.
const MOST_ARGUMENTS: usize = 64;
const MOST_FUNCTIONS: usize = 4096;

/// Picks one of a funcon's own functions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub(super) funcon: Symbol,
    pub(super) kinds: Vec<std::mem::Discriminant<Item>>,
    /// For each contextual entity, whether it is known to be one value.
    pub(super) singles: SmallVec<[bool; 4]>,
    pub(super) only_rewrites: bool,
}

fn is_constant(known: &Known) -> bool {
    matches!(known, Known::Constant(_))
}

fn is_unknown(known: &Known) -> bool {
    matches!(known, Known::Nothing)
}

impl Specialiser {
    pub(super) fn unfold_or_call(
        &mut self,
        funcon: &Rc<Funcon>,
        entries: Exits,
        history: Option<&Rc<Unfolding>>,
        cx: &Context,
    ) -> Exits {
        let (definition, symbol) = (&funcon.definition, funcon.definition.symbol);
        // A holder at a computation parameter, or before one, leaves the positions open.
        let is_askew = |entry: &Exit| {
            let mode = |index| definition.mode(index, entry.items.len());
            (0..).zip(&entry.items).any(|(i, item)| {
                matches!(item, Item::Many(_)) && !(mode(i).strict && mode(i).splices)
            })
        };
        let Some(shape) = funcon.shape.as_ref().filter(|_| !entries.iter().any(is_askew)) else {
            return entries.iter().flat_map(|entry| self.step(symbol, entry, cx)).collect();
        };
        let weight =
            entries.iter().map(|entry| self.measure(&entry.items, shape)).max().unwrap_or(0);
        let earlier = std::iter::successors(history, |unfolding| unfolding.outer.as_ref())
            .find(|u| u.funcon == symbol);
        let stalls =
            earlier.map_or(0, |earlier| earlier.stalls + u8::from(weight >= earlier.weight));
        // The library's small funcons are what scopes and branches are made of. As calls they
        // would lose the environment, so they are unfolded whatever the budget.
        let is_basic = definition.decl.is_in_library() && shape.size <= LARGE_RULES;
        let has_time = match earlier {
            Some(_) => self.budgets.can_pay(cx.budget),
            None => {
                self.budgets.allow_for(cx.budget, weight);
                is_basic
                    || self.budgets.can_pay(cx.budget)
                    || !definition.is_strict() && !self.budgets.is_exhausted()
            }
        };
        let mut args = entries.iter().map(|entry| &entry.items[..]);
        let is_worthwhile = match earlier {
            Some(_) if definition.is_strict() && args.clone().any(|args| self.is_wide(args)) => {
                false
            }
            Some(earlier) => {
                weight < earlier.weight
                    || stalls <= STALLS && args.all(|args| self.are_all(args, is_constant))
            }
            None if !definition.is_strict() => true,
            None if is_basic => {
                !(args.all(|args| self.are_all(args, is_unknown))
                    && self.starts_a_loop(funcon, LOOKAHEAD))
            }
            None => args.any(|args| self.is_worth_unfolding(definition, args, cx)),
        };
        let is_stuck =
            |entry: &Exit| definition.rules.iter().all(|rule| self.is_refuted(rule, &entry.items));
        if shape.invariant.is_none() && has_time && is_worthwhile || entries.iter().all(is_stuck) {
            let history = Rc::new(Unfolding {
                funcon: symbol,
                weight,
                stalls,
                looping: None,
                outer: earlier.map_or(history, |earlier| earlier.outer.as_ref()).cloned(),
            });
            return self.dispatch(
                Application { funcon, history: Some(&history), is_unfolded: true, cx },
                entries,
            );
        }
        let mut exits = Exits::new();
        for entry in self.code.join_alike(entries) {
            let looped = match (&shape.invariant, earlier) {
                (Some(invariant), None) if has_time => {
                    self.start_loop(funcon, invariant, &entry, history, cx)
                }
                (Some(invariant), Some(earlier)) => earlier
                    .looping
                    .map(|function| (function, invariant))
                    .and_then(|(function, invariant)| {
                        self.call_loop(funcon, function, invariant, &entry, cx)
                    }),
                _ => None,
            };
            exits.extend(looped.unwrap_or_else(|| self.call_generic(funcon, entry, cx)));
        }
        exits
    }

    /// What must fall for a recursion to be unfolded.
    fn measure(&self, args: &[Item], shape: &Shape) -> u32 {
        let hidden = self.rest_of(args).map_or(0, |(all, start)| all.len() - start - 1);
        let known = if shape.walks { 0 } else { self.code.weight(args) };
        known.saturating_add((args.len() + hidden) as u32)
    }

    fn is_wide(&self, args: &[Item]) -> bool {
        let width = |item: &Item| match item.var().map(|var| &self.code.info(var).known) {
            Some(Known::Data(_, parts)) => 1 + parts.len(),
            Some(Known::Constant(value)) => 1 + value.arity(),
            _ => 1,
        };
        args.iter().map(width).sum::<usize>() > WIDEST
    }

    fn are_all(&self, args: &[Item], holds: fn(&Known) -> bool) -> bool {
        args.iter().all(|item| item.var().is_some_and(|var| holds(&self.code.info(var).known)))
    }

    /// Whether a funcon's first rule maps over a sequence, itself or through `depth` other funcons.
    /// With nothing known, each unfolding of it would write that loop again.
    fn starts_a_loop(&mut self, funcon: &Funcon, depth: usize) -> bool {
        let mut pending = Vec::from_iter(funcon.definition.rules.first().map(|rule| &rule.target));
        while let Some(term) = pending.pop() {
            let inner = (term.head().is_funcon() && term.as_meta_variable().is_none())
                .then(|| self.funcon(term.head()))
                .flatten();
            let loops = |inner: Rc<Funcon>| match inner.kernel {
                Some(kernel) => kernel == Kernel::Mapping,
                None => depth > 0 && self.starts_a_loop(&inner, depth - 1),
            };
            if inner.is_some_and(loops) {
                return true;
            }
            pending.extend(term.args().filter(|arg| !arg.is_evaluated()));
        }
        false
    }

    /// Whether the arguments of a strict funcon have a known structure, or leave few of its rules.
    fn is_worth_unfolding(&self, funcon: &Definition, args: &[Item], cx: &Context) -> bool {
        let known =
            || args.iter().filter_map(|item| item.var()).map(|var| &self.code.info(var).known);
        let is_structured = |known: &Known| {
            matches!(known, Known::Data(..) | Known::Map(_) | Known::Abstraction(_))
        };
        if known().any(is_structured) || known().all(is_constant) {
            return true;
        }
        let left = funcon.rules.iter().filter(|rule| !self.is_refuted(rule, args));
        let is_cold = cx.is_cold && !funcon.decl.is_in_library();
        left.map(|rule| 2 + rule.target.size()).sum::<usize>()
            <= if is_cold { COLD_RULES } else { LARGE_RULES }
    }

    /// The arguments as a function takes them: those of a strict variadic parameter in one holder.
    pub(super) fn packed(&mut self, funcon: &Funcon, entry: &Exit) -> Items {
        let params = funcon.definition.decl.params;
        let fixed = params.iter().take_while(|param| param.repeat == Repeat::One).count();
        let is_many = |item: &Item| matches!(item, Item::Many(_));
        let start = entry.items.iter().position(is_many).unwrap_or(entry.items.len()).min(fixed);
        let mut items: Items = entry.items[..start].into();
        let rest = &entry.items[start..];
        let is_open_ended =
            fixed < params.len() && params[fixed..].iter().all(|param| param.computes.is_none());
        if rest.iter().all(|item| item.var().is_some())
            && (is_open_ended || rest.iter().any(is_many))
        {
            items.push(Item::Many(self.code.hold(entry.path, rest)));
        } else {
            items.extend_from_slice(rest);
        }
        items
    }

    pub(super) fn signature(&self, funcon: &Funcon, args: &[Item], cx: &Context) -> Signature {
        Signature {
            funcon: funcon.definition.symbol,
            kinds: args.iter().map(std::mem::discriminant).collect(),
            singles: cx.entities.iter().map(|&var| self.code.info(var).is_single).collect(),
            only_rewrites: cx.only_rewrites,
        }
    }

    fn call_generic(&mut self, funcon: &Rc<Funcon>, mut entry: Exit, cx: &Context) -> Exits {
        if self.rest_of(&entry.items).is_some() {
            return self.step(funcon.definition.symbol, &entry, cx);
        }
        // Which computations are values already can decide between rules, so it is in the signature.
        for index in 0..entry.items.len() {
            if let Item::Lazy(id) = entry.items[index]
                && self.is_written_value(id)
            {
                let exits = self.force(id, entry.path, &Context { single: true, ..cx.clone() });
                let Some(value) = self.code.join(exits) else {
                    return Exits::new();
                };
                (entry.path, entry.items[index]) = (value.path, value.items[0]);
            }
        }
        let args = self.packed(funcon, &entry);
        let mut signature = self.signature(funcon, &args, cx);
        signature.singles.iter_mut().skip(GIVEN + 1).for_each(|is_single| *is_single = false);
        let function = match self.functions.generic.get(&signature) {
            Some(&function) => function,
            None if args.len() > MOST_ARGUMENTS
                || self.functions.generic.len() > MOST_FUNCTIONS =>
            {
                return self.step(funcon.definition.symbol, &entry, cx);
            }
            None => self.add_generic(funcon, &args, signature),
        };
        let mut operands = vec![self.code.constant(&Term::NONE)];
        for item in args {
            operands.push(match item {
                Item::One(var) | Item::Many(var) => var,
                Item::Lazy(id) => self.thunk(id, entry.path),
            });
        }
        operands.extend(&cx.entities);
        self.call(Some(function), &operands, self.gives_one(funcon), entry.path, cx)
    }

    fn add_generic(
        &mut self,
        funcon: &Rc<Funcon>,
        args: &[Item],
        signature: Signature,
    ) -> FunctionId {
        let function = self
            .add_function(args.iter().map(|_| true).chain(signature.singles.iter().copied()), None);
        let params = self.code.out.functions[function].params.clone();
        let param = |(item, &var): (&Item, &Var)| match item {
            Item::One(_) => Item::One(var),
            Item::Many(_) => Item::Many(var),
            Item::Lazy(_) => Item::Lazy(self.code.delay(Delayed::Thunk(var))),
        };
        let args: Items = args.iter().zip(&params).map(param).collect();
        let cx = Context {
            only_rewrites: signature.only_rewrites,
            ..self.outermost(params[args.len()..].into())
        };
        let history = Rc::new(Unfolding {
            funcon: signature.funcon,
            weight: 0,
            stalls: STALLS,
            looping: None,
            outer: None,
        });
        self.functions.bodies[function] = Some(Body::Rules(Rc::clone(funcon), args, cx, history));
        self.functions.generic.insert(signature, function);
        function
    }
}
