//! What is known of each variable before the run, and the way back from that to a term.
//!
//! The specialiser works from this knowledge. It outlives specialising, because a closure, a
//! stuck term and a term for the stepper are all rebuilt from it and from a few run-time values.

use std::cell::Cell;
use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::ir::{DelayedId, EnclosingId, FunctionId, HandlerId, SiteId, Var};
use crate::rules::{Entity, instantiate, registry};
use crate::term::{Map, Symbol, Term};

/// An argument, or what a meta-variable stands for, or a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    One(Var),
    /// The arguments of a holder, however many.
    Many(Var),
    /// A computation.
    Lazy(DelayedId),
}

pub(super) type Items = SmallVec<[Item; 2]>;

pub(super) enum Delayed {
    /// A term of the program, or a part of a rule with that rule's meta-variables.
    Term(Term, Option<Rc<Frame>>),
    /// The `X` of an `abstraction(X)` that is not known.
    Body(Var),
    /// A computation argument of a funcon's own function.
    Thunk(Var),
    /// The last of a long list of computation arguments, from this position on. It stands for
    /// many items, and is only ever the last argument of a funcon that walks its list.
    Rest(Rc<[Item]>, usize),
}

/// One use of a rule.
pub(super) struct Frame {
    pub(super) bindings: Vec<Option<Items>>,
    pub(super) history: Option<Rc<Unfolding>>,
}

/// An application whose rules are being unfolded.
pub(super) struct Unfolding {
    pub(super) funcon: Symbol,
    /// How much of its arguments is known. A recursion is unfolded while this falls.
    pub(super) weight: u32,
    /// How often the weight has failed to fall.
    pub(super) stalls: u8,
    /// The function that this is the body of, if it is a loop.
    pub(super) looping: Option<FunctionId>,
    pub(super) outer: Option<Rc<Unfolding>>,
}

#[derive(Clone)]
pub(super) enum Known {
    Nothing,
    Constant(Term),
    /// A constructor, a type or a sequence, with its arguments.
    Data(Symbol, Rc<[Item]>),
    Map(KnownMap),
    Abstraction(Rc<Abstraction>),
    /// A link that `recursive` made.
    Forward(Forward),
    /// A node that only keeps the values of these variables.
    Bundle(Rc<[Var]>),
    IdentifierOf(Var),
    ElementsOf(Var),
    LengthOf(Var),
    DomainOf(Var),
    /// A map less the keys in a set.
    Without(Var, crate::Set),
}

/// What is known of a name that `recursive` binds.
#[derive(Clone, Copy)]
pub(super) struct Forward {
    pub(super) variable: Var,
    /// Its value, if the declaration computed that without running any code, and the number of
    /// variables that there were by then.
    pub(super) value: Option<(Var, u32)>,
}

/// A map with known keys, over one that may be unknown.
#[derive(Clone, Default)]
pub(super) struct KnownMap {
    pub(super) entries: rpds::RedBlackTreeMap<Term, Option<Var>>,
    pub(super) rest: Option<Var>,
    pub(super) has_other_keys_than_strings: bool,
}

pub(super) struct Abstraction {
    pub(super) body: DelayedId,
    /// The environment that `closure` closed it over.
    pub(super) environment: Option<Var>,
    pub(super) function: FunctionId,
    /// Whether it was bound to a name or has been inlined, so that inlining would copy it.
    pub(super) is_shared: Cell<bool>,
    /// If it is a curried function that has had some arguments: that function, and those.
    pub(super) partial: std::cell::OnceCell<(Var, Vec<Var>)>,
}

pub(super) struct VarInfo {
    pub(super) known: Known,
    /// The function that sets it.
    pub(super) function: FunctionId,
    pub(super) head: Option<Symbol>,
    /// False for a variable that holds either one value or a sequence.
    pub(super) is_single: bool,
    pub(super) weight: u32,
    /// Whether any path has a fact about it.
    pub(super) is_tested: bool,
}

