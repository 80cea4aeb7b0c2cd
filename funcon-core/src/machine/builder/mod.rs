//! Writes blocks of code, and keeps what is known of each variable on each path.
//!
//! It knows values and nothing of rules. An operation on what is known is done at once, and a test
//! that is already settled is not written.

mod facts;
mod joins;
mod maps;
mod sequences;
mod support;
mod types;

use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::smallvec;

pub use self::facts::{Split, only_constructor};
pub use self::joins::Row;
pub use self::maps::builtin;
pub use self::types::{Ways, ways};
use super::ir::{Block, BlockId, DelayedId, End, FunctionId, Op, OpKind, Residual, SiteId, Var};
use super::knowledge::{Abstraction, Delayed, Item, Items, Known, VarInfo};
use super::primitive::Primitive;
use crate::limits::ahead;
use crate::term::{Symbol, Term};

/// A point in the code being written, with what the tests on the way there have shown.
#[derive(Clone, Copy)]
pub struct Path {
    pub block: BlockId,
    pub facts: Option<u32>,
}

/// One way in which a computation ends normally, with its values.
pub struct Exit {
    pub path: Path,
    pub items: Items,
}

pub type Exits = Vec<Exit>;

pub struct Builder {
    pub out: Residual,
    /// The function being written.
    pub function: FunctionId,
    /// By the word of the term.
    constants: HashMap<usize, Var>,
    strings: HashMap<Term, Var>,
    facts: Vec<facts::Fact>,
    /// The support of each variable that has been asked for, if closures are kept whole.
    supports: Option<HashMap<Var, Rc<[Var]>>>,
}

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

impl Builder {
    pub fn new(keeps_closures_whole: bool) -> Self {
        Self {
            out: Residual::default(),
            function: FunctionId(0),
            constants: HashMap::new(),
            strings: HashMap::new(),
            facts: Vec::new(),
            supports: keeps_closures_whole.then(HashMap::new),
        }
    }

    /// A count that grows with each branch, and with each operation that can fail or has an effect.
    pub fn actions(&self) -> usize {
        self.out.blocks.len() + self.out.knowledge.sites.len()
    }

    pub fn info(&self, var: Var) -> &VarInfo {
        &self.out.knowledge.vars[var]
    }

    pub fn info_mut(&mut self, var: Var) -> &mut VarInfo {
        &mut self.out.knowledge.vars[var]
    }

    pub fn constant_of(&self, var: Var) -> Option<&Term> {
        self.out.knowledge.constant(var)
    }

    /// A variable for one value, of which nothing is known.
    pub fn fresh(&mut self) -> Var {
        let (known, function) = (Known::Nothing, self.function);
        let info =
            VarInfo { known, function, head: None, is_single: true, weight: 0, is_tested: false };
        Var::push(&mut self.out.knowledge.vars, info)
    }

    /// Records what `var` is.
    pub fn learn(&mut self, var: Var, known: Known) -> Var {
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

    pub fn weight(&self, items: &[Item]) -> u32 {
        let weight = |item: &Item| match *item {
            Item::One(var) | Item::Many(var) => self.info(var).weight,
            Item::Lazy(_) => 0,
        };
        items.iter().map(weight).fold(0, u32::saturating_add)
    }

    /// Equal strings become one term, so that most comparisons of names compare two words.
    pub fn constant(&mut self, term: &Term) -> Var {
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

    pub fn delay(&mut self, delayed: Delayed) -> DelayedId {
        DelayedId::push(&mut self.out.knowledge.delayed, delayed)
    }

    pub fn known_abstraction(&self, var: Var) -> Option<Rc<Abstraction>> {
        match &self.info(var).known {
            Known::Abstraction(abstraction) => Some(Rc::clone(abstraction)),
            _ => None,
        }
    }

    /// The abstraction in a value such as `function(A)`.
    pub fn wrapped_abstraction(&self, var: Var) -> Option<(Var, Rc<Abstraction>)> {
        let inner = match &self.info(var).known {
            Known::Data(_, items) => match **items {
                [Item::One(inner)] => inner,
                _ => return None,
            },
            _ => var,
        };
        Some((inner, self.known_abstraction(inner)?))
    }

    pub fn exit_with(&mut self, path: Path, value: impl Into<Term>) -> Exit {
        Exit { path, items: smallvec![Item::One(self.constant(&value.into()))] }
    }

    pub fn new_path(&mut self, facts: Option<u32>) -> Path {
        let block = BlockId::push(&mut self.out.blocks, Block { ops: Vec::new(), end: End::Open });
        Path { block, facts }
    }

    pub fn end(&mut self, path: Path, end: End) {
        self.out.blocks[path.block].end = end;
    }

    pub fn op(&mut self, path: Path, kind: OpKind, args: &[Var], site: Option<SiteId>) -> Var {
        let dst = self.fresh();
        self.out.blocks[path.block].ops.push(Op { dst, kind, args: args.into(), site });
        dst
    }

    /// The result of a primitive on constants, if it has one.
    pub fn fold(&mut self, primitive: &Primitive, args: &[Var]) -> Option<Var> {
        let values: Vec<Term> =
            args.iter().map(|&arg| self.constant_of(arg).cloned()).collect::<Option<_>>()?;
        let value = ahead(|| primitive.apply(&values))?.ok()?;
        Some(self.constant(&value))
    }

    /// A primitive that cannot fail. `known` describes its result, unless that is a constant.
    pub fn pure(&mut self, path: Path, primitive: Primitive, args: &[Var], known: Known) -> Var {
        self.fold(&primitive, args).unwrap_or_else(|| {
            let var = self.op(path, OpKind::Primitive(primitive), args, None);
            self.learn(var, known)
        })
    }
}

impl Item {
    pub fn var(self) -> Option<Var> {
        match self {
            Self::One(var) | Self::Many(var) => Some(var),
            Self::Lazy(_) => None,
        }
    }
}
