//! The functions of the specialised program: adding them, writing their bodies, and calling them.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::entities::{ENVIRONMENT, GIVEN};
use super::loops::Loop;
use super::rules::Application;
use super::unfolding::Signature;
use super::{Context, Exit, Exits, Funcon, Path, Specialiser};
use crate::machine::Entry;
use crate::machine::assumptions::Assumption;
use crate::machine::ir::{DelayedId, End, Function, FunctionId, OpKind, Var};
use crate::machine::knowledge::{Blame, Delayed, Item, Items, Unfolding};
use crate::rules::data::Repeat;
use crate::term::{Symbol, Term};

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

/// The functions of the specialised program, by what they were made for.
#[derive(Default)]
pub(super) struct Functions {
    /// For each that has not been specialised yet, what it is to do.
    pub(super) bodies: Vec<Option<Body>>,
    /// The funcons' own.
    pub(super) generic: HashMap<Signature, FunctionId>,
    pub(super) loops: HashMap<FunctionId, Loop>,
    /// How often each large term of the program has been specialised, and its shared function.
    pub(super) copies: HashMap<usize, (u8, Option<FunctionId>)>,
    /// The abstractions that `recursive` bound.
    pub(super) recursive: HashSet<Var>,
}

impl Specialiser {
    /// Adds a function, with a parameter for each of `singles`.
    pub(super) fn add_function(
        &mut self,
        singles: impl IntoIterator<Item = bool>,
        closure: Option<Var>,
    ) -> FunctionId {
        let id = FunctionId(self.code.out.functions.len() as u32);
        let caller = std::mem::replace(&mut self.code.function, id);
        let mut param = |is_single| {
            let var = self.code.fresh();
            self.code.info_mut(var).is_single = is_single;
            var
        };
        let (params, wanted) = (singles.into_iter().map(&mut param).collect(), param(true));
        self.code.function = caller;
        self.demand.wants.insert(wanted, id);
        self.functions.bodies.push(None);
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
        FunctionId::push(&mut self.code.out.functions, function)
    }

    /// Adds a function that may use the variables of the present one, and makes its closure.
    pub(super) fn add_closure(
        &mut self,
        singles: impl IntoIterator<Item = bool>,
        path: Path,
    ) -> (FunctionId, Var) {
        let closure = self.code.op(
            path,
            OpKind::Closure(FunctionId(self.code.out.functions.len() as u32)),
            &[],
            None,
        );
        (self.add_function(singles, Some(closure)), closure)
    }

    pub(super) fn start(&mut self, term: &Term, entry: &Entry) {
        let main = self.add_function([entry.has_given], None);
        let context = self
            .catalogue
            .contextual
            .iter()
            .map(|entity| entry.context.as_ref().map(|values| values[entity.index()].clone()));
        self.functions.bodies[main] = Some(Body::Main(term.clone(), context.collect()));
    }

    /// A context in which nothing surrounds the term.
    pub(super) fn outermost(&mut self, entities: SmallVec<[Var; 4]>) -> Context {
        let budget = self.budgets.open();
        Context {
            entities,
            handler: None,
            only_rewrites: false,
            catches_stuck: false,
            single: false,
            span: None,
            enclosing: None,
            budget,
            is_cold: false,
            inlining: None,
        }
    }

