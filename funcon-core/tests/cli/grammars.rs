//! `--spec`: the forms of grammars, of phrases and of SDF.

use crate::{Folder, funcon};

/// A text, and what `start` makes of it or a part of the error.
type Case<'a> = (&'a str, Result<&'a str, &'a str>);

#[track_caller]
fn expect(name: &str, specification: &str, cases: &[Case]) {
    let folder = Folder::new(&format!("grammar-{name}"));
    folder.write("Language.cbs", specification);
    for (text, expected) in cases {
        let ran = funcon(&["run", "--spec", folder.path(), "--function", "start", "-e", text]);
        assert!(!ran.err.contains("warning"), "{}", ran.err);
        match expected {
            Ok(value) => assert_eq!(ran.out.trim_end().replace('"', ""), *value, "{text}: {ran:?}"),
            Err(part) => assert!(ran.code == 2 && ran.err.contains(part), "{text}: {ran:?}"),
        }
    }
}

/// `start` puts the parts of each phrase in a list.
const TREES: &str = r#"
    Syntax E : exp ::= name | exp '+' exp | exp '-' exp | exp '*' exp | exp '^' exp | exp '<' exp
        | exp '[' exp ']' | 'fn' exp | exp more+
      M : more ::= ',' exp
    Lexis X : name ::= ('a'-'z')+
    Semantics start[[ _:exp ]] : =>values
    Rule start[[ X ]] = \"X\"
    Rule start[[ E1 '+' E2 ]] = [start[[ E1 ]], "+", start[[ E2 ]]]
    Rule start[[ E1 '-' E2 ]] = [start[[ E1 ]], "-", start[[ E2 ]]]
    Rule start[[ E1 '*' E2 ]] = [start[[ E1 ]], "*", start[[ E2 ]]]
    Rule start[[ E1 '^' E2 ]] = [start[[ E1 ]], "^", start[[ E2 ]]]
    Rule start[[ E1 '<' E2 ]] = [start[[ E1 ]], "<", start[[ E2 ]]]
    Rule start[[ E1 '[' E2 ']' ]] = [start[[ E1 ]], "at", start[[ E2 ]]]
    Rule start[[ 'fn' E ]] = ["fn", start[[ E ]]]
    Rule start[[ E M+ ]] = [items[[ E M+ ]]]
    Semantics items[[ _:(exp more*) ]] : (=>values)+
    Rule items[[ E ]] = start[[ E ]]
    Rule items[[ E1 ',' E2 M* ]] = start[[ E1 ]], items[[ E2 M* ]]
"#;

#[track_caller]
fn trees(name: &str, sdf: &str, cases: &[Case]) {
    expect(name, &format!("{TREES} Syntax SDF /* {sdf} */"), cases);
}

#[test]
fn an_ambiguity_shows_both_readings() {
    let readings = ["this exp is ambiguous", "it can be", "a + b", "b + c"];
    trees("ambiguous", "", &readings.map(|part| ("a + b + c", Err(part))));
}

#[test]
fn an_ambiguous_program_is_not_taken_for_a_term() {
    let folder = Folder::new("grammar-ambiguous-term");
    let text = "Syntax exp ::= 'not' | 'true' | exp exp  Semantics start[[ _:exp ]] : =>values = 1";
    folder.write("Language.cbs", text);
    let ran = funcon(&["run", "--spec", folder.path(), "-e", "not not true"]);
    assert_eq!(ran.error(), "this exp is ambiguous");
}

#[test]
fn associativity_holds_for_a_production_and_within_a_group() {
    let sdf = "context-free syntax
          ``exp ::= exp '*' exp`` {assoc}  ``exp ::= exp '^' exp`` {right}
          ``exp ::= exp '<' exp`` {non-assoc}
        context-free priorities {left: ``exp ::= exp '+' exp`` ``exp ::= exp '-' exp``}";
    let cases = [
        ("a * b * c", Ok("[[a, *, b], *, c]")),
        ("a ^ b ^ c", Ok("[a, ^, [b, ^, c]]")),
        ("a < b < c", Err("expected")),
        ("a - b + c - d", Ok("[[[a, -, b], +, c], -, d]")),
    ];
    trees("associativity", sdf, &cases);
}

