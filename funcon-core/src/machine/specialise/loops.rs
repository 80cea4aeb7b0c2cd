//! Loops: funcons that apply themselves to the computations that they were given.
//!
//! A loop becomes a local function, so its computations and its environment stay known.

use std::rc::Rc;

use super::entities::{ENVIRONMENT, GIVEN};
use super::functions::Body;
use super::unfolding::{STALLS, Signature};
use super::{Context, Exit, Exits, Funcon, Specialiser};
use crate::machine::ir::{FunctionId, Var};
use crate::machine::knowledge::{Item, Items, Unfolding};

/// What a call of a loop's function must have in common with the first.
pub(super) struct Loop {
    signature: Signature,
    invariants: Items,
    environment: Var,
}

impl Specialiser {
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

    pub(super) fn start_loop(
        &mut self,
        funcon: &Rc<Funcon>,
        invariant: &[bool],
        entry: &Exit,
        history: Option<&Rc<Unfolding>>,
        cx: &Context,
    ) -> Option<Exits> {
        let (args, invariants, changing) = self.divide(funcon, invariant, entry)?;
        let signature = self.signature(funcon, &args, cx);
        let singles =
            changing.iter().map(|_| true).chain(signature.singles[GIVEN..].iter().copied());
        let (function, _) = self.add_closure(singles, entry.path);
        let mut params = self.code.out.functions[function].params.clone().into_iter();
        let param = |(index, &item): (usize, &Item)| match item {
            _ if invariant.get(index) == Some(&true) => Some(item),
            Item::Many(_) => params.next().map(Item::Many),
            _ => params.next().map(Item::One),
        };
        let args = args.iter().enumerate().filter_map(param).collect();
        let environment = cx.entities[ENVIRONMENT];
        let entities = std::iter::once(environment).chain(params).collect();
        let inner = Context { entities, handler: None, single: false, ..cx.clone() };
        let history = Rc::new(Unfolding {
            funcon: signature.funcon,
            weight: 0,
            stalls: STALLS,
            looping: Some(function),
            outer: history.cloned(),
        });
        self.functions.bodies[function] =
            Some(Body::Rules(Rc::clone(funcon), args, inner, history));
        self.functions.loops.insert(function, Loop { signature, invariants, environment });
        self.call_loop(funcon, function, invariant, entry, cx)
    }

    pub(super) fn call_loop(
        &mut self,
        funcon: &Funcon,
        function: FunctionId,
        invariant: &[bool],
        entry: &Exit,
        cx: &Context,
    ) -> Option<Exits> {
        let (args, invariants, changing) = self.divide(funcon, invariant, entry)?;
        let (signature, first) =
            (self.signature(funcon, &args, cx), &self.functions.loops[&function]);
        let fits = signature.kinds == first.signature.kinds
            && signature.only_rewrites == first.signature.only_rewrites
            && signature
                .singles
                .iter()
                .zip(&first.signature.singles)
                .all(|(now, promised)| now >= promised)
            && invariants == first.invariants
            && cx.entities[ENVIRONMENT] == first.environment;
        let closure = self.code.out.functions[function].closure.filter(|_| fits)?;
        let changing = changing.iter().filter_map(|item| item.var());
        let operands: Vec<Var> = std::iter::once(closure)
            .chain(changing)
            .chain(cx.entities[GIVEN..].iter().copied())
            .collect();
        Some(self.call(Some(function), &operands, self.gives_one(funcon), entry.path, cx))
    }
}
