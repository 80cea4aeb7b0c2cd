//! A funcon with its rules, loaded from the static form on first use.
//!
//! Loading settles once what each mention of an entity does, so that both engines read it
//! the same way.

use std::cell::RefCell;
use std::rc::Rc;

use super::data::{self, Condition, Decl, EntityKind, Expr, Kind, Mention, Native, Repeat};
use super::pattern::{Operand, Pattern, template};
use super::{Entity, registry};
use crate::convert::Fault;
use crate::term::{Symbol, Term};

/// A funcon, ready to run.
pub(crate) struct Definition {
    pub(crate) decl: &'static Decl,
    pub(crate) symbol: Symbol,
    pub(crate) rules: Vec<Rule>,
    /// Whether the first rule passes on each step of an argument that has no label, whatever
    /// that argument is.
    pub(crate) passes_steps: bool,
    /// One for each parameter.
    modes: Vec<Mode>,
    /// The first parameter that takes a varying number of arguments.
    variadic: Option<usize>,
}

/// How a funcon takes an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mode {
    pub(crate) strict: bool,
    /// Whether a sequence that the argument computes becomes several arguments. It does not
    /// where that would move a computation to another parameter.
    pub(crate) splices: bool,
}

pub(crate) type Matched = Vec<(Entity, Vec<Pattern>)>;
pub(crate) type Computed = Vec<(Entity, Operand)>;

pub(crate) struct Rule {
    pub(crate) source: &'static data::Rule,
    pub(crate) args: Vec<Pattern>,
    /// What the conclusion requires of contextual and mutable entities, of the input, and of
    /// a signal that flows inward.
    pub(crate) reads: Matched,
    pub(crate) premises: Vec<Premise>,
    /// The conclusion's new mutable entities, output and signals.
    pub(crate) writes: Computed,
    pub(crate) target: Term,
}

pub(crate) enum Premise {
    Rewrites(Operand, Vec<Pattern>),
    Steps(Transition),
    Equal(Operand, Operand, bool),
    HasType(Operand, Operand),
}

/// A premise `source ---> target`.
pub(crate) struct Transition {
    pub(crate) source: Term,
    /// The entities that the step is given, with signals and input that flow inward.
    pub(crate) gives: Computed,
    /// What the step must emit, consume and leave in mutable entities.
    pub(crate) expects: Matched,
    pub(crate) target: Vec<Pattern>,
}

thread_local! {
    static LOADED: RefCell<Vec<Option<Rc<Definition>>>> = const { RefCell::new(Vec::new()) };
}

impl Definition {
    /// The definition of a declared funcon.
    pub(crate) fn of(symbol: Symbol) -> Option<Rc<Self>> {
        LOADED.with_borrow_mut(|loaded| {
            if loaded.len() <= symbol.index() {
                loaded.resize(symbol.index() + 1, None);
            }
            let entry = &mut loaded[symbol.index()];
            if entry.is_none() {
                *entry = Some(Rc::new(Self::load(registry().decl(symbol)?, symbol)));
            }
            entry.clone()
        })
    }

    fn load(decl: &'static Decl, symbol: Symbol) -> Self {
        let params = decl.params;
        let is_lazy = |param: &data::Param| param.computes.is_some();
        let varies = |param: &data::Param| param.repeat != Repeat::One;
        let mode = |(index, param): (usize, &data::Param)| Mode {
            strict: !is_lazy(param),
            splices: match param.computes {
                Some(results) => varies(param) && results != Repeat::One,
                None => {
                    varies(param)
                        || !params[index..].iter().any(is_lazy)
                            && !params.iter().any(|other| is_lazy(other) && varies(other))
                }
            },
        };
        let rules: Vec<_> = registry().rules(symbol).iter().map(|rule| Rule::load(rule)).collect();
        Self {
            decl,
            symbol,
            passes_steps: rules.first().is_some_and(Rule::is_plain_congruence),
            rules,
            modes: params.iter().enumerate().map(mode).collect(),
            variadic: params.iter().position(varies),
        }
    }

    /// How the argument at `index` is taken, of `count` in all.
    pub(crate) fn mode(&self, index: usize, count: usize) -> Mode {
        let param = match self.variadic {
            Some(variadic) if index >= variadic => {
                self.modes.len().saturating_sub(count - index).max(variadic)
            }
            _ => index,
        };
        self.modes.get(param).copied().unwrap_or(Mode { strict: true, splices: true })
    }

    pub(crate) fn is_strict(&self) -> bool {
        self.modes.iter().all(|mode| mode.strict)
    }

    /// False if an application can do nothing by itself: `stuck` has no rule, and `hole`
    /// waits for a signal from outside.
    fn can_start(&self) -> bool {
        let waits = |rule: &Rule| rule.reads.iter().any(|(e, _)| e.kind() == EntityKind::Control);
        self.native().is_some() || !self.rules.iter().all(waits)
    }

