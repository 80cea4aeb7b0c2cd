//! Writing code: variables, operations, branches and the ways out of a block.

use smallvec::smallvec;

use super::{Context, Exit, Exits, Path, Specialiser};
use crate::machine::ir::{Block, BlockId, End, Handler, HandlerId, Op, OpKind, SiteId, Var, Vars};
use crate::machine::knowledge::{Blame, Item, Items, Known, Recipe, Site, VarInfo};
use crate::machine::primitive::{Effect, Primitive, Test};
use crate::rules::Entity;
use crate::term::{Symbol, Term};

/// A constant sequence longer than this stays one holder.
const SPREAD: usize = 4096;
/// The size limit while specialising. Anything larger is left to the run, which may never need it.
const FOLDED: usize = 1 << 17;
/// The most values that a stuck report is given.
const REPORTED: usize = 24;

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
                    item.var()
                        .is_some_and(|var| !matches!(self.info(var).known, Known::Nothing))
                };
                if items.iter().any(is_known) {
                    self.weight(items).saturating_add(items.len() as u32)
                } else {
                    0
                }
            }),
            Known::Map(map) => {
                let values = map
                    .entries
                    .values()
                    .flatten()
                    .take(64)
                    .map(|&var| self.info(var).weight);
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
        Exit {
            path,
            items: smallvec![Item::One(self.constant(&value.into()))],
        }
    }

    pub(super) fn new_path(&mut self, facts: Option<u32>) -> Path {
        let block = BlockId::push(
            &mut self.out.blocks,
            Block {
                ops: Vec::new(),
                end: End::Open,
            },
        );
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
        let site = Site {
            span: cx.span.clone(),
            enclosing: cx.enclosing,
            handler,
            blame,
        };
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
        self.out.blocks[path.block].ops.push(Op {
            dst,
            kind,
            args: args.into(),
            site,
        });
        dst
    }

    pub(super) fn effect(&mut self, path: Path, effect: Effect, args: &[Var], cx: &Context) -> Var {
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, cx);
        self.op(path, OpKind::Effect(effect), args, Some(site))
    }

    /// The result of a primitive on constants, if it has one.
    pub(super) fn fold(&mut self, primitive: &Primitive, args: &[Var]) -> Option<Var> {
        let values: Vec<Term> = args
            .iter()
            .map(|&arg| self.constant_of(arg).cloned())
            .collect::<Option<_>>()?;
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

    /// A constructor, a type or a sequence, applied to values.
    pub(super) fn data(&mut self, path: Path, head: Symbol, items: &[Item]) -> Var {
        if let [Item::Many(holder)] = *items {
            let holder = self.holder(path, holder);
            if self.head(path, holder) == Some(head) {
                return holder;
            }
        }
        let items = self.expand(path, items);
        let vars: Vars = items.iter().filter_map(|item| item.var()).collect();
        let is_holder = |item: &Item| matches!(item, Item::Many(_));
        let primitive = if items.iter().any(is_holder) {
            Primitive::Splice(head, items.iter().map(is_holder).collect())
        } else {
            Primitive::Build(head)
        };
        self.pure(path, primitive, &vars, Known::Data(head, items[..].into()))
    }

    /// A holder of these values.
    pub(super) fn hold(&mut self, path: Path, items: &[Item]) -> Var {
        match *items {
            [Item::Many(holder)] => self.holder(path, holder),
            _ => self.data(path, Symbol::SEQUENCE, items),
        }
    }

    /// A variable for these values as one term: a value alone, or else a sequence.
    pub(super) fn gather(&mut self, path: Path, items: &[Item]) -> Var {
        let var = match *items {
            [Item::One(var)] => return var,
            [Item::Many(var)] if !self.info(var).is_single && self.constant_of(var).is_none() => {
                return var;
            }
            _ if items.iter().any(|item| matches!(item, Item::Many(_))) => {
                let holder = self.hold(path, items);
                self.pure(path, Primitive::Unheld, &[holder], Known::Nothing)
            }
            _ => self.data(path, Symbol::SEQUENCE, items),
        };
        if self.constant_of(var).is_none() {
            self.info_mut(var).is_single = false;
        }
        var
    }

    /// The values in a variable that `gather` could have made.
    pub(super) fn spread(&mut self, path: Path, var: Var) -> Exits {
        let exit = |path, item| Exit {
            path,
            items: smallvec![item],
        };
        if self.info(var).is_single {
            return vec![exit(path, Item::One(var))];
        }
        let (sequence, single) = self.test(path, Test::Head(Symbol::SEQUENCE), var);
        let mut exits: Exits = single
            .map(|path| exit(path, Item::One(self.as_single(path, var))))
            .into_iter()
            .collect();
        exits.extend(sequence.map(|path| Exit {
            path,
            items: self.expand(path, &[Item::Many(var)]),
        }));
        exits
    }

    /// As `spread`, where a sequence can only be the empty one.
    pub(super) fn spread_optional(&mut self, path: Path, var: Var) -> Exits {
        if self.constant_of(var).is_some() {
            return self.spread(path, var);
        }
        let (none, some) = self.test(path, Test::Is(Term::NONE), var);
        let some = some.map(|path| Exit {
            path,
            items: smallvec![Item::One(var)],
        });
        some.into_iter()
            .chain(none.map(|path| Exit {
                path,
                items: Items::new(),
            }))
            .collect()
    }

    /// Whether an entity has at most one value.
    pub(super) fn is_narrow(&self, entity: Entity) -> bool {
        !self.assumed.needs.wide
            && matches!(entity.decl().params, [only] if only.repeat.bounds().1 == 1)
    }

    /// The variable for an entity's new values.
    pub(super) fn gather_for(&mut self, entity: Entity, path: Path, items: &[Item]) -> Var {
        self.learnt.needs.wide |= self.is_narrow(entity) && !matches!(items, [] | [Item::One(_)]);
        self.gather(path, items)
    }

    /// The values of an entity.
    pub(super) fn spread_for(&mut self, entity: Entity, path: Path, var: Var) -> Exits {
        if self.info(var).is_single || self.constant_of(var).is_some() || !self.is_narrow(entity) {
            return self.spread(path, var);
        }
        let (none, some) = self.test(path, Test::Is(Term::NONE), var);
        let some = some.map(|path| Exit {
            path,
            items: smallvec![Item::One(self.as_single(path, var))],
        });
        some.into_iter()
            .chain(none.map(|path| Exit {
                path,
                items: Items::new(),
            }))
            .collect()
    }

    fn as_single(&mut self, path: Path, var: Var) -> Var {
        self.op(path, OpKind::Move, &[var], None)
    }

    /// Replaces each holder whose arguments are known by those.
    pub(super) fn expand(&mut self, path: Path, items: &[Item]) -> Items {
        let mut expanded = Items::with_capacity(items.len());
        for &item in items {
            let Item::Many(holder) = item else {
                expanded.push(item);
                continue;
            };
            let holder = self.holder(path, holder);
            match &self.info(holder).known {
                Known::Constant(term) if term.arity() <= SPREAD => {
                    for arg in term.clone().args() {
                        expanded.push(Item::One(self.constant(arg)));
                    }
                }
                _ => match self.arguments_of(path, holder) {
                    Some(args) => expanded.extend(crate::deep(|| self.expand(path, &args))),
                    None => expanded.push(Item::Many(holder)),
                },
            }
        }
        expanded
    }

    /// Holds the exits to one value each, if the context asks for that.
    pub(super) fn deliver(&mut self, exits: Exits, cx: &Context) -> Exits {
        if !cx.single
            || exits
                .iter()
                .all(|exit| matches!(*exit.items, [Item::One(_)]))
        {
            return exits;
        }
        let mut delivered = Exits::new();
        for Exit { path, items } in exits {
            let (one, other) = self.exactly(path, &items, 1);
            delivered.extend(one);
            other
                .into_iter()
                .for_each(|path| self.stuck(Symbol::SEQUENCE, &items, path, cx));
        }
        delivered
    }

    /// Opens a handler. `None` catches being stuck.
    pub(super) fn open_handler(
        &mut self,
        signal: Option<Entity>,
        outer: Option<HandlerId>,
    ) -> HandlerId {
        self.caught.push((false, Exits::new()));
        HandlerId::push(
            &mut self.out.handlers,
            Handler {
                signal,
                landing: None,
                outer,
            },
        )
    }

    /// The ways into a handler that was opened at `start`, with what each signal carries.
    pub(super) fn close_handler(&mut self, handler: HandlerId, start: Path) -> Exits {
        let (is_reached, mut exits) = std::mem::take(&mut self.caught[handler]);
        if is_reached {
            let path = self.new_path(start.facts);
            self.out.handlers[handler].landing = Some(path.block);
            let carried = self.op(path, OpKind::Caught, &[], None);
            self.info_mut(carried).is_single = self.out.handlers[handler]
                .signal
                .is_none_or(|signal| self.is_narrow(signal));
            exits.extend(self.spread(path, carried));
        }
        exits
    }

    fn handler_of(&self, signal: Option<Entity>, cx: &Context) -> Option<HandlerId> {
        let mut chain = std::iter::successors(cx.handler, |&id| self.out.handlers[id].outer);
        chain.find(|&id| self.out.handlers[id].signal == signal)
    }

    /// Sends a signal from which there is no going on. A handler in the same function is a jump away.
    pub(super) fn raise(&mut self, signal: Entity, exit: Exit, cx: &Context) {
        if let Some(handler) = self.handler_of(Some(signal), cx) {
            return self.caught[handler].1.push(exit);
        }
        let carried = self.gather_for(signal, exit.path, &exit.items);
        let site = self.site(Blame::Operands(Symbol::SEQUENCE), false, cx);
        self.end(exit.path, End::Raise(signal, carried, site));
    }

    /// Ends a path at an application to which no rule applies.
    pub(super) fn stuck(&mut self, head: Symbol, args: &[Item], path: Path, cx: &Context) {
        if let Some(handler) = cx
            .only_rewrites
            .then(|| self.handler_of(None, cx))
            .flatten()
        {
            return self.caught[handler].1.push(Exit {
                path,
                items: Items::new(),
            });
        }
        // The report is given the unknown leaves, so that nothing is built just for its sake.
        let context = self.context_read_by(head, cx);
        let mut pending: Vec<Var> = args
            .iter()
            .take(REPORTED)
            .filter_map(|item| item.var())
            .collect();
        pending.extend(context.iter().map(|&(_, var)| var));
        let mut operands = Vec::new();
        for _ in 0..4 * REPORTED {
            let Some(var) = pending.pop() else { break };
            match &self.info(var).known {
                Known::Data(_, items) => {
                    pending.extend(items.iter().take(REPORTED).filter_map(|item| item.var()))
                }
                Known::Map(map) => pending.extend(map.entries.values().take(REPORTED).flatten()),
                Known::Constant(_) | Known::Abstraction(_) | Known::Forward(_) => {}
                _ => operands.push(var),
            }
        }
        let end = operands[..].into();
        let recipe = self.recipe(Recipe {
            head,
            args: args.into(),
            context,
            operands,
        });
        let site = self.site(Blame::Recipe(recipe), false, cx);
        self.end(path, End::Stuck(end, site));
    }

    /// The contextual entities that a funcon's rules read, but for the environment.
    fn context_read_by(&mut self, head: Symbol, cx: &Context) -> Vec<(Entity, Var)> {
        let Some(funcon) = head.is_funcon().then(|| self.funcon(head)).flatten() else {
            return Vec::new();
        };
        let is_read = |entity| {
            funcon
                .definition
                .rules
                .iter()
                .any(|rule| rule.reads.iter().any(|read| read.0 == entity))
        };
        let context = self
            .contextual
            .iter()
            .copied()
            .zip(cx.entities.iter().copied());
        context
            .skip(1)
            .filter(|&(entity, _)| is_read(entity))
            .collect()
    }

    fn recipe(&mut self, recipe: Recipe) -> u32 {
        self.out.knowledge.recipes.push(recipe);
        self.out.knowledge.recipes.len() as u32 - 1
    }

    /// Leaves an application to the stepper.
    pub(super) fn step(&mut self, head: Symbol, entry: &Exit, cx: &Context) -> Exits {
        self.learnt.needs = crate::machine::Needs::ALL;
        let context: Vec<_> = self
            .contextual
            .iter()
            .copied()
            .zip(cx.entities.iter().copied())
            .collect();
        let mut operands = cx.entities.to_vec();
        entry.items.iter().for_each(|&item| {
            self.out
                .knowledge
                .each_variable(item, &mut |var| operands.push(var))
        });
        let recipe = self.recipe(Recipe {
            head,
            args: entry.items.clone(),
            context,
            operands: operands.clone(),
        });
        let site = self.site(Blame::Recipe(recipe), true, cx);
        let effect = Effect::Step {
            recipe,
            only_rewrites: cx.only_rewrites,
            single: cx.single,
        };
        let result = self.op(entry.path, OpKind::Effect(effect), &operands, Some(site));
        self.info_mut(result).is_single = cx.single;
        self.spread(entry.path, result)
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
