//! Finding values of a given type, for `element-not-in` and for the instances of an `Assert`.
//!
//! Candidates are proposed from the shape of the type and kept if they pass the type test, so
//! the search is sound. Among integers and characters it is also complete, as a range that has
//! room has some next to one of its bounds. Among composite values it may give up.

use crate::limits::Effort;
use crate::rules::Build;
use crate::rules::data::{Decl, Kind, Repeat};
use crate::rules::registry;
use crate::term::Symbol;
use crate::{Fault, Integer, Map, Multiset, Set, Term, stepper};

/// How many constructors deep a value of a recursive datatype may be.
const DEPTH: usize = 5;

/// A value of type `ty` that is not in `set`, if there is one.
pub(super) fn outside(ty: Term, set: Set) -> Result<Option<Term>, Fault> {
    // Every allocation asks this, so it must not walk the set.
    if ty.head() == Symbol::ATOMS {
        let greatest = set.iter().rev().find_map(Term::as_atom);
        return Ok(Some(Term::atom(greatest.unwrap_or(0) + 1)));
    }
    if !ty.has_type(&Term::constant(Symbol::VALUE_TYPES)) {
        return Err(Fault::new("the first argument is not a type"));
    }
    let mut search = Search::new(&ty, set.len() + 1);
    match search.values(&ty, DEPTH).into_iter().find(|value| !set.contains(value)) {
        None if search.gave_up => Err(Fault::new("no such value was found, though one may exist")),
        found => Ok(found),
    }
}

/// Up to `count` different sequences of type `ty`. For a type of values, each is one value.
pub(crate) fn samples(ty: &Term, count: usize) -> Vec<Term> {
    Search::new(ty, count).sequences(ty, DEPTH)
}

struct Search {
    count: usize,
    /// The integers in the type, at which a range of it may begin or end.
    bounds: Vec<Integer>,
    /// Whether some composite values were left untried.
    gave_up: bool,
    effort: Effort,
    is_refused: bool,
}

impl Search {
    fn new(ty: &Term, count: usize) -> Self {
        let mut bounds = vec![Integer::from(0)];
        ty.walk(|part| {
            bounds.extend(part.to::<Integer>());
            true
        });
        Self { count, bounds, gave_up: false, effort: Effort::default(), is_refused: false }
    }

    /// Counts work, and says whether to go on.
    fn spend(&mut self, work: usize) -> bool {
        self.is_refused |= self.effort.spend(work).is_err();
        !self.is_refused
    }

    fn values(&mut self, ty: &Term, depth: usize) -> Vec<Term> {
        let candidates = crate::deep(|| self.candidates(ty, depth));
        self.distinct(candidates.into_iter().filter(|value| value.has_type(ty)))
    }

    fn distinct(&self, terms: impl Iterator<Item = Term>) -> Vec<Term> {
        let mut seen = hashbrown::HashSet::new();
        terms.filter(|term| seen.insert(term.clone())).take(self.count).collect()
    }

    /// At most `count` of the terms, noting whether there were more.
    fn some(&mut self, mut terms: impl Iterator<Item = Term>) -> Vec<Term> {
        let taken = terms.by_ref().take(self.count);
        let taken = taken.take_while(|term| self.spend(1 + term.arity())).collect();
        self.gave_up |= terms.next().is_some();
        taken
    }

    fn candidates(&mut self, ty: &Term, depth: usize) -> Vec<Term> {
        let operand = |index| ty.arg(index).cloned().unwrap_or(Term::constant(Symbol::WILDCARD));
        match ty.head() {
            _ if !self.spend(self.count) => Vec::new(),
            Symbol::UNION | Symbol::INTERSECTION => {
                let parts = ty.args().map(|part| crate::deep(|| self.candidates(part, depth)));
                let all = interleaved(parts.collect());
                let mut seen = hashbrown::HashSet::new();
                self.spend(all.len());
                all.into_iter().filter(|term| seen.insert(term.clone())).collect()
            }
            Symbol::ABSTRACTIONS => {
                let holding = |value: usize| Term::apply(Symbol::ABSTRACTION, [value.into()]);
                self.some((0..).map(holding))
            }
            Symbol::VALUE_TYPES | Symbol::COMPUTATION_TYPES => {
                let from = |low: usize| Term::apply(Symbol::INTEGERS_FROM, [low.into()]);
                self.some((0..).map(from))
            }
            Symbol::SETS => self.subsets(&operand(0), depth, |part| Set::from_iter(part).into()),
            Symbol::MAP_VALUE => {
                self.gave_up = true;
                vec![Map::new().into()]
            }
            Symbol::MULTISETS => {
                let lists = self.sequences(&Term::apply(Symbol::STAR, [operand(0)]), depth);
                lists.iter().map(multiset).collect()
            }
            Symbol::MAPS => {
                let images = self.values(&operand(1), depth);
                self.gave_up |= images.len() > 1;
                self.subsets(&operand(0), depth, |keys| {
                    let images = images.iter().cycle().skip(keys.len()).cloned().map(Some);
                    let entries = keys.into_iter().zip(images.chain(std::iter::repeat(None)));
                    Map::from_iter(entries).into()
                })
            }
            head => match registry().decl(head).map(|decl| (decl, &decl.kind)) {
                Some((decl, Kind::Datatype { .. } | Kind::Abbreviation)) => {
                    self.constructed(decl, ty, depth)
                }
                _ => self.scalars(),
            },
        }
    }

