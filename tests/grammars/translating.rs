use funcon_core::prelude::*;

use crate::ml::TINY_ML;
use crate::{parse, tree};

#[test]
fn desugaring_goes_on_until_no_rule_applies() {
    assert_eq!(tree("fun a b c -> ((f a b c))").unwrap(), "(fun a (fun b (fun c (((f a) b) c))))");
    assert_eq!(tree("a & b && c").unwrap(), "(and a (and b c))");
}

#[test]
fn a_variable_of_a_narrower_lexical_sort_matches_its_own_tokens() {
    assert_eq!(tree("(+.) (mod) (<=)").unwrap(), "(((additive +.) (operator mod)) (operator <=))");
}

#[test]
fn a_translation_knows_the_place_of_its_phrase() {
    assert_eq!(tree("é +\n é + (here)").unwrap(), "(+ (+ é é) (input 2 5))");
    assert_eq!(tree("where\n\n  x").unwrap(), "(3 2)");
}

#[test]
fn funcons_carry_spans_unless_asked_not_to() {
    let phrase = parse(&TINY_ML, "expr", "  { a } ").unwrap();
    assert_eq!(phrase.translate("tree").unwrap().span().unwrap().text(), "{ a }");
    assert_eq!(phrase.translate_without_spans("tree").unwrap().span(), None);
}

#[test]
fn a_part_of_a_phrase_translates_on_its_own() {
    let phrase = parse(&TINY_ML, "expr", "let x, y = a in b").unwrap();
    assert_eq!(phrase.children()[0].translate("pattern").unwrap(), term!(["tuple", "x", "y"]));
}

#[test]
fn coverage_counts_desugarings_and_translations() {
    let coverage = funcon_core::Coverage::new();
    let phrase = parse(&TINY_ML, "expr", "(a) + b").unwrap();
    coverage.count_translation(&phrase, "tree").unwrap();
    let counts = coverage.rules().into_iter().map(|rule| rule.count);
    assert_eq!(counts.filter(|&count| count > 0).collect::<Vec<_>>(), [1, 2, 1]);
}

funcon! {
    Language "Circular"
    Syntax W : word ::= "tick" | "tock" | "again" | "other"
    Rule [[ "tick" ]] : word = [[ "tock" ]]
    Rule [[ "tock" ]] : word = [[ "tick" ]]
    Semantics meaning[[ _:word ]] : =>values
    Rule meaning[[ "again" ]] = [meaning[[ "again" ]]]
}

#[test]
fn rules_that_never_end_or_are_missing_are_errors() {
    let message = |text| {
        parse(&CIRCULAR, "word", text)
            .and_then(|word| word.translate("meaning"))
            .unwrap_err()
            .diagnostic()
            .message()
            .to_owned()
    };
    assert!(message("tick").ends_with("applies to this phrase without end"));
    assert!(message("again").ends_with("applies to this phrase without end"));
    assert_eq!(message("other"), "no rule of `meaning` translates this phrase");
}
