//! `--spec`: the commands on the programs of a language.

use crate::{Folder, Ran, funcon, funcon_given};

const SYNTAX: &str = r#"Language "Echo"
Syntax
  START : start ::= stmt*
  S : stmt ::= 'say' exp ';' | 'say' exp ',' exp ';' | 'ask' ';'
  E : exp ::= numberLiteral | '"'_chars_'"' | exp '+' exp | '(' exp ')'
Lexis
  N : numberLiteral ::= ('0'-'9')+
  C : chars ::= (~('"' | '\\') | '\\' ~'\n')*
Syntax SDF
/* context-free syntax  ``exp ::= exp '+' exp`` {left} */
"#;

const RULES: &str = r#"Language "Echo"
Rule [[ 'say' E ',' E' ';' ]] : stmt+ = [[ 'say' E ';' 'say' E' ';' ]]
Rule [[ '(' E ')' ]] : exp = [[ E ]]
Semantics start[[ _:start ]] : =>null-type
Rule start[[ S* ]] = sequential(exec[[ S* ]], null-value)
Semantics exec[[ _:stmt* ]] : (=>null-type)*
Rule exec[[ ]] = ( )
Rule exec[[ 'say' E ';' S* ]] = print eval[[ E ]], exec[[ S* ]]
Rule exec[[ 'ask' ';' S* ]] = print read, exec[[ S* ]]
Semantics eval[[ _:exp ]] : =>values
Rule eval[[ N ]] = decimal-natural \"N\"
Rule eval[[ '"' C '"' ]] = \"C\"
Rule eval[[ E1 '+' E2 ]] = plus(eval[[ E1 ]], eval[[ E2 ]])
Funcon plus(_:values, _:values) : =>integers
Rule plus(M:integers, N:integers) ~> integer-add(M, N)
"#;

fn echo(name: &str) -> Folder {
    let folder = Folder::new(name);
    folder.write("Syntax.cbs", SYNTAX);
    folder.write("Rules.cbs", RULES);
    folder
}

fn with(folder: &Folder, args: &[&str]) -> Ran {
    funcon(&[args, &["--spec", folder.path()]].concat())
}