#[test]
fn priorities_are_transitive_across_chains_unless_they_have_a_dot() {
    let sdf = "context-free priorities
        ``exp ::= exp '^' exp`` > ``exp ::= exp '*' exp``,
        ``exp ::= exp '*' exp`` > ``exp ::= exp '+' exp`` .> ``exp ::= exp '<' exp``";
    let cases = [
        ("a + b ^ c * d", Ok("[a, +, [[b, ^, c], *, d]]")),
        ("a ^ b + c", Ok("[[a, ^, b], +, c]")),
        ("a < b + c", Ok("[a, <, [b, +, c]]")),
        ("a < b * c", Err("ambiguous")),
    ];
    trees("transitive", sdf, &cases);
}

#[test]
fn a_priority_holds_at_every_operand_or_at_those_that_it_lists() {
    let chain = |link| {
        format!(
            "context-free priorities
            ``exp ::= exp '[' exp ']'`` {link} ``exp ::= exp '*' exp`` > ``exp ::= exp '+' exp``"
        )
    };
    trees("listed", &chain("<0> >"), &[("a + b[c + d]", Ok("[a, +, [b, at, [c, +, d]]]"))]);
    trees(
        "unlisted",
        &chain(">"),
        &[("a + b[c]", Ok("[a, +, [b, at, c]]")), ("b[c + d]", Err("expected"))],
    );
}

#[test]
fn a_priority_may_name_a_group_and_a_production_of_another_sort() {
    let sdf = "context-free syntax ``exp ::= exp more+`` {non-assoc}
        context-free priorities { ``more ::= ',' exp`` ``(exp more*)`` } > ``exp ::= exp more+``";
    trees("groups", sdf, &[("a, b, c, d", Ok("[a, b, c, d]"))]);
}

#[test]
fn prefer_and_avoid_choose_between_readings() {
    let marked = |mark| format!("context-free syntax ``exp ::= exp '+' exp`` {{{mark}}}");
    trees("prefer", &marked("prefer"), &[("a * b + c", Ok("[[a, *, b], +, c]"))]);
    trees("avoid", &marked("avoid"), &[("a * b + c", Ok("[a, *, [b, +, c]]"))]);
}

#[test]
fn longest_match_lets_a_prefix_take_all_that_follows() {
    let sdf = r#"context-free syntax ``exp ::= 'fn' exp`` {longest-match}"#;
    trees("longest", sdf, &[("fn a + b", Ok("[fn, [a, +, b]]"))]);
}

#[test]
fn rejections_and_restrictions_settle_the_tokens() {
    trees("free", "", &[("fna", Err("ambiguous")), ("fn", Ok("fn"))]);
    let cases = [("fna", Ok("fna")), ("fn a", Ok("[fn, a]")), ("fn", Err("expected"))];
    for (name, word) in [("literal", "\"fn\""), ("implied", "keyword"), ("quoted", "``keyword``")] {
        let sdf = format!(
            "lexical syntax ``name`` = {word} {{reject}}  lexical restrictions {word} -/- [a-z]"
        );
        trees(name, &sdf, &cases);
    }
    let sdf = r"lexical restrictions LEX-name -/- [\+].[b] | [\*]";
    let cases = [("a+c", Ok("[a, +, c]")), ("a+b", Err("expected")), ("a*c", Err("expected"))];
    trees("rows", sdf, &cases);
    trees("repeat", r"lexical restrictions [a-z]+ -/- [\*]", &[("a*c", Err("expected"))]);
}

