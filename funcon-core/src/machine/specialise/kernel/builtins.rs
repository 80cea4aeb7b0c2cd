//! Calls of built-ins, and the arithmetic that has instructions of its own.

use super::super::facts::only_constructor;
use super::super::{Context, Exit, Exits, Specialiser};
use super::{Kernel, Use, exit};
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
        self.fold(&primitive, args).unwrap_or_else(|| {
            let site = self.site(blame, false, cx);
            self.op(path, OpKind::Primitive(primitive), args, Some(site))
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
        let (yes, no) = self.compare(app.path, test, &args, Some(site));
        let mut checked =
            |path| args.iter().fold(path, |path, &arg| self.with_head(path, arg, Symbol::INTEGER));
        let split = (yes.map(&mut checked), no.map(checked));
        Some(self.boolean(split))
    }

    fn arithmetic(&mut self, app: Use, primitive: Primitive, args: [Var; 2]) -> Option<Exits> {
        let result = self.fallible((app.path, app.cx), primitive, &args, Blame::Operands(app.head));
        self.info_mut(result).head = Some(Symbol::INTEGER);
        let path =
            args.iter().fold(app.path, |path, &arg| self.with_head(path, arg, Symbol::INTEGER));
        Some(vec![exit(path, result)])
    }

    fn successor(&mut self, app: Use) -> Option<Exits> {
        let [number] = app.values()?;
        let (natural, other) =
            self.has_type(app.path, number, &Term::apply(Symbol::INTEGERS_FROM, [0.into()]));
        other.into_iter().for_each(|path| self.stuck(app.head, app.args, path, app.cx));
        let (Some(path), one) = (self.join_paths(&natural), self.constant(&1.into())) else {
            return Some(Exits::new());
        };
        self.arithmetic(Use { path, ..app }, Primitive::Add, [number, one])
    }

    fn datatype_value(&mut self, app: Use) -> Option<Exits> {
        let head = app.args.first().and_then(|id| only_constructor(self.constant_of(id.var()?)?));
        self.learnt.needs.links |= head.is_none();
        Some(vec![exit(app.path, self.data(app.path, head?, &app.args[1..]))])
    }

    /// The inline form of a built-in, for its usual arguments.
    fn quick(&self, kernel: Option<Kernel>, args: &[Var]) -> Option<Quick> {
        let is_binary64 =
            args.len() == 3 && self.constant_of(args[0]) == Some(&Term::constant(Symbol::BINARY64));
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

    /// Calls the body of a built-in, or runs it now if its arguments are constants.
    pub(super) fn native(
        &mut self,
        funcon: &Definition,
        kernel: Option<Kernel>,
        entry: &Exit,
        cx: &Context,
    ) -> Option<Exits> {
        let (body, head, path) = (funcon.native()?, funcon.symbol, entry.path);
        if entry.items.iter().any(|item| matches!(item, Item::Lazy(_))) {
            return Some(self.step(head, entry, cx));
        }
        let result = match super::singles(&entry.items) {
            Some(args) => {
                let primitive =
                    Primitive::Native(body, funcon.decl.result, self.quick(kernel, &args));
                let gives_float = matches!(primitive, Primitive::Native(_, _, Some(quick)) if quick.gives_float());
                let result = self.fallible((path, cx), primitive, &args, Blame::Operands(head));
                if gives_float {
                    self.info_mut(result).head = Some(Symbol::FLOAT);
                }
                result
            }
            None => {
                let holder = self.hold(path, &entry.items);
                self.fallible(
                    (path, cx),
                    Primitive::NativeOnHolder(body, funcon.decl.result),
                    &[holder],
                    Blame::Holder(head),
                )
            }
        };
        Some(match funcon.decl.result {
            _ if self.constant_of(result).is_some() => self.spread(path, result),
            Repeat::One => vec![exit(path, result)],
            Repeat::Optional => self.spread_optional(path, result),
            Repeat::Star | Repeat::Plus => {
                let holder = self.op(path, OpKind::Primitive(Primitive::Held), &[result], None);
                vec![Exit { path, items: smallvec::smallvec![Item::Many(holder)] }]
            }
        })
    }
}
