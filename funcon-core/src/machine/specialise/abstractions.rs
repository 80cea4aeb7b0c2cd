//! Abstractions: inlined where they are known and that copies little, and closures otherwise.
//!
//! A known function that takes an argument only to return another function is curried. Its
//! first stages are inlined, which leaves no code, and its last is one call with all the arguments.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::smallvec;

use super::entities::{ENVIRONMENT, GIVEN};
use super::functions::Body;
use super::{Context, Exit, Exits, Path, SMALL_TERM, Specialiser};
use crate::machine::assumptions::Assumption;
use crate::machine::ir::{DelayedId, FunctionId, Var};
use crate::machine::knowledge::{Abstraction, Delayed, Frame, Item, Items, Known};
use crate::term::{Symbol, Term};

/// Shared abstractions are inlined this deep, and for this much work from the outermost.
const INLINING_DEPTH: usize = 8;
const INLINING_WORK: usize = 2500;
/// The work that finding one stage of a curried function may take, and the most stages.
const TRIAL_WORK: usize = 400;
const STAGES: usize = 12;

/// A shared abstraction that is being inlined.
pub(super) struct Inlining {
    abstraction: Var,
    depth: usize,
    /// The work done when the outermost one began.
    start: usize,
    outer: Option<Rc<Inlining>>,
}

/// What is known about currying.
#[derive(Default)]
pub(super) struct Curried {
    /// For a function, how many arguments it takes before it does anything, and the function
    /// that takes them all.
    stages: HashMap<Var, (usize, Option<FunctionId>)>,
    trial: Option<Trial>,
    /// Whether an early stage is being inlined.
    is_staging: bool,
}

/// A run of a function's first stage on unknown values, whose code is thrown away.
struct Trial {
    deadline: usize,
    /// `Builder::actions` at its start. An early stage must add none.
    actions: usize,
    /// Stands for the caller's contextual entities, which an early stage must not read.
    hidden: Var,
    has_failed: bool,
}

impl Curried {
    fn is_trying(&self) -> bool {
        self.trial.is_some()
    }

    /// Whether a term that is specialised now leaves no code, however large it is.
    pub(super) fn leaves_no_code(&self) -> bool {
        self.is_staging || self.is_trying()
    }

    /// Ends any trial: the code does something.
    pub(super) fn give_up(&mut self) {
        self.trial.iter_mut().for_each(|trial| trial.has_failed = true);
    }

    pub(super) fn reads(&mut self, var: Var) {
        if self.trial.as_ref().is_some_and(|trial| trial.hidden == var) {
            self.give_up();
        }
    }
}

impl Specialiser {
    pub(super) fn has_trial_failed(&self) -> bool {
        self.curried.trial.as_ref().is_some_and(|trial| {
            trial.has_failed
                || self.budgets.spent() > trial.deadline
                || self.code.actions() > trial.actions
        })
    }

    /// `abstraction(X)`, or `closure(X)` if there is an environment.
    pub(super) fn abstraction(&mut self, args: Items, environment: Option<Var>, path: Path) -> Var {
        let body = match *args {
            [Item::Lazy(id)] => id,
            _ => {
                let frame = Frame { bindings: vec![Some(args)], history: None };
                self.code.delay(Delayed::Term(Term::meta_variable(0, true), Some(Rc::new(frame))))
            }
        };
        if let (Delayed::Body(whole), None) = (&self.code.out.knowledge.delayed[body], environment)
        {
            return *whole;
        }
        let (function, closure) = self.add_closure([true], path);
        self.code.out.functions[function].expects_given = true;
        self.functions.bodies[function] = Some(Body::Abstraction(closure));
        self.describe(closure, function, body, environment)
    }

    pub(super) fn describe(
        &mut self,
        closure: Var,
        function: FunctionId,
        body: DelayedId,
        environment: Option<Var>,
    ) -> Var {
        let abstraction = Abstraction {
            body,
            environment,
            function,
            is_shared: Cell::new(false),
            partial: OnceCell::new(),
        };
        self.code.learn(closure, Known::Abstraction(Rc::new(abstraction)))
    }