#[test]
fn layout_is_the_ides_unless_it_is_declared() {
    let sum = Ok("[a, +, b]");
    trees("layout", "", &[("a /* * / */ + // c\r\n\tb // d", sum), ("a /* b", Err(":1:3"))]);
    let sdf = r#"lexical syntax
          LAYOUT = LEX-note   LAYOUT = 'rem' {[0-9]+ ("," | ";")}* "."
          LEX-note = "{" LEX-part* "}"   LEX-part = ~[\{\}]   LEX-part = LEX-note
        context-free restrictions LAYOUT? -/- [\{]"#;
    let cases = [("a {x {y} z} + REM1,23;4.\nb", sum), ("a + b // c", Err("expected"))];
    trees("declared", sdf, &cases);
}

#[test]
fn a_grammar_may_be_recursive_in_any_way() {
    let text = r#"
        Syntax E : exp ::= call | word | marks '!'
          call ::= marks exp '(' ')'
          marks ::= ( ) | '#' marks
        Lexis W : word ::= word 'a' | 'b' | alias    alias ::= word
        Semantics start[[ _:exp ]] : =>values
        Rule start[[ E '(' ')' ]] = [start[[ E ]]]
        Rule start[[ 'baa' ]] = "sheep"
        Rule start[[ W ]] = \"W\"
    "#;
    expect("recursive", text, &[("ba()()", Ok("[[ba]]")), ("baa", Ok("sheep"))]);
}

#[test]
fn an_underscore_forbids_layout_wherever_it_stands() {
    let text = r#"
        Syntax X : exp ::= '<' ('0'-'9' _)+ '>' | '[' _ ~']' _ ']' | '(' ('-' _)? word ')'
        Lexis word ::= 'a' _ 'b'
        Semantics start[[ X:exp ]] : =>values = \"X\"
    "#;
    let cases = [
        ("< 12 >", Ok("<12>")),
        ("<1 2>", Err("expected")),
        ("[ ]", Ok("[ ]")),
        ("[ x]", Err("expected")),
        ("( -ab )", Ok("(-ab)")),
        ("(- ab)", Err("expected")),
    ];
    expect("underscores", text, &cases);
}

#[test]
fn a_desugaring_applies_in_lists_options_and_groups() {
    let text = r#"
        Syntax start ::= item* ('with' item item)? | '?' item?
          I : item ::= 'a' | 'b' | 'twice' item | 'skip'
        Rule [[ 'twice' I ]] : item+ = [[ I I ]]
        Rule [[ 'skip' I ]] : item* = [[ ]]
        Rule [[ ]] : item? = [[ 'b' ]]
        Rule [[ 'with' 'b' 'a' ]] : ('with' item item) = [[ 'with' 'a' 'b' ]]
        Semantics start[[ P:start ]] : =>values = \"P\"
    "#;
    let cases = [
        ("a twice twice b a", Ok("abbbba")),
        ("b skip a b", Ok("bb")),
        ("?", Ok("?b")),
        ("? twice a", Ok("?twicea")),
        ("with b a", Ok("withab")),
    ];
    expect("desugarings", text, &cases);
}

#[test]
fn phrases_are_read_as_leniently_as_text() {
    let text = r#"
        Syntax myList ::= 'let' 'rec' myItem+
        Syntax myList ::= '(' ')' | '"' _ chars _ '"' | 'let' 'rec' myItem+
          I : myItem ::= 'nil'
        Lexis myItem ::= '0'-'9'    chars ::= ('a'-'z')*
        Semantics start[[ _:myList ]] : =>values
        Rule start[[ 'let rec' I' I1' I-2* ]] = [\"I1'\", \"I'\", count[[ I-2* ]]]
        Rule start[[ 'let' 'rec' I* ]] = "one"
        Rule start[[ '()' ]] = "unit"
        Rule start[[ '"' '"' ]] = "empty"
        Semantics count[[ Z*:myItem* ]] : =>integers
        Rule count[[ ]] = 0
        Rule count[[ Z1 Z* ]] = integer-add(1, count[[ Z* ]])
    "#;
    let cases = [
        ("let rec 1 nil 3 4", Ok("[nil, 1, 2]")),
        ("let rec 1", Ok("one")),
        ("( )", Ok("unit")),
        ("\"\"", Ok("empty")),
        ("\"a\"", Err("no rule of `start`")),
    ];
    expect("lenient", text, &cases);
}
