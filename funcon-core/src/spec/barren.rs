//! Finds the sorts that derive no text, since each of their productions needs such a sort.

use funcon_syntax::errors::Errors;
use funcon_syntax::grammar::ast::Chapter;
use funcon_syntax::grammar::model::{Atom, Grammar, Production};

pub(super) fn report(grammar: &Grammar, chapters: &[&Chapter], errors: &mut Errors) {
    let mut causes = causes(grammar, barren(grammar));
    let definitions = || chapters.iter().flat_map(|chapter| &chapter.definitions);
    let mut alternatives = definitions().flat_map(|definition| &definition.alternatives);
    // A production that was left out for a mistake may be the one that is missed.
    if !causes.contains(&true)
        || chapters.iter().any(|chapter| chapter.damaged)
        || alternatives.any(|alternative| errors.has_any_in(alternative.at))
    {
        return;
    }
    for name in definitions().map(|definition| &definition.sort) {
        if grammar.names.get(&name.text).is_some_and(|&sort| std::mem::take(&mut causes[sort])) {
            let fix = "add a production that ends the recursion; an empty one is written `( )`";
            errors.add(name.at, format!("`{}` derives no text; {fix}", name.text));
        }
    }
}

/// The sorts without which a production has no phrase.
fn needs(production: &Production) -> impl Iterator<Item = usize> {
    production.symbols.iter().filter_map(|symbol| match symbol.atom {
        Atom::Sort(sort) if !symbol.repeat.allows_none() => Some(sort),
        _ => None,
    })
}

/// Whether each sort is barren. One with no production at all does not count.
fn barren(grammar: &Grammar) -> Vec<bool> {
    let Grammar { sorts, productions, .. } = grammar;
    let mut users = vec![Vec::new(); sorts.len()];
    let mut lacking: Vec<_> = productions.iter().map(|it| needs(it).count()).collect();
    let mut fertile = Vec::new();
    for (index, sort) in sorts.iter().enumerate() {
        for &own in &sort.productions {
            needs(&productions[own]).for_each(|needed| users[needed].push(own));
        }
        if sort.productions.is_empty() || sort.productions.iter().any(|&own| lacking[own] == 0) {
            fertile.push(index);
        }
    }
    let mut barren = vec![true; sorts.len()];
    while let Some(sort) = fertile.pop() {
        barren[sort] = false;
        for user in std::mem::take(&mut users[sort]) {
            lacking[user] -= 1;
            fertile.extend((lacking[user] == 0).then_some(productions[user].sort));
        }
    }
    barren
}

/// Less those that only lead to a recursion, and have no part in one.
fn causes(grammar: &Grammar, mut barren: Vec<bool>) -> Vec<bool> {
    let needed = |sort: usize| {
        grammar.sorts[sort].productions.iter().flat_map(|&own| needs(&grammar.productions[own]))
    };
    let all: Vec<_> = (0..barren.len()).filter(|&sort| barren[sort]).collect();
    let mut uses = vec![0_usize; barren.len()];
    all.iter().flat_map(|&sort| needed(sort)).for_each(|sort| uses[sort] += 1);
    let mut unused: Vec<_> = all.into_iter().filter(|&sort| uses[sort] == 0).collect();
    while let Some(sort) = unused.pop() {
        barren[sort] = false;
        for other in needed(sort) {
            uses[other] -= 1;
            unused.extend((barren[other] && uses[other] == 0).then_some(other));
        }
    }
    barren
}