/// A place in specialised code at which a run can stop.
pub(super) struct Site {
    /// Made by `Term::from_span`.
    pub(super) span: Option<Term>,
    pub(super) enclosing: Option<EnclosingId>,
    pub(super) handler: Option<HandlerId>,
    pub(super) blame: Blame,
}

/// What to report as stuck at a site.
#[derive(Clone, Copy)]
pub(super) enum Blame {
    /// This funcon, applied to the operands.
    Operands(Symbol),
    /// The same, but the last operand is a holder of the remaining arguments.
    Holder(Symbol),
    /// The same, with the two operands the other way round.
    Swapped(Symbol),
    Recipe(u32),
}

/// An application that can be rebuilt at run time, with the contextual entities around it.
pub(super) struct Recipe {
    pub(super) head: Symbol,
    pub(super) args: Items,
    pub(super) context: Vec<(Entity, Var)>,
    /// The variables whose values the run supplies.
    pub(super) operands: Vec<Var>,
}

#[derive(Default)]
pub(super) struct Knowledge {
    pub(super) vars: Vec<VarInfo>,
    pub(super) delayed: Vec<Delayed>,
    pub(super) sites: Vec<Site>,
    pub(super) enclosing: Vec<(Symbol, Option<EnclosingId>)>,
    pub(super) recipes: Vec<Recipe>,
}

impl Knowledge {
    pub(super) fn constant(&self, var: Var) -> Option<&Term> {
        match &self.vars[var].known {
            Known::Constant(term) => Some(term),
            _ => None,
        }
    }

    /// Calls `visit` with each variable that `item` names itself.
    pub(super) fn each_variable(&self, item: Item, visit: &mut dyn FnMut(Var)) {
        let mut pending = vec![item];
        let mut seen = hashbrown::HashSet::new();
        while let Some(item) = pending.pop() {
            match item {
                Item::One(var) | Item::Many(var) => visit(var),
                Item::Lazy(id) if !seen.insert(id) => {}
                Item::Lazy(id) => match &self.delayed[id] {
                    Delayed::Body(var) | Delayed::Thunk(var) => visit(*var),
                    Delayed::Rest(all, start) => pending.extend(&all[*start..]),
                    Delayed::Term(term, frame) => {
                        each_binding(term, frame.as_deref(), &mut |item| pending.push(item))
                    }
                },
            }
        }
    }

    /// The funcons around a site, innermost first.
    pub(super) fn enclosing(&self, site: SiteId) -> impl Iterator<Item = &'static str> {
        let chain = std::iter::successors(self.sites[site].enclosing, |&id| self.enclosing[id].1);
        chain.map(|id| self.enclosing[id].0.name())
    }
}

/// Calls `visit` with what each meta-variable in `term` stands for.
pub(super) fn each_binding(term: &Term, frame: Option<&Frame>, visit: &mut dyn FnMut(Item)) {
    match (term.as_meta_variable(), frame) {
        (Some((index, _)), Some(frame)) => {
            frame.bindings[index].iter().flatten().for_each(|&item| visit(item))
        }
        _ if term.is_open() => term.args().for_each(|arg| each_binding(arg, frame, visit)),
        _ => {}
    }
}

/// Rebuilds terms from what is known and from the values of some variables.
///
/// The term is exact if those are a support of it. In a stuck report they may not be: then a map
/// leaves out a key whose value is missing, and any other missing value is `null-value`.
pub(super) struct Rebuilder<'a> {
    knowledge: &'a Knowledge,
    values: HashMap<Var, Option<Term>>,
}

impl<'a> Rebuilder<'a> {
    pub(super) fn new(knowledge: &'a Knowledge, vars: &[Var], values: &[Term]) -> Self {
        let mut pending: Vec<_> = vars.iter().zip(values).collect();
        let mut values = HashMap::new();
        while let Some((&var, value)) = pending.pop() {
            if values.insert(var, Some(value.clone())).is_none()
                && let Known::Bundle(parts) = &knowledge.vars[var].known
            {
                pending.extend(parts.iter().zip(value.args()));
            }
        }
        Self { knowledge, values }
    }