    pub(crate) fn native(&self) -> Option<Native> {
        match self.decl.kind {
            Kind::Builtin(body) => body,
            _ => None,
        }
    }
}

fn entity(mention: &Mention) -> Option<Entity> {
    Entity::of(mention.entity)
}

/// Loads one rule, and tracks which of its meta-variables are bound so far.
struct Loader {
    variables: &'static [data::Variable],
    bound: Vec<bool>,
}

impl Loader {
    fn patterns(&mut self, exprs: &[Expr]) -> Vec<Pattern> {
        let patterns = Pattern::load(exprs, self.variables);
        patterns.iter().for_each(|pattern| pattern.each_variable(&mut |v| self.bound[v] = true));
        patterns
    }

    fn operand(&self, expr: &Expr) -> Operand {
        Operand::load(std::slice::from_ref(expr), self.variables)
    }

    fn matched<'a>(&mut self, mentions: impl IntoIterator<Item = &'a Mention>) -> Matched {
        mentions.into_iter().filter_map(|m| Some((entity(m)?, self.patterns(m.args)))).collect()
    }

    fn computed<'a>(&self, mentions: impl IntoIterator<Item = &'a Mention>) -> Computed {
        let load = |m: &Mention| Some((entity(m)?, Operand::load(m.args, self.variables)));
        mentions.into_iter().filter_map(load).collect()
    }

    /// Whether the mention has meta-variables that are bound, and ones that are not.
    fn binding(&self, mention: &Mention) -> (bool, bool) {
        let (mut bound, mut free) = (false, false);
        for pattern in Pattern::load(mention.args, self.variables) {
            pattern.each_variable(&mut |v| {
                if self.bound[v] { bound = true } else { free = true }
            });
        }
        (bound, free)
    }

    fn premise(&mut self, condition: &Condition) -> Premise {
        let one = std::slice::from_ref;
        match condition {
            Condition::Rewrites(term, to) => {
                Premise::Rewrites(self.operand(term), self.patterns(one(to)))
            }
            Condition::Equal(a, b) => Premise::Equal(self.operand(a), self.operand(b), true),
            Condition::Unequal(a, b) => Premise::Equal(self.operand(a), self.operand(b), false),
            Condition::HasType(term, ty) => Premise::HasType(self.operand(term), self.operand(ty)),
            Condition::Steps(source, labels, target) => {
                // A label whose value is already known is offered to the step: `hole` takes it.
                let offered = labels.arrow.iter().filter(|m| self.binding(m) == (true, false));
                Premise::Steps(Transition {
                    source: template(source, self.variables),
                    gives: self.computed(labels.context.iter().chain(labels.before).chain(offered)),
                    expects: self.matched(labels.arrow.iter().chain(labels.after)),
                    target: self.patterns(one(target)),
                })
            }
        }
    }
}

impl Rule {
    fn load(source: &'static data::Rule) -> Self {
        let variables = source.variables;
        let mut loader = Loader { variables, bound: vec![false; variables.len()] };
        let args = loader.patterns(source.args);
        let is_input = |m: &&Mention| entity(m).is_some_and(|e| e.kind() == EntityKind::Input);
        let in_premise = |mention: &&Mention| {
            source.premises.iter().any(|premise| match &premise.condition {
                Condition::Steps(_, labels, _) => {
                    labels.arrow.iter().any(|other| std::ptr::eq(other.entity, mention.entity))
                }
                _ => false,
            })
        };
        let mut reads = Vec::new();
        if let Some(labels) = &source.step {
            let input = labels.arrow.iter().filter(|m| is_input(m) && !in_premise(m));
            reads = loader.matched(labels.context.iter().chain(labels.before).chain(input));
        }
        let premises = source.premises.iter().map(|p| loader.premise(&p.condition)).collect();
        let mut writes = Vec::new();
        if let Some(labels) = &source.step {
            let emitted = || labels.arrow.iter().filter(|m| !is_input(m));
            let inward: Vec<_> = emitted().filter(|m| loader.binding(m).1).collect();
            reads.extend(loader.matched(inward));
            writes = loader.computed(emitted().chain(labels.after));
        }
        Self { source, args, reads, premises, writes, target: template(&source.target, variables) }
    }

    pub(crate) fn is_rewrite(&self) -> bool {
        self.source.step.is_none()
    }

    pub(crate) fn transitions(&self) -> impl Iterator<Item = &Transition> {
        self.premises.iter().filter_map(|premise| match premise {
            Premise::Steps(transition) => Some(transition),
            _ => None,
        })
    }

