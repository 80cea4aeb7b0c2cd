//! When an application is unfolded, and the functions that stand in where it is not.
//!
//! A recursion is unfolded while what is known of its arguments shrinks, and while the term it
//! came from has work left. Otherwise the funcon gets a function of its own, shared by all its
//! uses. A loop gets a local function, in which its computations and its environment stay known.

use std::rc::Rc;

use smallvec::SmallVec;

use super::rules::Application;
use super::{Context, Exit, Exits, Funcon, Path, Specialiser};
use crate::machine::Entry;
use crate::machine::ir::{DelayedId, End, Function, FunctionId, OpKind, Var};
use crate::machine::knowledge::{Blame, Delayed, Item, Items, Known, Unfolding};
use crate::rules::data::Repeat;
use crate::rules::{Definition, Entity};
use crate::term::{Symbol, Term};

/// The slots of the environment and of the given value among the contextual entities.
pub(super) const ENVIRONMENT: usize = 0;
pub(super) const GIVEN: usize = 1;

/// A funcon is called if the rules that its arguments leave open are larger than this.
const LARGE_RULES: usize = 60;
const COLD_RULES: usize = 12;
/// A recursion on constants is followed this often though they do not shrink.
const STALLS: u8 = 3;
/// Past these, a funcon that makes ever new shapes of application is left to the stepper.
const MOST_ARGUMENTS: usize = 64;
const MOST_FUNCTIONS: usize = 4096;

/// What a function that has not been specialised yet is to do.
pub(super) enum Body {
    Main(Term, Vec<Option<Term>>),
    Abstraction(Var),
    /// A computation whose contextual entities all arrive with the call.
    Thunk(DelayedId),
    /// Gives a curried function all its arguments at once.
    Uncurried(Var),
    /// Tries the rules of a funcon.
    Rules(Rc<Funcon>, Items, Context, Rc<Unfolding>),
    /// The loop of `left-to-right-map`.
    Mapping(DelayedId, Context),
}

/// Picks one of a funcon's own functions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    funcon: Symbol,
    kinds: Vec<std::mem::Discriminant<Item>>,
    /// For each contextual entity, whether it is known to be one value.
    singles: SmallVec<[bool; 4]>,
    only_rewrites: bool,
}

/// What a call of a loop's function must have in common with the first.
pub(super) struct Loop {
    signature: Signature,
    invariants: Items,
    environment: Var,
}

impl Specialiser {
    pub(super) fn slot(&self, entity: Entity) -> usize {
        self.contextual
            .iter()
            .position(|&other| other == entity)
            .unwrap_or(0)
    }

    pub(super) fn context_value(&mut self, entity: Entity, cx: &Context) -> Var {
        let value = cx.entities[self.slot(entity)];
        self.curried.reads(value);
        // Code that relies on there being a given value needs it, even if it then ignores it.
        if self.slot(entity) == GIVEN && matches!(self.info(value).known, Known::Nothing) {
            self.need(value);
        }
        value
    }

    /// Adds a function, with a parameter for each of `singles`.
    pub(super) fn add_function(
        &mut self,
        singles: impl IntoIterator<Item = bool>,
        closure: Option<Var>,
    ) -> FunctionId {
        let id = FunctionId(self.out.functions.len() as u32);
        let caller = std::mem::replace(&mut self.function, id);
        let mut param = |is_single| {
            let var = self.fresh();
            self.info_mut(var).is_single = is_single;
            var
        };
        let (params, wanted) = (singles.into_iter().map(&mut param).collect(), param(true));
        self.function = caller;
        self.demand.wants.insert(wanted, id);
        self.bodies.push(None);
        let function = Function {
            entry: None,
            blocks_end: 0,
            closure,
            owner: id,
            params,
            wanted,
            expects_given: false,
            without_given: None,
        };
        FunctionId::push(&mut self.out.functions, function)
    }

    /// Adds a function that may use the variables of the present one, and makes its closure.
    pub(super) fn add_closure(
        &mut self,
        singles: impl IntoIterator<Item = bool>,
        path: Path,
    ) -> (FunctionId, Var) {
        let closure = self.op(
            path,
            OpKind::Closure(FunctionId(self.out.functions.len() as u32)),
            &[],
            None,
        );
        (self.add_function(singles, Some(closure)), closure)
    }

