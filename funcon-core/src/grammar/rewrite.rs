//! Matching and building the phrases of rules, and desugaring with them.

use smallvec::{SmallVec, smallvec};

use super::data::{Atom, Desugaring, Grammar, Shape, Symbol};
use super::tree::{Forest, Id, Kind, NIL, Node};
use crate::deep;
use crate::rules::data::{Place, Repeat};

/// The phrase of each variable of a rule.
pub(super) type Bindings = SmallVec<[Id; 8]>;

/// The desugarings of the lists of one sort.
type ListRules = &'static [Desugaring];

/// Two byte offsets.
pub(super) type Extent = (u32, u32);

/// Why rules could not deal with a phrase.
pub(super) struct Refusal {
    pub extent: Extent,
    pub message: String,
}

/// Applies rules to the phrases of one source.
pub(super) struct Rewriter<'a> {
    pub grammar: &'static Grammar,
    pub text: &'a str,
    pub forest: &'a mut Forest,
    /// The rules that were taken, if anyone asks.
    pub used: Option<&'a mut std::collections::BTreeMap<Place, u64>>,
    /// Rules that descend into a phrase nest no deeper than a few times its size.
    max_depth: usize,
}

impl<'a> Rewriter<'a> {
    pub fn new(grammar: &'static Grammar, text: &'a str, forest: &'a mut Forest) -> Self {
        let max_depth = 1000 + 4 * forest.nodes.len();
        Self { grammar, text, forest, used: None, max_depth }
    }

    pub fn extent(&self, id: Id) -> Extent {
        (self.forest[id].start, self.forest[id].end)
    }

    pub fn text_of(&self, id: Id) -> String {
        self.forest.text(self.grammar, self.text, id)
    }

    /// Records that a rule is taken inside `depth` others, and refuses if they never end.
    pub fn take(&mut self, rule: &Place, depth: usize, id: Id) -> Result<(), Box<Refusal>> {
        if let Some(used) = &mut self.used {
            *used.entry(*rule).or_default() += 1;
        }
        if depth <= self.max_depth {
            return Ok(());
        }
        let message = format!("the rule at {rule} applies to this phrase without end");
        Err(Box::new(Refusal { extent: self.extent(id), message }))
    }