    fn inline(&mut self, abstraction: &Abstraction, path: Path, cx: &Context) -> Exits {
        let mut cx = Context { budget: self.budgets.open(), ..cx.clone() };
        if let Some(environment) = abstraction.environment {
            // This is `closed(scope(Rho, X))`.
            (cx.entities[ENVIRONMENT], cx.single) = (environment, true);
        }
        crate::deep(|| self.force(abstraction.body, path, &cx))
    }

    /// Runs the body of an abstraction.
    pub(super) fn enact(&mut self, var: Var, path: Path, cx: &Context) -> Exits {
        let written = self
            .code
            .constant_of(var)
            .filter(|value| value.as_closure().is_none())
            .and_then(Term::abstraction_body);
        if let Some(body) = written.filter(|_| self.budgets.can_pay(cx.budget)) {
            let id = self.code.delay(Delayed::Term(
                body,
                Some(Rc::new(Frame { bindings: Vec::new(), history: None })),
            ));
            return self.force(id, path, cx);
        }
        let (known, given) = (self.code.known_abstraction(var), cx.entities[GIVEN]);
        let has_given = self.code.info(given).is_single;
        if let Some(abstraction) = &known {
            let is_partial = abstraction.partial.get().is_some();
            if !is_partial && let Some(cx) = self.inlining(var, abstraction, cx) {
                return self.inline(abstraction, path, &cx);
            }
            if has_given
                && !cx.only_rewrites
                && let Some(exits) = self.curry(var, abstraction, path, cx)
            {
                return exits;
            }
        }
        if cx.only_rewrites {
            let items = smallvec![Item::Lazy(self.code.delay(Delayed::Body(var)))];
            return self.step(Symbol::SEQUENCE, &Exit { path, items }, cx);
        }
        if !has_given {
            self.demand.lacks_given = true;
        }
        self.pass_context(false, path, cx);
        let gives_one = known.as_ref().is_some_and(|abstraction| abstraction.environment.is_some());
        let callee = known.filter(|_| has_given).map(|abstraction| abstraction.function);
        self.call(callee, &[var, given], gives_one, path, cx)
    }

    /// The context to inline an abstraction in, if it is to be inlined.
    fn inlining(&mut self, var: Var, abstraction: &Abstraction, cx: &Context) -> Option<Context> {
        let is_own = |this: &Self| {
            this.enclosing_functions()
                .any(|function| this.code.out.functions[function].closure == Some(var))
        };
        if self.budgets.is_exhausted() {
            return None;
        } else if !abstraction.is_shared.get() && !is_own(self) {
            abstraction.is_shared.set(!self.curried.is_trying());
            return Some(cx.clone());
        }
        let (depth, start) = cx
            .inlining
            .as_ref()
            .map_or((0, self.budgets.spent()), |outer| (outer.depth + 1, outer.start));
        let mut chain =
            std::iter::successors(cx.inlining.as_ref(), |inlining| inlining.outer.as_ref());
        let is_cheap = self.delayed_size(abstraction.body) <= SMALL_TERM
            && depth < INLINING_DEPTH
            && self.budgets.spent() < start + INLINING_WORK
            && chain.all(|inlining| inlining.abstraction != var)
            && !self.is_recursive(var)
            && !is_own(self);
        let inlining = Inlining { abstraction: var, depth, start, outer: cx.inlining.clone() };
        is_cheap.then(|| Context { inlining: Some(Rc::new(inlining)), ..cx.clone() })
    }

    /// The function being written, then those around it, each by the owner of its closure.
    pub(super) fn enclosing_functions(&self) -> impl Iterator<Item = FunctionId> {
        let owner = |function: FunctionId| self.code.out.functions[function].owner;
        let around = move |&function: &FunctionId| {
            Some(owner(self.code.info(self.code.out.functions[function].closure?).function))
        };
        std::iter::successors(Some(owner(self.code.function)), around)
    }

