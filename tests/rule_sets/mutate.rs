//! Changing one thing in a funcon, and making the result a legal one.

use crate::grammar::Writer;
use crate::rules::{Formula, Funcon, Relation, Role, Rule};
use crate::tree::{Form, Tree};

/// Makes one change.
pub fn mutate(funcon: &mut Funcon, writer: &mut Writer) {
    let before = funcon.clone();
    while *funcon == before && !funcon.rules.is_empty() {
        let (count, rng) = (funcon.rules.len(), &mut writer.rng);
        let (from, to) = (rng.usize(..count), rng.usize(..count));
        match rng.u8(..20) {
            0 if count > 1 => drop(funcon.rules.remove(from)),
            1 | 2 => funcon.rules.swap(from, to),
            3 => {
                let mut overlapping = funcon.rules[from].clone();
                change_rule(&mut overlapping, writer);
                funcon.rules.insert(to, overlapping);
            }
            4 | 5 => {
                let mut left = funcon.rules[from].conclusion.left.clone();
                let mut rule = Rule::read(&writer.write("left ~> $target", 1));
                if let Some(arg) = writer.rng.choice(&mut left.parts).filter(|_| writer.rng.bool())
                {
                    *arg = tree("$pattern", writer);
                }
                rule.conclusion.left = left;
                funcon.rules.insert(if writer.rng.bool() { to } else { count }, rule);
            }
            6 => change_signature(funcon, writer),
            _ => change_rule(&mut funcon.rules[from], writer),
        }
    }
}

fn tree(production: &str, writer: &mut Writer) -> Tree {
    let depth = writer.rng.usize(..=2);
    Tree::read(&writer.write(production, depth))
}

fn change_signature(funcon: &mut Funcon, writer: &mut Writer) {
    match writer.rng.choice(&mut funcon.params).filter(|_| writer.rng.bool()) {
        Some(param) if param.ends_with(['*', '+', '?']) => *param = writer.write("$variadic", 0),
        Some(param) => *param = writer.write("$parameter", 0),
        None => funcon.result = writer.write("$result", 0),
    }
}

fn change_rule(rule: &mut Rule, writer: &mut Writer) {
    let premises = rule.premises.len();
    match writer.rng.u8(..20) {
        0 if premises > 0 => drop(rule.premises.remove(writer.rng.usize(..premises))),
        1 | 2 => {
            let premise = Formula::read(&writer.write("$premise", 2));
            rule.premises.insert(writer.rng.usize(..=premises), premise);
        }
        3 => rule.conclusion.relation = Relation::Steps,
        4 | 5 => {
            let groups = rule.formulas().flat_map(Formula::mentions);
            let groups: Vec<_> = groups.filter(|group| !group.is_empty()).collect();
            if let Some(group) = writer.rng.choice(groups) {
                group.remove(writer.rng.usize(..group.len()));
            }
        }
        6..=10 => add_entities(rule, writer),
        11 => rule.conclusion.right = tree("$target", writer),
        12..=15 => change_part(rule, Role::Term, writer),
        _ => change_part(rule, Role::Pattern, writer),
    }
}

/// Lays the entities of a random rule over the conclusion and the first step premise.
fn add_entities(rule: &mut Rule, writer: &mut Writer) {
    let step = rule.premises.iter_mut().find(|premise| premise.relation == Relation::Steps);
    let sort = if step.is_some() && writer.chance(60) { "$step-entities" } else { "$entities" };
    let mut extra = Rule::read(&writer.write(sort, 2));
    let pairs = step.into_iter().zip(&mut extra.premises);
    for (own, extra) in pairs.chain([(&mut rule.conclusion, &mut extra.conclusion)]) {
        for (own, extra) in own.mentions().into_iter().zip(extra.mentions()) {
            own.retain(|mention| extra.iter().all(|other| other.form != mention.form));
            own.append(extra);
        }
    }
}

