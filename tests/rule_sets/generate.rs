//! The case of a seed.

use std::sync::LazyLock;

use crate::case::{Action, Case};
use crate::grammar::Writer;
use crate::mutate::{mutate, settle};
use crate::rules::{Declaration, items, names};
use crate::tree::{Tree, joined};

const SESSIONS: usize = 8;
/// One rule set in so many has a session that is sure to reach a collection, which is slow.
const COLLECTING: u64 = 100;

/// Declarations that a rule set gets if it mentions them.
static BASIS: LazyLock<Vec<Declaration>> =
    LazyLock::new(|| Declaration::read_all(&items(include_str!("basis.txt"))));

/// The items of the library's sources, so that near misses follow its rules.
static LIBRARY: LazyLock<Vec<String>> = LazyLock::new(|| {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/funcon-core/src/library");
    let files = std::fs::read_dir(folder).expect("the library's folder").flatten();
    let texts = files.filter_map(|file| std::fs::read_to_string(file.path()).ok());
    let blocks = |text: String| -> Vec<String> {
        let blocks = text.split("\nfuncon! {").skip(1).filter_map(|rest| rest.split_once("\n}"));
        blocks.flat_map(|(block, _)| items(block)).collect()
    };
    texts.flat_map(blocks).collect()
});

/// A funcon of the library, under another name.
fn copy_of(original: &str, name: &str) -> Declaration {
    let declares =
        |item: &String| item.starts_with("Funcon") && names(item).next() == Some(original);
    let start = LIBRARY.iter().position(declares).unwrap_or_else(|| panic!("no `{original}`"));
    let rest = LIBRARY[start + 1..].iter().filter(|item| !item.starts_with("Alias"));
    let rules = rest.take_while(|item| item.starts_with("Rule"));
    let own: Vec<_> = [&LIBRARY[start]].into_iter().chain(rules).cloned().collect();
    let mut copy = Declaration::read_all(&own).remove(0);
    copy.funcon().expect("a funcon").rename(name);
    copy
}

pub fn case(seed: u64) -> Case {
    let writer = &mut Writer::new(seed);
    let mut case = Case { declarations: Vec::new(), sessions: Vec::new() };
    if writer.chance(70) {
        case.declarations.push(Declaration::Other("Meta-variables T, T1, T2 <: values".into()));
    }
    for number in 1..=writer.rng.usize(2..=4) {
        declare(&mut case, &format!("f{number}"), writer);
    }
    writer.in_rule = false;
    let rules = case.rules();
    case.sessions = (0..SESSIONS).map(|_| session(&rules, writer)).collect();
    if seed % COLLECTING == COLLECTING - 1 {
        case.sessions.push(collecting_session(writer));
    }
    writer.in_rule = true;
    writer.uses.clear();
    add_basis(&mut case, writer);
    let rules = case.rules();
    for session in &mut case.sessions {
        if session.contains(&Action::Churn) && exposes_locations(&(joined(session, " ") + &rules)) {
            session.retain(|action| *action != Action::Churn);
        }
    }
    case
}

/// Whether a text may free or forge a location. Which variable then shares it depends on the
/// names of atoms, and `Churn` changes those.
fn exposes_locations(text: &str) -> bool {
    let exposing = ["store", "store-clear", "recycle-variables", "initialise-binding", "atom"];
    names(text).any(|name| exposing.contains(&name))
}

/// Adds a production of `funcon` or `near-miss`. In it, `SELF` is the new name, `Like f` copies
/// the library's `f`, and each `Use sort production` says how terms apply what it declares.
fn declare(case: &mut Case, name: &str, writer: &mut Writer) {
    let is_copy = writer.chance(35);
    let production = writer.production(if is_copy { "near-miss" } else { "funcon" }, 1);
    let mut parts = production.split("Use ");
    let depth = writer.rng.usize(1..=2);
    let text = writer.write(parts.next().expect("declarations"), depth).replace("SELF", name);
    let mut declarations = match text.strip_prefix("Like ") {
        Some(original) => vec![copy_of(original.trim(), name)],
        None => Declaration::read_all(&items(&text)),
    };
    for funcon in declarations.iter_mut().filter_map(Declaration::funcon) {
        let changes = if is_copy { [0, 1, 1, 1, 1, 1, 1, 2] } else { [0, 0, 0, 0, 1, 1, 2, 4] };
        funcon.rules.iter_mut().for_each(|rule| settle(rule, writer));
        for _ in 0..changes[writer.rng.usize(..changes.len())] {
            mutate(funcon, writer);
            funcon.rules.iter_mut().for_each(|rule| settle(rule, writer));
        }
    }
    declarations.retain(|new| case.declarations.iter().all(|old| old.names() != new.names()));
    case.declarations.extend(declarations);
    for (sort, production) in parts.filter_map(|text| text.trim().split_once(' ')) {
        writer.uses.push((sort.to_owned(), production.replace("SELF", name)));
    }
}

