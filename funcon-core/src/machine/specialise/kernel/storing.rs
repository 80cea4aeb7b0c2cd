//! Shortcuts for atoms and variables, which keep the store as an array that can be collected.

use super::super::{Context, Exits, Path, Specialiser};
use super::{Kernel, Use, exit};
use crate::machine::assumptions::Assumption;
use crate::machine::ir::{OpKind, Var};
use crate::machine::knowledge::Blame;
use crate::machine::primitive::{Effect, Test};
use crate::stepper::types::is_top;
use crate::term::{Symbol, Term};

impl Specialiser {
    pub(super) fn storing(&mut self, app: Use) -> Option<Exits> {
        let Use { path, cx, head, .. } = app;
        let is_regular = self.trust.holds(Assumption::StoreIsRegular);
        let args = app.all_values().filter(|_| is_regular && !cx.only_rewrites)?;
        let test = match (app.kernel, &*args) {
            (Kernel::FreshAtom, []) => {
                return Some(self.effect_giving(app, Effect::FreshAtom, &[], Symbol::ATOM));
            }
            (Kernel::StoreClear, []) => {
                self.effect(path, Effect::ClearStore, &[], cx);
                return Some(vec![self.code.exit_with(path, ())]);
            }
            (Kernel::Allocate, &[ty]) => {
                let none = self.code.constant(&Term::NONE);
                return Some(self.effect_giving(
                    app,
                    Effect::Allocate,
                    &[ty, none],
                    Symbol::VARIABLE,
                ));
            }
            // With any other type the value may not fit, which the rules deal with.
            (Kernel::AllocateInitialised, &[ty, value])
                if self
                    .code
                    .constant_of(ty)
                    .is_some_and(|ty| is_top(ty) && ty.head() != Symbol::COMPUTES) =>
            {
                return Some(self.effect_giving(
                    app,
                    Effect::Allocate,
                    &[ty, value],
                    Symbol::VARIABLE,
                ));
            }
            (Kernel::Assigned, &[variable]) => return Some(self.assigned(variable, path, cx)),
            (Kernel::Assign, [_, _]) => Test::Assign,
            (Kernel::Initialise, [_, _]) => Test::Initialise,
            (Kernel::Unassign, [_]) => Test::Unassign,
            (Kernel::Recycle, [_]) => {
                // A link may get the location, while the program still has the variable.
                self.trust.refute(Assumption::LinksStayInside);
                Test::Recycle
            }
            _ => return None,
        };
        let (done, refused) = self.store_test(path, test, head, &args, cx);
        let mut exits = self.fail(refused, cx);
        exits.push(self.code.exit_with(done, ()));
        Some(exits)
    }

    fn effect_giving(&mut self, app: Use, effect: Effect, args: &[Var], head: Symbol) -> Exits {
        let site = self.site(Blame::Operands(app.head), false, app.cx);
        let result = self.code.op(app.path, OpKind::Effect(effect), args, Some(site));
        self.code.info_mut(result).head = Some(head);
        vec![exit(app.path, result)]
    }

    pub(super) fn store_test(
        &mut self,
        path: Path,
        test: Test,
        blamed: Symbol,
        args: &[Var],
        cx: &Context,
    ) -> (Path, Path) {
        let site = self.site(Blame::Operands(blamed), false, cx);
        self.code.branch(path, test, args, None, Some(site))
    }

    pub(super) fn assigned(&mut self, variable: Var, path: Path, cx: &Context) -> Exits {
        let assigned = super::library("assigned");
        let (value, site) = (self.code.fresh(), self.site(Blame::Operands(assigned), false, cx));
        let (set, unset) =
            self.code.branch(path, Test::Assigned, &[variable], Some(value), Some(site));
        let mut exits = self.fail(unset, cx);
        exits.push(exit(set, value));
        exits
    }
}