    /// Desugars everything under `root`, in place.
    pub fn desugar_all(&mut self, root: Id) -> Result<(), Box<Refusal>> {
        // The parser also leaves the nodes of attempts that it gave up.
        let mut live = vec![false; self.forest.nodes.len()];
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            if !std::mem::replace(&mut live[id as usize], true) {
                self.forest.push_parts(self.grammar, id, &mut stack);
            }
        }
        // It adds a node after its children, so this order is innermost first.
        for id in (0..=root).filter(|&id| live[id as usize]) {
            self.desugar_lists(id)?;
            self.desugar(id, 0)?;
        }
        Ok(())
    }

    /// Desugars the lists of a parsed node, each from its last element to its first.
    fn desugar_lists(&mut self, id: Id) -> Result<(), Box<Refusal>> {
        let Kind::Tree { production, children, .. } = self.forest[id].kind else {
            return Ok(());
        };
        for (child, symbol) in
            (children as usize..).zip(self.grammar.production(production).symbols)
        {
            let rules = self.list_rules(symbol);
            if !rules.is_empty() {
                self.forest.children[child] =
                    self.append(self.forest.children[child], NIL, rules, 0)?;
            }
        }
        Ok(())
    }

    fn list_rules(&self, symbol: &Symbol) -> ListRules {
        match symbol.atom {
            Atom::Sort(sort) if symbol.repeat.allows_many() => self.grammar.sort(sort).desugarings,
            _ => &[],
        }
    }

    /// Desugars, in place, a node whose children are desugared.
    fn desugar(&mut self, id: Id, depth: usize) -> Result<(), Box<Refusal>> {
        let Node { kind: Kind::Tree { production, .. }, start, end } = self.forest[id] else {
            return Ok(());
        };
        for rule in self.grammar.production(production).desugarings {
            if let Some(bindings) = self.bind(&rule.from, rule.variables, id) {
                self.take(&rule.place, depth, id)?;
                let result =
                    deep(|| self.build(&rule.to, &bindings, (start, end), true, depth + 1))?;
                self.forest.nodes[id as usize].kind = self.forest[result].kind;
                break;
            }
        }
        Ok(())
    }

    /// Matches a phrase against the left side of a rule.
    pub fn bind(&mut self, shape: &Shape, variables: u16, id: Id) -> Option<Bindings> {
        // Most rules are for another production.
        if let (Shape::Tree(wanted, _), Kind::Tree { production, .. }) =
            (shape, self.forest[id].kind)
            && *wanted != production
        {
            return None;
        }
        let mut bindings = smallvec![NIL; usize::from(variables)];
        let (nodes, children) = (self.forest.nodes.len(), self.forest.children.len());
        if self.matches(shape, id, &mut bindings) {
            return Some(bindings);
        }
        // Nothing refers to the parts of lists that were tried.
        self.forest.nodes.truncate(nodes);
        self.forest.children.truncate(children);
        None
    }

    fn matches(&mut self, shape: &Shape, id: Id, bindings: &mut Bindings) -> bool {
        let token = || self.forest.token(self.grammar, self.text, id);
        match *shape {
            Shape::Variable(variable) | Shape::Run(variable, _) => {
                bindings[usize::from(variable)] = id;
                true
            }
            // The production has settled which literal stands here.
            Shape::Literal(_) => true,
            Shape::Spelled { literal, .. } => token() == self.grammar.literal(literal),
            Shape::Narrowed { inner, variable } => {
                bindings[usize::from(variable)] = id;
                self.grammar.spells(inner, token())
            }
            Shape::Tree(wanted, parts) => match self.forest[id].kind {
                Kind::Tree { production, children, .. } if production == wanted => {
                    (0..).zip(parts).all(|(index, part)| {
                        self.matches(part, self.forest.child(children, index), bindings)
                    })
                }
                _ => false,
            },
            Shape::List(parts) => self.matches_list(parts, id, bindings),
        }
    }

    fn matches_list(&mut self, parts: &[Shape], list: Id, bindings: &mut Bindings) -> bool {
        match parts {
            [] => list == NIL,
            [run @ Shape::Run(_, Repeat::Star)] => self.matches(run, list, bindings),
            [run @ Shape::Run(_, Repeat::Plus)] => list != NIL && self.matches(run, list, bindings),
            [Shape::Run(variable, repeat), rest @ ..] => {
                let (first, len) = self.forest.flatten(list);
                let (least, most) = repeat.bounds();
                let runs = rest.iter().filter(|part| matches!(part, Shape::Run(..))).count();
                let Some(spare) = (len as usize).checked_sub(rest.len() - runs) else {
                    return false;
                };
                let least = if runs == 0 { least.max(spare) } else { least };
                (least..=most.min(spare)).any(|taken| {
                    let taken = taken as u32;
                    bindings[usize::from(*variable)] = self.forest.slice(first, taken);
                    let others = self.forest.slice(first + taken, len - taken);
                    self.matches_list(rest, others, bindings)
                })
            }
            [part, rest @ ..] => self.forest.uncons(list).is_some_and(|(head, tail)| {
                self.matches(part, head, bindings) && self.matches_list(rest, tail, bindings)
            }),
        }
    }

    /// Builds and desugars a phrase. It lies at `extent` if it is to `fill` that, or has no
    /// variables to tell its place.
    pub fn build(
        &mut self,
        shape: &Shape,
        bindings: &[Id],
        extent: Extent,
        fill: bool,
        depth: usize,
    ) -> Result<Id, Box<Refusal>> {
        let (start, end) = extent;
        Ok(match *shape {
            Shape::Variable(variable)
            | Shape::Run(variable, _)
            | Shape::Narrowed { variable, .. } => bindings[usize::from(variable)],
            Shape::Literal(literal) => self.forest.add(Kind::Literal(literal), start, end),
            Shape::Spelled { sort, literal } => {
                self.forest.add(Kind::Spelled { sort, literal }, start, end)
            }
            Shape::Tree(production, parts) => {
                let (start, end) = self.reach(parts, bindings).filter(|_| !fill).unwrap_or(extent);
                let mut children = Bindings::new();
                for (part, symbol) in parts.iter().zip(self.grammar.production(production).symbols)
                {
                    let rules = self.list_rules(symbol);
                    children.push(self.build_child(part, rules, bindings, (start, end), depth)?);
                }
                let id = self.forest.tree(production, &children, start, end);
                self.desugar(id, depth)?;
                id
            }
            Shape::List(_) => self.build_child(shape, &[], bindings, extent, depth)?,
        })
    }

    /// Builds a phrase or a list, which is desugared by `rules`.
    fn build_child(
        &mut self,
        shape: &Shape,
        rules: ListRules,
        bindings: &[Id],
        extent: Extent,
        depth: usize,
    ) -> Result<Id, Box<Refusal>> {
        let Shape::List(parts) = shape else {
            return self.build(shape, bindings, extent, false, depth);
        };
        let mut list = NIL;
        for part in parts.iter().rev() {
            let built = self.build(part, bindings, extent, false, depth)?;
            list = match part {
                Shape::Run(..) if list == NIL => built,
                Shape::Run(..) => self.append(built, list, rules, depth)?,
                _ => self.cons(built, list, rules, depth)?,
            };
        }
        Ok(list)
    }

    fn append(
        &mut self,
        front: Id,
        back: Id,
        rules: ListRules,
        depth: usize,
    ) -> Result<Id, Box<Refusal>> {
        let (first, len) = self.forest.flatten(front);
        (0..len).rev().try_fold(back, |list, index| {
            self.cons(self.forest.child(first, index), list, rules, depth)
        })
    }

    /// Puts an element before a list that is desugared, and desugars the result.
    fn cons(
        &mut self,
        head: Id,
        tail: Id,
        rules: ListRules,
        depth: usize,
    ) -> Result<Id, Box<Refusal>> {
        let list = self.forest.cons(head, tail);
        for rule in rules {
            if let Some(bindings) = self.bind(&rule.from, rule.variables, list) {
                self.take(&rule.place, depth, head)?;
                let extent = self.extent(head);
                return deep(|| self.build_child(&rule.to, rules, &bindings, extent, depth + 1));
            }
        }
        Ok(list)
    }

    /// The least extent that holds the variables of some shapes.
    fn reach(&self, shapes: &[Shape], bindings: &[Id]) -> Option<Extent> {
        let extents = shapes.iter().filter_map(|shape| match *shape {
            Shape::Variable(variable)
            | Shape::Run(variable, _)
            | Shape::Narrowed { variable, .. } => {
                let id = bindings[usize::from(variable)];
                (id != NIL).then(|| self.extent(id))
            }
            Shape::Tree(_, parts) | Shape::List(parts) => self.reach(parts, bindings),
            Shape::Literal(_) | Shape::Spelled { .. } => None,
        });
        extents.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    }
}
