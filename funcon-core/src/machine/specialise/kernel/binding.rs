//! Shortcuts for binding.
//!
//! Unless the program handles links itself, the only links are those that `recursive` makes, and
//! they never leave the environment. Then a name's value needs no test for being a link, and a
//! recursive function is known inside its own body.

use super::super::entities::ENVIRONMENT;
use super::super::{Context, Exits, Path, Specialiser};
use super::{Kernel, Use, exit};
use crate::machine::assumptions::Assumption;
use crate::machine::ir::{OpKind, Var};
use crate::machine::knowledge::{Blame, Forward, Item, Known};
use crate::machine::primitive::{Effect, Test};
use crate::term::{Map, Symbol, Term};

impl Specialiser {
    pub(super) fn binding(&mut self, app: Use) -> Option<Exits> {
        if app.cx.only_rewrites {
            return None;
        }
        let environment = app.cx.entities[ENVIRONMENT];
        match (app.kernel, app.args) {
            (Kernel::Closure, [Item::One(_) | Item::Lazy(_)]) => Some(vec![exit(
                app.path,
                self.abstraction(app.args.into(), Some(environment), app.path),
            )]),
            (Kernel::BoundValue, &[Item::One(name)]) => self.bound_value(app, name),
            (Kernel::FollowIfLink, &[Item::One(value)]) => {
                Some(self.follow(value, app.path, app.cx))
            }
            (Kernel::Accumulate, [_, _, ..]) => self.accumulate(app),
            (Kernel::Recursive, &[Item::One(names), declaration])
                if self.trust.holds(Assumption::LinksStayInside) =>
            {
                self.recursive(app, names, declaration)
            }
            _ => None,
        }
    }

    fn bound_value(&mut self, app: Use, name: Var) -> Option<Exits> {
        self.code.constant_of(name).filter(|name| name.is_string())?;
        let mut exits = Exits::new();
        for found in self.lookup(app.path, app.cx.entities[ENVIRONMENT], name, app.cx) {
            let [Item::One(value)] = *found.items else {
                exits.extend(self.fail(found.path, app.cx));
                continue;
            };
            self.code
                .wrapped_abstraction(value)
                .inspect(|(_, abstraction)| abstraction.is_shared.set(true));
            exits.extend(self.follow(value, found.path, app.cx));
        }
        Some(exits)
    }

    fn follow(&mut self, value: Var, path: Path, cx: &Context) -> Exits {
        let head = self.code.head(path, value);
        if let Known::Forward(forward) = self.code.info(value).known {
            return self.follow_forward(forward, path, cx);
        } else if head
            .map_or(self.trust.holds(Assumption::LinksStayInside), |head| head != Symbol::LINK)
        {
            return vec![exit(path, value)];
        }
        let is_link = |link: &&Term| link.arity() == 1;
        let variable = self.code.constant_of(value).filter(is_link).and_then(|link| link.arg(0));
        if let Some(variable) = variable.filter(|it| it.head() == Symbol::VARIABLE).cloned() {
            let variable = self.code.constant(&variable);
            return self.assigned(variable, path, cx);
        }
        let follow = super::library("follow-if-link");
        let site = self.site(Blame::Operands(follow), false, cx);
        let followed = self.code.op(path, OpKind::Effect(Effect::Follow), &[value], Some(site));
        let (unset, set) = self.code.test(path, Test::Is(Term::NONE), followed);
        let mut exits: Exits = unset.into_iter().flat_map(|path| self.fail(path, cx)).collect();
        exits.extend(set.map(|path| exit(path, followed)));
        exits
    }

    fn follow_forward(
        &mut self,
        Forward { variable, value }: Forward,
        path: Path,
        cx: &Context,
    ) -> Exits {
        let Some((value, set_at)) = value else {
            return self.assigned(variable, path, cx);
        };
        // A closure that the declaration made is older than the value, so cannot capture it.
        let owner = self.code.out.functions[self.code.info(variable).function].owner;
        let closures = self.enclosing_functions().take_while(|&inner| inner != owner);
        let early = closures
            .last()
            .and_then(|outermost| self.code.out.functions[outermost].closure)
            .filter(|closure| closure.0 < set_at);
        let abstraction = self.code.wrapped_abstraction(value);
        abstraction.iter().for_each(|(_, abstraction)| abstraction.is_shared.set(true));
        if early.is_none() || self.code.constant_of(value).is_some() {
            return vec![exit(path, value)];
        }
        let read = self.code.op(path, OpKind::Effect(Effect::Read), &[variable], None);
        match abstraction {
            Some((own, _)) if Some(own) == early && own == value => return vec![exit(path, own)],
            Some((own, _)) if Some(own) == early => {
                self.code.learn(read, self.code.info(value).known.clone());
            }
            _ => self.code.info_mut(read).head = self.code.info(value).head,
        }
        vec![exit(path, read)]
    }