    pub(super) fn write_function(&mut self, id: FunctionId) {
        let Some(body) = self.functions.bodies[id].take() else {
            return;
        };
        self.code.function = id;
        let path = self.code.new_path(None);
        self.code.out.functions[id].entry = Some(path.block);
        let params = self.code.out.functions[id].params.clone();
        let exits = match body {
            Body::Main(term, constants) => {
                let cx = self.arriving(params[0], Some(&constants), false, path);
                self.eval(&term, None, path, &cx)
            }
            Body::Abstraction(var) => self.abstraction_body(var, params.first().copied(), path),
            Body::Uncurried(var) => self.uncurried_body(var, &params, path),
            Body::Thunk(delayed) => {
                let cx = self.arriving(params[0], None, true, path);
                let exits = match &self.code.out.knowledge.delayed[delayed] {
                    // Not by `force`, which may be what asked for this function.
                    Delayed::Term(term, frame) => {
                        self.eval(&term.clone(), frame.clone().as_ref(), path, &cx)
                    }
                    _ => self.force(delayed, path, &cx),
                };
                if !are_single(&exits) {
                    self.trust.refute(Assumption::ThunksGiveOne);
                }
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
                    self.trust.refute(Assumption::GivesOne(funcon.definition.symbol));
                }
                exits
            }
            Body::Mapping(mapped, cx) => self.mapping_body(mapped, &params, path, &cx),
        };
        let cx = self.outermost(SmallVec::new());
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, &cx);
        for exit in exits {
            let result = self.code.gather(exit.path, &exit.items);
            self.code.end(exit.path, End::Return(result, site));
        }
        self.code.out.functions[id].blocks_end = self.code.out.blocks.len() as u32;
    }

    /// The context of a function that is called through a closure, or of the term itself.
    pub(super) fn arriving(
        &mut self,
        given: Var,
        constants: Option<&[Option<Term>]>,
        is_thunk: bool,
        path: Path,
    ) -> Context {
        let slots = 0..self.catalogue.contextual.len();
        let value = |slot: usize| match constants.and_then(|constants| constants[slot].as_ref()) {
            Some(_) if slot == GIVEN && self.code.info(given).is_single => given,
            Some(constant) => self.code.constant(constant),
            None if slot == GIVEN => given,
            None => {
                let var = self.code.op(
                    path,
                    OpKind::GetContext(self.catalogue.contextual[slot]),
                    &[],
                    None,
                );
                self.code.info_mut(var).is_single = slot == ENVIRONMENT;
                let flag = self.passing(slot, is_thunk);
                self.require(var, flag);
                var
            }
        };
        let entities = slots.map(value).collect();
        self.outermost(entities)
    }

    pub(super) fn gives_one(&self, funcon: &Funcon) -> bool {
        funcon.definition.decl.result == Repeat::One
            && self.trust.holds(Assumption::GivesOne(funcon.definition.symbol))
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
        let result =
            self.code.op(path, OpKind::Call { callee, single: cx.single }, args, Some(site));
        self.code.info_mut(result).is_single = gives_one || cx.single;
        self.code.spread(path, result)
    }

    /// Hands the contextual entities, but for the given value, to the closure that is called next.
    pub(super) fn pass_context(&mut self, is_thunk: bool, path: Path, cx: &Context) {
        for slot in (0..self.catalogue.contextual.len()).filter(|&slot| slot != GIVEN) {
            let sent = self.code.op(
                path,
                OpKind::SetContext(self.catalogue.contextual[slot]),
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
            let items = smallvec::smallvec![Item::Lazy(self.code.delay(Delayed::Thunk(thunk)))];
            return self.step(Symbol::SEQUENCE, &Exit { path, items }, cx);
        }
        self.pass_context(true, path, cx);
        self.call(
            callee,
            &[thunk, cx.entities[GIVEN]],
            self.trust.holds(Assumption::ThunksGiveOne),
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
        let function = self.functions.copies[&term.word()].1.unwrap_or_else(|| {
            let function = self.add_function([false], None);
            self.functions.bodies[function] = Some(Body::Thunk(id));
            function
        });
        self.functions.copies.insert(term.word(), (super::terms::COPIES, Some(function)));
        let none = self.code.constant(&Term::NONE);
        self.call_thunk(none, Some(function), path, cx)
    }

    pub(super) fn thunk(&mut self, id: DelayedId, path: Path) -> Var {
        if let Delayed::Thunk(thunk) = self.code.out.knowledge.delayed[id] {
            return thunk;
        }
        let (function, closure) = self.add_closure([false], path);
        self.functions.bodies[function] = Some(Body::Thunk(id));
        self.describe(closure, function, id, None)
    }
}

fn are_single(exits: &[Exit]) -> bool {
    exits.iter().all(|exit| matches!(*exit.items, [Item::One(_)]))
}