    pub(super) fn start(&mut self, term: &Term, entry: &Entry) {
        let main = self.add_function([entry.has_given], None);
        let context = self.contextual.iter().map(|entity| {
            entry
                .context
                .as_ref()
                .map(|values| values[entity.index()].clone())
        });
        self.bodies[main] = Some(Body::Main(term.clone(), context.collect()));
    }

    /// A context in which nothing surrounds the term.
    pub(super) fn outermost(&mut self, entities: SmallVec<[Var; 4]>) -> Context {
        let budget = self.budgets.open();
        Context {
            entities,
            handler: None,
            only_rewrites: false,
            single: false,
            span: None,
            enclosing: None,
            budget,
            is_cold: false,
            inlining: None,
        }
    }

    pub(super) fn write_function(&mut self, id: FunctionId) {
        let Some(body) = self.bodies[id].take() else {
            return;
        };
        self.function = id;
        let path = self.new_path(None);
        self.out.functions[id].entry = Some(path.block);
        let params = self.out.functions[id].params.clone();
        let exits = match body {
            Body::Main(term, constants) => {
                let cx = self.arriving(params[0], Some(&constants), false, path);
                self.eval(&term, None, path, &cx)
            }
            Body::Abstraction(var) => self.abstraction_body(var, params.first().copied(), path),
            Body::Uncurried(var) => self.uncurried_body(var, &params, path),
            Body::Thunk(delayed) => {
                let cx = self.arriving(params[0], None, true, path);
                let exits = match &self.out.knowledge.delayed[delayed] {
                    // Not by `force`, which may be what asked for this function.
                    Delayed::Term(term, frame) => {
                        self.eval(&term.clone(), frame.clone().as_ref(), path, &cx)
                    }
                    _ => self.force(delayed, path, &cx),
                };
                self.learnt.thunks_give_sequences |= !are_single(&exits);
                exits
            }
            Body::Rules(funcon, args, mut cx, history) => {
                cx.budget = self.budgets.open();
                let app = Application {
                    funcon: &funcon,
                    history: Some(&history),
                    is_unfolded: false,
                    cx: &cx,
                };
                let exits = self.dispatch(app, vec![Exit { path, items: args }]);
                if self.gives_one(&funcon) && !are_single(&exits) {
                    self.learnt.sequences.insert(funcon.definition.symbol);
                }
                exits
            }
            Body::Mapping(mapped, cx) => self.mapping_body(mapped, &params, path, &cx),
        };
        let cx = self.outermost(SmallVec::new());
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, &cx);
        for exit in exits {
            let result = self.gather(exit.path, &exit.items);
            self.end(exit.path, End::Return(result, site));
        }
        self.out.functions[id].blocks_end = self.out.blocks.len() as u32;
    }

    /// The context of a function that is called through a closure, or of the term itself.
    pub(super) fn arriving(
        &mut self,
        given: Var,
        constants: Option<&[Option<Term>]>,
        is_thunk: bool,
        path: Path,
    ) -> Context {
        let slots = 0..self.contextual.len();
        let value = |slot: usize| match constants.and_then(|constants| constants[slot].as_ref()) {
            Some(_) if slot == GIVEN && self.info(given).is_single => given,
            Some(constant) => self.constant(constant),
            None if slot == GIVEN => given,
            None => {
                let var = self.op(path, OpKind::GetContext(self.contextual[slot]), &[], None);
                self.info_mut(var).is_single = slot == ENVIRONMENT;
                let flag = self.passing(slot, is_thunk);
                self.require(var, flag);
                var
            }
        };
        let entities = slots.map(value).collect();
        self.outermost(entities)
    }

    fn gives_one(&self, funcon: &Funcon) -> bool {
        funcon.definition.decl.result == Repeat::One
            && !self.assumed.sequences.contains(&funcon.definition.symbol)
    }

    /// Writes a call. `gives_one` says that the callee is known to give one value.
    pub(super) fn call(
        &mut self,
        callee: Option<FunctionId>,
        args: &[Var],
        gives_one: bool,
        path: Path,
        cx: &Context,
    ) -> Exits {
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), true, cx);
        let result = self.op(
            path,
            OpKind::Call {
                callee,
                single: cx.single,
            },
            args,
            Some(site),
        );
        self.info_mut(result).is_single = gives_one || cx.single;
        self.spread(path, result)
    }

    /// Hands the contextual entities, but for the given value, to the closure that is called next.
    pub(super) fn pass_context(&mut self, is_thunk: bool, path: Path, cx: &Context) {
        for slot in (0..self.contextual.len()).filter(|&slot| slot != GIVEN) {
            let sent = self.op(
                path,
                OpKind::SetContext(self.contextual[slot]),
                &[cx.entities[slot]],
                None,
            );
            let flag = self.passing(slot, is_thunk);
            self.require(flag, sent);
        }
    }

    pub(super) fn call_thunk(
        &mut self,
        thunk: Var,
        callee: Option<FunctionId>,
        path: Path,
        cx: &Context,
    ) -> Exits {
        if cx.only_rewrites {
            let items = smallvec::smallvec![Item::Lazy(self.delay(Delayed::Thunk(thunk)))];
            return self.step(Symbol::SEQUENCE, &Exit { path, items }, cx);
        }
        self.pass_context(true, path, cx);
        self.call(
            callee,
            &[thunk, cx.entities[GIVEN]],
            !self.assumed.thunks_give_sequences,
            path,
            cx,
        )
    }

    /// Calls the one function that all further uses of a term of the program share.
    pub(super) fn call_shared(
        &mut self,
        term: &Term,
        id: DelayedId,
        path: Path,
        cx: &Context,
    ) -> Exits {
        let function = self.copies[&term.word()].1.unwrap_or_else(|| {
            let function = self.add_function([false], None);
            self.bodies[function] = Some(Body::Thunk(id));
            function
        });
        self.copies
            .insert(term.word(), (super::COPIES, Some(function)));
        let none = self.constant(&Term::NONE);
        self.call_thunk(none, Some(function), path, cx)
    }

    fn thunk(&mut self, id: DelayedId, path: Path) -> Var {
        if let Delayed::Thunk(thunk) = self.out.knowledge.delayed[id] {
            return thunk;
        }
        let (function, closure) = self.add_closure([false], path);
        self.bodies[function] = Some(Body::Thunk(id));
        self.describe(closure, function, id, None)
    }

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
        let Some(shape) = funcon
            .shape
            .as_ref()
            .filter(|_| !entries.iter().any(is_askew))
        else {
            return entries
                .iter()
                .flat_map(|entry| self.step(symbol, entry, cx))
                .collect();
        };
        let weight = |entry: &Exit| {
            let hidden = self
                .rest_of(&entry.items)
                .map_or(0, |(all, start)| all.len() - start - 1);
            let known = if shape.walks {
                0
            } else {
                self.weight(&entry.items)
            };
            known.saturating_add((entry.items.len() + hidden) as u32)
        };
        let weight = entries.iter().map(weight).max().unwrap_or(0);
        let earlier = std::iter::successors(history, |unfolding| unfolding.outer.as_ref())
            .find(|u| u.funcon == symbol);
        // A funcon with a shortcut or a congruence has small rules, and must not become a call:
        // that would lose the environment, and every tail call inside it.
        let is_basic =
            definition.decl.is_in_library() && earlier.is_none() && shape.size <= LARGE_RULES;
        if earlier.is_none() {
            self.budgets.allow_for(cx.budget, weight);
        }
        let is_first_with_computations =
            earlier.is_none() && !definition.is_strict() && !self.budgets.is_exhausted();
        let has_time = is_basic || is_first_with_computations || self.budgets.can_pay(cx.budget);
        let stalls = earlier.map_or(0, |earlier| {
            earlier.stalls + u8::from(weight >= earlier.weight)
        });
        let is_constant = |entry: &Exit| {
            entry.items.iter().all(|item| {
                item.var()
                    .is_some_and(|var| self.constant_of(var).is_some())
            })
        };
        let is_worthwhile = match earlier {
            Some(earlier) => {
                weight < earlier.weight || stalls <= STALLS && entries.iter().all(is_constant)
            }
            None if is_basic || !definition.is_strict() => true,
            None => entries
                .iter()
                .any(|entry| self.is_worth_unfolding(definition, &entry.items, cx)),
        };
        let is_stuck = |entry: &Exit| {
            definition
                .rules
                .iter()
                .all(|rule| self.is_refuted(rule, &entry.items))
        };
        if shape.invariant.is_none() && has_time && is_worthwhile || entries.iter().all(is_stuck) {
            let history = Rc::new(Unfolding {
                funcon: symbol,
                weight,
                stalls,
                looping: None,
                outer: earlier
                    .map_or(history, |earlier| earlier.outer.as_ref())
                    .cloned(),
            });
            return self.dispatch(
                Application {
                    funcon,
                    history: Some(&history),
                    is_unfolded: true,
                    cx,
                },
                entries,
            );
        }
        let mut exits = Exits::new();
        for entry in self.join_alike(entries) {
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

    /// Whether the arguments of a strict funcon have a known structure, or leave few of its rules.
    fn is_worth_unfolding(&self, funcon: &Definition, args: &[Item], cx: &Context) -> bool {
        let known = || {
            args.iter()
                .filter_map(|item| item.var())
                .map(|var| &self.info(var).known)
        };
        let is_structured = |known: &Known| {
            matches!(
                known,
                Known::Data(..) | Known::Map(_) | Known::Abstraction(_)
            )
        };
        if known().any(is_structured) || known().all(|known| matches!(known, Known::Constant(_))) {
            return true;
        }
        let left = funcon
            .rules
            .iter()
            .filter(|rule| !self.is_refuted(rule, args));
        let is_cold = cx.is_cold && !funcon.decl.is_in_library();
        left.map(|rule| 2 + rule.target.size()).sum::<usize>()
            <= if is_cold { COLD_RULES } else { LARGE_RULES }
    }

    /// The arguments as a function takes them: those of a strict variadic parameter in one holder.
    fn packed(&mut self, funcon: &Funcon, entry: &Exit) -> Items {
        let params = funcon.definition.decl.params;
        let fixed = params
            .iter()
            .take_while(|param| param.repeat == Repeat::One)
            .count();
        let is_many = |item: &Item| matches!(item, Item::Many(_));
        let start = entry
            .items
            .iter()
            .position(is_many)
            .unwrap_or(entry.items.len())
            .min(fixed);
        let mut items: Items = entry.items[..start].into();
        let rest = &entry.items[start..];
        let is_open_ended =
            fixed < params.len() && params[fixed..].iter().all(|param| param.computes.is_none());
        if rest.iter().all(|item| item.var().is_some())
            && (is_open_ended || rest.iter().any(is_many))
        {
            items.push(Item::Many(self.hold(entry.path, rest)));
        } else {
            items.extend_from_slice(rest);
        }
        items
    }

    fn signature(&self, funcon: &Funcon, args: &[Item], cx: &Context) -> Signature {
        Signature {
            funcon: funcon.definition.symbol,
            kinds: args.iter().map(std::mem::discriminant).collect(),
            singles: cx
                .entities
                .iter()
                .map(|&var| self.info(var).is_single)
                .collect(),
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
                let exits = self.force(
                    id,
                    entry.path,
                    &Context {
                        single: true,
                        ..cx.clone()
                    },
                );
                let Some(value) = self.join(exits) else {
                    return Exits::new();
                };
                (entry.path, entry.items[index]) = (value.path, value.items[0]);
            }
        }
        let args = self.packed(funcon, &entry);
        let mut signature = self.signature(funcon, &args, cx);
        signature
            .singles
            .iter_mut()
            .skip(GIVEN + 1)
            .for_each(|is_single| *is_single = false);
        if std::env::var_os("DUMP").is_some() {
            eprintln!(
                "CALL {:?} {:?} {:?} {:?}",
                signature.funcon,
                std::iter::successors(cx.enclosing, |&e| self.out.knowledge.enclosing[e].1)
                    .map(|e| self.out.knowledge.enclosing[e].0)
                    .take(4)
                    .collect::<Vec<_>>(),
                self.budgets.can_pay(cx.budget),
                args.iter()
                    .map(|i| i.var().map(|v| self.info(v).weight))
                    .collect::<Vec<_>>()
            );
        } // DUMP
        let function = match self.generic.get(&signature) {
            Some(&function) => function,
            None if args.len() > MOST_ARGUMENTS || self.generic.len() > MOST_FUNCTIONS => {
                return self.step(funcon.definition.symbol, &entry, cx);
            }
            None => self.add_generic(funcon, &args, signature),
        };
        let mut operands = vec![self.constant(&Term::NONE)];
        for item in args {
            operands.push(match item {
                Item::One(var) | Item::Many(var) => var,
                Item::Lazy(id) => self.thunk(id, entry.path),
            });
        }
        operands.extend(&cx.entities);
        self.call(
            Some(function),
            &operands,
            self.gives_one(funcon),
            entry.path,
            cx,
        )
    }

    fn add_generic(
        &mut self,
        funcon: &Rc<Funcon>,
        args: &[Item],
        signature: Signature,
    ) -> FunctionId {
        let function = self.add_function(
            args.iter()
                .map(|_| true)
                .chain(signature.singles.iter().copied()),
            None,
        );
        let params = self.out.functions[function].params.clone();
        let param = |(item, &var): (&Item, &Var)| match item {
            Item::One(_) => Item::One(var),
            Item::Many(_) => Item::Many(var),
            Item::Lazy(_) => Item::Lazy(self.delay(Delayed::Thunk(var))),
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
        self.bodies[function] = Some(Body::Rules(Rc::clone(funcon), args, cx, history));
        self.generic.insert(signature, function);
        function
    }

    /// The arguments of a loop that stay, and those that change from turn to turn.
    fn divide(
        &mut self,
        funcon: &Funcon,
        invariant: &[bool],
        entry: &Exit,
    ) -> Option<(Items, Items, Items)> {
        let args = self.packed(funcon, entry);
        let stays = |index: usize| invariant.get(index) == Some(&true);
        let part = |wanted: bool| {
            (0..)
                .zip(&args)
                .filter(|(i, _)| stays(*i) == wanted)
                .map(|(_, &item)| item)
                .collect::<Items>()
        };
        let (invariants, changing) = (part(true), part(false));
        let is_aligned = invariants.iter().all(|item| !matches!(item, Item::Many(_)))
            && changing.iter().all(|item| item.var().is_some());
        is_aligned.then_some((args, invariants, changing))
    }

    fn start_loop(
        &mut self,
        funcon: &Rc<Funcon>,
        invariant: &[bool],
        entry: &Exit,
        history: Option<&Rc<Unfolding>>,
        cx: &Context,
    ) -> Option<Exits> {
        let (args, invariants, changing) = self.divide(funcon, invariant, entry)?;
        let signature = self.signature(funcon, &args, cx);
        let singles = changing
            .iter()
            .map(|_| true)
            .chain(signature.singles[GIVEN..].iter().copied());
        let (function, _) = self.add_closure(singles, entry.path);
        let mut params = self.out.functions[function].params.clone().into_iter();
        let param = |(index, &item): (usize, &Item)| match item {
            _ if invariant.get(index) == Some(&true) => Some(item),
            Item::Many(_) => params.next().map(Item::Many),
            _ => params.next().map(Item::One),
        };
        let args = args.iter().enumerate().filter_map(param).collect();
        let environment = cx.entities[ENVIRONMENT];
        let entities = std::iter::once(environment).chain(params).collect();
        let inner = Context {
            entities,
            handler: None,
            single: false,
            ..cx.clone()
        };
        let history = Rc::new(Unfolding {
            funcon: signature.funcon,
            weight: 0,
            stalls: STALLS,
            looping: Some(function),
            outer: history.cloned(),
        });
        self.bodies[function] = Some(Body::Rules(Rc::clone(funcon), args, inner, history));
        self.loops.insert(
            function,
            Loop {
                signature,
                invariants,
                environment,
            },
        );
        self.call_loop(funcon, function, invariant, entry, cx)
    }

    fn call_loop(
        &mut self,
        funcon: &Funcon,
        function: FunctionId,
        invariant: &[bool],
        entry: &Exit,
        cx: &Context,
    ) -> Option<Exits> {
        let (args, invariants, changing) = self.divide(funcon, invariant, entry)?;
        let (signature, first) = (self.signature(funcon, &args, cx), &self.loops[&function]);
        let fits = signature.kinds == first.signature.kinds
            && signature.only_rewrites == first.signature.only_rewrites
            && signature
                .singles
                .iter()
                .zip(&first.signature.singles)
                .all(|(now, promised)| now >= promised)
            && invariants == first.invariants
            && cx.entities[ENVIRONMENT] == first.environment;
        let closure = self.out.functions[function].closure.filter(|_| fits)?;
        let changing = changing.iter().filter_map(|item| item.var());
        let operands: Vec<Var> = std::iter::once(closure)
            .chain(changing)
            .chain(cx.entities[GIVEN..].iter().copied())
            .collect();
        Some(self.call(
            Some(function),
            &operands,
            self.gives_one(funcon),
            entry.path,
            cx,
        ))
    }
}

fn are_single(exits: &[Exit]) -> bool {
    exits
        .iter()
        .all(|exit| matches!(*exit.items, [Item::One(_)]))
}