    fn value(&mut self, var: Var) -> Option<Term> {
        if let Some(value) = self.values.get(&var) {
            return value.clone();
        }
        self.values.insert(var, None);
        let value = crate::deep(|| match &self.knowledge.vars[var].known {
            Known::Constant(term) => Some(term.clone()),
            Known::Data(head, items) => Some(Term::apply(*head, self.items(items))),
            Known::Map(map) => Some(self.map(map).into()),
            Known::Forward(forward) => match self.value(forward.variable) {
                Some(variable) => Some(Term::apply(Symbol::LINK, [variable])),
                None => self.value(forward.value?.0),
            },
            Known::Abstraction(abstraction) => {
                Some(Term::apply(Symbol::ABSTRACTION, [self.body(abstraction)]))
            }
            _ => None,
        });
        self.values.insert(var, value.clone());
        value
    }

    fn map(&mut self, known: &KnownMap) -> Map {
        let rest = known.rest.and_then(|rest| self.value(rest)?.as_map());
        let mut map = rest.unwrap_or_default();
        for (key, var) in &known.entries {
            match var.map(|var| self.value(var)) {
                Some(None) => map.remove(key),
                value => map.insert(key.clone(), value.flatten()),
            }
        }
        map
    }

    /// The `X` of `abstraction(X)`.
    pub(super) fn body(&mut self, abstraction: &Abstraction) -> Term {
        let body = self.item(Item::Lazy(abstraction.body));
        let Some(environment) = abstraction.environment else {
            return body;
        };
        let environment = self.value(environment).unwrap_or_else(|| Map::new().into());
        let apply = |name, args: &[Term]| {
            registry().library(name).map(|f| Term::unspliced(f.symbol(), args, None))
        };
        apply("scope", &[environment, body]).and_then(|scope| apply("closed", &[scope])).into()
    }

    fn items(&mut self, items: &[Item]) -> Vec<Term> {
        items.iter().map(|&item| self.item(item)).collect()
    }

    fn item(&mut self, item: Item) -> Term {
        let id = match item {
            Item::One(var) => return self.value(var).unwrap_or(Term::null()),
            Item::Many(var) => return self.value(var).map_or(Term::NONE, |holder| holder.unheld()),
            Item::Lazy(id) => id,
        };
        crate::deep(|| match &self.knowledge.delayed[id] {
            Delayed::Term(term, Some(frame)) => {
                let mut binding = |index: usize| {
                    Term::sequence(self.items(frame.bindings[index].as_deref().unwrap_or_default()))
                };
                instantiate(term, &mut binding, None)
            }
            Delayed::Term(term, None) => term.clone(),
            Delayed::Rest(all, start) => Term::sequence(self.items(&all[*start..])),
            Delayed::Body(var) | Delayed::Thunk(var) => {
                self.value(*var).and_then(|value| value.abstraction_body()).unwrap_or(Term::null())
            }
        })
    }

    /// The application of a recipe, with its context.
    pub(super) fn recipe(
        &mut self,
        recipe: &Recipe,
        span: Option<&Term>,
    ) -> (Term, Vec<(Entity, Term)>) {
        let is_many = |item: &Item| matches!(item, Item::Many(_));
        // As a rule's target is built: a computation that is a sequence may stay one argument.
        let variables =
            (0..).zip(&recipe.args).map(|(i, item)| Term::meta_variable(i, is_many(item)));
        let (template, args) = (Term::apply(recipe.head, variables), self.items(&recipe.args));
        let term = instantiate(&template, &mut |index| args[index].clone(), span);
        let context =
            recipe.context.iter().filter_map(|&(entity, var)| Some((entity, self.value(var)?)));
        (term, context.collect())
    }
}
