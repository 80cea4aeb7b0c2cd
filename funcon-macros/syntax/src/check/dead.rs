//! Rules that can never apply, because an earlier one without conditions matches all that
//! they do.
//!
//! The comparison is by form alone and errs towards silence: a rule that merely overlaps
//! an earlier one is how a default case is written.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::ast::{Block, Form, Labels, Mention, Operator, Repeat, Role, Rule, Term};
use crate::errors::Errors;

/// How many earlier rules, and how many arguments, are compared. It bounds the time taken.
const MOST_COMPARED: usize = 128;

/// Reports the dead rules, and lists in the block those that are dead if their funcon is strict.
pub fn rules(block: &mut Block, errors: &mut Errors) {
    let aliases = block.aliases.iter();
    let aliases: HashMap<_, _> = aliases
        .filter_map(|alias| Some((&*alias.name.text, &*alias.target.as_ref()?.text)))
        .collect();
    let mut unconditional = HashMap::<_, Vec<&Rule>>::new();
    let mut dead_if_strict = BTreeMap::new();
    for (index, rule) in block.rules.iter().enumerate().filter(|(_, rule)| !rule.faulty) {
        let funcon = rule.funcon.text.as_str();
        let earlier =
            unconditional.entry(aliases.get(funcon).copied().unwrap_or(funcon)).or_default();
        let report = |strict| {
            let comparison = Comparison { block, aliases: &aliases, strict };
            let first = earlier.iter().find(|earlier| comparison.shadows(earlier, rule))?;
            let line = first.at.first.start.line;
            let advice = if first.listing.is_some() {
                "put this one before it, or remove one"
            } else {
                "make that `~>` a `Rule` after this one"
            };
            Some(format!(
                "this rule never applies: the one on line {line} always does first; {advice}"
            ))
        };
        if let Some(if_strict) = report(true) {
            match report(false) {
                Some(message) => errors.add(rule.at, message),
                None => _ = dead_if_strict.insert(index, if_strict),
            }
        }
        if is_unconditional(rule) && earlier.len() < MOST_COMPARED {
            earlier.push(rule);
        }
    }
    block.dead_if_strict = dead_if_strict;
}

fn is_unconditional(rule: &Rule) -> bool {
    let mut labels = rule.step.iter().flat_map(|step| &step.arrow).flat_map(|label| &label.args);
    rule.premises.is_empty() && !labels.any(|arg| arg.role == Role::Pattern)
}

/// Whether no meta-variable of the left side occurs in it twice.
fn is_linear(rule: &Rule) -> bool {
    fn fresh(term: &Term, seen: &mut HashSet<usize>) -> bool {
        match term.form {
            Form::Slot(slot, _) => seen.insert(slot),
            _ => term.parts.iter().all(|part| fresh(part, seen)),
        }
    }
    let mut seen = HashSet::new();
    let entities = rule.step.iter().flat_map(matched).flat_map(|mention| &mention.args);
    rule.args.iter().chain(entities).all(|pattern| fresh(pattern, &mut seen))
}

/// The entities that the left side of a step matches.
fn matched(labels: &Labels) -> impl Iterator<Item = &Mention> {
    labels.context.iter().chain(&labels.before)
}

/// The patterns, with those of `(A, B)` and `( )` spliced in.
fn flatten(patterns: &[Term]) -> Vec<&Term> {
    let each = |pattern| match pattern {
        &Term { form: Form::Sequence, ref parts, .. } => flatten(parts),
        pattern => vec![pattern],
    };
    patterns.iter().flat_map(each).collect()
}

fn untyped(pattern: &Term) -> &Term {
    match (&pattern.form, pattern.parts.first()) {
        (Form::Typed, Some(inner)) => inner,
        _ => pattern,
    }
}

/// The type of each term of a sequence type.
fn element(ty: &Term) -> &Term {
    match (&ty.form, ty.parts.first()) {
        (Form::Operator(Operator::Optional | Operator::Star | Operator::Plus), Some(inner)) => {
            element(inner)
        }
        _ => ty,
    }
}

struct Comparison<'a> {
    block: &'a Block,
    aliases: &'a HashMap<&'a str, &'a str>,
    /// Whether to take it that the funcon's arguments are values by the time rules are tried.
    strict: bool,
}