fn change_part(rule: &mut Rule, role: Role, writer: &mut Writer) {
    let mut variables = Vec::new();
    for (_, place) in rule.places() {
        place.each(&mut |node| variables.extend(node.variable().map(Tree::read)));
    }
    variables.retain(|variable| !is_store(variable));
    let mut places = rule.places();
    places.retain(|place| place.0 == role && !is_store(place.1));
    let Some((_, place)) = writer.rng.choice(places) else { return };
    let index = writer.rng.usize(..place.size());
    let node = Tree::node([place], index).expect("the index is within the tree");
    match (role, writer.rng.u8(..6)) {
        _ if node.form == Form::Entry => {}
        (_, 0 | 1) => {
            let untyped = if let Form::Typed(_) = node.form { &mut node.parts[0] } else { node };
            *untyped = writer.rng.choice(variables).unwrap_or(untyped.clone());
        }
        (_, 2) if !node.parts.is_empty() && node.parts[0].form != Form::Entry => {
            *node = node.parts.remove(writer.rng.usize(..node.parts.len()));
        }
        (Role::Pattern, 2 | 3) => {
            let ty = writer.write("$type", 0);
            *node = match node.variable().and_then(repeat) {
                Some(repeat) => node.clone().typed(&format!("({ty}){repeat}")),
                None => node.clone().typed(&ty),
            };
        }
        (Role::Pattern, _) => *node = tree("$pattern", writer),
        (Role::Term, 3) if node.parts.len() > 1 => writer.rng.shuffle(&mut node.parts),
        (Role::Term, 4) => *node = tree("$any", writer),
        (Role::Term, _) => {
            *node = Tree::read(&writer.write("$around", 1).replace("HOLE", &node.to_string()));
        }
    }
}

/// What the store holds beyond the reachable variables may differ, so a rule only hands it on.
fn is_store(tree: &Tree) -> bool {
    tree.variable().is_some_and(|name| name.starts_with("Sigma"))
}

fn repeat(variable: &str) -> Option<char> {
    variable.chars().last().filter(|last| "?*+".contains(*last))
}

/// Makes a rule that touches an entity a step, and replaces each unbound meta-variable.
pub fn settle(rule: &mut Rule, writer: &mut Writer) {
    if rule.premises.iter().any(|premise| premise.relation == Relation::Steps)
        || rule.conclusion.mentions().iter().any(|group| !group.is_empty())
    {
        rule.conclusion.relation = Relation::Steps;
    }
    let mut bound: Vec<String> = Vec::new();
    for (role, place) in rule.places() {
        place.each(&mut |node| match (role, node.variable()) {
            (Role::Pattern, Some(name)) if !name.starts_with('_') => bound.push(name.to_owned()),
            (Role::Pattern, None) => {
                // The notation has no `P: T: U`.
                if let (Form::Typed(_), [Tree { form: Form::Typed(_), parts }]) =
                    (&node.form, &node.parts[..])
                {
                    node.parts = parts.clone();
                }
            }
            (Role::Term, Some(name)) if !bound.iter().any(|other| other == name) => {
                *node = Tree::read(&stand_in(name, &bound, writer));
            }
            _ => {}
        });
    }
}

/// By convention `K`, `M` and `N` hold integers, and `X`, `Y` and `Z` computations.
fn stand_in(unbound: &str, bound: &[String], writer: &mut Writer) -> String {
    let (initials, otherwise) = match unbound {
        _ if repeat(unbound).is_some() => ("", "<<( ) || 1 || (1, 2)>>"),
        "Int" if writer.chance(80) => ("KMN", "$digit"),
        "Unit" if writer.chance(70) => return writer.write("print(<<\"a\" || \"b\">>)", 0),
        "Unit" => ("XYZ", "null-value"),
        "Value" => ("ABKMNUVW", "$digit"),
        _ => ("", "$digit"),
    };
    let fits = |name: &&String| {
        repeat(name).is_some() == repeat(unbound).is_some()
            && !name.starts_with("Sigma")
            && (initials.is_empty() || name.starts_with(|c| initials.contains(c)))
    };
    let fitting: Vec<_> = bound.iter().filter(fits).collect();
    writer.rng.choice(fitting).cloned().unwrap_or_else(|| writer.write(otherwise, 0))
}
