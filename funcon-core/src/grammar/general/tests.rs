//! The parser against counting the derivations of a text, on generated grammars.

use fastrand::Rng;

use crate::spec::Spec;
use crate::{Limits, Source};

const SORTS: usize = 3;
/// One may start another, and no restriction says which is meant.
const LITERALS: [&str; 3] = ["a", "b", "ab"];

#[derive(Clone, Copy)]
enum Atom {
    Literal(&'static str),
    Sort(usize),
}

/// An atom with its suffix.
type Symbol = (Atom, &'static str);
/// For each sort, its productions. None is empty, and no sort derives itself alone.
type Grammar = Vec<Vec<Vec<Symbol>>>;

fn grammar(rng: &mut Rng) -> Grammar {
    let production = |sort: usize, rng: &mut Rng| {
        let mut symbols: Vec<Symbol> = (0..rng.usize(1..=3))
            .map(|_| {
                let atom = match rng.bool() {
                    true => Atom::Literal(LITERALS[rng.usize(..3)]),
                    false => Atom::Sort(rng.usize(..SORTS)),
                };
                (atom, ["", "", "", "?", "*", "+"][rng.usize(..6)])
            })
            .collect();
        let needed = symbols.iter().filter(|(_, suffix)| matches!(*suffix, "" | "+"));
        let is_safe = match needed.collect::<Vec<_>>()[..] {
            [] => false,
            [(Atom::Sort(inner), _)] => *inner > sort,
            _ => true,
        };
        if !is_safe {
            symbols
                .insert(rng.usize(..=symbols.len()), (Atom::Literal(LITERALS[rng.usize(..3)]), ""));
        }
        symbols
    };
    let productions = |sort| {
        let mut all: Vec<_> = (0..rng.usize(1..=3)).map(|_| production(sort, rng)).collect();
        all.sort_by_key(|symbols| written(symbols));
        all.dedup_by_key(|symbols| written(symbols));
        all
    };
    (0..SORTS).map(productions).collect()
}

fn written(symbols: &[Symbol]) -> String {
    let show = |&(atom, suffix): &Symbol| match atom {
        Atom::Literal(text) => format!(" '{text}'{suffix}"),
        Atom::Sort(sort) => format!(" s{sort}{suffix}"),
    };
    symbols.iter().map(show).collect()
}

/// The number of ways in which some symbols derive a text, up to two.
fn ways(grammar: &Grammar, symbols: &[Symbol], text: &str) -> usize {
    let Some((&(atom, suffix), rest)) = symbols.split_first() else {
        return usize::from(text.is_empty());
    };
    let again = [&[(atom, "*")], rest].concat();
    let after = if matches!(suffix, "*" | "+") { &again[..] } else { rest };
    let least = rest.iter().filter(|(_, suffix)| matches!(*suffix, "" | "+")).count();
    let without = if matches!(suffix, "?" | "*") { ways(grammar, rest, text) } else { 0 };
    let with = (1..=text.len().saturating_sub(least)).map(|len| {
        let later = ways(grammar, after, &text[len..]);
        later
            * match atom {
                _ if later == 0 => 0,
                Atom::Literal(literal) => usize::from(text[..len] == *literal),
                Atom::Sort(sort) => {
                    grammar[sort].iter().map(|it| ways(grammar, it, &text[..len])).sum()
                }
            }
    });
    (without + with.sum::<usize>()).min(2)
}

#[test]
fn a_text_parses_just_when_it_has_one_derivation() {
    let mut seen = [0; 3];
    for seed in 0..150 {
        let grammar = grammar(&mut Rng::with_seed(seed));
        let definition = |(sort, productions): (usize, &Vec<Vec<Symbol>>)| {
            let alternatives: Vec<_> = productions.iter().map(|it| written(it)).collect();
            format!("Syntax s{sort} ::= {}\n", alternatives.join(" |"))
        };
        let text: String = grammar.iter().enumerate().map(definition).collect();
        let spec = Spec::of_text(Source::new("generated.cbs", format!("Language \"G\"\n{text}")));
        for number in 2..64u32 {
            let sentence = format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
            let source = Source::new("sentence", &*sentence);
            let found = match spec.languages()[0].parse("s0", &source, &Limits::default()) {
                Ok(phrase) => usize::from(phrase.text() == sentence),
                Err(error) => 2 * usize::from(error.diagnostic().message().ends_with("ambiguous")),
            };
            let expected = ways(&grammar, &[(Atom::Sort(0), "")], &sentence);
            assert_eq!(found, expected, "derivations of {sentence} by\n{text}");
            seen[expected] += 1;
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn a_comment_that_is_never_closed_is_reported_at_its_start() {
    let spec = Spec::of_text(Source::new("words.cbs", "Language \"G\" Syntax s ::= ('a' '/'?)+"));
    for (text, column) in [("a / /* a", 5), ("a /* a", 3)] {
        let parsed = spec.languages()[0].parse("s", &Source::new("text", text), &Limits::default());
        let error = parsed.expect_err("it is not closed");
        assert_eq!(error.diagnostic().message(), "this comment is never closed");
        assert_eq!(error.diagnostic().span().map(|span| span.column()), Some(column));
    }
}

#[test]
fn an_empty_phrase_has_its_preferred_reading_or_is_ambiguous() {
    let sort_within = |sdf: &str| {
        let text = format!(
            "Language \"G\" Syntax s ::= 'a' p  p ::= q | r | p  q ::= 'y'?  r ::= 'z'?
            Syntax SDF /* context-free syntax {sdf} */"
        );
        let spec = Spec::of_text(Source::new("empty.cbs", text));
        match spec.languages()[0].parse("s", &Source::new("text", "a"), &Limits::default()) {
            Ok(phrase) => phrase.children()[0].children()[0].sort().to_owned(),
            Err(error) => error.diagnostic().message().to_owned(),
        }
    };
    assert_eq!(sort_within(""), "this p is ambiguous");
    assert_eq!(sort_within("``p ::= r`` {prefer}"), "r");
    assert_eq!(sort_within("``p ::= r`` {avoid}"), "q");
}

#[test]
fn a_long_text_with_no_associativity_is_reported_as_ambiguous() {
    let spec = Spec::of_text(Source::new("pairs.cbs", "Language \"G\" Syntax s ::= 'a' | s s"));
    let parsed =
        spec.languages()[0].parse("s", &Source::new("text", "a".repeat(400)), &Limits::default());
    assert_eq!(
        parsed.expect_err("it has many readings").diagnostic().message(),
        "this s is ambiguous"
    );
}

/// The sort of the first part of `text`, or why it is no `s`.
fn first_part(productions: &str, text: &str) -> String {
    let spec = Spec::of_text(Source::new("g.cbs", format!("Language \"G\" Syntax {productions}")));
    match spec.languages()[0].parse("s", &Source::new("text", text), &Limits::default()) {
        Ok(phrase) => phrase.children()[0].sort().to_owned(),
        Err(error) => error.diagnostic().message().to_owned(),
    }
}

#[test]
fn sorts_that_derive_each_other_are_read_from_either_side() {
    for alternatives in ["a 'p' | b 'q'", "b 'q' | a 'p'"] {
        let productions = format!(
            "s ::= {alternatives}  a ::= b | 'x'  b ::= a
            Semantics f[[ _:s ]] : =>values  Rule f[[ 'x' 'p' ]] = 1  Rule f[[ 'x' 'q' ]] = 2"
        );
        let spec =
            Spec::of_text(Source::new("g.cbs", format!("Language \"G\" Syntax {productions}")));
        for (text, sort, term) in [("x p", "a", "1"), ("x q", "b", "2")] {
            assert_eq!(first_part(&productions, text), sort);
            let source = Source::new("text", text);
            let translated = spec.languages()[0].translate("f", &source, &Limits::default());
            assert_eq!(translated.expect("a rule has it").to_string(), term);
        }
    }
}

#[test]
fn many_like_optional_symbols_are_parsed_or_ambiguous() {
    let productions = format!("s ::= k {} k ::= 'k'", "'a'? ".repeat(40));
    assert_eq!(first_part(&productions, &format!("k{}", " a".repeat(40))), "k");
    assert_eq!(first_part(&productions, &format!("k{}", " a".repeat(20))), "this s is ambiguous");
}

#[test]
fn an_empty_phrase_that_doubles_too_often_is_refused() {
    let doubling = |levels: usize| {
        let halves = (0..levels).map(|n| format!("e{n} ::= e{0} e{0} ", n + 1));
        first_part(&format!("s ::= e0 'k' {} e{levels} ::= 'x'?", halves.collect::<String>()), "k")
    };
    assert_eq!(doubling(8), "e0");
    assert_eq!(doubling(40), "the empty e0 here has too many parts");
}

#[test]
fn a_text_that_enters_a_cycle_of_sorts_twice_is_ambiguous_in_any_order() {
    for cycle in ["a ::= b | 'x'  b ::= a | 'x'", "b ::= a | 'x'  a ::= b | 'x'"] {
        let productions = format!("s ::= a 'p' | b 'q'  {cycle}");
        assert_eq!(first_part(&productions, "x p"), "this a is ambiguous");
        assert_eq!(first_part(&productions, "x q"), "this b is ambiguous");
    }
}

#[test]
fn reject_rules_out_a_phrase_even_if_it_is_empty() {
    let productions = "s ::= e 'z'  e ::= 'x'? | 'y' | f  f ::= 'x'?
        Syntax SDF /* context-free syntax ``e ::= f`` {reject} */";
    assert_eq!(first_part(productions, "y z"), "e");
    assert_eq!(first_part(productions, "x z"), "`{reject}` rules out this e");
    assert!(first_part(productions, "z").starts_with("expected"));
}

#[test]
fn too_many_ways_through_optional_sorts_are_refused() {
    let symbols: String = (0..24).map(|n| format!("e{n}? ")).collect();
    let sorts: String = (0..24).map(|n| format!("e{n} ::= 'a' ")).collect();
    assert_eq!(
        first_part(&format!("s ::= 'k' {symbols} {sorts}"), &format!("k{}", " a".repeat(12))),
        "the grammar has too many ways to read the text up to here"
    );
}

#[test]
fn a_wide_grammar_reads_a_long_text() {
    let forms: Vec<_> = (0..100).map(|n| format!("n{n} ':' 'k{n};'")).collect();
    let sorts: String = (0..100).map(|n| format!("n{n} ::= 'x' ")).collect();
    let productions = format!("s ::= l  l ::= t*  t ::= {}  {sorts}", forms.join(" | "));
    assert_eq!(first_part(&productions, &"x:k1;".repeat(800)), "l");
}