    /// Values of every primitive kind, and a few composite ones.
    fn scalars(&self) -> Vec<Term> {
        let steps = 0..=self.count as u64;
        let around = |step: u64| {
            let near = move |at: &Integer| [at.clone() + step.into(), at.clone() - step.into()];
            self.bounds.iter().flat_map(near).map(Term::from)
        };
        let characters = |step: u64| {
            let starts = [u64::from(b'a'), 0, 0x80, 0x100, 0xe000, 0x10000];
            starts.into_iter().filter_map(move |at| char::from_u32((at + step).try_into().ok()?))
        };
        let others = [true.into(), "ab".into(), Term::null(), false.into(), Term::tuple([])];
        interleaved(vec![
            steps.clone().flat_map(around).collect(),
            others.into_iter().chain([Set::new().into(), Map::new().into()]).collect(),
            steps.clone().flat_map(characters).map(Term::from).collect(),
            steps.clone().map(|step| Term::atom(step + 1)).collect(),
            steps.clone().map(|step| Term::from(step as f64 / 2.0)).collect(),
            steps.map(|step| Term::from(step as f32 / 2.0)).collect(),
        ])
    }

    fn subsets(&mut self, ty: &Term, depth: usize, make: impl Fn(Vec<Term>) -> Term) -> Vec<Term> {
        let mut elements = self.values(ty, depth);
        elements.truncate(63);
        let subset = |mask: u64| {
            let chosen = elements.iter().enumerate().filter(|(at, _)| mask >> at & 1 == 1);
            make(chosen.map(|(_, element)| element.clone()).collect())
        };
        self.some((0..1 << elements.len()).map(subset))
    }

    fn constructed(&mut self, datatype: &Decl, ty: &Term, depth: usize) -> Vec<Term> {
        let Some((constructors, includes)) = stepper::types::alternatives(ty.head()) else {
            return Vec::new();
        };
        let Some(depth) = depth.checked_sub(1) else {
            self.gave_up = true;
            return Vec::new();
        };
        let is_variadic = datatype.params.iter().any(|param| param.repeat != Repeat::One);
        let fill = |expr: &crate::rules::data::Expr| {
            let mut argument = |index| match ty.arg(index) {
                _ if is_variadic => Term::sequence(ty.args().skip(index).cloned()),
                argument => argument.cloned().unwrap_or(Term::constant(Symbol::WILDCARD)),
            };
            let filled = stepper::rewrite(&expr.build(&mut argument, None));
            filled.unwrap_or(Term::constant(Symbol::EMPTY_TYPE))
        };
        let mut kinds: Vec<_> = includes.iter().map(|ty| self.values(&fill(ty), depth)).collect();
        for constructor in constructors {
            let params = Term::sequence(constructor.params.iter().map(|param| fill(&param.ty)));
            let apply = |args| Term::apply(constructor.symbol(), [args]);
            kinds.push(self.sequences(&params, depth).into_iter().map(apply).collect());
        }
        interleaved(kinds)
    }

    fn sequences(&mut self, ty: &Term, depth: usize) -> Vec<Term> {
        if self.spend(1) { crate::deep(|| self.runs(ty, depth)) } else { Vec::new() }
    }

    fn runs(&mut self, ty: &Term, depth: usize) -> Vec<Term> {
        let group = |len| Term::sequence(ty.args().take(len).cloned());
        let lengths = match ty.head() {
            Symbol::SEQUENCE => {
                let parts: Vec<_> = ty.args().map(|part| self.sequences(part, depth)).collect();
                return self.some(product(&parts).map(Term::sequence));
            }
            Symbol::STAR => 0..=self.count,
            Symbol::PLUS => 1..=self.count + 1,
            Symbol::OPTIONAL => 0..=1,
            Symbol::POWER => match ty.args().last().and_then(Term::to::<usize>) {
                Some(length) if Fault::check_size(length).is_ok() => length..=length,
                Some(_) => {
                    self.gave_up = true;
                    return Vec::new();
                }
                None => 0..=self.count,
            },
            _ => return self.values(ty, depth),
        };
        let parts = ty.arity() - usize::from(ty.head() == Symbol::POWER);
        let elements = self.sequences(&group(parts), depth);
        // The digits of a number, to the base of the number of elements, spell one sequence.
        let base = elements.len().min(if *lengths.end() > 1 { 3 } else { usize::MAX });
        self.gave_up |= base < elements.len();
        let elements = &elements[..base];
        let of_length = |length: usize| {
            let total = base.saturating_pow(length.try_into().unwrap_or(u32::MAX));
            (0..total).map(move |number| {
                let digits = std::iter::successors(Some(number), |rest| rest.checked_div(base));
                Term::sequence(digits.take(length).map(|rest| elements[rest % base].clone()))
            })
        };
        self.some(lengths.flat_map(of_length))
    }
}

/// Every way to take one term from each list.
pub(crate) fn product(lists: &[Vec<Term>]) -> impl Iterator<Item = Vec<Term>> {
    let total = lists.iter().fold(1, |total: usize, list| total.saturating_mul(list.len()));
    (0..total).map(|mut number| {
        let pick = |list: &Vec<Term>| {
            let term = list[number % list.len()].clone();
            number /= list.len();
            term
        };
        lists.iter().map(pick).collect()
    })
}

/// The first of each list, then the second of each, and so on.
fn interleaved(lists: Vec<Vec<Term>>) -> Vec<Term> {
    let longest = lists.iter().map(Vec::len).max().unwrap_or(0);
    (0..longest).flat_map(|at| lists.iter().filter_map(move |list| list.get(at))).cloned().collect()
}

fn multiset(elements: &Term) -> Term {
    let mut all = Multiset::new();
    elements.elements().for_each(|element| all.set_count(element.clone(), all.count(element) + 1));
    all.into()
}
