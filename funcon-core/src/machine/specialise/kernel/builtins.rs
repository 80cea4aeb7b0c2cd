//! Calls of built-ins, and the arithmetic that has instructions of its own.

use crate::machine::builder::only_constructor;
use std::cell::OnceCell;

use super::super::{Context, Exit, Exits, Specialiser};
use super::{Kernel, Use, exit};
use crate::machine::assumptions::Assumption;
use crate::machine::ir::{OpKind, Var};
use crate::machine::knowledge::{Blame, Item};
use crate::machine::primitive::{Primitive, Quick, Test};
use crate::rules::Definition;
use crate::rules::data::Repeat;
use crate::term::{Symbol, Term};

impl Specialiser {
    /// A primitive that is stuck on the wrong values.
    pub(super) fn fallible(
        &mut self,
        (path, cx): (super::Path, &Context),
        primitive: Primitive,
        args: &[Var],
        blame: Blame,
    ) -> Var {
        self.code.fold(&primitive, args).unwrap_or_else(|| {
            let site = self.site(blame, false, cx);
            self.code.op(path, OpKind::Primitive(primitive), args, Some(site))
        })
    }

    pub(super) fn builtin(&mut self, app: Use) -> Option<Exits> {
        let (test, is_swapped) = match app.kernel {
            Kernel::DatatypeValue => return self.datatype_value(app),
            Kernel::Successor => return self.successor(app),
            Kernel::Add => return self.arithmetic(app, Primitive::Add, app.values()?),
            Kernel::Subtract => return self.arithmetic(app, Primitive::Subtract, app.values()?),
            Kernel::Multiply => return self.arithmetic(app, Primitive::Multiply, app.values()?),
            Kernel::Less => (Test::Less, false),
            Kernel::LessOrEqual => (Test::LessOrEqual, false),
            Kernel::Greater => (Test::Less, true),
            Kernel::GreaterOrEqual => (Test::LessOrEqual, true),
            _ => return None,
        };
        let [left, right] = app.values()?;
        let (args, blame) = if is_swapped {
            ([right, left], Blame::Swapped(app.head))
        } else {
            ([left, right], Blame::Operands(app.head))
        };
        let site = self.site(blame, false, app.cx);
        let (yes, no) = self.code.compare(app.path, test, &args, Some(site));
        let mut checked = |path| {
            args.iter().fold(path, |path, &arg| self.code.with_head(path, arg, Symbol::INTEGER))
        };
        let split = (yes.map(&mut checked), no.map(checked));
        Some(self.boolean(split))
    }

    fn arithmetic(&mut self, app: Use, primitive: Primitive, args: [Var; 2]) -> Option<Exits> {
        let result = self.fallible((app.path, app.cx), primitive, &args, Blame::Operands(app.head));
        self.code.info_mut(result).head = Some(Symbol::INTEGER);
        let path = args
            .iter()
            .fold(app.path, |path, &arg| self.code.with_head(path, arg, Symbol::INTEGER));
        Some(vec![exit(path, result)])
    }

    fn successor(&mut self, app: Use) -> Option<Exits> {
        let [number] = app.values()?;
        let (natural, other) =
            self.code.has_type(app.path, number, &Term::apply(Symbol::INTEGERS_FROM, [0.into()]));
        other.into_iter().for_each(|path| self.stuck(app.head, app.args, path, app.cx));
        let (Some(path), one) = (self.code.join_paths(&natural), self.code.constant(&1.into()))
        else {
            return Some(Exits::new());
        };
        self.arithmetic(Use { path, ..app }, Primitive::Add, [number, one])
    }

    fn datatype_value(&mut self, app: Use) -> Option<Exits> {
        let head =
            app.args.first().and_then(|id| only_constructor(self.code.constant_of(id.var()?)?));
        Some(vec![exit(app.path, self.code.data(app.path, head?, &app.args[1..]))])
    }

    /// The inline form of a built-in, for its usual arguments.
    fn quick(&self, kernel: Option<Kernel>, args: &[Var]) -> Option<Quick> {
        let is_binary64 = args.len() == 3
            && self.code.constant_of(args[0]) == Some(&Term::constant(Symbol::BINARY64));
        Some(match kernel? {
            Kernel::Divide if args.len() == 2 => Quick::Divide,
            Kernel::Modulo if args.len() == 2 => Quick::Modulo,
            _ if !is_binary64 => return None,
            Kernel::FloatAdd => Quick::FloatAdd,
            Kernel::FloatSubtract => Quick::FloatSubtract,
            Kernel::FloatMultiply => Quick::FloatMultiply,
            Kernel::FloatDivide => Quick::FloatDivide,
            Kernel::FloatEqual => Quick::FloatEqual,
            Kernel::FloatLess => Quick::FloatLess,
            Kernel::FloatLessOrEqual => Quick::FloatLessOrEqual,
            _ => return None,
        })
    }

    /// Calls the body of a built-in. One of the library's runs now if its arguments are constants.
    /// Any other might panic or not end, so it runs only where the run reaches it.
    pub(super) fn native(
        &mut self,
        funcon: &Definition,
        kernel: Option<Kernel>,
        entry: &Exit,
        cx: &Context,
    ) -> Option<Exits> {
        let (body, head, mut path) = (funcon.native()?, funcon.symbol, entry.path);
        if entry.items.iter().any(|item| matches!(item, Item::Lazy(_))) {
            return Some(self.step(head, entry, cx));
        }
        let (results, is_foreign) = (funcon.decl.result, !funcon.decl.is_in_library());
        let is_constant =
            |args: &[Var]| args.iter().all(|&arg| self.code.constant_of(arg).is_some());
        let (primitive, args, blame) = match super::singles(&entry.items) {
            Some(args) if is_foreign && is_constant(&args) => {
                (Primitive::NativeOnce(body, results, OnceCell::new()), args, Blame::Operands(head))
            }
            Some(args) => (
                Primitive::Native(body, results, self.quick(kernel, &args)),
                args,
                Blame::Operands(head),
            ),
            None => {
                let holder = self.code.hold(path, &entry.items);
                (Primitive::NativeOnHolder(body, results), vec![holder], Blame::Holder(head))
            }
        };
        let gives_float =
            matches!(primitive, Primitive::Native(_, _, Some(quick)) if quick.gives_float());
        let result = if is_foreign {
            let site = self.site(blame, false, cx);
            self.code.op(path, OpKind::Primitive(primitive), &args, Some(site))
        } else {
            self.fallible((path, cx), primitive, &args, blame)
        };
        if gives_float {
            self.code.info_mut(result).head = Some(Symbol::FLOAT);
        }
        // It may give a computation. While nothing is stepped, the call itself guards against that.
        let mut exits = Exits::new();
        if is_foreign && !self.trust.holds(Assumption::NothingIsStepped) {
            let (values, computation) =
                self.code.branch(path, Test::Evaluated, &[result], None, None);
            exits = self.step(Symbol::SEQUENCE, &exit(computation, result), cx);
            path = values;
        }
        exits.extend(match results {
            _ if self.code.constant_of(result).is_some() => self.code.spread(path, result),
            Repeat::One => vec![exit(path, result)],
            Repeat::Optional => self.code.spread_optional(path, result),
            Repeat::Star | Repeat::Plus => {
                let holder =
                    self.code.op(path, OpKind::Primitive(Primitive::Held), &[result], None);
                vec![Exit { path, items: smallvec::smallvec![Item::Many(holder)] }]
            }
        });
        Some(exits)
    }
}