#[test]
fn every_command_works_on_a_program() {
    let folder = echo("language-commands");
    let with = |args: &[&str]| with(&folder, args).printed();
    let program = folder.write("sum.echo", r#"say 1 + (2 + 3), "\t!\n"; // done"#);
    for engine in ["stepper", "machine"] {
        assert_eq!(with(&["run", "--engine", engine, &program]), "6\t!\n");
    }
    assert_eq!(
        with(&["translate", "-e", "say 1;"]),
        "sequential(print(decimal-natural(\"1\")), null-value)\n"
    );
    let trace = with(&["trace", &program]);
    assert!(trace.contains("Rules.cbs:15") && trace.contains("sum.echo:1"), "{trace}");
    assert!(with(&["explore", "-e", "say 20 + 22;"]).contains("42"));
    assert_eq!(with(&["check"]), "found no mistake, and every funcon has rules\n");

    let given = |args: &[&str], input: &str| {
        funcon_given(&[args, &["--spec", folder.path()]].concat(), input.as_bytes()).printed()
    };
    assert_eq!(given(&["run", "-"], "say 4;").trim_end(), "4");
    assert_eq!(given(&["run", "--input", "words", "-e", "ask; ask;"], "1 2 3").trim_end(), "12");
    assert_eq!(given(&["repl"], "say 1 + 1;\nplus(2, 2)\n"), "2\n4\n");
}

#[test]
fn a_config_file_with_no_term_tests_the_program_beside_it() {
    let folder = echo("language-tests");
    folder.write("ask.answer", "not a program");
    folder.write("ask.echo", "ask; say 2;");
    let config =
        folder.write("ask.config", "inputs { standard-in: 1; } tests { standard-out: [1, 2]; }");
    assert_eq!(with(&folder, &["test", &config]).printed(), "1 passed, 0 failed\n");
    assert_eq!(with(&folder, &["run", &config]).printed().trim_end(), "12");
    folder.write("ask.echo", "ask; say 3;");
    assert_eq!(with(&folder, &["test", &config]).code, 1);
}

#[test]
fn the_name_of_a_file_tells_a_term_from_a_program_and_a_text_may_be_either() {
    let folder = echo("language-terms");
    let with = |args: &[&str]| with(&folder, args);
    assert_eq!(with(&["run", "-e", "plus(1, 2)"]).printed(), "3\n");
    assert_eq!(with(&["run", &folder.write("sum.fct", "plus(1, 2)")]).printed(), "3\n");
    assert!(
        with(&["run", &folder.write("sum.echo", "plus(1, 2)")]).error().starts_with("expected")
    );
    assert_eq!(with(&["run", &folder.write("say.fct", "say 1")]).error(), "unknown name `say`");
    assert!(with(&["run", "-e", "say 1 2;"]).error().ends_with("found `2`"));
}

#[test]
fn function_chooses_what_a_program_is() {
    let folder = echo("language-function");
    let by = |function, text| with(&folder, &["run", "--function", function, "-e", text]);
    assert_eq!(by("eval", "1 + 2").printed(), "3\n");
    assert_eq!(by("exec", "say 5;").printed().trim_end(), "5");
    assert!(by("eval", "plus(1, 2)").error().starts_with("expected"));
    let unknown = by("evl", "1");
    assert_eq!(unknown.error(), "the specification has no semantic function `evl`");
    assert!(unknown.err.contains("did you mean `eval`?"));
}

#[test]
fn each_language_of_a_folder_is_its_own() {
    let folder = echo("language-several");
    let other = r#"Language "Other"  Syntax exp ::= 'x'  Semantics eval[[ _:exp ]] : =>values = 7"#;
    folder.write("other/Other.cbs", other);
    assert_eq!(with(&folder, &["run", "-e", "say 1;"]).printed().trim_end(), "1");
    assert_eq!(
        with(&folder, &["run", "--function", "eval", "-e", "x"]).error(),
        "both Echo and Other have a semantic function `eval`"
    );
}

#[test]
fn a_stuck_report_points_into_the_program_and_the_rules() {
    let folder = echo("language-stuck");
    let ran = with(&folder, &["run", &folder.write("bad.echo", "\nsay 1 + \"a\";")]);
    assert!(ran.code == 2 && ran.err.contains("bad.echo:2:5"), "{ran:?}");
    assert!(ran.err.contains("Rules.cbs:15"), "{ran:?}");
}

#[test]
fn coverage_counts_translations_and_desugarings() {
    let folder = echo("language-coverage");
    let ran = with(&folder, &["run", "--coverage=Rules.cbs", "-e", "say 1, 2;"]);
    assert!(ran.err.ends_with("5 of 10 rules fired\n"), "{ran:?}");
}

#[test]
fn list_and_show_know_sorts_and_semantic_functions() {
    let folder = echo("language-browsing");
    let with = |args: &[&str]| with(&folder, args).printed().replace(folder.path(), "");
    let words = |text: String| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(words(with(&["list", "Literal"])), "numberLiteral sort");
    assert_eq!(words(with(&["list", "eval"])), "eval semantics eval[[ _:exp ]] : =>values");
    assert_eq!(
        words(with(&["show", "start"])).replace('\\', "/"),
        "Syntax START : start ::= stmt* declared at /Syntax.cbs:3 \
         Semantics start[[ _:start ]] : =>null-type declared at /Rules.cbs:4 \
         Rule at /Rules.cbs:5 start[[ S* ]] = sequential(exec[[ S* ]], null-value)"
    );
    assert!(with(&["show", "exp"]).ends_with("Rules.cbs:3\n  [[ '(' E ')' ]] : exp = [[ E ]]\n"));
}

#[test]
fn a_mistake_spoils_only_its_own_rule_or_production() {
    let folder = echo("language-mistakes");
    let mistakes = [
        ("Syntax exp ::= 'one' | 'two' nmber | 'three' | 'four' | 'five'", "unknown sort `nmber`"),
        ("Syntax exp ::= 'a' , 'b' | 'six'", "expected a literal"),
        ("Syntax exp ::= 'x' !'y'", "a context-free grammar looks ahead only in `Lexis`"),
        ("Syntax odd = 'x'  exp ::= 'seven'", "expected `::=`"),
        ("Rule eval[[ 'three' ]] = integer-ad(1)", "unknown name `integer-ad`"),
        ("Rule eval[[ 'four' ]] = evl[[ 'one' ]]", "unknown semantic function `evl`"),
        ("Rule eval[[ 'five' ]] = X", "`X` is never bound"),
        ("Rule eval[[ E '-' ]] = 0", "`eval` translates `exp`, which cannot derive"),
        ("Rule [[ 'one' ]] : exp = [[ Y ]]", "`Y` has no declared stem"),
        ("Semantics size[[ _:expr ]] : =>values  Rule size[[ E ]] = 0", "unknown sort `expr`"),
    ];
    let items = mistakes.map(|(item, _)| item).join("\n");
    folder.write("Wrong.cbs", items + "\nOtherwise eval[[ E ]] = 1");
    let ran = with(&folder, &["run", "-e", "say one + six + seven;"]);
    let checked = with(&folder, &["check"]);
    assert_eq!((ran.code, ran.out.trim_end(), checked.code), (0, "3", 1), "{}", ran.err);
    for (level, text) in [("warning: ", &ran.err), ("error: ", &checked.out)] {
        let reports: Vec<_> = text.split(level).skip(1).collect();
        assert_eq!(reports.len(), mistakes.len(), "{text}");
        for (line, (report, (_, message))) in (1..).zip(reports.iter().zip(mistakes)) {
            assert!(report.starts_with(message), "{report}");
            assert!(report.contains(&format!("Wrong.cbs:{line}:")), "{report}");
        }
    }
    // The `Otherwise` must not stand in for a rule that has a mistake.
    for program in ["say three;", "say four;", "say five;"] {
        let ran = with(&folder, &["run", "-e", program]);
        assert!(
            ran.code == 2 && ran.err.contains("translates this phrase has a mistake"),
            "{ran:?}"
        );
    }
}

#[test]
fn check_fails_on_an_uncovered_phrase_and_only_warns_of_sdf_and_idle_rules() {
    let folder = echo("language-check");
    folder.write(
        "Warned.cbs",
        "Rule eval[[ '0' ]] = 0  Otherwise eval[[ N ]] = 0  Otherwise eval[[ N ]] = 1
        Syntax SDF /*
        context-free syntax ``exp ::= exp '*' exp`` {left}
        lexical restrictions ``nmber`` -/- [0-9]
          \"say\" -/- say
        */",
    );
    let warnings = |ran: Ran| (ran.code, ran.err.matches("warning: ").count());
    assert_eq!(warnings(with(&folder, &["check"])), (0, 4));
    assert_eq!(warnings(with(&folder, &["run", "-e", "say 1;"])), (0, 2));

    folder.write("Warned.cbs", "Syntax exp ::= '-' exp");
    let checked = with(&folder, &["check"]);
    assert!(checked.out.ends_with("Rules.cbs:10: no rule covers `eval[[ \"-\" exp ]]`\n"));
    assert_eq!(checked.code, 1);
    let ran = with(&folder, &["run", "-e", "say -1;"]);
    assert_eq!(ran.error(), "no rule of `eval` translates this phrase");
}
