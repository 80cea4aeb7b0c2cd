//! Writing code: variables, constants, blocks and operations.

use smallvec::smallvec;

use super::{Context, Exit, Path, Specialiser};
use crate::machine::ir::{Block, BlockId, End, Op, OpKind, SiteId, Var};
use crate::machine::knowledge::{Blame, Item, Known, Site, VarInfo};
use crate::machine::primitive::{Effect, Primitive};
use crate::term::{Symbol, Term};

/// The size limit while specialising. Anything larger is left to the run, which may never need it.
const FOLDED: usize = 1 << 17;

/// How much there is to take apart in a constant, up to a bound.
fn weight(term: &Term) -> u32 {
    let (mut weight, mut pending) = (0, vec![term]);
    for _ in 0..256 {
        let Some(term) = pending.pop() else { break };
        weight += term.as_map().map_or(term.arity(), |map| 2 * map.len())
            + term.as_set().map_or(0, |set| set.len());
        if term.head() != Symbol::ABSTRACTION {
            pending.extend(term.args().take(256));
        }
    }
    weight.min(1 << 24) as u32
}

impl Specialiser {
    pub(super) fn info(&self, var: Var) -> &VarInfo {
        &self.out.knowledge.vars[var]
    }

    pub(super) fn info_mut(&mut self, var: Var) -> &mut VarInfo {
        &mut self.out.knowledge.vars[var]
    }

    pub(super) fn constant_of(&self, var: Var) -> Option<&Term> {
        self.out.knowledge.constant(var)
    }

    /// A variable for one value, of which nothing is known.
    pub(super) fn fresh(&mut self) -> Var {
        let (known, function) = (Known::Nothing, self.function);
        let info = VarInfo {
            known,
            function,
            head: None,
            is_single: true,
            weight: 0,
            is_named: false,
            is_tested: false,
        };
        Var::push(&mut self.out.knowledge.vars, info)
    }

    /// Records what `var` is.
    pub(super) fn learn(&mut self, var: Var, known: Known) -> Var {
        let (head, weight) = match &known {
            Known::Constant(term) => (Some(term.head()), weight(term)),
            Known::Data(head, items) => (Some(*head), {
                // Taking an unknown value apart must not make it count for more.
                let is_known = |item: &Item| {
                    item.var().is_some_and(|var| !matches!(self.info(var).known, Known::Nothing))
                };
                if items.iter().any(is_known) {
                    self.weight(items).saturating_add(items.len() as u32)
                } else {
                    0
                }
            }),
            Known::Map(map) => {
                let values =
                    map.entries.values().flatten().take(64).map(|&var| self.info(var).weight);
                (
                    Some(Symbol::MAP_VALUE),
                    values.fold(2 * map.entries.size() as u32, u32::saturating_add),
                )
            }
            Known::Abstraction(_) => (Some(Symbol::ABSTRACTION), 1),
            Known::Without(..) => (Some(Symbol::MAP_VALUE), 0),
            Known::DomainOf(_) => (Some(Symbol::SET_VALUE), 0),
            Known::LengthOf(_) => (Some(Symbol::INTEGER), 0),
            _ => (None, 0),
        };
        let info = self.info_mut(var);
        (info.known, info.head, info.weight) = (known, head, weight);
        var
    }

    pub(super) fn weight(&self, items: &[Item]) -> u32 {
        let weight = |item: &Item| match *item {
            Item::One(var) | Item::Many(var) => self.info(var).weight,
            Item::Lazy(_) => 0,
        };
        items.iter().map(weight).fold(0, u32::saturating_add)
    }

    /// Equal strings become one term, so that most comparisons of names compare two words.
    pub(super) fn constant(&mut self, term: &Term) -> Var {
        let is_name = term.arity() <= 64 && term.is_string();
        let known = self.constants.get(&term.word());
        if let Some(&var) = known.or_else(|| is_name.then(|| self.strings.get(term))?) {
            return var;
        }
        let var = self.fresh();
        self.info_mut(var).is_single = !term.is_sequence();
        self.constants.insert(term.word(), var);
        if is_name {
            self.strings.insert(term.clone(), var);
        }
        self.learn(var, Known::Constant(term.clone()))
    }

    pub(super) fn exit_with(&mut self, path: Path, value: impl Into<Term>) -> Exit {
        Exit { path, items: smallvec![Item::One(self.constant(&value.into()))] }
    }

    pub(super) fn new_path(&mut self, facts: Option<u32>) -> Path {
        let block = BlockId::push(&mut self.out.blocks, Block { ops: Vec::new(), end: End::Open });
        Path { block, facts }
    }

    pub(super) fn end(&mut self, path: Path, end: End) {
        self.out.blocks[path.block].end = end;
    }

    /// A site in `cx`. `signals` says whether a signal can come from it.
    pub(super) fn site(&mut self, blame: Blame, signals: bool, cx: &Context) -> SiteId {
        self.curried.give_up();
        let mut next = cx.handler.filter(|_| signals || cx.only_rewrites);
        let handler = next;
        while let Some(handler) = next {
            // In a premise the nearest handler is the premise's own, and nothing passes it.
            if std::mem::replace(&mut self.caught[handler].0, true) || cx.only_rewrites {
                break;
            }
            next = self.out.handlers[handler].outer;
        }
        let site = Site { span: cx.span.clone(), enclosing: cx.enclosing, handler, blame };
        SiteId::push(&mut self.out.knowledge.sites, site)
    }

    pub(super) fn op(
        &mut self,
        path: Path,
        kind: OpKind,
        args: &[Var],
        site: Option<SiteId>,
    ) -> Var {
        let dst = self.fresh();
        self.out.blocks[path.block].ops.push(Op { dst, kind, args: args.into(), site });
        dst
    }

    pub(super) fn effect(&mut self, path: Path, effect: Effect, args: &[Var], cx: &Context) -> Var {
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, cx);
        self.op(path, OpKind::Effect(effect), args, Some(site))
    }

    /// The result of a primitive on constants, if it has one.
    pub(super) fn fold(&mut self, primitive: &Primitive, args: &[Var]) -> Option<Var> {
        let values: Vec<Term> =
            args.iter().map(|&arg| self.constant_of(arg).cloned()).collect::<Option<_>>()?;
        let limits = crate::Limits {
            value_size: FOLDED.min(crate::limits::size_in_force()),
            ..Default::default()
        };
        let value = crate::limits::enforcing(&limits, || primitive.apply(&values)).ok()?;

        Some(self.constant(&value))
    }

    /// A primitive that cannot fail. `known` describes its result, unless that is a constant.
    pub(super) fn pure(
        &mut self,
        path: Path,
        primitive: Primitive,
        args: &[Var],
        known: Known,
    ) -> Var {
        self.fold(&primitive, args).unwrap_or_else(|| {
            let var = self.op(path, OpKind::Primitive(primitive), args, None);
            self.learn(var, known)
        })
    }
}

impl Item {
    pub(super) fn var(self) -> Option<Var> {
        match self {
            Self::One(var) | Self::Many(var) => Some(var),
            Self::Lazy(_) => None,
        }
    }
}