    /// Applies a curried function, or what an earlier stage of one returned.
    fn curry(
        &mut self,
        var: Var,
        abstraction: &Abstraction,
        path: Path,
        cx: &Context,
    ) -> Option<Exits> {
        let (root, mut args) = abstraction.partial.get().cloned().unwrap_or((var, Vec::new()));
        let stages = self.stages(root);
        if stages == 1 {
            return None;
        }
        args.push(cx.entities[GIVEN]);
        if args.len() < stages {
            let newest = self.code.out.knowledge.vars.len() as u32;
            let was_staging = std::mem::replace(&mut self.curried.is_staging, true);
            let exits = self.inline(abstraction, path, cx);
            self.curried.is_staging = was_staging;
            if let Some((_, next)) = self.returned_closure(&exits, newest) {
                next.partial.get_or_init(|| (root, args));
            }
            return Some(exits);
        }
        let owner = self.code.known_abstraction(root)?.function;
        let function = self.curried.stages[&root].1.unwrap_or_else(|| {
            let function = self.add_function(args.iter().map(|_| true), Some(root));
            self.code.out.functions[function].owner = owner;
            self.functions.bodies[function] = Some(Body::Uncurried(root));
            function
        });
        self.curried.stages.insert(root, (stages, Some(function)));
        self.pass_context(false, path, cx);
        args.insert(0, root);
        Some(self.call(Some(function), &args, true, path, cx))
    }

    /// The closure that is all that a stage returns, if it was made since there were `newest` variables.
    fn returned_closure(&self, exits: &[Exit], newest: u32) -> Option<(Var, Rc<Abstraction>)> {
        let [Exit { items, .. }] = exits else {
            return None;
        };
        let [Item::One(result)] = **items else {
            return None;
        };
        self.code
            .wrapped_abstraction(result)
            .filter(|(var, next)| var.0 >= newest && next.environment.is_some())
    }

    /// How many arguments a function takes before it does more than return a closure.
    fn stages(&mut self, root: Var) -> usize {
        if let Some(&(stages, _)) = self.curried.stages.get(&root) {
            return stages;
        } else if self.curried.is_trying() || !self.trust.holds(Assumption::StagesStay) {
            return 1;
        }
        let mut stages = 1;
        let mut stage = self.code.known_abstraction(root).filter(|root| root.environment.is_some());
        while let Some(abstraction) = stage.take().filter(|_| stages < STAGES) {
            let (hidden, given, path) =
                (self.code.fresh(), self.code.fresh(), self.code.new_path(None));
            let mut cx = self.outermost(smallvec![hidden; self.catalogue.contextual.len()]);
            cx.entities[GIVEN] = given;
            let blocks = self.code.out.blocks.len();
            self.curried.trial = Some(Trial {
                deadline: self.budgets.spent() + TRIAL_WORK,
                actions: self.code.actions(),
                hidden,
                has_failed: false,
            });
            let exits = self.inline(&abstraction, path, &cx);
            let has_failed = self.has_trial_failed();
            self.curried.trial = None;
            if !has_failed {
                stage = self.returned_closure(&exits, given.0).map(|(_, next)| next);
                stages += usize::from(stage.is_some());
            }
            for block in &mut self.code.out.blocks[blocks - 1..] {
                (block.ops, block.end) = (Vec::new(), crate::machine::ir::End::Open);
            }
        }
        self.curried.stages.insert(root, (stages, None));
        stages
    }

    pub(super) fn abstraction_body(&mut self, var: Var, given: Option<Var>, path: Path) -> Exits {
        let Some(abstraction) = self.code.known_abstraction(var) else {
            return Exits::new();
        };
        let value = given.unwrap_or_else(|| self.code.constant(&Term::NONE));
        let cx = self.arriving(value, None, false, path);
        given
            .and_then(|_| self.curry(var, &abstraction, path, &cx))
            .unwrap_or_else(|| self.inline(&abstraction, path, &cx))
    }

    pub(super) fn uncurried_body(&mut self, root: Var, params: &[Var], path: Path) -> Exits {
        let mut cx = self.arriving(params[0], None, false, path);
        let mut exits = vec![Exit { path, items: smallvec![Item::One(root)] }];
        for &given in params {
            cx.entities[GIVEN] = given;
            let (Some((_, stage)), Some(exit)) = (self.returned_closure(&exits, 0), exits.first())
            else {
                // The trial saw a closure here, with no more known than now. Only a lack of work
                // left can hide it, so specialising starts again without currying.
                self.trust.refute(Assumption::StagesStay);
                return exits;
            };
            exits = self.inline(&stage, exit.path, &cx);
        }
        exits
    }
}
