//! Datatypes with their parameters filled in.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::{is_sequence_operator, is_top, is_top_sequence};
use crate::limits::Limit;
use crate::rules::data::{Decl, Expr, Kind, Repeat};
use crate::rules::{instantiate, registry, template};
use crate::stepper::try_rewrite;
use crate::term::{Symbol, Term};

/// A datatype with its parameters filled in.
pub(crate) struct Instance {
    /// Each constructor, with the types of its arguments where they need a check.
    pub(crate) constructors: Vec<(Symbol, Option<Term>)>,
    pub(crate) includes: Vec<Term>,
    /// Whether it includes a datatype that includes others, and so perhaps itself.
    pub(super) may_cycle: bool,
    /// Whether a funcon was applied to a parameter, which is then more than a set of values.
    pub(super) computes: bool,
}

thread_local! {
    static INSTANCES: RefCell<HashMap<Term, Rc<Instance>>> = RefCell::new(HashMap::new());
}

/// More instances than a program's text names: the rest were computed, and may go.
const INSTANCES_KEPT: usize = 4096;

/// The constructors and the included types of the type with this head, if it is a datatype.
/// A recursive abbreviation is a datatype that includes what it stands for.
pub(crate) fn alternatives(head: Symbol) -> Option<(&'static [&'static Decl], &'static [Expr])> {
    let decl = registry().decl(head)?;
    match decl.kind {
        Kind::Datatype { constructors, includes } => Some((constructors, includes)),
        Kind::Abbreviation if !head.is_funcon() => Some((&[], std::slice::from_ref(&decl.bound))),
        _ => None,
    }
}

/// The constructors and included types of `ty`, if it is a datatype. It may refuse the run.
pub(crate) fn instance(ty: &Term) -> Option<Rc<Instance>> {
    try_instance(ty).ok()?
}

/// What `ty` stands for, if it is a recursive abbreviation of a type of sequences.
#[inline]
pub(super) fn unfolded_sequence(ty: &Term) -> Option<Term> {
    if !registry().is_recursive(ty.head()) {
        return None;
    }
    let (mut ty, mut seen) = (ty.clone(), HashSet::new());
    while registry().is_recursive(ty.head()) && seen.insert(ty.head()) {
        ty = instance(&ty)?.includes.first()?.clone();
    }
    is_sequence_operator(&ty).then_some(ty)
}

pub(super) fn try_instance(ty: &Term) -> Result<Option<Rc<Instance>>, Limit> {
    let Some((constructors, includes)) = alternatives(ty.head()) else {
        return Ok(None);
    };
    if let Some(known) = INSTANCES.with_borrow(|known| known.get(ty).cloned()) {
        return Ok(Some(known));
    }
    let instance = Rc::new(Instance::new(ty, constructors, includes)?);
    INSTANCES.with_borrow_mut(|known| {
        if known.len() >= INSTANCES_KEPT {
            known.clear();
        }
        known.insert(ty.clone(), Rc::clone(&instance));
    });
    Ok(Some(instance))
}

impl Instance {
    fn new(ty: &Term, constructors: &[&Decl], includes: &[Expr]) -> Result<Self, Limit> {
        let params = registry().decl(ty.head()).map_or(&[][..], |decl| decl.params);
        let is_variadic = params.iter().any(|param| param.repeat != Repeat::One);
        let mut computes = false;
        let mut fill = |expr: &Expr| {
            let mut binding = |index| match ty.arg(index) {
                _ if is_variadic => ty.trimmed(index.min(ty.arity()), 0).unheld(),
                Some(arg) => arg.clone(),
                None => Term::constant(Symbol::WILDCARD),
            };
            let template = template(expr, &[]);
            template.walk(|part| {
                let is_entered = part.is_open() && part.as_meta_variable().is_none();
                computes |= is_entered && part.head().is_funcon();
                is_entered
            });
            let value = try_rewrite(&instantiate(&template, &mut binding, None))?;
            Ok(value.unwrap_or(Term::constant(Symbol::EMPTY_TYPE)))
        };
        let narrows = match ty.arg(0) {
            Some(only) if is_variadic && ty.arity() == 1 => {
                !is_top_sequence(only) && only.head() != Symbol::WILDCARD
            }
            _ => is_variadic || !ty.args().all(is_top),
        };
        let constructor = |decl: &&Decl| {
            let types = decl.params.iter().filter(|_| narrows).map(|param| fill(&param.ty));
            let types: Vec<Term> = types.collect::<Result<_, Limit>>()?;
            // The type of what an abstraction computes cannot be tested.
            let is_tested = types.iter().any(|ty| ty.head() != Symbol::ABSTRACTIONS);
            Ok((decl.symbol(), is_tested.then(|| Term::sequence(types).held())))
        };
        let constructors = constructors.iter().map(constructor).collect::<Result<_, Limit>>()?;
        let includes: Vec<Term> = includes.iter().map(fill).collect::<Result<_, _>>()?;
        Ok(Self { constructors, may_cycle: includes.iter().any(passes_on), includes, computes })
    }
}

/// Whether a test against `ty` may hand the whole value to a datatype that includes others.
fn passes_on(ty: &Term) -> bool {
    use Symbol as S;
    let mut is_found = false;
    ty.walk(|part| {
        is_found |= alternatives(part.head()).is_some_and(|(_, includes)| !includes.is_empty());
        is_sequence_operator(part)
            || matches!(part.head(), S::UNION | S::INTERSECTION | S::COMPLEMENT | S::COMPUTES)
    });
    is_found
}