    /// Whether all that the rule does is to step one argument in place, perhaps under other
    /// contextual entities. A rewrite of that argument is then a rewrite of the whole.
    pub(crate) fn is_congruence(&self) -> bool {
        let mut transitions = self.transitions();
        let (Some(transition), None) = (transitions.next(), transitions.next()) else {
            return false;
        };
        let (Some((from, _)), [to]) = (transition.source.as_meta_variable(), &*transition.target)
        else {
            return false;
        };
        let is_same = |(pattern, arg): (&Pattern, &Term)| {
            let expected = if pattern.variable() == Some(from) { to } else { pattern }.variable();
            expected.is_some() && expected == arg.as_meta_variable().map(|(index, _)| index)
        };
        let is_mutable = |entity: Entity| entity.kind() == EntityKind::Mutable;
        to.is_plain()
            && self.target.head() == self.source.funcon.symbol()
            && self.target.arity() == self.args.len()
            && self.args.iter().zip(self.target.args()).all(is_same)
            && self.args.iter().any(|arg| arg.variable() == Some(from) && arg.is_plain())
            && self.reads.iter().all(|(entity, _)| entity.kind() == EntityKind::Contextual)
            && self.writes.iter().all(|(e, value)| !is_mutable(*e) && value.template == Term::NONE)
            && transition.gives.iter().all(|(entity, _)| entity.kind() == EntityKind::Contextual)
            && transition.expects.iter().all(|(e, patterns)| !is_mutable(*e) && patterns.is_empty())
    }

    /// Whether it is a congruence with no other premise, which looks at neither the argument
    /// that steps nor what that becomes.
    fn is_plain_congruence(&self) -> bool {
        let [Premise::Steps(transition)] = &*self.premises else {
            return false;
        };
        let mut bound = vec![0; self.source.variables.len()];
        let reads = self.reads.iter().flat_map(|(_, patterns)| patterns);
        let patterns = self.args.iter().chain(reads).chain(&transition.target);
        patterns.clone().for_each(|pattern| pattern.each_variable(&mut |v| bound[v] += 1));
        let mut operands: Vec<_> = transition.gives.iter().map(|(_, operand)| operand).collect();
        patterns.for_each(|pattern| pattern.each_operand(&mut |operand| operands.push(operand)));
        // In another split of the arguments, any of these may stand for the one that steps.
        let may_step =
            |index| self.args.iter().any(|p| p.is_plain() && p.variable() == Some(index));
        let looks = |operand: &&Operand| {
            let variables = operand.template.find(Symbol::META_VARIABLE, Term::is_open);
            variables
                .iter()
                .filter_map(|it| it.as_meta_variable())
                .any(|(index, _)| may_step(index))
        };
        self.is_congruence() && bound.iter().all(|&count| count <= 1) && !operands.iter().any(looks)
    }
}

/// `template` with `binding(i)` for the meta-variable `i`. Its new computations carry `span`.
pub(crate) fn instantiate(
    template: &Term,
    binding: &mut dyn FnMut(usize) -> Term,
    span: Option<&Term>,
) -> Term {
    if let Some((index, _)) = template.as_meta_variable() {
        return binding(index);
    }
    if !template.is_open() && (span.is_none() || template.is_evaluated()) {
        return template.clone();
    }
    let (head, count) = (template.head(), template.arity());
    let args: smallvec::SmallVec<[Term; 4]> =
        template.args().map(|part| instantiate(part, binding, span)).collect();
    // One term that has become a sequence stays one argument, unless its parameter takes several.
    // A computation stays one until it is values, so that a step of it moves no other argument.
    let stays = |index: usize, part: &Term| {
        let mode = |funcon: Rc<Definition>| funcon.mode(index, count);
        args[index].is_sequence()
            && matches!(part.as_meta_variable(), Some((_, false)))
            && head.is_funcon()
            && Definition::of(head)
                .map(mode)
                .is_some_and(|mode| !mode.splices || !mode.strict && !args[index].is_evaluated())
    };
    let parts = || template.args().enumerate();
    if !parts().any(|(index, part)| stays(index, part)) {
        return Term::apply_at(head, args, span);
    }
    let spliced = parts().flat_map(|(index, part)| match stays(index, part) {
        true => vec![args[index].clone()],
        false => args[index].elements().cloned().collect(),
    });
    Term::unspliced(head, &spliced.collect::<Vec<_>>(), span)
}

/// Whether a sequence computed as an argument of `head` becomes several arguments.
pub(crate) fn splices(head: Symbol, index: usize, count: usize) -> bool {
    !head.is_funcon() || Definition::of(head).is_none_or(|funcon| funcon.mode(index, count).splices)
}

/// Runs the body of a built-in, and holds it to the number of results in its signature.
pub(crate) fn run_builtin(body: Native, results: Repeat, args: &[Term]) -> Result<Term, Fault> {
    crate::limits::poll().map_err(Fault::of_limit)?;
    let (result, (least, most)) = (body(args)?, results.bounds());
    let count = if result.is_sequence() { result.arity() } else { 1 };
    if (least..=most).contains(&count) {
        Ok(result)
    } else {
        Err(Fault::new(format!("its body gave {count} values, which its signature does not allow")))
    }
}

/// Whether `term` is an application that can do nothing by itself.
pub(crate) fn is_dead_end(term: &Term) -> bool {
    term.head().is_funcon() && Definition::of(term.head()).is_some_and(|funcon| !funcon.can_start())
}