impl Comparison<'_> {
    fn shadows(&self, earlier: &Rule, later: &Rule) -> bool {
        // A rewrite after a step still serves the premises that ask for a rewrite.
        if !self.same_name(&earlier.funcon.text, &later.funcon.text)
            || earlier.step.is_some() && later.step.is_none()
        {
            return false;
        }
        let entities_match = |general: &Mention| {
            let mut mentions = later.step.iter().flat_map(matched);
            match mentions.find(|other| self.same_name(&general.entity.text, &other.entity.text)) {
                Some(specific) => self.cover(&general.args, &specific.args, true),
                None => matches!(
                    general.args[..],
                    [Term { form: Form::Any(Repeat::Star) | Form::Slot(_, Repeat::Star), .. }]
                ),
            }
        };
        self.cover(&earlier.args, &later.args, self.strict)
            && earlier.step.iter().flat_map(matched).all(entities_match)
            && (is_linear(earlier)
                || earlier.step.is_none() && self.same(&earlier.args, &later.args))
    }

    fn same_name(&self, left: &str, right: &str) -> bool {
        let stands_for = |name: &str, other: &str| self.aliases.get(name) == Some(&other);
        left == right || stands_for(left, right) || stands_for(right, left)
    }

    fn same_head(&self, left: &Form, right: &Form) -> bool {
        match (left, right) {
            (Form::Apply(left), Form::Apply(right)) => self.same_name(&left.text, &right.text),
            _ => left == right,
        }
    }

    /// Meta-variables are numbered as they occur, so this ignores their names.
    fn same(&self, left: &[Term], right: &[Term]) -> bool {
        let same = |(left, right): (&Term, &Term)| {
            self.same_head(&left.form, &right.form) && self.same(&left.parts, &right.parts)
        };
        left.len() == right.len() && left.iter().zip(right).all(same)
    }

    /// Whether the `general` patterns match all that the `specific` ones do.
    fn cover(&self, general: &[Term], specific: &[Term], are_values: bool) -> bool {
        let (general, specific) = (flatten(general), flatten(specific));
        if general.len().max(specific.len()) > MOST_COMPARED {
            return false;
        }
        // Whether the general patterns so far can take exactly this many specific ones.
        let mut reached = vec![false; specific.len() + 1];
        reached[0] = true;
        for pattern in general {
            let room = untyped(pattern).count();
            let mut next = vec![false; reached.len()];
            for start in (0..reached.len()).filter(|&start| reached[start]) {
                next[start] |= room.allows_none();
                let mut may_be_empty = true;
                for (end, taken) in specific.iter().enumerate().skip(start) {
                    let size = untyped(taken).count();
                    let too_many = !room.allows_many() && (end > start || size.allows_many());
                    if too_many || !self.covers(pattern, taken, are_values) {
                        break;
                    }
                    may_be_empty &= size.allows_none();
                    next[end + 1] |= room.allows_none() || !may_be_empty;
                }
            }
            reached = next;
        }
        reached[specific.len()]
    }

    fn covers(&self, general: &Term, specific: &Term, is_value: bool) -> bool {
        match (&general.form, general.parts.as_slice()) {
            (Form::Slot(..) | Form::Any(_), _) => true,
            (Form::Typed, [pattern, ty]) => {
                self.covers(pattern, specific, is_value) && self.includes(ty, specific, is_value)
            }
            (form, parts) => {
                let holds_values =
                    !matches!(form, Form::Apply(name) if name.text == crate::ast::ABSTRACTION);
                let specific = untyped(specific);
                self.same_head(form, &specific.form)
                    && self.cover(parts, &specific.parts, holds_values)
            }
        }
    }

    /// Whether all that a pattern matches is in a type.
    fn includes(&self, ty: &Term, pattern: &Term, is_value: bool) -> bool {
        let ty = element(ty);
        let is_named = |wanted: &str| matches!(&ty.form, Form::Apply(name) if name.text == wanted);
        if is_named("values") || matches!(ty.form, Form::Any(_)) {
            return is_value || !matches!(pattern.form, Form::Slot(..) | Form::Any(_));
        }
        let is_union = ty.form == Form::Operator(Operator::Union);
        is_union && ty.parts.iter().any(|part| self.includes(part, pattern, is_value))
            || match (&pattern.form, pattern.parts.as_slice()) {
                (Form::Typed, [_, own]) => {
                    self.same(std::slice::from_ref(ty), std::slice::from_ref(element(own)))
                }
                (Form::Integer(_), _) => is_named("integers"),
                (Form::Character(_), _) => is_named("characters"),
                (Form::String(_), _) => is_named("strings"),
                (Form::Apply(name), []) => {
                    let datatypes = self
                        .block
                        .declarations
                        .iter()
                        .filter(|datatype| is_named(&datatype.name.text));
                    datatypes
                        .flat_map(|datatype| datatype.constructors())
                        .any(|own| own.name.text == name.text && own.params.is_empty())
                }
                _ => false,
            }
    }
}
