//! The funcons of the library that the specialiser knows by name.
//!
//! A built-in has no rules, so knowing it only lets its Rust body run early or inline. The
//! others are shortcuts past rules that the stepper still runs, and the tests that compare the
//! engines hold each equal to its rules. A shortcut may decline, and then the rules are unfolded.

mod binding;
mod builtins;
mod maps;
mod sequences;
mod storing;

use super::{Context, Exit, Exits, Funcon, Path, Specialiser};
use crate::machine::builder::Split;
use crate::machine::ir::Var;
use crate::machine::knowledge::Item;
use crate::rules::data::Decl;
use crate::term::{Symbol, Term};

macro_rules! kernel {
    ($($variant:ident = $($name:literal)|+,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Kernel { $($variant,)* }

        impl Kernel {
            pub(super) fn of(decl: &Decl) -> Option<Self> {
                match decl.name {
                    _ if !decl.is_in_library() => None,
                    $($($name)|+ => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

kernel! {
    BoundValue = "bound-value",
    FollowIfLink = "follow-if-link",
    Closure = "closure",
    Accumulate = "accumulate",
    Recursive = "recursive",

    FreshAtom = "fresh-atom",
    StoreClear = "store-clear",
    Allocate = "allocate-variable",
    AllocateInitialised = "allocate-initialised-variable",
    Initialise = "initialise-variable",
    Assign = "assign",
    Assigned = "assigned",
    Unassign = "un-assign",
    Recycle = "recycle-variables",

    Sequential = "sequential",
    LeftToRight = "left-to-right",
    RightToLeft = "right-to-left",
    Mapping = "left-to-right-map" | "interleave-map",
    Length = "length",
    Index = "index",
    Reverse = "reverse",
    NOf = "n-of",
    SomeElement = "some-element",
    IsEqual = "is-equal",
    MatchText = "match" | "match-loosely",

    Map = "map",
    Override = "map-override",
    Unite = "map-unite",
    Lookup = "map-lookup",
    Domain = "map-domain",
    Delete = "map-delete",
    IsInSet = "is-in-set",
    DatatypeValue = "datatype-value",
    Divide = "integer-divide",
    Modulo = "integer-modulo",
    FloatAdd = "float-add",
    FloatSubtract = "float-subtract",
    FloatMultiply = "float-multiply",
    FloatDivide = "float-divide",
    FloatEqual = "float-equal",
    FloatLess = "float-is-less",
    FloatLessOrEqual = "float-is-less-or-equal",
    Add = "integer-add",
    Successor = "natural-successor",
    Subtract = "integer-subtract",
    Multiply = "integer-multiply",
    Less = "integer-is-less",
    LessOrEqual = "integer-is-less-or-equal",
    Greater = "integer-is-greater",
    GreaterOrEqual = "integer-is-greater-or-equal",
}

/// An application of a funcon of the kernel, whose strict arguments are values.
#[derive(Clone, Copy)]
struct Use<'a> {
    kernel: Kernel,
    head: Symbol,
    args: &'a [Item],
    path: Path,
    cx: &'a Context,
}

impl Use<'_> {
    /// The arguments, if they are `N` single values.
    fn values<const N: usize>(&self) -> Option<[Var; N]> {
        self.all_values()?.try_into().ok()
    }

    fn all_values(&self) -> Option<Vec<Var>> {
        singles(self.args)
    }
}

/// The head of a declaration that the library is known to have.
fn library(name: &str) -> Symbol {
    crate::rules::registry().library(name).map_or(Symbol::STUCK, Decl::symbol)
}

/// The type that `environments` stands for.
pub(super) fn environments() -> Term {
    let values = Term::apply(Symbol::OPTIONAL, [Term::constant(Symbol::VALUES)]);
    Term::apply(Symbol::MAPS, [Term::constant(Symbol::IDENTIFIERS), values])
}

fn singles(items: &[Item]) -> Option<Vec<Var>> {
    items.iter().map(|item| if let Item::One(var) = *item { Some(var) } else { None }).collect()
}

fn exit(path: Path, value: Var) -> Exit {
    Exit { path, items: smallvec::smallvec![Item::One(value)] }
}

impl Specialiser {
    /// Specialises an application without unfolding its rules, if that can be done.
    pub(super) fn shortcut(
        &mut self,
        funcon: &Funcon,
        entry: &Exit,
        cx: &Context,
    ) -> Option<Exits> {
        let (head, args, path) = (funcon.definition.symbol, &entry.items[..], entry.path);
        let known = funcon.kernel.and_then(|kernel| {
            use Kernel as K;
            let app = Use { kernel, head, args, path, cx };
            match kernel {
                K::BoundValue | K::FollowIfLink | K::Closure | K::Accumulate | K::Recursive => {
                    self.binding(app)
                }
                K::FreshAtom
                | K::StoreClear
                | K::Allocate
                | K::AllocateInitialised
                | K::Initialise
                | K::Assign
                | K::Assigned
                | K::Unassign
                | K::Recycle => self.storing(app),
                K::Sequential
                | K::LeftToRight
                | K::RightToLeft
                | K::Mapping
                | K::Length
                | K::Index
                | K::Reverse
                | K::NOf
                | K::SomeElement
                | K::IsEqual
                | K::MatchText => self.sequences(app),
                K::Map
                | K::Override
                | K::Unite
                | K::Lookup
                | K::Domain
                | K::Delete
                | K::IsInSet => self.maps(app),
                _ => self.builtin(app),
            }
        });
        let exits = known.or_else(|| self.native(&funcon.definition, funcon.kernel, entry, cx))?;
        // The last of a `sequential` has been held to one value already, and may have many exits.
        Some(if funcon.kernel == Some(Kernel::Sequential) {
            exits
        } else {
            self.deliver(exits, cx)
        })
    }

    /// `true` on one path and `false` on the other.
    fn boolean(&mut self, (yes, no): Split) -> Exits {
        [(yes, true), (no, false)]
            .into_iter()
            .filter_map(|(path, answer)| Some(self.code.exit_with(path?, answer)))
            .collect()
    }

    /// Specialises `fail`.
    fn fail(&mut self, path: Path, cx: &Context) -> Exits {
        self.eval(&Term::apply(library("fail"), []), None, path, cx)
    }

    /// Evaluates one argument of a kernel funcon.
    fn argument(&mut self, app: Use, item: Item, single: bool, path: Path) -> Exits {
        let cx = Context { single, ..self.inside(app.head, app.cx) };
        self.eval_items(&[item], path, &cx)
    }
}