    /// Whether `recursive` bound this abstraction. Inlining one would only unroll it.
    pub(in super::super) fn is_recursive(&self, abstraction: Var) -> bool {
        self.functions.recursive.contains(&abstraction)
    }

    fn recursive(&mut self, app: Use, names: Var, declaration: Item) -> Option<Exits> {
        let names = self
            .code
            .constant_of(names)?
            .as_set()
            .filter(|names| !names.is_empty() && names.iter().all(Term::is_string))?;
        let (values, none) =
            (self.code.constant(&Term::constant(Symbol::VALUES)), self.code.constant(&Term::NONE));
        let mut forwards = Vec::new();
        let mut links = Vec::new();
        for name in names.iter() {
            let variable = self.effect(app.path, Effect::Allocate, &[values, none], app.cx);
            let link = self.code.fresh();
            links.push((
                name.clone(),
                Some(self.code.learn(link, Known::Forward(Forward { variable, value: None }))),
            ));
            forwards.push((link, variable));
        }
        let links = self.code.table(app.path, links);
        let mut cx = app.cx.clone();
        cx.entities[ENVIRONMENT] = self.code.overriding(app.path, links, cx.entities[ENVIRONMENT]);
        let sites = self.code.out.knowledge.sites.len();
        let exits = self.argument(Use { cx: &cx, ..app }, declaration, true, app.path);
        let Some(mut result) = self.code.join(exits) else {
            return Some(Exits::new());
        };
        let ran_no_code =
            sites == self.code.out.knowledge.sites.len() && result.path.block == app.path.block;
        let bindings = result.items[0]
            .var()
            .and_then(|var| self.code.whole_map(var, usize::MAX))
            .filter(|map| !map.has_other_keys_than_strings);
        for ((link, variable), name) in forwards.into_iter().zip(names.iter()) {
            let Some(value) = bindings.as_ref().and_then(|map| *map.entries.get(name)?) else {
                self.trust.refute(Assumption::LinksStayInside);
                break;
            };
            let (set, unset) = self.store_test(
                result.path,
                Test::Initialise,
                Symbol::STUCK,
                &[variable, value],
                app.cx,
            );
            result.path = self.code.join_paths(&[set, unset])?;
            self.functions
                .recursive
                .extend(self.code.wrapped_abstraction(value).map(|(abstraction, _)| abstraction));
            let value = ran_no_code.then_some((value, self.code.out.knowledge.vars.len() as u32));
            self.code.learn(link, Known::Forward(Forward { variable, value }));
        }
        Some(vec![result])
    }

    /// A long `accumulate` in one pass. Its rules would copy the remaining declarations at each.
    fn accumulate(&mut self, app: Use) -> Option<Exits> {
        if app.args.iter().any(|item| matches!(item, Item::Many(_))) {
            return None;
        }
        let environments = super::environments();
        let (last, earlier) = app.args.split_last()?;
        let (mut cx, mut path) = (app.cx.clone(), app.path);
        let mut all = self.code.constant(&Map::new().into());
        for (index, &declaration) in earlier.iter().enumerate() {
            let exits = self.argument(Use { cx: &cx, ..app }, declaration, true, path);
            let Some(declared) = self.code.join(exits) else {
                return Some(Exits::new());
            };
            let bindings = declared.items[0].var()?;

            let (yes, no) = self.code.has_type(declared.path, bindings, &environments);
            if let Some(path) = self.code.join_paths(&no) {
                self.stuck(app.head, &[declared.items[0], app.args[index + 1]], path, &cx);
            }
            let Some(next) = self.code.join_paths(&yes) else {
                return Some(Exits::new());
            };
            path = next;
            cx.entities[ENVIRONMENT] =
                self.code.overriding(path, bindings, cx.entities[ENVIRONMENT]);
            all = self.code.overriding(path, bindings, all);
        }
        Some(self.apply(
            super::library("map-override"),
            smallvec::smallvec![*last, Item::One(all)],
            None,
            path,
            &cx,
        ))
    }
}