fn add_basis(case: &mut Case, writer: &mut Writer) {
    let (mut unused, mut text): (Vec<_>, _) = (BASIS.iter().collect(), case.to_string());
    while !text.is_empty() {
        let mentioned: std::collections::BTreeSet<_> = names(&text).collect();
        let is_needed =
            |basic: &mut &Declaration| basic.names().iter().any(|n| mentioned.contains(n));
        let mut needed: Vec<_> = unused.extract_if(.., is_needed).cloned().collect();
        for funcon in needed.iter_mut().filter_map(Declaration::funcon) {
            if writer.chance(3) {
                mutate(funcon, writer);
                funcon.rules.iter_mut().for_each(|rule| settle(rule, writer));
            }
        }
        text = needed.iter().map(ToString::to_string).collect();
        case.declarations.extend(needed);
    }
}

fn session(rules: &str, writer: &mut Writer) -> Vec<Action> {
    let mut actions = Vec::new();
    match writer.rng.u8(..100) {
        0..75 => add_run("$program", rules, &mut actions, writer),
        75..83 => (0..2).for_each(|_| add_run("$program", rules, &mut actions, writer)),
        _ => add_handover(rules, &mut actions, writer),
    }
    actions
}

/// Only the host holds a variable during a collection. The terms are plain, since one that needs
/// the stepper may leave a store that is never collected.
fn collecting_session(writer: &mut Writer) -> Vec<Action> {
    let run = |text: &str| Action::Run(Tree::read(text), Vec::new());
    let make = run(&writer.write("put($holder)", 0));
    vec![make, Action::Keep("reg"), run("put(0)"), Action::Churn, run("alloc-init(values, 8)")]
}

/// Adds a run that makes a value, and a later one that gets it from the host.
fn add_handover(rules: &str, actions: &mut Vec<Action>, writer: &mut Writer) {
    let held = writer.write("$held", 0);
    let make = format!("<<$made-{held} || scope(bind(\"x\", $int), $made-{held})>>");
    let host = if writer.rng.bool() {
        add_run(&format!("put({make})"), rules, actions, writer);
        actions.push(Action::Keep("reg"));
        add_run("<<put(0) || put(0) || $program>>", rules, actions, writer);
        "host-kept"
    } else {
        add_run(&make, rules, actions, writer);
        "host-result"
    };
    if writer.chance(1) {
        actions.push(Action::Churn);
    }
    let source = match writer.rng.u8(..3) {
        0 => writer.read_early(host.to_owned()),
        1 => "given".to_owned(),
        _ => host.to_owned(),
    };
    let production = writer.production(&format!("with-{held}"), 1).replace("HOLE", &source);
    add_run(&production, rules, actions, writer);
    if let ("given", Some(Action::Run(_, givens))) = (&*source, actions.last_mut()) {
        *givens = vec![Tree::read(host)];
    }
}

/// What a term or its rules may mention, and what to put around the term so that it is there.
const NEEDS: [(&str, &str); 7] = [
    ("\"f\"", "scope(bind(\"f\", $function), HOLE)"),
    ("\"v\"", "scope(bind(\"v\", alloc-init(values, <<$digit || #digit>>)), HOLE)"),
    ("\"y\"", "scope(bind(\"y\", <<$digit || #digit>>), HOLE)"),
    ("\"x\"", "scope(bind(\"x\", <<$digit || #digit>>), HOLE)"),
    ("level", "at-level(<<$digit || #digit>>, HOLE)"),
    ("count", "sequential(set-count($digit), HOLE)"),
    ("reg(", "sequential(put($digit), HOLE)"),
];

/// Adds a run, after the input that it is meant to read.
fn add_run(production: &str, rules: &str, actions: &mut Vec<Action>, writer: &mut Writer) {
    writer.input.clear();
    let depth = writer.rng.usize(1..=4);
    let mut term = writer.write(production, depth);
    for (mention, around) in NEEDS {
        if (term.contains(mention) || rules.contains(mention)) && writer.chance(90) {
            let later = std::mem::take(&mut writer.input);
            term = writer.write(around, 1).replace("HOLE", &term);
            writer.input.extend(later);
        }
    }
    for (index, value) in writer.early_input.drain(..).enumerate().rev() {
        term = format!("scope(bind(\"in{}\", read), {term})", index + 1);
        writer.input.insert(0, value);
    }
    let mentions = |text: &str| term.contains(text) || rules.contains(text);
    let mut input: Vec<_> = writer.input.drain(..).map(|text| Tree::read(&text)).collect();
    let mut values = |production: &str, most: usize| -> Vec<Tree> {
        let count = writer.rng.usize(1..=most);
        (0..count).map(|_| Tree::read(&writer.write(production, 1))).collect()
    };
    if !input.is_empty() || actions.is_empty() && (mentions("read") || mentions("standard-in")) {
        input.extend(values("$digit", 4));
        actions.push(Action::Input("standard-in", input));
    }
    if mentions("tape") || mentions("take") {
        actions.push(Action::Input("tape", values("$supplied", 5)));
    }
    let mut givens = if mentions("given") { values("$supplied", 2) } else { Vec::new() };
    if writer.chance(15) {
        givens.clear();
    }
    actions.push(Action::Run(Tree::read(&term), givens));
}
